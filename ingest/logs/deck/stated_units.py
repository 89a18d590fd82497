"""Units that a table gives outside its header: in a later row, or in a column of their own."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa

from ....models.core.arrays import Bools
from ....models.logs.mapping import units_of
from ...text.numbers import compute, distinct, folded, is_missing, rewritten
from ...text.patterns import deferred
from .cell_values import MOTIONS
from .fields import APPARENT_RANK, PLACES, UNITS, HeaderField, is_observation
from .headers import HeaderColumns, is_units_row
from .table import DeckTable
from .vocabulary import UNKNOWN, terms_in

_ALTERNATIVES = (UNITS, {"single", "double"}, {"true", "relative", "apparent"})
_OF_UNITS = deferred(r"unit|uom|einheit|eenheid|unidad|scale|type|ref", re.IGNORECASE)
_REFERENCES = {"t": "true", "true": "true"} | dict.fromkeys(
    ("r", "a", "rel", "relative", "app", "apparent"), "apparent"
)
_SYSTEMS = {
    "wind": {"wind"},
    "sea": {"sea", "total"},
    "swell": {"swell", "swell2"},
    **{motion: {motion} for motion in MOTIONS},
    "wave": {"sea", "swell", "swell2", "total"},
    "height": {"sea", "swell", "swell2", "total"},
}
"""The columns that a word in the header of a column of units stands for, the most telling word first."""


def with_units_row(columns: HeaderColumns, cells: Sequence[str]) -> HeaderColumns:
    """The columns from a row of units on. The very same object if it is no such row, or changes nothing."""
    if not is_units_row(cells[1:]):
        return columns
    labels, fields = list(columns.labels), list(columns.fields)
    for index, field in columns.known:
        said = terms_in(cells[index]) if index < len(cells) else frozenset()
        if said <= field.terms or field.target in ("vessel", *PLACES):
            continue
        if is_observation(field):
            unit = min(said & set(units_of(field.target)), default=None)
            kept = field.terms.difference(*(kind for kind in _ALTERNATIVES if said & kind))
            is_understood = UNKNOWN not in said and (unit or not said & UNITS)
            fields[index] = replace(field, terms=kept | said, unit=unit or field.unit) if is_understood else None
        elif zone := set(filter(_is_zone, said)):
            fields[index] = replace(field, terms=field.terms - set(filter(_is_zone, field.terms)) | zone)
        labels[index] = f"{labels[index]}, then {cells[index]}"
    return columns if tuple(fields) == columns.fields else HeaderColumns(tuple(labels), tuple(fields))


def _is_zone(term: str) -> bool:
    return term in ("utc", "local") or term.startswith("UTC")


def apply_unit_columns(table: DeckTable, reports: Bools) -> None:
    """A column such as "Wind unit" gives each row's unit, and one such as "Wind ref" says true or apparent."""
    for index, (label, field) in enumerate(zip(table.columns.labels, table.columns.fields, strict=True)):
        is_named = bool(_OF_UNITS.search(label)) or not label
        if not is_named or (field and field.mapped) or not (sample := table.sample(index, reports)):
            continue
        units = [min(said) for said in map(terms_in, sample) if len(said) == 1 and said <= UNITS]
        if "wind" in terms_in(label) and set(sample) <= _REFERENCES.keys():
            _apply_wind_reference(table, index, reports)
        elif 2 * len(units) > len(sample) and (served := _served_by(table.columns, index, set(units))):
            for each in served:
                table.put(each, _with_units(table.cells(each), table.cells(index)))
            names = " and ".join(map(table.columns.name, served))
            table.notes.append(f"{table.columns.name(index)} gives the unit of {names}.")
            table.rename(index, HeaderField("ignore"))


def _served_by(columns: HeaderColumns, index: int, units: set[str]) -> list[int]:
    """The columns whose unit it gives: those that it names, or else those just before it, or the next."""
    said = terms_in(columns.labels[index])
    values = {place: field for place, field in columns.known if is_observation(field) and field.target not in PLACES}
    suited = {place: field for place, field in values.items() if place != index and units & set(units_of(field.target))}
    open_to_it = [place for place in suited if place + 1 == index or not _has_own_unit(columns, place)]
    if said & {"temperature", "other", "forecast"}:
        return []
    if systems := next((systems for word, systems in _SYSTEMS.items() if word in said), None):
        return [place for place in open_to_it if suited[place].target.partition("_")[0] in systems]
    start = index
    while start - 1 in values:
        start -= 1
    before = [place for place in open_to_it if start <= place < index]
    if not before and (not index or columns.fields[index - 1]) and columns.labels[index]:
        return [place for place in open_to_it if place == index + 1]
    # "Speed, Wind, Unit" says nothing of the ship's speed.
    return [place for place in before if place == before[-1] or suited[place].target != "speed_kn"]


def _has_own_unit(columns: HeaderColumns, place: int) -> bool:
    """In its header, or in a column behind it."""
    field = columns.fields[place]
    return bool(field and field.terms & UNITS) or any(map(_OF_UNITS.search, columns.labels[place + 1 : place + 2]))


def _with_units(cells: pa.Array, units: pa.Array) -> pa.Array:
    """Each cell that ends in a figure, with its row's unit behind it."""
    said = rewritten(units, lambda text: "" if is_missing(folded(text)) else text.strip())
    joined = compute.coalesce(compute.binary_join_element_wise(cells, said, " "), cells)
    return compute.if_else(compute.match_substring_regex(cells, r"\d\s*$"), joined, cells)


def _apply_wind_reference(table: DeckTable, index: int, reports: Bools) -> None:
    texts = distinct(table.cells(index).filter(pa.array(reports))).map(folded)
    said = {_REFERENCES.get(text, text) for text in texts.entries if not is_missing(text)}
    if len(said) > 1:
        raise table.ambiguity(
            f"{table.columns.name(index)} marks some winds as true and others as apparent. Give each kind columns of "
            'its own, such as "True wind (kn)" and "Apparent wind (kn)".'
        )
    for place, field in table.columns.of("wind_speed_kn", "wind_max_kn", "wind_from_deg"):
        if not field.says("true", "relative", "apparent"):
            rank = field.rank + APPARENT_RANK * ("apparent" in said)
            table.rename(place, replace(field, terms=field.terms | said, rank=rank))
    table.rename(index, HeaderField("ignore"))
