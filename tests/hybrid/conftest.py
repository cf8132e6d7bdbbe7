import pytest


@pytest.fixture(autouse=True)
def checking_mode(monkeypatch):
    """Every move of every search here is checked against the evaluator."""
    monkeypatch.setattr("lrpcc.heuristics.hybrid.search.CHECKING", True)
