"""How much work each step may take. Work is counted, not timed, so runs repeat on any machine."""

from typing import NamedTuple


class Effort(NamedTuple):
    """Steps that would pass `work` wait until no cheaper ones are left; then it grows."""

    work: int = 2_000_000  # about a hundredth of a second
    milp_from: int = 8_000_000  # from here, what the search is far from settling goes to HiGHS
    milp_always_from: int = 2_000_000_000  # and from here, anything that it has not settled
    most: int = 10**13  # a step that still fails lacks memory, not work

    def grown(self) -> "Effort":
        return self._replace(work=4 * self.work)
