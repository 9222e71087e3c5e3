"""The VST3 bundle in pedalboard, a host built on JUCE."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pedalboard
import pytest

from harness import RATE_HZ, VST3, level_db, load, speak

CLASSIC = {"allpass": "Original", "density": "0 %", "modulation": "0 %", "mix": "100 %"}


@pytest.mark.parametrize("block", [64, 512])
@pytest.mark.parametrize(("room", "damp", "width"), [(0.5, 0.5, 1.0), (1.0, 1.0, 0.5)])
def test_the_classic_settings_null_against_juces_freeverb(room, damp, width, block):
    rate_hz = 44_100
    # JUCE ramps its values in at the start, so the noise waits for a second.
    signal = np.zeros((2, 4 * rate_hz), np.float32)
    signal[:, rate_hz : 2 * rate_hz] = np.random.default_rng(1).uniform(-0.25, 0.25, (2, rate_hz))
    freeverb = pedalboard.Reverb(
        room_size=room, damping=damp, width=width, wet_level=1 / 3, dry_level=0
    )
    percent = {"feedback": 70 + 28 * room, "damping": 100 * damp, "width": 100 * width}
    allverb = load(**CLASSIC, **{name: f"{value} %" for name, value in percent.items()})

    expected = freeverb(signal, rate_hz, buffer_size=block)
    output = allverb(signal, rate_hz, buffer_size=block)
    assert level_db(expected) > -30
    assert level_db(output - expected) - level_db(expected) < -100


def test_speech_keeps_its_level_and_gains_a_stereo_tail_that_dies_away():
    words = speak("Every filter in here lets all of the sound pass")
    words = words[:, : np.flatnonzero(np.abs(words[0]) > 0.01)[-1]]
    output = load()(np.pad(words, [(0, 0), (0, 4 * RATE_HZ)]), RATE_HZ)
    during, after = np.split(output, [words.shape[1]], axis=1)

    assert abs(level_db(during) - level_db(words)) < 3
    assert np.corrcoef(during[0], words[0])[0, 1] > 0.7
    fall_db = [level_db(after[:, start : start + 12_000]) for start in range(0, 48_000, 12_000)]
    assert fall_db[0] > level_db(words) - 30
    assert all(-15 < step_db < -6 for step_db in np.diff(fall_db))
    assert abs(np.corrcoef(after)[0, 1]) < 0.5
    assert np.abs(after[:, -RATE_HZ // 2 :]).max() < 10 ** (-90 / 20)


def test_a_mono_track_gets_the_left_side():
    words, plugin = speak("Mono"), load()
    stereo = plugin(words, RATE_HZ)
    assert level_db(stereo - words) > -50
    assert np.array_equal(plugin(words[:1], RATE_HZ), stereo[:1])


def test_the_hosts_saved_state_brings_back_the_sound():
    words = speak("Remember me")
    original, restored = load(feedback="95 %", phaser="On", band_2_type="Allpass 2"), load()
    expected = original(words, RATE_HZ)
    assert level_db(restored(words, RATE_HZ) - expected) > -50
    restored.raw_state = original.raw_state
    assert np.array_equal(restored(words, RATE_HZ), expected)


@pytest.mark.linux
def test_the_editor_opens_during_automation(display):
    script = Path(__file__).with_name("editor_during_automation.py")
    host = subprocess.run(
        [sys.executable, script, VST3], env=display, capture_output=True, text=True, timeout=600
    )
    log = host.stdout + host.stderr
    assert host.returncode == 0, log
    assert "panic" not in log
    assert "Failed" not in log
