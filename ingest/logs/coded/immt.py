"""IMMT, versions 1 to 5: the format in which ships' electronic logbooks are exchanged."""

import re

import numpy as np

from ....models.logs.columns import POSITION
from ..log import Log
from . import wmo
from .fixed_width import FixedLines, fixed_width_format

_WIDTH = 172
_CALL_SIGN = (72, 78)
_BEFORE_FIRST_MARK = 111
_LENGTHS = (131, 132, 151, 159, 172)
_OPENING = re.compile(rb"(?=.{72})[345 ](19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[1357]\d{7}[\d /]{10}")


def _decode(lines: FixedLines) -> Log:
    draft, numbers = lines.draft, lines.numbers
    # The observer's name may follow the last column, and must not be quoted in a reject.
    draft.quoted_characters = _BEFORE_FIRST_MARK
    time_utc = lines.times((2, 11))
    _reject_misaligned(lines)
    vessel = lines.names(_CALL_SIGN)
    draft.platform[:] = [wmo.platform_of(name) for name in vessel.tolist()]
    wmo.set_position(draft, numbers((12, 12)), numbers((13, 15), POSITION), numbers((16, 19), POSITION))
    wmo.set_wind(draft, numbers((27, 27)), numbers((25, 26), "wind_from_deg"), numbers((28, 29), "wind_speed_kn"))
    for system, period in (("sea", 56), ("swell", 62), ("swell2", 101)):
        wmo.set_waves(
            draft,
            system,
            height_m=numbers((period + 2, period + 3), f"{system}_height_m") * wmo.HALF_METRE,
            period=numbers((period, period + 1), f"{system}_period_s"),
            direction=None if system == "sea" else numbers((period - 2, period - 1), f"{system}_from_deg"),
        )
    wmo.set_wave_method(draft, numbers((55, 55)))
    wmo.set_exact_way(draft, heading=numbers((133, 135)), course=numbers((136, 138)), speed_kn=numbers((139, 140)))
    wmo.set_way(draft, course_code=numbers((97, 97)), speed_code=numbers((98, 98)))
    wmo.mark_quality(draft, lambda mark: numbers((_BEFORE_FIRST_MARK + mark, _BEFORE_FIRST_MARK + mark)))
    return draft.finish(IMMT.name, vessel, time_utc, ["Heights are in half metres; each report states its wind unit."])


def _reject_misaligned(lines: FixedLines) -> None:
    """IMMT has no markers, but only the call sign and the country may hold letters, and its lengths are few."""
    letters = lines.columns >= ord("A")
    usual = np.bincount(np.minimum(lines.lengths, _WIDTH + 1)).argmax()
    padded = usual in _LENGTHS and np.mean(lines.lengths == usual) > 0.5
    odd = (np.abs(lines.lengths - usual) == 1) & ~np.isin(lines.lengths, _LENGTHS[1:]) & padded
    lines.draft.reject(
        odd | letters[70] | letters[80] | (lines.lengths < _CALL_SIGN[0]),
        lambda row: (
            f"The line has {lines.lengths[row]} characters, and its fields are not in IMMT's columns "
            "(the call sign in 72-78, the country in 79-80). Restore the line from its source."
        ),
        shifted=True,
    )


IMMT = fixed_width_format("IMMT", _OPENING, _WIDTH, _decode)
