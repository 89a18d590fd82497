"""The loaded carrier at rest, and her initial stability (Van Hoorn 3.3)."""

from dataclasses import dataclass

from ..ship.condition import Condition
from .inputs import Stability


@dataclass(frozen=True)
class Upright:
    displacement_t: float | None
    draft_m: float | None
    km_m: float | None
    kg_m: float | None
    free_surface_m: float | None
    """The rise of the centre of gravity that has the effect of the slack tanks."""
    gm_m: float | None
    """Corrected for free surfaces."""
    gm_basis: str


def upright(condition: Condition, stability: Stability | None, hull_km_m: float | None = None) -> Upright:
    """GM is the lesser of the stated one and KM - KG - free surfaces. A hull's KM gives way to any stated figure."""
    stability = stability or Stability()
    moment_t_m = sum(tank.free_surface_t_m for tank in stability.slack_tanks)
    weight_t, kg_m = condition.displacement_t, condition.kg_m
    rise_m = moment_t_m / weight_t if weight_t else None if moment_t_m else 0.0
    km_m, gms_m = stability.km_m, {}
    if condition.gm_m is not None:
        gms_m["condition.gm_m, taken as corrected for free surfaces"] = condition.gm_m
        if km_m is None and kg_m is not None and rise_m is not None:
            km_m = kg_m + rise_m + condition.gm_m
    km_m = km_m or hull_km_m
    if km_m is not None and kg_m is not None and rise_m is not None and (stability.km_m or not gms_m):
        gms_m["KM less KG and free surfaces"] = km_m - kg_m - rise_m
    basis = min(gms_m, key=lambda name: gms_m[name], default="")
    if kg_m is None and km_m is not None and gms_m and rise_m is not None:
        kg_m = km_m - rise_m - gms_m[basis]
    return Upright(weight_t, condition.draft_m, km_m, kg_m, rise_m, gms_m.get(basis), basis)
