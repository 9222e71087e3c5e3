"""Where the bundles are, what the tests need from the system, and what they play."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pedalboard
import pytest
from scipy.signal import resample_poly

from typed_values import type_into

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
VST3 = TARGET / "bundled" / "Allverb.vst3"
CLAP = TARGET / "bundled" / "Allverb.clap"
RATE_HZ = 48_000


def require(program, package):
    """The path of a program. Without it the test is skipped, which fails where CI=true."""
    path = shutil.which(program)
    if path is None:
        pytest.skip(f"{program} is missing (Debian and Ubuntu: apt install {package})")
    return path


def load(bundle=VST3, **typed):
    """A new instance in pedalboard, with values typed into it: `load(pre_delay="20 ms")`."""
    if sys.platform == "win32":
        # There pedalboard wants the library, and not the folder around it.
        [bundle] = Path(bundle).glob("Contents/*-win/*.vst3")
    plugin = pedalboard.load_plugin(str(bundle))
    type_into(plugin, **typed)
    return plugin


def speak(words):
    """Speech at RATE_HZ on two like channels, peaking at -12 dBFS."""
    command = [require("espeak-ng", "espeak-ng"), "--stdout", words]
    spoken = subprocess.run(command, check=True, capture_output=True).stdout
    # The stream is 16-bit mono at 22.05 kHz, after a header with no true length in it.
    voice = resample_poly(np.frombuffer(spoken[44:], "<i2").astype(float), RATE_HZ, 22_050)
    return np.tile(0.25 * voice / np.abs(voice).max(), (2, 1)).astype(np.float32)


def level_db(samples):
    """The mean power, relative to full scale."""
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-30)
