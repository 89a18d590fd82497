"""The nightly steps, in order. `--direct` and the Prefect flow both run these."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ...warehouse.published import publish as publish_database
from ...warehouse.published import warnings as published_warnings
from ...warehouse.run_markers import mark_unfinished
from .alert import alert, alert_earlier_failures, alert_failure
from .collect import collect
from .compare import compare, long_term
from .context import RunContext
from .define import define
from .hindcasts import sample_hindcasts
from .load import load
from .losses import find_losses
from .pending_news import fill_summary, keep_logs
from .predict import predict
from .statistics import statistics
from .track import track


@dataclass(frozen=True)
class Step:
    name: str
    doing: str
    work: Callable[[RunContext], None]
    writes: bool = True
    """Whether it changes the writer's database, which it then does in one transaction."""

    def __call__(self, night: RunContext) -> None:
        night.say(self.doing)
        if self.writes:
            known = dict(night.summary.logs)
            with night.transaction():
                self.work(night)
                keep_logs(night, {path: log for path, log in night.summary.logs.items() if known.get(path) is not log})
        else:
            self.work(night)


def _publish(night: RunContext) -> None:
    if night.outcome is None:  # a second try only publishes
        with night.transaction():
            fill_summary(night)
        mark_unfinished(night.workspace, night.run)
        night.end("done")
    night.close()
    before = published_warnings(night.workspace)
    publish_database(night.workspace, night.database)
    standing = dict.fromkeys([*before, *published_warnings(night.workspace)])
    # A run that died after publishing never gave those of its copy.
    night.summary.warnings[:0] = [text for text in standing if night.follows_failure or text not in before]
    night.summary.warehouse = night.workspace.warehouse


def _report(night: RunContext) -> None:
    from ..pages import draw_pages  # a run without reports need not import them

    drawn = draw_pages(night.workspace)
    night.summary.report = drawn.index
    night.summary.refused |= drawn.refused


DERIVE = (
    Step("define", "Reading settings, vessels, voyages and climate", define),
    Step("load", "Reading logs", load),
    Step("track", "Checking reports and following tracks", track),
    Step("hindcasts", "Interpolating hindcasts to the reports", sample_hindcasts),
    Step("predict", "Computing design values", predict),
    Step("compare", "Comparing predictions with observations", compare),
    Step("long_term", "Counting slams and hours beyond limits", long_term),
    Step("statistics", "Updating exceedance statistics", statistics),
    Step("losses", "Looking for anything that has gone", find_losses),
)
"""What follows from the archive and the journal alone."""

COLLECT = Step("collect", "Archiving new and changed files", collect)
ALERT = Step("alert", "Raising alerts", alert, writes=False)
PUBLISH = Step("publish", "Publishing the warehouse", _publish, writes=False)
REPORT = Step("report", "Drawing reports", _report, writes=False)


def nightly_steps(*, reports: bool) -> tuple[Step, ...]:
    return (COLLECT, *DERIVE, ALERT, PUBLISH, *([REPORT] if reports else []))


@contextmanager
def telling_failure(night: RunContext) -> Iterator[None]:
    """Send an alert if the block fails, and leave word for `status`, unless a block within it has done so."""
    try:
        yield
    except Exception as error:
        if not night.failure_told:
            night.failure_told = True
            alert_failure(night, error)
        raise


@contextmanager
def watched(night: RunContext, wait_s: float = 0) -> Iterator[None]:
    """Begin a nightly run, and send an alert if it fails."""
    night.watched = True
    with telling_failure(night), night.workspace.turn(wait_s, night.say), night.begun():
        alert_earlier_failures(night)
        yield


def record_failure(night: RunContext, error: Exception) -> None:
    """Put on record, and tell of, a run that failed before it could begin."""
    with suppress(Exception), watched(night):
        raise error
