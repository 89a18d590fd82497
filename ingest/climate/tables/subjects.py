"""Tables that look like a scatter table of sea states, as a metocean report has many, but are of something else."""

from ...text.headings import word
from ...text.units import MS_PER, unit_pattern
from ..units import SIGNIFICANT_HEIGHT, names_period, part_of_sea_in
from .counts import Counts
from .pages import text_of
from .scopes import TableReading

_SINGLE_WAVES = word(r"h_?max|individual[ _]waves?|max(imum|\.)?[ _]wave[ _]heights?|crests?")
_SPEEDS = word(rf"(wind|current)[ _]?speeds?|wspd|u10|bft|beaufort|(?!ms){unit_pattern(*MS_PER).pattern}")


def check_subject(counts: Counts, reading: TableReading) -> None:
    """The headings are believed before the titles, which may describe a whole report."""
    block = counts.block
    headings = text_of(dict.fromkeys(counts.headings))
    said = text_of([headings, *block.titles, block.page.name])
    is_joint = all(next(iter(counts.cells)))
    timed = names_period(headings) or (names_period(said) and not _SPEEDS.search(headings))
    found = _SINGLE_WAVES.search(headings if SIGNIFICANT_HEIGHT.search(said) else said)
    if found := found or (is_joint and not timed and _SPEEDS.search(said)):
        raise block.error(
            f'"{found[0]}" says that this is no table of significant height and period. If it is, head it "Hs / Tz". '
            f"If not, remove it, or set it aside with: {reading.remedy('--part TITLE --ignore')}",
        )
    # A list may say it in a column of its own, or over its counts.
    first_row = text_of(block.rows[0].cells)
    if part := part_of_sea_in(headings, first_row, *reversed(counts.stated.words), text_of(block.header.cells)):
        raise block.error(
            f'"{part}" says that this table has only a part of the sea, which would give too low a design. Bring the '
            'table of wind sea and swell combined, or if this is that table, put "total sea" in its heading. '
            f"Or set it aside with: {reading.remedy('--part TITLE --ignore')}",
        )
