"""The function exp(Z) E1(Z), on which the potential of a pulsating source under a free surface rests.

Z is a wave number times a complex distance. With wave numbers in geometric progression, ln Z takes equal steps, so
the values for one distance at every frequency are neighbours in a table over ln Z, and share one Taylor step.
"""

import math
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.arrays import Complexes, Floats

_TABLE_STEP = 0.06
_ANGLES = np.linspace(math.pi / 2, math.pi, 28)
_LEAST_LOG, _MOST_LOG = -24.0, 12.0
_ASYMPTOTIC_FROM = 40


def scaled_exponential_integral(distance: Complexes, wave_numbers: Floats) -> Complexes:
    """exp(Z) E1(Z) for Z = distance x wave number, with a last axis for the wave numbers.

    The distances lie in the upper left quadrant, and the wave numbers rise by a constant factor.
    """
    count = len(wave_numbers)
    log_step = round(math.log(wave_numbers[-1] / wave_numbers[0]) / (count - 1), 12)
    parts = math.ceil(log_step / _TABLE_STEP)
    step = log_step / parts
    value, slope, bend = (sliding_window_view(table, count, axis=-1) for table in _tables(log_step, parts))
    log = np.log(np.maximum(np.abs(distance) * wave_numbers[0], math.exp(_LEAST_LOG))) - _LEAST_LOG
    angle = np.angle(distance) - _ANGLES[0]
    on_log, on_angle = np.rint(log / step).astype(int), np.rint(angle / (_ANGLES[1] - _ANGLES[0])).astype(int)
    rest = ((log - on_log * step) + 1j * (angle - on_angle * (_ANGLES[1] - _ANGLES[0])))[..., None]
    at = on_angle, on_log % parts, on_log // parts
    result = bend[at]
    result *= rest
    result += slope[at]
    result *= rest
    result += value[at]
    return result


@cache
def _tables(log_step: float, parts: int) -> tuple[Complexes, Complexes, Complexes]:
    """The first three terms of the Taylor series in ln Z, by angle, part of a step and step."""
    from scipy.special import exp1

    steps = np.arange(math.ceil((_MOST_LOG - _LEAST_LOG) / log_step))
    z = np.exp(_LEAST_LOG + log_step * (steps + np.arange(parts)[:, None] / parts) + 1j * _ANGLES[:, None, None])
    far = np.abs(z) > _ASYMPTOTIC_FROM
    value = np.empty_like(z)
    value[~far] = np.exp(z[~far]) * exp1(z[~far])
    value[far] = sum(math.factorial(n) * (-1 / z[far]) ** n for n in range(12)) / z[far]
    slope = z * value - 1
    return value, slope, np.multiply(z / 2, value + slope)
