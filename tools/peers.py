"""The reverbs that Allverb is measured against."""

import os
from pathlib import Path
from typing import Any

import dawdreamer
import numpy as np
import pedalboard

import ladspa
from effects import RATE_HZ, Effect, Samples, noise

DRAGONFLY_HALL = Path(os.environ.get("DRAGONFLY_HALL", "/usr/lib/lxvst/DragonflyHallReverb-vst.so"))
ZITA_REV1 = Path(os.environ.get("ZITA_REV1", "/usr/lib/ladspa/zita-reverbs.so"))


def freeverb(feedback: float) -> Any:
    """JUCE's Freeverb, wet only."""
    return pedalboard.Reverb(room_size=(feedback - 0.7) / 0.28, wet_level=1 / 3, dry_level=0)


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


def zita_rev1(decay_seconds: float) -> ladspa.Plugin:
    """Its defaults, all wet, with its shortest delay and the same decay in the bass."""
    controls = {
        "Delay": 0.02,
        "Xover": 223.6,
        "RT-low": decay_seconds,
        "RT-mid": decay_seconds,
        "Damping": 6000,
        "F1-freq": 160,
        "F1-gain": 0,
        "F2-freq": 2500,
        "F2-gain": 0,
        "Output mix": 1,
    }
    return ladspa.Plugin(ZITA_REV1, "zita-reverb", controls)


def convolution(reverb: Effect, seconds: float) -> Any:
    """JUCE's convolver, with so much of the reverb's own impulse response."""
    impulse = np.zeros((2, int(seconds * RATE_HZ)), np.float32)
    impulse[:, 0] = 1
    return pedalboard.Convolution(np.asarray(reverb(impulse), np.float32), 0.3, RATE_HZ)
