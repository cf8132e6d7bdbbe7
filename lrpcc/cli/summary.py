"""What the terminal shows of a front: three plans, a small plot, and how much is proven."""

from collections.abc import Callable, Iterator, Sequence

from lrpcc.analysis.phrases import counted
from lrpcc.analysis.picking import knee
from lrpcc.cli.plot import plot
from lrpcc.cli.terminal import say, table
from lrpcc.problem.claims import steps_of
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.wording import listed, whole_minutes

_MOST_DEPOTS_NAMED = 8


def show_front(front: Front, load_instance: Callable[[], Instance] | None = None) -> None:
    """Only the instance can tell which orders are late. It is asked for if there are plans."""
    if front.plans:
        say(f"{front.instance}: {counted(len(front), 'plan')}\n", style="bold")
        _show_highlights(front, load_instance() if load_instance else None)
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


def highlights(front: Front) -> list[tuple[str, int]]:
    """The name and the index of each plan that a summary shows."""
    if len(front) == 1:
        return [("cheapest", 0)]
    middle = [("knee", front.plans.index(knee(front.plans)))] if len(front) > 2 else []
    return [("cheapest", 0), *middle, ("freshest", len(front) - 1)]


def _show_highlights(front: Front, instance: Instance | None) -> None:
    """Trucks, skipped and late orders each have a column only if a plan shown needs it."""
    names, indices = zip(*highlights(front), strict=True)
    plans = [front[index] for index in indices]
    late = list(_minutes_late(plans, instance))
    columns: dict[str, Sequence[object]] = {
        "": names,
        "plan": [index + 1 for index in indices],
        "cost": [f"{plan.cost:,.2f}" for plan in plans],
        "damage kg": [f"{plan.damage:,.3f}" for plan in plans],
    }
    if any(len(plan.shifts) < len(plan.routes) for plan in plans):
        columns["trucks"] = [len(plan.shifts) for plan in plans]
    columns["routes"] = [len(plan.routes) for plan in plans]
    for header, orders in (("skipped", [plan.skipped for plan in plans]), ("late", late)):
        if any(orders):
            columns[header] = [len(own) for own in orders]
    columns["depots"] = [_depots(plan) for plan in plans]
    table(list(columns), (list(map(str, row)) for row in zip(*columns.values(), strict=True)))
    _name_missed_orders([index + 1 for index in indices], plans, late)


def _depots(plan: Plan) -> str:
    depots = list(dict.fromkeys(route.depot for route in plan.routes))
    return ", ".join(depots) if len(depots) <= _MOST_DEPOTS_NAMED else f"{len(depots)} depots"


def _minutes_late(plans: Sequence[Plan], instance: Instance | None) -> Iterator[dict[str, int]]:
    """For each plan, by client."""
    if instance is None or all(client.due_min is None for client in instance.clients):
        yield from ({} for _ in plans)
        return
    from lrpcc.problem.schedule import plan_schedule
    from lrpcc.problem.scorer import Scorer

    scorer = Scorer(instance)
    for plan in plans:
        legs = (leg for route in plan_schedule(scorer, plan).routes for leg in route.legs)
        yield {leg.place: whole_minutes(leg.late_min) for leg in legs if leg.is_late}


def _name_missed_orders(
    numbers: Sequence[int], plans: Sequence[Plan], late: Sequence[dict[str, int]]
) -> None:
    lines = []
    for number, plan, delays in zip(numbers, plans, late, strict=True):
        if plan.skipped:
            names = [f"'{name}'" for name in plan.skipped]
            lines.append(f"Plan {number} skips {listed(names)}.")
        if delays:
            stops = [f"'{name}' by {minutes} min" for name, minutes in delays.items()]
            lines.append(f"Plan {number} is late at {listed(stops)}.")
    if lines:
        say("\n" + "\n".join(line.replace("\n", "\\n") for line in lines), style="bold yellow")
