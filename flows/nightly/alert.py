"""Raising and delivering alerts.

A message is journalled before it is sent, and its delivery afterwards. So a crash can repeat it, under the same key,
and cannot lose it; and a rebuild, which replays the journal, knows what has been told.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, fields, replace

from ...models.core.digests import digest
from ...models.settings.comparison import AlertSettings
from ...warehouse.run_markers import Failure, note_failure, unrecorded_failures
from ...warehouse.store import records
from ..alerts import news
from ..alerts.channels import RECIPIENT, channels
from ..alerts.messages import Message, Wording
from ..alerts.sending import sending
from ..summary import count
from .context import RunContext, describe, utc_now
from .pending_news import compared_voyages


def alert(night: RunContext) -> None:
    """The nightly step: raise an alert for all that has not had one, and send those that have a channel."""
    with night.transaction():
        store, settings = night.store, night.project.settings
        wording = Wording(night.workspace.root.name, settings.alerts, settings.simulated, news.latest_report(store))
        # Under the same rules and channels, only a voyage that was compared again can have new values.
        rules = {"rules": digest(settings.alerts.model_dump(), channels())}
        voyages = compared_voyages(store) if store.fingerprints("alerts") == rules else None
        found = [
            *news.values(store, settings.alerts, voyages),
            *news.failing_designs(store),
            *news.silences(store, settings.alerts, utc_now()),
            *news.refusals(store),
            *news.losses(store, settings.alerts),
        ]
        _raise(night, wording, found)
        store.remember("alerts", rules)
    _deliver(night)


def alert_earlier_failures(night: RunContext) -> None:
    """A run that was killed, or could not write, left this undone. It comes first, in case this run goes alike."""
    if _raise_failures(night, night.run):
        _deliver(night)


def alert_failure(night: RunContext, error: Exception | None) -> None:
    """Tell that a run failed, even if the workspace cannot be written. With no error, it was killed. Never raises."""
    if error is None or night.outcome == "failed":
        with suppress(Exception), night.workspace.locked():
            try:
                if error is None:
                    night.settle_earlier_runs()
                _raise_failures(night, None)
                _deliver(night)
                return
            finally:
                night.close()
    if error is not None:
        with suppress(Exception):
            _tell_unrecorded(night, error)


def _tell_unrecorded(night: RunContext, error: Exception) -> None:
    """Leave word for `status` and for the next run, which journals it, and alert whoever has not been told."""
    error_number = (error.errno or 0) if isinstance(error, OSError) else 0
    failure = note_failure(night.workspace, utc_now(), night.run, describe(error), error_number)
    if untold := [channel for channel in channels() if channel not in failure.reached]:
        [message] = _wording(night).compose([news.unrecorded(failure)])
        with sending(night.workspace) as sender:
            for channel in untold:
                delivery = sender.send(channel, message, failure.reached)
                failure.reached += delivery.reached if delivery.failure else [channel]
        failure.save()


def _wording(night: RunContext) -> Wording:
    return Wording(night.workspace.root.name, AlertSettings(), night.summary.simulated)


def _raise_failures(night: RunContext, current: int | None) -> bool:
    unrecorded = unrecorded_failures(night.workspace)
    with night.transaction():
        journalled = list(news.failures(night.store, current))
        for failure in unrecorded:
            _raise_unrecorded(night, failure, journalled)
        raised = _raise(night, _wording(night), journalled)
    for failure in unrecorded:
        failure.path.unlink(missing_ok=True)
    return bool(raised or unrecorded)


def _raise_unrecorded(night: RunContext, failure: Failure, journalled: Sequence[news.News]) -> None:
    """Journal the message that was sent at the time, and who got it. It stands for the journal's word of that run."""
    piece = news.unrecorded(failure)
    piece = replace(piece, implies=tuple(each.key for each in journalled if each.about == piece.about))
    for message in _raise(night, _wording(night), [piece], failure.reached):
        _record_tries(night, message, dict.fromkeys(failure.reached))


def _raise(
    night: RunContext, wording: Wording, found: Sequence[news.News], reached: Iterable[str] = ()
) -> list[Message]:
    told = _told(night) if found else set()
    messages = wording.compose(piece for piece in found if piece.key not in told)
    # A run that failed may have had other channels than this one has.
    wanted = list(dict.fromkeys([*channels(), *(name for name in reached if RECIPIENT not in name)]))
    rows = [
        asdict(message) | {"run": night.run or None, "covers": covers, "channels": wanted}
        for message, covers in messages.items()
    ]
    if rows:
        night.store.record(alerts={name: [row[name] for row in rows] for name in rows[0]})
    return list(messages)


def _told(night: RunContext) -> set[str]:
    """The keys of news that needs no alert. What reached nobody, and waits for no channel that is set up, does."""
    covered = night.store.query("alerts_covered")
    if channels():
        covered = covered[covered["sent"] | covered["channel"].isin(channels())]
    return set(covered["key"].tolist())


def _record_tries(night: RunContext, message: Message, failures: Mapping[str, str | None]) -> None:
    """For each channel or recipient that was tried, why it failed, or None."""
    alike = {"key": message.key, "run": night.run or None, "tried_utc": utc_now()}
    rows = {name: [value] * len(failures) for name, value in alike.items()}
    night.store.record(deliveries=rows | {"channel": [*failures], "failure": [*failures.values()]})


def _deliver(night: RunContext) -> None:
    if not channels():
        return
    with night.transaction():
        waiting = [row for row in records(night.store.query("alerts_waiting")) if row["channel"] in channels()]
    if not waiting:
        return
    left, reasons = Counter(row["channel"] for row in waiting), {}
    with sending(night.workspace) as sender:
        for done, row in enumerate(waiting):
            night.advance(done, len(waiting))
            channel, message = row["channel"], Message(*(row[field.name] for field in fields(Message)))
            delivery = sender.send(channel, message, [] if row["reached"] is None else list(row["reached"]))
            if delivery.tried:
                with night.transaction():
                    _record_tries(night, message, dict.fromkeys(delivery.reached) | {channel: delivery.failure})
            if delivery.failure:
                reasons[channel] = delivery.failure
            else:
                left[channel] -= 1
                night.summary.alerts_sent += 1
    night.summary.alert_failures = [
        f"{count(left[channel], 'alert')} to {channel}: {why}. The next run tries again."
        for channel, why in reasons.items()
    ]
