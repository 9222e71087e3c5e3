"""Works the editor's window with xdotool, and takes its picture with ImageMagick."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

Point = tuple[float, float]

PATIENCE_SECONDS = 60
DEFAULT_SIZE = (960, 600)
MARGIN_RGB = (0x10, 0x13, 0x1A)
PANEL_RGB = (0x18, 0x1C, 0x25)


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.02)


class Window:
    """An open editor. Places are in the editor's points, which `scale` turns into pixels."""

    def __init__(self, host: subprocess.Popen[str], env: Mapping[str, str], scale: float) -> None:
        self.host, self.env, self.scale = host, env, scale
        self.id = ""
        wait_until(self._is_drawn, "the editor fills its window")

    def _is_drawn(self) -> bool:
        if self.host.poll() is not None:
            raise RuntimeError(f"the host exited with status {self.host.returncode}")
        search = ["xdotool", "search", "--onlyvisible", "--name", "^Allverb$"]
        self.id = subprocess.run(search, env=self.env, capture_output=True).stdout.decode().strip()
        return bool(self.id) and self.fills(DEFAULT_SIZE)

    def fills(self, size: Point) -> bool:
        """Whether the window has this size, and the editor's panels end at its bottom margin."""
        width, height = (round(self.scale * length) for length in size)
        pixels = self.pixels()
        if pixels.shape[:2] != (height, width):
            return False
        margin, panel = (pixels[height - round(self.scale * up), width // 3] for up in (3, 14))
        return bool(abs(margin - MARGIN_RGB).max() <= 2 and abs(panel - PANEL_RGB).max() <= 2)

    def _run(self, *command: object) -> bytes:
        return subprocess.check_output(list(map(str, command)), env=self.env)

    def ask(self, *request: str) -> Any:
        """Sends the host one of the requests in host.py."""
        assert self.host.stdin and self.host.stdout
        print(json.dumps(request), file=self.host.stdin, flush=True)
        return json.loads(self.host.stdout.readline())

    def set(self, values: Mapping[str, str]) -> None:
        """Sets parameters by name from the host's side."""
        for name, text in values.items():
            self.ask("set", name, text)

    def xdotool(self, *arguments: object) -> str:
        return self._run("xdotool", *arguments).decode()

    def move(self, place: Point) -> None:
        self.xdotool("mousemove", "--window", self.id, *(round(self.scale * at) for at in place))

    def click(self, place: Point) -> None:
        self.move(place)
        self.xdotool("click", 1)

    def enter(self, text: str) -> None:
        self.xdotool("type", text)
        self.xdotool("key", "Return")

    def picture(self, image_format: str) -> bytes:
        return self._run("import", "-silent", "-window", self.id, "-depth", 8, f"{image_format}:-")

    def pixels(self) -> np.ndarray:
        """Rows of RGB values."""
        _, size, _, data = self.picture("ppm").split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(data, np.uint8).reshape(height, width, 3).astype(int)

    @contextmanager
    def changing(self, place: Point, at_least: int = 4, reach: float = 10) -> Iterator[None]:
        """Waits for what is done inside to change a colour by `at_least` near a place."""
        x, y = place
        rows, columns = (
            slice(round(self.scale * (at - reach)), round(self.scale * (at + reach)))
            for at in (y, x)
        )
        before = self.pixels()[rows, columns]
        yield
        wait_until(
            lambda: np.abs(self.pixels()[rows, columns] - before).max() >= at_least,
            f"the picture changes at {place}",
        )

    @contextmanager
    def holding(self, place: Point) -> Iterator[None]:
        """Holds the mouse button down on a control, for long enough that a frame sees it there."""
        self.move(place)
        self.xdotool("sleep", 0.5, "mousedown", 1, "sleep", 0.5)
        yield
        self.xdotool("mouseup", 1)


@contextmanager
def open_editor(
    bundle: Path, display: Mapping[str, str], home: Path, scale: float = 1
) -> Iterator[Window]:
    """Opens the editor on a screen of the given scale. The user's presets go under `home`."""
    resources = home / "Xresources"
    resources.write_text(f"Xft.dpi: {round(96 * scale)}\n")
    env = {key: value for key, value in display.items() if not key.startswith(("XDG_", "ALLVERB_"))}
    env |= {"HOME": str(home), "XENVIRONMENT": str(resources)}
    command = [sys.executable, "-m", "editor_window.host", str(bundle)]
    env["PYTHONPATH"] = str(Path(__file__).parents[1])
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=env, stdin=pipe, stdout=pipe, text=True) as host:
        try:
            yield Window(host, env, scale)
            host.communicate(timeout=PATIENCE_SECONDS)
        finally:
            host.kill()
    if host.returncode != 0:
        raise RuntimeError(f"the host exited with status {host.returncode}")
