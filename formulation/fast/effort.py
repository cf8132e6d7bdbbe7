"""How much work each step may take. Work is counted, not timed, so runs repeat on any machine."""

from typing import NamedTuple

from lrpcc.problem.control import Control


class Effort(NamedTuple):
    """Steps that would pass `work` wait until no cheaper ones are left; then it grows."""

    work: int = 2_000_000  # about a hundredth of a second
    cuts_from: int = 10**9  # where routes are priced, a search that needs more gets a tighter LP
    # From here, what the search has not settled goes to HiGHS too, whose root alone takes minutes.
    milp_from: int = 10**11
    most: int = 10**13  # a step that still fails lacks memory, not work

    def grown(self) -> "Effort":
        return self._replace(work=4 * self.work)


class Allowance(NamedTuple):
    work: int
    control: Control
