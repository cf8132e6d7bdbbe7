"""The public interface as lines of text. `python -m tests.release.interface` prints them."""

import inspect
from pathlib import Path

from pydantic import BaseModel
from typer.main import get_command

import lrpcc
from lrpcc.cli.app import app


def default_of(value):
    return f" = {value!r}" if isinstance(value, str | int | float | None) else ""


def parameters_of(name, thing):
    """A line for each parameter: its position unless it is keyword-only, and its default."""
    for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        is_required = parameter.default is parameter.empty
        ending = ", required" if is_required else default_of(parameter.default)
        yield f"{name}({parameter.name}) {place}{ending}"


def members_of(name, kind):
    if issubclass(kind, Exception):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-3])
    elif issubclass(kind, BaseModel):
        for own, field in kind.model_fields.items():
            ending = ", required" if field.is_required() else default_of(field.default)
            yield f"{name}({own}) keyword{ending}"
    else:
        yield from parameters_of(name, kind)
    for base in kind.__mro__:
        names = {*vars(base), *inspect.get_annotations(base)}
        for own in names if base.__module__.startswith("lrpcc") else ():
            if not own.startswith(("_", "model_")):
                yield f"{name}.{own}"
                if inspect.isroutine(member := getattr(kind, own, None)) and callable(member):
                    yield from parameters_of(f"{name}.{own}", member)


def usage_of(name, command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    for one in command.params:
        ending = ", required" if one.required else default_of(one.default)
        words = [f"argument {arguments.index(one)}"] if one in arguments else one.opts
        yield from (f"lrpcc {name} {word}{ending}" for word in [*words, *one.secondary_opts])


def interface():
    lines = set()
    for name in lrpcc.__all__:
        thing = getattr(lrpcc, name)
        lines.add(name)
        if inspect.isclass(thing):  # inner modules may change, but a pickle names a class's
            lines.add(f"from {thing.__module__} import {name}")
        if inspect.isfunction(thing):
            lines.update(parameters_of(name, thing))
        elif thing not in (lrpcc.RouteModel, lrpcc.ArcModel):  # of these, only `model` is public
            lines.update(members_of(name, thing))
    model = lrpcc.ArcModel(
        lrpcc.load(Path(__file__).parents[1] / "data/version-1/instance.json")
    ).model
    for name in ("x", "y", "z", "deliveries", "pickups", "arrival", "wait", "cost", "damage"):
        lines.add(f"ArcModel.model.{name} has {model.component(name).dim()} indices")
    for name, command in get_command(app).commands.items():
        lines.update(usage_of(name, command))
    return lines


if __name__ == "__main__":
    print(*sorted(interface()), sep="\n")
