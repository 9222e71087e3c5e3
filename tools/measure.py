"""Prints the quality and speed tables of docs/measurements.md. Run it as `cargo xtask measure`."""

import argparse
import sys
from collections.abc import Sequence

import numpy as np
import pedalboard

import character
import speed
from effects import (
    CLASSIC,
    DRAGONFLY_HALL,
    RATE_HZ,
    Samples,
    allverb,
    dragonfly_hall,
    freeverb,
    hosted,
)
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
        "Allverb": hosted(allverb(**character.HALL)),
        "JUCE's Freeverb": hosted(freeverb(0.92)),
    }
    if DRAGONFLY_HALL.exists():
        reverbs["Dragonfly Hall"] = dragonfly_hall(2.5)
    reverbs["Decaying noise, the limit"] = decaying_noise
    formats = ["{:.1f} s", "{:.0f} ms", "{:.2f} dB", "{:.2f}"]
    rows = [[name, *map(str.format, formats, quality(each))] for name, each in reverbs.items()]
    print_table(["", "Decay", "Build-up", "Ringing", "Flutter"], rows)
    print_table(["Allverb", "Measured"], character.rows())


def print_speed() -> None:
    contests = {
        "Classic settings": (allverb(**CLASSIC), pedalboard.Reverb()),
        "Defaults": (allverb(), pedalboard.Reverb()),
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
    parser.add_argument("only", nargs="?", choices=["quality", "speed"])
    only = parser.parse_args().only
    if not DRAGONFLY_HALL.exists():
        print(
            f"Leaving out Dragonfly Hall: {DRAGONFLY_HALL} is missing. Install it (Debian and "
            "Ubuntu: apt install dragonfly-reverb), or set DRAGONFLY_HALL to its VST2 file.\n",
            file=sys.stderr,
        )
    if only != "speed":
        print_quality()
    if only != "quality":
        print_speed()


if __name__ == "__main__":
    main()
