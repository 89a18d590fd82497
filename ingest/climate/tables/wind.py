"""Wind tables: the mean and the standard deviation by area and month, with the months down or across."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ....models.climate.inputs import WindUnit
from ....models.core.units import KNOT_MS
from ...sheets import Row
from ...text.headings import word
from ...text.units import MS_PER, unit_pattern
from ..units import ALOFT, wind_unit_in
from .blocks import Block
from .counts import keyed_rows
from .pages import Page, cell_at, is_empty, text_of, title_of
from .scopes import Scope, Stated, TableReading, key_named, key_of_value, stated_by_key, stated_in_titles

_MEAN = word("mean|average|avg")
_DEVIATION = word(r"std?|sd|st[d.]?[ _.]*dev|dev(iation)?|sigma|\u03c3")
_WAVES = word(r"hs|hm0|swh|wave[ _]heights?|t[zp]")
_NOT_SPEED = word(r"dir(ection)?|gusts?|max(imum)?|temp\w*|sst|currents?|pressure|periods?")
_WIND = word("wind|wspd|u10")
_NO_SPEED_UNIT = word("bft|beaufort|%|percent")
_A_SPEED = re.compile(rf"(?<![a-z\d])\d+ ?{unit_pattern(*MS_PER).pattern}", re.IGNORECASE)
"""As in the title "Transit at 12 kn", which is not the table's unit."""

_WHOLE_YEAR = re.compile(r"(grand )?totals?|tot\.?|overall", re.IGNORECASE)

_LEAST_DEVIATION = 0.1
"""Of the mean. A monsoon's own is more; that between the means of years is less."""
_STRONGEST_MEAN_MS = 20.0
"""Above the mean of any sea in any month."""


@dataclass(frozen=True)
class WindTable:
    areas: tuple[int, ...]
    months: tuple[int, ...]
    mean_ms: float
    std_ms: float


@dataclass(frozen=True)
class WindFigures:
    page: Page
    line: int
    stated: Stated
    mean: str
    deviation: str
    units: tuple[WindUnit | None, WindUnit | None]


def is_wind(page: Page) -> bool:
    cells = [cell for row in page.rows[:50] for cell in row.cells]
    headings = [cell for row in page.rows[:50] if sum(map(bool, row.cells)) > 1 for cell in row.cells]
    return (
        any(map(_DEVIATION.search, cells)) and any(map(_MEAN.search, cells)) and not any(map(_WAVES.search, headings))
    )


def wind_on(page: Page, reading: TableReading) -> list[WindFigures]:
    names, found = reading.area_names, []
    for block in _blocks(page):
        titles = [page.name, *block.titles]
        wider = stated_in_titles(titles, names)
        read = _across if _month_columns(block.header) else _down
        for stated, rows in keyed_rows(block, names):
            for own, line, mean, deviation, texts in read(block, rows):
                if odd := _NO_SPEED_UNIT.search(text_of(texts[:2])):
                    raise page.error(
                        line, f'"{odd[0]}" is no unit of speed. Give the mean and the deviation in kn or m/s.'
                    )
                wider_texts = [*texts, *(_A_SPEED.sub("", title) for title in titles[::-1])]
                units = _unit([texts[0], *wider_texts]), _unit([texts[1], *wider_texts])
                if not (is_empty(mean) and is_empty(deviation)):
                    found.append(WindFigures(page, line, own.over(stated.over(wider)), mean, deviation, units))
    return found


def wind_tables(found: list[WindFigures], scopes: list[Scope | None], reading: TableReading) -> list[WindTable]:
    tables, lines = [], {}
    for figures, scope in zip(found, scopes, strict=True):
        if scope is None:
            continue
        page, line = figures.page, figures.line
        if scope in lines:
            raise page.error(line, f"line {lines[scope]} is already for this area and these months. Remove one.")
        lines[scope] = line
        mean_ms, std_ms = (
            page.number(cell, line) * MS_PER[unit or reading.notes.wind_unit or "m/s"]
            for cell, unit in zip((figures.mean, figures.deviation), figures.units, strict=True)
        )
        if not (0 < mean_ms <= _STRONGEST_MEAN_MS and 0 < std_ms <= 1.2 * mean_ms):
            raise page.error(
                line,
                f'a mean of "{figures.mean}" with a deviation of "{figures.deviation}" is no wind climate. Both are '
                f"above 0, the mean is at most {_STRONGEST_MEAN_MS:g} m/s ({_STRONGEST_MEAN_MS / KNOT_MS:.0f} kn), and "
                "the deviation is the smaller. Check the columns and their unit.",
            )
        if std_ms < _LEAST_DEVIATION * mean_ms:
            raise page.error(
                line,
                f'a deviation of "{figures.deviation}" is {std_ms / mean_ms:.0%} of the mean, and no wind climate: '
                "it may be that between years. Give the deviation of the single 10-minute winds.",
            )
        if reading.notes.wind_unit and figures.units[0] not in (None, reading.notes.wind_unit):
            reading.warnings.append(f"{reading.name} states its speeds in {figures.units[0]}, and is read so.")
        tables.append(WindTable(*scope, mean_ms, std_ms))
    return tables


def _unit(texts: list[str]) -> WindUnit | None:
    return next((wind_unit_in(text) for text in texts if wind_unit_in(text)), None)


def _month_columns(heading: Row) -> list[int]:
    named = [index for index, cell in enumerate(heading.cells) if key_of_value(cell) == "months"]
    numbered = [index for index, cell in enumerate(heading.cells) if cell.isdigit()]
    if [int(heading.cells[index]) for index in numbered] == list(range(1, 13)):
        return numbered + named
    return named if len(named) > 1 else []


def _column(heading: Row, *, deviation: bool) -> int | None:
    """Of several, the first that names the wind."""
    names = {
        index: name
        for index, name in enumerate(heading.cells)
        if (_DEVIATION.search(name) if deviation else _MEAN.search(name) and not _DEVIATION.search(name))
        if not (_NOT_SPEED.search(name) or ALOFT.search(name))
    }
    return min(names, key=lambda index: not _WIND.search(names[index]), default=None)


def _with_total_as_year(row: Row, heading: Row) -> Row:
    """Among the months of a wind table, down or across, "Total" is the year: there is nothing to add up."""
    down = [index for index, name in enumerate(heading.cells) if key_named(name) == "months"]
    among = range(1, len(row.cells)) if _month_columns(row) else down
    cells = ("all year" if i in among and _WHOLE_YEAR.fullmatch(cell) else cell for i, cell in enumerate(row.cells))
    return Row(row.line, tuple(cells))


def _blocks(page: Page) -> list[Block]:
    blocks: list[Block] = []
    titles: list[str] = []
    for row in page.rows:
        row = _with_total_as_year(row, blocks[-1].header if blocks else row)
        has_both = None not in (_column(row, deviation=False), _column(row, deviation=True))
        figures = [index for index, cell in enumerate(row.cells) if page.is_figure(cell)]
        if (has_both and not figures) or (_month_columns(row) and not _MEAN.search(text_of(row.cells))):
            if blocks and not blocks[-1].rows:
                titles = [*blocks[-1].titles, text_of(blocks.pop().header.cells), *titles]
            blocks.append(Block(page, row, titles=titles))
            titles = []
        elif blocks and figures and not key_named(row.cells[0]):
            blocks[-1].rows.append(row)
        elif blocks and not blocks[-1].rows:
            blocks[-1].titles.append(title_of(page, row))
        else:
            titles.append(title_of(page, row))
    return [block for block in blocks if block.rows]


Found = Iterator[tuple[Stated, int, str, str, list[str]]]
"""What the column states, the line, the mean, the deviation, and texts that may name their units."""


def _down(block: Block, rows: list[Row]) -> Found:
    mean, deviation = (_column(block.header, deviation=which) or 0 for which in (False, True))
    names = block.header.cells
    for row in rows:
        if not block.page.is_spaced:
            block.check_width(row)
        elif len(row.cells) < len(names):
            raise block.width_error(row.line, len(row.cells))
        unit = text_of(cell for cell in row.cells if wind_unit_in(cell))
        yield Stated(), row.line, cell_at(row, mean), cell_at(row, deviation), [names[mean], names[deviation], unit]


def _across(block: Block, rows: list[Row]) -> Found:
    means, deviations = ([row for row in rows if _column(row, deviation=which) is not None] for which in (False, True))
    if len(means) != 1 or len(deviations) != 1:
        raise block.page.error(rows[0].line, 'each area needs one row "mean" and one row "std". Name them so.')
    texts = [text_of(row.cells) for row in (means[0], deviations[0], block.header)]
    for index in _month_columns(block.header):
        months = stated_by_key("months", block.header.cells[index], {})
        yield months, means[0].line, cell_at(means[0], index), cell_at(deviations[0], index), texts
