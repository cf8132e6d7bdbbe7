"""How much memory the list of routes may take."""

import os
from contextlib import suppress
from pathlib import Path

GIB = 2**30
DEFAULT_BUDGET = 2 * GIB

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_budget() -> int:
    """2 GiB, or a quarter of what this process can have if that is less."""
    limits = [4 * DEFAULT_BUDGET]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    with suppress(OSError, IndexError):
        available = Path("/proc/meminfo").read_text().split("MemAvailable:")[1]
        limits.append(1024 * int(available.split()[0]))
    return min(limits) // 4
