"""Columns that hold several values, such as "8/3" under "Roll/Pitch", or "N 2.6m 11s" under "Swell"."""

import re
from dataclasses import replace
from functools import partial

from ....models.core.arrays import Bools
from ...text.numbers import UNSIGNED, folded, is_missing, rewritten
from ...text.patterns import deferred
from .cell_values import MOTIONS, CellReading, read_amount
from .fields import PLACES, UNITS, HeaderField, field_of, is_observation
from .forms.figures import figures_of
from .forms.labels import aspect_of, subject_of
from .table import DeckTable
from .vocabulary import terms_in

_BRACKETED = deferred(r"(.*?) ?[(\[]([^()\[\]]*)[)\]]")
_SLASH = deferred(r"(?<!\bn)(?<![\d ]m)(?<!km)/|(?<!\bn)/(?![sh]\b)", re.IGNORECASE)
"""Not that of m/s, km/h or n/a."""
_LETTERS = deferred(r"[^\W\d_]+")
_LINKS = {"at", "x", "with", "every"}
_SUBJECTS = {"wind", "sea", "swell", "wave", *MOTIONS}
_QUALIFIERS = {"max", "mean", "significant", "true", "relative", "apparent", "single", "double"}
_ASPECTS = {"height", "period", "direction"}


def split_compound_columns(table: DeckTable, reports: Bools) -> None:
    """Give each value a column. The later ones go at the table's end."""
    for index, (label, field) in enumerate(zip(table.columns.labels, table.columns.fields, strict=True)):
        if "/" not in label or (field and (field.mapped or not is_observation(field) or field.target in PLACES)):
            continue
        parts, sample = _parts_of(label, field), table.sample(index, reports)
        whole = sum(len(_SLASH.split(text)) == len(parts) for text in sample)
        if len(parts) < 2 or not whole or (field and 2 * whole < len(sample)):
            continue
        cells = table.cells(index)
        table.grid = replace(table.grid, columns=table.grid.columns[: len(table.columns.labels)])
        for number, (name, own) in enumerate(parts):
            place = len(table.columns.labels) if number else index
            table.put(place, rewritten(cells, partial(_part, number, len(parts))))
            table.rename(place, own, f"{label}: {name}")


def read_parted(cell: str, field: HeaderField, unit: str, upper: bool) -> CellReading:
    """An amount, which may share its cell with its direction and period. Any other word leaves it unreadable."""
    whole, subject = read_amount(cell, field.target, unit, upper), subject_of(field.terms)
    if whole.flag != "unreadable" or not subject or not field.target.endswith(("_m", "_deg", "wind_speed_kn")):
        return whole
    pieces, unplaced = figures_of(cell, [subject])
    parts = {aspect_of(terms) or "amount": (terms, text) for terms, text in pieces}
    placed = " ".join(text for _, text in pieces)
    words = set(_LETTERS.findall(folded(cell[:200]))) - set(_LETTERS.findall(placed)) - _LINKS
    is_whole = not unplaced and all(terms_in(word) <= UNITS | _ASPECTS for word in words)
    is_whole = is_whole and sorted(re.findall(UNSIGNED, cell[:200].replace(", ", " "))) == sorted(
        re.findall(UNSIGNED, placed)
    )
    if not (is_whole and "amount" in parts and 1 < len(parts) == len(pieces)):
        return whole
    (terms, amount), direction, period = (
        parts.get(aspect, (subject, "")) for aspect in ("amount", "direction", "period")
    )
    reading = read_amount(" ".join([amount, *(terms & UNITS)]), field.target, unit, upper)
    return whole if reading.flag == "unreadable" else reading._replace(direction=direction[1], period=period[1])


def _part(number: int, count: int, cell: str) -> str:
    """A cell with too few parts is made unreadable in each, unless it holds no figure, as "calm" does."""
    parts = _SLASH.split(cell)
    if len(parts) == count and not is_missing(folded(cell)):
        return parts[number].strip()
    return f"{cell} (which?)" if re.search(r"\d", cell) else cell


def _parts_of(label: str, whole: HeaderField | None) -> list[tuple[str, HeaderField | None]]:
    """The name and the field of each part of a header, if they are different values."""
    if whole and whole.says("side"):
        return [(side, whole) for side in ("port", "starboard")]
    if terms_in(label) & {"other", "forecast", "temperature"}:
        return []
    names, units = _names_and_units(label)
    parts = []
    for name, text, unit in zip(names, _in_full(names), units, strict=True):
        is_others_unit = len(set(units)) == 1 and terms_in(unit) <= UNITS
        parts.append((name.strip(), field_of((f"{text} ({unit})",)) or (field_of((text,)) if is_others_unit else None)))
    targets = [field.target for _, field in parts if field and is_observation(field)]
    if whole and targets == ["wind_from_deg", "wind_speed_kn"]:
        return []  # such a cell is read whole, and "5/6" in it is a range
    return parts if targets and len(set(targets)) == len(targets) and not set(targets) & set(PLACES) else []


def _names_and_units(label: str) -> tuple[list[str], list[str]]:
    """Of "Sea/Swell (m)", "Swell ht/period (m/s)", "Course (T)/Speed (kn)" or "Swell (dir/m/s)"."""
    found = _BRACKETED.fullmatch(label)
    if not found:
        names = _SLASH.split(label)
        return names, [""] * len(names)
    names, units = _SLASH.split(found[1]), found[2].split("/")
    if len(names) == 1:
        return [f"{names[0]} {unit}" for unit in units], [""] * len(units)
    return names, units if len(units) == len(names) else [found[2]] * len(names)


def _in_full(names: list[str]) -> list[str]:
    """The names with what they share: "Swell dir/height", "Max roll/pitch", "Sea/swell period"."""
    first, last = terms_in(names[0]), terms_in(names[-1])
    if all(terms_in(name) & _SUBJECTS for name in names):
        before = first & _QUALIFIERS if all(terms_in(name) <= _SUBJECTS for name in names[1:]) else set()
        alike = all(terms_in(name) <= _SUBJECTS - {"wind"} for name in names[:-1])
        shared = before | (last & (_QUALIFIERS | _ASPECTS) if alike else set())
        return [" ".join([name, *sorted(shared)]) for name in names]
    subject = " ".join(sorted(first & (_SUBJECTS | {"second", "true", "relative", "apparent"}))).replace(
        "second", "2nd"
    )
    if first & _SUBJECTS:
        return [name if terms_in(name) & _SUBJECTS else f"{subject} {name}" for name in names]
    return names
