"""Wave numbers, wave spectra, and their spreading over direction (Van Hoorn 3.5)."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.units import GRAVITY_MS2
from ..settings.engineering import MotionSettings

_FINEST_STEP_RAD_S = 0.005
_JONSWAP_WIDTHS = (0.07, 0.09)


@dataclass(frozen=True)
class Spectrum:
    """A / w^5 exp(-B / w^4), with A = a Hs^2 / T1^4 and B = b / T1^4.

    A `gamma` above 1 makes it a JONSWAP spectrum with the same energy and the same mean period.
    """

    a: float
    b: float
    gamma: float = 1

    @classmethod
    def chosen(cls, settings: MotionSettings) -> "Spectrum":
        gamma = settings.jonswap_gamma if settings.spectrum == "jonswap" else 1
        return cls(settings.spectrum_a, settings.spectrum_b, gamma)

    def peak_period_s(self, mean_period_s: Floats) -> Floats:
        return math.tau * mean_period_s / ((0.8 * self.b) ** 0.25 * _shape(self.gamma).peak_shift)

    def density(self, omega_rad_s: Floats, mean_period_s: Floats) -> Floats:
        """In m^2 s/rad for a significant height of 1 m. The arguments broadcast."""
        peak = math.tau / self.peak_period_s(mean_period_s)
        return self.a / (4 * self.b) * _enhanced(omega_rad_s / peak, self.gamma) / (_shape(self.gamma).area * peak)

    def period_with_share_below(self, share: float, omega_rad_s: float) -> float:
        """The mean period at which that share of the energy lies below the frequency."""
        shape = _shape(self.gamma)
        ratio = np.interp(share, shape.share_below, shape.ratios)
        return float(ratio * math.tau / omega_rad_s / self.peak_period_s(np.ones(1))[0])

    def weights(self, omega_rad_s: Floats, mean_periods_s: Floats) -> Floats:
        """By frequency and period: a function's values times these is its integral over the spectrum of 1 m.

        The function is taken as linear between the frequencies, and the spectrum is resolved however far apart
        they are.
        """
        steps = np.diff(omega_rad_s)
        parts = np.clip(np.ceil(steps / _FINEST_STEP_RAD_S - 1e-6), 1, 200).astype(int)
        starts = np.cumsum(parts) - parts
        interval = np.repeat(np.arange(len(steps)), parts)
        along = ((np.arange(parts.sum()) - starts[interval] + 0.5) / parts[interval])[:, None]
        omega = omega_rad_s[interval, None] + along * steps[interval, None]
        energy = self.density(omega, mean_periods_s) * (steps / parts)[interval, None]
        weights = np.zeros((len(omega_rad_s), len(mean_periods_s)))
        weights[:-1] += np.add.reduceat(energy * (1 - along), starts)
        weights[1:] += np.add.reduceat(energy * along, starts)
        return weights


@dataclass(frozen=True)
class _Shape:
    ratios: Floats
    share_below: Floats
    area: float
    peak_shift: float
    """The peak frequency over that of a Pierson-Moskowitz sea with the same mean period."""


def _enhanced(ratio: Floats, gamma: float) -> Floats:
    """The spectrum's shape, over frequency as a ratio to the peak's."""
    plain = 5 * ratio**-5 * np.exp(-1.25 * ratio**-4)
    if gamma == 1:
        return plain
    return plain * gamma ** np.exp(-0.5 * ((ratio - 1) / np.where(ratio <= 1, *_JONSWAP_WIDTHS)) ** 2)


@cache
def _shape(gamma: float) -> _Shape:
    ratios = np.geomspace(0.4, 200, 6000)
    plain, energy = _enhanced(ratios, 1) * ratios, _enhanced(ratios, gamma) * ratios
    shift = np.average(ratios, weights=plain) / np.average(ratios, weights=energy)
    return _Shape(ratios, np.cumsum(energy) / energy.sum(), energy.sum() / plain.sum(), float(shift))


def heading_weights(headings_deg: Floats, directions_deg: Floats, power: float | None, max_gap_deg: float) -> Floats:
    """By direction and heading: the share of a sea's energy that each of the RAOs' headings takes.

    The sea spreads as cos^power over 90 degrees either side, or is long-crested if `power` is None. A direction
    that needs what lies in a gap of more than `max_gap_deg` between two headings gets NaN.
    """
    gap_after = np.diff(headings_deg, append=headings_deg[0] + 360)
    past = (directions_deg[:, None] - headings_deg) % 360
    reach = 0 if power is None else 90
    into_gap = np.abs((past - gap_after / 2 + 180) % 360 - 180) < gap_after / 2 + reach - 1e-6
    if power is None:
        weights = np.maximum(1 - past / gap_after, 1 - (360 - past) / np.roll(gap_after, 1)).clip(0)
    else:
        weights = np.cos(np.radians(past)).clip(0) ** power * (gap_after + np.roll(gap_after, 1))
    known = ~(into_gap & (gap_after > max_gap_deg + 1e-6)).any(axis=1, keepdims=True)
    return weights / np.where(known, weights.sum(axis=1, keepdims=True), np.nan)


def wavenumber(omega_rad_s: ArrayLike, depth_m: float | None = None) -> Floats:
    """The root k of w^2 = g k tanh(k h), in rad/m. No depth means deep water."""
    deep = np.asarray(omega_rad_s, dtype=float) ** 2 / GRAVITY_MS2
    if depth_m is None or math.isinf(depth_m):
        return deep
    k = deep / np.sqrt(np.tanh(deep * depth_m))  # Eckart's estimate, within 5%
    for _ in range(4):
        tanh = np.tanh(k * depth_m)
        k = k - (k * tanh - deep) / (tanh + k * depth_m * (1 - tanh**2))
    return k
