"""Where compiled code and prepared maps are kept between runs."""

import os
from pathlib import Path


def cache_home() -> Path:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    try:
        return (Path(chosen) if chosen else Path.home() / ".cache") / "lrpcc"
    except RuntimeError:  # a user with no home, as in some containers: nothing can be kept
        return Path(os.devnull, "lrpcc")
