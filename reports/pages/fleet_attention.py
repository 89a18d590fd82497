"""The voyages that need attention, and why."""

from collections.abc import Iterator

from .. import tables, words
from ..document import Cell, PageTable
from ..reading import Basis, Row, Rows, voyage_cell
from ..tables import Columns, table

_EXCEEDED = {
    "limit": "Limit exceeded",
    "design": "Fails at the design condition",
    "prediction": "Design value exceeded",
}
_POSSIBLE = {"forecast": "Breach in the forecast", "possible": "May have been exceeded"}
_OPENINGS = {
    "limit": "A limit was exceeded",
    "design": "At the design condition, a limit is exceeded",
    "forecast": "The forecast shows a breach ahead",
}
_MOST_NAMED = 4


def has_exceeded(voyage: Row) -> bool:
    return any(each["reason"] in _EXCEEDED for each in voyage.reasons)


def _quantities(voyage: Row, reason: str, basis: Basis, most: int) -> str:
    return basis.names(basis.in_order([Row(**each) for each in voyage.reasons if each["reason"] == reason]), most)


def attention_sentences(voyages: Rows, basis: Basis) -> Iterator[str]:
    if voyages:
        names = words.listed((row.voyage for row in voyages), _MOST_NAMED)
        yield f"{words.count(len(voyages), 'voyage needs', 'voyages need')} attention: {names}."
    for reason, opening in _OPENINGS.items():
        named = [f"{row.voyage} ({names})" for row in voyages if (names := _quantities(row, reason, basis, 2))]
        if named:
            yield f"{opening} on {words.listed(named, _MOST_NAMED)}."


def attention_table(voyages: Rows, basis: Basis) -> PageTable | None:
    def why(row: Row) -> Cell:
        said = [
            f"{opening}: {names}."
            for reason, opening in (_EXCEEDED | _POSSIBLE).items()
            if (names := _quantities(row, reason, basis, 3))
        ]
        if any(each["reason"] == "silent" for each in row.reasons):
            said.append(f"No report since {words.moment(row.last_report_utc)} UTC.")
        return Cell(" ".join(said))

    columns: Columns[Row] = {
        "Voyage": voyage_cell,
        "Why": why,
        "Worst ratio": lambda row: row.ratio and tables.used(row.ratio, "exceeded"),
        "Title": lambda row: row.title,
        "Vessel": lambda row: row.vessel,
        "Status": lambda row: row.status.replace("_", " "),
        "Departure": lambda row: tables.date(row.started_utc),
    }
    return table(
        voyages, columns, "Voyages that have not ended come first, then the gravest. Detected passages come last."
    )
