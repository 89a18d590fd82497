"""The nightly steps, in order. `--direct` and the Prefect flow both run these."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ...warehouse.published import publish as publish_database
from ..alerts.alerting import alert, alert_earlier_failures, alert_failure
from ..alerts.channels import channels
from .collect import collect
from .compare import compare
from .define import define
from .hindcasts import sample_hindcasts
from .load import load
from .long_term import long_term
from .night import Night
from .predict import predict
from .statistics import statistics
from .track import track

_SEVERITIES = ("wrong", "excluded", "doubtful", "note")


@dataclass(frozen=True)
class Step:
    name: str
    doing: str
    work: Callable[[Night], None]
    writes: bool = True
    """Whether it changes the writer's database, which it then does in one transaction."""

    def __call__(self, night: Night) -> None:
        night.progress(self.doing)
        if self.writes:
            with night.transaction():
                self.work(night)
        else:
            self.work(night)


def _take_stock(night: Night) -> None:
    """Find what the user has not yet been told: all that arose since the last run that was done."""
    store = night.store
    refused = store.query("new_refusals")
    night.summary.refused = dict(zip(refused["path"], refused["reason"], strict=True))
    standing = dict.fromkeys(store.query("warning_texts")["text"].tolist(), "")
    new, gone = store.mismatches("told", standing)
    store.remember("told", dict.fromkeys(new, ""), gone)
    night.summary.warnings = new
    if night.summary.logs:
        flags = store.select("store.flag_counts", path=night.summary.logs).groupby("severity")["flags"].sum()
        night.summary.flags = {name: int(flags[name]) for name in _SEVERITIES if name in flags}


def _publish(night: Night) -> None:
    if night.outcome is None:  # a second try only publishes
        with night.transaction():
            _take_stock(night)
        night.end("done")
    night.close()
    publish_database(night.workspace, night.database)
    night.summary.warehouse = night.workspace.warehouse


def _report(night: Night) -> None:
    from ..report import draw_pages  # a run without reports need not import them

    night.summary.report = draw_pages(night.workspace)


DERIVE = (
    Step("define", "Reading settings, vessels, voyages and climate", define),
    Step("load", "Reading logs", load),
    Step("track", "Checking reports and following tracks", track),
    Step("hindcasts", "Interpolating hindcasts to the reports", sample_hindcasts),
    Step("predict", "Computing design values", predict),
    Step("compare", "Comparing predictions with observations", compare),
    Step("long_term", "Counting slams and hours beyond limits", long_term),
    Step("statistics", "Updating exceedance statistics", statistics),
)
"""What follows from the archive and the journal alone."""

COLLECT = Step("collect", "Archiving new and changed files", collect)
ALERT = Step("alert", "Sending alerts", alert, writes=False)
PUBLISH = Step("publish", "Publishing the warehouse", _publish, writes=False)
REPORT = Step("report", "Drawing reports", _report, writes=False)


def nightly_steps(*, reports: bool) -> tuple[Step, ...]:
    return (COLLECT, *DERIVE, *([ALERT] if channels() else []), PUBLISH, *([REPORT] if reports else []))


@contextmanager
def watched(night: Night, wait_s: float = 0) -> Iterator[None]:
    """Begin a nightly run, and send an alert if it fails."""
    night.watched = True
    try:
        with night.workspace.turn(wait_s, night.progress), night.begun():
            alert_earlier_failures(night)
            yield
    except Exception as error:
        alert_failure(night, error)
        raise


def record_failure(night: Night, error: Exception) -> None:
    """Put on record, and tell of, a run that failed before it could begin."""
    with suppress(Exception), watched(night):
        raise error
