"""What a study varies on one instance, and what it compares."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from lrpcc.problem.instance import Instance


@dataclass(frozen=True)
class Variant:
    """One case to solve. Only the variants of one `group` are measured against each other."""

    label: str
    instance: Instance
    group: str = ""
    scored_on: Instance | None = None  # the instance by which its plans are scored again
    algorithm: str | None = None  # with `mutation`, where the study is of the algorithms
    mutation: float | None = None


class Contrast(NamedTuple):
    """The question of what `subject` gains over `baseline`; both are labels of variants."""

    subject: str
    baseline: str
    paper_gain: float | None = None  # in hypervolume, as a percentage
    group: str = ""


class Design(NamedTuple):
    variants: list[Variant]
    contrasts: list[Contrast]


@dataclass(frozen=True)
class Experiment:
    """A study: its design for any instance, and the instances that it takes by default."""

    question: str
    design: Callable[[Instance], Design]
    instances: tuple[str, ...]
    section: str | None = None  # of the paper
