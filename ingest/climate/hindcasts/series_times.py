"""The times of a series, as hours since 1970."""

import re
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.navigation.clock import to_hours
from ..units import word

VALID_TIME = word(r"(valid(ity)?|verif\w*)[ _-]?(date|time|datetime)")
REFERENCE_TIME = word(
    r"(ref(erence)?|init\w*|run|base|issued?|analysis|cycle|bulletin|creation)[ _-]?(date|time|datetime)"
    r"|(date|time)[ _-](of[ _])?(ref(erence)?|init\w*|run|issued?|analysis)|run|init|issued|cycle"
)
"""Words for the time at which a forecast was made."""

_YEAR_FIRST = re.compile(
    r"^(\d{4})[-/. ]?(\d\d|\d(?=\D))[-/. ]?(\d\d?)(?:[-T_ ]*(\d\d?)(?:[-: ]?(\d\d?))?(?::?(\d\d)(?:\.\d*)?)?)?"
    r" ?(?:Z|UTC|([-+])(\d\d):?(\d\d))?$"
)
_REMEDY = "Write it as 1996-01-31 18:00."


def read_hours(texts: "pd.Series[str]", error: Callable[[int, str], InputError]) -> Floats:
    """A time with no offset is UTC. Day and month are told apart only by a day above 12."""
    readings = [_year_first(texts)] if _YEAR_FIRST.match(texts.iloc[0]) else _year_last(texts)
    best, *others = sorted(readings, key=lambda hours: np.isnan(hours).sum())
    if np.isnan(best).any():
        row = int(np.argmax(np.isnan(best)))
        raise error(row, f'"{texts.iloc[row]}" is not a time. {_REMEDY}')
    for other in others:
        if not np.isnan(other).any() and (other != best).any():
            row = int(np.argmax(other != best))
            raise error(row, f'"{texts.iloc[row]}" may have the day or the month first. {_REMEDY}')
    return best


def _year_first(texts: "pd.Series[str]") -> Floats:
    parts = texts.str.extract(_YEAR_FIRST)
    clock = parts.drop(columns=6).astype(float).fillna(0)
    dates = pd.to_datetime(pd.DataFrame({"year": clock[0], "month": clock[1], "day": clock[2]}), errors="coerce")
    offset_h = np.where(parts[6] == "-", -1, 1) * (clock[7] + clock[8] / 60)
    of_day = (clock[3] + clock[4] / 60 + clock[5] / 3600 - offset_h).where((clock[3] <= 24) & (clock[4] < 60))
    return to_hours(dates.to_numpy()) + of_day.to_numpy()


def _year_last(texts: "pd.Series[str]") -> list[Floats]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the order of day and month, of which both are tried
        forms = {guess_datetime_format(texts.iloc[0], dayfirst=first) for first in (True, False)}
    readings = (pd.to_datetime(texts, format=form, errors="coerce", utc=True) for form in sorted(filter(None, forms)))
    return [to_hours(each.dt.tz_localize(None).to_numpy()) for each in readings] or [np.full(len(texts), np.nan)]
