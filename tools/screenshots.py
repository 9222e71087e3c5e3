"""Takes the manual's screenshots from the real bundle: `cargo xtask screenshots`.

Needs Linux with Xvfb, Mesa, xdotool and ImageMagick.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from scipy import signal
from scipy.io import wavfile

from editor_window import places
from editor_window.window import Window, open_editor, wait_until

ROOT = Path(__file__).resolve().parents[1]
BUNDLE = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "bundled" / "Allverb.vst3"
IMAGES = ROOT / "docs" / "images"
SCALE = 1.5
# Long enough for the axes to glide into place and for the analyser to fill.
POSE_SECONDS = 2


def click(window: Window, place: tuple[float, float]) -> None:
    """Clicks something that changes the large display."""
    with window.changing(places.DISPLAY, at_least=120, reach=100):
        window.click(place)


def load_preset(window: Window, name: str) -> None:
    click(window, places.PRESET_NAME)
    with window.changing(places.PRESET_NAME, at_least=120):
        window.enter(name)


def reverb(window: Window) -> None:
    load_preset(window, "Natural Hall")


def room_response(rate_hz: int = 48_000) -> np.ndarray:
    """A made-up church: noise that decays at a pace of its own in each octave."""
    decays_seconds = {63: 3.1, 125: 3.3, 250: 3.0, 500: 2.6, 1000: 2.5, 2000: 2.1, 4000: 1.5}
    decays_seconds |= {8000: 0.9, 16_000: 0.5}
    seconds = np.arange(4 * rate_hz) / rate_hz
    noise = np.random.default_rng(1).normal(0, 0.05, (2, seconds.size))
    response = np.zeros_like(noise)
    for hz, decay in decays_seconds.items():
        octave = signal.butter(3, [hz / 2**0.5, hz * 2**0.5], "band", fs=rate_hz, output="sos")
        response += signal.sosfilt(octave, noise) * 1000 ** (-seconds / decay)
    return response.T.astype(np.float32)


def match(window: Window) -> None:
    file = Path(window.env["HOME"], "Stone Church.wav")
    wavfile.write(file, 48_000, room_response())
    click(window, places.MATCH)
    window.enter(str(file))
    wait_until(lambda: window.ask("text", "Feedback") != "84 %", "the room is matched")


def phaser(window: Window) -> None:
    window.set({"Phaser": "On", "Phaser Stages": "10", "Phaser Feedback": "20 %"})
    window.set({"Phaser Sync": "8 Bars", "Phaser Depth": "25 %", "Phaser Spread": "1.5"})
    click(window, places.PHASER_TAB)


def phase_eq(window: Window) -> None:
    bands = [("90 Hz", "0.9", "2"), ("420 Hz", "2", "6"), ("2.4 kHz", "1.6", "24")]
    for number, (frequency, q, stages) in enumerate(bands, start=1):
        values = {"Type": "Allpass 2", "Frequency": frequency, "Q": q, "Stages": stages}
        window.set({f"Band {number} {name}": text for name, text in values.items()})
    click(window, places.PHASE_EQ_TAB)
    click(window, places.GROUP_DELAY)
    with window.changing(places.THIRD_BAND, at_least=120):
        window.click(places.THIRD_BAND)


def presets(window: Window) -> None:
    load_preset(window, "Tight Drum Room")
    click(window, places.PRESET_NAME)
    with window.changing(places.STAR, at_least=100):
        window.click(places.STAR)


SCENES: dict[str, Callable[[Window], None]] = {
    "reverb": reverb,
    "match": match,
    "phaser": phaser,
    "phase-eq": phase_eq,
    "presets": presets,
}


@contextmanager
def x_server() -> Iterator[dict[str, str]]:
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp"]
    command += ["-screen", "0", "1920x1200x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield os.environ | {"DISPLAY": f":{server.stdout.readline().strip()}"}
        finally:
            server.terminate()


def save(picture: bytes, path: Path) -> None:
    # A palette keeps the files small. Only the reverb's glow needs dither to hide its bands.
    dither = "FloydSteinberg" if path.stem in ("reverb", "match") else "None"
    options = ["-strip", "-dither", dither, "-colors", "255"]
    subprocess.run(["convert", "ppm:-", *options, str(path)], input=picture, check=True)
    print(f"{path.relative_to(ROOT)}: {path.stat().st_size // 1000} kB")


def main() -> None:
    if not all(map(shutil.which, ["Xvfb", "xdotool", "import", "convert"])):
        packages = "xvfb libgl1 libgl1-mesa-dri xdotool imagemagick"
        sys.exit(f"A program is missing (Debian and Ubuntu: apt install {packages})")
    IMAGES.mkdir(parents=True, exist_ok=True)
    with x_server() as display, tempfile.TemporaryDirectory() as home:
        for name, pose in SCENES.items():
            with open_editor(BUNDLE, display, Path(home), SCALE) as window:
                pose(window)
                window.move(places.NOWHERE)
                window.ask("play")
                time.sleep(POSE_SECONDS)
                save(window.picture("ppm"), IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
