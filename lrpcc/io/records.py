"""Rows of results as CSV text."""

import csv
import io
from collections.abc import Mapping, Sequence

from lrpcc.io.tables.escaping import escape_cell


def csv_text(rows: Sequence[Mapping[str, object]], columns: Sequence[str] = ()) -> str:
    """These columns, or one for each key of any row. `None` and a missing key are an empty cell."""
    text = io.StringIO()
    keys = columns or list(dict.fromkeys(key for row in rows for key in row))
    writer = csv.DictWriter(text, keys)
    writer.writerow({key: escape_cell(key) for key in writer.fieldnames})
    for row in rows:
        writer.writerow(
            {key: escape_cell(cell) if isinstance(cell, str) else cell for key, cell in row.items()}
        )
    return text.getvalue()
