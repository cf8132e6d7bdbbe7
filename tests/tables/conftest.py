import pytest

from lrpcc.api.check import check
from lrpcc.problem.errors import InputError

DEPOTS = "id,x,y\nD,0,0\n"


@pytest.fixture
def files(tmp_path):
    """Write CSV files by name; gives their folder."""

    def write(**texts):
        for name, text in texts.items():
            content = text if isinstance(text, bytes) else text.encode()
            (tmp_path / f"{name}.csv").write_bytes(content)
        return tmp_path

    return write


@pytest.fixture
def folder(files):
    """The same, with one depot unless others are given."""
    return lambda clients, depots=DEPOTS, **others: files(clients=clients, depots=depots, **others)


@pytest.fixture
def read(folder):
    """The inspection of such files."""
    return lambda *tables, columns=None, **named: check(folder(*tables, **named), columns=columns)


@pytest.fixture
def refusal(read):
    """The message with which such files are refused."""

    def message(*tables, **named):
        with pytest.raises(InputError) as caught:
            read(*tables, **named)
        return str(caught.value)

    return message


@pytest.fixture
def here(files, tmp_path, monkeypatch):
    """Write CSV files, and a mapping, in the working folder."""
    monkeypatch.chdir(tmp_path)

    def write(mapping=None, **tables):
        files(**tables)
        if mapping is not None:
            (tmp_path / "map.toml").write_text(mapping, "utf-8")

    return write
