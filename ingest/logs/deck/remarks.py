"""The text of a table's columns of remarks."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ....models.logs.remarks import LONGEST_REMARK, joined_remarks
from ...text.numbers import DITTO, MISSING, Distinct, distinct, last_where
from .rows import without_controls

_NOTHING = re.compile(
    r"[-\u2010-\u2015/._*x ]*|(?:nil|no|none|nothing)(?: (?:remarks?|comments?|to report))?|ntr|0|keine|geen"
)


def read_remarks(columns: Sequence[pa.Array]) -> NDArray[np.object_] | None:
    """Each row's remarks as one line of text, or None. None as a whole if no row has any."""
    texts = [_texts(column) for column in columns if column.null_count < len(column)]
    if len(texts) > 1:
        rows = zip(*(each.array(object) for each in texts), strict=True)
        return np.array([joined_remarks(row) for row in rows], dtype=object)
    return texts[0].map(lambda text: joined_remarks([text])).array(object) if texts else None


def _texts(column: pa.Array) -> Distinct[str]:
    cells = distinct(column).map(lambda cell: without_controls(cell[: 2 * LONGEST_REMARK]))
    source = np.maximum(last_where(~cells.where(lambda text: text.lower() in DITTO)), 0)
    return Distinct(cells.entries, cells.codes[source]).map(lambda text: "" if _says_nothing(text.lower()) else text)


def _says_nothing(text: str) -> bool:
    return text in MISSING or text in DITTO or bool(_NOTHING.fullmatch(text.strip("-.() ")))
