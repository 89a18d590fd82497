"""A hull girder, with its tables of weights, inertia and Bonjean curves."""

from collections.abc import Callable, Hashable
from typing import Self, TypeVar

import numpy as np

from ..models.core.arrays import Floats
from ..models.core.errors import InputError
from ..models.core.results import TONNE_N
from ..models.core.units import unit_named, unit_scale
from ..models.girder.balance import Bonjean
from ..models.girder.girder import Girder
from ..models.girder.weights import GirderLoading, Trapezoid, spread
from ..models.hulls.hull import Hull
from ..models.hulls.hydrostatics import SEAWATER_TM3
from ..models.settings.engineering import CheckSettings
from ..models.ship.vessel import Vessel
from ..models.voyage.sections import Study
from ..models.voyage.voyage import Voyage
from . import limits
from .files import Files, Source
from .sheets import Row, Table, read_sheets
from .text.headings import heading_words
from .text.units import METRES_PER

T = TypeVar("T")


def load_girder(
    sections: Study | Voyage,
    vessel: Vessel,
    hull: Callable[[], Hull | None],
    source: Source,
    files: Files,
    settings: CheckSettings,
) -> Girder | None:
    """None for a file with no `[girder]`. The hull is asked for only where there are no Bonjean curves."""
    if (given := sections.girder) is None:
        return None

    def read(key: str, parser: Callable[..., T], *arguments: Hashable) -> T:
        if not files.versions(name := source.beside(getattr(given, key))):
            raise InputError(f"{source.name}, girder.{key}: there is no file {name}. Check its name and folder.")
        return files.read(name, parser, *arguments)

    form = None if given.bonjean else hull()
    if not (lpp_m := form.lpp_m if form else vessel.lpp_m):
        raise InputError(f"{source.name}, girder: the ship has no length. Give the vessel its lpp_m.")
    if not (form or given.bonjean):
        raise InputError(
            f"{source.name}, girder: there is no buoyancy. Give the vessel a hull, or name a bonjean table."
        )
    bonjean = Bonjean.of_hull(form) if form else read("bonjean", read_bonjean, lpp_m, vessel.depth_m)
    inertia = np.array([[0, given.inertia_m4]]) if given.inertia_m4 else None
    if given.inertia:
        inertia = read("inertia", read_inertia, lpp_m)
    columns = read("weights", read_weights, lpp_m) if given.weights else {}
    loading = GirderLoading(given, sections.cargo, columns, lpp_m, given.water_density_t_m3 or SEAWATER_TM3)
    displacement_t = sections.condition.displacement_t if sections.condition else None
    return Girder(loading, bonjean, form, inertia, settings, displacement_t)


_LENGTHS, _WEIGHTS = (*METRES_PER, "in"), ("t", "tf", "kg", "LT", "kN", "MN")
_FROM_AP, _FROM_FP = {"from", "of", "fwd", "forward", "ap"}, {"from", "of", "aft", "fp"}
_TOTALS = {"total", "totals", "subtotal", "sum"}
_LARGEST = 1e15


class GirderTable(Table):
    """Its columns are known by the first word of their headings."""

    @staticmethod
    def key(heading: str) -> str:
        return _words(heading)[0]

    @classmethod
    def read(cls, source: Source, first_words: set[str], example: str) -> Self:
        """The first table with a heading that starts with each of the words."""
        sheets = read_sheets(source, most_bytes=limits.DEFINITION_BYTES)
        if not (tables := cls.find_all(sheets, first_words.issubset)):
            raise InputError(
                f"{source.name}: no row names the table's columns. Name them, with their units: {example}."
                f"{sheets[0].how_read}"
            )
        table = tables[0]
        if not 0 < len(table.rows) <= limits.GIRDER_ROWS:
            raise table.error(f"the table has {len(table.rows):,} rows. Give 1 to {limits.GIRDER_ROWS:,}.")
        for row in table.rows:
            table.check_width(row)
            if any(_TOTALS.intersection(_words(cell)) for cell in row.cells):
                raise table.error("this looks like a total, which would count twice. Remove or rename it.", row.line)
        return table

    def is_comment(self, row: Row) -> bool:
        return super().is_comment(row) or any("_".join(_words(cell)) in _TOTALS for cell in row.cells)

    def numbers(self, column: int) -> Floats:
        numbers = super().numbers(column)
        self.require(abs(numbers) <= _LARGEST, f'"{self.header.cells[column]:.60}" is far too large. Correct it.')
        return numbers

    def measure(self, first_word: str, unit: str) -> Floats:
        column = self.column(first_word) or 0
        given = ".".join(filter(None, map(_length_unit, _words(self.header.cells[column])[1:])))
        try:
            return self.numbers(column) * unit_scale(given, unit)
        except ValueError:
            remedy = f'Name it "{first_word}_{unit}", or with the unit that it holds.'
            raise self.error(f"the heading has no unit that converts to {unit}. {remedy}", column=column) from None

    def places_m(self, first_word: str, lpp_m: float) -> Floats:
        """Forward of the aft perpendicular, unless the heading says that they are aft of the forward one."""
        column = self.column(first_word) or 0
        datum = {word for word in _words(self.header.cells[column])[1:] if not _length_unit(word)}
        if datum <= _FROM_AP:
            return self.measure(first_word, "m")
        if "fp" in datum and datum <= _FROM_FP:
            return lpp_m - self.measure(first_word, "m")
        remedy = f'Name it "{first_word}_m_fwd_ap" or "{first_word}_m_aft_fp", with its own unit.'
        raise self.error(f"it is not clear where this is measured from. {remedy}", column=column)

    def weights_t(self) -> dict[str, Floats]:
        """Each column whose heading ends in a unit of weight, by the rest of its heading."""
        found = {}
        for column, heading in enumerate(self.header.cells):
            *name, last = _words(heading)
            if unit := unit_named(last, _WEIGHTS):
                if (key := "_".join(name)) in found:
                    raise self.error("there are two columns of this name. Keep one.", column=column)
                found[key] = self.numbers(column) * unit_scale(unit, "t")
        return found


def _words(heading: str) -> list[str]:
    return heading_words(heading) or [""]


def _length_unit(word: str) -> str | None:
    """The symbol of a length, or of its second or fourth power."""
    name, power = (word[:-1], word[-1]) if word.endswith(("2", "4")) else (word, "")
    unit = unit_named(name, _LENGTHS)
    return unit and unit + power


_SPAN_PER_LPP = (0.85, 1.3)
_MOST_NOISE = 0.02
"""The share of the largest section by which a Bonjean curve may fall, as one that was read off a drawing does."""


def read_weights(source: Source, lpp_m: float) -> dict[str, list[Trapezoid]]:
    table = GirderTable.read(source, {"from", "to"}, "from_m, to_m, lightship_t")
    aft_m, fore_m = np.sort([table.places_m(word, lpp_m) for word in ("from", "to")], axis=0)
    table.require(fore_m > aft_m, "the segment ends where it starts. Give it a length.")
    lcg_m = table.places_m("lcg", lpp_m) if "lcg" in table.keys else (aft_m + fore_m) / 2
    table.require((aft_m < lcg_m) & (lcg_m < fore_m), "the centre lies outside its segment. Check all three places.")
    if not (columns := table.weights_t()):
        raise table.error('no heading ends in a unit of weight. Name one "lightship_t", say.')
    for name, weights_t in columns.items():
        table.require(weights_t >= 0, f"the weight of {name} is negative. Give what is on board.")
    spans = list(zip(aft_m.tolist(), fore_m.tolist(), strict=True))
    return {
        name: [spread(weight * TONNE_N, span, lcg) for weight, span, lcg in zip(weights_t, spans, lcg_m, strict=True)]
        for name, weights_t in columns.items()
    }


def read_inertia(source: Source, lpp_m: float) -> Floats:
    table = GirderTable.read(source, {"x", "inertia"}, "x_from_ap_m, inertia_m4")
    x_m, inertia_m4 = table.places_m("x", lpp_m), table.measure("inertia", "m4")
    at_an_end = ((x_m == x_m.min()) | (x_m == x_m.max())) & inertia_m4.any()
    table.require((inertia_m4 > 0) | (at_an_end & (inertia_m4 == 0)), "give an inertia above 0; only an end has none.")
    rows = np.unique(np.column_stack([x_m, inertia_m4]), axis=0)
    twice = rows[1:, 0][np.diff(rows[:, 0]) == 0]
    table.require(~np.isin(x_m, twice), "this place has two inertias. For a step, move one of them a little.")
    _require_span(table, x_m, lpp_m)
    return rows


def read_bonjean(source: Source, lpp_m: float, depth_m: float | None) -> Bonjean:
    """A row for each station and draft."""
    table = GirderTable.read(source, {"x", "draft", "area"}, "x_from_ap_m, draft_m, area_m2")
    x_m, draft_m, area_m2 = table.places_m("x", lpp_m), table.measure("draft", "m"), table.measure("area", "m2")
    table.require(area_m2 >= 0, "the area is negative. Give that of both sides, from 0 up.")
    if not area_m2.any():
        raise table.error("every area is 0. Check its column.")
    _require_span(table, x_m, lpp_m)
    stations, curves = np.unique(x_m), []
    rises, several = np.ones((2, len(x_m)), bool)
    for station in stations:
        own = np.flatnonzero(x_m == station)
        own = own[np.argsort(draft_m[own], kind="stable")]
        rises[own] = np.maximum.accumulate(area_m2[own]) - area_m2[own] <= _MOST_NOISE * area_m2.max()
        several[own] = np.ptp(draft_m[own]) > 0
        curves.append(np.column_stack([draft_m[own], area_m2[own]]))
    table.require(several, "this station has only one draft. Give two or more, or check its place.")
    table.require(rises, "the area is less than at a smaller draft of its station. Correct one of the two.")
    return Bonjean.of_curves(stations, curves, depth_m)


def _require_span(table: GirderTable, x_m: Floats, lpp_m: float) -> None:
    shortest, longest = _SPAN_PER_LPP
    if not (shortest <= np.ptp(x_m) / lpp_m <= longest and abs(x_m.min()) < 0.2 * lpp_m):
        raise table.error(
            f"the table runs from {x_m.min():.4g} to {x_m.max():.4g} m forward of the aft "
            f"perpendicular, on a ship of {lpp_m:.4g} m. Give it from end to end, and check its unit and lpp_m."
        )
