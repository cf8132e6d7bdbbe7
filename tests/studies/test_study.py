"""Whole studies, on tiny instances."""

import csv
import os
import signal
from concurrent.futures import Executor, Future

import pytest

from lrpcc.api.loading import load, load_front
from lrpcc.api.validate import validate
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.schedule import plan_schedule
from lrpcc.problem.scorer import Scorer
from lrpcc.studies import run as runs
from lrpcc.studies.processes import LocalProcesses
from lrpcc.studies.study import study
from tests.support import assert_exact, load_reference, reference_front, small_path, worked_example

SMALL = load_reference("small-01")
SEARCH = {"algorithm": "nsga2", "iterations": 3, "seeds": 2}


class Here(Executor):
    """Does each run at once, in this process, and fails those for which `breaks` is true."""

    def __init__(self, breaks=lambda run: False):
        self.runs, self.breaks = [], breaks

    def submit(self, function, run):
        self.runs.append(run)
        future = Future()
        if self.breaks(run):
            future.set_exception(MemoryError("no room"))
        else:
            future.set_result(function(run))
        return future


def prices(folder, values, instance=SMALL, **options):
    executor = options.pop("scheduler", Here())
    settings = {"setting": "fuel_price", "values": values, "scheduler": executor, **SEARCH}
    return study("vary", folder, instance, **settings | options), executor.runs


@pytest.mark.parametrize("name", ["mixing", "cost-model", "depot-capacity", "windows", "fleet"])
def test_each_study_proves_small_fronts_and_its_files_agree(tmp_path, name):
    result = study(name, tmp_path, SMALL, scheduler=Here())
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert {row["status"] for row in rows} <= {"optimal", "infeasible"}
    last = [row for row in rows if row["status"] == "optimal"][-1]
    instance, front = (
        load(tmp_path / last["instance_file"]),
        load_front(tmp_path / last["front_file"]),
    )
    assert validate(instance, front).ok
    assert (front.status == "optimal") == (name != "cost-model")
    assert last["proven_for"] == ("other costs" if name == "cost-model" else "this instance")
    totals = plan_schedule(Scorer(instance), front[0]).totals
    plan = next(row for row in result.tables["plans"] if row["variant"] == last["variant"])
    expected = [getattr(totals, measure) for measure in runs.MEASURES]
    assert [plan[measure] for measure in runs.MEASURES] == pytest.approx(expected)
    if name != "fleet":  # the others only lift rules, or plan for the true costs
        assert all(row["cheapest_saving"] >= -1e-3 for row in result.tables["gains"])
    assert "(1.1, 1.1)" in (tmp_path / "report.html").read_text()


def test_the_baseline_is_the_proven_front(tmp_path):
    result, _ = prices(tmp_path, ["x2"], algorithm="auto")
    front = load_front(tmp_path / result.tables["runs"][0]["front_file"])
    assert_exact(front.points(), reference_front("small-01")[1])
    assert "more at equal damage; 1 instance, 1 proven" in result.answers()[0]


def test_a_proof_that_takes_too_long_gives_way_to_the_search():
    method = runs.Method("exact", iterations=3, time_limit=1e-9, fallback="nsga2")
    result, _ = runs.perform(runs.StudyRun(SMALL, method))
    assert (result.algorithm, result.status) == ("nsga2", "heuristic")
    assert "took too long" in result.notes[0]


def test_waiting_for_a_busy_processor_does_not_end_a_proof(monkeypatch):
    monkeypatch.setattr(runs.time, "process_time", lambda: 0.0)
    method = runs.Method("exact", time_limit=1e-9, fallback="nsga2")
    assert runs.perform(runs.StudyRun(SMALL, method))[0].status == "optimal"


def test_the_mutation_study_ranks_77_pairs(tmp_path):
    result = study("mutation", tmp_path, SMALL, iterations=1, seeds=1, scheduler=Here())
    ranking = result.tables["ranking"]
    assert len(ranking) == 77
    for column in ("hv_score", "igd_score", "gd_score"):
        assert sum(row[column] for row in ranking) == pytest.approx(39)
    assert ranking[0]["hv_share"] == max(row["hv_share"] for row in ranking)


def test_the_mixes_of_a_fleet_add_up(tmp_path):
    result = study("fleet", tmp_path, "C20-4-1", scheduler=Here(), **SEARCH | {"seeds": 1})
    mixes = [row for row in result.tables["mixes"] if row["group"] == "fixed costs reversed"]
    assert sum(row["share_pct"] for row in mixes) == pytest.approx(100)
    assert len(result.tables["summary"]) == 6
    assert result.runs == 7  # h2 alone is the same in both groups


def test_only_what_is_missing_or_different_is_run(tmp_path):
    first, done = prices(tmp_path, [1])
    assert (len(done), first.reused) == (4, 0)
    again, done = prices(tmp_path, [1])
    assert (done, again.tables) == ([], first.tables)
    assert len(prices(tmp_path, [1, 2])[1]) == 2
    assert len(prices(tmp_path, [1], seeds=3)[1]) == 2
    assert len(prices(tmp_path, [1], iterations=4)[1]) == 4
    assert (
        len(prices(tmp_path, [1], SMALL.replace(vehicles=[{"id": "van", "payload_kg": 9000}]))[1])
        == 4
    )


def test_damaged_or_swapped_files_are_made_again(tmp_path):
    first, _ = prices(tmp_path, [1])
    cut, swapped, source, lost = sorted((tmp_path / "runs").iterdir())
    cut.write_text(cut.read_text()[:50])
    swapped.write_text(source.read_text())
    next((tmp_path / "fronts").glob(f"*{lost.name}")).unlink()
    again, done = prices(tmp_path, [1])
    assert len(done) == 3
    assert again.tables["plans"] == first.tables["plans"]


def test_a_failed_run_is_reported_loses_nothing_and_is_tried_again(tmp_path):
    breaking = Here(lambda run: run.instance.parameters.fuel_price == 1 and run.method.seed == 0)
    result, _ = prices(tmp_path, [1, 2], scheduler=breaking)
    assert (result.failed, result.finished) == (1, True)
    assert result.problems() == ["small-01, 'fuel_price 1', seed 0: failed. MemoryError: no room"]
    assert len(result.tables["gains"]) == 3
    assert len(prices(tmp_path, [1, 2])[1]) == 1


def test_an_infeasible_variant_is_reported(tmp_path):
    result, _ = prices(tmp_path, [1], setting="payload_kg")
    assert "has no feasible plan" in result.problems()[0]
    assert "cannot be compared" in result.answers()[0]


def test_a_stopped_study_writes_no_tables(tmp_path):
    control = Control()
    control.stop()
    assert not prices(tmp_path, [1], control=control)[0].finished
    assert not list(tmp_path.glob("*.*"))


def test_users_text_stays_text(tmp_path):
    instance = worked_example().replace(name="=../<script>alert(1)</script>")
    prices(tmp_path / "out", [1], instance)
    assert "<script>" not in (tmp_path / "out" / "report.html").read_text()
    assert (tmp_path / "out" / "runs.csv").read_text().splitlines()[1].startswith("'=../")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_process_that_dies_fails_only_its_own_call():
    with LocalProcesses(1) as processes:
        first = processes.submit(os.getpid).result()
        with pytest.raises(SolverError, match="ended with status"):
            processes.submit(os.kill, first, signal.SIGKILL).result()
        with pytest.raises(SolverError, match="ValueError"):
            processes.submit(int, "many").result()
        processes.submit(print, "noise").result()
        assert processes.submit(os.getpid).result() != first


def test_the_command(cli, tmp_path):
    flags = ["--setting", "fuel_price", "--values", "-50%", "--algorithm", "nsga2", "--quick"]
    outcome = cli("study", "vary", small_path("small-01"), *flags, "--workers", 1, "-o", tmp_path)
    assert outcome.status == 0
    assert "4 runs" in outcome.err
    assert "'fuel_price -50%' against 'as given': saves" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["window"], "did you mean 'windows'"),
        (["vary"], "needs a setting"),
        (["fleet", "--setting", "fee"], "belong to the study vary"),
        (["fleet", "missing.json"], "no such file"),
        (["mutation", "--algorithm", "hybrid"], "compares the paper's algorithms"),
        (["fleet", "--seeds", 0], "seeds"),
        (["fleet", "--workers", 2, "--scheduler", "127.0.0.1:0"], "not both"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_written(cli, tmp_path, arguments, words):
    outcome = cli("study", *arguments, "-o", tmp_path / "out")
    assert (outcome.status, words in outcome.err) == (2, True)
    assert not list(tmp_path.iterdir())


def test_a_file_is_no_folder(cli, tmp_path):
    (tmp_path / "out").write_text("mine")
    assert cli("study", "mixing", "--quick", "-o", tmp_path / "out").status == 2
    assert (tmp_path / "out").read_text() == "mine"
