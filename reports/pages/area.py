"""The report on one sea area."""

from collections.abc import Iterator

from ...models.core.units import KNOT_MS
from .. import tables, words
from ..charts.fleet import season_chart
from ..charts.maps import route_map
from ..charts.style import as_svg
from ..document import Block, Document, Picture, Text, fold, section
from ..reading import Basis, Row, Rows, voyage_cell
from ..tables import Columns, table
from . import provenance, studies
from .answers import Answer, answer, answer_sentences, answer_table, climate_cell, rate_sentence
from .register import register, spells
from .sources import AreaData


def area_report(data: AreaData, basis: Basis) -> Document:
    place, rates = (
        basis.areas[data.area],
        basis.in_order([row for row in data.rates if row.n and not basis.is_limited(row)]),
    )
    counts = data.crossings[0] if data.crossings else Row(sailed=0, total=0)
    sailed = ""
    if counts.sailed:
        sailed = f"{words.count(counts.sailed, 'crossing')}, {counts.sailed_hours or 0:,.0f} hours at sea"
    planned = words.count(counts.total - counts.sailed, "planned crossing") if counts.total > counts.sailed else ""
    detected = [provenance.DETECTED_CAUTION] if any(row.population == "detected" for row in data.crossings) else []
    return Document(
        genre="Area report",
        title=f"Area {data.area}" + (f": {place.name}" if place.name else ""),
        subtitle=words.joined(" · ", sailed, planned),
        conclusion=list(_conclusion(data, basis)),
        cautions=provenance.screening_caution(data.climate + data.crossings) + detected,
        sections=[
            *section(
                "Waves and climate",
                "climate",
                _factors(basis.in_order(data.calibration), basis),
                studies.distribution_pictures(data.distributions),
                _seasons(data, basis),
                _fleet_climate(data.fleet_climate, basis),
            ),
            *section(
                "Exceedance rates", "rates", answer_table(rates, basis, "Each crossing against its own design value.")
            ),
            *section("Crossings", "crossings", _crossings(data.crossings, basis)),
            *section("Exceedance register", "register", _register(data, basis)),
            *section("Where it is", "map", _map(data.area, basis)),
            *provenance.method_section(data.climate + data.crossings, basis),
        ],
        simulated=basis.simulated,
        tone="exceeded" if any(not row.left_out for row in data.events) else "" if rates else "unknown",
    )


def _conclusion(data: AreaData, basis: Basis) -> Iterator[str]:
    counts = data.crossings[0] if data.crossings else None
    if not counts or not counts.sailed:
        yield "No ship has sailed this area yet, so nothing is known of how its predictions hold."
        return
    factors = [row for row in data.calibration if row.quantity == "wave_height"]
    waves = [row for row in data.rates if row.quantity == "wave_height" and row.n]
    of_climate, of_design = list(_climate_sentences(factors, basis)), list(_design_sentences(waves, basis))
    is_unsafe = any(answer(row, basis) is Answer.NOT_CONSERVATIVE for row in waves)
    yield from of_design + of_climate if is_unsafe else of_climate + of_design
    if is_unsafe or any(climate_cell(row).tone == "exceeded" for row in factors):
        yield "This area is judged alone. Among many areas, a few come out on the unsafe side by chance."
    if highest := counts.highest:
        height = words.amount(highest["observed"], "m")
        yield f"The highest waves logged here were {height}, on {words.day(highest['time_utc'])} ({highest['voyage']})."
    if counted := [row for row in data.events if not row.left_out]:
        events = f" in {words.count(data.spells[0].total_proven, 'event')}" if data.spells else ""
        yield f"The register has {words.count(counted[0].total, 'exceedance')} here{events}, of all quantities."
    if outside := counts.sailed - sum(row.n for row in waves):
        yield (
            f"The rate leaves out {outside:,} of the {words.count(counts.sailed, 'crossing')}, as too little logged or "
            "on a voyage that does not enter the rates."
        ) + (f" The verdict on {counts.unknown:,} of them is unknown." if counts.unknown else "")


def _design_sentences(rates: Rows, basis: Basis) -> Iterator[str]:
    for noun, [row] in studies.by_population(rates):
        [said] = answer_sentences([row], basis, "the area's predictions", noun)
        yield f"{said} {rate_sentence(row, basis, 'Its design wave height', noun)}"
    if not rates:
        yield "How often the area's design wave height is exceeded is unknown: no crossing enters the rates."


def _climate_sentences(factors: Rows, basis: Basis) -> Iterator[str]:
    yield from (_climate_sentence(row, noun, basis) for noun, [row] in studies.by_population(factors))
    if not factors:
        yield "Whether the climate is right here is unknown: no voyage that calibrates it has logged waves in the area."


def _climate_sentence(factor: Row, noun: str, basis: Basis) -> str:
    logged = f"on {words.count(factor.voyages, noun)} they were {words.number(factor.factor)} times its mean"
    if factor.ci_low is None:
        return f"There are too few voyages to tell whether the climate is right about the waves here: {logged}."
    if factor.ci_low > 1:
        verdict = "are higher than the climate says, which is the unsafe side"
    else:
        verdict = "are lower than the climate says" if factor.ci_high < 1 else "do not clearly differ from the climate"
    interval = (
        f"{basis.percent('comparison.confidence')} interval {tables.interval(factor.ci_low, factor.ci_high).text}"
    )
    return f"On average, the waves logged here {verdict}: {logged} ({interval})."


def _factors(factors: Rows, basis: Basis) -> Block | None:
    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Against the climate": climate_cell,
        **studies.population_column(factors),
        "Voyages": lambda row: tables.whole(row.voyages),
        "Reports": lambda row: tables.whole(row.n),
        "Over the climate's mean": lambda row: tables.number(row.factor),
        "Interval": lambda row: tables.interval(row.ci_low, row.ci_high),
    }
    caption = (
        "The calibration factor of the fleet's page, from this area's reports alone. A difference may be the climate, "
        "routing, or how crews judge the weather, and among many areas a few differ by chance."
    )
    return table(factors, columns, caption)


def _seasons(data: AreaData, basis: Basis) -> Iterator[Block | None]:
    if not data.climate:
        return
    logged = [row for row in data.crossings if row.observed is not None]
    caption = "The climate's significant wave height by month, and the highest logged on each crossing listed below."
    yield Picture(as_svg(season_chart(data.climate, logged)), caption)
    columns: Columns[Row] = {
        "Month": lambda row: tables.month(row.month),
        "Median height": lambda row: tables.amount(row.hs_median_m, "m"),
        "Exceeded by 1 in 10": lambda row: tables.amount(row.hs_p90_m, "m"),
        "By 1 in 100": lambda row: tables.amount(row.hs_p99_m, "m"),
        f"Share from {basis.settings['design.storm_height_m']:g} m": lambda row: tables.rate(row.storm_share),
        "Mean wind": lambda row: tables.amount(row.wind_mean_ms and row.wind_mean_ms / KNOT_MS, "kn"),
        "Wind's standard deviation": lambda row: tables.amount(row.wind_std_ms and row.wind_std_ms / KNOT_MS, "kn"),
        "Waves from": lambda row: row.wave_source,
        "Wind from": lambda row: row.wind_source,
    }
    yield fold("The climate of each month", table(data.climate, columns))


def _fleet_climate(rows: Rows, basis: Basis) -> Block | None:
    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Reports": lambda row: tables.whole(row.reports),
        "Voyages": lambda row: tables.whole(row.voyages),
        "Equal to independent reports": lambda row: tables.number(row.effective_reports, 1),
        "Correction": lambda row: tables.number(row.factor),
    }
    caption = (
        "What “hindsea climate fleet” offers. It pools all ships and voyages, in the rates or not, and is drawn "
        "towards 1 where reports are few. So it differs from the factor above, and is no measure of what was logged. "
        "It enters predictions only where the climate under Method names it."
    )
    return fold("The correction that the fleet's reports suggest", table(rows, columns, caption))


def _crossings(crossings: Rows, basis: Basis) -> Block | None:
    columns: Columns[Row] = {
        "Voyage": voyage_cell,
        "Title": lambda row: row.title,
        "Vessel": lambda row: row.vessel,
        **studies.population_column(crossings),
        "Entered": lambda row: tables.date(row.entered_utc) + ("" if row.route == "sailed" else ", planned"),
        "Hours": lambda row: tables.whole(row.hours),
        "Area's design wave": lambda row: tables.amount(row.design_m, "m", row.observed),
        "Highest logged": lambda row: tables.amount(row.observed, "m", row.design_m),
        "Waves": lambda row: tables.used(row.ratio, row.verdict or "unknown"),
        "Wind": lambda row: tables.used(row.wind_ratio, row.wind_verdict or "unknown"),
        "Coverage": lambda row: tables.share(row.coverage),
    }
    caption = (
        "Waves and wind are the worst logged, as shares of the design values for the hours and month of that crossing. "
        "A voyage's own design is that of its worst area."
    )
    caption += provenance.floor_note((row.design_m for row in crossings), basis.settings["design.storm_height_m"])
    return table(crossings, columns, caption, view="comparisons")


def _register(data: AreaData, basis: Basis) -> Iterator[Block | None]:
    counted, left_out = ([row for row in data.events if row.left_out is kind] for kind in (False, True))
    yield from spells(data.spells, basis)
    yield fold("Each exceedance in this area", register(counted, basis)) or Text("No exceedance is proven here.")
    yield fold("Values left out that would have been exceedances", register(left_out, basis))


def _map(area: int, basis: Basis) -> Picture | None:
    figure = route_map([], {area: basis.areas[area].outline_wkt}, tallest=200)
    return figure and Picture(as_svg(figure), "A position outside every area counts in the nearest.", is_map=True)
