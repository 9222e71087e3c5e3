"""The real window in a real host, worked with the mouse and the keyboard."""

import numpy as np
import pytest
from scipy.io import wavfile

from editor_window import places
from editor_window.drop import drop
from editor_window.window import open_editor, wait_until
from harness import RATE_HZ, VST3, require

pytestmark = pytest.mark.linux


@pytest.fixture
def scale():
    return 1


@pytest.fixture
def window(display, tmp_path, scale):
    require("xdotool", "xdotool")
    require("import", "imagemagick")
    with open_editor(VST3, display, tmp_path, scale) as window:
        yield window


def wait_for_value(window, name, text):
    wait_until(lambda: window.ask("text", name) == text, f"the host has {name} at {text}")


def wait_for_size(window, size):
    wait_until(lambda: window.fills(size), f"the editor fills {size}")


@pytest.mark.parametrize("scale", [1, 1.75, 2])
def test_the_editor_fills_its_window_and_a_drag_moves_the_hosts_value(window):
    wait_for_size(window, (960, 600))
    x, y = places.MIX_KNOB
    with window.holding(places.MIX_KNOB):
        window.move((x, y - 44))
        wait_for_value(window, "Mix", "50 %")


def test_a_typed_value_reaches_the_host(window):
    with window.changing(places.MIX_VALUE, at_least=30):
        window.click(places.MIX_VALUE)
    window.enter("62,5")
    wait_for_value(window, "Mix", "62.5 %")


def test_a_preset_from_the_browser_reaches_the_host(window, tmp_path):
    folder = tmp_path / ".local/share/Allverb/Presets"
    folder.mkdir(parents=True)
    preset = 'format = 1\nname = "Zebra"\npre_delay = "25 ms"\nphaser = "On"\n'
    (folder / "zebra.toml").write_text(preset)
    with window.changing(places.DISPLAY):
        window.click(places.PRESET_NAME)
    window.enter("zebra")
    wait_for_value(window, "Pre-Delay", "25 ms")
    wait_for_value(window, "Phaser", "On")


def test_a_dropped_room_is_matched(window, tmp_path):
    seconds = np.arange(RATE_HZ) / RATE_HZ
    room = np.random.default_rng(1).normal(0, 0.2, RATE_HZ) * 1000 ** (-seconds / 0.6)
    wavfile.write(tmp_path / "a den.wav", RATE_HZ, room.astype(np.float32))
    drop(window.env["DISPLAY"], int(window.id), tmp_path / "a den.wav")
    wait_until(lambda: window.ask("text", "Feedback") != "84 %", "the match lands")
    assert window.ask("text", "Mix") == "30 %"


def test_automation_shows_with_the_mouse_elsewhere(window):
    with window.changing(places.MIX_VALUE):
        window.set({"Mix": "88 %"})


def test_zooming_resizes_the_window(window):
    with window.changing(places.ZOOM_150_PERCENT, at_least=100):
        window.click(places.ZOOM)
    window.click(places.ZOOM_150_PERCENT)
    window.scale = 1.5
    wait_for_size(window, (960, 600))


def test_the_corner_resizes_the_window(window):
    x, y = places.GRIP
    with window.holding(places.GRIP):
        window.move((x + 140, y + 100))
        wait_for_size(window, (1100, 700))
