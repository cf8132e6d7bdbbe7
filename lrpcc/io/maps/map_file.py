"""An OpenStreetMap extract, known by its content and not by its name."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from lrpcc.io.files import PathLike, as_path, reading
from lrpcc.io.maps.cache import cached
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError

MAX_MAP_BYTES = 8 * 2**30  # preparing a map takes several times its size in memory
_LARGE_BYTES = 64 * 2**20  # from here, reading it all at each run would be felt
_PACKED = {b"BZh": "osm.bz2", b"\x1f\x8b": "osm.gz"}


class MapFile(NamedTuple):
    """`format` is the suffix by which OSRM and osmium know it."""

    path: Path
    format: str
    digest: str

    def broken(self, cause: str) -> InputError:
        return InputError(
            f"{self.path}: the map cannot be read ({cause:.300}); "
            "if it is damaged or was cut short, download it again"
        )


def open_map(name: PathLike, control: Control) -> MapFile:
    path = as_path(name)
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not a file; name an .osm.pbf or .osm file")
    with reading(path) as file:
        head = file.read(4096)
    if path.stat().st_size > MAX_MAP_BYTES:
        raise InputError(
            f"{path}: larger than the limit of {MAX_MAP_BYTES >> 30} GiB for a map; "
            "cut it down to your region, or use --server"
        )
    return MapFile(path, _format(path, head), _digest(path, control))


def _format(path: Path, head: bytes) -> str:
    if not head:
        raise InputError(f"{path}: the file is empty")
    if b"OSMHeader" in head[:32]:
        return "osm.pbf"
    for start, packed in _PACKED.items():
        if head.startswith(start):
            return packed
    if b"<osm" in head.replace(b"\0", b""):  # UTF-16 too
        return "osm"
    what = "a web page" if b"<html" in head.lower() else "something else"
    raise InputError(f"{path}: not an OpenStreetMap map (.osm.pbf or .osm), but {what}")


def _digest(path: Path, control: Control) -> str:
    def read() -> str:
        control.report("Reading the map")
        with reading(path) as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def keep(folder: Path) -> None:
        (folder / "digest").write_text(read())

    stat = path.stat()
    if stat.st_size < _LARGE_BYTES:
        return read()
    key = (path.resolve(), stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
    return (cached(key, keep, control) / "digest").read_text()
