"""A host that shows the editor, plays audio, and answers one JSON request a line.

Usage: python -m editor_window.host BUNDLE. It ends when its input does.
"""

import ctypes
import json
import sys
import threading
from typing import Any

import numpy as np
import pedalboard

from typed_values import type_into

RATE_HZ = 48_000
BLOCK_SAMPLES = 1024

# JUCE provokes harmless X errors without a window manager, and Xlib would exit on the first.
IGNORE_ERROR = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda *_: 0)


def chord() -> np.ndarray:
    """One second of sawtooth notes over pink noise, which loops without a seam."""
    hz = np.arange(1, RATE_HZ // 2 + 1)
    magnitudes = 0.004 / np.sqrt(hz) / np.hypot(1, (60 / hz) ** 2) / np.hypot(1, hz / 9000)
    for note_hz in (110, 165, 262, 392):
        magnitudes[note_hz - 1 :: note_hz] += 0.025 * (note_hz / hz[note_hz - 1 :: note_hz]) ** 1.4
    turns = np.random.default_rng(1).random((2, hz.size))
    spectrum = np.pad(magnitudes * np.exp(2j * np.pi * turns), ((0, 0), (1, 0)))
    return np.fft.irfft(spectrum, norm="forward").astype(np.float32)


class Host:
    def __init__(self, bundle: str) -> None:
        self.plugin = pedalboard.load_plugin(bundle)
        self.parameters = {each.get_name(64): each for each in self.plugin._parameters}
        self.loop = np.zeros((2, RATE_HZ), dtype=np.float32)
        self.position = 0
        self.closing = threading.Event()
        self.lock = threading.Lock()
        self.plugin(self.loop[:, :BLOCK_SAMPLES], RATE_HZ)

    def process(self) -> None:
        samples = range(self.position, self.position + BLOCK_SAMPLES)
        self.plugin(self.loop.take(samples, axis=1, mode="wrap"), RATE_HZ, reset=False)
        self.position += BLOCK_SAMPLES

    def play(self) -> None:
        while not self.closing.wait(BLOCK_SAMPLES / RATE_HZ):
            with self.lock:
                self.process()

    def answer(self, request: list[Any]) -> str | float | None:
        match request:
            case ["text", name]:
                parameter = self.parameters[name]
                return parameter.get_text_for_raw_value(parameter.raw_value)
            case ["position", name]:
                return self.parameters[name].raw_value
            case ["set", name, text]:
                type_into(self.plugin, **{name.lower().replace(" ", "_").replace("-", "_"): text})
                self.process()
            case ["play"]:
                self.loop = chord()
            case _:
                raise ValueError(f"unknown request {request}")
        return None

    def serve(self) -> None:
        try:
            for line in sys.stdin:
                with self.lock:
                    print(json.dumps(self.answer(json.loads(line))), flush=True)
        finally:
            self.closing.set()


def main() -> None:
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XInitThreads()
    x11.XSetErrorHandler(IGNORE_ERROR)
    host = Host(sys.argv[1])
    player = threading.Thread(target=host.play)
    player.start()
    threading.Thread(target=host.serve, daemon=True).start()
    try:
        host.plugin.show_editor(host.closing)
    finally:
        host.closing.set()
        player.join()
        host.parameters.clear()


if __name__ == "__main__":
    main()
