"""All that reaches the terminal passes here, so that users' text stays text."""

import logging
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from pathlib import Path

from rich.cells import cell_len
from rich.console import Console

out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

# Control codes could move the cursor; direction marks could reorder a line.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_NUMERIC = re.compile(r"[-+]?[\d,.]*(e[-+]?\d+)?%?")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str = "", style: str | None = None) -> None:
    """Print a result on standard output."""
    out.print(printable(text), style=style)


def note(text: str, style: str | None = "dim") -> None:
    """Print progress, a warning or an error on standard error."""
    err.print(printable(text), style=style)


def table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print plain columns, with numbers to the right. Nothing is cut to fit the screen."""
    lines = [[printable(cell).replace("\n", "\\n") for cell in row] for row in (headers, *rows)]
    columns = []
    for header, *cells in zip(*lines, strict=True):
        width = max(map(cell_len, (header, *cells)))
        numeric = all(_NUMERIC.fullmatch(cell) for cell in cells)
        padded = ((cell, " " * (width - cell_len(cell))) for cell in (header, *cells))
        columns.append([gap + cell if numeric else cell + gap for cell, gap in padded])
    for number, row in enumerate(zip(*columns, strict=True)):
        say("  ".join(row).rstrip(), style="bold" if number == 0 else None)


def results_clear_of(outputs: Iterable[Path]) -> AbstractContextManager[object]:
    """While a file is written to standard output, what would be printed there goes to the side."""
    is_taken = any(str(output) in ("/dev/stdout", "/dev/fd/1") for output in outputs)
    return redirect_stdout(sys.stderr) if is_taken else nullcontext()


class NoteHandler(logging.Handler):
    """Shows what the library logs."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            note(f"warning: {record.getMessage()}", style="yellow")
        else:
            note(record.getMessage())
