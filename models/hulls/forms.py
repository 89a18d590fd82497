"""Hulls for a ship whose offsets are not at hand."""

import math
from functools import lru_cache

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from .hull import Hull
from .hydrostatics import SEAWATER_TM3, hydrostatics

_STATIONS = 21
_FINEST_BLOCK, _BOX_BLOCK = 0.35, 0.995
_BLUNT_ENDS_FROM_BLOCK = 0.8
_MOST_SKEW = 0.4
_ROUND_THE_BILGE = np.linspace(0, math.pi / 2, 25)
_EXPONENTS = np.geomspace(0.6, 400, 120)
_FULLNESS = np.array([math.gamma(1 + 1 / n) ** 2 / math.gamma(1 + 2 / n) for n in _EXPONENTS])
"""The share of its bounding rectangle that the curve y^n + z^n = 1 encloses."""


@lru_cache(maxsize=64)
def box_hull(lpp_m: float, beam_m: float, depth_m: float) -> Hull:
    side = np.array([(beam_m / 2, 0), (beam_m / 2, depth_m)])
    return Hull.of(lpp_m, np.linspace(0, lpp_m, _STATIONS), [side] * _STATIONS)


@lru_cache(maxsize=256)
def generated_hull(
    *, lpp_m: float, beam_m: float, depth_m: float, draft_m: float, displacement_t: float, lcb_m: float | None = None
) -> Hull:
    """A plausible form with exactly that displacement at that draft, on an even keel.

    The block coefficient Cb sets the midship coefficient, 1 / (1 + (1 - Cb)^3.5), and the waterplane's,
    (1 + 2 Cb) / 3. The waterline and the curve of areas are power curves, the sections are superellipses, and the
    sides are vertical above the water. From a Cb of 0.8 the ends grow blunt, until the form is a box.
    """
    from scipy.optimize import brentq

    box_t = lpp_m * beam_m * draft_m * SEAWATER_TM3
    if not _FINEST_BLOCK <= (block := displacement_t / box_t) <= 1.001:
        raise InputError(
            f"displacement_t is {displacement_t:,.0f}, a block coefficient of {block:.2f} on {lpp_m:g} x {beam_m:g} m "
            f"at a draft of {draft_m:g} m. A hull of that size displaces {_FINEST_BLOCK * box_t:,.0f} to "
            f"{box_t:,.0f} t. Check the displacement and the draft, or give the vessel a table of offsets."
        )
    along = np.linspace(-1, 1, _STATIONS)
    along = 0.7 * along + 0.3 * np.sin(along * math.pi / 2)

    def form(area_power: float, skew: float = 0) -> Hull:
        outlines = _outlines(block, np.abs(along).round(12), area_power) * [beam_m / 2, draft_m]
        outlines[:, -1, 1] = depth_m
        x_m = (1 + along + skew * (1 - along**2)) * lpp_m / 2
        return Hull.of(lpp_m, x_m, list(outlines), generated=True)

    if block > _BOX_BLOCK:
        box = box_hull(lpp_m, beam_m * min(block, 1), depth_m)
        return Hull(lpp_m, box.x_m, box.y_m, box.z_m, generated=True)
    power = brentq(lambda power: hydrostatics(form(power), draft_m).displacement_t - displacement_t, 0.1, 200)
    if lcb_m is None:
        return form(power)
    # Shifting the stations of a form that is alike fore and aft moves its centre in proportion, at the same volume.
    reach_m = hydrostatics(form(power, _MOST_SKEW), draft_m).lcb_m - lpp_m / 2
    return form(power, _MOST_SKEW * float(np.clip((lcb_m - lpp_m / 2) / reach_m, -1, 1)))


def _outlines(block: float, from_midships: Floats, area_power: float) -> Floats:
    """By station, point and (y, z), for a half beam and a draft of 1. The last point repeats the waterline's."""
    midship, waterplane = 1 / (1 + (1 - block) ** 3.5), (1 + 2 * block) / 3
    taper = min((1 - block) / (1 - _BLUNT_ENDS_FROM_BLOCK), 1)
    breadth = 1 - taper * from_midships ** (taper / (1 - waterplane) - 1)
    area = midship * (1 - taper * from_midships**area_power)
    fullness = np.divide(area, breadth, out=np.ones_like(area), where=breadth > 0)
    flatness = 2 / np.interp(fullness, _FULLNESS, _EXPONENTS)[:, None]
    y = breadth[:, None] * np.sin(_ROUND_THE_BILGE) ** flatness
    z = 1 - np.sin(_ROUND_THE_BILGE[::-1]) ** flatness
    return np.pad(np.stack([y, z], axis=-1), ((0, 0), (0, 1), (0, 0)), mode="edge")
