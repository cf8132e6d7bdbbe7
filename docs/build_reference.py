"""Builds the reference of the Python interface from its docstrings, with pdoc: `make docs`."""

import argparse
import inspect
from pathlib import Path
from types import ModuleType
from typing import get_type_hints

from pdoc import doc, render
from pdoc.doc_types import empty
from pydantic import BaseModel

import lrpcc
from lrpcc.problem.fields import About


def _describe_fields(documented: doc.Class) -> None:
    """A field's meaning stands in its `About`, and its annotation is full of checks."""
    types = get_type_hints(documented.obj)
    fields = documented.obj.model_fields
    order = {name: position for position, name in enumerate(fields)}
    documented.own_members.sort(key=lambda member: order.get(member.name, len(order)))
    for name, field in fields.items():
        member = documented.members[name]
        member.annotation = types[name]
        member.default_value = empty if field.is_required() else field.default
        for about in field.metadata:
            if isinstance(about, About):
                unit = f" Unit: {about.unit}." if about.unit else ""
                member.docstring = about.help.format("one kind of") + unit


def reference(package: ModuleType) -> str:
    """One HTML page of the names in `package.__all__`."""
    # pdoc reads the module's dictionary, where lazy names never arrive.
    vars(package).update({name: getattr(package, name) for name in package.__all__})
    module = doc.Module(package)
    module.members = dict(sorted(module.members.items(), key=lambda pair: pair[1].kind == "class"))
    for documented in module.classes:
        # Our base classes are not public, so their members are shown with each heir.
        documented.own_members = [
            member
            for member in documented.members.values()
            if member.taken_from[0].startswith(package.__name__)
        ]
        if issubclass(documented.obj, BaseModel):
            _describe_fields(documented)
    render.configure(
        docformat="google", search=False, show_source=False, footer_text=package.__version__
    )
    return render.html_module(module, {package.__name__: module})


def faults(package: ModuleType, page: str) -> list[str]:
    found = []
    for name in package.__all__:
        if f'<section id="{name}">' not in page:
            found.append(f"{name} is missing from the page")
        docstring = inspect.cleandoc(getattr(package, name).__doc__ or "")
        # A dataclass or a named tuple with no docstring gets its signature as one.
        if not docstring or docstring.startswith(f"{name}("):
            found.append(f"{name} has no docstring")
    return found


def build(package: ModuleType, path: Path) -> None:
    page = reference(package)
    if found := faults(package, page):
        raise SystemExit("\n".join(found))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(page, "utf-8")
    print(f"Wrote {path}, with {len(package.__all__)} names.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="the HTML file to write")
    build(lrpcc, parser.parse_args().page)
