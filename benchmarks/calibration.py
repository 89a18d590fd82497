"""Whether the study's intervals cover the truth, and its findings stay rare, on simulated fleets with a perfect model.

    python benchmarks/calibration.py [FLEETS]

The fleets are simulated as logs and run as any workspace is, many to a workspace, and each is then studied by itself.
"""

import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection
from scipy import stats

from hindsea import flows, warehouse
from hindsea.analytics.simulator.fleet import VESSELS, FleetOptions
from hindsea.analytics.statistics.findings import analyse
from hindsea.analytics.statistics.rates import exceedance_rates
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.models.settings import Settings
from hindsea.warehouse.tables import query_text

FLEETS, VOYAGES, ROUTED = 200, 28, 0.7
LEAST_COVERAGE = 0.9
SETTINGS = Settings()


@dataclass(frozen=True)
class Kind:
    """What a fleet is like. A ship is given by her place among the four."""

    options: FleetOptions
    measuring: tuple[int, ...] = ()
    with_radar: tuple[int, ...] = ()
    routed: tuple[int, ...] = ()
    reading_high: tuple[int, ...] = ()


_PLAIN = FleetOptions(avoids_storms=False, under_way=0)
KINDS = {
    "visual": Kind(_PLAIN),
    "visual, weather with no memory": Kind(replace(_PLAIN, persistence_h=0)),
    "mixed, one ship routed": Kind(replace(_PLAIN, report_every_h=12), measuring=(0, 1), routed=(1,)),
    "storms avoided, one ship routed": Kind(replace(_PLAIN, avoids_storms=True), measuring=(2,), routed=(0,)),
    "radars, one crew reading high": Kind(_PLAIN, with_radar=(0, 1, 3), reading_high=(1,)),
}


def ships_of(fleet: int, places: tuple[int, ...] = (0, 1, 2, 3)) -> list[str]:
    return [f"{VESSELS[place]} {fleet}" if fleet > 1 else VESSELS[place] for place in places]


def sailed(root: Path, kind: Kind, fleets: int, seed: int, voyages: int = VOYAGES) -> None:
    def every(places: tuple[int, ...]) -> list[str]:
        return [ship for fleet in range(1, fleets + 1) for ship in ships_of(fleet, places)]

    options = replace(
        kind.options,
        seed=seed,
        fleets=fleets,
        voyages=fleets * voyages,
        measuring=every(kind.measuring),
        with_radar=every(kind.with_radar),
        routing=dict.fromkeys(every(kind.routed), ROUTED),
        wave_bias=dict.fromkeys(every(kind.reading_high), 1.2),
    )
    simulated = SimulatedFleet(root, options)
    simulated.write_plans()
    simulated.write_logs()
    flows.run(root, direct=True, reports=False)


def studies(connection: DuckDBPyConnection, fleets: int) -> Iterator[tuple[int, dict[str, pd.DataFrame]]]:
    """What the nightly run would give for each fleet, were it alone in its workspace."""
    sums, readings = (connection.sql(query_text(name)).df() for name in ("voyage_sums", "crew_readings"))
    own_cases = "(FROM store.vessel_cases WHERE level = 'voyage' AND list_contains($ships, vessel))"
    for fleet in range(1, fleets + 1):
        ships = ships_of(fleet)
        counts = connection.sql(
            query_text("grouped_cases").replace("store.vessel_cases", own_cases), params={"ships": ships}
        )
        rates = exceedance_rates(counts.df(), SETTINGS.comparison)
        yield (
            fleet,
            analyse(sums[sums["vessel"].isin(ships)], readings[readings["vessel"].isin(ships)], rates, SETTINGS),
        )


def outcomes(root: Path, kind: Kind, fleets: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The false findings, and for each interval whose truth is known, its kind and whether it covers."""
    false, covered = [], []
    with warehouse.connect(root) as connection:
        for fleet, tables in studies(connection, fleets):
            routed, high = ships_of(fleet, kind.routed), ships_of(fleet, kind.reading_high)
            false.append(_false_findings(tables["findings"], kind, routed, high).assign(fleet=fleet))
            covered += _intervals(tables["calibration"], kind, routed, ("fleet", "vessel", "relative"))
            covered += _intervals(
                tables["calibration_by_height"], kind, routed, ("band, fleet", "band, vessel", "band, relative")
            )
        periods = connection.sql("FROM roll_periods WHERE implied_gm_m IS NOT NULL").df()
    covers = periods["stated_gm_m"].between(periods["implied_gm_low_m"], periods["implied_gm_high_m"])
    covered.append(pd.DataFrame({"interval": "implied GM", "quantity": "roll", "covers": covers}))
    return pd.concat(false), pd.concat(covered)


def _false_findings(findings: pd.DataFrame, kind: Kind, routed: list[str], high: list[str]) -> pd.DataFrame:
    """It is true that a routed ship, or one that avoids storms, meets less weather, and that a crew reads high."""
    of_weather = findings["quantity"].isin(["wave_height", "wind_speed"]) & findings["kind"].isin(["fleet", "vessel"])
    milder = findings["subject"].isin(routed) | (
        (findings["kind"] == "fleet") & (bool(routed) or kind.options.avoids_storms)
    )
    # Rates are of the heights as logged.
    of_reading = (findings["kind"] == "crew") & findings["subject"].isin(high)
    of_reading |= (findings["kind"] == "rate") & (findings["quantity"] == "wave_height") & bool(high)
    return findings[~((of_weather & milder & (findings["estimate"] < 1)) | of_reading)]


def _intervals(
    factors: pd.DataFrame, kind: Kind, routed: list[str], names: tuple[str, str, str]
) -> Iterator[pd.DataFrame]:
    """A response as logged has a true factor of 1. So has the weather, in a fleet that no master routes."""
    known = factors["basis"] == "as_logged"
    if not (routed or kind.options.avoids_storms):
        known |= factors["basis"] == "climate"
    of_fleet = factors["vessel"].isna()
    for name, rows, ends in zip(names, (of_fleet, ~of_fleet, ~of_fleet), ("ci", "ci", "relative"), strict=True):
        own = factors[known & rows & factors[f"{ends}_low"].notna()]
        covers = (own[f"{ends}_low"] <= 1) & (own[f"{ends}_high"] >= 1)
        yield pd.DataFrame({"interval": name, "quantity": own["quantity"], "covers": covers})


def tried(name: str, fleets: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    with tempfile.TemporaryDirectory() as folder:
        sailed(Path(folder), KINDS[name], fleets, seed=list(KINDS).index(name) + 1)
        return outcomes(Path(folder), KINDS[name], fleets)


def main(fleets: int) -> bool:
    each, alarms, covered = fleets // len(KINDS), 0, []
    with ProcessPoolExecutor(2) as pool:
        for name, (false, covers) in zip(KINDS, pool.map(partial(tried, fleets=each), KINDS), strict=True):
            alarms += false["fleet"].nunique()
            covered.append(covers)
            print(f"{name}: a false finding in {false['fleet'].nunique()} of {each} fleets")
            print("".join(f"    {text}\n" for text in false["finding"]), end="", flush=True)
    rate, count = SETTINGS.study.false_alarms, each * len(KINDS)
    chance = stats.binom.sf(alarms - 1, count, rate)
    print(f"A false finding in {alarms} of {count} fleets, where {rate:.0%} is {rate * count:g} (p = {chance:.2f})")
    intervals = pd.concat(covered).astype({"covers": float})
    by_quantity = intervals.groupby(["interval", "quantity"])["covers"].mean()
    table = intervals.groupby("interval")["covers"].agg(intervals="size", covering="mean")
    print(table.assign(worst_quantity=by_quantity.groupby("interval").min()).round(3).to_string())
    return alarms <= rate * count and bool(np.all(table["covering"] >= LEAST_COVERAGE))


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if sys.argv[1:] else FLEETS) else 1)
