"""News as messages: one for each kind of news about one thing."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from ...models.core.digests import digest
from ...models.settings.comparison import AlertSettings
from ...reports import words
from ..summary import utc_text
from .news import News

RECIPIENT = "email:"
"""With a digest of the message's key and an address, names one recipient of a mail."""


_MOST_LINES = 20
_LONGEST_LINE = 1000
_LONGEST_SUBJECT = 200


@dataclass(frozen=True)
class _Kind:
    category: str
    title: str
    advice: str


_KINDS = {
    "exceeded": _Kind("weather", "design value exceeded", "The view `events` lists every spell of such weather."),
    "possible": _Kind(
        "weather",
        "possible exceedance",
        "The log neither proves this nor rules it out. The view `possible_exceedances` lists every such value.",
    ),
    "near": _Kind("weather", "design value nearly reached", "The view `voyage_comparisons` has every quantity."),
    "limit": _Kind(
        "weather",
        "limit exceeded",
        "This is beyond what the voyage's [limits] allow. The view `events` lists every spell of such weather.",
    ),
    "near_limit": _Kind("weather", "limit nearly reached", "The view `voyage_comparisons` has each `limit_ratio`."),
    "design": _Kind(
        "weather",
        "limit exceeded at the design condition",
        "She is not fit for the weather that she is designed for. `hindsea assess` on her file shows each check.",
    ),
    "forecast": _Kind(
        "weather",
        "breach forecast",
        "This holds if she keeps to her plan, and is no verdict. The view `forecast_outlook` has each hour.",
    ),
    "no_forecast": _Kind(
        "data",
        "weather ahead not known",
        "No alert can warn of what no forecast covers. The view `forecast_status` has the state of each voyage's.",
    ),
    "suspect": _Kind(
        "data",
        "suspect value left out",
        "This failed the quality checks and does not count. If the ship confirms it, it is an exceedance: accept it "
        "in overrides.toml. The view `left_out_exceedances` lists every such value.",
    ),
    "silent": _Kind("data", "ship gone silent", "The weather that she has met since then is unknown."),
    "refused": _Kind("data", "file refused", "The other files were read. `hindsea status` lists every refusal."),
    "lost": _Kind("data", "gone from the record", "The archive still has every file. The view `losses` lists all."),
    "failed": _Kind(
        "operations",
        "run failed",
        "Until a run is done, the warehouse and reports may be out of date, and no weather is being checked.",
    ),
}


@dataclass(frozen=True)
class Message:
    key: str
    category: str
    kind: str
    voyage: str | None
    subject: str
    body: str


@dataclass(frozen=True)
class Wording:
    workspace: str
    settings: AlertSettings
    simulated: bool = False
    latest: datetime | None = None

    def compose(self, news: Iterable[News]) -> dict[Message, list[str]]:
        """The messages, each with the keys of the news that it covers."""
        by_kind: dict[str, dict[str, list[News]]] = {}
        for piece in {piece.key: piece for piece in news}.values():
            by_kind.setdefault(piece.kind, {}).setdefault(piece.about, []).append(piece)
        return {
            self._message(group): sorted({key for piece in group for key in (piece.key, *piece.implies)})
            for groups in by_kind.values()
            for group in self._limited(list(groups.values()))
        }

    def _limited(self, groups: list[list[News]]) -> list[list[News]]:
        if len(groups) <= self.settings.most_messages:
            return groups
        groups = sorted(groups, key=self._age_days)
        own = sum(self._age_days(group) <= self.settings.recent_days for group in groups[: self.settings.most_messages])
        return [*groups[:own], [piece for group in groups[own:] for piece in group]]

    def _age_days(self, group: Sequence[News]) -> float:
        times = [piece.when for piece in group if piece.when]
        return (self.latest - max(times)).total_seconds() / 86400 if times and self.latest else 0

    def _message(self, group: Sequence[News]) -> Message:
        first, kind = group[0], _KINDS[group[0].kind]
        things = {piece.about for piece in group}
        several = len(things) > 1
        noun = "voyages" if first.voyage else "runs" if first.kind == "failed" else "files"
        about = f"{len(things):,} {noun}" if several else first.about
        prefix = "SIMULATED " if self.simulated else ""
        subject = f"{prefix}Hindsea {kind.category}: {kind.title}: {about}"
        key = f"{first.kind}-{digest(self.workspace, sorted(piece.key for piece in group))}"
        named = several and first.voyage and first.kind != "lost"
        lines = [f"{about}: {text}" if named else text for about, text in _told(group)]
        listed = [_one_line(line, _LONGEST_LINE) for line in lines[:_MOST_LINES]]
        if len(lines) > _MOST_LINES:
            listed.append(f"... and {len(lines) - _MOST_LINES:,} more.")
        body = "\n".join([*listed, "", kind.advice, "", f"Workspace: {_one_line(self.workspace, 200)}", f"Key: {key}"])
        voyage = None if several else first.voyage
        return Message(key, kind.category, first.kind, voyage, _one_line(subject, _LONGEST_SUBJECT), body)


def _told(group: Sequence[News]) -> Iterator[tuple[str, str]]:
    """Each line, with what it is about. Events lead, and each quantity's worst comes before its other points."""
    events: dict[tuple[str, datetime, datetime], list[News]] = {}
    for piece in group:
        if piece.event:
            events.setdefault((piece.about, *piece.event), []).append(piece)
    if len({piece.about for piece in group}) == 1:  # a summary of many voyages has room for their values alone
        for (about, start, end), own in events.items():
            names = words.listed(dict.fromkeys(words.lower(piece.quantity) for piece in own))
            when = f"on {utc_text(start)}" if start == end else f"from {utc_text(start)} to {utc_text(end)}"
            yield about, f"Event {when}: {names}."
    seen: Counter[tuple[str, str]] = Counter()

    def turn(piece: News) -> int:
        seen[piece.about, piece.quantity] += 1
        return seen[piece.about, piece.quantity] if piece.quantity else 0

    yield from ((piece.about, piece.text) for piece in sorted(group, key=turn))


def _one_line(text: str, longest: int) -> str:
    """The text without line ends and control characters, by which a ship's name could add a header to a mail."""
    line = " ".join("".join(char if char.isprintable() else " " for char in text).split())
    return line if len(line) <= longest else f"{line[: longest - 3]}..."
