"""Progress on standard error: a live bar in a terminal, and an occasional line in a pipe."""

import time
from typing import Self

from lrpcc.cli.terminal import err, note, printable
from lrpcc.problem.control import COMPILE_CLOCK, Progress

_QUIET_S = 0.5  # shorter work shows no bar
_PIPED_EVERY_S = 10.0
_COMPILING = Progress("Compiling (first run only)", None)


class ProgressDisplay:
    """`update` may come from any thread; `refresh` draws."""

    def __init__(self) -> None:
        from rich import progress

        self._latest = Progress("Starting", None)
        self._due = time.monotonic() + (_QUIET_S if err.is_terminal else _PIPED_EVERY_S)
        self._bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(bar_width=20),
            progress.TimeElapsedColumn(),
            console=err,
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task("", total=1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def update(self, progress: Progress) -> None:
        self._latest = progress

    def refresh(self) -> None:
        if time.monotonic() < self._due:
            return
        stage, share = _COMPILING if COMPILE_CLOCK.is_running else self._latest
        if err.is_terminal:
            # A full bar would stop the clock and the spinner, though more stages may follow.
            done = min(share or 0.0, 0.999)
            self._bar.update(self._task, description=printable(stage), completed=done)
            self._bar.start()
            self._bar.refresh()
        else:
            note(stage if share is None else f"{stage} ({share:.0%})")
            self._due = time.monotonic() + _PIPED_EVERY_S
