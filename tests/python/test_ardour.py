"""The VST3 bundle in a DAW: Ardour plays speech through it, and exports that."""

import itertools
import os
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.io import wavfile

from harness import RATE_HZ, ROOT, TARGET, VST3, level_db, load, require, speak

pytestmark = [pytest.mark.linux, pytest.mark.filterwarnings("ignore:Chunk")]

WORDS = "We were rolling all along the low brown moor and over on a narrow lane all morning long"

# Dry for a second, a ramp of two seconds, and then wet.
LANE = {0: 0.0, RATE_HZ: 0.0, 3 * RATE_HZ: 1.0, 10 * RATE_HZ: 1.0}

# Ardour comes with this format, "BWAV 32float Export", but with no preset that uses it.
PRESET_ID = "5f1c7a52-8d3e-4b0a-9c41-6e2d0b7a3f18"
PRESET = f"""<ExportPreset id="{PRESET_ID}" name="Float">
<ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
</ExportPreset>"""


class Ardour:
    """Ardour's command-line programs, with a home of their own in which Allverb is installed."""

    def __init__(self, home, library=None):
        self.home = home
        versions = [f"ardour{major}" for major in (9, 8, 7)]
        self.name = next((name for name in versions if shutil.which(f"{name}-lua")), "ardour7")
        require(f"{self.name}-lua", "ardour")
        own = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
        libraries = Path("/usr/lib", self.name)
        self.environment = own | {"HOME": str(home), "LD_LIBRARY_PATH": str(libraries)}

        bundle = shutil.copytree(VST3, home / ".vst3" / VST3.name)
        if library:
            shutil.copy(library, next(bundle.rglob("*.so")))
        # Ardour trusts its scan only if that is a whole second newer than the plugin.
        for path in [bundle, *bundle.rglob("*")]:
            os.utime(path, (time.time() - 60,) * 2)
        self.run(libraries / "ardour-vst3-scanner", "-f", bundle)

    def run(self, *command):
        """Fails unless the command ends cleanly."""
        arguments = {"env": self.environment, "stderr": subprocess.PIPE, "errors": "replace"}
        result = subprocess.run(list(map(str, command)), **arguments, timeout=120)
        assert result.returncode == 0 and "panicked" not in result.stderr, result.stderr

    def run_script(self, name, *arguments):
        self.run(f"{self.name}-lua", Path(__file__).with_name(name), *arguments)

    def export(self, task, **tracks):
        """The mix of a project that `ardour_project.lua` makes, with this audio on its tracks."""
        project, presets = self.home / "project", self.home / ".config" / self.name / "export"
        self.run_script("ardour_project.lua", project, *task)
        put_on_tracks(project, tracks)
        presets.mkdir(exist_ok=True)
        (presets / "float.preset").write_text(PRESET)
        self.run_script("ardour_export.lua", project, PRESET_ID)
        output = wavfile.read(project / "export" / "mix.wav")[1].T
        assert output.shape == tracks["Voice"].shape
        return output


def put_on_tracks(project, tracks):
    """Adds the audio and the range to export, which Ardour's Lua cannot do without its editor."""
    file = project / "project.ardour"
    tree = ElementTree.parse(file)
    ids, length = map(str, itertools.count(90_000)), str(tracks["Voice"].shape[1])
    for track, audio in tracks.items():
        sources = {}
        for side, samples in enumerate(audio):
            name, source = f"{track}-{side}.wav", next(ids)
            folder = project / "interchange" / project.name / "audiofiles"
            wavfile.write(folder / name, RATE_HZ, samples)
            kind = {"type": "audio", "channel": "0", "flags": ""}
            add(tree, "Sources", "Source", id=source, name=name, **kind)
            sources |= {f"source-{side}": source, f"master-source-{side}": source}
        place = {"position": "0", "start": "0", "length": length, "channels": "2", "type": "audio"}
        playlist = tree.find(f"Routes/Route[@name='{track}']").get("audio-playlist")
        playlist = f"Playlists/Playlist[@id='{playlist}']"
        add(tree, playlist, "Region", id=next(ids), name=track, **place, **sources)
    span = {"start": "0", "end": length, "flags": "IsSessionRange", "locked": "0"}
    add(tree, "Locations", "Location", id=next(ids), name="session", **span)
    connect_to_master(tree)
    tree.write(file)


def connect_to_master(tree):
    """Ardour connects a new track on another thread, which can lose the race with saving."""
    for port in tree.iterfind(".//Port"):
        for connection in port.findall("Connection"):
            if "Master/audio_in" in port.get("name") + connection.get("other"):
                port.remove(connection)
    for side in (1, 2):
        ends = [f"Voice/audio_out {side}", f"Master/audio_in {side}"]
        for own, other in (ends, ends[::-1]):
            add(tree, f".//Port[@name='{own}']", "Connection", other=other)


def add(tree, parent, tag, **attributes):
    ElementTree.SubElement(tree.find(parent), tag, attributes)


def sentence():
    return np.pad(speak(WORDS), [(0, 0), (RATE_HZ // 2, RATE_HZ)])


def test_ardour_plays_a_lane_on_mix(tmp_path):
    dry = sentence()
    output = Ardour(tmp_path).export(["lane", *np.ravel(list(LANE.items()))], Voice=dry)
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


def test_ardour_loads_a_preset_from_its_own_list(tmp_path):
    ardour, dry = Ardour(tmp_path), sentence()
    folder = tmp_path / ".vst3" / "presets" / "Allverb" / "Allverb"
    write = ["cargo", "run", "--quiet", "--locked", "--package=allverb-vstpreset", "--", "write"]
    subprocess.run([*write, folder], cwd=ROOT, check=True)
    output = ardour.export(["preset", "Freeverb Classic"], Voice=dry)

    plugin = load()
    assert level_db(output - plugin(dry, RATE_HZ)) - level_db(output) > -20
    plugin.load_preset(str(folder / "Freeverb Classic.vstpreset"))
    assert level_db(output - plugin(dry, RATE_HZ)) - level_db(output) < -90


def test_ardour_feeds_the_side_chain(tmp_path):
    guarded = TARGET / "guarded" / "liballverb.so"
    if not guarded.exists():
        pytest.skip("the guarded build is missing (cargo xtask test makes it)")
    reference = sentence() * np.float32([[1], [-0.5]])
    # This asks the guarded build to play its side-chain. See src/provoke.rs.
    asking = np.full_like(reference, 4e6)
    output = Ardour(tmp_path, guarded).export(["side_chain"], Voice=asking, Reference=reference)
    # Ardour fades the ends of a region.
    middle = np.s_[:, RATE_HZ // 4 : -RATE_HZ // 4]
    assert level_db((output - reference)[middle]) - level_db(reference) < -90
