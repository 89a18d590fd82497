"""10,000 simulated voyages of 45 days, against the time that numpy needs to draw that many sea states."""

import sys
from datetime import datetime

import numpy as np
from timing import best_seconds, report

from hindsea.models.climate.areas import Legs, area_visits
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.design.routes import Stretches
from hindsea.models.design.simulation import simulate
from hindsea.models.navigation.clock import to_hours
from hindsea.models.navigation.route import Route
from hindsea.models.settings import Settings

VOYAGES, DAYS = 10_000, 45

# From the Gulf of Mexico round the Cape to Exmouth, in the southern winter.
LAT = np.array([28, 24.2, 20.4, -3, -35.2, -33.5, -27, -21.6])
LON = np.array([-92, -83, -66, -33, 19, 30, 60, 114.0])

MASTERS = {
    "no master": {},
    "waiting above 6 m": {"limit_m": 6},
    "half speed above 5 m": {"limit_m": 5, "slow_to": 0.5},
}


def main() -> bool:
    settings, climate = Settings(), builtin_climate()
    route = Route.at_speed(LAT, LON, Route.at_speed(LAT, LON, 1).hours[-1] / (24 * DAYS))
    legs = Legs.planned(route, float(to_hours(datetime(1987, 8, 15))))
    visits = area_visits(legs, climate.areas, settings.tracks.nearest_area_nm)
    area, start_h, end_h = (visits[name].to_numpy() for name in ("area", "start_h", "end_h"))
    stretches = Stretches.of_visits(area, start_h, end_h, None, settings.design.sea_state_h)
    drawing_s = best_seconds(lambda: np.random.default_rng(0).weibull(1.5, (len(stretches), VOYAGES)))
    print(f"numpy draws {len(stretches) * VOYAGES:,} Weibull sea states in {drawing_s:.3f} s")
    met = []
    for name, master in MASTERS.items():
        design = settings.design.model_copy(update={"voyages": VOYAGES, **master})
        sailing_s = best_seconds(lambda design=design: simulate(stretches, climate, design))
        met.append(report(f"simulation, {name} ({sailing_s:.3f} s) / drawing", sailing_s / drawing_s, at_most=10))
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
