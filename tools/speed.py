"""Processor time, with the contestants taking turns so that both meet the same load."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from effects import RATE_HZ, Effect, Samples, noise

ROUNDS = 150
CALLS_PER_TURN = 3
# With longer calls, the page faults of the host's new output array outweigh the plugin.
AUDIO = noise(seconds=1)

Run = Callable[[], object]


def in_blocks(plugin: Any, block_frames: int) -> Run:
    return lambda: plugin(AUDIO, RATE_HZ, buffer_size=block_frames, reset=False)


def whole(effect: Effect) -> Run:
    return lambda: effect(AUDIO)


def turn_nanoseconds_per_frame(run: Run) -> float:
    start_ns = time.thread_time_ns()
    for _ in range(CALLS_PER_TURN):
        run()
    return (time.thread_time_ns() - start_ns) / (CALLS_PER_TURN * float(AUDIO.shape[1]))


def nanoseconds_per_frame(runs: Sequence[Run]) -> Samples:
    """A row for each round and a column for each contestant, host included."""
    return np.array([[turn_nanoseconds_per_frame(run) for run in runs] for _ in range(ROUNDS)])
