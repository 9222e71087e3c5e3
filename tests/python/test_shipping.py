"""Installing, uninstalling and packaging, as a user meets them."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

from harness import CLAP, RATE_HZ, ROOT, TARGET, VST3, level_db, load, require

# For CLAP, VST3 and the VST3 presets.
FOLDERS = {
    "linux": [".clap", ".vst3", ".vst3/presets"],
    "darwin": [f"Library/Audio/{end}" for end in ["Plug-Ins/CLAP", "Plug-Ins/VST3", "Presets"]],
}
FACTORY_PRESETS = len(list((ROOT / "presets").rglob("*.toml")))


def xtask(*arguments, home=None):
    """Runs the program behind `cargo xtask`, which cargo cannot replace while it runs pytest."""
    environment = dict(os.environ)
    if home:
        for variable, folder in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")]:
            environment.setdefault(variable, os.path.expanduser(f"~/{folder}"))
        environment |= {"HOME": str(home), "XDG_DATA_HOME": str(home / "data")}
    command = [TARGET / "debug" / "xtask", *arguments]
    return subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout


def files_under(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_reverberates(bundle):
    click = np.zeros((2, RATE_HZ), np.float32)
    click[:, 0] = 1
    assert -90 < level_db(load(bundle)(click, RATE_HZ)[:, RATE_HZ // 4 :]) < -40


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no home folder to stand in for")
def test_install_says_where_and_uninstall_removes_only_that(tmp_path):
    clap, vst3, presets = (tmp_path / folder for folder in FOLDERS[sys.platform])
    presets = presets / "Allverb" / "Allverb"
    for folder in [clap, vst3, presets]:
        folder.mkdir(parents=True)
        (folder / "Mine.vstpreset").write_text("someone else's")
    before = files_under(tmp_path)
    stale = vst3 / VST3.name / "Contents" / "from an older version"
    stale.parent.mkdir(parents=True)
    stale.touch()

    said = xtask("install", home=tmp_path).decode()
    for installed in [clap / CLAP.name, vst3 / VST3.name]:
        assert installed.exists()
        assert f"Installed {installed}" in said
    assert not stale.exists()
    assert_reverberates(vst3 / VST3.name)
    assert str(presets) in said
    assert len(list(presets.glob("*.vstpreset"))) == FACTORY_PRESETS + 1

    assert f"Removed {clap / CLAP.name}" in xtask("uninstall", home=tmp_path).decode()
    assert files_under(tmp_path) == before
    assert f"Nothing at {clap / CLAP.name}" in xtask("uninstall", home=tmp_path).decode()


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
    archive = re.search(r"Packaged (.+)", xtask("package").decode())[1].strip()
    folder = tmp_path_factory.mktemp("unpacked")
    if sys.platform == "win32":
        shutil.unpack_archive(archive, folder)
    else:
        # Python's own would drop the permission to run.
        subprocess.run([require("unzip", "unzip"), "-q", archive, "-d", folder], check=True)
    [folder] = folder.iterdir()
    assert folder.name.startswith(f"allverb-{version}-")
    return folder


def test_the_package_works_outside_the_checkout(unpacked):
    assert_reverberates(unpacked / VST3.name)
    command = [unpacked / "allverb-render", "--impulse", "impulse.wav"]
    subprocess.run(command, cwd=unpacked, check=True)
    assert (unpacked / "impulse.wav").stat().st_size > RATE_HZ


def test_the_package_has_the_presets(unpacked):
    for pattern in ["Presets/**/*.toml", "VST3 Presets/Allverb/Allverb/*.vstpreset"]:
        assert len(list(unpacked.glob(pattern))) == FACTORY_PRESETS


def test_the_package_has_the_licences(unpacked):
    for name in ["LICENSE-MIT", "LICENSE-APACHE"]:
        assert (unpacked / name).read_bytes() == (ROOT / name).read_bytes()
    notices = (unpacked / "THIRD-PARTY-LICENSES.txt").read_text(encoding="utf-8")
    for expected in ["nice-plug v", "symphonia v", "SIL OPEN FONT LICENSE", "Mozilla Public"]:
        assert expected in notices
    assert "proptest" not in notices
    # nice-plug ships no notice of its own, and its licence asks for one.
    assert re.search(r"nice-plug v[^=]*=+\s+ISC License\s+Copyright .*van der Helm", notices)
    assert "The Rust Project" in (unpacked / "RUST-LICENSES.html").read_text(encoding="utf-8")


@pytest.mark.linux
def test_the_package_needs_an_old_glibc_and_has_no_rpath(unpacked):
    if not (Path(os.environ["ALLVERB_TOOLCHAIN"]) / "conda").exists():
        pytest.skip("an old glibc is missing (`cargo xtask toolchain` installs it)")
    needed = []
    for binary in [CLAP.name, "allverb-render", *unpacked.glob(f"{VST3.name}/Contents/*/*.so")]:
        command = [require("readelf", "binutils"), "--dynamic", "--version-info", unpacked / binary]
        headers = subprocess.check_output(command, text=True)
        assert "NEEDED" in headers and not re.search("RPATH|RUNPATH", headers)
        needed += map(int, re.findall(r"GLIBC_2\.(\d+)", headers))
    assert max(needed) <= 28
    assert f"glibc 2.{max(needed)} or later" in (unpacked / "INSTALL.txt").read_text()


@pytest.mark.linux
def test_the_packages_install_steps_work(unpacked, tmp_path):
    steps = (unpacked / "INSTALL.txt").read_text()
    script = "\n".join(line for line in steps.splitlines() if line.startswith("    "))
    environment = os.environ | {"HOME": str(tmp_path)}
    subprocess.run(["sh", "-ec", script], cwd=unpacked, env=environment, check=True)
    assert (tmp_path / ".clap" / CLAP.name).read_bytes() == CLAP.read_bytes()
    assert_reverberates(tmp_path / ".vst3" / VST3.name)
    assert list(tmp_path.glob(".vst3/presets/Allverb/Allverb/*.vstpreset"))


@pytest.mark.linux
@pytest.mark.parametrize(
    ("target", "advice"),
    [
        ("aarch64-apple-darwin", "only on a Mac"),
        ("x86_64-pc-windows-msvc", "x86_64-pc-windows-gnu"),
        ("x86_64-unknown-linux-gnu", "cargo xtask toolchain"),
        ("wasm32-unknown-unknown", "aarch64-unknown-linux-gnu"),
    ],
)
def test_a_package_that_cannot_be_made_says_what_to_do(target, advice, tmp_path):
    command = [TARGET / "debug" / "xtask", "package", "--target", target]
    environment = os.environ | {"ALLVERB_TOOLCHAIN": str(tmp_path)}
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 1
    assert advice in result.stderr
