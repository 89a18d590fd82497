"""Weights for interpolation and integration that many arrays can share, and a fast exponential integral."""

import math
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.arrays import Complexes, Floats, Ints


def cubic_stencil(position: Floats, count: int) -> tuple[Ints, Floats]:
    """The four nearest of `count` evenly spaced nodes, and their Lagrange weights. The ends are held beyond them."""
    position = np.clip(position, 0, count - 1)
    first = np.clip(np.floor(position).astype(int) - 1, 0, count - 4)
    t = position - first
    weights = [
        -(t - 1) * (t - 2) * (t - 3) / 6,
        t * (t - 2) * (t - 3) / 2,
        -t * (t - 1) * (t - 3) / 2,
        t * (t - 1) * (t - 2) / 6,
    ]
    return first[..., None] + np.arange(4), np.stack(weights, axis=-1)


def weighted_rows(table: Complexes, rows: Ints, weights: Floats) -> Complexes:
    """The sum, over the last axis of `rows` and `weights`, of those rows of the table times the weights."""
    from scipy.sparse import csr_array

    starts = np.arange(0, rows.size + 1, rows.shape[-1])
    matrix = csr_array((weights.ravel(), rows.ravel(), starts), shape=(len(starts) - 1, len(table)))
    flat = np.ascontiguousarray(table).reshape(len(table), -1).view(float)
    return (matrix @ flat).view(complex).reshape(*rows.shape[:-1], *table.shape[1:])


def wave_weights(x_m: Floats, wave_number: Floats) -> tuple[Complexes, Complexes]:
    """Weights, with a last axis for the stations, for the integrals of f exp(-i k x) and of x f exp(-i k x).

    They are exact for an f that is linear between stations, however short the wave (Filon's method).
    """
    middle, half = (x_m[1:] + x_m[:-1]) / 2, np.diff(x_m) / 2
    u = -wave_number[..., None] * half
    u = np.where(np.abs(u) < 1e-12, 1e-12, u)
    j0 = np.sin(u) / u
    j1_over_u = np.where(np.abs(u) < 1e-2, 1 / 3 - u**2 / 30, (j0 - np.cos(u)) / u**2)
    phase = half * np.exp(-1j * wave_number[..., None] * middle)
    even, odd, square = phase * j0, phase * 1j * u * j1_over_u, phase * (j0 - 2 * j1_over_u)
    plain, first = np.zeros((2, *wave_number.shape, len(x_m)), complex)
    for end, sign in ((slice(None, -1), -1), (slice(1, None), 1)):
        plain[..., end] += even + sign * odd
        first[..., end] += middle * (even + sign * odd) + half * (odd + sign * square)
    return plain, first


_TABLE_STEP = 0.06
_ANGLES = np.linspace(math.pi / 2, math.pi, 28)
_LEAST_LOG, _MOST_LOG = -24.0, 12.0
_ASYMPTOTIC_FROM = 40


def scaled_exponential_integral(distance: Complexes, wave_numbers: Floats) -> Complexes:
    """exp(Z) E1(Z) for Z = distance x wave number, with a last axis for the wave numbers.

    The distances lie in the upper left quadrant, and the wave numbers rise by a constant factor. So ln Z takes equal
    steps: the values for one distance at every frequency are neighbours in a table over ln Z, and share one Taylor
    step. The potential of a pulsating source under a free surface rests on this function.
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
