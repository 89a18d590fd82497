"""Numbers as people and spreadsheets write them, one at a time or as whole columns."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any, Generic, Literal, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute
from numpy.typing import DTypeLike, NDArray

from ...models.core.arrays import Bools, Floats, Ints

DecimalMark = Literal[".", ","]

UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
"""A pattern for a number inside a longer text, such as a range, with either decimal mark."""

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"), "-")
# Normalising would turn these into digits and letters: 2² into 22, 1½ into 11/2, and 34º into 34o.
_BEFORE_NORMALISING = str.maketrans(
    {"º": "°", "˚": "°", "\u00b4": "'", "½": ".5", "¼": ".25", "¾": ".75", "¹": "^1", "²": "^2", "³": "^3"}
)
_SIMPLE = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([.,'\u2019 ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_NEGATIVE = re.compile(r"\(([0-9.,' ]+)\)|([0-9.,' ]+)-")
_TO_PYTHON = str.maketrans(",dD", ".ee")


def plain(text: str) -> str:
    """Text with its wide digits, odd spaces and dashes as the ASCII ones, and no space around it."""
    if not text.isascii() and not text.replace("°", "").isascii():
        text = unicodedata.normalize("NFKC", text.translate(_BEFORE_NORMALISING)).translate(_DASHES)
    return text.strip(" \t\n\0\ufeff\u200b")


def parse_number(text: str, decimal: DecimalMark | None = None) -> float | None:
    """The finite number in a cell, or None if it holds none.

    `1,5`, `1 234.5`, `(1.5)` and `1.5-` can each be read one way only. `1,234` and `1.234` follow `decimal`;
    where that is not known, the first is None and the second has a decimal point.
    """
    text = plain(text)
    if negative := _NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2]).strip()
    if (either := _EITHER_WAY.fullmatch(text)) and either[1] != (decimal or "."):
        return float(text.replace(either[1], "")) if decimal else None
    if _SIMPLE.fullmatch(text):
        number = float(text.translate(_TO_PYTHON))
    elif grouped := _GROUPED.fullmatch(text):
        number = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    else:
        return None
    return number if math.isfinite(number) else None


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The mark that the numbers among some cells show, unless they show both or neither."""
    marks = set()
    for cell in cells:
        if _EITHER_WAY.fullmatch(cell):
            continue
        if _SIMPLE.fullmatch(cell):
            marks.update(set(cell) & {".", ","})
        elif (grouped := _GROUPED.fullmatch(cell)) and grouped[3]:
            marks.add(cell[grouped.start(3) - 1])
    return "." if marks == {"."} else "," if marks == {","} else None


compute: Any = pyarrow.compute
"""Arrow's functions, which are made at import and so are unknown to a type checker."""

T = TypeVar("T")
U = TypeVar("U")

MISSING = frozenset(
    ["", "n/a", "na", "n.a.", "n.a", "nan", "nat", "null", "none", "#n/a", "<na>", "n/r", "nr", "n/o", "unknown", "unk"]
) | {"-", "--", "missing", "not observed", "not obs", "no data"}
DITTO = frozenset(['"', "''", "\u201d", "\u3003", "ditto", "do", "do.", '-"-', "-do-", "same"])

_LARGEST = 1e15
"""Past this a number is no reading, however wrong, and arithmetic on it could overflow."""
_PROBE_ROWS, _LONG_ROWS = 50, 5000
_REGULAR_SHARE = 0.25


def is_missing(text: str) -> bool:
    """Whether a `folded` cell says that there is no value."""
    return text in MISSING or not text.strip("-/.?x*_ ")


@dataclass(frozen=True, eq=False)
class Distinct(Generic[T]):
    """A column as its distinct entries, and which of them each row has."""

    entries: Sequence[T]
    codes: NDArray[np.integer]

    def map(self, function: Callable[[T], U]) -> "Distinct[U]":
        return Distinct([function(entry) for entry in self.entries], self.codes)

    def array(self, dtype: DTypeLike = float) -> NDArray[Any]:
        return np.array(self.entries, dtype=dtype)[self.codes]

    def columns(self: "Distinct[Any]", count: int) -> Floats:
        """Entries that are tuples of `count` numbers, as that many arrays."""
        flat = np.fromiter(chain.from_iterable(self.entries), float, count * len(self.entries))
        return flat.reshape(-1, count)[self.codes].T

    def where(self, test: Callable[[T], object]) -> Bools:
        return self.map(lambda entry: bool(test(entry))).array(bool)

    def __getitem__(self, row: int) -> T:
        return self.entries[self.codes[row]]


def distinct(column: pa.Array) -> Distinct[str]:
    """The texts of a column as they were written; an empty cell is ""."""
    encoded = compute.dictionary_encode(column, null_encoding="encode")
    return Distinct([text or "" for text in encoded.dictionary.to_pylist()], encoded.indices.to_numpy())


def rewritten(column: pa.Array, rewrite: Callable[[str], str]) -> pa.Array:
    """A column with each distinct text rewritten. An empty cell is null."""
    texts = distinct(column).map(rewrite)
    return pa.array([text or None for text in texts.entries], pa.string()).take(texts.codes)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    return " ".join(plain(text).lower().split())


def log_number(text: str) -> float | None:
    """The number in a log's cell. None runs to thousands, so a lone comma or point is a decimal mark."""
    number = parse_number(text, "," if "," in text else ".")
    return None if number is None or abs(number) > _LARGEST else number


def plain_numbers(column: pa.Array, below: float = math.inf, *, probe: bool = True) -> Floats | None:
    """The values of a column that holds only empty cells, and finite numbers whose size is `below` a limit."""
    # A cast that fails is slow, so a long column is tried on its first rows.
    if probe and len(column) > _LONG_ROWS and plain_numbers(column[:_PROBE_ROWS]) is None:
        return None
    try:
        values = compute.cast(column, options=_TO_FLOAT).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None
    return None if (np.abs(values) >= min(below, _LARGEST)).any() else values


def plain_columns(columns: Sequence[pa.Array], below: Sequence[float]) -> list[Floats | None]:
    """`plain_numbers` of each column of a table. A short table that has only numbers is converted in one call."""
    is_short = len(columns) > 1 and len(columns[0]) <= _LONG_ROWS and len({each.type for each in columns}) == 1
    if not is_short or (values := plain_numbers(pa.concat_arrays(columns), probe=False)) is None:
        return list(map(plain_numbers, columns, below))
    rows = values.reshape(len(columns), -1)
    too_large = np.count_nonzero(np.abs(rows) >= np.array(below)[:, None], axis=1).tolist()
    return [None if large else row for row, large in zip(rows, too_large, strict=True)]


_TO_FLOAT = compute.CastOptions.safe(pa.float64())


def text_at(column: pa.Array, row: int) -> str:
    """A cell, short enough to quote."""
    return (column[row].as_py() or "").strip().replace("\0", "\ufffd")[:80]


def last_where(given: Bools) -> Ints:
    """For each row, the last row up to it that is `given`, or -1."""
    return np.maximum.accumulate(np.where(given, np.arange(len(given)), -1))


def carried_down(blank: Bools, ditto: Bools, counted: Bools) -> Ints:
    """For each row, the row whose cell applies to it.

    A ditto mark means the cell above. So does a blank, where many of the `counted` rows have one: a crew that
    writes the date once a day. A lone blank is an omission.
    """
    blanks = np.count_nonzero(blank & counted)
    habit = blanks >= max(2, _REGULAR_SHARE * np.count_nonzero(counted))
    source = last_where(~(ditto | blank) & counted)
    return np.where((ditto | (blank & habit)) & (source >= 0), source, np.arange(len(blank)))
