"""The settings of one run, and the paper's defaults (its section 5.1)."""

from dataclasses import dataclass

POPULATION = 100
ARCHIVE_PER_MEMBER = 5
ITERATIONS_PER_PLACE = 10  # α of (42)

MAX_POPULATION = 1000  # several selections hold a matrix over all pairs of plans


@dataclass(frozen=True)
class Settings:
    """With the instance and the selection, these repeat a run. No `iterations` means (42)."""

    mutation: float
    population: int = POPULATION
    iterations: int | None = None
    seed: int = 0
    adaptive: bool = False
    objective: str = "both"
