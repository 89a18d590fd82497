"""The fleet's warnings: a sentence for each cause, and then the warnings themselves."""

from collections.abc import Iterator

from .. import tables, words
from ..causes import by_cause, by_wording
from ..document import Block, fold, items
from ..reading import Row, Rows, voyage_cell
from ..tables import MOST_ROWS, Columns, table


def _text(row: Row) -> str:
    return row.warning


def _subjects(warnings: Rows) -> str:
    return words.listed(sorted(set(filter(None, (row.voyage or row.source_file for row in warnings)))), 4)


def warning_caution(warnings: Rows) -> Iterator[str]:
    if warnings:
        causes = words.count(len(by_cause(warnings, _text)), "cause")
        yield f"{words.count(len(warnings), 'warning has', 'warnings have')} {causes}: see Warnings."


def warning_blocks(warnings: Rows) -> Iterator[Block | None]:
    yield items(
        f"{cause} ({words.joined(', on ', words.count(len(own), 'warning'), _subjects(own))}.)"
        for cause, own in by_cause(warnings, _text)[:MOST_ROWS]
    )
    kinds: Columns[Rows] = {
        "Warning": lambda alike: alike[0].warning,
        "Times": lambda alike: tables.whole(len(alike)),
        "On": _subjects,
    }
    groups, caption = by_wording(warnings, _text), "The figures in each are those of the first that it names."
    yield fold("Each kind of warning, and what to do about it", table(groups, kinds, caption))
    if len(groups) < len(warnings):
        each: Columns[Row] = {"Voyage": voyage_cell, "File": lambda row: row.source_file, "Warning": _text}
        yield fold("Every warning", table(warnings, each, view="warnings"))
