"""The distribution, over simulated voyages, of the largest wave, roll and pitch and of the delay."""

from typing import Any

import numpy as np

from ...models.climate.climate import Climate
from ...models.core.arrays import Floats, Ints
from ...models.design.simulation import Simulated
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ..responses import responses
from ..transport import Transport
from .seas import DesignSeas
from .weather import likely_periods

_MOTIONS = ("roll", "pitch")
_STEP_M = 0.25
_PERCENTILES = (5, 50, 90, 95, 99)


def distributions(
    transport: Transport, simulated: Simulated, months: Ints, climate: Climate, settings: Settings
) -> list[dict[str, Any]]:
    """A row for each quantity. `months` holds the deciding month of each of the simulation's areas."""
    largest = {
        "hs_m": simulated.hs_m,
        **largest_motions(transport, simulated, months, climate, settings),
        "delay_h": simulated.delay_h,
    }
    return [
        {
            "quantity": name,
            "mean": float(values.mean()),
            **{f"p{level}": float(np.percentile(values, level)) for level in _PERCENTILES},
            "max": float(values.max()),
        }
        for name, values in largest.items()
    ]


def largest_motions(
    transport: Transport, simulated: Simulated, months: Ints, climate: Climate, settings: Settings
) -> dict[str, Floats]:
    """Each voyage's largest design response, by `design_key`, to any height up to the highest it met in each area.

    Lower heights count since a sea builds up through them, and their periods or speed may be the worse.
    """
    if not simulated.areas:
        return {}
    grids_m = [np.arange(_STEP_M, top_m + _STEP_M + 1e-6, _STEP_M) for top_m in simulated.highest_m.max(axis=1)]
    counts, hs_m = [len(grid) for grid in grids_m], np.concatenate(grids_m)
    area, month = np.repeat(simulated.areas, counts), np.repeat(months, counts)
    unknown = np.full(len(hs_m), np.nan)
    periods_s = likely_periods(area, month, hs_m, climate, settings.design)
    seas = DesignSeas(hs_m, periods_s, area, month, unknown, unknown[:, None], unknown, unknown)
    method = transport.voyage.method.over(settings.design).model_copy(update={"method": "simulation"})
    sea_states = seas.sea_states(transport.motions, climate, method, settings)
    found = {}
    for response in responses(transport, sea_states, settings):
        if response.quantity in _MOTIONS and np.isfinite(response.values).all():
            curves = np.split(response.values, np.cumsum(counts)[:-1])
            met = [
                np.interp(highest_m, [0, *grid_m], [0, *np.maximum.accumulate(curve)])
                for highest_m, grid_m, curve in zip(simulated.highest_m, grids_m, curves, strict=True)
            ]
            found[QUANTITIES[response.quantity].design_key] = np.max(met, axis=0)
    return found
