"""The ship of each report: from its cell, a mapping, the titles or the folder."""

import re
import unicodedata

import numpy as np

from ....models.core.arrays import Bools
from ...text.cells import DITTO, Distinct, carried_down, distinct, is_missing
from .table import DeckTable

_LONGEST_NAME = 200
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\ufeff]")
_GUARDED_FORMULA = re.compile(r"^'(?=[-=+@])")


def tidy_name(cell: str) -> str:
    """A name without what no editor shows. Blank if the cell has none."""
    name = " ".join(unicodedata.normalize("NFKC", _CONTROLS.sub("", cell)).split())
    blank = len(name) > _LONGEST_NAME or (is_missing(name.lower()) and name.lower().strip("x"))
    return "" if blank else _GUARDED_FORMULA.sub("", name)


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
    """Rows that are left without a ship are rejected."""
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
