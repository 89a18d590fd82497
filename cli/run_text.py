"""What a run prints: its progress, as bars on a terminal and plain lines anywhere else, and then its summary."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..flows.progress import Lines, Progress
from ..flows.summary import RunSummary, places, results, troubles
from ..models.core.errors import HindseaError
from ..reports.words import visible
from .output import REFUSED, is_closed_pipe, say, show, show_rows, unless_closed

if TYPE_CHECKING:
    from rich import progress


class _Bars:
    def __init__(self, display: "progress.Progress") -> None:
        self._display = display
        self._step: progress.TaskID | None = None

    def __call__(self, doing: str) -> None:
        self.finish()
        with suppress(OSError):  # the terminal has hung up
            self._step = self._display.add_task(visible(doing), total=None, count="")

    def advance(self, done: int, total: int) -> None:
        if self._step is not None:
            # A step may have several loops, so only the next step ends this one, and stops its clock.
            self._display.update(self._step, completed=min(done / max(total, 1), 0.999), total=1)
            self._display.update(self._step, count=f"{done:,} of {total:,}")

    def finish(self) -> None:
        if self._step is not None:
            self._display.update(self._step, completed=1, total=1, count="")


@contextmanager
def showing_progress() -> Iterator[Progress]:
    try:
        with _progress() as shown:
            yield shown
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # Progress never raises this, so the work itself has failed. It must not pass for a reader that had enough.
        raise HindseaError(f"A connection was lost: {error}. Run again; nothing is lost.") from error


@contextmanager
def _progress() -> Iterator[Progress]:
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield Lines(say)
        return
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=16),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[count]}"),
    )
    display = progress.Progress(*columns, console=console.Console(stderr=True), redirect_stdout=False)
    display.start()
    try:
        yield (bars := _Bars(display))
        bars.finish()
    finally:
        with suppress(OSError):
            display.stop()


def say_troubles(summary: RunSummary) -> None:
    for line in troubles(summary):
        say(line)


def show_summary(summary: RunSummary, workspace: Path) -> int:
    """Print what a run did, and return its exit status."""
    say_troubles(summary)
    with unless_closed(sys.stdout):
        show("\n".join(results(summary)))
        _show_rates(workspace)
        show("\n".join(places(summary)))
    return REFUSED if summary.refused else 0


def _show_rates(workspace: Path) -> None:
    from ..flows.commands.status import rates

    rows = [
        (
            row["label"],
            row["population"],
            f"{row['exceeded']} of {row['n']}",
            f"{row['rate']:.1%}",
            f"{row['ci_low']:.1%} to {row['ci_high']:.1%}",
            None if row["expected_rate"] is None else f"{row['expected_rate']:.1%}",
            f"{row['exceeded_with_doubts']} of {row['n']}",
        )
        for row in rates(workspace)
    ]
    if rows:
        show()
        show_rows(("quantity", "voyages", "exceeded", "rate", "interval", "expected from climate", "with doubts"), rows)
        show()


def forecast_line(status: Mapping[str, Any]) -> str:
    """A row of `forecast_status`."""
    line = f"{status['voyage']}: {status['state'].replace('_', ' ')}"
    if not status["issued_utc"]:
        return line
    first, *others = status["source_files"]
    files = f"{first} and {len(others):,} more" if others else first
    issued, until = (f"{status[name]:%Y-%m-%d %H:%M} UTC" for name in ("issued_utc", "until_utc"))
    return f"{line} at the latest report; issued {issued}, until {until}; {files}"
