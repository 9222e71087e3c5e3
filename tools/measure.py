"""Prints the manual's tables of quality and speed. Run it as `cargo xtask measure`."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np
import pedalboard

import character
import engine_speed
import match_picture
import phase_fits
import room_matches
import speed
from effects import CLASSIC, CUTS, RATE_HZ, Effect, Samples, allverb, factory_preset, hosted
from peers import DRAGONFLY_HALL, ZITA_REV1, convolution, dragonfly_hall, freeverb, zita_rev1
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
        reverbs["zita-rev1"] = lambda audio: zita_rev1(2.5)(audio)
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
    room = factory_preset("jack-lyons-hall")
    juce = pedalboard.Reverb()
    contests = {
        "Classic settings": (allverb(**CLASSIC), "JUCE's Freeverb", juce),
        "Defaults": (allverb(), "JUCE's Freeverb", juce),
        "Both cuts and Ducking": (allverb(**CUTS), "JUCE's Freeverb", juce),
        "Natural Hall": (allverb(**character.NATURAL_HALL), "JUCE's Freeverb", juce),
        "Phaser alone": (allverb(reverb="Off", phaser="On"), "JUCE's phaser", pedalboard.Phaser()),
        "A matched room": (
            allverb(**room),
            "JUCE's convolver, with 2 s of it",
            convolution(hosted(allverb(**room | {"mix": "100"})), 2),
        ),
    }
    pairs = [
        (name, peer_name, frames, speed.in_blocks(ours, frames), speed.in_blocks(peer, frames))
        for name, (ours, peer_name, peer) in contests.items()
        for frames in ((512,) if name == "A matched room" else (512, 64))
    ]
    peers: dict[str, Effect] = {}
    if ZITA_REV1.exists():
        peers["zita-rev1"] = zita_rev1(2.5)
    if DRAGONFLY_HALL.exists():
        peers["Dragonfly Hall"] = dragonfly_hall(2.5)
    for name, (peer_name, effect) in product(["Natural Hall", "A matched room"], peers.items()):
        ours = speed.in_blocks(contests[name][0], 512)
        pairs.append((name, peer_name, 512, ours, speed.whole(effect)))
    rows = []
    for name, peer_name, frames, ours, peer in pairs:
        times_ns = speed.nanoseconds_per_frame([ours, peer])
        our_ns, peer_ns = times_ns.min(axis=0)
        median = np.median(times_ns[:, 1] / times_ns[:, 0])
        times = [f"{our_ns:.1f} ns", f"{peer_ns:.0f} ns", f"{peer_ns / our_ns:.1f}×"]
        rows.append([name, peer_name, str(frames), *times, f"{median:.1f}×"])
    print_table(["Allverb", "Peer", "Block", "Ours", "Theirs", "Ratio", "Median ratio"], rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("cargo xtask measure", description=__doc__)
    parser.add_argument("only", nargs="?", choices=["quality", "speed", "engine", "match", "phase"])
    parser.add_argument("--beside", metavar="COMMIT", help="for engine: a commit to compare with")
    parser.add_argument("--rooms", type=Path, help="for match: a folder of impulse responses")
    parser.add_argument("--picture", type=Path, metavar="ROOM", help="for match: one to draw")
    parser.add_argument(
        "--pairs",
        type=Path,
        help="for phase: a folder of stereo files, track left and reference right",
    )
    parser.add_argument("--voices", type=Path, help="for phase: a folder of voices or basses")
    args = parser.parse_args()
    if args.only == "match" and not (args.rooms or args.picture):
        parser.error("match needs --rooms or --picture")
    return args


def tables_without_peers(args: argparse.Namespace) -> Iterator[phase_fits.Table]:
    if args.only == "engine":
        yield from engine_speed.tables(args.beside)
    elif args.only == "phase":
        yield from phase_fits.tables(args.pairs, args.voices)
    else:
        phase_fits.build_renderer()
        if args.picture:
            match_picture.draw(args.picture, Path("docs/images/matched-room.png"))
        if args.rooms:
            yield from room_matches.tables(args.rooms)


def main() -> None:
    args = parse_arguments()
    if args.only in ("engine", "match", "phase"):
        for table in tables_without_peers(args):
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
