"""The user's correction of visual reports. It changes what is compared, and never what is stored."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import COVERS, WAVES, WINDS
from ...models.logs.flags import LEFT_OUT, details, flags_on
from ...models.settings.logs import Correction, VisualCorrection
from .usable import values_without

_HEIGHTS = tuple(name for name in COVERS[WAVES] if name.endswith("_m"))
_PERIODS = tuple(name for name in COVERS[WAVES] if name.endswith("_s"))


def corrected(values: Mapping[str, Floats], measured: Bools, correction: VisualCorrection) -> dict[str, Floats]:
    """The result of `values_without`, as instruments would have given it. A calm stays a calm.

    The height's correction is for the whole sea, and its parts keep their shares of that.
    """
    result = dict(values)
    for name, rule, _ in _rules(correction):
        if name in values:
            visual = ~measured & (values[name] > 0)
            result[name] = values[name].copy()
            result[name][visual] = np.maximum(rule.offset + rule.factor * values[name][visual] ** rule.exponent, 0)
    if correction.height.changes_values:
        scale = np.divide(result[WAVES], values[WAVES], out=np.ones(len(measured)), where=values[WAVES] > 0)
        result |= {name: values[name] * scale for name in _HEIGHTS if name in values}
    return result


def correction_flags(
    reports: pd.DataFrame, flags: pd.DataFrame, correction: VisualCorrection
) -> Iterator[pd.DataFrame]:
    """A note on each value that counts and is corrected, with both figures."""
    if not (rules := _rules(correction)):
        return
    usable = values_without(reports, flags, LEFT_OUT, (*_PERIODS, *WINDS))
    compared = corrected(usable, reports["measured"].to_numpy(), correction)
    for name, _, unit in rules:
        rows = np.flatnonzero(np.abs(compared[name] - usable[name]) > 0)
        figures = usable[name][rows].round(2), compared[name][rows].round(2)
        why = details(f"{{:g}} {unit} counts as {{:g}} {unit}.", *figures)
        yield flags_on(reports.index[rows], name, "corrected", why)


def _rules(correction: VisualCorrection) -> list[tuple[str, Correction, str]]:
    """Each column that is corrected, with its rule and unit."""
    kinds = (((WAVES,), correction.height, "m"), (_PERIODS, correction.period, "s"), (WINDS, correction.wind, "kn"))
    return [(name, rule, unit) for names, rule, unit in kinds if rule.changes_values for name in names]
