"""What the terminal shows of a front."""

import pytest

import lrpcc
from lrpcc.cli.plot import plot
from lrpcc.cli.summary import show_front, verdict
from lrpcc.problem.plan import Front, Plan, Route
from lrpcc.problem.scorer import Scorer
from tests.export.cases import busy_day, idle_day
from tests.support import worked_example

HOSTILE = ["[/bold]", "[red]x", "\x1b[2J", "a\rb", "\u202eabc", ":smile:"]
POINTS = [(1000, 9), (1100, 2), (1500, 1.5), (2000, 1)]


def front_of(points, status="optimal", depots=("D",), name="demo", **marks):
    routes = tuple(Route(depot, "van", ("A",)) for depot in depots)
    return Front(name, status, tuple(Plan(routes, *point, **marks) for point in points))


def shown(capsys, front):
    show_front(front)
    return capsys.readouterr().out


def test_the_table_has_the_cheapest_the_knee_and_the_freshest(capsys):
    lines = shown(capsys, front_of(POINTS)).splitlines()
    assert lines[0] == "demo: 4 plans"
    assert [line.split() for line in lines[3:6]] == [
        ["cheapest", "1", "1,000.00", "9.000", "1", "D"],
        ["knee", "2", "1,100.00", "2.000", "1", "D"],
        ["freshest", "4", "2,000.00", "1.000", "1", "D"],
    ]


@pytest.mark.parametrize(("count", "rows"), [(1, ["cheapest"]), (2, ["cheapest", "freshest"])])
def test_a_short_front_has_no_knee_and_no_plot(capsys, count, rows):
    lines = shown(capsys, front_of(POINTS[:count])).splitlines()
    assert [line.split()[0] for line in lines[3:-2]] == rows


def test_many_depots_are_counted(capsys):
    assert "9 depots" in shown(capsys, front_of(POINTS, depots="ABCDEFGHI"))


def summary_of(capsys, instance, plan):
    scorer = Scorer(instance)
    front = scorer.front("heuristic", [scorer.rescored(plan)])
    show_front(front, lambda: instance)
    return front, capsys.readouterr().out.splitlines()


def test_trucks_are_shifts_and_missed_orders_are_named(capsys):
    front, lines = summary_of(capsys, *busy_day())
    assert lines[2].split()[4:8] == ["trucks", "routes", "skipped", "late"]
    assert lines[3].split()[4:8] == ["2", "3", "1", "1"]
    assert lines[5:7] == ["Plan 1 skips '08'.", "Plan 1 is late at '05' by 37 min."]
    assert [front.table()[0][key] for key in ("trucks", "routes", "skipped")] == [2, 3, 1]


def test_a_plan_with_no_routes(capsys):
    front, lines = summary_of(capsys, *idle_day())
    assert lines[3].split() == ["cheapest", "1", "80.00", "9,632.000", "0", "8"]
    assert lrpcc.pick(front) == front[0]
    assert lrpcc.compare(front).table()[0]["hv_share"] == 1


def test_the_plot_puts_each_plan_in_its_place():
    *rows, _, costs = plot(front_of(POINTS).plans)
    marks = {
        mark: (row, column)
        for row, line in enumerate(rows)
        for column, mark in enumerate(line.split("|")[1])
        if mark != " "
    }
    assert marks == {"C": (0, 0), "K": (8, 6), "*": (8, 28), "F": (9, 55)}
    assert (rows[0].split()[0], rows[-1].split()[0]) == ("9.00", "1.00")
    assert costs.split() == ["1,000", "cost", "2,000"]


def test_only_a_proof_is_called_proven():
    assert verdict(front_of(POINTS)).startswith("Proven")
    assert verdict(front_of([], "infeasible")).startswith("Infeasible, proven")
    assert verdict(front_of(POINTS, "heuristic")).startswith("Not proven")
    assert "not proven" in verdict(front_of([], "unknown"))
    assert "4 of 4 plans" in verdict(front_of(POINTS, "partial", proven=True))
    assert "0 of 4 plans" in verdict(front_of(POINTS, "partial", proven=False))


@pytest.mark.parametrize("text", HOSTILE)
def test_hostile_text_stays_text(capsys, text):
    front = front_of(POINTS, depots=[text], name=text, skipped=(text,))
    out = shown(capsys, Front(text, "optimal", front.plans, notes=(text,)))
    assert out.isascii()
    assert all(line.isprintable() for line in out.split("\n"))
    assert out.count(ascii(text)[1:-1]) == 8  # the name, three rows, their skips and the note


def test_piped_output_is_plain(cli, tmp_path):
    instance = worked_example().replace(name="[/bold]", depots=[{"id": "[red]", "x": 0, "y": 0}])
    lrpcc.save(instance, tmp_path / "instance.json")
    outcome = cli("exact", tmp_path / "instance.json")
    assert outcome.status == 0
    assert outcome.out.startswith("[/bold]: ")
    assert "[red]" in outcome.out
    assert "\x1b" not in outcome.out + outcome.err
