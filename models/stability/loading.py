"""The float-on: GM and list through its phases (Van Hoorn 3.2, MIT 3.10), and the time to pump (MIT 3.3.3)."""

import math

import numpy as np

from ..core.result_units import TONNE_KG
from ..core.results import CheckResults, Result
from ..core.units import HOUR_S, SEAWATER_KGM3
from ..settings.checks import CheckSettings
from .declarations import Loading, Phase, Pumping


def list_rad(*, heeling_arm_m: float, gm_m: float, bm_m: float = 0) -> float:
    """The wall-sided formula, tan(list) (GM + BM tan^2(list) / 2) = arm. With no arm and no GM it gives the loll."""
    if math.isnan(heeling_arm_m + gm_m + bm_m):
        return math.nan
    roots = np.roots([bm_m / 2, 0, gm_m, -abs(heeling_arm_m)])
    return math.atan(roots[np.abs(roots.imag) < 1e-9].real.max())


def check_loading(given: Loading, settings: CheckSettings) -> list[Result]:
    check = CheckResults("loading")
    if given.phases or not given.pumping:
        _add_phases(given.phases, check.branch(), settings)
    if given.pumping:
        times_s = [_add_step(step, check) for step in given.pumping]
        check.add("ballasting_time", sum(times_s), "h", limit=settings.ballasting_time_h * HOUR_S)
    return check.results


def _add_phases(phases: tuple[Phase, ...], check: CheckResults, settings: CheckSettings) -> None:
    least = min(phases, key=lambda phase: phase.gm_m, default=None)
    gm_m = check.need(least and least.gm_m, "loading.phases")
    note = f"in {least.name}" + (f", at a draft of {least.draft_m:.2f} m" if least.draft_m else "") if least else ""
    check.add("deballasting_gm_min", gm_m, "m", limit=settings.deballasting_gm_min_m, worse="lower", note=note)
    for phase in phases:
        # The paper asks for the list in the phase of least stability, so that one cannot be left out.
        if phase is least or phase.heeling_moment_t_m is not None:
            branch, key = check.branch(), f'of loading.phases "{phase.name}"'
            arm_m = branch.need(phase.heeling_moment_t_m, f"heeling_moment_t_m {key}")
            arm_m /= branch.need(phase.displacement_t, f"displacement_t {key}")
            bm_m = (phase.bm_m or 0) if phase.gm_m > 0 else branch.need(phase.bm_m, f"bm_m {key}")
            angle_rad = list_rad(heeling_arm_m=arm_m, gm_m=phase.gm_m, bm_m=bm_m)
            branch.add("loading_list", angle_rad, "deg", limit=math.radians(settings.loading_list_deg), item=phase.name)


def _add_step(step: Pumping, check: CheckResults) -> float:
    branch, key = check.branch(), f'of loading.pumping "{step.name}"'
    time_h = step.time_h or (
        branch.need(step.ballast_t, f"ballast_t {key}")
        * TONNE_KG
        / SEAWATER_KGM3
        / branch.need(step.rate_m3_h, f"rate_m3_h {key}")
    )
    branch.add("pumping_time", time_h * HOUR_S, "h", item=step.name)
    check.lack(*branch.missing)
    return time_h * HOUR_S
