"""A line among the rows that is only a name. "Teal" may head another ship's rows, and "Durban" heads nothing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

import numpy as np

from ....models.core.arrays import Floats, Ints
from ....models.navigation.sphere import distance_nm
from ....models.ship.vessel import vessel_key
from ...sheets import Row, Sheet
from ...text.dates import MONTH
from ...text.patterns import deferred
from ..log import Hints, Log
from .headers import LogHeader, is_wordy
from .mirrors import FASTEST_KN, FIX_ERROR_NM, SILENCE_H
from .table import AmbiguityError
from .titles import ship_name, title_facts
from .vocabulary import UNKNOWN, terms_in

_FIXES_COMPARED = 2
"""On each side of the line, so that one mistyped position makes no other ship."""
_NAME = re.compile(r"[^\W\d_][\w.'-]*(?: [\w.'-]+){0,3}")
_EVENT = deferred(
    r"\b(?:anchor\w*|pilot|berth\w*|moored|alongside|drifting|arriv\w+|depart\w+|sailed|[bce]osp|faop|pob|bunker\w*"
    r"|loading|discharg\w+|ballast|laden|clocks?|leg|page|part|week|voyage|passage|transit|canal|port|roads|continued"
    r"|cont'?d|hove|weather|fog|rain|rolling|pitching|drill|lashings?|engines?|stop\w*|totals?|notes?|remarks?|noon|log"
    r"|(?:out|home|in|north|south|east|west)(?:ward|bound)|master|at|in|on|off|to|no|nil|all|end"
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day)\b"
    rf"|^(?:{MONTH})(?: \d+)?$",
    re.IGNORECASE,
)
_PARTICIPLE = deferred(r"\w{3}(?:ed|ing)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class _Track:
    """A sheet's reports, in the order of their lines."""

    lines: Ints
    ships: np.ndarray
    hours: Floats
    lat: Floats
    lon: Floats

    def goes_on(self, row: int) -> bool | None:
        """Whether the ship before a row can have sailed on to it. None where nothing shows it."""
        steps_h = np.diff(self.hours)
        step_h = steps_h[row - 1] * (-1 if np.sign(np.delete(steps_h, row - 1)).sum() < 0 else 1)
        placed = np.flatnonzero(~np.isnan(self.lat + self.lon))
        before, after = placed[placed < row][-_FIXES_COMPARED:, None], placed[placed >= row][:_FIXES_COMPARED]
        span_h = np.abs(self.hours[after] - self.hours[before])
        run_nm = distance_nm(self.lat[before], self.lon[before], self.lat[after], self.lon[after])
        sailed = run_nm <= FASTEST_KN * span_h + FIX_ERROR_NM
        if step_h < 0 or (sailed.size and not sailed.any()):
            return False
        return True if step_h and (sailed & (span_h <= SILENCE_H)).any() else None


def refuse_bare_names(sheet: Sheet, header: LogHeader, hints: Hints, logs: Sequence[Log]) -> None:
    """Refuse a sheet in which a name stands between two rows that the track does not show to be one ship's."""
    if header.columns.of("vessel") or (hints.vessel and not hints.vessel_from_folder):
        return
    reports = [log.reports for log in logs if len(log.reports.line)]
    if not reports or reports[-1].line[-1] - reports[0].line[0] < sum(len(each.line) for each in reports):
        return
    track = _Track(
        np.concatenate([each.line for each in reports]),
        np.concatenate([each.vessel for each in reports]),
        np.concatenate([each.time_utc.astype("datetime64[m]").astype(float) / 60 for each in reports]),
        *(
            np.concatenate([each.values.get(axis, np.full(len(each.line), np.nan)) for each in reports])
            for axis in ("lat", "lon")
        ),
    )
    # The titles may come again on every page.
    titles = {vessel_key(_name_in(row)) for row in header.above}
    for after, row in _rows_between(sheet, track):
        name, ship = _name_in(row), track.ships[after]
        if not name or vessel_key(name) in {vessel_key(ship), *titles}:
            continue
        goes_on = track.goes_on(after)
        if goes_on is False or (goes_on is None and not _PARTICIPLE.search(name)):
            raise AmbiguityError(
                f'{sheet.place} line {row.line}: "{name}" may be another ship, since the times and positions below it '
                f'do not show the track of "{ship}" going on. If it is, write "Vessel: {name}". If it is a note, '
                'start it with "Note:", or set vessel in a mapping.',
                f'# vessel = "{ship}"',
            )


def _rows_between(sheet: Sheet, track: _Track) -> Iterator[tuple[int, Row]]:
    """Each row between two reports that were read as one ship's, after the position of the second."""
    for before in np.flatnonzero((np.diff(track.lines) > 1) & (track.ships[:-1] == track.ships[1:])).tolist():
        start, stop = track.lines[before : before + 2].tolist()
        # A report's remark may take several lines.
        for row in takewhile(lambda row, stop=stop: row.line < stop, islice(sheet.rows_from(start), 1, None)):
            yield before + 1, sheet.as_prose(row)


def _name_in(row: Row) -> str:
    """The "Teal" of "Teal", "TEAL - Voyage 12" or "Deck log Teal". Empty for a row of any other kind."""
    cells = [text for cell in row.cells if (text := cell[:200].strip("#*=-_[] "))]
    if not 0 < len(cells) <= 3 or not is_wordy(cells[:1]):
        return ""
    titled = title_facts([Row(row.line, (cells[0],))]).likely_vessel
    name = titled or ship_name(cells[0]) or ""
    is_prose = any(word.islower() and word not in ("of", "the", "de", "van") for word in name.split())
    is_label = f"{name}:" in cells[0]
    is_name = _NAME.fullmatch(name) and not (is_prose or is_label or _EVENT.search(name))
    return name if is_name and UNKNOWN in terms_in(re.sub(r"\d", "", name)) else ""
