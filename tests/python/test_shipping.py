"""Installing, uninstalling and packaging, as a user meets them."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from harness import CLAP, RATE_HZ, ROOT, TARGET, VST3, level_db, load, require

FOLDERS = {
    "linux": [".clap", ".vst3"],
    "darwin": ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"],
    "win32": ["Programs/Common/CLAP", "Programs/Common/VST3"],
}


def xtask(*arguments, home=None):
    """Runs the program behind `cargo xtask`, which cargo cannot replace while it runs pytest."""
    environment = dict(os.environ)
    if home:
        for variable, folder in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")]:
            environment.setdefault(variable, os.path.expanduser(f"~/{folder}"))
        environment |= {"HOME": str(home), "LOCALAPPDATA": str(home)}
    command = [TARGET / "debug" / "xtask", *arguments]
    return subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout


def files_under(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_reverberates(bundle):
    click = np.zeros((2, RATE_HZ), np.float32)
    click[:, 0] = 1
    assert -90 < level_db(load(bundle)(click, RATE_HZ)[:, RATE_HZ // 4 :]) < -40


def test_install_says_where_and_uninstall_removes_only_that(tmp_path):
    clap, vst3 = (tmp_path / folder for folder in FOLDERS[sys.platform])
    for folder in [clap, vst3]:
        folder.mkdir(parents=True)
        (folder / "Allverb Presets.txt").write_text("someone else's")
    before = files_under(tmp_path)
    stale = vst3 / VST3.name / "Contents" / "from an older version"
    stale.parent.mkdir(parents=True)
    stale.touch()

    said = xtask("install", home=tmp_path).decode()
    for installed in [clap / CLAP.name, vst3 / VST3.name]:
        assert installed.exists()
        assert f"Installed {installed}" in said
    assert not stale.exists()
    # Windows cannot remove a library that is loaded.
    if sys.platform != "win32":
        assert_reverberates(vst3 / VST3.name)

    assert xtask("uninstall", home=tmp_path).count(b"Removed") == 2
    assert files_under(tmp_path) == before
    assert xtask("uninstall", home=tmp_path).count(b"Nothing at") == 2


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


def test_the_package_has_the_licences(unpacked):
    for name in ["LICENSE-MIT", "LICENSE-APACHE"]:
        assert (unpacked / name).read_bytes() == (ROOT / name).read_bytes()
    notices = (unpacked / "THIRD-PARTY-LICENSES.txt").read_text(encoding="utf-8")
    for expected in ["nice-plug v", "symphonia v", "SIL OPEN FONT LICENSE", "Mozilla Public"]:
        assert expected in notices
    assert "proptest" not in notices


@pytest.mark.linux
def test_the_packages_install_steps_work_and_name_a_glibc(unpacked, tmp_path):
    steps = (unpacked / "INSTALL.txt").read_text()
    needed = re.search(r"glibc 2\.(\d+) or later", steps)[1]
    assert 17 <= int(needed) <= int(platform.libc_ver()[1].split(".")[1])

    script = "\n".join(line for line in steps.splitlines() if line.startswith("    "))
    environment = os.environ | {"HOME": str(tmp_path)}
    subprocess.run(["sh", "-ec", script], cwd=unpacked, env=environment, check=True)
    assert (tmp_path / ".clap" / CLAP.name).read_bytes() == CLAP.read_bytes()
    assert_reverberates(tmp_path / ".vst3" / VST3.name)
