"""The step that raises and delivers alerts, and the alerts about failed runs.

A message is journalled before it is sent, and its delivery afterwards. So a crash can repeat it, under the same key,
and cannot lose it; and a rebuild, which replays the journal, knows what has been told.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, fields, replace

from ...models.core.digests import digest
from ...models.settings.comparison import AlertSettings
from ...reports.words import count
from ...warehouse.run_markers import Failure, note_failure, unrecorded_failures
from ...warehouse.store import records
from ..alerts import news
from ..alerts.channels import channels
from ..alerts.forecasts import forecast_news
from ..alerts.messages import RECIPIENT, Message, Wording
from ..alerts.sending import sending
from .context import RunContext, describe, utc_now
from .pending_news import compared_voyages


def alert(context: RunContext) -> None:
    """The nightly step: raise an alert for all that has not had one, and send those that have a channel."""
    with context.transaction():
        store, settings = context.store, context.project.settings
        wording = Wording(context.workspace.root.name, settings.alerts, settings.simulated, news.latest_report(store))
        # Under the same rules and channels, only a voyage that was compared again can have new values.
        rules = {"rules": digest(settings.alerts.model_dump(), channels())}
        voyages = compared_voyages(store) if store.fingerprints("alerts") == rules else None
        found = [
            *news.values(store, settings.alerts, voyages),
            *news.failing_designs(store),
            *news.silences(store, settings.alerts, utc_now()),
            *forecast_news(store, settings, utc_now()),
            *news.refusals(store),
            *news.losses(store, settings.alerts),
        ]
        _raise(context, wording, found)
        store.remember("alerts", rules)
    _deliver(context)


def alert_earlier_failures(context: RunContext) -> None:
    """Alert the failures of runs that were killed or could not write. It comes first, in case this run fails too."""
    if _raise_failures(context, context.run):
        _deliver(context)


def alert_failure(context: RunContext, error: Exception | None) -> None:
    """Alert a failed run, even if the workspace cannot be written. With no error, it was killed. Never raises."""
    if error is None or context.outcome == "failed":
        with suppress(Exception), context.workspace.locked():
            try:
                if error is None:
                    context.settle_earlier_runs()
                _raise_failures(context, None)
                _deliver(context)
                return
            finally:
                context.close()
    if error is not None:
        with suppress(Exception):
            _alert_unrecorded(context, error)


def _alert_unrecorded(context: RunContext, error: Exception) -> None:
    """Save the failure for `status` and for the next run to journal, and send it to the channels that lack it."""
    error_number = (error.errno or 0) if isinstance(error, OSError) else 0
    failure = note_failure(context.workspace, utc_now(), context.run, describe(error), error_number)
    unreached = [channel for channel in channels() if channel not in failure.reached]
    if unreached:
        [message] = _wording(context).compose([news.unrecorded(failure)])
        with sending(context.workspace) as sender:
            for channel in unreached:
                delivery = sender.send(channel, message, failure.reached)
                failure.reached += delivery.reached if delivery.failure else [channel]
        failure.save()


def _wording(context: RunContext) -> Wording:
    return Wording(context.workspace.root.name, AlertSettings(), context.summary.simulated)


def _raise_failures(context: RunContext, current: int | None) -> bool:
    unrecorded = unrecorded_failures(context.workspace)
    with context.transaction():
        journalled = list(news.failures(context.store, current))
        for failure in unrecorded:
            _raise_unrecorded(context, failure, journalled)
        raised = _raise(context, _wording(context), journalled)
    for failure in unrecorded:
        failure.path.unlink(missing_ok=True)
    return bool(raised or unrecorded)


def _raise_unrecorded(context: RunContext, failure: Failure, journalled: Sequence[news.News]) -> None:
    """Journal the message that was sent at the time, and who got it. It replaces the alert about that run's entry."""
    piece = news.unrecorded(failure)
    piece = replace(piece, implies=tuple(each.key for each in journalled if each.about == piece.about))
    for message in _raise(context, _wording(context), [piece], failure.reached):
        _record_tries(context, message, dict.fromkeys(failure.reached))


def _raise(
    context: RunContext, wording: Wording, found: Sequence[news.News], reached: Iterable[str] = ()
) -> list[Message]:
    covered = _covered_keys(context) if found else set()
    messages = wording.compose(news.with_events(context.store, [each for each in found if each.key not in covered]))
    # A run that failed may have had other channels than this one has.
    wanted = list(dict.fromkeys([*channels(), *(name for name in reached if RECIPIENT not in name)]))
    rows = [
        asdict(message) | {"run": context.run or None, "covers": covers, "channels": wanted}
        for message, covers in messages.items()
    ]
    if rows:
        context.store.record(alerts={name: [row[name] for row in rows] for name in rows[0]})
    return list(messages)


def _covered_keys(context: RunContext) -> set[str]:
    """The keys of news that has had its alert. With channels set up, that must be sent or waiting for one of them."""
    covered = context.store.query("alerts_covered")
    if channels():
        covered = covered[covered["sent"] | covered["channel"].isin(channels())]
    return set(covered["key"].tolist())


def _record_tries(context: RunContext, message: Message, failures: Mapping[str, str | None]) -> None:
    """Journal each channel or recipient that was tried, with why it failed or None."""
    alike = {"key": message.key, "run": context.run or None, "tried_utc": utc_now()}
    rows = {name: [value] * len(failures) for name, value in alike.items()}
    context.store.record(deliveries=rows | {"channel": [*failures], "failure": [*failures.values()]})


def _deliver(context: RunContext) -> None:
    if not channels():
        return
    with context.transaction():
        waiting = [row for row in records(context.store.query("alerts_waiting")) if row["channel"] in channels()]
    if not waiting:
        return
    left, reasons = Counter(row["channel"] for row in waiting), {}
    with sending(context.workspace) as sender:
        for done, row in enumerate(waiting):
            context.advance(done, len(waiting))
            channel, message = row["channel"], Message(*(row[field.name] for field in fields(Message)))
            delivery = sender.send(channel, message, [] if row["reached"] is None else list(row["reached"]))
            if delivery.tried:
                with context.transaction():
                    _record_tries(context, message, dict.fromkeys(delivery.reached) | {channel: delivery.failure})
            if delivery.failure:
                reasons[channel] = delivery.failure
            else:
                left[channel] -= 1
                context.summary.alerts_sent += 1
    context.summary.alert_failures = [
        f"{count(left[channel], 'alert')} to {channel}: {why}. The next run tries again."
        for channel, why in reasons.items()
    ]
