"""Draws a room beside its match, for docs/matching.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from effects import RATE_HZ
from octaves import OCTAVES_HZ, figures, octave_power, to_come_db
from room_matches import Room, matched_response

# Each curve is named at a level of its own, in dB, so that the names never meet.
CURVES_HZ = {500: -25.0, 4000: -32.0, 8000: -39.0}


def draw(recording: Path, picture: Path) -> None:
    room = Room(recording)
    figure = Figure(figsize=(11, 6), layout="constrained")
    axes = figure.subplot_mosaic("aaa;bcd")
    for name, wet, style in [
        (recording.stem, room.wet, {"color": "0.7", "linewidth": 4}),
        ("Allverb", matched_response(str(recording))[0], {"color": "C0", "linewidth": 1.5}),
    ]:
        for centre_hz, name_db in CURVES_HZ.items():
            curve_db = to_come_db(octave_power(wet, centre_hz))[:: RATE_HZ // 1000]
            (line,) = axes["a"].plot(np.arange(len(curve_db)) / 1000, curve_db)
            line.update(style | {"label": name if centre_hz == min(CURVES_HZ) else ""})
            if wet is room.wet:
                place = (np.argmax(curve_db < name_db) / 1000, name_db)
                axes["a"].annotate(f"{centre_hz} Hz", place, (8, 4), textcoords="offset points")
        decay_seconds, level_db, clarity_db = figures(wet)
        gain_db = level_db - 10 * np.log10(OCTAVES_HZ)
        for key, values in zip(
            "bcd", (decay_seconds, gain_db - gain_db.mean(), clarity_db), strict=True
        ):
            axes[key].plot(["125", "250", "500", "1k", "2k", "4k", "8k"], values)[0].update(style)
    longest_seconds = room.figures.decay_seconds.max()
    axes["a"].set(xlim=(0, 0.8 * longest_seconds), ylim=(-45, 0), xlabel="Time (s)")
    axes["a"].legend(frameon=False)
    axes["b"].set_ylim(bottom=0)
    titles = ["Energy still to come (dB)", "Decay (s)", "Level (dB)", "Clarity (dB)"]
    for (key, plot), title in zip(axes.items(), titles, strict=True):
        plot.set_title(title, loc="left")
        plot.grid(color="0.92")
        if key != "a":
            plot.set_xlabel("Octave (Hz)")
    figure.savefig(picture, dpi=90)
