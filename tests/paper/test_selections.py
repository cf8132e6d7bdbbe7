"""Each selection on a case worked out by hand, and against pymoo where pymoo has it."""

import math

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
from pymoo.algorithms.moo.spea2 import SPEA2Survival
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from lrpcc.heuristics.paper.selections.bige import Bige, two_goals
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.heuristics.paper.selections.geometry import unit_scaled
from lrpcc.heuristics.paper.selections.grea import Grea
from lrpcc.heuristics.paper.selections.ibea import Ibea
from lrpcc.heuristics.paper.selections.nsga2 import Nsga2, crowding_distances
from lrpcc.heuristics.paper.selections.nsga3 import Nsga3, nearest_lines
from lrpcc.heuristics.paper.selections.nsls import Nsls
from lrpcc.heuristics.paper.selections.spea2 import Spea2, density, raw_fitness

# Five points on one front that spans 0..10 both ways, and a dominated one.
POINTS = np.array([(0, 10), (1, 6), (2, 5), (6, 2), (10, 0), (7, 7)], float)
FRONT = POINTS[:5]


def chosen(selection, points, count, seed=0):
    return sorted(selection.select(points, count, np.random.default_rng(seed)).tolist())


def cloud(seed, size=60):
    """Points near a curved front: about half are non-dominated."""
    rng = np.random.default_rng(seed)
    along = rng.random(size)
    noise = rng.random((size, 2)) * 0.15 * (rng.random((size, 1)) < 0.6)
    return unit_scaled(np.column_stack([along, (1 - along) ** 2]) + noise)


def pymoo_survivors(survival, points, count, seed=0):
    everyone = Population.new(F=points, row=np.arange(len(points)))
    rng = np.random.default_rng(seed)
    kept = survival.do(Problem(n_obj=2), everyone, n_survive=count, random_state=rng)
    return sorted(kept.get("row").tolist())


def test_nsga2_keeps_the_ends_and_the_least_crowded():
    assert crowding_distances(FRONT) == pytest.approx([math.inf, 0.7, 0.9, 1.3, math.inf])
    assert chosen(Nsga2(), POINTS, 4) == [0, 2, 3, 4]


def test_nsga3_gives_each_reference_line_its_nearest_point():
    lines, offsets = nearest_lines(FRONT / 10, 3)
    assert lines.tolist() == [0, 0, 0, 2, 2]
    assert offsets == pytest.approx([0, 0.1, 0.2, 0.2, 0])
    # Four lines, through (0, 1), (1/3, 2/3), (2/3, 1/3) and (1, 0): (1, 6) shares the first.
    assert chosen(Nsga3(), POINTS, 4) == [0, 2, 3, 4]


def test_nsga3_remembers_the_extremes_of_earlier_generations():
    later = np.array([(1, 6), (1.2, 5.5), (2, 5), (2.5, 4.9), (3, 4.8)])
    remembering = Nsga3()
    chosen(remembering, POINTS, 2)
    # On the old scale all five are nearest to the line along the damage axis.
    assert {tuple(chosen(remembering, later, 2, seed)) for seed in range(40)} == {
        (0, other) for other in range(1, 5)
    }
    assert chosen(Nsga3(), later, 2) == [0, 4]


def test_spea2_fitness():
    # (1, 1) dominates three points and (2, 2) dominates one.
    points = np.array([(1, 1), (2, 2), (3, 3), (0, 5), (4, 1)], float)
    assert raw_fitness(points).tolist() == [0, 3, 4, 0, 3]
    assert density(points)[0] == pytest.approx(1 / (math.sqrt(8) + 2))
    assert chosen(Spea2(), points, 4) == [0, 1, 3, 4]


def test_spea2_truncation_breaks_a_tie_by_the_second_neighbour():
    # (1, 6) and (2, 5) are closest. Their second neighbours are √17 and 5 away.
    assert chosen(Spea2(), POINTS, 4) == [0, 2, 3, 4]


def test_ibea_updates_the_fitness_after_each_removal():
    losses = Ibea().losses(FRONT)
    assert [losses[1, 2], losses[2, 1]] == pytest.approx(2 * [math.exp(-0.1 / 0.05)])
    assert losses[1, 0] == pytest.approx(math.exp(-2))
    # Twins are the least fit, but once one has gone the other is safe, and (10, 0) goes next.
    twins = np.array([(0, 10), (4, 4.1), (4.1, 4), (9, 0.5), (10, 0)])
    assert chosen(Ibea(), twins, 3) in ([0, 1, 3], [0, 2, 3])


def test_grea_grid():
    grid = Grea(divisions=5).grid(FRONT)  # from -1 to 11, in cells of 2.4
    assert grid[["column", "row"]].tolist() == [(0, 4), (0, 2), (1, 2), (2, 1), (4, 0)]
    assert grid["ranking"].tolist() == [4, 2, 3, 3, 4]
    assert grid["corner_distance"][2] == pytest.approx(math.hypot(0.6, 1.2) / 2.4)


def test_grea_punishes_what_the_chosen_cell_dominates():
    # (1, 6) comes first. That raises the rankings of (0, 10) to 6 and of (2, 5) to 5.
    assert [chosen(Grea(divisions=5), POINTS, count) for count in (1, 2, 3, 4)] == [
        [1],
        [1, 3],
        [1, 3, 4],
        [1, 2, 3, 4],
    ]


def test_grea_punishes_neighbours_and_twins():
    # The cells are (0, 4), (1, 2) twice, (2, 1), (3, 1) and (4, 0), and the first twin is chosen
    # first. Its twin's ranking rises to 7, so it is the last.
    front = np.array([(0, 10), (1.5, 3.9), (1.6, 3.85), (5, 3), (7, 2), (10, 0)])
    assert chosen(Grea(divisions=5), front, 5) == [0, 1, 3, 4, 5]


def test_bige_goals_and_choice():
    front = np.array([(0, 10), (3, 4), (4, 3.5), (10, 0)])
    overlap = 1 - math.hypot(0.1, 0.05) / 0.5
    goals = two_goals(front, 0.5, np.random.default_rng(0))
    assert goals == pytest.approx(
        np.array([(1, 0), (0.7, 0.5 * overlap), (0.75, 1.5 * overlap), (1, 0)])
    )
    assert chosen(Bige(), front, 3) == [0, 1, 3]


def test_nsls_takes_the_ends_and_then_the_farthest():
    # From the ends, (2, 5) is √29 away and (6, 2) is √20; then (6, 2) beats (1, 6).
    assert chosen(Nsls(), POINTS, 3) == [0, 2, 4]
    assert chosen(Nsls(), POINTS, 4) == [0, 2, 3, 4]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("count", [12, 20])
def test_nsga2_and_spea2_agree_with_pymoo(seed, count):
    points = cloud(seed)
    assert chosen(Nsga2(), points, count) == pymoo_survivors(RankAndCrowding(), points, count)
    assert chosen(Spea2(), points, count) == pymoo_survivors(SPEA2Survival(), points, count)


@pytest.mark.parametrize("seed", range(5))
def test_spea2_raw_fitness_agrees_with_pymoo(seed):
    everyone = Population.new(F=cloud(seed))
    SPEA2Survival().do(Problem(n_obj=2), everyone, n_survive=50)
    assert raw_fitness(cloud(seed)).tolist() == everyone.get("SPEA_R").tolist()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("count", [12, 40])
def test_nsga3_picks_each_point_as_often_as_pymoo(seed, count):
    points, draws = cloud(seed), range(150)
    points[points < 1e-3] = 0  # as pymoo does when it looks for the extremes
    shares = np.linspace(0, 1, count)
    lines = np.column_stack([shares, 1 - shares])
    ours = [chosen(Nsga3(), points, count, draw) for draw in draws]
    theirs = [
        pymoo_survivors(ReferenceDirectionSurvival(lines), points, count, draw) for draw in draws
    ]
    often, as_often = (np.bincount(np.ravel(picks), minlength=60) / 150 for picks in (ours, theirs))
    assert ((often == 1) == (as_often == 1)).all()
    assert often == pytest.approx(as_often, abs=0.2)


@pytest.mark.parametrize("name", SELECTIONS)
@pytest.mark.parametrize("count", [2, 15, 59])
def test_every_selection_fills_its_places_whatever_the_units(name, count):
    no_damage = np.column_stack([np.arange(60.0), np.zeros(60)])
    assert chosen(SELECTIONS[name](), no_damage, count) == list(range(count))
    rows = chosen(SELECTIONS[name](), cloud(1), count)
    assert len(set(rows)) == count
    assert chosen(SELECTIONS[name](), cloud(1) * (1024, 0.25), count) == rows


def test_default_mutation_probabilities_are_those_of_section_5_4():
    order = ("bige", "grea", "ibea", "nsga3", "nsga2", "nsls", "spea2")
    assert [SELECTIONS[name]().mutation for name in order] == [0.6, 0.7, 0.5, 0.9, 0.7, 0.6, 0.8]
