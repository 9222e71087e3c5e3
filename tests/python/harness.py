"""Where the bundles are, and what the tests need from the system."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
VST3 = TARGET / "bundled" / "Allverb.vst3"
CLAP = TARGET / "bundled" / "Allverb.clap"


def require(program, package):
    """The path of a program. Without it the test is skipped, which fails where CI=true."""
    path = shutil.which(program)
    if path is None:
        pytest.skip(f"{program} is missing (Debian and Ubuntu: apt install {package})")
    return path
