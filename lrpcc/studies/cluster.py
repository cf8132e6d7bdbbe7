"""Runs on a Dask cluster. Dask is an extra, so it is imported only when asked for."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError

_CONNECT_S = 10


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    """On leaving, the scheduler forgets our runs; the cluster itself is left as it is."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'lrpcc[dask]'") from None
    if not address.strip():
        raise InputError("the scheduler's address is empty; give one such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there: {error}") from None

    def is_connected(record: logging.LogRecord) -> bool:
        """Dask logs tracebacks as it loses its scheduler. We say that in one line."""
        error = record.exc_info and record.exc_info[1]
        return client.status == "running" and not isinstance(error, OSError)

    with ExitStack() as stack:
        for logger in map(logging.getLogger, ("distributed.client", "tornado.application")):
            logger.addFilter(is_connected)
            stack.callback(logger.removeFilter, is_connected)
        stack.enter_context(client)
        if not client.nthreads():
            log.warning(f"{address} has no workers yet; the runs wait for `dask worker {address}`")
        yield client


def perform_on_cluster(perform: Callable[[Any, Control], Any], run: Any) -> Any:
    """Dask cannot stop a task that has begun, so the run looks whether it is still wanted."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled(_: object) -> None:
        if task.state == "cancelled":
            control.stop()

    control = Control(on_progress=stop_if_cancelled)
    return perform(run, control)
