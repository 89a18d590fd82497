"""Interpolation and integration, as weights that many arrays can share."""

import numpy as np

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
