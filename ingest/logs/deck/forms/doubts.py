"""What a report leaves in doubt: a wind with no unit, and figures that have no certain place."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .....models.logs.columns import MAGNITUDES, WINDS
from .....models.logs.mapping import units_of
from ..cell_values import read_amount
from ..fields import interpret
from .phrases import has_figure
from .reports import Report
from .subjects import HIGHEST_FORCE, Entry

_HIGHEST_FORCE_WITHOUT_SEA = 9
_LEAST_SEA_PER_KNOT_SQUARED = 0.0045 / 3
"""In metres: a third of the probable wave height that the Beaufort scale gives with a wind (WMO code 1100)."""
_FORCE_BY_CUSTOM = "a force by custom"


class Doubt(NamedTuple):
    entry: Entry
    code: str
    detail: str
    could_be: float


def read_bare_forces(reports: Sequence[Report]) -> None:
    """Make "SW 7" a force, as seamen mean it, unless a higher figure or the report's own sea shows knots."""
    winds = [(report, entry) for report in reports for entry in report.of("wind_speed_kn") if _is_bare(entry)]
    if any(_highest(entry) > HIGHEST_FORCE for _, entry in winds):
        return
    for report, entry in winds:
        if not _fits_sea(entry, report):
            continue
        for wind in filter(_is_bare, report.of(*WINDS)):
            if _highest(wind) <= HIGHEST_FORCE and (force := interpret(wind.field.terms | {"bft"})):
                force = replace(force, terms=force.terms | {_FORCE_BY_CUSTOM})
                report.entries[report.entries.index(wind)] = replace(wind, field=force)


def _is_bare(entry: Entry) -> bool:
    return entry.beside_bearing and not (entry.field.unit or entry.field.says("speed"))


def _highest(entry: Entry) -> float:
    """Infinite for a figure that is no force, and NaN for words."""
    whole = re.fullmatch(r"(?:\d\d?-)?(\d\d?)", entry.text)
    return int(whole[1]) if whole else math.inf if has_figure(entry.text) else math.nan


def _fits_sea(wind: Entry, report: Report) -> bool:
    heights = report.of("sea_height_m", "total_height_m")
    seas = [read_amount(each.text, each.field.target, each.field.unit or "m", True).value for each in heights]
    if (sea := max((height for height in seas if not math.isnan(height)), default=None)) is None:
        return _highest(wind) <= _HIGHEST_FORCE_WITHOUT_SEA
    return sea >= _LEAST_SEA_PER_KNOT_SQUARED * read_amount(wind.text, "wind_speed_kn", "bft", False).value ** 2


def doubts_of(report: Report) -> Iterator[Doubt]:
    further = [(each, each.statement, each.leftover) for each in report.entries if each.leftover]
    further += [(first, other.statement, other.text) for first, other in report.overruled]
    for entry, statement, text in further:
        if (target := entry.field.target) in MAGNITUDES:
            most = read_amount(f"or {text}", target, entry.field.unit or units_of(target)[0], True).most
            detail = f'{statement.cited}: "{text[:80]}" may also be the {target}, and was not read. Give it a label.'
            yield Doubt(entry, "other_column", detail, most)
    for entry in report.of("wind_speed_kn"):
        if entry.field.says(_FORCE_BY_CUSTOM):
            detail = 'has no unit, and was read as a Beaufort force. Add "Bft" or "kn", or set wind_unit.'
            yield Doubt(entry, "assumed_unit", f"{entry.statement.cited} {detail}", math.nan)
