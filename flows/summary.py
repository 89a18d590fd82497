"""What a run did, in words, for the terminal, a log and Prefect's artifact alike."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from ..reports.causes import by_wording
from ..reports.words import count, listed

if TYPE_CHECKING:
    from ..ingest.logs.tables import LogSummary

_MOST_LISTED = 15
_MOST_ALIKE = 2


@dataclass
class RunSummary:
    """What a run did."""

    run: int
    logs: dict[str, "LogSummary"] = field(default_factory=dict)
    """The logs that it read, by path."""
    flags: dict[str, int] = field(default_factory=dict)
    """How many flags of each severity the reports of those logs have."""
    refused: dict[str, str] = field(default_factory=dict)
    """The files that it refused for the first time, with the reasons."""
    warnings: list[str] = field(default_factory=list)
    """Warnings that are new in this run."""
    losses: list[str] = field(default_factory=list)
    """The reports, exceedances and frozen predictions that went: what, why, and how to get them back."""
    voyages_compared: int = 0
    new_exceedances: int = 0
    """Of a voyage's design value or a limit."""
    new_area_exceedances: int = 0
    """Of an area's design value alone."""
    new_possible_exceedances: int = 0
    """Of a voyage's design value or a limit, where the log can neither prove nor rule it out."""
    alerts_sent: int = 0
    alert_failures: list[str] = field(default_factory=list)
    """For each channel that did not take its alerts, how many wait and why."""
    simulated: bool = False
    warehouse: Path | None = None
    report: Path | None = None


def utc_text(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} UTC"


def account(logs: Iterable["LogSummary"]) -> str:
    """Where every row went."""
    stored = rejected = unreadable = 0
    skipped: Counter[str] = Counter()
    for log in logs:
        stored, rejected, unreadable = stored + log.stored, rejected + log.rejected, unreadable + log.unreadable_cells
        skipped.update(log.skipped)
    reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in skipped.most_common())
    return (
        f"{count(stored, 'report')}, {count(rejected, 'row')} rejected, {skipped.total():,} skipped"
        + (f" ({reasons})" if reasons else "")
        + (f", {count(unreadable, 'cell')} unreadable" if unreadable else "")
    )


def some(label: str, texts: Sequence[str], where: str) -> list[str]:
    """The first few of the texts, and where the rest are."""
    more = [f"... and {len(texts) - _MOST_LISTED:,} more, {where}."] if len(texts) > _MOST_LISTED else []
    return [*(f"{label}: {text}" for text in texts[:_MOST_LISTED]), *more]


def grouped(warnings: Iterable[str]) -> list[str]:
    """One line for the many warnings of one cause. Each text starts with its voyage or file, and a colon."""
    lines = []
    for alike in by_wording(warnings, lambda text: text.split(": ", 1)[-1]):
        if len(alike) <= _MOST_ALIKE:
            lines += alike
            continue
        subjects = listed(dict.fromkeys(text.partition(": ")[0] for text in alike[1:]), 3)
        lines.append(f"{alike[0]} ({len(alike) - 1:,} more like it, on {subjects}: see the view `warnings`.)")
    return lines


def troubles(summary: RunSummary) -> list[str]:
    return [
        *some("Warning", grouped(summary.warnings), "in the view `warnings`"),
        *some("Gone", summary.losses, "in the view `losses`"),
        *some("Refused", list(summary.refused.values()), "in the view `rejects`"),
        *some("Not sent", summary.alert_failures, "in the view `alerts`"),
    ]


def results(summary: RunSummary) -> list[str]:
    logs = summary.logs.values()
    lines = ["SIMULATED DATA: nothing below describes a real ship."] if summary.simulated else []
    lines.append(f"Read {count(len(logs), 'log')}: {account(logs)}." if logs else "No new logs.")
    if logs:
        flags = ", ".join(f"{number:,} {severity}" for severity, number in summary.flags.items())
        lines.append(f"Flags on those reports: {flags or 'none'}.")
    if summary.flags or any(log.rejected or log.unreadable_cells for log in logs):
        lines.append("The views `rejects` and `observation_flags` give each line and its reason.")
    if summary.refused:
        lines.append(f"Refused {count(len(summary.refused), 'file')}.")
    if summary.losses:
        lines.append("Some of the record has gone: the view `losses` says what, why, and how to get it back.")
    new = count(summary.new_exceedances, "new exceedance")
    lines.append(f"Compared {count(summary.voyages_compared, 'voyage')}: {new} of a voyage's design or limit.")
    if summary.new_possible_exceedances:
        possible = count(summary.new_possible_exceedances, "new possible exceedance")
        lines.append(f"Also {possible}: the view `possible_exceedances` says what would settle each.")
    if summary.new_area_exceedances:
        lines.append(
            f"Beyond an area's own design value only: {count(summary.new_area_exceedances, 'new exceedance')}."
        )
    if summary.alerts_sent:
        lines.append(f"Sent {count(summary.alerts_sent, 'alert')}.")
    return lines


def places(summary: RunSummary) -> list[str]:
    named = {"Warehouse": summary.warehouse, "Report": summary.report}
    return [f"{name}: {path}" for name, path in named.items() if path]
