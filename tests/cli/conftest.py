import pytest

import lrpcc


@pytest.fixture(scope="session")
def searched(tmp_path_factory):
    """The file of a few plans for a bundled instance. Given these, `exact` makes no search."""
    folder = tmp_path_factory.mktemp("searched")

    def front_file(name):
        if not (path := folder / f"{name}.json").exists():
            lrpcc.save(lrpcc.solve(name, iterations=2000, workers=1), path)
        return path

    return front_file
