"""How much work each step may take. Work is counted, not timed, so runs repeat on any machine."""

from typing import NamedTuple

from lrpcc.problem.control import Control

NEVER = 10**18  # the work needed where rounding, not work, keeps a bound from its plan


class Effort(NamedTuple):
    """Steps that would pass `work` wait until no cheaper ones are left; then it grows."""

    work: int = 2_000_000  # about a hundredth of a second
    # Where routes are priced, a search that needs this, and so many times its LP's work, gets cuts.
    cuts_from: int = 10**9
    cut_ratio: float = 20
    # From here, what the search has not settled goes to HiGHS too, whose root alone takes minutes.
    milp_from: int = 10**11
    most: int = 10**13  # a step that still fails lacks memory, not work

    def wants_cuts(self, search_needs: int, lp_work: int) -> bool:
        return lp_work > 0 and search_needs > max(self.cuts_from, self.cut_ratio * lp_work)

    def grown(self) -> "Effort":
        return self._replace(work=4 * self.work)


class Allowance(NamedTuple):
    work: int
    control: Control
