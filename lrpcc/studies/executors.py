"""Where runs are done: in local processes, on a Dask cluster, or by the user's own executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any, NamedTuple

from lrpcc.api.arguments import worker_count
from lrpcc.problem.errors import InputError
from lrpcc.studies.cluster import dask_client, perform_on_cluster
from lrpcc.studies.processes import LocalProcesses


class Submitter(NamedTuple):
    """`submit` takes a run. `is_lost` tells whether the scheduler has gone."""

    submit: Callable[[Any], Future[Any]]
    is_lost: Callable[[], bool] = lambda: False
    name: str = "the executor"


def local_workers(workers: int | None, scheduler: str | Executor | None) -> int:
    """How many processes to start, unless there is a scheduler."""
    if scheduler is not None and workers is not None:
        raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
    if not isinstance(scheduler, str | Executor | None):
        raise InputError(
            f"the scheduler must be an address or an executor; found {scheduler!r:.60}"
        )
    return worker_count(workers)


@contextmanager
def submitting(
    perform: Callable[..., Any], workers: int, scheduler: str | Executor | None
) -> Iterator[Submitter]:
    """`perform` takes a run, and on a cluster a `Control` too."""
    if isinstance(scheduler, Executor):
        yield Submitter(lambda run: scheduler.submit(perform, run))
    elif scheduler is not None:
        with dask_client(scheduler) as client:
            cluster = client.get_executor(pure=False)
            yield Submitter(
                lambda run: cluster.submit(perform_on_cluster, perform, run),
                lambda: client.status != "running",
                f"the scheduler at {scheduler}",
            )
    else:
        with LocalProcesses(workers) as processes:
            yield Submitter(lambda run: processes.submit(perform, run))
