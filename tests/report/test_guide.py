"""Runs docs/guide.md from top to bottom."""

import re
import shlex
import shutil
from pathlib import Path

from lrpcc.api.loading import load_front
from lrpcc.api.pick import pick

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs" / "guide.md").read_text("utf-8")


def blocks(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", GUIDE, re.DOTALL))


def test_the_guide(cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for line in blocks("sh").replace("--time-limit 5", "--iterations 100").splitlines():
        program, *arguments = shlex.split(line)
        outcome = cli(*arguments)
        assert (program, outcome.status, "warning" in outcome.err) == ("lrpcc", 0, False), outcome
        assert "-o" not in arguments or Path(arguments[arguments.index("-o") + 1]).is_file()
    chosen = pick("front.json", damage_price=6)
    assert load_front("final.xlsx")[0].routes == load_front("plan.csv")[0].routes == chosen.routes
    names = {}
    exec(blocks("python"), names)
    assert names["plan"] == chosen


def test_the_rows_shown_are_the_examples():
    lines = (ROOT / "examples" / "utrecht" / "clients.csv").read_text("utf-8").splitlines()
    shown = re.findall(r"^\| ((?:id|10\d) \|.*) \|$", GUIDE, re.MULTILINE)
    assert [re.sub(r" ?\| ?", ",", row) for row in shown] == lines[:3]
