import os
import sys
from importlib.util import find_spec

import pytest

from tests.report.browsing import browser as browser
from tests.report.browsing import opened as opened
from tests.roads.town import town


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def _maps_stay_out_of_the_users_cache(shared_cache, monkeypatch):
    from lrpcc.problem.cache_home import cache_home

    compiled = os.environ.get("NUMBA_CACHE_DIR") or str(cache_home())
    monkeypatch.setenv("NUMBA_CACHE_DIR", compiled)
    monkeypatch.setenv("XDG_CACHE_HOME", str(shared_cache))


@pytest.fixture(scope="session")
def extra():
    """For tests that read a map. CI may skip them only where the extra cannot be installed."""
    if not find_spec("osrm"):
        must_run = os.environ.get("CI") == "true" and sys.version_info >= (3, 12)
        (pytest.fail if must_run else pytest.skip)("needs lrpcc[roads], and so Python 3.12")


@pytest.fixture(scope="session")
def town_map(extra, tmp_path_factory):
    return town().save(tmp_path_factory.mktemp("maps") / "town.osm")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """The folder of prepared maps, in a cache of this test's own."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "lrpcc" / "maps"
