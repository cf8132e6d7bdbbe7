"""Runs docs/guide.md from top to bottom."""

import re
import shlex
import shutil
from pathlib import Path

from lrpcc.api.loading import load_front
from lrpcc.api.pick import pick
from lrpcc.io.tables.cells import read_sheets

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs" / "guide.md").read_text("utf-8")


def blocks(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", GUIDE, re.DOTALL))


def test_the_guide(cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for line in blocks("sh").replace("--time-limit 5", "--iterations 100").splitlines():
        program, *arguments = shlex.split(line)
        outcome = cli(*arguments)
        printed += outcome.out
        warnings = re.findall("warning: (?!.*ignored the file 'vehicles.csv').*", outcome.err)
        assert (program, outcome.status, warnings) == ("lrpcc", 0, []), outcome
        assert "-o" not in arguments or Path(arguments[arguments.index("-o") + 1]).is_file()
    chosen = pick("front.json", damage_price=6)
    assert load_front("final.xlsx")[0].routes == load_front("plan.csv")[0].routes == chosen.routes
    names = {}
    exec(blocks("python"), names)
    assert names["plan"] == chosen
    assert_the_savings_are_those_measured()
    assert_the_readme_shows_real_output(printed)


def assert_the_readme_shows_real_output(printed):
    readme = (ROOT / "README.md").read_text("utf-8")
    session = re.search("```console\n(.*?)```", readme, re.DOTALL)[1].splitlines()
    shown = [line for line in session if line and not line.startswith(("$", "..."))]
    assert shown and [line for line in shown if line not in printed] == []


def assert_the_savings_are_those_measured():
    rows = re.findall(
        r"^\| (\w.*) \| ([\d.]+) \| ([\d.]+) \|$", GUIDE.replace("**", ""), re.MULTILINE
    )
    shown = [row for row in rows if not row[0][0].isdigit()]
    assert len(shown) == 9
    for column, name in enumerate(("box", "two"), 1):
        summary = read_sheets(Path(f"{name}.xlsx"))["Summary"]
        # Reversed, since the damage has a part of the same name as one of the cost.
        figures = {str(row[0]).strip(): row[1] for row in reversed(summary)}
        assert [f"{figures.get(row[0], 0):.2f}" for row in shown] == [row[column] for row in shown]
        assert figures["Trucks"] == "2, for 3 trips"
        assert load_front(f"{name}.json")[0].proven
    box, two = map(float, shown[0][1:])
    assert f"save {box - two:.2f}, or {1 - two / box:.0%}" in GUIDE
    assert f"even at {int(20 + (box - two) / 2)} a day more" in GUIDE


def test_the_rows_shown_are_the_examples():
    lines = (ROOT / "examples" / "utrecht" / "clients.csv").read_text("utf-8").splitlines()
    shown = re.findall(r"^\| ((?:id|10\d) \|.*) \|$", GUIDE, re.MULTILINE)
    assert [re.sub(r" ?\| ?", ",", row) for row in shown] == lines[:3]
