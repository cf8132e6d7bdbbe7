"""Tells the benchmark text formats apart by their first lines."""

from pathlib import Path

from lrpcc.io.benchmark_formats.lines import decoded, lines_of
from lrpcc.io.benchmark_formats.location_routing import is_location_routing, read_location_routing
from lrpcc.io.benchmark_formats.solomon import is_solomon, read_solomon
from lrpcc.io.benchmark_formats.vrplib import is_vrplib, read_vrplib
from lrpcc.io.files import is_stream, read_bytes
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance

_FORMATS = (
    (is_vrplib, read_vrplib),
    (is_solomon, read_solomon),
    (is_location_routing, read_location_routing),
)
_OWN_SUFFIXES = (".dat", ".vrp", ".vrptw", ".vrpspd", ".vrpspdtw")
_OTHER_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_TOP_CHARACTERS = 10_000


def read_benchmark(path: Path) -> Instance | None:
    """The instance in a benchmark text file, or `None` if the file is of another kind."""
    suffix = path.suffix.lower()
    # A pipe can be read only once, so it is left to the reader of JSON.
    if suffix in _OTHER_SUFFIXES or path.is_dir() or is_stream(path):
        return None
    text = decoded(read_bytes(path))
    top = lines_of(text[:_TOP_CHARACTERS], path)
    for matches, read in _FORMATS:
        if top and matches(top):
            return read(lines_of(text, path))
    if suffix in _OWN_SUFFIXES:
        raise InputError(
            f"{path}: line {top[0].position if top else 1}: not the start of a benchmark file: "
            "expected the number of clients, a VRPLIB line such as NAME : x, or Solomon's headings"
        )
    return None
