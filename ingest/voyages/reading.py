"""voyages.csv: a voyage in each row."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import Any

from ...models.core.errors import InputError
from ...models.ship.vessel import vessel_key
from ...models.voyage.voyage import Voyage
from .. import limits
from ..files import Source
from ..files.documents import validated
from ..sheets import read_sheets
from .columns import VoyageTable

_AsVoyage = Callable[[Mapping[str, Any], str], Voyage]
"""From a row's keys and its place."""

_MAX_PROBLEMS = 8
_END_OF_DAY = time(23, 59, 59)


@dataclass(frozen=True)
class PastVoyage:
    id: str
    place: str
    """The file and line, as a message starts."""
    voyage: Voyage


def _as_voyage(given: Mapping[str, Any], place: str) -> Voyage:
    return validated(given, Voyage, place)


def read_history(source: Source, as_voyage: _AsVoyage = _as_voyage) -> list[PastVoyage]:
    """One bad row refuses the file, since a voyage left out would hand its reports to the one before it."""
    sheets = read_sheets(source, most_bytes=limits.DEFINITION_BYTES)
    tables = VoyageTable.find_all((sheet for sheet in sheets if not sheet.hidden), _is_header)
    if not tables:
        raise InputError(
            f"{source.name}: no row of headings names the vessel and the departure. "
            f"Start with one such as voyage,vessel,departure,arrived,hs_m,wind_1min_kn.{sheets[0].how_read}"
        )
    found: dict[str, PastVoyage] = {}
    problems = []
    for table in tables:
        place = table.sheet.place
        limits.check_count(place, len(table.rows), limits.PAST_VOYAGES, "voyages", "Keep those that have logs.")
        for row in table.rows:
            try:
                past = _past_voyage(table.given_in(row), f"{place} line {row.line}", as_voyage)
                if (earlier := found.setdefault(past.id.casefold(), past)) is not past:
                    raise InputError(f'{past.place}: "{past.id}" is also the voyage of {earlier.place}. Rename one.')
            except InputError as error:
                problems.append(str(error))
    if problems:
        more = [f"{len(problems) - _MAX_PROBLEMS} more rows have faults."] if len(problems) > _MAX_PROBLEMS else []
        raise InputError("\n".join([*problems[:_MAX_PROBLEMS], *more]))
    return _without_overlaps(list(found.values()))


def _without_overlaps(voyages: list[PastVoyage]) -> list[PastVoyage]:
    """A day of arrival ends early where the ship's next voyage departs on it."""
    starts: dict[str, list[datetime]] = defaultdict(list)
    for past in voyages:
        starts[vessel_key(past.voyage.vessel)].append(past.voyage.start)
    for own in starts.values():
        own.sort()

    def ended(voyage: Voyage) -> Voyage:
        if (end := voyage.arrived) is None or end.time() != _END_OF_DAY:
            return voyage
        own = starts[vessel_key(voyage.vessel)]
        first = max(bisect_right(own, voyage.start), bisect_left(own, datetime.combine(end.date(), time())))
        later = own[first : first + 1]
        return voyage.model_copy(
            update={"arrived": min((each for each in later if each.date() == end.date()), default=end)}
        )

    return [replace(past, voyage=ended(past.voyage)) for past in voyages]


def _is_header(keys: set[str]) -> bool:
    return "vessel" in keys and bool(keys & {"departure", "departed"})


def _past_voyage(given: dict[str, Any], place: str, as_voyage: _AsVoyage) -> PastVoyage:
    stated_id = given.pop("voyage", None)
    voyage = as_voyage(_as_voyage_file(given, place), place)
    made_id = f"{'-'.join(voyage.vessel.casefold().split())}-{voyage.departure:%Y-%m-%d}"
    return PastVoyage(stated_id or made_id, place, voyage)


def _as_voyage_file(given: dict[str, Any], place: str) -> dict[str, Any]:
    if "departed" in given:
        given.setdefault("departure", given["departed"])
    if type(given.get("arrived")) is date:
        # The reports of the last day are the voyage's too.
        given["arrived"] = datetime.combine(given["arrived"], _END_OF_DAY)
    window = [given.pop(key) for key in ("window_from", "window_until") if key in given]
    if len(window) == 1:
        raise InputError(f"{place}: only one of window_from and window_until is filled in. Give both, or neither.")
    if window:
        given["departure_window"] = window
    if "speed_kn" not in given and "avoid" not in given:
        # With no speed there is no route to plan, and the places need not be ports that the lanes know.
        ends = [given.pop(key) for key in ("from", "to") if key in given]
        if len(ends) == 2:
            given.setdefault("title", " to ".join(ends))
    return given
