"""The front file."""

from pathlib import Path

from lrpcc.io.files import write_text
from lrpcc.io.json_text import to_text
from lrpcc.problem.front_document import front_to_document
from lrpcc.problem.plan import Front


def write_front_json(front: Front, path: Path) -> None:
    write_text(path, to_text(front_to_document(front)))
