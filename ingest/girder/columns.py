"""Tables of numbers whose headings state their units, and which end of the ship their places are measured from."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.core.units import unit_named, unit_scale
from ...models.girder.weights import column_key
from .. import limits
from ..files import Source
from ..sheets import Row, Sheet, read_sheets
from ..text.headings import heading_words
from ..text.units import METRES_PER

_LENGTHS, _WEIGHTS = (*METRES_PER, "in"), ("t", "tf", "kg", "LT", "kN", "MN")
_FROM_AP, _FROM_FP = {"from", "of", "fwd", "forward", "ap"}, {"from", "of", "aft", "fp"}
_TOTALS = {"total", "totals", "subtotal", "sum"}


@dataclass(frozen=True, eq=False)
class GirderTable:
    sheet: Sheet
    header: Row
    rows: list[Row]

    @classmethod
    def read(cls, source: Source, first_words: Sequence[str], example: str) -> "GirderTable":
        """The first table with a heading that starts with each of the words."""
        for sheet in read_sheets(source, most_bytes=limits.DEFINITION_BYTES):
            for index, header in enumerate(sheet.rows[:50]):
                if {*first_words} <= {words[0] for words in map(_words, header.cells)}:
                    rows = [row for row in sheet.rows[index + 1 :] if row.cells != header.cells]
                    return cls(sheet, header, [row for row in rows if not _is_no_entry(row)])._checked()
        raise InputError(f"{source.name}: no row names the table's columns. Name them, with their units: {example}.")

    def at(self, row: int) -> str:
        return f"{self.sheet.place} line {self.rows[row].line}"

    def has(self, first_word: str) -> bool:
        return any(_words(cell)[0] == first_word for cell in self.header.cells)

    def measure(self, first_word: str, unit: str) -> Floats:
        column = self._column(first_word)
        return self._numbers(column) * self._scale(column, unit)

    def places_m(self, first_word: str, lpp_m: float) -> Floats:
        """Forward of the aft perpendicular, unless the heading says that they are aft of the forward one."""
        heading = self.header.cells[self._column(first_word)]
        datum = {word for word in _words(heading)[1:] if not _length_unit(word)}
        if datum <= _FROM_AP:
            return self.measure(first_word, "m")
        if "fp" in datum and datum <= _FROM_FP:
            return lpp_m - self.measure(first_word, "m")
        raise InputError(
            f'{self.sheet.place}, "{heading:.60}": it is not clear where this is measured from. '
            f'Name it "{first_word}_m_fwd_ap" or "{first_word}_m_aft_fp", with its own unit.'
        )

    def weights_t(self) -> dict[str, Floats]:
        """Each column whose heading ends in a unit of weight, by the rest of its heading."""
        found = {}
        for column, heading in enumerate(self.header.cells):
            *name, last = _words(heading)
            if unit := unit_named(last, _WEIGHTS):
                if (key := "_".join(name)) in found:
                    raise InputError(f'{self.sheet.place}: two columns are named "{heading:.60}". Keep one.')
                found[key] = self._numbers(column) * unit_scale(unit, "t")
        return found

    def require(self, sound: np.ndarray, rule: str) -> None:
        if not sound.all():
            raise InputError(f"{self.at(int(sound.argmin()))}: {rule}")

    def _checked(self) -> "GirderTable":
        if not 0 < len(self.rows) <= limits.GIRDER_ROWS:
            raise InputError(
                f"{self.sheet.place}: the table has {len(self.rows):,} rows. Give 1 to {limits.GIRDER_ROWS:,}."
            )
        fits = np.array([not any(row.cells[len(self.header.cells) :]) for row in self.rows])
        self.require(fits, "there are more cells than columns. Check its separators.")
        single = np.array([not any(_TOTALS & {*_words(cell)} for cell in row.cells) for row in self.rows])
        self.require(single, "this looks like a total, which would count twice. Remove the row, or rename it.")
        return self

    def _column(self, first_word: str) -> int:
        found = [index for index, cell in enumerate(self.header.cells) if _words(cell)[0] == first_word]
        if len(found) > 1:
            raise InputError(f'{self.sheet.place}: {len(found)} headings start with "{first_word}". Keep one.')
        return found[0]

    def _scale(self, column: int, wanted: str) -> float:
        heading = self.header.cells[column]
        given = ".".join(filter(None, map(_length_unit, _words(heading)[1:])))
        with suppress(ValueError):
            return unit_scale(given, wanted)
        raise InputError(
            f'{self.sheet.place}, "{heading:.60}": the heading has no unit that converts to {wanted}. '
            f'Name it "{_words(heading)[0]}_{wanted}", or with the unit that it holds.'
        )

    def _numbers(self, column: int) -> Floats:
        numbers = []
        for index, (_, cells) in enumerate(self.rows):
            cell = cells[column] if column < len(cells) else ""
            if (number := self.sheet.number(cell)) is None or abs(number) > 1e15:
                raise InputError(
                    f'{self.at(index)}, "{self.header.cells[column]:.60}": "{cell:.40}" is not a number that can be '
                    "used. Give one, or remove the row."
                )
            numbers.append(number)
        return np.array(numbers)


def _is_no_entry(row: Row) -> bool:
    return row.cells[0].startswith("#") or any(column_key(cell) in _TOTALS for cell in row.cells)


def _words(heading: str) -> list[str]:
    return heading_words(heading) or [""]


def _length_unit(word: str) -> str | None:
    """The symbol of a length, or of its second or fourth power."""
    name, power = (word[:-1], word[-1]) if word.endswith(("2", "4")) else (word, "")
    unit = unit_named(name, _LENGTHS)
    return unit and unit + power
