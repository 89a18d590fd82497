"""The strength of a seafastening (Van Hoorn 3.7). The paper gives the allowables; the bracket's model is ours."""

import math
from dataclasses import dataclass

from ..core.result_units import MEGAPASCAL_PA, TONNE_N
from ..settings.checks import CheckSettings
from .inputs import Bracket, StopperType


@dataclass(frozen=True)
class Strength:
    """What a load of 1 N does to a bracket, as a cantilever at its foot, and what is allowed."""

    shear_pa: float
    tension_pa: float
    throat_m: float
    """The least throat of its welds."""
    allowable_shear_pa: float
    allowable_tension_pa: float


def strength(bracket: Bracket, settings: CheckSettings) -> Strength:
    """The weld's combined stress is Huber and Hencky's, beta sqrt(sigma^2 + 3 tau_across^2 + 3 tau_along^2).

    A pull normal to the deck parts equally into sigma and tau_across on a fillet's throat.
    """
    length_m, yield_pa = bracket.length_mm / 1000, bracket.yield_mpa * MEGAPASCAL_PA
    along_n_m = 1 / (bracket.plates * length_m)
    normal_n_m = 6 * bracket.height_mm / 1000 / (bracket.plates * length_m**2)
    each_fillet_n_m = settings.weld_factor * math.sqrt(2 * normal_n_m**2 + 3 * along_n_m**2) / 2
    return Strength(
        shear_pa=along_n_m / (bracket.thickness_mm / 1000),
        tension_pa=normal_n_m / (bracket.thickness_mm / 1000),
        throat_m=each_fillet_n_m / (settings.allowable_weld * yield_pa),
        allowable_shear_pa=settings.allowable_shear * yield_pa,
        allowable_tension_pa=settings.allowable_tension * yield_pa,
    )


def capacity(kind: StopperType, settings: CheckSettings) -> tuple[float | None, str]:
    """The least load in N at which something reaches its limit, and what that is.

    Without a stated capacity it is unknown unless the bracket and its weld are both given.
    """
    loads_n = {}
    if kind.capacity_t:
        loads_n["its stated capacity"] = kind.capacity_t * TONNE_N
    if kind.bracket:
        unit = strength(kind.bracket, settings)
        loads_n["shear"] = unit.allowable_shear_pa / unit.shear_pa
        loads_n["tension"] = unit.allowable_tension_pa / unit.tension_pa
        if kind.bracket.weld_throat_mm:
            loads_n["the weld"] = kind.bracket.weld_throat_mm / 1000 / unit.throat_m
    if not (kind.capacity_t or "the weld" in loads_n):
        return None, ""
    if kind.fender:
        loads_n["the end of the fender's curve"] = kind.fender[-1][1] * TONNE_N
    weakest = min(loads_n, key=lambda name: loads_n[name])
    return loads_n[weakest], weakest
