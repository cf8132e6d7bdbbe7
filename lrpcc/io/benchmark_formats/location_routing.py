"""The location-routing `.dat` file of the Prodhon, Barreto and Tuzun-Burke sets."""

from lrpcc.io.benchmark_formats.classical import (
    HUNDREDFOLD_ROUNDED_UP,
    UNROUNDED,
    Fields,
    classical_instance,
    euclidean,
)
from lrpcc.io.benchmark_formats.lines import NUMBER, TextLine, counts_of_numbers
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.instance import Instance
from lrpcc.problem.wording import numbered

_ROUNDING_BY_FLAG = (HUNDREDFOLD_ROUNDED_UP, UNROUNDED)


class _Words:
    """The file is one list of numbers, however it is broken into lines."""

    def __init__(self, lines: list[TextLine]) -> None:
        self._last = lines[-1]
        self._words = (word for line in lines for word in line.words())

    def take(self, meaning: str) -> TextLine:
        if (word := next(self._words, None)) is None:
            raise self._last.error(f"the file ends before {meaning}")
        return word

    def number(self, meaning: str) -> float:
        return self.take(meaning).number(meaning)

    def count(self, meaning: str) -> int:
        return self.take(meaning).whole(meaning)

    def fill(self, places: list[Fields], *fields: str) -> None:
        for place in places:
            for field in fields:
                place[field] = self.number(f"{field} of {place['id']}")

    def finish(self) -> None:
        if (word := next(self._words, None)) is not None:
            raise word.error(
                f"found {word.text!r:.40} after the rounding flag, which ends the file; "
                "check the numbers of clients and depots at its top"
            )


def is_location_routing(lines: list[TextLine]) -> bool:
    """Whether the file opens with two lines of one number each, or is a `.dat` of numbers."""
    if lines[0].path.suffix.lower() == ".dat":
        return bool(NUMBER.fullmatch(lines[0].text.split()[0]))
    counts = counts_of_numbers(lines[:3])
    return counts[:2] == [1, 1] and counts[-1] > 1


def _without_extra_columns(lines: list[TextLine], findings: Findings) -> list[TextLine]:
    """Some of Barreto's files have more numbers on a line than the layout gives a meaning to."""
    if counts_of_numbers(lines[:2]) != [1, 1]:
        return lines
    n, m = lines[0].whole("the number of clients"), lines[1].whole("the number of depots")
    widths = [1, 1] + [2] * (m + n) + [1] * (1 + m + n + m + 2)
    if len(lines) != len(widths):
        return lines
    rows = [(line, line.text.split(), width) for line, width in zip(lines, widths, strict=True)]
    if any(len(words) < width for _, words, width in rows):
        return lines
    extra = {line.position: words[width:] for line, words, width in rows if words[width:]}
    if extra:
        is_filler = all(not word.strip("0.") for words in extra.values() for word in words)
        (findings.notes if is_filler else findings.warnings).append(
            f"{lines[0].path}: ignored the extra columns of {numbered('line', list(extra))}"
        )
    return [line._replace(text=" ".join(words[:width])) for line, words, width in rows]


def read_location_routing(lines: list[TextLine], findings: Findings) -> Instance:
    words = _Words(_without_extra_columns(lines, findings))
    client_count = words.count("the number of clients")
    depot_count = words.count("the number of depots")
    clients: list[Fields] = [{"id": f"C{number + 1}"} for number in range(client_count)]
    depots: list[Fields] = [{"id": f"D{number + 1}"} for number in range(depot_count)]
    words.fill(depots + clients, "x", "y")
    vehicle = {"payload_kg": words.number("the vehicle capacity")}
    words.fill(depots, "capacity_kg")
    words.fill(clients, "delivery_kg")
    words.fill(depots, "fee")
    vehicle["fixed_cost"] = words.number("the cost of a route")
    flag = words.take("the rounding flag").whole("the rounding flag", least=0, most=1)
    words.finish()
    path = lines[0].path
    lengths = euclidean(depots + clients, _ROUNDING_BY_FLAG[flag], path, findings)
    return classical_instance(path, depots, clients, [vehicle], lengths)
