import pytest

import lrpcc


@pytest.fixture
def load(tmp_path, request):
    """Writes a file and reads it. With no text, it is that of the test module's `FILES`."""

    def written_and_read(name, text=None, encoding="utf-8"):
        (tmp_path / name).write_text(text or request.module.FILES[name], encoding, newline="")
        return lrpcc.load(tmp_path / name)

    return written_and_read
