"""Help speaks of the command line, and not of Python."""

import re

import pytest

from lrpcc.cli.app import COMMANDS


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_shows_no_types(cli, command):
    status, shown, _ = cli(*command.split(), "--help")
    assert status == 0 and "--help" in shown
    assert re.findall(r"<\w.*?>|\b(?:None|True|False)\b", shown) == []
