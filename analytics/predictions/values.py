"""The design value of every quantity, in each area and for the whole voyage."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA, Legs, area_visits
from ...models.climate.builtin import rests_on_built_in
from ...models.climate.climate import Climate
from ...models.climate.distributions import FitName
from ...models.core.arrays import Floats
from ...models.design.hindcast import Hindcast
from ...models.design.simulation import Simulated
from ...models.navigation.clock import to_hours, to_times
from ...models.navigation.route import Route
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.voyage.approved import Approved
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Passage
from ..transport import Transport
from .exposure import by_month, climate_gaps, gap_warning, voyage_risk
from .methods import MethodChoice, chosen_heights, method_choices, options_used
from .responses import response_rows
from .sums import expected_rows
from .weather import APPROVED, WHOLE_VOYAGE, DesignSeas, design_weather

_AREA_COLUMNS = (
    *("area", "hours", "assumed_hours", "outside_hours", "month", "wind_month", "hmax_m"),
    *("method", "wave_source", "wind_source", "risk"),
)
_WEATHER = {"wave_height": "wave", "wind_speed": "wind", "wind_max": "wind"}


@dataclass(frozen=True, eq=False)
class Predictions:
    """Both tables have a `voyage` and an `area`, which is `WHOLE_VOYAGE` for the voyage's own values."""

    areas: pd.DataFrame
    values: pd.DataFrame
    warnings: dict[str, list[str]]
    method_warnings: dict[str, list[str]]
    """Those of the warnings that are about the simulation."""
    simulations: dict[str, Simulated]
    """Only where they were asked for: each is a megabyte."""
    seas: DesignSeas
    """A row for each of `areas`."""
    climate_gaps: dict[str, str] = field(default_factory=dict)
    """The hours and the place, for each planned route that has no climate somewhere."""

    @property
    def rests_on_built_in(self) -> bool:
        sources = {*self.areas["wave_source"].dropna(), *self.areas["wind_source"].dropna()}
        return any(map(rests_on_built_in, sources))

    def design_passage(self, transport: Transport, climate: Climate, settings: Settings) -> Passage:
        """One voyage in her design sea state, with her design value of each quantity."""
        whole, values = (
            table[(table["voyage"] == transport.id) & (table["area"] == WHOLE_VOYAGE)]
            for table in (self.areas, self.values)
        )
        rows = zip(values["quantity"], values["item"], values["value"], strict=True)
        known = {(quantity, item): np.array([value], float) for quantity, item, value in rows}
        method = transport.voyage.method.over(settings.design)
        sea_states = self.seas.take(whole.index.to_numpy()).sea_states(transport.motions, climate, method, settings)
        return Passage(transport, sea_states, settings, known)


def predict_engineering(
    transports: Sequence[Transport],
    climate: Climate,
    settings: Settings,
    hindcasts: Mapping[str, Hindcast] | None = None,
    *,
    keep_simulations: bool = False,
) -> Predictions:
    """The predictions before departure: for the planned routes, with approved values replacing computed ones."""
    by_id, plans, paths, approvals = {each.id: each for each in transports}, [], {}, {}
    for track, each in enumerate(transports):
        if each.voyage.design.model_fields_set:
            approvals[track] = each.voyage.design
        if each.route:
            departure_h = float(to_hours(each.voyage.departure))
            plans.append(Legs.planned(each.route, departure_h, track))
            if hindcasts:
                paths[each.id] = replace(each.route, hours=each.route.hours + departure_h)
    visits = area_visits(Legs.together(plans), climate.areas, settings.tracks.nearest_area_nm)
    choices = method_choices(list(by_id), by_id, paths, hindcasts or {}, settings.design)
    predictions = _predict(
        list(by_id), visits, by_id, choices, approvals, climate, settings, keep_simulations=keep_simulations
    )
    gaps = climate_gaps(visits, transports, climate, settings)
    for voyage, gap in gaps.items():
        predictions.warnings.setdefault(voyage, []).insert(0, gap_warning(gap, by_id[voyage].voyage.design))
    return replace(predictions, climate_gaps=gaps)


def predict_sailed(
    visits: pd.DataFrame,
    transports: Mapping[str, Transport],
    climate: Climate,
    settings: Settings,
    hindcasts: Mapping[str, Hindcast] | None = None,
    paths: Mapping[str, Route] | None = None,
) -> Predictions:
    """The predictions for the routes and dates really sailed. `visits` names each one's `voyage`.

    A voyage that is simulated through a hindcast needs its path, timed in hours since 1970.
    """
    track, voyages = pd.factorize(visits["voyage"], sort=True)
    choices = method_choices(list(voyages), transports, paths or {}, hindcasts or {}, settings.design)
    visits = visits.assign(track=track).sort_values(["track", "start_h", "end_h"], kind="stable")
    return _predict(list(voyages), visits, transports, choices, {}, climate, settings, as_sailed=True)


def _predict(
    voyages: Sequence[str],
    visits: pd.DataFrame,
    transports: Mapping[str, Transport],
    choices: Mapping[int, MethodChoice],
    approvals: Mapping[int, Approved],
    climate: Climate,
    settings: Settings,
    *,
    keep_simulations: bool = False,
    as_sailed: bool = False,
) -> Predictions:
    """The design weather, and the responses to it. A `track` is an index into `voyages`."""
    pieces = by_month(visits)
    chosen = chosen_heights(pieces, choices, climate, keep_simulations=keep_simulations)
    fitted = climate.with_fit(settings.design.fit)
    weather = design_weather(pieces, len(voyages), approvals, chosen.heights, fitted, settings.design)
    table = weather.table.assign(risk=_risks(weather.table, pieces, choices, climate, settings.design))
    sailed = visits if as_sailed else None
    rows, warnings = response_rows(weather, voyages, approvals, transports, climate, settings, sailed)
    sums, said = expected_rows(table, pieces, [*map(transports.get, voyages)], approvals, climate, settings)
    warnings |= {
        voyage: [*dict.fromkeys([*warnings.get(voyage, []), *texts])] for voyage, texts in said.items() if texts
    }
    method_warnings = {voyages[track]: texts for track, texts in chosen.warnings.items() if texts}
    for voyage, texts in method_warnings.items():
        warnings[voyage] = [*texts, *warnings.get(voyage, [])]
    options = _options(table, choices, settings.design)
    values = pd.concat([*_weather_values(table, options), *rows, *sums])
    values = values[values["area"] != NO_AREA].sort_values("track", kind="stable", ignore_index=True)
    ids = pd.array(list(voyages), dtype="str")
    periods_s = [[period for period in row if period > 0] or None for row in weather.seas.mean_periods_s.tolist()]
    areas = table[list(_AREA_COLUMNS)].assign(
        voyage=ids.take(table["track"].to_numpy()),
        entered_utc=to_times(table["entered_h"]),
        mean_periods_s=pd.Series(periods_s),
    )
    values = values.assign(voyage=ids.take(values["track"].to_numpy())).drop(columns="track")
    simulations = {voyages[track]: simulated for track, simulated in chosen.simulations.items()}
    return Predictions(areas, values, warnings, method_warnings, simulations, weather.seas)


def _risks(
    table: pd.DataFrame,
    pieces: pd.DataFrame,
    choices: Mapping[int, MethodChoice],
    climate: Climate,
    settings: DesignSettings,
) -> Floats:
    """In each voyage's own row, the risk of its design height under its own fit."""
    whole = np.flatnonzero(table["area"] == WHOLE_VOYAGE)
    fits: list[FitName] = [
        choices[track].settings.fit if track in choices else settings.fit for track in range(len(whole))
    ]
    risks = np.full(len(table), np.nan)
    for fit in set(fits):
        own = np.array(fits) == fit
        risks[whole[own]] = voyage_risk(pieces, table["hs_m"].to_numpy()[whole], climate.with_fit(fit), settings)[own]
    return np.where(table["lacks_climate"], np.nan, risks)


def _options(table: pd.DataFrame, choices: Mapping[int, MethodChoice], settings: DesignSettings) -> pd.Series:
    """How each voyage's design height was computed, so that a frozen prediction still says so."""
    computed = (table["area"] == WHOLE_VOYAGE) & table["hs_m"].notna() & (table["wave_source"] != APPROVED)
    details = np.full(len(table), None, dtype=object)
    for row, track, source in table.loc[computed, ["track", "wave_source"]].itertuples():
        options = options_used(choices[track].settings if track in choices else settings)
        if rests_on_built_in(source):
            del options["fit"]
        details[row] = json.dumps(options)
    return pd.Series(details, dtype=object)


def _weather_values(table: pd.DataFrame, options: pd.Series) -> Iterator[pd.DataFrame]:
    track, area = table["track"].to_numpy(), table["area"].to_numpy()
    for name, kind in _WEATHER.items():
        columns = {
            "track": track,
            "area": area,
            "quantity": name,
            "item": "",
            "value": table[QUANTITIES[name].design_key].to_numpy(),
            "limit_value": np.nan,
            "approved": table[f"{kind}_source"].to_numpy() == APPROVED,
            "governing_area": np.where(area == WHOLE_VOYAGE, table[f"{kind}_area"].to_numpy(), np.nan),
            "details": options if name == "wave_height" else None,
        }
        yield pd.DataFrame(columns)
