"""A file of wave or wind statistics, read together with the notes beside it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ....models.climate.areas import Areas
from ....models.climate.inputs import TableNotes
from ....models.core.errors import InputError, suggestion
from ....models.core.months import months_text
from ... import limits
from ...files import Source
from ...files.documents import read_document
from ...sheets import Sheet, read_sheets
from ..hindcasts.series_table import is_series
from .blocks import SUMMARY, names_axis
from .counts import Counts
from .pages import Page, cell_at
from .scatter import WaveTable, counts_on, lacks_period, wave_tables
from .scopes import Stated, TableReading, key_named, matches, stated_by_key, stated_in_titles
from .wind import WindFigures, WindTable, is_wind, wind_on, wind_tables


@dataclass(frozen=True)
class TableFile:
    waves: tuple[WaveTable, ...]
    wind: tuple[WindTable, ...]
    warnings: tuple[str, ...]


def read_tables(source: Source, notes: TableNotes, areas: Areas, fit_limit: float, options: str = "") -> TableFile:
    limits.check_file(source.name, source.path, limits.CLIMATE_TABLE_BYTES)
    reading, sheets = TableReading(source.name, notes, areas, options), read_sheets(source)
    cells = sum(sheet.count_cells() for sheet in sheets if not sheet.hidden)
    limits.check_count(source.name, cells, limits.CLIMATE_TABLE_CELLS, "cells", "Split it, or use wider classes.")
    counts, winds = _figures(sheets, reading)
    tables = [each.stated for each in (*counts, *winds)]
    _check_parts([*tables, *(Stated((sheet.name,)) for sheet in sheets if sheet.name)], reading)
    lacking = []
    if any(lacks_period(each, reading) for each in counts if not reading.ignores(each.stated)):
        lacking.append("period")
    if not notes.wind_unit and any(None in each.units for each in winds):
        lacking.append("wind_unit")
    scopes = reading.scopes(tables, lacking)
    if lacking:
        raise reading.unstated(lacking)
    waves = wave_tables(counts, scopes[: len(counts)], reading)
    if coarse := next((each for each in waves if not each.table.can_be_fitted(fit_limit)), None):
        raise InputError(
            f"{source.name}, {months_text(coarse.months)}: nearly all sea states lie in one or two classes of "
            "height, and a fit needs three. Use narrower classes."
        )
    wind = wind_tables(winds, scopes[len(counts) :], reading)
    return TableFile(tuple(waves), tuple(wind), tuple(dict.fromkeys(reading.warnings)))


def _figures(sheets: Sequence[Sheet], reading: TableReading) -> tuple[list[Counts], list[WindFigures]]:
    counts, winds = [], []
    for sheet in sheets:
        if reading.ignores(Stated((sheet.name or "",))):
            continue
        if sheet.hidden:
            reading.warnings.append(f"{sheet.place} is hidden, and is not read.")
            continue
        if is_series(sheet):
            raise InputError(
                f"{sheet.place} is a time series. Register it as a hindcast, with the area that it represents or "
                f"its place: {reading.remedy('--area 23 --lat 28.9 --lon -78.5')}"
            )
        _check_classes(sheet)
        page = Page.of(sheet)
        if is_wind(page) and (figures := wind_on(page, reading)):
            winds += figures
        else:
            counts += counts_on(page, reading)
    if not counts and not winds:
        raise InputError(
            f'{reading.name} holds no table that Hindsea knows. A list has the columns "Hs", "Tz" and "count"; '
            "a matrix has classes along its top and its side; "
            f'a wind table has "area", "month", "mean (kn)" and "std (kn)".{sheets[0].how_read}'
        )
    return counts, winds


def _check_classes(sheet: Sheet) -> None:
    """Refuse too many classes down a column before any cell is parsed. Whole numbers may only number the rows."""
    classes: dict[int, set[str]] = {0: set()}
    for row in sheet:
        words = ((index, cell) for index, cell in enumerate(row.cells) if cell[:1].isalpha())
        if axes := [index for index, cell in words if names_axis(cell) and not SUMMARY.search(cell)]:
            classes = {index: set() for index in axes}
            continue
        for index, seen in classes.items():
            cell = cell_at(row, index)
            if cell and not cell.isdigit() and not cell[0].isalpha():
                seen.add(cell)
            limits.check_count(sheet.place, len(seen), limits.CLASSES, "classes or more", "Use wider ones.")


def _check_parts(tables: Sequence[Stated], reading: TableReading) -> None:
    for words in reading.notes.parts:
        if not any(matches(words, table) for table in tables):
            known = {text for table in tables for text in table.words}
            raise InputError(f'{reading.name} has no table called "{words}". {suggestion(words, known)}')


def areas_meant(tables: Iterable[Source], notes: Iterable[Source], areas: Areas) -> set[int]:
    """Every area that any version names. It errs on the side of too many."""
    names = {area.name.casefold(): number for number, area in areas.by_number.items()}
    found: set[int] = set()
    for source in notes:
        with suppress(InputError):
            read = read_document(source, TableNotes)
            found.update(read.area, *(part.area for part in read.parts.values()))
    for source in tables:
        found.update(stated_in_titles([source.name.rpartition("/")[2].rpartition(".")[0]], names).area or ())
        with suppress(InputError):
            found.update(number for sheet in read_sheets(source) for number in _named_on(sheet, names))
    return found & areas.by_number.keys()


def _named_on(sheet: Sheet, names: dict[str, int]) -> Iterator[int]:
    titles, keyed = {sheet.name or ""}, set()
    for _, cells in sheet:
        if any(character.isalpha() for cell in cells for character in cell):
            titles.update([*cells, " ".join(cells), ", ".join(cells)])
        for column in keyed & set(range(len(cells))):
            yield from stated_by_key("area", cells[column], names).area or ()
        keyed.update(column for column, cell in enumerate(cells) if key_named(cell) == "area")
    for title in titles:
        yield from stated_in_titles([title], names).area or ()
