"""Prints the tables of docs/matching.md. Each match is judged by what the renderer makes of it."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy import signal

from effects import RATE_HZ, Samples
from octaves import Errors, errors, figures, wet_part
from phase_fits import Refused, Renderer, Table, read, recordings


class Room:
    def __init__(self, path: Path) -> None:
        channels, rate_hz = read(path)
        used = channels if len(channels) <= 2 else channels[:1]
        self.path = path
        self.sound: Samples = signal.resample_poly(used.astype(float), RATE_HZ, rate_hz, axis=1)
        self.wet = wet_part(self.sound)
        self.figures = figures(self.wet)
        self.decay_seconds = float(self.figures.decay_seconds[2])

    def with_noise(self, under_peak: bool = False, after_seconds: int = 0) -> Samples:
        """White noise 45 dB under the first 50 ms of the reverb, or under the largest sample."""
        size = np.abs(self.sound).max() if under_peak else self.wet[:, : RATE_HZ // 20].std()
        sound = np.pad(self.sound, ((0, 0), (0, after_seconds * RATE_HZ)))
        return sound + np.random.default_rng(1).normal(0, size * 10 ** (-45 / 20), sound.shape)

    def with_hum(self) -> Samples:
        """50 Hz at 40 dB under the largest sample, and its next six harmonics."""
        turns = 2 * np.pi * 50.03 * np.arange(self.sound.shape[1]) / RATE_HZ
        hum = sum(np.sin(harmonic * turns) / harmonic for harmonic in range(1, 8))
        return self.sound + 0.01 * np.abs(self.sound).max() * hum

    def cut(self, after_db: float) -> Samples:
        start = self.sound.shape[1] - self.wet.shape[1]
        return self.sound[:, : start + int(self.decay_seconds * after_db / 60 * RATE_HZ)]


def faded(sound: Samples) -> Samples:
    return sound * np.linspace(3, 0, sound.shape[1]).clip(max=1)


FAULTS: dict[str, Callable[[Room], Samples]] = {
    "A second of silence first, and 100 dB quieter": lambda room: np.pad(
        1e-5 * room.sound, ((0, 0), (RATE_HZ, 0))
    ),
    "No direct sound": lambda room: room.wet,
    "Hum 40 dB under the peak": Room.with_hum,
    "Noise 45 dB under the reverb": Room.with_noise,
    "That noise for a second more, faded out": lambda room: faded(room.with_noise(after_seconds=1)),
    "Noise 45 dB under the peak": lambda room: room.with_noise(under_peak=True),
    "Cut after 30 dB of the decay": lambda room: room.cut(30),
    "Faded out from 27 to 40 dB": lambda room: faded(room.cut(40)),
}


def matched_response(recording: str | Samples) -> tuple[Samples, float]:
    """The wet impulse response of the saved preset, and the match's processor time in seconds."""
    renderer = Renderer(RATE_HZ)
    before = os.times()
    renderer.fit("--match", recording)
    after = os.times()
    output = Path(renderer.folder.name, "response.wav")
    renderer.run("--impulse", str(output), "--preset", renderer.preset, "--set", "mix=100")
    user, system = (np.subtract(after, before))[2:4]
    return read(output)[0].astype(float), user + system


def shown(found: Errors) -> list[str]:
    return [f"{found.decay_percent:.1f} %", f"{found.tone_db:.1f} dB", f"{found.clarity_db:.1f} dB"]


def median(found: list[Errors]) -> Errors:
    return Errors(*np.median(found, axis=0))


def as_recorded(rooms: list[Room]) -> Table:
    rows, found = [], []
    for room in rooms:
        try:
            response, seconds = matched_response(str(room.path))
        except Refused as refusal:
            rows.append([room.path.stem, str(refusal), "", "", "", ""])
            continue
        found.append(errors(room.figures, figures(response)))
        decay = f"{room.decay_seconds:.1f} s"
        rows.append([room.path.stem, decay, *shown(found[-1]), f"{seconds:.1f} s"])
    rows.append(["Median", "", *shown(median(found)), ""])
    return ["Room", "Its decay", "Decay", "Tone", "Clarity", "Processor time"], rows


def made_untidy(rooms: list[Room]) -> Table:
    """Each room is matched with a fault, and judged against itself without it."""
    rows = []
    for name, spoil in FAULTS.items():
        found = []
        for room in rooms:
            try:
                ours = figures(matched_response(spoil(room).T)[0])
            except Refused:
                continue
            found.append(errors(room.figures, ours))
        worst = f"{max(each.decay_percent for each in found):.0f} %"
        rows.append([name, f"{len(found)} of {len(rooms)}", *shown(median(found)), worst])
    return ["Fault", "Matched", "Decay", "Tone", "Clarity", "Worst decay"], rows


def tables(folder: Path) -> Iterator[Table]:
    rooms = [Room(path) for path in recordings(folder)]
    yield as_recorded(rooms)
    yield made_untidy(rooms)
