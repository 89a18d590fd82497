"""Whether the night after a run may pass quietly if no file changes, and until when."""

import posixpath
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from ...ingest.climate.hindcasts.hindcast import NOTES_SUFFIX
from ...warehouse.store import records
from ...warehouse.tables import Private
from ..alerts.news import latest_report
from ..quiet_night import SURVEYED, Settled, Survey, pages_stamp, record_stamp
from .context import RunContext


def terms_of_quiet(context: RunContext, before: Survey) -> Settled | None:
    """Once the alerts are raised; None if the next run has something to try again.

    `before` is from before the run began, so that a file which changed while it ran is new to the next.
    """
    known = context.intake.versions
    # A hindcast's notes may name files anywhere, by a pattern.
    has_notes = any(name.lower().endswith(NOTES_SUFFIX) and context.intake.is_present(name) for name in known)
    if has_notes or context.intake.waiting or context.store.query("tried_again")["things"].iloc[0]:
        return None
    folders = sorted(set(filter(None, map(posixpath.dirname, known))))
    others = [folder for folder in folders if folder.partition("/")[0] not in SURVEYED]
    inputs = before.inputs if others == before.other_folders else ""
    until_s = min((each for each in _alerts_due_s(context) if each >= before.at_s), default=None)
    return Settled(inputs, others, "", None, before.at_s, until_s, context.summary.simulated)


def settle(context: RunContext, terms: Settled, *, with_pages: bool) -> None:
    """Once the run has ended well."""
    workspace = context.workspace
    pages = pages_stamp(workspace) if with_pages and not context.summary.refused else None
    replace(terms, record=record_stamp(workspace), pages=pages).write(workspace)


def _alerts_due_s(context: RunContext) -> Iterator[float]:
    """The times at which the clock alone may bring news, in seconds since 1970."""

    def later(moment: datetime, hours: float) -> float:
        return moment.replace(tzinfo=UTC).timestamp() + 3600 * hours

    store, settings = context.store, context.project.settings
    if latest := latest_report(store):
        yield from (later(latest, 0), later(latest, 24 * settings.alerts.recent_days))
    yield from (later(row["since_utc"], settings.alerts.silent_h) for row in records(store.query("alert_silences")))
    issues = store.select(Private.FORECAST_STATUS, ["issued_utc"])["issued_utc"].dropna()
    yield from (later(issued, settings.forecasts.stale_h) for issued in issues)
