"""The compile cache's key, and what we assume of numba's inner workings."""

import gc
import sys
from importlib import import_module

import numba
import numpy as np
import pytest
from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import PassManager

from lrpcc.problem import linking, pipeline, source_digest
from lrpcc.problem.jit import inlined, inner, kernel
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


def test_numba_still_has_what_our_pipeline_replaces():
    replaced = {
        JITCodeLibrary: [linking._Library, linking.KernelLibrary, linking.LinkOnlyLibrary],
        PassManager: [pipeline._Passes],
    }
    missing = [
        name
        for base, heirs in replaced.items()
        for heir in heirs
        for name in vars(heir)
        if not name.startswith("__") and not hasattr(base, name)
    ]
    missing += pipeline.SKIPPED_PASSES - {*vars(typed_passes), *vars(untyped_passes)}
    assert not missing, f"numba {numba.__version__} needs linking.py or pipeline.py to change"


def test_calls_are_linked_at_any_depth_and_each_function_is_compiled_once(monkeypatch):
    compiled, usual = [], pipeline.KernelCompiler.compile_extra

    def counted(compiler, function):
        compiled.append(function.__name__)
        return usual(compiler, function)

    @inner
    def half(value):
        return value / 2

    @inlined
    def less_one(value):
        return value - 1

    @inner
    def both(value):
        return half(less_one(value))

    @kernel
    def total(value):
        return both(value) + half(value)

    monkeypatch.setattr(pipeline.KernelCompiler, "compile_extra", counted)
    assert total(9.0) == 8.5 and gc.isenabled()
    assert sorted(compiled) == ["both", "half", "less_one", "total"]
    assert numba.njit(lambda value: both(value))(9.0) == 4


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


def test_a_function_is_linked_though_its_first_caller_no_longer_needs_it():
    @inner
    def shared(x):
        return x + 1

    @inlined
    def drops_its_call(x):
        return shared(x) if x * 0 else x

    @inlined
    def keeps_its_call(x):
        return shared(x)

    @kernel
    def both(x):
        return drops_its_call(x) + keeps_its_call(x)

    assert both(10) == 21
