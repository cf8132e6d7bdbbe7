"""The public interface as lines of text. `python -m tests.release.interface` prints them."""

import inspect

from typer.main import get_command

import lrpcc
from lrpcc.cli.app import app


def parameters_of(name, thing):
    """A line for each parameter: its position unless it is keyword-only, and its default."""
    for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        if parameter.default is parameter.empty:
            yield f"{name}({parameter.name}) {place}, required"
        else:
            default = parameter.default
            is_plain = isinstance(default, str | int | float | None)
            yield f"{name}({parameter.name}) {place}" + (f" = {default!r}" if is_plain else "")


def members_of(name, kind):
    for base in kind.__mro__:
        if base.__module__.startswith("lrpcc"):
            names = {*vars(base), *vars(base).get("__annotations__", ())}
            yield from (f"{name}.{own}" for own in names if not own.startswith(("_", "model_")))


def interface():
    lines = set()
    for name in lrpcc.__all__:
        thing = getattr(lrpcc, name)
        lines.add(name)
        if inspect.isfunction(thing) or thing in (lrpcc.Control, lrpcc.Route, lrpcc.Plan):
            lines.update(parameters_of(name, thing))
        if inspect.isclass(thing) and thing not in (lrpcc.RouteModel, lrpcc.ArcModel):
            lines.update(members_of(name, thing))
    for name, command in get_command(app).commands.items():
        for parameter in command.params:
            ending = ", required" if parameter.required else ""
            lines.update(f"lrpcc {name} {flag}{ending}" for flag in parameter.opts)
    return lines


if __name__ == "__main__":
    print(*sorted(interface()), sep="\n")
