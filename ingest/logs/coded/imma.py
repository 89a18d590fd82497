"""IMMA, the archive format of ICOADS: a core of 108 columns, then attachments that each open with a marker."""

import re

import numpy as np

from ....models.core.arrays import Floats
from ....models.logs.columns import POSITION
from ..log import Log
from . import icoads
from .fixed_width import FixedLines, Span, fixed_width_format

_CORE_END, _ICOADS_END, _IMMT_END = 108, 173, 267
_ICOADS, _IMMT = b" 165", b" 594"
_MARKERS = (_ICOADS, _IMMT, b" 668", b" 758", b" 82U", b" 932", b"9561", b"9653", b"9732", b"9815", b"99 0")
_MARKERS_OF_VERSION_0 = (b" 276", b" 366", b" 457", b" 566")


def _in_immt(first: int, last: int) -> Span:
    return _ICOADS_END + first, _ICOADS_END + last


_SPANS: dict[str, Span] = {
    "DS": (29, 29),
    "VS": (30, 30),
    "II": (33, 34),
    "D": (47, 49),
    "WI": (50, 50),
    "W": (51, 53),
    "WD": (97, 98),
    "WP": (99, 100),
    "WH": (101, 102),
    "SD": (103, 104),
    "SP": (105, 106),
    "SH": (107, 108),
    "PT": (125, 126),
    "WX": (132, 132),
    "SX": (133, 133),
    "ZNC": (155, 155),
    "WNC": (156, 156),
    "ENC": (166, 166),
    "FNC": (167, 167),
    "WMI": _in_immt(11, 11),
    "SD2": _in_immt(12, 13),
    "SP2": _in_immt(14, 15),
    "SH2": _in_immt(16, 17),
    **{f"QI{number}": _in_immt(33 + number, 33 + number) for number in range(1, 21)},
    "HDG": _in_immt(55, 57),
    "COG": _in_immt(58, 60),
    "SOG": _in_immt(61, 62),
}

_OPENING = re.compile(
    rb"(1[6-9]|2[01])\d\d( [1-9]|0[1-9]|1[0-2])[ 0-3][ \d][ \d]{4}[ \d-]{4}\d[ \d-]{5}\d[ 0][ 01][ \dA-Z][ \d]{8}"
)


def _decode(lines: FixedLines) -> Log:
    draft = lines.draft
    draft.skip(lines.holds(1, b"9815"), "subsidiary record")
    time_utc = lines.times((1, 12), steps_per_hour=100)
    _reject_misaligned(lines)
    _align_attachments(lines)
    vessel = lines.names((35, 43))
    draft.place(*(lines.numbers(span, POSITION, signed=True) / 100 for span in ((13, 17), (18, 23))))

    def field(name: str, column: str | None) -> Floats:
        return lines.numbers(_SPANS[name], column)

    icoads.decode(draft, field, vessel, time_utc)
    return draft.finish(IMMA.name, vessel, time_utc, ["Heights are in half metres, and wind in tenths of a m/s."])


def _reject_misaligned(lines: FixedLines) -> None:
    """A character lost or gained in the core moves the marker that follows it."""
    marker = (_CORE_END + 1, _CORE_END + 4)
    known = [lines.holds(marker[0], text) for text in _MARKERS + _MARKERS_OF_VERSION_0]
    lines.draft.reject(
        ~np.any(known, axis=0) & ~lines.is_blank((marker[0], _IMMT_END)),
        lambda row: (
            f'Columns 109-112 hold "{lines.text(marker, row)}", which opens no IMMA attachment, '
            "so the columns before them may have moved. Restore the line from its source."
        ),
        shifted=True,
    )


def _align_attachments(lines: FixedLines) -> None:
    """Give the two attachments that are read the same columns in every line, blank where they are absent."""
    columns = lines.columns
    if (alone := lines.holds(_CORE_END + 1, _IMMT)).any():
        columns[_ICOADS_END:, alone] = columns[_CORE_END : _CORE_END + _IMMT_END - _ICOADS_END, alone]
    has_icoads = lines.holds(_CORE_END + 1, _ICOADS)
    has_immt = alone | (has_icoads & lines.holds(_ICOADS_END + 1, _IMMT))
    for part, present in ((columns[_CORE_END:_ICOADS_END], has_icoads), (columns[_ICOADS_END:], has_immt)):
        part *= present
        part += ~present * np.uint8(ord(" "))


IMMA = fixed_width_format("IMMA", _OPENING, _IMMT_END, _decode)
