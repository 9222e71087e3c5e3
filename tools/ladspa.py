"""Just enough of a LADSPA host for a stereo effect. Neither pedalboard nor DawDreamer is one."""

import itertools
from ctypes import CDLL, CFUNCTYPE, POINTER, Structure, c_char_p, c_int, c_ulong, c_void_p
from pathlib import Path

import numpy as np

from effects import RATE_HZ, Effect, Samples

BLOCK_FRAMES = 512
AUDIO_INPUT, AUDIO_OUTPUT = 0b1001, 0b1010


class Descriptor(Structure):
    _fields_ = [
        ("unique_id", c_ulong),
        ("label", c_char_p),
        ("properties", c_int),
        ("name_maker_copyright", c_char_p * 3),
        ("port_count", c_ulong),
        ("port_kinds", POINTER(c_int)),
        ("port_names", POINTER(c_char_p)),
        ("range_hints_and_data", c_void_p * 2),
        ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_ulong)),
        ("connect_port", CFUNCTYPE(None, c_void_p, c_ulong, c_void_p)),
        ("activate", CFUNCTYPE(None, c_void_p)),
        ("run", CFUNCTYPE(None, c_void_p, c_ulong)),
        ("run_adding_and_deactivate", c_void_p * 3),
        ("cleanup", CFUNCTYPE(None, c_void_p)),
    ]


def effect(library: Path, label: str, controls: dict[str, float]) -> Effect:
    """`controls` has a value for each control port, by its name."""
    describe = CDLL(str(library)).ladspa_descriptor
    describe.restype = POINTER(Descriptor)
    descriptors = itertools.takewhile(bool, map(describe, itertools.count()))
    [descriptor] = [each for each in descriptors if each.contents.label.decode() == label]
    plugin = descriptor.contents

    def render(audio: Samples) -> Samples:
        instance = plugin.instantiate(descriptor, RATE_HZ)
        buffers = np.zeros((plugin.port_count, BLOCK_FRAMES), np.float32)
        kinds = np.array(plugin.port_kinds[: plugin.port_count])
        for port, buffer in enumerate(buffers):
            if kinds[port] not in (AUDIO_INPUT, AUDIO_OUTPUT):
                buffer[0] = controls[plugin.port_names[port].decode()]
            plugin.connect_port(instance, port, buffer.ctypes.data)
        plugin.activate(instance)
        # A plugin glides to its controls during its first block.
        plugin.run(instance, BLOCK_FRAMES)
        output = np.zeros_like(audio)
        for start in range(0, audio.shape[1], BLOCK_FRAMES):
            block = audio[:, start : start + BLOCK_FRAMES]
            frames = block.shape[1]
            buffers[kinds == AUDIO_INPUT, :frames] = block
            plugin.run(instance, frames)
            output[:, start : start + frames] = buffers[kinds == AUDIO_OUTPUT, :frames]
        plugin.cleanup(instance)
        return output

    return render
