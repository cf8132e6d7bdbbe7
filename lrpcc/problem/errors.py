"""The exceptions that lrpcc raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_WORD = 100  # comparing words takes time with the square of their length


class LrpccError(Exception):
    """The base of all our errors. Its message is meant for the user."""


class InputError(LrpccError):
    """A file, an instance or an argument is wrong. The message has one fault a line."""


class NoPlanError(InputError):
    """A front has no plan to pick, export or report. The message gives its status and notes."""


class OutputError(LrpccError):
    """A file cannot be written."""


class SolverError(LrpccError):
    """A MILP solver is missing or has failed."""


class StoppedError(LrpccError):
    """A job with no partial result to give was stopped by its `Control`."""

    def __str__(self) -> str:
        return "the job was stopped before it was done"


def suggestion(word: str, known: Iterable[str]) -> str:
    """'; did you mean ...?' for the known word nearest to a misspelt one, or nothing."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(word[:_LONGEST_WORD].lower(), by_lower_case, n=1, cutoff=0.55)
    return f"; did you mean '{by_lower_case[matches[0]]}'?" if matches else ""
