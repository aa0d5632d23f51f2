"""The papers' representations and operators, on examples worked out from their text."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from sample_data.generators import split_orders
from solver.methods.published.front_run import Solution, crowding_distances
from solver.methods.published.matrices import Matrices
from solver.methods.published.mga import Member, door_queues, survivors
from solver.methods.published.moea import break_up_weakest, cluster_power
from solver.methods.published.operators import (
    one_point_crossover,
    order_crossover,
    roulette,
    swap_mutation,
    tournament,
)
from solver.methods.published.paes import grid_room


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_a_gene_beyond_the_trucks_begins_the_next_door():
    # Shahrabi et al.'s example, counted from 0: trucks 4 and 1 at the first door, 2 and 3 at the second.
    assert door_queues((3, 0, 4, 1, 2), trucks=4) == [(3, 0), (0, 0), (1, 1), (2, 1)]


def test_crossovers_keep_a_stretch_and_fill_in_from_the_other_parent():
    first, second = (0, 1, 2, 3, 4, 5), (5, 3, 1, 4, 0, 2)

    assert one_point_crossover(first, second, 2) == (0, 1, 5, 3, 4, 2)
    assert order_crossover(first, second, 2, 4) == (5, 1, 2, 3, 4, 0)


def test_a_swap_moves_exactly_two_genes(rng):
    for _ in range(50):
        swapped = swap_mutation(rng, (0, 1, 2, 3))

        assert sorted(swapped) == [0, 1, 2, 3]
        assert sum(gene != place for place, gene in enumerate(swapped)) == 2


def test_a_tournament_of_four_takes_the_worse_of_two_once_in_sixteen(rng):
    wins = [tournament(rng, [1, 2], 4) for _ in range(3000)]

    assert np.mean(wins) == pytest.approx(1 / 16, abs=0.015)


def test_the_roulette_wheel_favours_by_the_lead_over_the_worst(rng):
    draws = [roulette(rng, [(0, 10), (0, 13), (0, 16)]) for _ in range(3000)]

    # Leads of 6, 3 and 0, and a third of their mean on top of each.
    assert np.bincount(draws) / 3000 == pytest.approx([7 / 12, 4 / 12, 1 / 12], abs=0.03)


def test_a_mutant_displaces_the_least_fit_and_repeats_go_first():
    def members(*minutes):
        return [Member((), 1.0, None, (figure,)) for figure in minutes]

    assert survivors(members(190, 200, 230), members(210, 240)) == members(190, 200, 210)
    assert survivors(members(190, 200, 230), members(190, 190)) == members(190, 200, 230)
    assert survivors(members(190, 190, 190), members(190, 200)) == members(190, 200, 190)


def test_crowding_distance_is_the_gap_between_neighbours():
    distances = crowding_distances(np.array([(0, 10), (1, 6), (3, 5), (10, 0)], dtype=float))

    assert distances == pytest.approx([math.inf, 3 / 10 + 5 / 10, 9 / 10 + 6 / 10, math.inf])


def test_points_in_one_cell_of_the_grid_share_its_room():
    assert list(grid_room(np.array([(0, 16), (0.5, 15.5), (16, 0)]))) == [0.5, 0.5, 1]


def test_a_clusters_power_is_its_lead_over_the_worst_on_each_objective():
    clusters = [[SimpleNamespace(vector=vector, handicap=0)] for vector in ((0, 10), (2, 2), (10, 0))]

    assert cluster_power(clusters) == pytest.approx([1 + 0, 0.8 + 0.8, 0 + 1])


def test_the_weakest_cluster_is_broken_up_each_round_until_one_is_left(rng):
    # Each figure beats the next on both objectives, so the last cluster is the weakest.
    solutions = [Solution(None, None, (figure, figure), 0) for figure in range(9)]
    clusters = [solutions[0:3], solutions[3:6], solutions[6:9]]

    for leaders in ([0, 3], [0], [0]):
        break_up_weakest(rng, clusters)

        assert [cluster[0] for cluster in clusters] == [solutions[leader] for leader in leaders]
        assert sum(map(len, clusters)) == 9
    assert clusters == [solutions]


def test_a_plan_within_the_rules_dominates_a_better_one_that_breaks_them():
    valid, broken = Solution(None, None, (9, 9), 0), Solution(None, None, (1, 1), 1)

    assert valid.dominates(broken)
    assert not broken.dominates(valid)
    assert not valid.dominates(valid)


def test_matrices_are_crossed_by_whole_columns(rng):
    matrices = Matrices(split_orders())
    zeros, ones = np.zeros(matrices.length), np.ones(matrices.length)

    first, second = matrices.crossover(rng, zeros, ones)

    assert (first + second == 1).all()
    assert not zeros.any()
    for pair in matrices.pairs(first):
        assert (pair == pair[0, 0]).all()
        assert 0 < pair.mean() < 1
