"""Both calculated variants for a million simulated reports, against reading those reports with pandas.

Each run starts cold, so strip theory's includes solving the hull at every speed that occurs.
"""

import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_seconds, report

from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.analytics.transport import Transport
from hindsea.flows.project import open_voyage
from hindsea.models.core.arrays import Floats
from hindsea.models.hulls.forms import generated_hull
from hindsea.models.seakeeping.channels import Mode
from hindsea.models.seakeeping.moment_table import forget_tables
from hindsea.models.seakeeping.rao_set import PITCH, ROLL
from hindsea.models.seakeeping.rao_table import DOFS
from hindsea.models.seakeeping.strips.raos import strip_motions
from hindsea.models.settings import Settings
from hindsea.models.ship.cargo import Cargo, Point
from hindsea.models.ship.condition import Condition

REPOSITORY = Path(__file__).parent.parent
sys.path.append(str(REPOSITORY / "scripts"))
from seakeeping_cases import integrated_extreme, sea_energy  # noqa: E402

REPORTS, CHECKED, DURATION_S = 1_000_000, 200, 21600.0
RANGES = {
    "lat": (-60, 60),
    "lon": (-180, 180),
    "heading_deg": (0, 360),
    "speed_kn": (0, 15),
    "sea_height_m": (0.2, 7),
    "sea_period_s": (4, 10),
    "sea_from_deg": (0, 360),
    "swell_height_m": (0.2, 7),
    "swell_period_s": (7, 16),
    "swell_from_deg": (0, 360),
}
POINT = Point(x_from_ap_m=70, y_to_port_m=15, z_above_base_m=60)
SETTINGS = Settings()
Results = dict[tuple[str, str], Floats]


def simulated_reports() -> pd.DataFrame:
    random = np.random.default_rng(0)
    times = pd.date_range("2000", periods=REPORTS, freq="h").strftime("%Y-%m-%dT%H:%MZ")
    values = {name: random.uniform(*limits, REPORTS).round(1) for name, limits in RANGES.items()}
    return pd.DataFrame({"vessel": "SIMULATED", "time": times, **values})


def sea_states(reports: pd.DataFrame) -> SeaStates:
    hs_m = np.hypot(reports["sea_height_m"], reports["swell_height_m"]).to_numpy()
    periods_s = 3.2 * np.sqrt(hs_m)[:, None] + 1.086 * np.arange(2, 6)
    unknown = np.full(len(reports), np.nan)
    return SeaStates("calculated", hs_m, periods_s, np.full(len(reports), DURATION_S), unknown, unknown, reports)


def both_variants(transport: Transport, seas: SeaStates) -> Results:
    return {
        (kind, response.quantity): response.values
        for kind in ("calculated", "as_logged")
        for response in responses(transport, replace(seas, kind=kind), SETTINGS)
    }


def with_logged_period(seas: SeaStates) -> SeaStates:
    """As a night has them: the likely periods are those of whole classes, and the logged one is beside them."""
    assert seas.reports is not None
    likely_s = 1.086 * (np.floor(seas.mean_periods_s / 1.086) + 0.5)
    return replace(seas, mean_periods_s=np.column_stack([likely_s, seas.reports["swell_period_s"]]))


def bounds(transport: Transport, seas: SeaStates) -> list[Floats]:
    """The motions, and the accelerations of a point off the centreline at the worst of all headings."""
    return [response.values for response in responses(transport, seas, SETTINGS)]


def worst_error(transport: Transport, seas: SeaStates, results: Results) -> float:
    """Over the first reports, against direct integration of RAOs that are solved at each report's own speed."""
    assert transport.motions is not None
    assert seas.reports is not None
    raos, errors = transport.motions.rao_set, []
    quadratic_s = raos.resonance.quadratic_s if raos.resonance else 0

    def direct(mode: int, speed_kn: float, systems: list[tuple[float, float, float]], spread: bool) -> float:
        energy = sea_energy(raos.headings_deg, raos.omega_rad_s, systems, spread=spread)
        extreme = integrated_extreme(raos.at(speed_kn), Mode(mode), raos.omega_rad_s, energy, DURATION_S, quadratic_s)
        return float(np.degrees(extreme[0]))

    for row, log in enumerate(seas.reports.head(CHECKED).to_dict("records")):
        logged = [
            (log[f"{part}_height_m"], log[f"{part}_period_s"], log["heading_deg"] - log[f"{part}_from_deg"] + 180)
            for part in ("sea", "swell")
        ]
        hs_m = seas.hs_m[row]
        band = int(hs_m >= 4) + int(hs_m > 8)
        for name, mode, heading_deg, speeds_kn in (("roll", ROLL, 90, (12, 6, 0)), ("pitch", PITCH, 180, (6, 0, 0))):
            periods_s = seas.mean_periods_s[row]
            worst = max(direct(mode, speeds_kn[band], [(hs_m, one, heading_deg)], False) for one in periods_s)
            errors.append(results["calculated", name][row] / worst - 1)
            errors.append(results["as_logged", name][row] / direct(mode, log["speed_kn"], logged, True) - 1)
    return float(np.abs(errors).max())


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        simulated_reports().to_csv(path := Path(folder) / "reports.csv", index=False)
        reading_s, seas = best_seconds(partial(pd.read_csv, path)), sea_states(pd.read_csv(path))
    print(f"pandas reads {REPORTS:,} reports of {len(RANGES) + 2} columns in {reading_s:.2f} s")
    cape, _ = open_voyage(REPOSITORY / "examples/cape/voyages/cape-1987.toml")
    hull = generated_hull(lpp_m=160, beam_m=40, depth_m=12, draft_m=7.9, displacement_t=29250)
    loading = {"draft_m": 7.9, "gm_m": 8, "roll_gyradius_m": 23.6}
    keels = {"roll_damping": 0.02, "bilge_keels": {"length_m": 50, "height_m": 0.6}}
    ships = {
        "imported RAOs": cape.motions,
        "strip theory": strip_motions(hull, Condition(**loading, roll_damping=0.05), SETTINGS.motions),
        "strip theory with bilge keels": strip_motions(hull, Condition(**loading, **keels), SETTINGS.motions),
    }
    loaded = cape.voyage.model_copy(update={"cargo": Cargo(points={"top": POINT})})
    met = []
    for name, motions in ships.items():
        forget_tables()
        transport, results = replace(cape, motions=motions), {}
        ours_s = best_seconds(lambda t=transport, r=results: r.update(both_variants(t, seas)), repeats=1)
        met.append(report(f"{name} ({ours_s:.2f} s) / reading", ours_s / reading_s, at_most=10))
        met.append(report(f"{name}: worst error in %", 100 * worst_error(transport, seas, results), at_most=0.5))
        if motions and len(motions.rao_set.modes) == len(DOFS):
            bound_s = best_seconds(partial(bounds, replace(transport, voyage=loaded), with_logged_period(seas)), 1)
            met.append(report(f"{name}: a point's bound ({bound_s:.2f} s) / reading", bound_s / reading_s, at_most=10))
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
