"""What the documents of all our files begin with: their format and its version."""

from pathlib import Path
from typing import Any

from lrpcc.problem.faults import Fault, FaultError


def contents_of(document: Any, path: Path | None, kind: str, version: int) -> dict[str, Any]:
    """A document's fields less `format` and `version`, which, if given, must be ours."""

    def refusal(cause: str, *location: str) -> FaultError:
        return FaultError([Fault(location, cause)], path)

    if not isinstance(document, dict):
        raise refusal(f"an {kind} file holds one JSON object: {{...}}")
    fields = dict(document)
    if (found := fields.pop("format", kind)) != kind:
        raise refusal(f"expected '{kind}', found {found!r:.60}", "format")
    found = fields.pop("version", version)
    if isinstance(found, float) and found.is_integer():
        found = int(found)
    if isinstance(found, bool) or not isinstance(found, int) or found < 1:
        raise refusal(f"must be a whole number from 1; found {found!r:.60}", "version")
    if found > version:
        cause = f"{found} is newer than {version}, the last that this lrpcc reads; upgrade lrpcc"
        raise refusal(cause, "version")
    return fields
