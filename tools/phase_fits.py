"""Prints the tables of docs/phase-recipes.md. Each preset is judged by what the renderer makes."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pedalboard.io import AudioFile
from scipy import signal
from scipy.io import wavfile

from cancellation import Mix, Samples

RATE_HZ = 48_000
RENDERER = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "release" / "allverb-render"

Table = tuple[list[str], list[list[str]]]


class Refused(Exception):
    """The renderer's message."""


class Renderer:
    """Runs allverb-render on arrays, through files in a folder of its own."""

    def __init__(self, rate_hz: int) -> None:
        self.rate_hz = rate_hz
        self.folder = tempfile.TemporaryDirectory()
        self.preset = str(Path(self.folder.name, "fit.toml"))

    def run(self, *arguments: str | Samples) -> None:
        command = [str(RENDERER), "--force"]
        for number, argument in enumerate(arguments):
            if not isinstance(argument, str):
                path = str(Path(self.folder.name, f"{number}.wav"))
                wavfile.write(path, self.rate_hz, argument.astype(np.float32))
                argument = path
            command.append(argument)
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise Refused(done.stderr.strip())

    def fit(self, *arguments: str | Samples) -> None:
        self.run(*arguments, "--save", self.preset)

    def render(self, sound: Samples, preset: str | None = None) -> Samples:
        """Through a factory preset, or else the last fit. The tail is included."""
        output = str(Path(self.folder.name, "output.wav"))
        self.run(sound, output, "--preset", preset or self.preset)
        return read(Path(output))[0][0]


def build_renderer() -> None:
    build = ["cargo", "build", "--locked", "--release", "--package=allverb-render"]
    subprocess.run(build, check=True)


def read(path: Path) -> tuple[Samples, int]:
    with AudioFile(str(path)) as file:
        return file.read(file.frames), int(file.samplerate)


def recordings(folder: Path) -> list[Path]:
    found = sorted(path for path in folder.rglob("*") if path.suffix in (".wav", ".flac"))
    if not found:
        raise SystemExit(f"{folder} has no WAV or FLAC files")
    return found


def aligned_loss_db(fitted: Samples, judged: Samples, rate_hz: int) -> float:
    renderer = Renderer(rate_hz)
    renderer.fit("--align", fitted[0], "--reference", fitted[1])
    return Mix(renderer.render(judged[0])[: judged.shape[1]], judged[1], rate_hz).loss_db()


def halves(pair: Samples, rate_hz: int) -> list[Samples]:
    """Cut at the quietest moment near the middle, so that no hit is in both."""
    start, end = (int(share * pair.shape[1]) for share in (0.38, 0.62))
    level = signal.fftconvolve(abs(pair).sum(axis=0), np.ones(rate_hz // 50), "same")
    return np.split(pair, [start + int(level[start:end].argmin())], axis=1)


def held_out_ratios(pair: Samples, rate_hz: int) -> list[float | None]:
    """Our loss over the plain delay's, when both come from one half and meet the other."""
    ratios: list[float | None] = []
    first, second = halves(pair, rate_hz)
    for fitted, judged in (first, second), (second, first):
        plain = Mix(fitted[0], fitted[1], rate_hz).best_plain()
        plain_db = Mix(judged[0], judged[1], rate_hz).loss_db(*plain)
        try:
            ratios.append(aligned_loss_db(fitted, judged, rate_hz) / plain_db)
        except Refused:
            ratios.append(None)
    return ratios


def pairs(folder: Path) -> Table:
    """Each file has a track on the left and its reference on the right."""
    rows, ratios, held_out = [], [], []
    for path in recordings(folder):
        pair, rate_hz = read(path)
        if len(pair) != 2:
            raise SystemExit(f"{path} is not stereo")
        if Mix(pair[0], pair[1], rate_hz).best_plain()[0] < 0:
            pair = pair[::-1]
        mix = Mix(pair[0], pair[1], rate_hz)
        try:
            ours_db = aligned_loss_db(pair, pair, rate_hz)
        except Refused as refusal:
            rows.append([path.stem, str(refusal), "", "", "", ""])
            continue
        losses_db = [mix.loss_db(), mix.loss_db(*mix.best_plain()), ours_db]
        ratios.append(ours_db / losses_db[1])
        others = held_out_ratios(pair, rate_hz)
        held_out += [ratio for ratio in others if ratio is not None]
        shown = ", ".join("refused" if ratio is None else f"{ratio:.2f}" for ratio in others)
        rows.append([path.stem, *(f"{db:.2f} dB" for db in losses_db), f"{ratios[-1]:.2f}", shown])
    rows.append(["Median", "", "", "", f"{np.median(ratios):.2f}", f"{np.median(held_out):.2f}"])
    return ["Pair", "As recorded", "Plain delay", "Align", "Ratio", "On the other half"], rows


def crossed_over(sound: Samples, hz: float, order: int) -> Samples:
    """The sum of a Linkwitz-Riley crossover."""
    low, high = (signal.butter(order // 2, hz, k, fs=RATE_HZ, output="sos") for k in ("lp", "hp"))
    return np.add(*(signal.sosfilt(np.vstack([half, half]), sound) for half in (low, high)))


def nulls() -> Table:
    noise = np.random.default_rng(1).uniform(-0.25, 0.25, 5 * RATE_HZ)
    rows, renderer = [], Renderer(RATE_HZ)
    for hz, order, delay_ms in (80, 4, 30), (1000, 4, 3), (2500, 8, 1):
        late = np.pad(crossed_over(noise, hz, order), (delay_ms * RATE_HZ // 1000, 0))
        reference = -late[: len(noise)]
        renderer.fit("--align", noise, "--reference", reference)
        residue = renderer.render(noise)[: len(noise)] - reference
        null_db = 20 * np.log10(residue.std() / reference.std())
        rows.append([f"{hz} Hz, order {order}", f"{delay_ms} ms", f"{null_db:.0f} dB"])
    return ["Crossover", "Delay", "Null"], rows


def flatness() -> Table:
    sections = signal.butter(4, 1000, fs=RATE_HZ, output="sos")
    low_pass = signal.sosfilt(sections, signal.unit_impulse(RATE_HZ // 10))
    renderer = Renderer(RATE_HZ)
    renderer.fit("--flatten", low_pass, "--from", "20", "--to", "1000")
    rows = []
    for name, response in [
        ("None", low_pass),
        ("Crossover Equaliser", renderer.render(low_pass, "Crossover Equaliser")),
        ("Flatten", renderer.render(low_pass)),
    ]:
        _, delays = signal.group_delay((response, 1), np.geomspace(20, 1000, 400), fs=RATE_HZ)
        delays_ms = 1000 * delays / RATE_HZ
        rows.append([name, f"{np.ptp(delays_ms):.3f} ms", f"{delays_ms.mean():.2f} ms"])
    return ["Bands", "Variation", "Mean delay"], rows


def peaks(folder: Path) -> Table:
    """The first channel of each recording, at 48 kHz."""
    rows, renderer = [], Renderer(RATE_HZ)
    for path in recordings(folder):
        channels, rate_hz = read(path)
        sound = signal.resample_poly(channels[0], RATE_HZ, rate_hz)
        renderer.fit("--lower-peaks", sound)
        outputs = renderer.render(sound, "Voice Rotator"), renderer.render(sound)
        changes_db = [20 * np.log10(abs(output).max() / abs(sound).max()) for output in outputs]
        lopsided_db = abs(20 * np.log10(sound.max() / -sound.min()))
        rows.append([path.stem, f"{lopsided_db:.1f} dB", *(f"{db:+.1f} dB" for db in changes_db)])
    return ["Recording", "One side higher by", "Voice Rotator", "Lower peaks"], rows


def tables(pairs_folder: Path | None, voices_folder: Path | None) -> Iterator[Table]:
    """Those that need no recordings, and those whose folder is given."""
    build_renderer()
    if pairs_folder:
        yield pairs(pairs_folder)
    yield nulls()
    yield flatness()
    if voices_folder:
        yield peaks(voices_folder)
