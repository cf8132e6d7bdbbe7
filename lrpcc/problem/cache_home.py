"""Where compiled code and prepared maps are kept between runs."""

import os
from pathlib import Path


def cache_home() -> Path:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(chosen) if chosen else Path.home() / ".cache") / "lrpcc"
