"""Allverb's bundle and its peers, behind one interface."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dawdreamer
import numpy as np
import pedalboard
from numpy.typing import NDArray

from typed_values import type_into

RATE_HZ = 48_000
BUNDLE = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "bundled" / "Allverb.vst3"
DRAGONFLY_HALL = Path(os.environ.get("DRAGONFLY_HALL", "/usr/lib/lxvst/DragonflyHallReverb-vst.so"))
CLASSIC = {"allpass": "Original", "density": "0", "modulation": "0", "mix": "100"}

Samples = NDArray[np.floating]
# Turns stereo audio into stereo audio, starting from a reset.
Effect = Callable[[Samples], Samples]


def allverb(**typed: str) -> Any:
    """The VST3 bundle in pedalboard, with values typed into it."""
    plugin = pedalboard.load_plugin(str(BUNDLE))
    type_into(plugin, **typed)
    return plugin


def freeverb(feedback: float) -> Any:
    """JUCE's Freeverb, wet only."""
    return pedalboard.Reverb(room_size=(feedback - 0.7) / 0.28, wet_level=1 / 3, dry_level=0)


def hosted(plugin: Any) -> Effect:
    return lambda audio: plugin(audio, RATE_HZ, buffer_size=512)


def dragonfly_hall(decay_seconds: float) -> Effect:
    """Its defaults without the dry sound. pedalboard cannot load VST2, so DawDreamer hosts it."""
    host = dawdreamer.RenderEngine(RATE_HZ, 512)
    plugin = host.make_plugin_processor("hall", str(DRAGONFLY_HALL))
    names = [plugin.get_parameter_name(i) for i in range(plugin.get_plugin_parameter_size())]
    plugin.set_parameter(names.index("Dry Level"), 0)
    plugin.set_parameter(names.index("Decay"), (decay_seconds - 0.1) / 9.9)
    playback = host.make_playback_processor("input", noise(seconds=1))
    host.load_graph([(playback, []), (plugin, ["input"])])

    def render(audio: Samples) -> Samples:
        playback.set_data(audio)
        host.render(audio.shape[1] / RATE_HZ)
        return host.get_audio()

    return render


def noise(seconds: float) -> Samples:
    """The same white noise on both sides."""
    side = np.random.default_rng(1).uniform(-0.25, 0.25, int(seconds * RATE_HZ))
    return np.array([side, side], np.float32)
