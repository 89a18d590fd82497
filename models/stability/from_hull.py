"""Righting arms from the hull, with the cargo's buoyancy (Van Hoorn 3.3)."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.errors import InputError
from ..hulls.hull import Hull, length_weights
from ..hulls.hydrostatics import Hydrostatics
from .inputs import BuoyantBody
from .intact import RightingArms
from .righting import Slice, Solid, prism_slices

_HEELS_RAD = np.radians(np.arange(91.0))
_FEWEST_SLICES = 40


def hull_slices(hull: Hull) -> Iterator[Slice]:
    """At each station, and between those that lie far apart, where the two share the slice."""
    parts = np.ceil(np.diff(hull.x_m) / np.ptp(hull.x_m) * _FEWEST_SLICES - 1e-9).astype(int)
    places = np.concatenate([*(index + np.arange(count) / count for index, count in enumerate(parts)), [len(parts)]])
    x_m = np.interp(places, np.arange(len(hull.x_m)), hull.x_m)
    for place, x, thickness in zip(places, x_m, length_weights(x_m), strict=True):
        for station, share in ((int(place), 1 - place % 1), (int(place) + 1, place % 1)):
            if share > 0:
                half = hull.outline(station)
                yield Slice(x, thickness * share, np.vstack([half, half[::-1] * (-1, 1)]))


def righting_arms(
    hull: Hull, cargo: tuple[BuoyantBody, ...], floating: Hydrostatics, kg_m: float
) -> tuple[RightingArms, ...]:
    """To 90 degrees: to starboard, and to port as well where there is cargo. `kg_m` includes the free surfaces."""
    for body in cargo:
        _require_above_deck(body, hull)
    solid = Solid([*hull_slices(hull), *(part for body in cargo for part in prism_slices(body))])
    trim_rad, sides = math.atan(floating.trim_m / hull.lpp_m), []
    for side in (1, -1) if cargo else (1,):
        kn_m = side * solid.cross_curve_m(side * _HEELS_RAD, volume_m3=floating.volume_m3, trim_rad=trim_rad)
        arms_m, found = (kn_m - kg_m * np.sin(_HEELS_RAD)).round(9), np.isfinite(kn_m)
        sides.append(RightingArms(_HEELS_RAD[found], arms_m[found]))
    return tuple(sides)


def _require_above_deck(body: BuoyantBody, hull: Hull) -> None:
    """What is inside the hull would count twice."""
    x_m, y_m = np.array(body.outline_m).T
    under = np.clip([x_m.min(), *hull.x_m, x_m.max()], x_m.min(), x_m.max())
    deck_m = np.interp(under, hull.x_m, hull.z_m.max(axis=1)).max()
    if body.bottom_m < deck_m - 1e-6 and y_m.min() < hull.beam_m / 2 and y_m.max() > -hull.beam_m / 2:
        raise InputError(
            f'stability.cargo_buoyancy "{body.name}": bottom_m ({body.bottom_m:g}) is inside the hull, whose deck '
            f"is {deck_m:.2f} m above the base line there. Measure it from the base line."
        )
