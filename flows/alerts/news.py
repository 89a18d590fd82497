"""What is worth an alert, each piece under a key that does not depend on when or how often it is found."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from ...models.core.digests import digest
from ...models.navigation.sphere import position_text
from ...models.settings.comparison import AlertSettings
from ...models.voyage.quantities import UNBOUNDED
from ...warehouse.run_markers import Failure
from ...warehouse.store import Store, records
from ...warehouse.tables import Private
from ..summary import utc_text

_MOST_STEPS = 50
_KINDS_OF_LIMITS = {("exceeded", "limit"): "limit", ("near", "limit"): "near_limit"}
_ORIGINS = {
    "observed": "logged",
    "as_logged": "calculated from the log",
    "worst_heading": "at most, calculated for the worst heading",
    "climate": "for the most part from the climate",
    "condition": "in the loading condition",
    None: "is possible",
}


@dataclass(frozen=True)
class News:
    kind: str
    key: str
    about: str
    """The ship and voyage, the file or the run. News of one kind about one thing shares a message."""
    text: str
    voyage: str | None = None
    when: datetime | None = None
    implies: tuple[str, ...] = ()
    """The keys of lesser news, which need not be told after this."""
    started: datetime | None = None
    """When the weather took the value beyond its threshold."""
    event: tuple[datetime, datetime] | None = None
    """When the spell of weather that it belongs to began and ended, as in the view `events`."""
    quantity: str = ""


def latest_report(store: Store) -> datetime | None:
    return records(store.query("latest_report"))[0]["latest_utc"]


def values(store: Store, settings: AlertSettings, voyages: Collection[str] | None = None) -> Iterator[News]:
    """Thresholds that were exceeded, possibly or nearly so, and values that would have if they had counted."""
    wanted = store.select(Private.VOYAGES, ["voyage"])["voyage"].tolist() if voyages is None else list(voyages)
    for row in records(store.query("alert_values", wanted={"voyage": wanted})) if wanted else ():
        if row["declared"] or settings.passages:
            key, *implies = _value_keys(row, settings)
            kind = _KINDS_OF_LIMITS.get((row["kind"], row["level"])) or row["kind"]
            about, text = about_voyage(row), _value_text(row)
            piece = News(kind, key, about, text, row["voyage"], row["time_utc"], tuple(implies))
            yield replace(piece, started=row["started_utc"], quantity=row["label"])


def with_events(store: Store, found: Sequence[News]) -> Iterator[News]:
    """The news, each piece with the event that it belongs to."""
    spans: dict[str | None, list[tuple[datetime, datetime]]] = {}
    if voyages := {piece.voyage for piece in found if piece.started}:
        for row in records(store.select("events", ["voyage", "started_utc", "ended_utc"], voyage=voyages)):
            spans.setdefault(row["voyage"], []).append((row["started_utc"], row["ended_utc"]))
    for piece in found:
        own = (span for span in spans.get(piece.voyage, ()) if piece.started and span[0] <= piece.started <= span[1])
        yield replace(piece, event=next(own, None))


def _value_keys(row: dict[str, Any], settings: AlertSettings) -> list[str]:
    """The worst first. A value that is only doubtful, or only possible, does not cover a more certain one."""
    what = f"{row['voyage']}/{row['quantity']}/{row['item']}"
    if row["level"] == "limit":
        what = f"{what}/limit"
    if row["kind"] in ("near", "suspect"):
        return [f"near/{what}" if row["kind"] == "near" else f"suspect/{what}/{row['time_utc'].isoformat()}"]
    steps = steps_beyond(row["ratio"], settings)
    names = ["possible"] if row["kind"] == "possible" else ["doubtful"] if row["doubtful"] else ["exceeded", "doubtful"]
    event = f"{what}/{row['event_utc'].isoformat()}" if row["event_utc"] else what
    keys = [f"{name}/{event}/{step}" for name in names for step in range(steps, -1, -1)]
    return [*keys, f"near/{what}"] if names[0] == "exceeded" else keys


def steps_beyond(ratio: float | None, settings: AlertSettings) -> int:
    """How many times a value has grown enough past its threshold to be told again."""
    return max(math.floor(min(((ratio or 1) - 1) / settings.worse_by, _MOST_STEPS)), 0)


def _value_text(row: dict[str, Any]) -> str:
    value, threshold = amount_text(row, "value"), amount_text(row, "threshold")
    origin = _ORIGINS[row["judged_on"]]
    if row["value"] == math.inf and row["judged_on"] is None:
        origin = "at worst"
    is_limit = "limit" in (row["against"], row["level"])
    against = "limit" if is_limit else "design value" if row["declared"] else "prediction"
    ratio = "" if row["ratio"] in (None, math.inf) else f" (ratio {row['ratio']:.3f})"
    place = "" if row["lat"] is None or row["lon"] is None else f" at {position_text(row['lat'], row['lon'])}"
    file = row["kept_from"] or row["source_file"]
    source = ", ".join(filter(None, (file, row["source_part"], f"line {row['source_line']}")))
    doubt = " The value is DOUBTFUL: check it with the ship." if row["doubtful"] else ""
    doubt += f" {row['because']}" if row["because"] else ""
    flags = f" Flags on the report: {row['flags']}." if row["flags"] else ""
    remarks = f' Remarks in the log: "{row["remarks"]}"' if row["remarks"] else ""
    return (
        f"{quantity_text(row)}: {value} {origin}, against a {against} of {threshold}{ratio}, "
        f"on {utc_text(row['time_utc'])}{place}. Source: {source}.{doubt}{flags}{remarks}"
    )


def failing_designs(store: Store) -> Iterator[News]:
    """Limits that are exceeded at the design condition, which a calm log would never show."""
    for row in records(store.query("alert_designs")):
        text = f"{quantity_text(row)}: {amount_text(row, 'value')}, against a limit of {amount_text(row, 'threshold')}."
        key = f"design/{row['voyage']}/{row['quantity']}/{row['item']}"
        yield News("design", key, about_voyage(row), text, row["voyage"])


def time_now(store: Store, settings: AlertSettings, clock: datetime) -> datetime:
    """By the clock, or in a study of old logs by the latest report."""
    latest = latest_report(store) or clock
    is_live = timedelta(0) < clock - latest <= timedelta(days=min(settings.recent_days, timedelta.max.days))
    return clock if is_live else latest


def silences(store: Store, settings: AlertSettings, clock: datetime) -> Iterator[News]:
    """Ships that have stopped reporting."""
    now = time_now(store, settings, clock)
    for row in records(store.query("alert_silences")):
        since = row["since_utc"]
        if (hours := (now - since) / timedelta(hours=1)) >= settings.silent_h:
            text = (
                f"No report for {hours:,.0f} h, since {'her last, on' if row['reports'] else 'she departed on'} "
                f"{utc_text(since)}. If she has arrived, give `arrived` in {row['source_file']}."
            )
            yield News(
                "silent", f"silent/{row['voyage']}/{since.isoformat()}", about_voyage(row), text, row["voyage"], since
            )


def refusals(store: Store) -> Iterator[News]:
    """Each version of a file is news once, and so is each period in which a file or folder is out of reach."""
    for row in records(store.select(Private.REFUSALS).fillna({"file_id": 0}).sort_values("path")):
        version = f"run {row['run']}" if row["step"] in ("obstacles", "forecasts") else int(row["file_id"])
        yield News("refused", f"refused/{row['path']}/{version}", row["path"], row["reason"])


def losses(store: Store, settings: AlertSettings) -> Iterator[News]:
    for row in records(store.query("recent_losses")):
        if row["voyage"] is None or row["declared"] or settings.passages:
            key = f"lost/{digest(row['run'], row['message'])}"
            yield News("lost", key, row["voyage"] or row["source_file"], row["message"], row["voyage"])


def failures(store: Store, current: int | None) -> Iterator[News]:
    """Runs that fail in the same way, with no good one between them, are one piece of news."""
    for row in records(store.query("alert_failures")):
        if row["run"] != current:
            why = row["message"] or "It never ended: it was stopped or killed, or the disk was full."
            text = f"Run {row['run']}, started on {utc_text(row['started_utc'])}: {why}"
            yield News("failed", f"failed/{row['last_good']}/{digest(why)}", f"run {row['run']}", text)


def unrecorded(failure: Failure) -> News:
    """A failure that could not be journalled when it happened."""
    about = f"run {failure.run}" if failure.run else "a run could not start"
    return News("failed", f"failed/{failure.path.name}", about, f"On {utc_text(failure.first_utc)}: {failure.reason}")


def about_voyage(row: dict[str, Any]) -> str:
    return f"{row['vessel']}, voyage {row['voyage']}"


def quantity_text(row: dict[str, Any]) -> str:
    return row["label"] + (f" ({row['item']})" if row["item"] else "")


def amount_text(row: dict[str, Any], column: str) -> str:
    value = row[column]
    if value == math.inf:
        return f"no value ({UNBOUNDED[row['quantity']]})"
    figure = f"{value:.4g}" if abs(value) < 1000 else f"{value:,.0f}"
    return f"{figure} {row['unit']}".strip()
