"""The renderer against the VST3 bundle and on a terminal, and the presets on real speech."""

import os
import re
import signal
import subprocess
import tomllib

import numpy as np
import pytest
from pedalboard.io import AudioFile
from scipy.io import wavfile
from scipy.signal import butter, group_delay, lfilter, sosfilt, unit_impulse

from harness import RATE_HZ, ROOT, TARGET, level_db, load, speak
from typed_values import type_into

PROGRAM = TARGET / "debug" / "allverb-render"
HEADINGS = {"format", "name", "category", "description"}
FACTORY = sorted(ROOT.glob("presets/*.toml"))
FIXTURES = sorted(ROOT.glob("crates/allverb-presets/tests/presets/fixtures/format-1/*.toml"))
WORDS = "Are you all alone? Now move along: we were rolling on over the low brown moor."


def file_stem(path):
    return path.stem


def peak_dbfs(samples):
    return 20 * np.log10(np.abs(samples).max() + 1e-20)


@pytest.fixture(scope="module", autouse=True)
def built_renderer():
    subprocess.run(["cargo", "build", "--locked", "--package=allverb-render"], cwd=ROOT, check=True)


@pytest.fixture(scope="module")
def speech():
    return speak(WORDS)


@pytest.fixture(scope="module")
def bundle():
    return load()


@pytest.fixture
def render(tmp_path):
    """Runs audio, a row for each channel, through a preset file."""

    def run(audio, preset):
        wavfile.write(tmp_path / "in.wav", RATE_HZ, audio.T.astype(np.float32))
        command = [PROGRAM, "in.wav", "out.wav", "--preset", preset, "--tail=1", "--force"]
        subprocess.run(command, cwd=tmp_path, check=True)
        return wavfile.read(tmp_path / "out.wav")[1].T

    return run


def type_preset(plugin, preset):
    """Types a preset's values into the host's controls, so that our file reader plays no part."""
    lines = tomllib.loads(preset.read_text(encoding="utf-8"))
    typed = {key: text for key, text in lines.items() if key not in HEADINGS}
    for key, control in plugin.parameters.items():
        name = re.sub(r"\W", "_", control.name.lower())
        text = typed.pop(re.sub(r"band_(\d)_(\w+)", r"band_\2_\1", name), None)
        control.raw_value = control.default_raw_value
        if text is not None:
            type_into(plugin, **{key: text})
    assert not typed


@pytest.mark.parametrize("preset", FACTORY + FIXTURES, ids=file_stem)
def test_the_renderer_nulls_against_the_bundle(preset, render, speech, bundle):
    dry = np.stack([speech[0], speech[1, ::-1]])
    rendered = render(dry, preset)
    dry = np.pad(dry, [(0, 0), (0, RATE_HZ)])
    type_preset(bundle, preset)
    residue_dbfs = peak_dbfs(rendered - bundle(dry, RATE_HZ, buffer_size=512))
    print(f"residue: {residue_dbfs:.1f} dBFS")
    assert peak_dbfs(rendered - dry) > -40
    assert residue_dbfs < -100


@pytest.mark.parametrize("preset", FACTORY, ids=file_stem)
def test_speech_keeps_its_level_and_does_not_clip(preset, render, speech):
    rendered = render(speech, preset)
    change_db = level_db(rendered[:, : speech.shape[1]]) - level_db(speech)
    print(f"peak: {peak_dbfs(rendered):.1f} dBFS, level: {change_db:+.1f} dB")
    assert peak_dbfs(rendered) < -6
    assert abs(change_db) < 3


def test_the_voice_rotator_lowers_the_peak(render, speech):
    assert peak_dbfs(render(speech, ROOT / "presets/voice-rotator.toml")) < peak_dbfs(speech) - 1


def test_the_crossover_equaliser_flattens_group_delay(render):
    low_passed = lfilter(*butter(4, 1000, fs=RATE_HZ), unit_impulse(4096))
    equalised = render(low_passed, ROOT / "presets/crossover-equaliser.toml")[0, :4096]
    before, after = (
        np.ptp(group_delay((response, 1), np.linspace(20, 1000), fs=RATE_HZ)[1])
        for response in (low_passed, equalised)
    )
    assert after < before / 8


def test_crossover_match_nulls_against_the_summed_crossover(render, speech):
    halves = [
        np.tile(butter(2, 120, kind, fs=RATE_HZ, output="sos"), (2, 1)) for kind in ("low", "high")
    ]
    summed = sum(sosfilt(half, speech) for half in halves)
    matched = render(speech, ROOT / "presets/crossover-match.toml")[:, : speech.shape[1]]
    assert peak_dbfs(matched - summed) < -70


@pytest.mark.parametrize(
    ("name", "bits"),
    [("a.flac", "24"), ("a.aiff", "24"), ("a.aiff", "float"), ("a.wav", "24"), ("a.rf64", "float")],
)
def test_another_program_reads_each_kind_of_output(name, bits, tmp_path):
    noise = np.random.default_rng(1).uniform(-0.9, 0.9, (5001, 2)).astype(np.float32)
    wavfile.write(tmp_path / "in.wav", 44_100, noise)
    command = [PROGRAM, "in.wav", name, "--bits", bits, "--set=bypass=on", "--tail=0"]
    subprocess.run(command, cwd=tmp_path, check=True)
    with (tmp_path / name).open("rb") as file, AudioFile(file) as written:
        assert written.samplerate == 44_100
        assert peak_dbfs(written.read(written.frames).T - noise) < -130


@pytest.mark.linux
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_stopping_leaves_no_file(stop, tmp_path):
    screen, terminal = os.openpty()
    # A test run in the background of a shell ignores Ctrl-C, and its children would inherit that.
    command = ["env", "--default-signal", PROGRAM, "--impulse", "long.wav", "--tail=10000"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, cwd=tmp_path, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b" %, " not in shown:
            shown += os.read(screen, 1024)
        process.send_signal(stop)
    os.close(screen)
    assert process.returncode == 130
    assert not list(tmp_path.iterdir())
