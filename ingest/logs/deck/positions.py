"""Latitudes and longitudes, in one cell or over several."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Bools, Floats
from ...text.numbers import compute, distinct, is_missing, log_number, plain, plain_numbers, text_at
from ...text.patterns import deferred
from .fields import PLACES, HeaderField
from .markers import is_marker, least_marker
from .table import DeckTable

_UNREADABLE = math.inf
_LONGEST = 60
_SAMPLE_ROWS = 200
_MORE_CELLS = {"lat": 3, "lon": 3, "position": 7}
LETTERS = {"lat": "NS", "lon": "EW"}
_EXAMPLES = {"lat": "a latitude, such as 34°12.5'S or -34.21", "lon": "a longitude, such as 018°30.0'E or 18.5"}

_PART = r"([0-9]+(?:\.[0-9]*)?)"
_ANGLE = deferred(
    rf"([NSEW]?) *([-+]?) *{_PART}(?:(?:[-°:* ]|DEG|D|O(?= ?[0-9]))++(?:{_PART}(?:(?:[-':\u2019\u2032 ]|MIN|M)++"
    rf"(?:{_PART}[\"'\u2019\u2032\u201d]*)?)?)?)? *([NSEW]?)"
)
_DOTTED_TENTHS = deferred(r"(?<![0-9.])([0-9]{1,3})\.([0-9]{2}\.[0-9])(?![0-9.])")
_TENTHS_AFTER_MARK = deferred(r"['\u2019\u2032]\.(?=[0-9])")
_MINUTES_AFTER_DOT = deferred(r"^([NSEW -]*[0-9]{1,3})\.([0-9]{2})(?=['\u2019\u2032])")
_WORDS = deferred(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST")
_PACKED = deferred(r"[-+NSEW ]*[0-9]{4,7}(?:[.,][0-9]*)?[ NSEW?]*", re.IGNORECASE)
_WHOLE_OR_LETTER = deferred(r"[-+]?[0-9]+°?|[NSEW]", re.IGNORECASE)
_LETTERED_HUNDREDTHS = deferred(r"[NS] ?\d+[.,]\d\d|\d+[.,]\d\d ?[NS]", re.IGNORECASE)
_MINUTES_OR_DECIMALS = r"^ *[-+NSEW]? *[0-9]{1,3}[.,](?:0[1-9]|[1-5][0-9]) *[NSEW]? *$"
_PAIRS = [
    deferred(pattern, re.IGNORECASE)
    for pattern in (
        r"([^NSEW]*[0-9][^NSEW]*[NS])[ ,;/]*([^NSEW]+[EW])",
        r"([NS][^NSEW]+?)[ ,;/]*([EW][^NSEW]+)",
        r"\(?([^;/]+?) ?(?:[;/]|, ) ?([^;/]+?)\)?",
        r"\(?([-+]?[0-9]+\.[0-9]+)°?[ ,]+([-+]?[0-9]+(?:\.[0-9]+)?)°?\)?",
        r"([-+]?[0-9]+(?:,[0-9]+)?) +([-+]?[0-9]+,[0-9]+)",
    )
]


@dataclass(frozen=True, eq=False)
class Coordinate:
    """The latitudes or the longitudes of a table."""

    name: str
    column: str
    """As a message names it."""
    cells: pa.Array
    degrees: Floats
    """North or east: NaN where the cell is blank, and infinite where it cannot be read."""
    unsigned: Bools
    """The rows whose hemisphere must still be shown."""
    lost: Bools
    """The rows that are unreadable only for lack of a hemisphere."""
    dotted: Bools
    """Among degrees and minutes, the rows such as 34.40, whose decimals may be minutes."""
    decimal: Bools
    """Among degrees and minutes, the rows such as 34.667, whose decimals cannot be."""
    left_out: Bools
    """The rows whose angle is blank because it is uncertain, and flagged as such."""
    mostly_lettered: bool = False
    plain: bool = False
    """No row has a sign or a letter, which in decimals means north or east unless a route shows otherwise."""

    def quote(self, row: int) -> str:
        """A cell and its column, as a message about it starts."""
        return f'{self.column}: "{text_at(self.cells, row)}"'

    def lacks_letter(self, row: int) -> str:
        return f"{self.quote(row)} has no {' or '.join(LETTERS[self.name])}"

    def why_unreadable(self, row: int) -> str:
        if self.lost[row]:
            return f"{self.lacks_letter(row)}, though most rows do. Add it."
        return f"{self.quote(row)} is not {_EXAMPLES[self.name]}. Correct it, or leave it empty."


@dataclass(frozen=True, eq=False)
class Positions:
    lat: Coordinate
    lon: Coordinate

    @property
    def axes(self) -> tuple[Coordinate, Coordinate]:
        return self.lat, self.lon

    def usable(self) -> tuple[Floats, Floats]:
        lat, lon = self.lat.degrees, self.lon.degrees
        good = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360)
        lon = np.where(good, lon, np.nan)
        return np.where(good, lat, np.nan), np.where(lon > 180, lon - 360, lon)

    def enter(self, table: DeckTable) -> None:
        """Put the positions in the draft, and reject the rows whose position cannot be."""
        for axis in self.axes:
            table.draft.reject(np.isinf(axis.degrees), axis.why_unreadable)
        left_out = self.lat.left_out | self.lon.left_out
        table.draft.place(*(np.where(np.isinf(axis.degrees) | left_out, np.nan, axis.degrees) for axis in self.axes))


class Angle(NamedTuple):
    degrees: float
    lettered: bool = False
    signed: bool = False
    has_minutes: bool = False


def position_columns(table: DeckTable, target: str) -> list[int]:
    """The columns of a position, with those that have no header because its own is merged over them."""
    indices = [index for index, _ in table.columns.of(target)]
    labels = table.columns.labels
    if len(indices) == 1 and labels[indices[0] + 1 : indices[0] + 2] == ("",):
        sample = _sample(table.cells(indices[0]))
        whole = 2 * sum(1 for text in sample if _WHOLE_OR_LETTER.fullmatch(text)) > len(sample)
        while len(indices) <= _MORE_CELLS[target] and labels[indices[-1] + 1 : indices[-1] + 2] == ("",):
            following = _sample(table.cells(indices[-1] + 1))
            if not (
                whole or target == "position" or 2 * sum(text.upper() in "NSEW" for text in following) > len(following)
            ):
                break
            indices.append(indices[-1] + 1)
    if len(indices) == 1 and target in LETTERS:
        for step in (1, -1):
            if all(_has_letters_beside(table, axis, step) for axis in LETTERS):
                return sorted([indices[0], indices[0] + step])
    return indices


def _has_letters_beside(table: DeckTable, axis: str, step: int) -> bool:
    """Whether the next column holds an axis's hemispheres, under a header that does not say so."""
    for index, _ in table.columns.of(axis)[:1]:
        if 0 <= index + step < len(table.columns.fields) and table.columns.fields[index + step] is None:
            sample = _sample(table.cells(index + step))
            return 2 * sum(text.upper() in LETTERS[axis] for text in sample) > len(sample)
    return False


def read_positions(table: DeckTable, reports: Bools) -> Positions | None:
    """None for a log that has no column for them."""
    texts = {axis: _joined(table, axis) for axis in ("lat", "lon") if table.columns.of(axis)}
    if len(texts) == 1:
        (axis,) = texts
        other = "longitude" if axis == "lat" else "latitude"
        raise table.ambiguity(f"it has {texts[axis][0]}, but no column for the {other}. Name one in a mapping.")
    if not texts and table.columns.of("position"):
        name, cells = _joined(table, "position")
        pairs = distinct(cells).map(position_halves)
        halves = [pa.array([pair[half] for pair in pairs.entries], pa.string()).take(pairs.codes) for half in (0, 1)]
        texts = {"lat": (name, halves[0]), "lon": (name, halves[1])}
    if not texts:
        table.warnings.append("The log has no column for the position.")
        return None
    packed = any(_is_packed(cells) for _, cells in texts.values())
    (lat, signed_ns), (lon, signed_ew) = (_axis(table, axis, *texts[axis], packed, reports) for axis in ("lat", "lon"))
    _warn_of_minutes_as_decimals(table, lat.degrees, lon.degrees, lat.cells)
    # Where one half of the position has degrees and minutes with signs, the other's lack of one means north or east.
    lat, lon = (
        replace(axis, unsigned=np.zeros_like(axis.unsigned), plain=True) if signs and _is_bare(axis, reports) else axis
        for axis, signs in ((lat, signed_ew), (lon, signed_ns))
    )
    return Positions(lat, lon)


def _is_bare(axis: Coordinate, reports: Bools) -> bool:
    """Whether no row of it shows a hemisphere."""
    shown = ~axis.unsigned & np.isfinite(axis.degrees) & (axis.degrees != 0) & (axis.degrees != 180)
    return not (shown & reports).any()


def _sample(cells: pa.Array, rows: int = _SAMPLE_ROWS) -> list[str]:
    return [text.strip() for text in cells[:rows].to_pylist() if text and text.strip()]


def _is_packed(cells: pa.Array) -> bool:
    sample = _sample(cells, 20)
    return 2 * sum(1 for text in sample if _PACKED.fullmatch(text)) > len(sample)


def _joined(table: DeckTable, target: str) -> tuple[str, pa.Array]:
    """A position's cells as one text, with a question mark for each that is empty."""
    indices = position_columns(table, target)
    parts = [cells for cells in map(table.cells, indices) if cells.null_count < len(cells)] or [table.cells(indices[0])]
    name = table.columns.name(indices[0])
    if len(parts) == 1:
        return name, parts[0]
    parts = [compute.replace_substring_regex(compute.fill_null(cells, ""), r"^\s*$", "?") for cells in parts]
    return name, compute.binary_join_element_wise(*parts, " ")


def position_halves(cell: str) -> tuple[str, str]:
    text = _WORDS.sub(lambda word: word[0][0], plain(cell[:200]).upper())
    if _is_blank(text):
        return "", ""
    return next(((pair[1], pair[2]) for form in _PAIRS if (pair := form.fullmatch(text))), (f"{text} ?", f"{text} ?"))


def _is_blank(text: str) -> bool:
    return is_missing(text.lower()) or not text.strip("NSEW?°'-/ ")


def _axis(
    table: DeckTable, name: str, column: str, cells: pa.Array, packed: bool, reports: Bools
) -> tuple[Coordinate, bool]:
    """The angles, and whether they are degrees and minutes with signs."""
    fields = [field for _, field in table.columns.of(name) or table.columns.of("position")]
    form = next((field.unit for field in fields if field.unit in ("ddmm", "dd.mm")), "ddmm" if packed else "deg")
    values = None if form != "deg" else plain_numbers(cells, least_marker(name))
    if values is None and form == "deg":
        values = plain_numbers(compute.replace_substring(cells, ",", "."), least_marker(name))
    nowhere = lettered = signed = has_minutes = np.zeros(len(cells), dtype=bool)
    if values is None:
        texts = distinct(cells).map(lambda text: "" if is_marker(text, name) else text)
        angles = texts.map(lambda text: read_angle(text, LETTERS[name], form)).columns(4)
        values, (lettered, signed, has_minutes) = angles[0], angles[1:] > 0
    given = np.isfinite(values) & reports
    signed = ~lettered & (signed | (values < 0)) & given
    axis = Coordinate(
        name, column, cells, values, nowhere, nowhere, *_dotted(cells, values, has_minutes, given), nowhere
    )
    in_minutes = 2 * np.count_nonzero(has_minutes & given) >= np.count_nonzero(given & ~axis.dotted)
    bare = ~lettered & ~signed & (values > 0) & (values != 180) & given
    letters, signs = np.count_nonzero(lettered & given), np.count_nonzero(signed)
    stated = (table.hints.mapping and table.hints.mapping.hemispheres) or ""
    if _counts_south_or_west(name, fields):
        return replace(axis, degrees=np.where(lettered, values, np.where(values < 0, _UNREADABLE, -values))), False
    if not signs and (letter := set(stated) & set(LETTERS[name])):
        return replace(axis, degrees=np.where(bare & (letter == {LETTERS[name][1]}), -values, values)), False
    if not letters and _counts_north_or_east(name, fields):
        return axis, False
    if 2 * letters > np.count_nonzero(given):
        if in_minutes:
            return replace(axis, unsigned=bare, mostly_lettered=True), False
        return replace(axis, degrees=np.where(bare, _UNREADABLE, values), lost=bare), False
    # Longitudes that run to 360 are all east. One alone may be a slip.
    to_360 = name == "lon" and np.count_nonzero(bare & (values > 180)) >= min(2, max(np.count_nonzero(bare), 1))
    if signs > letters or to_360:
        return axis, bool(signs and in_minutes)
    if letters or in_minutes:
        return replace(axis, unsigned=bare & (values < 180)), False
    return replace(axis, plain=True), False


def _dotted(cells: pa.Array, values: Floats, has_minutes: Bools, given: Bools) -> tuple[Bools, Bools]:
    """As in `Coordinate`. A column that has more true decimals than minutes has none of either."""
    nowhere = np.zeros(len(cells), dtype=bool)
    others = given & ~has_minutes
    if not others.any() or not has_minutes.any():
        return nowhere, nowhere
    matching = compute.match_substring_regex(cells, _MINUTES_OR_DECIMALS, ignore_case=True)
    dotted = others & compute.fill_null(matching, False).to_numpy(zero_copy_only=False)
    decimal = others & ~dotted & (np.where(given, values, 0) % 1 > 0)
    return (dotted, decimal) if np.count_nonzero(decimal) < np.count_nonzero(has_minutes) else (nowhere, nowhere)


def _counts_north_or_east(axis: str, fields: Sequence[HeaderField]) -> bool:
    positive = "north" if axis == "lat" else "east"
    return any(field.says(positive) and not field.says("south", "west") for field in fields)


def _counts_south_or_west(axis: str, fields: Sequence[HeaderField]) -> bool:
    if axis == "lon":
        return any(field.says("west") and not field.says("east") for field in fields)
    lone_s = len(fields) == 1 and fields[0].says("s") and not fields[0].says("min", "m", "north")
    return lone_s or any(field.says("south") and not field.says("north") for field in fields)


def read_angle(cell: str, letters: str, form: str) -> Angle:
    text = plain(cell).upper().replace(",", ".")
    if len(text) > _LONGEST:
        return Angle(_UNREADABLE)
    # A dash at the end is a minus sign, not the start of the minutes.
    if not (match := _ANGLE.fullmatch(text)) or text.endswith("-"):
        if _is_blank(text):
            return Angle(math.nan)
        tidied = _TENTHS_AFTER_MARK.sub(".", _DOTTED_TENTHS.sub(r"\1 \2", _WORDS.sub(lambda word: word[0][0], text)))
        tidied = _MINUTES_AFTER_DOT.sub(r"\1 \2", tidied)
        if not (match := _ANGLE.fullmatch(tidied.lstrip("'"))) or text.endswith("-"):
            number = log_number(text) if form == "deg" else None
            return Angle(_UNREADABLE if number is None else number)
    before, sign, degrees, minutes, seconds, after = match.groups()
    letter = before or after
    if (before and after) or letter not in letters or (sign == "-" and letter == letters[0]):
        return Angle(_UNREADABLE)
    if minutes is None:
        whole, _, fraction = degrees.partition(".")
        if form == "dd.mm":
            degrees, minutes = whole, f"{fraction[:2]:0<2}.{fraction[2:]}"
        elif len(whole) > 5:
            degrees, minutes, seconds = whole[:-4], whole[-4:-2], f"{whole[-2:]}.{fraction}"
        elif form == "ddmm" or (letter and len(whole) > 3):
            degrees, minutes = whole[:-2] or "0", f"{whole[-2:]}.{fraction}"
    size = float(degrees)
    if minutes is not None:
        in_minutes = float(minutes) + (float(seconds) / 60 if seconds else 0)
        if size % 1 or in_minutes > 60 or (seconds and (float(minutes) % 1 or float(seconds) > 60)):
            return Angle(_UNREADABLE)
        size += in_minutes / 60
    return Angle(-size if sign == "-" or letter == letters[1] else size, bool(letter), bool(sign), minutes is not None)


def _warn_of_minutes_as_decimals(table: DeckTable, lat: Floats, lon: Floats, cells: pa.Array) -> None:
    """Warn where 34.12 may mean 34°12'. Thirty true decimals all stay under .60 once in four million logs."""
    sample = np.abs(np.concatenate([lat[:_SAMPLE_ROWS], lon[:_SAMPLE_ROWS]]))
    hundredths = (sample[np.isfinite(sample)] * 100).round(6)
    if (hundredths % 100 >= 60).any() or (hundredths % 1).any():
        return
    # With a hemisphere's letter it is more often minutes than not, so no number of them is too few.
    lettered = bool(hundredths.size) and all(map(_LETTERED_HUNDREDTHS.fullmatch, _sample(cells, 5) or [""]))
    lettered = lettered and not any(field.unit for _, field in table.columns.of(*PLACES))
    if lettered or (len(np.unique(hundredths)) >= 30 and len(np.unique(hundredths // 100)) > 2):
        table.warnings.append(
            "No position has decimals of .60 or more. They were read as decimal degrees: "
            'if 34.12 means 34°12\', give lat and lon the unit "dd.mm" in a mapping.'
        )
