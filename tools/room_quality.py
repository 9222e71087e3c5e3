"""How much of a room a reverb is. docs/measurements.md defines the measures."""

import functools
from typing import NamedTuple

import numpy as np
from scipy import signal

from effects import RATE_HZ, Effect, Samples
from tail_quality import IMPULSE_SECONDS, band_pass, smoothed, stereo_response


class RoomQuality(NamedTuple):
    onset_ms: float
    bass_ringing: float
    bass_correlation: float


def onset_ms(response: Samples) -> float:
    energy = np.cumsum((band_pass(response, 90, 11_000) ** 2).sum(axis=0))
    return float(np.argmax(energy > energy[-1] / 10) * 1000 / RATE_HZ)


def bass_ripple_db(side: Samples) -> float:
    bass = band_pass(side[: 2 * RATE_HZ], 50, 500)
    steady = bass / np.sqrt(smoothed(bass**2, np.hanning(RATE_HZ // 3)).clip(1e-30))
    stretch = steady[RATE_HZ // 5 : RATE_HZ * 7 // 5]
    frequencies_hz, power = signal.welch(stretch, RATE_HZ, nperseg=16_384, noverlap=12_288)
    level_db = 10 * np.log10(power + 1e-30)
    ripple_db = level_db - signal.savgol_filter(level_db, 31, 1)
    return float(ripple_db[(frequencies_hz > 80) & (frequencies_hz < 300)].std())


@functools.cache
def bass_ripple_of_noise_db() -> float:
    noises = np.random.default_rng(0).standard_normal((24, 2 * RATE_HZ))
    return float(np.mean([bass_ripple_db(noise) for noise in noises]))


def bass_ringing(response: Samples) -> float:
    return float(np.mean([bass_ripple_db(side) for side in response])) / bass_ripple_of_noise_db()


def bass_correlation(response: Samples) -> float:
    left, right = band_pass(response, 60, 180)
    return float(np.corrcoef(left, right)[0, 1])


def room_quality(reverb: Effect) -> RoomQuality:
    responses = (stereo_response(reverb, at_seconds) for at_seconds in IMPULSE_SECONDS)
    rows = [(onset_ms(each), bass_ringing(each), bass_correlation(each)) for each in responses]
    return RoomQuality(*np.mean(rows, axis=0))
