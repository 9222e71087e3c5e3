"""The editor in Ardour's own window, under a window manager, while the song plays."""

import subprocess
from contextlib import contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest

from editor_window import places
from editor_window.window import DEFAULT_SIZE, Window, wait_until
from harness import RATE_HZ, require
from test_ardour import Ardour, add, put_on_tracks

pytestmark = pytest.mark.linux

SCREEN = (1920, 1080)
# With these Ardour asks nothing as it starts, and plays into its dummy sound card.
CONFIG = """<Ardour><Config>
<Option name="hide-dummy-backend" value="0"/><Option name="try-autostart-engine" value="1"/>
<Option name="discover-plugins-on-start" value="0"/>
</Config><Extra><AudioMIDISetup><EngineStates>
<State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device=""
 output-device="" sample-rate="48000" buffer-size="1024" n-periods="0" input-latency="0"
 output-latency="0" lm-input="" lm-output="" active="1" use-buffered-io="0"
 midi-option="No MIDI I/O" lru="1"><MIDIDevices/></State>
</EngineStates></AudioMIDISetup></Extra></Ardour>"""


def make_project(ardour, home):
    """Two minutes of noise through Allverb, whose window is open."""
    project, settings = home / "project", home / ".config" / ardour.name
    ardour.run_script("ardour_project.lua", project, "lane", 0, 0.3)
    noise = np.random.default_rng(1).normal(0, 0.1, (2, RATE_HZ)).astype(np.float32)
    put_on_tracks(project, {"Voice": np.tile(noise, 120)})
    file = project / "project.ardour"
    tree = ElementTree.parse(file)
    track = tree.find(".//Processor[@name='Allverb']/..")
    insert = track.find("Processor[@name='Allverb']")
    add(tree, ".", "Extra")
    add(tree, "Extra", "UI")
    place = {"x-off": "0", "y-off": "0", "custom-ui": "1", "visible": "1"}
    add(tree, "Extra/UI", "Window", name=f"P-{track.get('id')}-{insert.get('id')}", **place)
    tree.write(file)
    (settings / f".a{ardour.name[-1]}").touch()
    (settings / "config").write_text(CONFIG)
    (settings / "instant.xml").write_text("<instant><no-memory-warning/></instant>")
    return file


@contextmanager
def running(command, env):
    with subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def playing(project, env, scale):
    """Opens the project, and starts it with the space bar while the presets are open."""
    with running([require("ardour", "ardour"), "-n", "-a", project], env) as process:
        window = Window(process, env, scale)
        with window.changing(places.DISPLAY):
            window.click(places.PRESET_NAME)
        with window.changing(places.INPUT_METER, at_least=100):
            window.xdotool("key", "space")
        with window.changing(places.DISPLAY):
            window.click(places.PRESET_NAME)
        yield window


def frame_of(window):
    """Ardour's window around the editor, once that has been clicked."""
    return window.xdotool("getactivewindow").strip()


def size_of(window, window_id):
    return tuple(map(int, window.xdotool("getwindowgeometry", window_id).split()[-1].split("x")))


def wait_for_size(window, size, scale):
    window.scale = scale
    wait_until(lambda: window.fills(size), f"the editor fills {size} at a zoom of {scale}")
    editor, frame = (size_of(window, each) for each in (window.id, frame_of(window)))
    assert editor[0] <= frame[0] <= SCREEN[0] and editor[1] < frame[1] <= SCREEN[1]


def choose(window, entry):
    with window.changing(entry, at_least=100, reach=12):
        window.click(places.ZOOM)
    window.click(entry)


def test_zooming_and_resizing_always_show_everything_and_always_lead_back(start_display, tmp_path):
    require("xdotool", "xdotool")
    ardour = Ardour(tmp_path)
    project = make_project(ardour, tmp_path)
    display = start_display("-screen", "0", f"{SCREEN[0]}x{SCREEN[1]}x24")
    env = ardour.environment | {"DISPLAY": display["DISPLAY"]}
    with running([require("openbox", "openbox")], env):
        with playing(project, env, 1) as window:
            for entry, zoom in 2 * [
                (places.ZOOM_125_PERCENT, 1.25),
                (places.ZOOM_75_PERCENT, 0.75),
            ]:
                choose(window, entry)
                wait_for_size(window, DEFAULT_SIZE, zoom)

            # The screen has no room for 200 %.
            choose(window, places.ZOOM_200_PERCENT)
            wait_for_size(window, (1900 / 1.77, 960 / 1.77), 1.77)
            # From the host's frame, which has a bar of its own above the editor.
            frame = frame_of(window)
            bar = size_of(window, frame)[1] - 960
            window.xdotool("windowsize", frame, 720, 500 + bar)
            wait_for_size(window, (900, 625), 0.8)

            choose(window, places.DEFAULT_SIZE_ENTRY)
            wait_for_size(window, DEFAULT_SIZE, 1)
            choose(window, places.ZOOM_150_PERCENT)
            wait_for_size(window, DEFAULT_SIZE, 1.5)
            saved = project.stat().st_mtime_ns
            window.xdotool("key", "ctrl+s")
            wait_until(lambda: project.stat().st_mtime_ns != saved, "Ardour saves")

        with playing(project, env, 1.5) as window:
            choose(window, places.ZOOM_100_PERCENT)
            wait_for_size(window, DEFAULT_SIZE, 1)
