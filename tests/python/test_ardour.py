"""The VST3 bundle in a DAW: Ardour plays speech under a lane on Mix, and exports it."""

import os
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.io import wavfile

from harness import RATE_HZ, VST3, level_db, load, require, speak

pytestmark = pytest.mark.linux

WORDS = "We were rolling all along the low brown moor and over on a narrow lane all morning long"

# Dry for a second, a ramp of two seconds, and then wet.
LANE = {0: 0.0, RATE_HZ: 0.0, 3 * RATE_HZ: 1.0, 10 * RATE_HZ: 1.0}

# Under load, Ardour 7.3's exporter crashes in up to one run in five, even with no plugin loaded.
EXPORT_ATTEMPTS = 8


class Ardour:
    """Ardour's command-line programs, with a home of their own in which Allverb is installed."""

    def __init__(self, home):
        versions = [f"ardour{major}" for major in (9, 8, 7)]
        self.name = next((name for name in versions if shutil.which(f"{name}-lua")), "ardour7")
        require(f"{self.name}-lua", "ardour")
        own = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
        libraries = Path("/usr/lib", self.name)
        self.environment = own | {"HOME": str(home), "LD_LIBRARY_PATH": str(libraries)}

        bundle = shutil.copytree(VST3, home / ".vst3" / VST3.name)
        # Ardour trusts its scan only if that is a whole second newer than the plugin.
        for path in [bundle, *bundle.rglob("*")]:
            os.utime(path, (time.time() - 60,) * 2)
        self.run(libraries / "ardour-vst3-scanner", "-f", bundle)

    def run(self, *command, attempts=1):
        """Fails unless the command ends cleanly. Only a crash with no panic is tried again."""
        arguments = {"env": self.environment, "stderr": subprocess.PIPE, "errors": "replace"}
        for _ in range(attempts):
            result = subprocess.run(list(map(str, command)), **arguments, timeout=300)
            assert "panicked" not in result.stderr, result.stderr
            if result.returncode >= 0:
                break
        assert result.returncode == 0, result.stderr


def put_on_track(project, audio):
    """Adds the audio and the range to export, which Ardour's Lua cannot do without its editor."""
    file = project / "project.ardour"
    tree = ElementTree.parse(file)
    length, sources = str(audio.shape[1]), {}
    for side, samples in enumerate(audio):
        name, source = f"voice-{side}.wav", str(90_000 + side)
        wavfile.write(
            project / "interchange" / project.name / "audiofiles" / name, RATE_HZ, samples
        )
        add(tree, "Sources", "Source", id=source, name=name, type="audio", channel="0", flags="")
        sources |= {f"source-{side}": source, f"master-source-{side}": source}
    place = {"position": "0", "start": "0", "length": length, "channels": "2", "type": "audio"}
    add(tree, "Playlists/Playlist", "Region", id="90010", name="voice", **place, **sources)
    span = {"start": "0", "end": length, "flags": "IsSessionRange", "locked": "0"}
    add(tree, "Locations", "Location", id="90020", name="session", **span)
    connect_to_master(tree)
    tree.write(file)


def connect_to_master(tree):
    """Ardour connects a new track on another thread, which can lose the race with saving."""
    for side in (1, 2):
        ends = [f"Voice/audio_out {side}", f"Master/audio_in {side}"]
        for own, other in (ends, ends[::-1]):
            port = f".//Port[@name='{own}']"
            if tree.find(f"{port}/Connection") is None:
                add(tree, port, "Connection", other=other)


def add(tree, parent, tag, **attributes):
    ElementTree.SubElement(tree.find(parent), tag, attributes)


@pytest.mark.filterwarnings("ignore:Chunk")
def test_ardour_plays_a_lane_on_mix(tmp_path):
    ardour, project, export = Ardour(tmp_path), tmp_path / "project", tmp_path / "export.wav"
    dry = np.pad(speak(WORDS), [(0, 0), (RATE_HZ // 2, RATE_HZ)])
    script = Path(__file__).with_name("ardour_project.lua")
    ardour.run(f"{ardour.name}-lua", script, project, *np.ravel(list(LANE.items())))
    put_on_track(project, dry)
    options = ["-b", "float", "-o", export]
    ardour.run(f"{ardour.name}-export", *options, project, "project", attempts=EXPORT_ATTEMPTS)

    output = wavfile.read(export)[1].T
    assert output.shape == dry.shape
    wet = load(mix="100 %", modulation="0 %")(dry, RATE_HZ)
    angle = np.pi / 2 * np.interp(np.arange(dry.shape[1]), list(LANE), list(LANE.values()))
    error = output - np.cos(angle) * dry - np.sin(angle) * wet

    def error_db(from_seconds, to_seconds):
        span = np.s_[:, int(from_seconds * RATE_HZ) : int(to_seconds * RATE_HZ)]
        return level_db(error[span]) - level_db(output[span])

    assert error_db(0, 0.9) < -100
    # On the ramp Ardour sends a point for each block, and the plugin smooths between them.
    assert error_db(0.9, 3.2) < -26
    assert error_db(3.2, 10) < -90
