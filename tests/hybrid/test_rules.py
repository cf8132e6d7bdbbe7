"""The search under the rules of real fleets, with the checking mode on."""

import pytest

from lrpcc.heuristics.hybrid.search import hybrid_search
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.support import FLEET, hypervolume_share, load_reference


def search(instance, iterations, **options):
    return hybrid_search(Scorer(instance), Control(), iterations=iterations, **options)


@pytest.mark.parametrize("name", FLEET)
def test_a_small_front_has_the_proven_hypervolume(name):
    points = search(load_reference(name), 10_000).points()
    assert 0.999 < hypervolume_share(points, name) < 1 + 1e-6
