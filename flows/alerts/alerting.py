"""Raising and delivering alerts.

A message is journalled before it is sent, and its delivery afterwards. So a crash can repeat it, under the same key,
and cannot lose it; and a rebuild, which replays the journal, knows what has been told.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, fields
from pathlib import Path
from tempfile import TemporaryDirectory

from ...models.records.digests import digest
from ...models.records.errors import InputError
from ...models.records.settings.alerts import AlertSettings
from ...warehouse.workspace import Workspace
from ..nightly.night import Night, describe, utc_now
from ..prefect_setup import configure_prefect
from ..summary import count
from . import news
from .channels import BLOCKS, EMAIL, WEBHOOK, channels
from .messages import Message, Wording

_MOST_FAILURES = 3
"""Then a channel is left alone until the next run, since each try may take a time-out."""

Send = Callable[[str, Message], str | None]


def alert(night: Night) -> None:
    """The nightly step: tell all that has not been told."""
    with night.transaction():
        store, settings = night.store, night.project.settings
        wording = Wording(night.workspace.root.name, settings.alerts, settings.simulated, news.latest_report(store))
        found = [
            *news.values(store, settings.alerts),
            *news.failing_designs(store),
            *news.silences(store, settings.alerts, utc_now()),
            *news.refusals(store),
        ]
        _raise(night, wording, found)
    _deliver(night)


def alert_earlier_failures(night: Night) -> None:
    """A run that was killed could not tell. This one does so first, in case it goes the same way."""
    if channels() and _raise_failures(night, night.run):
        _deliver(night)


def alert_failure(night: Night, error: Exception | None) -> None:
    """Tell that a run failed, even if the workspace cannot be written. This never raises."""
    if not channels():
        return
    with suppress(Exception):
        try:
            _raise_failures(night, None)
            _deliver(night)
            if night.outcome == "failed" or error is None:
                return
        except Exception:
            if error is None:
                raise
        finally:
            night.close()
        piece = news.News("failed", f"failed/{digest(describe(error))}", night.workspace.root.name, describe(error))
        [message] = Wording(night.workspace.root.name, AlertSettings()).compose([piece])
        _send_unrecorded(night.workspace, message)


def send_test(workspace: Path) -> dict[str, str | None]:
    """Send a test message to each channel, and return why it failed there, if it did. Nothing is stored."""
    if not channels():
        raise InputError(f"No alerts are set up. Set {WEBHOOK}, {EMAIL} or {BLOCKS} in the environment.")
    key = f"test-{digest(utc_now())}"
    message = Message(
        key, "operations", "test", None, "Hindsea operations: a test", f"Alerts arrive here.\n\nKey: {key}"
    )
    place = Workspace(workspace.absolute())
    if place.private.is_dir():
        return _send_unrecorded(place, message)
    # Prefect needs a home, and a test must not start a workspace.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        stand_in = Workspace(Path(scratch, place.root.name))
        stand_in.private.mkdir(parents=True)
        return _send_unrecorded(stand_in, message)


def _send_unrecorded(workspace: Workspace, message: Message) -> dict[str, str | None]:
    with _sending(workspace) as send:
        return {channel: send(channel, message) for channel in channels()}


def _raise_failures(night: Night, current: int | None) -> bool:
    with night.transaction():
        wording = Wording(night.workspace.root.name, AlertSettings(), night.summary.simulated)
        return _raise(night, wording, news.failures(night.store, current))


def _raise(night: Night, wording: Wording, found: Iterable[news.News]) -> bool:
    told = set(night.store.query("alerts_covered")["key"].tolist())
    messages = wording.compose(piece for piece in found if piece.key not in told)
    rows = [
        asdict(message) | {"run": night.run or None, "covers": covers, "channels": channels()}
        for message, covers in messages.items()
    ]
    if rows:
        night.store.record(alerts={name: [row[name] for row in rows] for name in rows[0]})
    return bool(rows)


def _deliver(night: Night) -> None:
    with night.transaction():
        waiting = [row for row in news.rows(night.store.query("alerts_waiting")) if row["channel"] in channels()]
    if not waiting:
        return
    left, failed, reasons = Counter(row["channel"] for row in waiting), Counter[str](), {}
    with _sending(night.workspace) as send:
        for done, row in enumerate(waiting):
            night.advance(done, len(waiting))
            if failed[channel := row["channel"]] >= _MOST_FAILURES:
                continue
            failure = send(channel, Message(*(row[field.name] for field in fields(Message))))
            tried = {"key": row["key"], "channel": channel, "tried_utc": utc_now(), "failure": failure}
            with night.transaction():
                night.store.record(deliveries={"run": [night.run or None]} | {name: [tried[name]] for name in tried})
            if failure:
                failed[channel], reasons[channel] = failed[channel] + 1, failure
            else:
                left[channel] -= 1
                night.summary.alerts_sent += 1
    night.summary.alert_failures = [
        f"{count(left[channel], 'alert')} to {channel}: {why}. The next run tries again."
        for channel, why in reasons.items()
    ]


@contextmanager
def _sending(workspace: Workspace) -> Iterator[Send]:
    configure_prefect(workspace)
    from .prefect_blocks import Sender  # only a run that has something to send waits for Prefect

    with ExitStack() as stack:
        yield Sender(workspace, stack).send
