"""How much a track and its reference cancel when they are mixed at one level.

docs/phase-recipes.md defines the loss. It is computed here without any of the fit's code.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import signal

Samples = NDArray[np.floating]

EDGES_HZ = np.geomspace(50, 50 * 2 ** (23 / 3), 24)
PLAIN_DELAYS_SECONDS = np.linspace(-0.02, 0.02, 1921)


class Mix:
    def __init__(self, track: Samples, reference: Samples, rate_hz: int) -> None:
        frame = 8192 * max(1, round(rate_hz / 48_000))
        pair = np.array([track, reference], float)
        pair /= np.linalg.norm(pair, axis=1, keepdims=True)
        frames = np.lib.stride_tricks.sliding_window_view(pair, frame, axis=1)[:, :: frame // 4]
        spectra = np.fft.rfft(frames * signal.get_window("hann", frame))
        hz = np.fft.rfftfreq(frame, 1 / rate_hz)
        edges = np.unique(np.searchsorted(hz, EDGES_HZ))
        measured = slice(edges[0], edges[-1])
        self.starts, self.hz = edges[:-1] - edges[0], hz[measured]
        self.cross = (spectra[0] * spectra[1].conj()).sum(axis=0)[measured]
        self.apart = (abs(spectra) ** 2).sum(axis=(0, 1))[measured]

    def loss_db(self, delay_seconds: float = 0, sign: int = 1) -> float:
        """With the track delayed and multiplied by the sign."""
        turned = sign * self.cross * np.exp(-2j * np.pi * self.hz * delay_seconds)
        best, actual = (
            np.add.reduceat(self.apart + 2 * shared, self.starts)
            for shared in (abs(turned), turned.real)
        )
        loud = best > 1e-3 * best.max()
        return float(10 * np.log10(best[loud] / actual[loud]).mean())

    def best_plain(self) -> tuple[float, int]:
        """The delay and the sign that lose least."""
        choices = [(float(delay), sign) for delay in PLAIN_DELAYS_SECONDS for sign in (1, -1)]
        return min(choices, key=lambda choice: self.loss_db(*choice))
