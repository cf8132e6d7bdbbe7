"""Seeded damage to good input. `LRPCC_FUZZ=20` makes the fuzz tests twenty times as long."""

import copy
import os

from lrpcc.problem.errors import InputError

JSON_VALUES = [
    *(None, True, "", "x", "\ud800", "1", -1, 0, 1.5, 1e308, 10**400, float("nan"), float("inf")),
    *([], {}, [[]], [[1], [1, 2]], [None], {"id": {}}, {"a": 1}, "x" * 2000, [["a"]]),
]


def rounds(count):
    return range(count * int(os.environ.get("LRPCC_FUZZ", 1)))


def refusal_of(read, *arguments, **options):
    """The message, or "" if the input is read. Any error but ours fails the test."""
    try:
        read(*arguments, **options)
    except InputError as error:
        return str(error)
    return ""


def damaged(content, rng):
    at = rng.randrange(len(content))
    return rng.choice(
        [
            content[:at],
            content[:at] + rng.randbytes(rng.randint(1, 4)) + content[at + 1 :],
            content[:at] + content[at + rng.randint(1, 60) :],
        ]
    )


def with_one_value_changed(document, rng):
    changed = holder = copy.deepcopy(document)
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (holder[key] and isinstance(holder[key], list | dict) and rng.random() < 0.85):
            break
        holder = holder[key]
    if rng.random() < 0.15:
        del holder[key]
    else:
        holder[key] = rng.choice(JSON_VALUES)
    return changed
