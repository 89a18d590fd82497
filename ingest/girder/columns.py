"""Tables of numbers whose headings state their units, and which end of the ship their places are measured from."""

from typing import Self

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.core.units import unit_named, unit_scale
from .. import limits
from ..files import Source
from ..sheets import Row, Table, read_sheets
from ..text.headings import heading_words
from ..text.units import METRES_PER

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
