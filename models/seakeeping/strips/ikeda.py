"""Viscous roll damping by Ikeda's method: a bare hull's eddies, friction and lift, and its bilge keels.

The formulas are those of Ikeda, Himeno and Tanaka (1978), which ITTC procedure 7.5-02-07-04.5 recommends. Each
departure from those for the bare hull lowers the damping, and is named where it is made.

Bilge keels act by their drag, and by the pressure that they cause on the hull, high before each keel and low behind
it. Ikeda sums the pressure over an idealised section; here it is summed over the true one.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.units import SEAWATER_KGM3
from ...hulls.hull import Hull, length_weights
from ...hulls.hydrostatics import Hydrostatics, LoadedHull
from ...ship.condition import BilgeKeels
from .sections import Panels, wetted_panels

_VISCOSITY_M2S = 1.15e-6
_TESTED_HALF_BEAM_PER_DRAFT = 1.25
"""Of the widest cylinders to which Ikeda fitted the flow round a sharp bilge."""
_ROUND_BILGE_FULLNESS = 0.99
_BULB_WAIST = 0.8
"""A section whose waterline has less than this share of its greatest breadth is a bulb."""


@dataclass(frozen=True)
class BareHull:
    """Moments in N.m, for each rad/s of roll rate or for each (rad/s)^2."""

    friction_nms: float
    eddy_nms2: float
    """At rest."""
    eddy_halved_ms: float
    """The speed at which the flow along the hull sweeps half of that away."""
    friction_per_ms: float
    lift_per_ms: float
    """With the last, what each m/s of the ship's speed adds."""


def bare_hull_damping(hull: Hull, floating: Hydrostatics, omega_rad_s: float, axis_m: float) -> BareHull:
    """For roll about an axis that high above the waterline.

    A higher axis gives every component a longer lever, but Ikeda's tests had none above the water: it counts as in it.
    """
    depth_m, length_m, draft_m = max(-axis_m, 0), hull.lpp_m, floating.draft_m
    block = floating.volume_m3 / (length_m * hull.beam_m * draft_m)
    sections = _sections(hull, floating)
    # A generated hull's bilge is a guess, so it is sharp only where the displacement leaves no room for a round one.
    fullest = max(_ROUND_BILGE_FULLNESS, block) if hull.generated else 1
    # The eddies of a shallow end section form at the surface, where Ikeda's deep cylinders do not tell.
    eddies = [
        section_eddy_nms2(breadth_m, own_m, min(fullness, fullest), depth_m) * min(own_m / draft_m, 1) if own_m else 0
        for breadth_m, own_m, fullness in sections
    ]
    midship = max(math.prod(section) for section in sections) / (hull.beam_m * draft_m)
    friction = _friction_nms(length_m, hull.beam_m, draft_m, block, depth_m, omega_rad_s)
    return BareHull(
        friction_nms=friction,
        eddy_nms2=float(length_weights(hull.x_m) @ eddies),
        eddy_halved_ms=0.04 * omega_rad_s * length_m,
        friction_per_ms=4.1 * friction / (omega_rad_s * length_m),
        lift_per_ms=_lift_per_ms(length_m, hull.beam_m, draft_m, midship, depth_m),
    )


def _sections(hull: Hull, floating: Hydrostatics) -> list[tuple[float, float, float]]:
    """Each station's greatest wetted breadth, its draft, and the share of their product that it fills.

    All three are 0 where it is dry, or a bulb, which Ikeda's forms would take for a sharp keel.
    """
    waterline_m = hull.waterline_m(floating.draft_m, floating.trim_m)
    wet, found = hull.sections(waterline_m), []
    for y_m, z_m, level_m, area_m2, waist_m in zip(
        hull.y_m, hull.z_m, waterline_m, wet.area_m2, wet.breadth_m, strict=True
    ):
        breadth_m = max(2 * y_m[z_m <= level_m].max(initial=0), waist_m)
        if area_m2 < 1e-6 or waist_m < _BULB_WAIST * breadth_m:
            found.append((0.0, 0.0, 0.0))
            continue
        # Offsets often run down the centre line to the base, below where the section has any thickness.
        thick = (y_m[:-1] > 0) | (y_m[1:] > 0)
        draft_m = level_m - np.minimum(z_m[:-1], z_m[1:])[thick].min()
        found.append((breadth_m, draft_m, min(area_m2 / (breadth_m * draft_m), 1)))
    return found


def section_eddy_nms2(breadth_m: float, draft_m: float, fullness: float, axis_depth_m: float = 0) -> float:
    """The moment of the eddies on a metre of a section, for each (rad/s)^2, about an axis that far under water."""
    half_beam, sunk = breadth_m / (2 * draft_m), min(axis_depth_m / draft_m, fullness / 2)
    # Ikeda measures a bilge's sharpness by the area that it cuts off, which would flatter a wider section than his.
    cut_off = (1 - fullness) * max(half_beam / _TESTED_HALF_BEAM_PER_DRAFT, 1)
    sharpness = 1 + 4 * math.exp(-1.65e5 * cut_off**2)
    reach, speed_up = _lewis_flow(half_beam / (1 - sunk), (fullness - sunk) / (1 - sunk))
    speed_up *= sharpness
    pressure = (0.87 * math.exp(-speed_up) - 4 * math.exp(-0.187 * speed_up) + 3) / 2
    two_eddies = (1 + math.tanh(20 * (fullness - 0.7))) / 2
    on_bottom = (1 - math.cos(math.pi * fullness)) / 2
    on_bottom -= 1.5 * (1 - math.exp(-5 * (1 - fullness))) * math.sin(math.pi * fullness) ** 2
    bilge = two_eddies * min(2 * math.sqrt(half_beam * (1 - fullness) / (4 - math.pi)), 1, half_beam)
    lever = (1 - bilge) * (1 - sunk - bilge) + on_bottom * (half_beam - bilge) ** 2
    return SEAWATER_KGM3 / 2 * (reach * breadth_m / 2 * draft_m) ** 2 * max(pressure, 0) * max(lever, 0)


def _lewis_flow(half_beam: float, fullness: float) -> tuple[float, float]:
    """Of the Lewis form with that half beam over draft: where its eddies are shed, and how fast the water is there.

    The first is the distance from the axis over the half beam, and the second is over the mean speed round the section.
    """
    # A leaner form would cross itself.
    fullness = max(fullness, 1.02 * 3 * math.pi / 32 * (2 - min(half_beam, 1 / half_beam)))
    slant = (half_beam - 1) / (half_beam + 1)
    c = 3 + 4 * fullness / math.pi + (1 - 4 * fullness / math.pi) * slant**2
    a3 = (3 - c + math.sqrt(9 - 2 * c)) / c
    a1 = (1 + a3) * slant

    def radius(angle: float) -> float:
        across = (1 + a1) * math.sin(angle) - a3 * math.sin(3 * angle)
        return math.hypot(across, (1 - a1) * math.cos(angle) + a3 * math.cos(3 * angle))

    at_bilge = math.acos(np.clip(a1 * (1 + a3) / (4 * a3), -1, 1)) / 2 if a3 else 0.0
    angle = max(0.0, at_bilge, key=radius)
    stretch = 1 + a1**2 + 9 * a3**2 + 2 * a1 * (1 - 3 * a3) * math.cos(2 * angle) - 6 * a3 * math.cos(4 * angle)
    flow = [
        -2 * a3 * wave(5 * angle)
        + a1 * (1 - a3) * wave(3 * angle)
        + ((6 + sign * 3 * a1) * a3**2 + (a1**2 + sign * 3 * a1) * a3 + a1**2) * wave(angle)
        for wave, sign in ((math.cos, -1), (math.sin, 1))
    ]
    per_half_beam = 1 / (1 + a1 + a3)
    fastest = per_half_beam * (radius(angle) + 2 * math.hypot(*flow) / stretch)
    return per_half_beam * radius(angle), fastest * math.sqrt(math.pi * half_beam / fullness) / 2


def _friction_nms(
    length_m: float, beam_m: float, draft_m: float, block: float, depth_m: float, omega_rad_s: float
) -> float:
    """Kato's formula for a laminar boundary layer, without his addition for a turbulent one."""
    girth_m = 1.7 * draft_m + block * beam_m
    radius_m = max((0.887 + 0.145 * block) * girth_m - 2 * depth_m, 0) / math.pi
    return 0.787 * SEAWATER_KGM3 * length_m * girth_m * radius_m**2 * math.sqrt(omega_rad_s * _VISCOSITY_M2S)


def _lift_per_ms(length_m: float, beam_m: float, draft_m: float, midship: float, depth_m: float) -> float:
    """The hull as a wing of low aspect ratio. The share for its beam is Journee's fit to the midship coefficient."""
    over = float(np.clip(midship - 0.91, 0, 0.09))
    slope = math.tau * draft_m / length_m + (106 * over**2 - 700 * over**3) * (4.1 * beam_m / length_m - 0.045)
    inflow_m, lever_m = 0.3 * draft_m, 0.5 * draft_m
    arms_m2 = inflow_m * lever_m - 1.4 * depth_m * inflow_m + 0.7 * depth_m**2
    return SEAWATER_KGM3 / 2 * length_m * draft_m * slope * arms_m2


_FITTED_AT_RAD = np.radians([5.0, 15.0])
_PRESSURE_AHEAD = 1.2
_STRIPS = 7


def keel_stations_m(keels: BilgeKeels, lpp_m: float) -> tuple[float, float]:
    middle_m = lpp_m / 2 if keels.x_from_ap_m is None else keels.x_from_ap_m
    return middle_m - keels.length_m / 2, middle_m + keels.length_m / 2


def bilge_keel_damping(keels: BilgeKeels, loaded: LoadedHull, omega_rad_s: float, axis_m: float) -> tuple[float, float]:
    """Linear and quadratic damping, in N.m.s and N.m.s2, for roll about an axis that high above the waterline."""
    hull, waterline_m = loaded.hull, loaded.waterline_m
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
