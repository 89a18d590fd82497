"""The roll damping of bilge keels, by Ikeda's method.

It has two parts: the drag of the keels, and the pressure that they cause on the hull, high before each keel and low
behind it. Ikeda sums the pressure over an idealised section; here it is summed over the true one.
"""

import math

import numpy as np

from ...core.arrays import Floats
from ...core.units import SEAWATER_KGM3
from ...hulls.loading import LoadedHull
from ...ship.condition import BilgeKeels
from .panels import Panels, wetted_panels

_FITTED_AT_RAD = np.radians([5.0, 15.0])
_PRESSURE_AHEAD = 1.2
_STRIPS = 7


def keel_stations_m(keels: BilgeKeels, lpp_m: float) -> tuple[float, float]:
    middle_m = lpp_m / 2 if keels.x_from_ap_m is None else keels.x_from_ap_m
    return middle_m - keels.length_m / 2, middle_m + keels.length_m / 2


def bilge_keel_damping(keels: BilgeKeels, loaded: LoadedHull, omega_rad_s: float, axis_m: float) -> tuple[float, float]:
    """Linear and quadratic damping, in N.m.s and N.m.s2, for roll about an axis that high above the waterline."""
    hull = loaded.hull
    waterline_m = hull.waterline_m(loaded.floating.draft_m, loaded.floating.trim_m)
    aft_m, fore_m = keel_stations_m(keels, hull.lpp_m)
    moments = np.zeros(len(_FITTED_AT_RAD))
    for x_m in aft_m + (fore_m - aft_m) * (np.arange(_STRIPS) + 0.5) / _STRIPS:
        station = int(np.argmin(np.abs(hull.x_m - x_m)))
        if panels := wetted_panels(hull.outline(station), waterline_m[station], 200):
            moments += _moment_per_rate_squared(panels, keels.height_m, axis_m) * keels.length_m / _STRIPS
    per_rate = 8 / (3 * math.pi) * omega_rad_s * _FITTED_AT_RAD
    linear, quadratic = np.polynomial.polynomial.polyfit(per_rate, moments * per_rate, 1)
    if linear < 0:
        # The wake grows with the amplitude faster than two terms can follow. The lesser moment is the safe one.
        return 0, max(float(moments.min()), 0)
    return float(linear), max(float(quadratic), 0)


def _moment_per_rate_squared(panels: Panels, height_m: float, axis_m: float) -> Floats:
    """Of a metre of both keels, at each fitted amplitude. The keel stands where the section is nearest its corner."""
    (y, z), (tangent_y, tangent_z), length = panels.points(), panels.tangent, panels.length_m
    half_beam, draft = panels.y_m.max(), -panels.z_m.min()
    keel = int(np.argmax(y - z))
    girth = np.cumsum(length) - length / 2
    from_keel = girth - girth[keel]
    radius = math.hypot(y[keel], z[keel] - axis_m)
    fullness = float((y * tangent_z) @ length) / (half_beam * draft)
    speed_up = 1 + 0.3 * math.exp(-160 * (1 - fullness))
    sweep = math.pi * speed_up * radius * _FITTED_AT_RAD / height_m
    drag = 22.5 / sweep + 2.4
    ahead = _PRESSURE_AHEAD * (1 - np.abs(from_keel) / np.where(from_keel < 0, girth[keel], length.sum() - girth[keel]))
    wake_m = height_m * (0.3 * sweep + 1.95)
    behind = (drag - _PRESSURE_AHEAD)[:, None] * np.clip(2 - 2 * np.abs(from_keel) / wake_m[:, None], 0, 1)
    lever = -np.sign(from_keel) * (y * tangent_y + (z - axis_m) * tangent_z)
    on_hull = (ahead + behind) @ (lever * length)
    return SEAWATER_KGM3 / 2 * (speed_up * radius) ** 2 * (2 * drag * height_m * radius + on_hull)
