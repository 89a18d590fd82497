"""The nightly steps, in order. `--direct` and the Prefect flow both run these."""

import errno
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

import duckdb

from ...models.core.errors import InputError, WorkspaceError
from ...warehouse.published import publish_with_warnings
from ...warehouse.run_markers import mark_unfinished
from ...warehouse.tables import FORECAST_STATUS
from ...warehouse.workspace import Workspace
from ..progress import Progress
from .alert import alert, alert_earlier_failures, alert_failure
from .collect import collect
from .compare import compare, long_term
from .context import RunContext, describe
from .define import define
from .hindcasts import sample_hindcasts
from .load import load
from .losses import find_losses
from .pending_news import fill_summary, keep_logs
from .predict import predict
from .statistics import statistics
from .track import track

_LASTING_ERRORS = (
    *(errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EACCES, errno.EPERM),
    *(errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EEXIST, errno.ENAMETOOLONG, errno.ELOOP, errno.EINVAL),
)


@dataclass(frozen=True)
class Step:
    name: str
    doing: str
    work: Callable[[RunContext], None]
    writes: bool = True
    """Whether it changes the writer's database, which it then does in one transaction."""

    def __call__(self, context: RunContext) -> None:
        context.say(self.doing)
        if not self.writes:
            self.work(context)
            return
        known = dict(context.summary.logs)
        with context.transaction():
            self.work(context)
            read = {path: log for path, log in context.summary.logs.items() if known.get(path) is not log}
            keep_logs(context, read)


def _publish(context: RunContext) -> None:
    if context.outcome is None:  # a second try only publishes
        with context.transaction():
            fill_summary(context)
        mark_unfinished(context.workspace, context.run)
        context.end("done")
    context.close()
    before, new = publish_with_warnings(context.workspace, context.database)
    # A run that died after publishing never showed the warnings about its copy.
    context.summary.warnings[:0] = [*before, *new] if context.follows_failure else new
    context.summary.warehouse = context.workspace.warehouse


def _forecasts(context: RunContext) -> None:
    listing = context.files.layout.forecasts()
    were_read = context.workspace.forecasts_read.exists() or context.store.fingerprints(FORECAST_STATUS.name)
    if listing.files or listing.faults or were_read:
        from .forecasts import update_forecasts  # a workspace with none need not import their readers

        update_forecasts(context, listing)


def _report(context: RunContext) -> None:
    from ..pages import draw_pages  # a run without reports need not import them

    drawn = draw_pages(context.workspace)
    context.summary.report = drawn.index
    context.summary.refused |= drawn.refused


DERIVE = (
    Step("define", "Reading settings, vessels, voyages and climate", define),
    Step("load", "Reading logs", load),
    Step("track", "Checking reports and following tracks", track),
    Step("hindcasts", "Interpolating hindcasts to the reports", sample_hindcasts),
    Step("predict", "Computing design values", predict),
    Step("compare", "Comparing predictions with observations", compare),
    Step("long_term", "Counting slams and hours beyond limits", long_term),
    Step("forecasts", "Sailing ahead through the forecasts", _forecasts),
    Step("statistics", "Updating exceedance statistics", statistics),
    Step("losses", "Looking for anything that has gone", find_losses),
)
"""What follows from the archive and the journal, and from what the last run read of the forecasts."""

COLLECT = Step("collect", "Archiving new and changed files", collect)
ALERT = Step("alert", "Raising alerts", alert, writes=False)
PUBLISH = Step("publish", "Publishing the warehouse", _publish, writes=False)
REPORT = Step("report", "Drawing reports", _report, writes=False)


def nightly_steps(*, reports: bool) -> tuple[Step, ...]:
    return (COLLECT, *DERIVE, ALERT, PUBLISH, *([REPORT] if reports else []))


def is_transient(error: BaseException) -> bool:
    """Whether a step is worth another try: a share or network dropped out, memory ran short, or a file was locked.

    Bad input, a damaged workspace and a fault in Hindsea would only fail again.
    """
    if isinstance(error, InputError):
        return False
    if isinstance(error, WorkspaceError):
        cause = error.__cause__
        return isinstance(cause, PermissionError) or (isinstance(cause, duckdb.IOException) and "lock" in str(cause))
    if isinstance(error, OSError):
        return error.errno not in _LASTING_ERRORS
    return isinstance(error, MemoryError | duckdb.IOException | duckdb.OutOfMemoryException)


@contextmanager
def alerting_failure(context: RunContext) -> Iterator[None]:
    """Send an alert if the block fails, and record that for `status`, unless a block within it has done so."""
    try:
        yield
    except Exception as error:
        if not context.failure_told:
            context.failure_told = True
            alert_failure(context, error)
        raise


@contextmanager
def watched(context: RunContext, wait_s: float = 0) -> Iterator[None]:
    """Begin a nightly run, and send an alert if it fails."""
    context.watched = True
    with alerting_failure(context), context.workspace.turn(wait_s, context.say), context.begun():
        alert_earlier_failures(context)
        yield


def record_failure(context: RunContext, error: Exception) -> None:
    """Record and alert the failure of a run that could not begin."""
    with suppress(Exception), watched(context):
        raise error


def tell_failure(workspace: Workspace, progress: Progress, run: int, error: Exception) -> None:
    """Record and alert the failure of a run outside the steps. Its number is 0 if the journal does not know of it."""
    context = RunContext(workspace, "run", progress)
    context.summary.run = run
    if run:
        with suppress(Exception), closing(context):
            context.end("failed", describe(error))
    alert_failure(context, error)
