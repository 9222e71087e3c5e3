"""Natural Hall in the bundle, by the measures of docs/measurements.md."""

import pytest

from character import NATURAL_HALL, pitch_spread_cents
from effects import hosted
from harness import load
from room_quality import room_quality
from tail_quality import quality


@pytest.fixture(scope="module")
def hall():
    return hosted(load(**NATURAL_HALL))


def test_its_tail_is_as_smooth_as_a_real_halls(hall):
    tail = quality(hall)
    assert tail.decay_seconds == pytest.approx(2.5, rel=0.05)
    assert tail.ringing_db <= 1.45
    assert tail.flutter <= 0.07
    assert pitch_spread_cents(hall) <= 20


def test_it_starts_at_once_and_has_an_even_centred_bass(hall):
    room = room_quality(hall)
    assert room.onset_ms <= 20
    assert room.bass_ringing <= 1.3
    assert room.bass_correlation >= 0.6


def test_the_measures_tell_a_plain_tail_from_a_room():
    room = room_quality(hosted(load(mix="100", feedback="92")))
    assert room.onset_ms > 50
    assert room.bass_ringing > 1.5
    assert room.bass_correlation < 0.2
