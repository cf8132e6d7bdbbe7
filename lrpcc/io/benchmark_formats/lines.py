"""The numbered lines of a benchmark file, and the numbers on them."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from lrpcc.problem.constants import MAX_NUMBER, MAX_PLACES
from lrpcc.problem.errors import InputError

MAX_LINES, MAX_LINE_LENGTH = 2_000_000, 1_000_000
NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


class TextLine(NamedTuple):
    """A line that is not blank, or one word of it."""

    path: Path
    position: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}: line {self.position}: {cause}")

    def words(self) -> list["TextLine"]:
        return [self._replace(text=word) for word in self.text.split()]

    def number(self, meaning: str) -> float:
        if not NUMBER.fullmatch(self.text) or abs(float(self.text)) > MAX_NUMBER:
            raise self.error(
                f"{meaning} must be a number up to {MAX_NUMBER:g}; found {self.text!r:.40}"
            )
        return float(self.text)

    def whole(self, meaning: str, least: int = 1, most: int = MAX_PLACES) -> int:
        value = self.number(meaning)
        if not (value.is_integer() and least <= value <= most):
            raise self.error(
                f"{meaning} must be a whole number from {least} to {most}; found {self.text:.40}"
            )
        return int(value)

    def numbers(self, *meanings: str) -> list[float]:
        """The line's numbers: exactly one for each meaning."""
        words = self.words()
        if len(words) != len(meanings):
            raise self.error(
                f"expected {len(meanings)} numbers ({', '.join(meanings)}); found {len(words)}"
            )
        return [word.number(meaning) for word, meaning in zip(words, meanings, strict=True)]


def counts_of_numbers(lines: list[TextLine]) -> list[int]:
    """How many numbers stand on each line; 0 for a line that holds anything else."""
    rows = (line.text.split() for line in lines)
    return [len(words) * all(map(NUMBER.fullmatch, words)) for words in rows]


def decoded(content: bytes) -> str:
    """The text of a file. Only names and comments can be other than ASCII, so none is refused."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    # DOS editors end a file with Ctrl-Z.
    return content.decode("utf-8-sig", errors="replace").rstrip("\x1a")


def lines_of(text: str, path: Path) -> list[TextLine]:
    """The lines that are neither blank nor a `#` comment."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: more lines than the limit of {MAX_LINES:,}")
    lines = text.split("\n")
    if len(longest := max(lines, key=len)) > MAX_LINE_LENGTH:
        place = TextLine(path, lines.index(longest) + 1, "")
        raise place.error(f"longer than the limit of {MAX_LINE_LENGTH:,} characters")
    return [
        TextLine(path, position, line)
        for position, line in enumerate(map(str.strip, lines), 1)
        if line and not line.startswith("#")
    ]
