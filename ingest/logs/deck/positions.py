"""Latitudes and longitudes, in one cell or over several."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ....models.records.arrays import Bools, Floats
from ...sheets.arrow import compute
from ...sheets.numbers import plain
from .cells import distinct, is_missing, log_number, plain_numbers, text_at
from .fields import PLACES, Field
from .table import Table

_UNREADABLE = math.inf
_LONGEST = 60
_SAMPLE_ROWS = 200
_MORE_CELLS = {"lat": 3, "lon": 3, "position": 7}
_LETTERS = {"lat": "NS", "lon": "EW"}
_EXAMPLES = {"lat": "a latitude, such as 34°12.5'S or -34.21", "lon": "a longitude, such as 018°30.0'E or 18.5"}

_PART = r"([0-9]+(?:\.[0-9]*)?)"
_ANGLE = re.compile(
    rf"([NSEW]?) *([-+]?) *{_PART}(?:(?:[-°:* ]|DEG|D|O(?= ?[0-9]))++(?:{_PART}(?:(?:[-':\u2019\u2032 ]|MIN|M)++"
    rf"(?:{_PART}[\"'\u2019\u2032\u201d]*)?)?)?)? *([NSEW]?)"
)
_DOTTED_TENTHS = re.compile(r"(?<![0-9.])([0-9]{1,3})\.([0-9]{2}\.[0-9])(?![0-9.])")
_TENTHS_AFTER_MARK = re.compile(r"['\u2019\u2032]\.(?=[0-9])")
_MINUTES_AFTER_DOT = re.compile(r"^([NSEW -]*[0-9]{1,3})\.([0-9]{2})(?=['\u2019\u2032])")
_WORDS = re.compile(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST")
_PACKED = re.compile(r"[-+NSEW ]*[0-9]{4,7}(?:[.,][0-9]*)?[ NSEW?]*", re.IGNORECASE)
_WHOLE_OR_LETTER = re.compile(r"[-+]?[0-9]+°?|[NSEW]", re.IGNORECASE)
_LETTERED_HUNDREDTHS = re.compile(r"[NS] ?\d+[.,]\d\d|\d+[.,]\d\d ?[NS]", re.IGNORECASE)
_WITH_MINUTES = re.compile(r"\d+[-°: ]+\d[\d.,' ]*")
_MINUTES_OR_DECIMALS = r"^ *[-+NSEW]? *[0-9]{1,3}[.,](?:0[1-9]|[1-5][0-9]) *[NSEW]? *$"
_PAIRS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"([^NSEW]*[0-9][^NSEW]*[NS])[ ,;/]*([^NSEW]+[EW])",
        r"([NS][^NSEW]+?)[ ,;/]*([EW][^NSEW]+)",
        r"\(?([^;/]+?) ?(?:[;/]|, ) ?([^;/]+?)\)?",
        r"\(?([-+]?[0-9]+\.[0-9]+)°?[ ,]+([-+]?[0-9]+(?:\.[0-9]+)?)°?\)?",
        r"([-+]?[0-9]+(?:,[0-9]+)?) +([-+]?[0-9]+,[0-9]+)",
    )
]


@dataclass(frozen=True)
class Positions:
    """Degrees north and east: NaN where the cell is blank, and infinite where it cannot be read."""

    lat: Floats
    lon: Floats
    texts: dict[str, tuple[str, pa.Array]]
    """For each axis, the column's name and its cells."""
    unlettered: dict[str, Bools]
    """For each axis, the rows that are unreadable only for lack of a hemisphere."""

    def usable(self) -> tuple[Floats, Floats]:
        good = (np.abs(self.lat) <= 90) & (self.lon >= -180) & (self.lon <= 360)
        lon = np.where(good, self.lon, np.nan)
        return np.where(good, self.lat, np.nan), np.where(lon > 180, lon - 360, lon)

    def enter(self, table: Table) -> None:
        """Put the positions in the draft, and reject the rows whose position cannot be."""
        for axis, (name, cells) in self.texts.items():

            def reason(row: int, axis: str = axis, name: str = name, cells: pa.Array = cells) -> str:
                text = text_at(cells, row)
                if self.unlettered[axis][row]:
                    return f'{name}: "{text}" has no {" or ".join(_LETTERS[axis])}, though most rows do. Add it.'
                return f'{name}: "{text}" is not {_EXAMPLES[axis]}. Correct it, or leave it empty.'

            table.draft.reject(np.isinf(getattr(self, axis)), reason)
        if self.texts:
            table.draft.place(*(np.where(np.isinf(values), np.nan, values) for values in (self.lat, self.lon)))


def position_columns(table: Table, target: str) -> list[int]:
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
    if len(indices) == 1 and target in _LETTERS:
        for step in (1, -1):
            if all(_has_letters_beside(table, axis, step) for axis in _LETTERS):
                return sorted([indices[0], indices[0] + step])
    return indices


def _has_letters_beside(table: Table, axis: str, step: int) -> bool:
    """Whether the next column holds an axis's hemispheres, under a header that does not say so."""
    for index, _ in table.columns.of(axis)[:1]:
        if 0 <= index + step < len(table.columns.fields) and table.columns.fields[index + step] is None:
            sample = _sample(table.cells(index + step))
            return 2 * sum(text.upper() in _LETTERS[axis] for text in sample) > len(sample)
    return False


def read_positions(table: Table, reports: Bools) -> Positions:
    texts = {axis: _joined(table, axis) for axis in ("lat", "lon") if table.columns.of(axis)}
    if len(texts) == 1:
        (axis,) = texts
        other = "longitude" if axis == "lat" else "latitude"
        raise table.ambiguity(f"it has {texts[axis][0]}, but no column for the {other}. Name one in a mapping.")
    if not texts and table.columns.of("position"):
        name, cells = _joined(table, "position")
        pairs = distinct(cells).map(_halves)
        halves = [pa.array([pair[half] for pair in pairs.entries], pa.string()).take(pairs.codes) for half in (0, 1)]
        texts = {"lat": (name, halves[0]), "lon": (name, halves[1])}
    if not texts:
        table.warnings.append("The log has no column for the position.")
        return Positions(np.full(len(table), np.nan), np.full(len(table), np.nan), {}, {})
    packed = any(_is_packed(cells) for _, cells in texts.values())
    (lat, no_ns), (lon, no_ew) = (_axis(table, axis, texts[axis][1], packed, reports) for axis in ("lat", "lon"))
    _warn_of_minutes_as_decimals(table, lat, lon, texts["lat"][1])
    for name, cells in texts.values():
        _warn_of_decimals_among_minutes(table, name, cells)
    _warn_of_no_hemisphere(table, lat, lon, texts["lat"][1], packed)
    return Positions(lat, lon, texts, {"lat": no_ns, "lon": no_ew})


def _sample(cells: pa.Array, rows: int = _SAMPLE_ROWS) -> list[str]:
    return [text.strip() for text in cells[:rows].to_pylist() if text and text.strip()]


def _is_packed(cells: pa.Array) -> bool:
    sample = _sample(cells, 20)
    return 2 * sum(1 for text in sample if _PACKED.fullmatch(text)) > len(sample)


def _joined(table: Table, target: str) -> tuple[str, pa.Array]:
    """A position's cells as one text, with a question mark for each that is empty."""
    indices = position_columns(table, target)
    parts = [cells for cells in map(table.cells, indices) if cells.null_count < len(cells)] or [table.cells(indices[0])]
    name = table.columns.name(indices[0])
    if len(parts) == 1:
        return name, parts[0]
    parts = [compute.replace_substring_regex(compute.fill_null(cells, ""), r"^\s*$", "?") for cells in parts]
    return name, compute.binary_join_element_wise(*parts, " ")


def _halves(cell: str) -> tuple[str, str]:
    text = _WORDS.sub(lambda word: word[0][0], plain(cell[:200]).upper())
    if _is_blank(text):
        return "", ""
    return next(((pair[1], pair[2]) for form in _PAIRS if (pair := form.fullmatch(text))), (f"{text} ?", f"{text} ?"))


def _is_blank(text: str) -> bool:
    return is_missing(text.lower()) or not text.strip("NSEW?°'-/ ")


def _axis(table: Table, axis: str, cells: pa.Array, packed: bool, reports: Bools) -> tuple[Floats, Bools]:
    """The angles, and the rows that have lost their hemisphere."""
    fields = [field for _, field in table.columns.of(axis) or table.columns.of("position")]
    form = next((field.unit for field in fields if field.unit in ("ddmm", "dd.mm")), "ddmm" if packed else "deg")
    values = None if form != "deg" else plain_numbers(cells)
    if values is None and form == "deg":
        values = plain_numbers(compute.replace_substring(cells, ",", "."))
    lettered = lost = np.zeros(len(cells), dtype=bool)
    if values is None:
        letters = _LETTERS[axis]
        values, lettered = distinct(cells).map(lambda text: _angle(text, letters, form)).columns(2)
        lettered = lettered > 0
        # Among positions that name their hemisphere, one that does not has lost it.
        if 2 * np.count_nonzero(lettered & reports) > np.count_nonzero(np.isfinite(values) & reports):
            lost = ~lettered & (values > 0) & (values != 180) & np.isfinite(values)
            return np.where(lost, _UNREADABLE, values), lost
    if _counts_south_or_west(axis, fields):
        return np.where(lettered, values, np.where(values < 0, _UNREADABLE, -values)), lost
    return values, lost


def _counts_south_or_west(axis: str, fields: Sequence[Field]) -> bool:
    if axis == "lon":
        return any(field.says("west") and not field.says("east") for field in fields)
    lone_s = len(fields) == 1 and fields[0].says("s") and not fields[0].says("min", "m", "north")
    return lone_s or any(field.says("south") and not field.says("north") for field in fields)


def _angle(cell: str, letters: str, form: str) -> tuple[float, bool]:
    """Degrees, and whether the text names its hemisphere."""
    text = plain(cell).upper().replace(",", ".")
    if len(text) > _LONGEST:
        return _UNREADABLE, False
    # A dash at the end is a minus sign, not the start of the minutes.
    if not (match := _ANGLE.fullmatch(text)) or text.endswith("-"):
        if _is_blank(text):
            return math.nan, False
        tidied = _TENTHS_AFTER_MARK.sub(".", _DOTTED_TENTHS.sub(r"\1 \2", _WORDS.sub(lambda word: word[0][0], text)))
        tidied = _MINUTES_AFTER_DOT.sub(r"\1 \2", tidied)
        if not (match := _ANGLE.fullmatch(tidied.lstrip("'"))) or text.endswith("-"):
            number = log_number(text) if form == "deg" else None
            return _UNREADABLE if number is None else number, False
    before, sign, degrees, minutes, seconds, after = match.groups()
    letter = before or after
    if (before and after) or letter not in letters or (sign == "-" and letter == letters[0]):
        return _UNREADABLE, False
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
            return _UNREADABLE, False
        size += in_minutes / 60
    return -size if sign == "-" or letter == letters[1] else size, bool(letter)


def _warn_of_minutes_as_decimals(table: Table, lat: Floats, lon: Floats, cells: pa.Array) -> None:
    """34.12 is sometimes typed for 34°12'. Thirty true decimals all stay under .60 once in four million logs."""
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


def _warn_of_decimals_among_minutes(table: Table, name: str, cells: pa.Array) -> None:
    """Where the others have degrees and minutes, 34.40 S may be 34°40', which is 16 nm from 34.4°."""
    sample = _sample(cells, 9)
    if 2 * sum(1 for text in sample if _WITH_MINUTES.search(text)) <= len(sample):
        return
    rows = compute.indices_nonzero(compute.match_substring_regex(cells, _MINUTES_OR_DECIMALS, ignore_case=True))
    if len(rows) and not any(field.unit == "dd.mm" for _, field in table.columns.of(*PLACES)):
        row = rows[0].as_py()
        table.warnings.append(
            f"Positions with decimals, among others with minutes: {len(rows)}, from line {table.grid.lines[row]}, "
            f'{name}: "{text_at(cells, row)}". They were read as decimal degrees. If they mean minutes, correct them.'
        )


def _warn_of_no_hemisphere(table: Table, lat: Floats, lon: Floats, cells: pa.Array, packed: bool) -> None:
    """Degrees and minutes are seldom signed. Their letters may be in a cell's format, which no reader sees."""
    first = (cells[0].as_py() or "").strip() if len(cells) else ""
    unlettered = not first.strip("0123456789.,") if packed else _WITH_MINUTES.fullmatch(first)
    if not first or not unlettered or (lat < 0).any() or (lon < 0).any():
        return
    if not any(field.says("north", "east") for _, field in table.columns.of(*PLACES)):
        table.warnings.append(
            "The positions have degrees and minutes, and no hemisphere or sign. They were read as north and east: "
            'if they are not, put N, S, E or W in the cells, or in the header as "Lat (S)".'
        )
