"""The Windows build under Wine, beside the Linux one. `cargo xtask test` sets these up."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pedalboard.io import AudioFile

from harness import ROOT, TARGET, level_db

BUNDLED = Path(os.environ["ALLVERB_WINDOWS_BUILD"]) / "bundled"
PROGRAMS = TARGET / "x86_64-pc-windows-gnu" / "debug"
DRIVE_C = Path(os.environ["WINEPREFIX"]) / "drive_c"
PLUCKS = ROOT / "docs" / "plucks.ogg"


def on_linux(program, *arguments):
    environment = os.environ | {"ALLVERB_BUILT_IN": str(TARGET)}
    subprocess.run([TARGET / "debug" / program, *arguments], env=environment, check=True)


def on_windows(program, *arguments, **options):
    environment = os.environ | {"ALLVERB_BUILT_IN": str(BUNDLED.parent)}
    command = ["wine", PROGRAMS / f"{program}.exe", *arguments]
    subprocess.run(command, env=environment, check=True, **options)


def read(path):
    with AudioFile(str(path)) as file:
        return file.read(file.frames)


def assert_nulls(windows, linux):
    assert windows.shape == linux.shape
    assert level_db(linux) > -60
    null_db = level_db(windows - linux) - level_db(linux)
    print(f"a null of {null_db:.0f} dB")
    assert null_db < -100


def test_both_bundles_null_against_linux(tmp_path):
    on_linux("play", tmp_path / "linux")
    on_windows("play", tmp_path / "windows")
    windows, linux = (np.fromfile(tmp_path / name, "<f4") for name in ["windows", "linux"])
    # Each format's six settings, apart, so that a loud one hides no other.
    for pair in zip(np.split(windows, 12), np.split(linux, 12), strict=True):
        assert_nulls(*pair)


@pytest.mark.parametrize("preset", ["Concert Hall", "Afterglow"])
def test_the_renderer_nulls_against_linux(preset, tmp_path):
    for run, name in [(on_linux, "linux.wav"), (on_windows, "windows.wav")]:
        run("allverb-render", PLUCKS, tmp_path / name, "--preset", preset)
    assert_nulls(read(tmp_path / "windows.wav"), read(tmp_path / "linux.wav"))


@pytest.mark.parametrize(
    ("folder", "stem"),
    [
        ("My Songs & More", "Première prise 混響"),
        ("Takes", "aux"),
        ("Takes", "CON"),
        ("Takes", "nul"),
        ("/".join(["a folder with a rather long name"] * 9), "take"),
    ],
    ids=["accents", "aux", "con", "nul", "longer than 260"],
)
def test_the_renderer_takes_any_path(folder, stem, tmp_path):
    (tmp_path / folder).mkdir(parents=True)
    shutil.copy(PLUCKS, tmp_path / folder / f"{stem}.ogg")
    (tmp_path / folder / f"{stem}.toml").write_text('name = "Wet"\nmix = "100 %"\n')
    paths = [f"{folder}/{stem}.{ending}" for ending in ["ogg", "wav", "toml"]]
    source, result, preset = (path.replace("/", "\\") for path in paths)
    on_windows("allverb-render", source, result, "--preset", preset, cwd=tmp_path)
    on_linux("allverb-render", PLUCKS, tmp_path / "linux.wav", "--preset", tmp_path / paths[2])
    assert_nulls(read(tmp_path / paths[1]), read(tmp_path / "linux.wav"))


def test_the_binaries_need_only_what_windows_has():
    """Wine's own libraries stand for those of Windows, less the runtimes that users install."""
    system = {file.name for file in (DRIVE_C / "windows" / "system32").iterdir()}
    vst3 = BUNDLED / "Allverb.vst3" / "Contents" / "x86_64-win" / "Allverb.vst3"
    for binary in [BUNDLED / "Allverb.clap", vst3, PROGRAMS / "allverb-render.exe"]:
        headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", binary], text=True)
        needed = re.findall(r"dll name: (\S+)", headers.lower())
        assert "kernel32.dll" in needed
        for name in needed:
            assert name in system or name.startswith("api-ms-win-core-")
            assert not re.match(r"vcruntime|msvc[pr]\d", name)


def test_the_installer_puts_everything_where_daws_look(tmp_path):
    common, presets = DRIVE_C / "Program Files" / "Common Files", DRIVE_C / "ProgramData"
    places = {"Allverb.clap": common / "CLAP", "Allverb.vst3": common / "VST3"}
    places["VST3 Presets"] = presets
    for folder in [common / "CLAP", common / "VST3", presets / "VST3 Presets"]:
        shutil.rmtree(folder, ignore_errors=True)
    unpacked = tmp_path / "Téléchargements (2)"
    shutil.copytree(BUNDLED, unpacked)

    def install():
        command = ["wine", "cmd", "/c", "install.cmd"]
        return subprocess.run(command, cwd=unpacked, input=b"\n", stdout=subprocess.PIPE)

    # The second time is an update.
    for _ in range(2):
        assert b"Allverb is installed" in install().stdout
    for name, place in places.items():
        subprocess.run(["diff", "--recursive", BUNDLED / name, place / name], check=True)
    assert list(presets.glob("VST3 Presets/Allverb/Allverb/*.vstpreset"))

    (unpacked / "Allverb.clap").unlink()
    assert b"Unpack the whole archive" in install().stdout
