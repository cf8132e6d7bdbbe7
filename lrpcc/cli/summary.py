"""What the terminal shows of a front: three plans, a small plot, and how much is proven."""

from collections.abc import Sequence

from lrpcc.analysis.phrases import counted
from lrpcc.analysis.picking import knee
from lrpcc.cli.terminal import out, say, table
from lrpcc.problem.claims import steps_of
from lrpcc.problem.plan import Front, Plan

_PLOT_WIDTH, _PLOT_HEIGHT = 56, 10
_MOST_DEPOTS_NAMED = 8


def show_front(front: Front) -> None:
    if front.plans:
        say(f"{front.instance}: {counted(len(front), 'plan')}\n", style="bold")
        _show_highlights(front)
        if len(front) > 2:
            say("\n" + "\n".join(plot(front.plans)))
        say()
    say(verdict(front), style="bold")
    for sentence in front.notes:
        say(sentence)


def verdict(front: Front) -> str:
    """In plain words, what is proven."""
    proven = sum(bool(plan.proven) for plan in front)
    whole = f"the whole trade-off{steps_of(front)}"
    return {
        "optimal": f"Proven: this is {whole}, and no feasible plan beats it.",
        "partial": (
            f"Partly proven: {proven} of {counted(len(front), 'plan')} cannot be made cheaper "
            "without more damage. The front may have more points."
        ),
        "heuristic": "Not proven: these plans were found by search, and better ones may exist.",
        "infeasible": "Infeasible, proven: no plan can keep all the rules.",
        "unknown": "No plan was found, and it is not proven that none exists.",
    }[front.status]


def plot(plans: Sequence[Plan]) -> list[str]:
    """Damage against cost, in characters. C, K and F mark the cheapest, knee and freshest."""
    first, last = plans[0], plans[-1]
    dot, side, corner, floor = "•│└─" if out.is_terminal and "utf" in out.encoding else "*|+-"
    grid = [[" "] * _PLOT_WIDTH for _ in range(_PLOT_HEIGHT)]
    marks = [*((plan, dot) for plan in plans), (knee(plans), "K"), (first, "C"), (last, "F")]
    for plan, mark in marks:
        across = (plan.cost - first.cost) / (last.cost - first.cost)
        down = (first.damage - plan.damage) / (first.damage - last.damage)
        grid[round(down * (_PLOT_HEIGHT - 1))][round(across * (_PLOT_WIDTH - 1))] = mark
    labels = [f"{first.damage:,.2f}", *[""] * (_PLOT_HEIGHT - 2), f"{last.damage:,.2f}"]
    labels[_PLOT_HEIGHT // 2 - 1] = "damage kg"
    margin = max(map(len, labels))
    low, high = f"{first.cost:,.0f}", f"{last.cost:,.0f}"
    return [
        *(
            f"{label:>{margin}} {side}{''.join(row)}".rstrip()
            for label, row in zip(labels, grid, strict=True)
        ),
        f"{'':{margin}} {corner}{floor * _PLOT_WIDTH}",
        f"{'':{margin}}  {low}{'cost':^{_PLOT_WIDTH - len(low) - len(high)}}{high}",
    ]


def highlights(front: Front) -> list[tuple[str, int]]:
    """The name and the index of each plan that a summary shows."""
    if len(front) == 1:
        return [("cheapest", 0)]
    middle = [("knee", front.plans.index(knee(front.plans)))] if len(front) > 2 else []
    return [("cheapest", 0), *middle, ("freshest", len(front) - 1)]


def _show_highlights(front: Front) -> None:
    rows = []
    for name, index in highlights(front):
        plan = front[index]
        depots = list(dict.fromkeys(route.depot for route in plan.routes))
        named = ", ".join(depots) if len(depots) <= _MOST_DEPOTS_NAMED else f"{len(depots)} depots"
        figures = (f"{plan.cost:,.2f}", f"{plan.damage:,.3f}", str(len(plan.routes)))
        rows.append((name, str(index + 1), *figures, named))
    table(("", "plan", "cost", "damage kg", "routes", "depots"), rows)
