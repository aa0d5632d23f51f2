"""Each measure on fronts worked out from its formula.

Together the fronts span 100 to 200 and 0 to 40. Scaled, WIDE is (0, 1), (0.3, 0.4), (1, 0), and NARROW is
(0.6, 0.8), (0.8, 0.2). WIDE's middle point beats NARROW's first.
"""

import math

import pytest

from solver.studies.front_measures import NO_FRONT, measure_fronts

WIDE = [(100, 40), (130, 16), (200, 0)]
NARROW = [(160, 32), (180, 8)]


@pytest.fixture
def measured():
    return measure_fronts([WIDE, NARROW])


def test_hypervolume(measured):
    # Upright strips, as far as 1.1 on both axes.
    wide, narrow = 0.3 * 0.1 + 0.7 * 0.7 + 0.1 * 1.1, 0.2 * 0.3 + 0.3 * 0.9

    assert [front.hypervolume for front in measured] == pytest.approx([wide / 1.21, narrow / 1.21])


def test_quality(measured):
    assert [front.quality for front in measured] == [3 / 4, 1 / 4]


def test_distance(measured):
    wide, narrow = (1 + 0.5 + 1) / 3, (1 + math.hypot(0.8, 0.2)) / 2

    assert [front.distance for front in measured] == pytest.approx([wide, narrow])


def test_extent(measured):
    assert [front.extent for front in measured] == pytest.approx([math.sqrt(2), math.hypot(0.2, 0.6)])


def test_spacing(measured):
    # From the ideal (100, 0), WIDE's points lie 40, 34 and 100 away: a mean of 58.
    wide = (18 + 24 + 42) / (2 * 58)
    near, far = 68, math.hypot(80, 8)

    assert [front.spacing for front in measured] == pytest.approx([wide, (far - near) / ((far + near) / 2)])


def test_a_point_that_two_fronts_share_counts_for_both():
    assert [front.quality for front in measure_fronts([WIDE, WIDE, WIDE[:1]])] == [1, 1, 1 / 3]


def test_one_point_has_no_spacing_and_no_point_has_no_measures():
    assert measure_fronts([[(5, 5)], []]) == [(pytest.approx(1), 1, 0, 0, None), NO_FRONT]
    assert measure_fronts([[], []]) == [NO_FRONT, NO_FRONT]
