"""The compile cache's key, and what we assume of numba's inner workings."""

import sys
from importlib import import_module

import numba
import numpy as np
import pytest

from lrpcc.problem import link_only, source_digest
from lrpcc.problem.jit import inner
from lrpcc.problem.stack_records import blank

IMPORTS = [
    "from shop.parts.rates import RATE",
    "from shop.parts.rates import (\n    RATE,  # a comment\n)",
    "from shop.parts import rates",
    "from shop.parts import (\n    other,\n    rates as prices,\n)",
    "from shop.parts import other, \\\n    rates",
    "from shop import parts",
    "import shop.parts.rates",
    "import math, shop.parts.rates as rates",
    "from .parts import rates",
    "from .parts.rates import *",
    "from shop.parts.other import rates",
    "if True: from shop.parts import rates",
    "def later():\n    from shop.parts import rates",
]


@pytest.fixture
def digest(tmp_path, monkeypatch):
    """That of a module with this text, when the rate that it may import is as given."""
    (tmp_path / "shop/parts").mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path)

    def of(text, rate):
        files = {"__init__": "", "parts/__init__": "", "parts/other": "from . import rates"}
        for name, source in (files | {"top": text, "parts/rates": f"RATE = {rate}"}).items():
            (tmp_path / f"shop/{name}.py").write_text(source + "\n")
        for function in vars(source_digest).values():
            getattr(function, "cache_clear", lambda: None)()
        import_module("shop")
        return source_digest.source_digest("shop.top")

    yield of
    del sys.modules["shop"]


@pytest.mark.parametrize("statement", IMPORTS)
def test_the_key_follows_every_form_of_import(digest, statement):
    assert digest(statement, 1) == digest(statement, 1) != digest(statement, 2)


def test_the_key_ignores_what_is_not_imported(digest):
    text = '"""We import nothing of shop.parts.rates here."""\nimport math'
    assert digest(text, 1) == digest(text, 2)


def test_the_evaluators_key_covers_every_rule():
    assert "lrpcc.problem.rules.volume" in source_digest._imports("lrpcc.problem.rule_catalogue")


def test_numba_still_has_what_the_link_only_pipeline_replaces():
    library = link_only._LinkOnlyLibrary
    replaced = [name for name in vars(library) if not name.startswith("__")]
    missing = [name for name in replaced if not hasattr(library.__base__, name)]
    assert not missing, f"numba {numba.__version__} needs lrpcc/problem/link_only.py to change"


def test_a_blank_record_is_zero_each_time_and_apart_from_any_other():
    pair = np.dtype([("count", "i8"), ("sums", "f8", 2)])

    @inner
    def fill(rounds):
        total = 0.0
        for _ in range(rounds):
            one, other = blank(pair), blank(pair)
            one.count += 1
            one.sums[1] += 0.5
            total += one.count + one.sums[1] + other.count + other.sums[1]
        return total

    assert numba.njit(lambda rounds: fill(rounds))(3) == fill(3) == 4.5
