"""How smooth a reverb's tail is. docs/measurements.md defines the measures."""

from typing import NamedTuple

import numpy as np
from scipy import signal

from effects import RATE_HZ, Effect, Samples

RESPONSE_SAMPLES = 3 * RATE_HZ
# A modulated reverb answers differently at each of these moments after its reset.
IMPULSE_SECONDS = (0.25, 0.61, 1.13, 1.79, 2.41, 3.17)
# The share of Gaussian noise that lies beyond one standard deviation.
GAUSSIAN_OUTLIERS = 0.3173


class Quality(NamedTuple):
    decay_seconds: float
    build_up_ms: float
    ringing_db: float
    flutter: float


def band_pass(samples: Samples, low_hz: float, high_hz: float) -> Samples:
    sections = signal.butter(4, [low_hz, high_hz], "bandpass", fs=RATE_HZ, output="sos")
    return signal.sosfilt(sections, samples)


def smoothed(samples: Samples, window: Samples) -> Samples:
    return signal.fftconvolve(samples, window / window.sum(), "same")


def decay_seconds(response: Samples) -> float:
    """The time to fall 60 dB in the 500 Hz octave, from the fall between -5 and -35 dB."""
    left = np.cumsum(band_pass(response, 354, 707)[::-1] ** 2)[::-1]
    level_db = 10 * np.log10(left / left[0] + 1e-30)
    falling = np.flatnonzero((level_db < -5) & (level_db > -35))
    return float(-60 / np.polyfit(falling / RATE_HZ, level_db[falling], 1)[0])


def build_up_ms(response: Samples) -> float:
    """To the middle of the first dense window, so 10 ms at the least."""
    window = np.hanning(RATE_HZ // 50)
    window /= window.sum()
    for start in range(0, RATE_HZ, RATE_HZ // 4000):
        piece = response[start : start + len(window)]
        outliers = np.abs(piece) > np.sqrt(window @ piece**2)
        if window @ outliers / GAUSSIAN_OUTLIERS >= 0.9:
            return 1000 * (start + len(window) / 2) / RATE_HZ
    return np.inf


def steadied(response: Samples) -> Samples:
    band = band_pass(response, 500, 4000)
    stretch = slice(RATE_HZ // 2, 2 * RATE_HZ)
    return band[stretch] / np.sqrt(smoothed(band**2, np.ones(RATE_HZ // 5))[stretch])


def ringing_db(stretch: Samples) -> float:
    frequencies_hz, power = signal.welch(stretch, RATE_HZ, nperseg=8192)
    level_db = 10 * np.log10(power)
    ripple_db = level_db - smoothed(level_db, np.ones(101))
    return float(ripple_db[(frequencies_hz >= 600) & (frequencies_hz <= 3500)].std())


def flutter(stretch: Samples) -> float:
    correlation = signal.correlate(stretch, stretch)[len(stretch) - 1 :]
    return float(np.abs(correlation[RATE_HZ // 200 : RATE_HZ // 10]).max() / correlation[0])


def stereo_response(reverb: Effect, at_seconds: float) -> Samples:
    """Both sides, from the moment of the impulse."""
    start = int(at_seconds * RATE_HZ)
    audio = np.zeros((2, start + RESPONSE_SAMPLES), np.float32)
    audio[:, start] = 1
    return reverb(audio)[:, start:].astype(np.float64)


def impulse_response(reverb: Effect, at_seconds: float) -> Samples:
    """The left side, from its first arrival."""
    response = stereo_response(reverb, at_seconds)[0]
    return response[np.argmax(np.abs(response) > 1e-3 * np.abs(response).max()) :]


def quality(reverb: Effect) -> Quality:
    rows = []
    for at_seconds in IMPULSE_SECONDS:
        response = impulse_response(reverb, at_seconds)
        stretch = steadied(response)
        rows.append(
            (decay_seconds(response), build_up_ms(response), ringing_db(stretch), flutter(stretch))
        )
    return Quality(*np.mean(rows, axis=0))
