"""What the controls must leave alone: pitch, width, level, decay and Freeze."""

import itertools

import numpy as np

from effects import RATE_HZ, Effect, Samples, allverb, factory_preset, hosted, noise
from tail_quality import decay_seconds, impulse_response
from typed_values import type_into

HALL = {"mix": "100", "feedback": "92"}
NATURAL_HALL = factory_preset("natural-hall") | {"mix": "100"}


def level_db(audio: Samples) -> float:
    return float(20 * np.log10(audio.std()))


def pitch_spread_cents(reverb: Effect) -> float:
    """How far from a 1 kHz tone 90 % of its reverb lies."""
    tone = 0.25 * np.sin(2 * np.pi * 1000 * np.arange(12 * RATE_HZ) / RATE_HZ)
    wet = reverb(np.array([tone, tone], np.float32))[0, 4 * RATE_HZ :]
    power = np.abs(np.fft.rfft(wet * np.hanning(len(wet)))[1:]) ** 2
    cents = np.abs(1200 * np.log2(np.fft.rfftfreq(len(wet), 1 / RATE_HZ)[1:] / 1000))
    return float(np.quantile(cents, 0.9, weights=power, method="inverted_cdf"))


def freeze_drift_db() -> float:
    plugin = allverb(**HALL, modulation="100")
    plugin(noise(2), RATE_HZ)
    type_into(plugin, freeze="On")
    held = plugin(0 * noise(62), RATE_HZ, reset=False)
    return level_db(held[:, -RATE_HZ:]) - level_db(held[:, RATE_HZ : 2 * RATE_HZ])


def auto_level_spread_db() -> float:
    """Half the range of the wet level of pink noise, over three values of five controls."""
    white = np.fft.rfft(noise(12))
    frequencies_hz = np.fft.rfftfreq(12 * RATE_HZ, 1 / RATE_HZ)
    pink = np.fft.irfft(white / np.sqrt(frequencies_hz.clip(1))).astype(np.float32)
    plugin = allverb(mix="100", auto_level="On")
    choices = {
        "feedback": ["0", "84", "97"],
        "delay": ["25", "70", "200"],
        "early": ["0", "50", "100"],
        "low_decay": ["25", "100", "400"],
        "high_decay": ["25", "100", "400"],
    }
    levels_db = []
    for texts in itertools.product(*choices.values()):
        type_into(plugin, **dict(zip(choices, texts, strict=True)))
        levels_db.append(level_db(plugin(pink, RATE_HZ)[:, 6 * RATE_HZ :]))
    return float(np.ptp(levels_db) / 2)


def rows() -> list[list[str]]:
    plugin = allverb(**HALL)
    reverb = hosted(plugin)
    left, right = reverb(noise(10))
    levels_db, decays_seconds = [], []
    for density, modulation in itertools.product([0, 25, 50, 75, 100], [0, 40, 100]):
        type_into(plugin, density=str(density), modulation=str(modulation))
        levels_db.append(level_db(reverb(noise(8))[:, 2 * RATE_HZ :]))
        moments = [decay_seconds(impulse_response(reverb, at)) for at in (0.3, 1.1, 1.9)]
        decays_seconds.append(np.mean(moments))
    decay_spread = max(decays_seconds) / min(decays_seconds) - 1
    return [
        ["Correlation of the sides, from mono noise", f"{np.corrcoef(left, right)[0, 1]:.2f}"],
        ["Level between the sides", f"{abs(level_db(left) - level_db(right)):.2f} dB"],
        ["Spread of level across Density and Modulation", f"{np.ptp(levels_db):.1f} dB"],
        ["Spread of the 500 Hz decay across them", f"{100 * decay_spread:.0f} %"],
        ["Drift of Freeze in 60 s, both at 100 %", f"{abs(freeze_drift_db()):.2f} dB"],
        ["Wet level of pink noise with Auto Level", f"±{auto_level_spread_db():.1f} dB"],
    ]
