"""The areas that a refused table was meant for, as far as it and its notes still tell."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ....models.climate.areas import Areas
from ....models.climate.inputs import TableNotes
from ....models.core.errors import InputError
from ...files import Source
from ...files.documents import read_document
from ...sheets import Sheet, read_sheets
from .headings import key_named, stated_by_key, stated_in_titles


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
