"""Just enough of a LADSPA host for a stereo effect. Neither pedalboard nor DawDreamer is one."""

import itertools
from ctypes import CDLL, CFUNCTYPE, POINTER, Structure, c_char_p, c_int, c_ulong, c_void_p
from pathlib import Path

import numpy as np

from effects import RATE_HZ, Samples

# Long, so that Python's share of the time is small.
BLOCK_FRAMES = 16_384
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


class Plugin:
    """`controls` has a value for each control port, by its name."""

    def __init__(self, library: Path, label: str, controls: dict[str, float]) -> None:
        describe = CDLL(str(library)).ladspa_descriptor
        describe.restype = POINTER(Descriptor)
        descriptors = itertools.takewhile(bool, map(describe, itertools.count()))
        [descriptor] = [each for each in descriptors if each.contents.label.decode() == label]
        self.plugin = plugin = descriptor.contents
        self.instance = plugin.instantiate(descriptor, RATE_HZ)
        self.buffers = np.zeros((plugin.port_count, BLOCK_FRAMES), np.float32)
        self.kinds = np.array(plugin.port_kinds[: plugin.port_count])
        for port, buffer in enumerate(self.buffers):
            if self.kinds[port] not in (AUDIO_INPUT, AUDIO_OUTPUT):
                buffer[0] = controls[plugin.port_names[port].decode()]
            plugin.connect_port(self.instance, port, buffer.ctypes.data)
        plugin.activate(self.instance)
        # A plugin glides to its controls during its first block.
        plugin.run(self.instance, 512)

    def __call__(self, audio: Samples) -> Samples:
        output = np.zeros_like(audio)
        for start in range(0, audio.shape[1], BLOCK_FRAMES):
            block = audio[:, start : start + BLOCK_FRAMES]
            frames = block.shape[1]
            self.buffers[self.kinds == AUDIO_INPUT, :frames] = block
            self.plugin.run(self.instance, frames)
            output[:, start : start + frames] = self.buffers[self.kinds == AUDIO_OUTPUT, :frames]
        return output

    def __del__(self) -> None:
        self.plugin.cleanup(self.instance)
