"""Allverb's bundle, behind the interface that its peers have too."""

import os
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pedalboard
from numpy.typing import NDArray

from typed_values import type_into

RATE_HZ = 48_000
BUNDLE = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "bundled" / "Allverb.vst3"
PRESETS = Path(__file__).resolve().parents[1] / "presets"
CLASSIC = {"allpass": "Original", "density": "0", "modulation": "0", "mix": "100"}
CUTS = {"low_cut": "100", "high_cut": "8000", "ducking": "50"}

Samples = NDArray[np.floating]
# Turns stereo audio into stereo audio, starting from a reset.
Effect = Callable[[Samples], Samples]


def allverb(**typed: str) -> Any:
    """The VST3 bundle in pedalboard, with values typed into it."""
    plugin = pedalboard.load_plugin(str(BUNDLE))
    type_into(plugin, **typed)
    return plugin


def factory_preset(file_stem: str) -> dict[str, str]:
    """A preset's values, by the names that pedalboard gives the parameters."""
    lines = tomllib.loads((PRESETS / f"{file_stem}.toml").read_text(encoding="utf-8"))
    return {
        re.sub(r"band_(\w+)_(\d)", r"band_\2_\1", key): text
        for key, text in lines.items()
        if key not in {"format", "name", "category", "description"}
    }


def hosted(plugin: Any) -> Effect:
    return lambda audio: plugin(audio, RATE_HZ, buffer_size=512)


def noise(seconds: float) -> Samples:
    """The same white noise on both sides."""
    side = np.random.default_rng(1).uniform(-0.25, 0.25, int(seconds * RATE_HZ))
    return np.array([side, side], np.float32)
