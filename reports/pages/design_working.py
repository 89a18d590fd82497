"""The worked calculation of a design basis, in steps that a surveyor can repeat with a calculator."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...models.climate.builtin import SOURCES, rests_on_built_in
from ...models.climate.climate import Climate
from ...models.climate.distributions import WaveClimate, WeibullWaves
from ...models.core.units import HOUR_S, KNOT_MS, T1_PER_TZ
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from .. import tables, words
from ..document import Block, Cell, Text
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from .provenance import METHODS

Step = tuple[str, str, str]
"""What is found, how, and the result."""

_TIMES, _MINUS = "\N{MULTIPLICATION SIGN}", "\N{MINUS SIGN}"


def _steps(steps: Iterator[Step]) -> Block | None:
    return table(list(steps), {"Step": lambda row: row[0], "Working": lambda row: row[1], "Result": lambda row: row[2]})


def climate_tables(areas: Rows, climate: Climate, settings: DesignSettings, basis: Basis) -> Iterator[Block | None]:
    """Each area's source, with enough of its statistics to set them beside another atlas."""
    seas = [Row(**vars(row), of=of) for row in areas if (of := climate.waves.get((row.area, row.month)))]
    winds = [Row(**vars(row), of=of) for row in areas if (of := climate.wind.get((row.area, row.wind_month)))]

    def height(chance: float) -> Callable[[Row], Cell]:
        return lambda row: tables.amount(float(row.of.height_m(np.array([chance]))[0]), "m")

    sea: Columns[Row] = {
        "Area": lambda row: basis.area_cell(row.area, named=True),
        "Month": lambda row: tables.month(row.month),
        "Source of the waves": lambda row: row.of.source,
        f"Share from {settings.storm_height_m:g} m": lambda row: tables.rate(
            row.of.storm_share(settings.storm_height_m)
        ),
        **{f"Exceeded by {100 * chance:g}%": height(chance) for chance in (0.5, 0.1, 0.01, 0.001)},
    }
    yield table(
        seas, sea, "The share of sea states that are storms, and the significant height that each stated share exceeds."
    )
    wind: Columns[Row] = {
        "Area": sea["Area"],
        "Month": lambda row: tables.month(row.wind_month),
        "Source of the wind": lambda row: row.of.source,
        "Mean": lambda row: tables.amount(row.of.mean_ms / KNOT_MS, "kn"),
        "Standard deviation": lambda row: tables.amount(row.of.std_ms / KNOT_MS, "kn"),
    }
    yield table(winds, wind, "The 10-minute wind in each area's worst month.")
    if any(rests_on_built_in(row.of.source) for row in (*seas, *winds)):
        yield Text(SOURCES)


def working_blocks(
    result: Row, waves: WaveClimate | None, settings: DesignSettings, basis: Basis
) -> Iterator[Block | None]:
    whole, wave, wind = Row(**result.design), result.working["wave"], result.working["wind"]
    if wave:
        where = f"{basis.area_name(whole.area)} in {words.month(whole.month)}"
        yield Text(f"The waves of {where} govern. Climate: {whole.wave_source}{_formula(waves)}.")
        yield _steps(_height(Row(**wave), whole, settings))
    elif whole.hs_m is not None:
        yield Text(f"The design wave is not worked out from a climate here. Its source: {whole.wave_source}.")
        yield _steps(_sea_state(whole, settings))
    if wind:
        where = f"{basis.area_name(wind['area'])} in {words.month(wind['month'])}"
        yield Text(f"The wind of {where} governs. Climate: {wind['wind_source']}.")
        yield _steps(_wind(Row(**wind)))
    elif whole.wind_source:
        yield Text(f"The design wind is not worked out from a climate here. Its source: {whole.wind_source}.")


def response_blocks(values: Rows, settings: Settings) -> Iterator[Text]:
    """From the sea to the motions, which no calculator repeats, and how much the roll depends on its damping."""
    if any("response_period_s" in row.details for row in values):
        yield Text(
            "A computed motion or acceleration follows from the ship's RAOs and the wave spectrum of the settings, in "
            "the sea that governs it. Its variance m0 is the integral of RAO² times the spectrum. Its design value is "
            f"the most probable extreme in {settings.design.sea_state_h:g} h."
        )
    roll = next((row.details for row in values if row.quantity == "roll"), {})
    if roll.get("with_less_damping_deg") and roll.get("with_more_damping_deg"):
        (least, most), figures = settings.motions.damping_range, ("with_less_damping_deg", "with_more_damping_deg")
        with_less, with_more = (words.amount(roll[name], "deg") for name in figures)
        yield Text(
            f"The roll's damping includes that of the waves which the hull makes. The rest is an estimate. With "
            f"{least:g} times that the computed roll would be {with_less}, and with {most:g} times it {with_more}."
        )


def _formula(waves: WaveClimate | None) -> str:
    if not isinstance(waves, WeibullWaves):
        return ""
    return f", with P(Hs ≤ h) = 1 {_MINUS} exp({_MINUS}(h / {waves.scale_m:.4f} m) ^ {waves.shape:.4f})"


def _height(wave: Row, whole: Row, settings: DesignSettings) -> Iterator[Step]:
    yield "Time in the area", "along the planned route, over all visits", f"{wave.hours:.1f} h"
    states = f"{wave.hours:.1f} / {wave.sea_state_h:g}"
    if wave.method in ("van-hoorn", "van-hoorn-paper"):
        yield "Share of storms", f"P(Hs ≥ {wave.storm_height_m:g} m), from the climate", f"{wave.storm_share:.4f}"
        states += f" {_TIMES} {wave.storm_share:.4f}"
    if wave.sea_states:
        yield "Sea states that count", f"N = max(1, {states})", f"{wave.sea_states:.3f}"
        how = f"F = (1 {_MINUS} {wave.risk:g}) ^ (1 / {wave.sea_states:.3f})"
        yield "Non-exceedance per sea state", how, f"{wave.non_exceedance:.6f}"
        yield from _with_floor(wave, "the height at which the climate gives P(Hs ≤ h) = F")
    else:
        yield "Significant wave height", METHODS[wave.method], f"{wave.hs_m:.2f} m"
        yield "Non-exceedance per sea state", "P(Hs ≤ h), from the climate", f"{wave.non_exceedance:.6f}"
    yield from _sea_state(whole, settings)


def _with_floor(wave: Row, how: str) -> Iterator[Step]:
    if wave.paper_hs_m is None or wave.paper_hs_m >= wave.storm_height_m:
        yield "Significant wave height", how, f"{wave.hs_m:.2f} m"
        return
    yield "Height with the credit", how, f"{wave.paper_hs_m:.2f} m"
    states = f"the same with N = max(1, {wave.hours:.1f} / {wave.sea_state_h:g})"
    yield "Height with no credit", states, f"{wave.no_credit_hs_m:.2f} m"
    floor = f"the floor on calm routes: the lesser of {wave.storm_height_m:g} m and {wave.no_credit_hs_m:.2f} m"
    yield "Significant wave height", floor, f"{wave.hs_m:.2f} m"


def _sea_state(whole: Row, settings: DesignSettings) -> Iterator[Step]:
    if not whole.mean_periods_s or whole.hmax_m is None:
        return
    how = f"the likeliest classes of Tz at that height {_TIMES} {T1_PER_TZ:.3f}, unless approved"
    yield "Mean periods", how, ", ".join(f"{each:.1f}" for each in whole.mean_periods_s) + " s"
    if whole.period_range_s:
        low, high = settings.peak_period_factors
        how = (
            f"those, the central {100 * settings.period_share:g}% of Tz, and peak periods from "
            f"√({low:g} Hs) to √({high:g} Hs)"
        )
        yield "Mean periods tried for each response", how, "{:.1f} to {:.1f} s".format(*whole.period_range_s)
    seconds, shortest = settings.sea_state_h * HOUR_S, min(whole.mean_periods_s)
    waves, risk = seconds / shortest, settings.extreme_wave_risk
    if not math.isclose(whole.hs_m * math.sqrt(math.log(waves / -math.log1p(-risk)) / 2), whole.hmax_m, rel_tol=1e-6):
        yield "Extreme wave", "as approved", f"{whole.hmax_m:.1f} m"
        return
    yield "Waves in one sea state", f"n = {seconds:g} / {shortest:.2f}", f"{waves:.0f}"
    how = f"{whole.hs_m:.2f} {_TIMES} √(ln({waves:.0f} / {_MINUS}ln(1 {_MINUS} {risk:g})) / 2)"
    yield "Extreme wave", how, f"{whole.hmax_m:.1f} m"


def _wind(wind: Row) -> Iterator[Step]:
    how = f"mean {wind.mean_kn:.2f} kn + {wind.wind_deviations:g} {_TIMES} deviation {wind.std_kn:.2f} kn"
    yield "10-minute wind", how, f"{wind.wind_10min_kn:.1f} kn"
    yield "1-minute wind", f"{wind.gust_factor:g} {_TIMES} {wind.wind_10min_kn:.2f} kn", f"{wind.wind_1min_kn:.1f} kn"
