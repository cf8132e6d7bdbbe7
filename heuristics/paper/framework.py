"""Algorithm 1 of the paper: the framework that its seven algorithms share."""

from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np

from lrpcc.heuristics.paper.chromosome import decode, encode
from lrpcc.heuristics.paper.draft import empty_draft
from lrpcc.heuristics.paper.encoding import store
from lrpcc.heuristics.paper.operator_choice import AdaptiveChoice, UniformChoice
from lrpcc.heuristics.paper.operators import breed, empty_offspring
from lrpcc.heuristics.paper.pair_cache import empty_pair_cache
from lrpcc.heuristics.paper.population import Population, archived
from lrpcc.heuristics.paper.random_start import RandomStart
from lrpcc.heuristics.paper.selections.nsls import farthest_first
from lrpcc.heuristics.paper.selections.protocol import Selection
from lrpcc.heuristics.paper.settings import ARCHIVE_PER_MEMBER, ITERATIONS_PER_PLACE, Settings
from lrpcc.problem.control import Control
from lrpcc.problem.network import Network
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer

_WRAP_UP_S = 0.7  # how long past the time limit the archive may take to become plans


def paper_search(
    scorer: Scorer,
    control: Control,
    selection: Selection,
    settings: Settings,
    start: Sequence[Plan] = (),
) -> Front:
    """The archive after the last iteration, or when the control expires."""
    iterations = settings.iterations or ITERATIONS_PER_PLACE * len(scorer.network.nodes)
    evolution = _Evolution(scorer, control, selection, replace(settings, iterations=iterations))
    evolution.populate(start)
    while (
        evolution.population.size
        and evolution.iterations_done < iterations
        and not evolution.is_out_of_time()
    ):
        control.report(f"{selection.name}: searching", evolution.iterations_done / iterations)
        evolution.iterate()
        control.checkpoint(lambda: evolution.front(hurried=True))
    return evolution.front()


class _Evolution:
    def __init__(
        self, scorer: Scorer, control: Control, selection: Selection, settings: Settings
    ) -> None:
        self.scorer, self.control = scorer, control
        self.selection, self.settings = selection, settings
        cost_only = settings.objective == "cost"
        self.network = _without_spoilage(scorer.network) if cost_only else scorer.network
        self.rng = np.random.default_rng(settings.seed)
        self.choice = (AdaptiveChoice if settings.adaptive else UniformChoice)(settings.mutation)
        self.random_start = RandomStart(self.network, control, self.rng)
        self.draft = empty_draft(self.network, self.rng)
        self.pair_cache = empty_pair_cache()
        self.population = self.archive = Population.blank(0, len(scorer.instance.clients))
        self.iterations_done = 0
        self._seconds_per_plan = 0.0

    def populate(self, start: Sequence[Plan]) -> None:
        """The first population: the plans given, and random ones for the places left."""
        size, clients = self.settings.population, self.population.genes.shape[1]
        first = Population.blank(max(size, len(start)), clients)
        for row, plan in enumerate(start):
            first.genes[row] = encode(self.scorer.shifts(plan), clients)
            first.points[row] = plan.cost, plan.damage
        self.control.report(f"{self.selection.name}: random plans", 0)
        drafts = self.random_start.drafts(size - len(start), have_plan=bool(start))
        for row, draft in enumerate(drafts, len(start)):
            store(self.network, draft, first.genes[row], first.points[row])
            self.control.report(f"{self.selection.name}: random plans", row / size)
        self._admit(first)
        if self.archive.size and not self.control.expired():
            self.scorer.plan(decode(self.archive.genes[0]))  # loads the evaluator
            stopwatch = Control()
            self.scorer.plan(decode(self.archive.genes[-1]))
            self._seconds_per_plan = stopwatch.elapsed()

    def iterate(self) -> None:
        """Steps 4 to 17."""
        parents = self.population
        offspring = empty_offspring(
            parents, self.choice.draw(parents.size, self.rng), self.pair_cache
        )
        bred = 0
        while bred < parents.size and not self.control.expired():
            bred = breed(self.network, self.draft, parents, offspring, bred)
        survived = self._admit(offspring.children)
        self.choice.learn(offspring.steps, survived.reshape(offspring.steps.shape))
        self.iterations_done += bred == parents.size

    def _admit(self, newcomers: Population) -> np.ndarray:
        """Update the population and the archive, and tell which newcomers were selected."""
        size = self.settings.population
        if self.settings.objective == "cost":
            newcomers.points[:, 1] = 0  # skipped orders and given plans still have damage
        merged = self.population.plus(newcomers)
        rows = merged.distinct_rows()
        if len(rows) > size:
            rows = rows[self.selection.select(merged.points[rows], size, self.rng)]
        selected = np.zeros(merged.size, bool)
        selected[rows] = True
        self.population = merged.take(rows)
        self.archive = archived(self.archive, newcomers, ARCHIVE_PER_MEMBER * size)
        return selected[-newcomers.size :]

    def is_out_of_time(self) -> bool:
        """On a large instance, scoring the archive takes seconds: leave time for that."""
        left = self.control.remaining()
        wrap_up = self.archive.size * self._seconds_per_plan - _WRAP_UP_S
        return left <= 0 or left <= min(wrap_up, self.control.elapsed())

    def front(self, *, hurried: bool = False) -> Front:
        """The archive as plans. When time is short, those that span it best come first."""
        plans: list[Plan | None] = []
        overtime, size = None, self.archive.size
        for row in farthest_first(self.archive.points, size) if size else ():
            plans.append(self.scorer.plan(decode(self.archive.genes[row])))
            if overtime is None and (hurried or self.control.expired()):
                overtime = Control(_WRAP_UP_S)
            if overtime and overtime.expired():
                break
        return self.scorer.front(
            "heuristic",
            filter(None, plans),
            self._notes(len(plans)),
            algorithm=self.selection.name,
            **asdict(self.settings),
            iterations_done=self.iterations_done,
            time_limit=self.control.time_limit,
        )

    def _notes(self, plans_given: int) -> list[str]:
        if not self.archive.size:
            return [self._no_plan_note()]
        notes = []
        if self.iterations_done != self.settings.iterations:
            notes.append(
                f"Stopped after {self.iterations_done} of {self.settings.iterations} iterations."
            )
        if plans_given < self.archive.size:
            notes.append(f"There was time to give {plans_given} of the {self.archive.size} plans.")
        return notes

    def _no_plan_note(self) -> str:
        note = "The random start found no feasible plan, which does not prove that there is none."
        if (node := self.random_start.hardest) is not None:
            note += f" Client '{self.scorer.instance.places[node].id}' was the hardest to place."
        return f"{note} Try a longer time limit, the hybrid search, or `lrpcc exact`."


def _without_spoilage(network: Network) -> Network:
    """With no damage, one plan dominates another just when it is cheaper."""
    nodes = network.nodes.copy()
    nodes["open_door_loss"] = 0
    return network._replace(nodes=nodes, spoilage_per_min=(0.0, 0.0, 0.0))
