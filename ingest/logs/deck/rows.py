"""Which rows of a table are reports, as against blanks, remarks, totals and misfits; and the ship of each."""

import re
import unicodedata
from collections import Counter

import numpy as np

from ....models.core.arrays import Bools, Ints
from ...sheets import Grid, Row
from ...text.headings import heading_words
from ...text.numbers import DITTO, Distinct, carried_down, distinct, folded, is_missing
from ...text.patterns import deferred
from .fields import TIME_PARTS, HeaderField, is_observation
from .headers import is_wordy
from .table import DeckTable

_LONGEST_NAME = 200
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_TRACKED = deferred(
    r"(?:name of )?(?:asset|craft|boat|tug|barge|carrier|tanker|rig)(?: ?name| ?id)?"
    r"|(?:unit|mobile|object|target|platform|vehicle|device|terminal|tracker|beacon) ?name"
)
"""Headers that name the ship in a tracking service's export, and a tug, a cargo or a sensor in other logs."""
_GUARDED_FORMULA = deferred(r"^'(?=[-=+@])")


def without_controls(cell: str) -> str:
    """A cell as one line, without what no editor shows, or the quote by which our exports guard against formulas."""
    return _GUARDED_FORMULA.sub("", " ".join(_CONTROLS.sub("", cell).split()))


def tidy_name(cell: str) -> str:
    """A name without what no editor shows. Blank if the cell has none."""
    name = without_controls(unicodedata.normalize("NFKC", cell))
    blank = len(name) > _LONGEST_NAME or (is_missing(name.lower()) and name.lower().strip("x"))
    return "" if blank else name


def find_ships_column(table: DeckTable, reports: Bools) -> None:
    """Take a column such as "Asset name" for the ship's, if nothing else names her. A folder names only one ship."""
    hints, columns = table.hints, table.columns
    if columns.of("vessel") or table.stated.vessel or (hints.vessel and not hints.vessel_from_folder):
        return
    unknown = {index: " ".join(heading_words(label)) for index, label in enumerate(columns.labels)}
    found = [index for index, words in unknown.items() if not columns.fields[index] and _TRACKED.fullmatch(words)]
    for index in sorted(found, key=lambda index: "name" not in unknown[index]):
        names = distinct(table.cells(index).filter(reports)).map(tidy_name)
        several = len(set(names.entries)) > 1 and not unknown[index].startswith(("tug", "barge", "device"))
        if names.entries and all(names.entries) and (several or not hints.vessel):
            table.rename(index, HeaderField("vessel"))
            table.warnings.append(f"{columns.name(index)} was taken as the ship's name. A mapping can set vessel.")
            return


def named_ships(table: DeckTable, reports: Bools) -> Distinct[str] | None:
    """The names in the best column that has any."""
    for index, _ in sorted(table.columns.of("vessel"), key=lambda column: column[1].rank):
        names = distinct(table.cells(index)).map(tidy_name)
        blank, ditto = names.where(lambda name: not name), names.where(lambda name: name.lower() in DITTO)
        if not (blank | ditto).any():
            return names
        if (reports & ~blank).any():
            names = names.map(lambda name: "" if name.lower() in DITTO else name)
            source = carried_down(blank, ditto, reports)
            if count := np.count_nonzero(reports & (source != np.arange(len(table)))):
                table.warnings.append(f"{count} rows name no ship, and take her from the row above.")
            return Distinct(names.entries, names.codes[source])
    return None


def read_ships(table: DeckTable, names: Distinct[str] | None, reports: Bools) -> Distinct[str]:
    """Each row's ship: from its cell, a mapping, the titles or the folder. Rows without one are rejected."""
    hints, stated = table.hints, table.stated
    given = None if hints.vessel_from_folder else hints.vessel
    if names is not None:
        names = names.map(lambda name: name or given or "")
        table.draft.reject(names.where(lambda name: not name), "The ship's name is missing. Fill it in.")
        return names
    if name := given or stated.vessel:
        table.notes.append(f'The ship is "{name}", from the {"mapping" if given else "title"}.')
    elif name := hints.vessel:
        table.warnings += hints.vessel_warnings
    elif name := stated.likely_vessel:
        table.warnings.append(f'"{name}" in the title was taken as the ship\'s name. A mapping can set vessel.')
    elif reports.any():
        raise table.ambiguity(
            'it names no ship. Add a column "Vessel" or a title "Vessel: NAME", put the file in a folder of the inbox '
            "that has her name, or set vessel in a mapping.",
            'vessel = ""  # her name',
        )
    return Distinct([tidy_name(name or "") or name or ""], np.zeros(len(table), dtype=np.int64))


_SUMMARY = deferred(r"(?:grand |sub-?|voyage |daily )?(?:totals?|sum|averages?|avg|mean|max(?:imum)?|min(?:imum)?)\b")
_FIGURE = re.compile(r"(?:[nsew] ?)?[-+(]?[.,]?\d")
_REGULAR_SHARE = 0.25


def rows_at(grid: Grid, positions: Ints) -> list[Row]:
    columns = [column.take(positions).to_pylist() for column in grid.columns]
    rows = zip(grid.lines[positions].tolist(), zip(*columns, strict=True), strict=True)
    return [Row(line, tuple((cell or "").strip() for cell in cells)) for line, cells in rows]


def skip_non_reports(table: DeckTable, timed: Bools, ships: Distinct[str] | None) -> Bools:
    """Skip the rows that are not meant as reports, and return those that are."""
    if timed.all():
        return timed
    names = set(ships.array(object)[timed]) - {""} if ships else set()
    last = np.flatnonzero(timed)[-1] if timed.any() else -1
    positions = np.flatnonzero(~timed & ~table.blank)
    kinds = np.full(len(table), "", dtype=object)
    kinds[table.blank] = "blank row"
    for position, row in zip(positions.tolist(), rows_at(table.grid, positions), strict=True):
        kinds[position] = _kind(table, row.cells, names, at_foot=position > last >= 0)
    for kind in sorted(set(kinds[~timed].tolist()) - {""}):
        table.draft.skip(kinds == kind, kind)
    return kinds == ""


def _kind(table: DeckTable, cells: tuple[str, ...], ships: set[str], *, at_foot: bool) -> str:
    """Why a row without a time is skipped, or "" if it is a report that has lost its time."""
    filled = [folded(cell[:200]) for cell in cells if cell]
    if not any(cell.strip("-=_:+* ") for cell in filled):
        return "blank row"
    if any(_SUMMARY.match(cell) for cell in filled[:2]) and not is_wordy(cells):
        return "total or average"
    labels = table.columns.labels
    echoes = sum(cell.lower() in label.lower() for cell, label in zip(cells, labels, strict=False) if cell)
    if 2 * echoes > len(filled) and is_wordy(cells):
        return "repeated header"
    if filled[0].startswith("#") or (at_foot and any(cell.endswith(":") for cell in filled)):
        return "title or note"
    read = [index for index, field in table.columns.known if is_observation(field) or field.target in TIME_PARTS]
    has_figures = any(_FIGURE.match(folded(cells[index][:40])) for index in read)
    named = len(filled) > 1 and any(tidy_name(cells[index]) in ships for index, _ in table.columns.of("vessel"))
    return "" if has_figures or named or (len(filled) > 4 and not at_foot) else "title or note"


def reject_misfits(table: DeckTable, reports: Bools) -> Bools:
    """Reject the rows whose values could be in the wrong columns, and return the other reports."""
    width, expected = len(table.grid.columns), len(table.columns.labels)
    uneven = {**table.grid.misfits, **table.grid.padded}
    if not uneven and width == expected:
        return reports
    counts = np.full(len(table), width)
    counts[list(uneven)] = list(uneven.values())
    needed = table.columns.known[-1][0] + 1
    tally = Counter(counts[reports].tolist())
    total = tally.total()
    # Some programs end every row with a separator, and some leave out an empty last column that we do not read.
    usual = [
        n for n, rows in tally.items() if needed <= n <= width and rows >= min(max(2, _REGULAR_SHARE * total), total)
    ]
    misfit = ~np.isin(counts, [expected, *usual])
    for column in table.grid.columns[expected:]:
        misfit |= distinct(column).where(str.strip)
    remedy = "so its values could be in the wrong columns. Look for a missing or extra separator."
    table.draft.reject(
        misfit, lambda row: f"The row has {counts[row]} cells and the header {expected}, {remedy}", shifted=True
    )
    return reports & ~misfit


def skip_unfilled(table: DeckTable, reports: Bools) -> Bools:
    """Skip the rows of a form that have a time and nothing else yet, and return the other reports."""
    columns = [table.cells(index) for index, field in table.columns.known if is_observation(field)]
    if not all(column.null_count for column in columns):
        return reports
    unfilled = np.logical_and.reduce([column.is_null().to_numpy(zero_copy_only=False) for column in columns])
    table.draft.skip(unfilled & reports, "row with no position or values")
    return reports & ~unfilled
