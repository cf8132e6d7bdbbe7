"""A reversible guard that keeps a spreadsheet from running CSV text as a formula."""

import re

# Text that already looks guarded gets one more apostrophe, so that the guard can be undone.
_NEEDS_GUARD = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r\n])")


def escape_cell(text: str) -> str:
    """The text for a CSV cell: with an apostrophe in front if it could start a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unescape_cell(text: str) -> str:
    """Undo `escape_cell`."""
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text, 1) else text
