"""One voyage's computed design under other methods, and for other departures."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from ..models.climate.builtin import SCREENING_NOTE
from ..models.climate.climate import Climate
from ..models.climate.scatter import TableWaves
from ..models.core.arrays import Floats, Ints
from ..models.core.errors import LimitError
from ..models.design.cyclones import cyclone_shares
from ..models.design.hindcast import NotCoveredError
from ..models.design.simulation import Simulated
from ..models.settings.design import METHODS, DesignSettings
from ..models.voyage.approved import Approved
from ..models.voyage.quantities import QUANTITIES
from .predictions.methods import options_used, van_hoorn_of
from .predictions.rows import Row, design_rows
from .predictions.values import Predictions
from .predictions.weather import DesignSeas, likely_periods
from .responses import responses, worst_responses
from .voyage_case import VoyageCase

_SHOWN = ("area", "month", "hs_m", "hmax_m", "wind_1min_kn", "roll_deg", "pitch_deg")
_WEEKS = 52

_MOTIONS = ("roll", "pitch")
_STEP_M = 0.25
_PERCENTILES = (5, 50, 90, 95, 99)


@dataclass(frozen=True)
class MethodComparison:
    methods: list[Row]
    simulation: Row | None
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Alternatives:
    """A voyage's design under other choices. Approved values are left out: they would be the same in every row."""

    case: VoyageCase

    def methods(self, areas: Sequence[Row]) -> MethodComparison:
        """Each method with the voyage's options, and Van Hoorn's also with the other fit if `areas` have tables."""
        both_fits = any(
            isinstance(self.case.climate.waves.get((row["area"], row["month"])), TableWaves) for row in areas
        )
        own, voyage = self.case.settings.design, self.case.transport.voyage
        choices: list[Row] = [{"name": name} for name in METHODS]
        if both_fits:
            choices.insert(2, {"name": van_hoorn_of(own), "fit": "weibull" if own.fit == "gumbel" else "gumbel"})
        warnings = []
        if own.voyages < own.fewest_voyages:
            choices.remove({"name": "simulation"})
            warnings.append(f"To see the simulation at this risk, set voyages to {own.fewest_voyages} or more.")
        methods = [voyage.method.model_copy(update=choice) for choice in choices]
        try:
            predicted = self._predicted([{"method": method} for method in methods], simulations=True)
        except (LimitError, NotCoveredError) as error:
            warnings.append(f"The simulation is left out. {error}")
            methods = [method for method in methods if method.name != "simulation"]
            predicted = self._predicted([{"method": method} for method in methods])
        rows, simulation = [], None
        for method, (key, (*own_areas, whole)) in zip(
            methods, design_rows(predicted, self.case.climate).items(), strict=True
        ):
            used = method.over(self.case.settings.design)
            fitted = self.case.climate.with_fit(used.fit)
            rows.append(
                {
                    "method": used.method,
                    "fit": used.fit if both_fits else None,
                    "chosen": used == own,
                    **_shown(whole),
                    "risk": whole["risk"],
                    "one_in_sea_states": extrapolation(whole, fitted)["one_in_sea_states"],
                    **_farthest_out(own_areas, fitted),
                }
            )
            if simulated := predicted.simulations.get(key):
                simulation = self._outcome(simulated, {area["area"]: area["month"] for area in own_areas}, used)
                warnings += predicted.method_warnings.get(key, [])
        return MethodComparison(rows, simulation, warnings)

    def slips(self) -> list[Row]:
        """The design for departures at half and all of the slip either way, the ends of a window, and the true one."""
        voyage, slip = self.case.transport.voyage, timedelta(days=self.case.settings.design.slip_days)
        days = {voyage.departure + share * slip for share in (-1, -0.5, 0, 0.5, 1)}
        departures = sorted({*days, voyage.start, *(voyage.departure_window or ())})
        return [
            {"slip_days": round((row["departure_utc"] - voyage.departure) / timedelta(days=1), 1), **row}
            for row in self._departing(departures)[0]
        ]

    def calendar(self) -> tuple[list[Row], list[str]]:
        """The design for a departure in each week of the planned year, from 1 January; and warnings."""
        first = self.case.transport.voyage.departure.replace(month=1, day=1)
        weeks = {first + timedelta(weeks=week): week + 1 for week in range(_WEEKS)}
        rows, predicted = self._departing([*weeks])
        # Each week's sentence names its own dates, so one of a kind is enough.
        warnings = {
            re.sub(r"\d+( [A-Z][a-z]+)?", "", text): text for texts in predicted.warnings.values() for text in texts
        }
        if lacking := _WEEKS - len(rows):
            warnings[""] = f"{lacking} weeks are left out: the voyage's hindcast does not span them. Add years to it."
        screening = [SCREENING_NOTE] if predicted.rests_on_built_in else []
        return [{"week": weeks[row["departure_utc"]], **row} for row in rows], [*warnings.values(), *screening]

    def _departing(self, departures: Sequence[datetime]) -> tuple[list[Row], Predictions]:
        """Without those for which the voyage's hindcast has nothing. Raises if that is all of them."""
        try:
            predicted = self._predicted([{"departure": day} for day in departures])
        except NotCoveredError:
            if not (departures := list(filter(self._is_covered, departures))):
                raise
            predicted = self._predicted([{"departure": day} for day in departures])
        route = self.case.transport.route
        assert route is not None
        shares = cyclone_shares(route, departures)
        wholes = [rows[-1] for rows in design_rows(predicted, self.case.climate).values()]
        return [
            {"departure_utc": day, **_shown(whole), "cyclone_share": share, "wave_source": whole["wave_source"]}
            for day, share, whole in zip(departures, shares, wholes, strict=True)
        ], predicted

    def _is_covered(self, departure: datetime) -> bool:
        try:
            self._predicted([{"departure": departure}])
        except NotCoveredError:
            return False
        return True

    def _predicted(self, changes: Sequence[Row], *, simulations: bool = False) -> Predictions:
        voyage = self.case.transport.voyage.model_copy(update={"design": Approved()})
        variants = [
            replace(self.case.transport, id=str(number), voyage=voyage.model_copy(update=change))
            for number, change in enumerate(changes)
        ]
        return self.case.predict(variants, keep_simulations=simulations)

    def _outcome(self, simulated: Simulated, month_of: Mapping[int, int], used: DesignSettings) -> Row:
        months = np.array([month_of[area] for area in simulated.areas], dtype=np.int64)
        return {
            "options": options_used(used),
            "hs_interval_m": simulated.interval_m(used.risk),
            "hindcast_years": simulated.hindcast_years,
            "hindcast_share": simulated.hindcast_share,
            "distributions": _distributions(self.case, simulated, months),
        }


def extrapolation(row: Row, climate: Climate) -> Row:
    """How far a row's height lies out in its area's climate. Only a table has data to lie beyond.

    A height that is approved, or that comes from a hindcast, rests on no fit.
    """
    found: Row = dict.fromkeys(("one_in_sea_states", "fitted_to_m", "data_top_m", "beyond_fit_m"))
    if (waves := climate.waves.get((row["area"], row["month"]))) is None or row["wave_source"] != waves.source:
        return found
    if (chance := float(waves.exceedance(np.array([row["hs_m"]]))[0])) > 1e-15:
        found["one_in_sea_states"] = round(1 / chance)
    if isinstance(waves, TableWaves):
        fitted_to_m = float(waves.table.fitted_points(waves.fit_limit)[0][-1])
        found.update(fitted_to_m=fitted_to_m, data_top_m=waves.data_top_m, beyond_fit_m=row["hs_m"] - fitted_to_m)
    return found


def _farthest_out(areas: Sequence[Row], climate: Climate) -> Row:
    """The table whose fit is stretched most, which need not be the one that sets the design."""
    rows = [{"fit_area": area["area"], **extrapolation(area, climate)} for area in areas]
    row = max((row for row in rows if row["fitted_to_m"]), key=lambda row: row["beyond_fit_m"], default={})
    return {name: row.get(name) for name in ("fit_area", "fitted_to_m", "data_top_m", "beyond_fit_m")}


def _shown(whole: Row) -> Row:
    return {name: whole.get(name) for name in _SHOWN}


def _distributions(case: VoyageCase, simulated: Simulated, months: Ints) -> list[Row]:
    """The spread of the largest wave, roll and pitch, and of the delay. `months` has each area's deciding month."""
    largest = {"hs_m": simulated.hs_m, **_largest_motions(case, simulated, months), "delay_h": simulated.delay_h}
    return [
        {
            "quantity": name,
            "mean": float(values.mean()),
            **{f"p{level}": float(np.percentile(values, level)) for level in _PERCENTILES},
            "max": float(values.max()),
        }
        for name, values in largest.items()
    ]


def _largest_motions(case: VoyageCase, simulated: Simulated, months: Ints) -> dict[str, Floats]:
    """Each voyage's largest design response, by `design_key`, to any height up to the highest it met in each area.

    Lower heights count since a sea builds up through them, and their periods or speed may be the worse.
    """
    if not simulated.areas:
        return {}
    transport, climate, settings = case.transport, case.climate, case.settings
    grids_m = [np.arange(_STEP_M, top_m + _STEP_M + 1e-6, _STEP_M) for top_m in simulated.highest_m.max(axis=1)]
    counts, hs_m = [len(grid) for grid in grids_m], np.concatenate(grids_m)
    area, month = np.repeat(simulated.areas, counts), np.repeat(months, counts)
    unknown = np.full(len(hs_m), np.nan)
    periods_s = likely_periods(area, month, hs_m, climate, settings.design)
    seas = DesignSeas(hs_m, periods_s, area, month, unknown, unknown[:, None], unknown, unknown)
    method = transport.voyage.method.over(settings.design).model_copy(update={"method": "simulation"})
    # Each loading condition has a resonance of its own to search for.
    by_condition = [
        responses(each, seas.sea_states(each.motions, climate, method, settings), settings)
        for each in transport.conditions
    ]
    found = {}
    for response in worst_responses(by_condition) if transport.later else by_condition[0]:
        if response.quantity in _MOTIONS and np.isfinite(response.values).all():
            curves = np.split(response.values, np.cumsum(counts)[:-1])
            met = [
                np.interp(highest_m, [0, *grid_m], [0, *np.maximum.accumulate(curve)])
                for highest_m, grid_m, curve in zip(simulated.highest_m, grids_m, curves, strict=True)
            ]
            found[QUANTITIES[response.quantity].design_key] = np.max(met, axis=0)
    return found
