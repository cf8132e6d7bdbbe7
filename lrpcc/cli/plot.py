"""A front as a plot of characters."""

from collections.abc import Sequence

from lrpcc.analysis.picking import knee
from lrpcc.cli.terminal import out
from lrpcc.problem.plan import Plan

_WIDTH, _HEIGHT = 56, 10


def plot(plans: Sequence[Plan]) -> list[str]:
    """Damage against cost, in characters. C, K and F mark the cheapest, knee and freshest."""
    first, last = plans[0], plans[-1]
    dot, side, corner, floor = "•│└─" if out.is_terminal and "utf" in out.encoding else "*|+-"
    grid = [[" "] * _WIDTH for _ in range(_HEIGHT)]
    marks = [*((plan, dot) for plan in plans), (knee(plans), "K"), (first, "C"), (last, "F")]
    for plan, mark in marks:
        across = (plan.cost - first.cost) / (last.cost - first.cost)
        down = (first.damage - plan.damage) / (first.damage - last.damage)
        grid[round(down * (_HEIGHT - 1))][round(across * (_WIDTH - 1))] = mark
    labels = [f"{first.damage:,.2f}", *[""] * (_HEIGHT - 2), f"{last.damage:,.2f}"]
    labels[_HEIGHT // 2 - 1] = "damage kg"
    margin = max(map(len, labels))
    low, high = f"{first.cost:,.0f}", f"{last.cost:,.0f}"
    return [
        *(
            f"{label:>{margin}} {side}{''.join(row)}".rstrip()
            for label, row in zip(labels, grid, strict=True)
        ),
        f"{'':{margin}} {corner}{floor * _WIDTH}",
        f"{'':{margin}}  {low}{'cost':^{_WIDTH - len(low) - len(high)}}{high}",
    ]
