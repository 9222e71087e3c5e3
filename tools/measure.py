"""Prints the quality and speed tables of docs/measurements.md. Run it as `cargo xtask measure`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pedalboard

import character
import phase_fits
import speed
from effects import CLASSIC, RATE_HZ, Samples, allverb, hosted
from peers import DRAGONFLY_HALL, ZITA_REV1, dragonfly_hall, freeverb, zita_rev1
from room_quality import room_quality
from tail_quality import quality


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|")
    print(flush=True)


def decaying_noise(impulse: Samples) -> Samples:
    """The smoothest tail that there can be."""
    start = int(impulse[0].argmax())
    seconds = (np.arange(impulse.shape[1]) - start) / RATE_HZ
    envelope = (seconds >= 0) * 10 ** (-3 * seconds / 2.5)
    return np.random.default_rng(start).normal(size=impulse.shape) * envelope


def print_quality() -> None:
    reverbs = {
        "Allverb, Natural Hall": hosted(allverb(**character.NATURAL_HALL)),
        "Allverb, defaults": hosted(allverb(**character.HALL)),
        "JUCE's Freeverb": hosted(freeverb(0.92)),
    }
    if DRAGONFLY_HALL.exists():
        reverbs["Dragonfly Hall"] = dragonfly_hall(2.5)
    if ZITA_REV1.exists():
        reverbs["zita-rev1"] = zita_rev1(2.5)
    pitches = {
        name: f"±{character.pitch_spread_cents(each):.0f} cents" for name, each in reverbs.items()
    }
    reverbs["Decaying noise, the limit"] = decaying_noise
    formats = {
        "Decay": "{:.1f} s",
        "Build-up": "{:.0f} ms",
        "Ringing": "{:.2f} dB",
        "Flutter": "{:.3f}",
        "Onset": "{:.0f} ms",
        "Bass ringing": "{:.2f}",
        "Bass correlation": "{:.2f}",
    }
    rows = []
    for name, each in reverbs.items():
        figures = map(str.format, formats.values(), quality(each) + room_quality(each))
        rows.append([name, *figures, pitches.get(name, "")])
    print_table(["", *formats, "Pitch"], rows)
    print_table(["Allverb", "Measured"], character.rows())


def print_speed() -> None:
    contests = {
        "Classic settings": (allverb(**CLASSIC), pedalboard.Reverb()),
        "Defaults": (allverb(), pedalboard.Reverb()),
        "Natural Hall": (allverb(**character.NATURAL_HALL), pedalboard.Reverb()),
        "Phaser alone": (allverb(reverb="Off", phaser="On"), pedalboard.Phaser()),
    }
    pairs = [
        (name, f"pedalboard.{type(peer).__name__}", frames)
        + (speed.in_blocks(ours, frames), speed.in_blocks(peer, frames))
        for name, (ours, peer) in contests.items()
        for frames in (512, 64)
    ]
    if DRAGONFLY_HALL.exists():
        runs = speed.in_blocks(allverb(), 512), speed.whole(dragonfly_hall(1.3))
        pairs.append(("Defaults", "Dragonfly Hall", 512, *runs))
    rows = []
    for name, peer_name, frames, ours, peer in pairs:
        times_ns = speed.nanoseconds_per_frame([ours, peer])
        our_ns, peer_ns = times_ns.min(axis=0)
        median = np.median(times_ns[:, 1] / times_ns[:, 0])
        times = [f"{our_ns:.1f} ns", f"{peer_ns:.0f} ns", f"{peer_ns / our_ns:.1f}×"]
        rows.append([name, peer_name, str(frames), *times, f"{median:.1f}×"])
    print_table(["Allverb", "Peer", "Block", "Ours", "Theirs", "Ratio", "Median ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser("cargo xtask measure", description=__doc__)
    parser.add_argument("only", nargs="?", choices=["quality", "speed", "phase"])
    parser.add_argument(
        "--pairs",
        type=Path,
        help="for phase: a folder of stereo files, track left and reference right",
    )
    parser.add_argument("--voices", type=Path, help="for phase: a folder of voices or basses")
    args = parser.parse_args()
    if args.only == "phase":
        for table in phase_fits.tables(args.pairs, args.voices):
            print_table(*table)
        return
    for name, path, package, variable in [
        ("Dragonfly Hall", DRAGONFLY_HALL, "dragonfly-reverb", "DRAGONFLY_HALL"),
        ("zita-rev1", ZITA_REV1, "rev-plugins", "ZITA_REV1"),
    ]:
        if not path.exists():
            print(
                f"Leaving out {name}: {path} is missing. Install it (Debian and Ubuntu: "
                f"apt install {package}), or set {variable} to its file.\n",
                file=sys.stderr,
            )
    if args.only != "speed":
        print_quality()
    if args.only != "quality":
        print_speed()


if __name__ == "__main__":
    main()
