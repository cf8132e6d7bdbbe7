"""Settles the doubts of a guess one at a time, until a mapping reads the tables."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

from lrpcc.io.tables.days import ANY_DAY, Calendar, Day
from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.gathering import TableFiles
from lrpcc.io.tables.guessing.guess import Guess
from lrpcc.io.tables.mapping import Change
from lrpcc.io.tables.opening import Statement, follow_mapping, guess_mapping
from lrpcc.problem.errors import InputError
from lrpcc.problem.faults import FaultError
from lrpcc.problem.instance import Instance

# Gives one of a question's options, a free answer, or `None` for its guess.
Ask = Callable[[Question], str | None]


class Settled(NamedTuple):
    """`instance` is `None` if the findings have faults. `assumed` are guesses taken unasked."""

    guess: Guess
    instance: Instance | None
    is_complete: bool  # whether any faults are of the cells alone
    assumed: list[str]
    day: Day | None  # the one that was read, if there are others


def settle(
    files: TableFiles, stated: Statement, ask: Ask | None, show: Callable[[Guess], None]
) -> Settled:
    """An answer may raise new doubts or end others, so the tables are guessed anew after each."""
    stated = replace(stated, mapping=deepcopy(stated.mapping))
    asked: set[str] = set()
    assumed = []
    while True:
        findings, instance = Findings(), None
        guess = guess_mapping(files, stated, findings)
        is_guessed = not findings.faults
        calendar = Calendar(stated.day or ANY_DAY, guess.mapping.dates, findings)
        with suppress(FaultError):
            instance = follow_mapping(guess, files, calendar)
        if not asked:
            show(guess)
        for question in findings.questions:
            if question.text in asked:
                continue
            asked.add(question.text)
            answer = ask(question) if ask else None
            if answer is None and question.required and question.guess:
                answer = question.guess
                assumed.append(f"{question.text} Guessed: {answer}")
            if answer is not None:
                for change in _changes(question, answer):
                    stated.mapping.change(change)
                break
        else:
            unsettled = [question.text for question in findings.questions if question.required]
            if unsettled and instance:  # as for a cargo word that only another day has
                instance, findings.faults = None, unsettled
            return Settled(guess, instance, is_guessed and not unsettled, assumed, calendar.picked)


def _changes(question: Question, answer: str) -> list[Change]:
    if answer in question.options:
        return question.options[answer]
    with suppress(ValueError):
        if question.typed:
            return question.typed(answer)
    raise InputError(f"{question.text} '{answer}' is none of: {', '.join(question.options)}")
