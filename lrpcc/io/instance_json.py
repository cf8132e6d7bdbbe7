"""The instance file."""

from pathlib import Path
from typing import Any

from lrpcc.io.files import MAX_FILE_BYTES, write_text
from lrpcc.io.json_text import to_text
from lrpcc.problem.documents import contents_of
from lrpcc.problem.errors import OutputError
from lrpcc.problem.faults import validated
from lrpcc.problem.instance import FORMAT, VERSION, Instance


def instance_from_document(document: Any, path: Path) -> Instance:
    """The instance in the JSON value read from `path`, whose stem is the default name."""
    fields = contents_of(document, path, FORMAT, VERSION)
    return validated(Instance, {"name": path.stem, **fields}, path)


def instance_to_document(instance: Instance) -> dict[str, Any]:
    """The JSON value of an instance. Defaults are left out, but for the name and the rules."""
    fields = instance.model_dump(mode="json", exclude_defaults=True, exclude={"rules", "travel"})
    travel = instance.travel.model_dump(mode="json", exclude_none=True)
    return {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "rules": instance.rules.model_dump(exclude_none=True),
        **fields,
        "travel": travel,
    }


def write_instance_json(instance: Instance, path: Path) -> None:
    text = to_text(instance_to_document(instance))
    if len(text) > MAX_FILE_BYTES:  # it could not be read back
        raise OutputError(f"{path}: the matrices are too large for one file; name a folder")
    write_text(path, text)
