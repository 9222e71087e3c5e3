"""The engine held to one vector width, beside another commit's and beside JUCE's Freeverb."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pedalboard

import speed
from effects import CLASSIC, CUTS, PRESETS
from phase_fits import Table

ROUNDS = 100
LEVELS = ["NEON"] if platform.machine().lower() in ("arm64", "aarch64") else ["AVX2", "SSE4.2"]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", "target")).resolve()
STOPWATCH = Path(__file__).resolve().parent / "stopwatch"


class Case(NamedTuple):
    name: str
    # Typed values, or a factory preset's file.
    sound: dict[str, str] | Path
    block_frames: int = 512
    instances: int = 1
    motion: str = "still"


HALL, ROOM = PRESETS / "natural-hall.toml", PRESETS / "jack-lyons-hall.toml"
CASES = [
    Case("Classic settings", CLASSIC),
    Case("Defaults", {}),
    Case("Both cuts and Ducking", CUTS),
    Case("Natural Hall", HALL),
    Case("A matched room", ROOM),
    Case("Defaults, with lanes", {}, motion="lanes"),
    Case("Natural Hall, with lanes", HALL, motion="lanes"),
    Case("Defaults, blocks of 64", {}, 64),
    Case("Defaults, blocks of 64, with lanes", {}, 64, motion="lanes"),
    Case("Defaults, blocks of 64, 64 instances", {}, 64, 64),
    Case("Natural Hall, blocks of 64", HALL, 64),
    Case("Natural Hall, blocks of 64, 64 instances", HALL, 64, 64),
    Case("Classic settings, blocks of 1", CLASSIC, 1),
]


def build(commit: str | None) -> Path:
    """The stopwatch, on this checkout's engine or on that of a commit."""
    command = ["cargo", "build", "--release", "--package=allverb-stopwatch"]
    if commit is None:
        subprocess.run([*command, "--locked"], check=True)
        return TARGET / "release" / "allverb-stopwatch"
    full_name = subprocess.check_output(["git", "rev-parse", "--verify", commit], text=True)
    checkout = TARGET / "beside" / full_name.strip()
    if not (checkout / "Cargo.toml").exists():
        checkout.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit])
        subprocess.run(["tar", "-x", "-C", checkout], input=archive, check=True)
    is_member = (checkout / "tools" / "stopwatch").exists()
    home = checkout / ("tools" if is_member else "crates") / "stopwatch"
    shutil.copytree(STOPWATCH, home, dirs_exist_ok=True)
    subprocess.run([*command, "--target-dir=target"], cwd=checkout, check=True)
    return checkout / "target" / "release" / "allverb-stopwatch"


class Stopwatch:
    def __init__(self, stack: ExitStack, program: Path, level: str, case: Case) -> None:
        preset = case.sound
        if isinstance(preset, dict):
            lines = [f'{key} = "{text}"\n' for key, text in {"name": "Case", **preset}.items()]
            preset = Path(stack.enter_context(tempfile.TemporaryDirectory()), "case.toml")
            preset.write_text("".join(lines), encoding="utf-8")
        command = [program, preset, level, case.block_frames, case.instances, case.motion]
        pipe = subprocess.PIPE
        self.process = stack.enter_context(
            subprocess.Popen(list(map(str, command)), stdin=pipe, stdout=pipe, text=True, bufsize=1)
        )

    def ask(self, question: str = "") -> float:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(question + "\n")
        return float(self.process.stdout.readline() or sys.exit("The stopwatch has stopped."))


def table(level: str, ours: Path, beside: Path | None, commit: str) -> Table:
    freeverb = speed.in_blocks(pedalboard.Reverb(), 512)
    with ExitStack() as stack:
        watches = {(ours, case.name): Stopwatch(stack, ours, level, case) for case in CASES}
        # An older engine may lack what the presets use.
        for case in CASES:
            if beside and isinstance(case.sound, dict):
                watches[beside, case.name] = Stopwatch(stack, beside, level, case)
        times_ns: dict[tuple[Path | None, str], list[float]] = {key: [] for key in watches}
        slowest_ns: dict[str, list[float]] = {c.name: [] for c in CASES if c.instances > 1}
        juce_ns = []
        for _ in range(ROUNDS):
            for key, watch in watches.items():
                # The first turn only fills the caches.
                times_ns[key].append([watch.ask(), watch.ask()][1])
            for name, times in slowest_ns.items():
                times.append(watches[ours, name].ask("slowest"))
            juce_ns.append(speed.turn_nanoseconds_per_frame(freeverb))

    rows = []
    for case in CASES:
        our_ns, their_ns = min(times_ns[ours, case.name]), times_ns.get((beside, case.name))
        other = [f"{min(their_ns):.1f} ns", f"{min(their_ns) / our_ns:.2f}×"] if their_ns else []
        slowest = slowest_ns.get(case.name)
        rows.append(
            [case.name, f"{our_ns:.1f} ns", f"{min(juce_ns) / our_ns:.1f}×"]
            + (other or ["", ""])
            + [f"{np.median(slowest) / 1000:.0f} µs" if slowest else ""]
        )
    juce = f"Against JUCE's {min(juce_ns):.0f} ns"
    return [level, "Time", juce, commit, "Against it", "Slowest block"], rows


def tables(commit: str | None) -> Iterator[Table]:
    ours, beside = build(None), build(commit) if commit else None
    for level in LEVELS:
        yield table(level, ours, beside, commit or "No other commit")
