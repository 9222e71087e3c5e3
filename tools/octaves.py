"""Decay, level and clarity by octave. docs/matching.md defines the measures."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from effects import RATE_HZ, Samples
from tail_quality import band_pass

OCTAVES_HZ = 125.0 * 2.0 ** np.arange(7)
BLOCK_SAMPLES = RATE_HZ // 100
DIRECT_SAMPLES = RATE_HZ * 25 // 10_000
CLARITY_SAMPLES = RATE_HZ * 50 // 1000


class Figures(NamedTuple):
    """Each has a value for every octave."""

    decay_seconds: Samples
    level_db: Samples
    clarity_db: Samples


class Errors(NamedTuple):
    decay_percent: float
    tone_db: float
    clarity_db: float


def wet_part(recording: Samples) -> Samples:
    """From the first arrival on, with the direct sound silenced."""
    loud = np.flatnonzero((np.abs(recording) > 0.1 * np.abs(recording).max()).any(axis=0))
    return np.pad(recording[:, loud[0] + DIRECT_SAMPLES :], ((0, 0), (DIRECT_SAMPLES, 0)))


def octave_power(wet: Samples, centre_hz: float) -> Samples:
    """Less the noise near the end of the file, and up to where it is only 3 dB above that."""
    power = np.mean(band_pass(wet, centre_hz * 2**-0.5, centre_hz * 2**0.5) ** 2, axis=0)
    count = len(power) // BLOCK_SAMPLES
    blocks = power[: count * BLOCK_SAMPLES].reshape(count, BLOCK_SAMPLES).mean(axis=1)
    outline = ndimage.convolve1d(blocks, np.full(5, 0.2), mode="constant")
    noise = np.median(outline[count * 80 // 100 : count * 95 // 100 + 1])
    top = int(outline.argmax())
    sunk = np.flatnonzero(outline[top:] < max(2 * noise, 1e-14 * outline[top]))
    end = top + max(sunk[0], 2) if len(sunk) else count
    return power[: end * BLOCK_SAMPLES] - noise


def to_come_db(power: Samples) -> Samples:
    """The energy that is still to come, against all of it."""
    to_come = power[::-1].cumsum()[::-1]
    return 10 * np.log10((to_come / to_come[0]).clip(1e-30))


def figures(wet: Samples) -> Figures:
    rows = []
    for centre_hz in OCTAVES_HZ:
        power = octave_power(wet, float(centre_hz))
        curve_db = to_come_db(power)
        falling = np.flatnonzero((curve_db <= -5) & (curve_db > -35))
        db_per_second = np.polyfit(falling / RATE_HZ, curve_db[falling], 1)[0]
        early, late = (part.sum() for part in np.split(power, [CLARITY_SAMPLES]))
        rows.append([-60 / db_per_second, *10 * np.log10([early + late, early / late])])
    return Figures(*np.transpose(rows))


def errors(room: Figures, ours: Figures) -> Errors:
    def rms(values: Samples) -> float:
        return float(np.sqrt(np.mean(values**2)))

    louder_db = ours.level_db - room.level_db
    return Errors(
        100 * rms(ours.decay_seconds / room.decay_seconds - 1),
        rms(louder_db - louder_db.mean()),
        rms((ours.clarity_db - room.clarity_db)[OCTAVES_HZ >= 500]),
    )
