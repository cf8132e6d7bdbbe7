"""A program never needs to import from inside the package."""

import inspect
from typing import get_args, get_type_hints

import lrpcc
from lrpcc.problem import errors

# Their members lead on into the solvers; a program needs only their Pyomo `model`.
MODELS = {"ArcModel", "RouteModel", "FrontModel"}
# What a question's options do to a mapping is the reader's affair.
INNER = {"Question.options", "Question.typed", "Question.__init__"}


def annotations_of(name):
    """By the place of each: a function's own, and a class's fields, methods and properties."""
    thing = getattr(lrpcc, name)
    if not inspect.isclass(thing):
        yield name, list(get_type_hints(thing).values())
        return
    for base in (base for base in thing.__mro__ if base.__module__.startswith("lrpcc")):
        hints = get_type_hints(base, localns=vars(lrpcc))
        for member, hint in hints.items():
            if member in inspect.get_annotations(base):
                yield f"{name}.{member}", [hint]
        for member, value in list(vars(base).items()):
            function = getattr(value, "fget", None) or getattr(value, "__func__", value)
            is_public = member == "__init__" or not member.startswith("_")
            if is_public and inspect.isfunction(function):
                yield f"{name}.{member}", list(get_type_hints(function, None, vars(lrpcc)).values())


def our_classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("lrpcc"):
        yield hint
    for part in hint if isinstance(hint, list) else get_args(hint):
        yield from our_classes_in(part)


def test_every_type_that_is_taken_or_given_is_public():
    public = {getattr(lrpcc, name) for name in lrpcc.__all__}
    found = {
        (place, kind)
        for name in {*lrpcc.__all__} - MODELS
        for place, hints in annotations_of(name)
        for kind in our_classes_in(hints)
        if place not in INNER
    }
    assert ("Control.__init__", lrpcc.Progress) in found
    assert sorted((place, kind.__name__) for place, kind in found if kind not in public) == []


def test_every_error_is_public():
    kinds = list(our_classes_in(list(vars(errors).values())))
    assert lrpcc.NoPlanError in kinds
    assert [kind for kind in kinds if getattr(lrpcc, kind.__name__, None) is not kind] == []
