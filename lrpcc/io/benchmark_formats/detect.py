"""Tells the benchmark text formats apart by their first lines."""

import re
from pathlib import Path

from lrpcc.io.benchmark_formats.akca import is_akca, read_akca
from lrpcc.io.benchmark_formats.cordeau import is_cordeau, read_cordeau
from lrpcc.io.benchmark_formats.foreign import refuse_foreign_text
from lrpcc.io.benchmark_formats.lines import decoded, lines_of
from lrpcc.io.benchmark_formats.location_routing import is_location_routing, read_location_routing
from lrpcc.io.benchmark_formats.solomon import is_solomon, read_solomon
from lrpcc.io.benchmark_formats.vrplib import is_vrplib, read_vrplib
from lrpcc.io.files import is_stream, read_bytes
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance

_FORMATS = (
    (is_vrplib, read_vrplib),
    (is_solomon, read_solomon),
    (is_cordeau, read_cordeau),
    (is_akca, read_akca),
)
_OWN_SUFFIXES = (".dat", ".vrp", ".vrptw", ".vrpspd", ".vrpmpd", ".vrpspdtw")
_OTHER_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_JSON_OR_HEADER = re.compile(r"[{\[`/]|.*[^\W\d].*[,;\t|]")
_TOP_CHARACTERS = 10_000


def read_benchmark(path: Path, findings: Findings | None = None) -> Instance | None:
    """The instance in a benchmark text file, or `None` if the file is JSON or a table."""
    suffix, findings = path.suffix.lower(), findings or Findings()
    # A pipe can be read only once, so it is left to the reader of JSON.
    if suffix in _OTHER_SUFFIXES or path.is_dir() or is_stream(path):
        return None
    text = decoded(read_bytes(path))
    if top := lines_of(text[:_TOP_CHARACTERS], path):
        for matches, read in _FORMATS:
            if matches(top):
                return read(lines_of(text, path), findings)
        refuse_foreign_text(top)
        if is_location_routing(top):  # last, as it takes any `.dat` of numbers
            return read_location_routing(lines_of(text, path), findings)
    if suffix not in _OWN_SUFFIXES and any(_JSON_OR_HEADER.match(line.text) for line in top[:5]):
        return None
    raise InputError(
        f"{path}: line {top[0].position if top else 1}: not the start of a benchmark file, a table "
        "or JSON; the benchmark layouts are VRPLIB, Solomon's, Cordeau's, Akca's and Prodhon's"
    )
