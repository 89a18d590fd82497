"""The report on the whole fleet."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from .. import tables, words
from ..charts import maps
from ..charts.style import as_svg
from ..document import Block, Cell, Document, PageTable, Picture, Text, facts, fold, section
from ..reading import Basis, Row, Rows, voyage_cell
from ..tables import Columns, table
from . import provenance, studies
from .answers import answer_cell, climate_cell
from .fleet_attention import attention_table
from .fleet_conclusion import cautions, conclusion, tone, voyage_rates
from .fleet_findings import finding_blocks
from .fleet_margin import margin_blocks
from .fleet_study import agreement_blocks, answer_blocks, rate_blocks
from .fleet_warnings import warning_blocks
from .register import possible, register, spells
from .sources import FleetData
from .voyage_figures import MAIN, event_layers

_MOST_UNFOLDED = 100
_FIRST_OF_MANY = 25


def _limits(row: Row) -> Cell | None:
    """A voyage that only the weather spared is not shown as sound."""
    cell = row.limits and tables.used(row.limits["ratio"], row.limits["verdict"])
    if row.fails_by_design and not (row.limits and row.limits["verdict"] == "exceeded"):
        return tables.figure("design fails", 1, tone="exceeded")
    return cell


def fleet_report(data: FleetData, basis: Basis) -> Document:
    counts = data.counts
    about = [
        *(words.count(sum(row.voyages for row in rows), noun) for noun, rows in studies.by_population(data.standings)),
        f"{words.count(counts.reports, 'report')} of {words.count(counts.vessels, 'vessel')}",
        words.span(words.day(counts.first_utc), words.day(counts.last_utc)),
    ]
    watched = [row for row in data.outlook if studies.is_watched(row)]
    logged = [row for row in voyage_rates(data, basis) if basis.is_logged(row)]
    return Document(
        genre="Fleet report",
        title=data.name,
        subtitle=words.joined(" · ", *about),
        conclusion=list(conclusion(data, basis)),
        cautions=list(cautions(data)),
        sections=[
            *section(
                "Are the predictions conservative?", "answer", answer_blocks(data, basis) if data.standings else None
            ),
            *section("Voyages that need attention", "attention", attention_table(data.attention, basis)),
            *section("Findings", "findings", finding_blocks(data, basis)),
            *section("Margin", "margin", margin_blocks(logged, data.margins, basis)),
            *section("Exceedance rates", "rates", rate_blocks(data, basis) if data.standings else None),
            *section("Under way", "under-way", studies.outlook_table(watched, basis, named=True)),
            *section("Voyages", "voyages", _map(data), _voyages(data.voyages, basis)),
            *section("Exceedance register", "register", _register(data, basis) if data.standings else None),
            *section("Observed against predicted", "agreement", agreement_blocks(data, basis)),
            *section("Areas", "areas", _areas(data, basis)),
            *section("Warnings", "warnings", warning_blocks(data.warnings)),
            *section("Data", "data", _data(data)),
            *provenance.method_section(data.sources, basis, provenance.issue_fold(data.issues)),
        ],
        simulated=basis.simulated,
        tone=tone(data, basis),
    )


def _map(data: FleetData) -> Picture | None:
    if not data.routes:
        return None
    lines = [maps.great_circles(np.array(row.lat), np.array(row.lon)) for row in data.routes]
    lat, lon = (np.concatenate(each) for each in zip(*lines, strict=True))
    figure = maps.route_map([maps.MapLayer("Sailed", lat, lon, maps.ONE_OF_MANY), *event_layers(data.events)], {})
    total = data.routes[0].total
    which = (
        f"The latest {len(data.routes)} of {total:,} sailed routes" if total > len(data.routes) else "The sailed routes"
    )
    return figure and Picture(as_svg(figure), f"{which}, and the exceedances that the register lists.", is_map=True)


def _voyages(voyages: Rows, basis: Basis) -> Iterator[Block | None]:
    def used(quantity: str, row: Row) -> Cell | None:
        found = next((each for each in row.verdicts or () if each["quantity"] == quantity), None)
        return found and tables.used(found["ratio"], found["verdict"])

    def note(row: Row) -> str:
        status = "" if row.status == "complete" else row.status.replace("_", " ")
        return words.joined(", ", status, row.retrospective and "retrospective", row.adopted and "adopted")

    for noun, rows in studies.by_population(voyages):
        columns: Columns[Row] = {
            "Voyage": voyage_cell,
            "Title": lambda row: row.title,
            **{basis.quantity(name).label: partial(used, name) for name in MAIN},
            "Highest of the rest": lambda row: row.others and tables.used(row.others["ratio"], row.others["verdict"]),
            "Limits": _limits,
            "Vessel": lambda row: row.vessel,
            "Departure": lambda row: tables.date(row.started_utc),
            "Design wave": lambda row: tables.amount(row.design_m, "m", row.observed_m),
            "Highest logged": lambda row: tables.amount(row.observed_m, "m", row.design_m),
            "Coverage": lambda row: tables.share(row.coverage),
            "Note": note,
        }
        caption = f"{words.upper(noun)}s: the worst logged values, as shares of the voyage's design values."
        if any(row.limits for row in rows):
            caption += " Limits is the most used of her loads and operating limits."
        if not all(row.paged for row in rows):
            caption += (
                " A passage has a page if it has or may have an exceedance, or after “hindsea report --voyage ID”."
            )
        whole = table(rows, columns, caption, view="voyages", most=500)
        if len(rows) > _MOST_UNFOLDED:
            yield table(
                rows, columns, f"{caption} Declared ones under way come first, then the exceeded.", most=_FIRST_OF_MANY
            )
        yield fold(f"More {noun}s", whole) if len(rows) > _MOST_UNFOLDED else whole


def _register(data: FleetData, basis: Basis) -> Iterator[Block | None]:
    def of(level: str, left_out: bool) -> Rows:
        return [row for row in data.events if (row.level == "area", row.left_out) == (level == "area", left_out)]

    caption = "Beyond a voyage's design value or a limit. The voyage's page has the evidence for each."
    if not (beyond := of("voyage", False)):
        yield Text("No usable value is beyond a voyage's design value or a limit.")
    yield from spells(data.spells, basis)
    if beyond:
        yield fold(f"Each exceedance, by quantity and point: {beyond[0].total:,}", register(beyond, basis, caption))
    yield fold("Possible exceedances", possible(data.possible, basis))
    folded = {
        "Beyond an area's design value only": of("area", False),
        "Left out, and beyond a voyage's design value or a limit": of("voyage", True),
        "Left out, and beyond an area's design value": of("area", True),
    }
    for title, rows in folded.items():
        if rows:
            yield fold(f"{title}: {rows[0].total:,}", register(rows, basis))


def _areas(data: FleetData, basis: Basis) -> PageTable | None:
    areas = data.areas
    rates = {(row.area, row.population): row for row in data.area_rates if row.n}
    factors = {(row.area, row.population): row for row in data.area_calibration}
    columns: Columns[Row] = {
        "Area": lambda row: basis.area_cell(row.area, named=True),
        **studies.population_column(areas),
        "Its design waves": lambda row: (rate := rates.get((row.area, row.population))) and answer_cell(rate, basis),
        "Waves against the climate": lambda row: (
            (factor := factors.get((row.area, row.population))) and climate_cell(factor)
        ),
        "Crossings": lambda row: tables.whole(row.crossings),
        "Hours": lambda row: tables.whole(row.hours),
        "Highest waves": lambda row: tables.amount(row.highest_m, "m"),
        "Highest share of design": lambda row: tables.used(
            row.ratio, "exceeded" if row.exceeded else "unknown" if row.unknown == row.crossings else ""
        ),
        "Exceeded": lambda row: tables.whole(row.exceeded),
        "Unknown": lambda row: tables.whole(row.unknown),
    }
    caption = (
        "The two answers are those of the area's page. The other columns count every crossing, in the rates or not. "
        "The highest waves and the highest share of a design wave may be of different crossings."
    )
    return table(sorted(areas, key=lambda row: -row.hours), columns, caption, most=400)


def _data(data: FleetData) -> Iterator[Block | None]:
    counts = data.counts
    yield facts(
        [
            ("Logs", f"{counts.logs:,}, with {words.count(counts.reports, 'current report')} of ships"),
            ("In no voyage", counts.reports_of_no_voyage and words.count(counts.reports_of_no_voyage, "report")),
            ("Superseded", counts.superseded and f"{words.count(counts.superseded, 'report')}, repeated or corrected"),
            ("Rejected", counts.rejected and words.count(counts.rejected, "row")),
            ("Skipped", counts.skipped and f"{words.count(counts.skipped, 'row')}, as no report of a ship"),
        ]
    )
    standing: Columns[Row] = {
        "Population": lambda row: row.population,
        "In the rate for waves": lambda row: f"No. {row.reason}" if row.reason else "Yes.",
        "Voyages": lambda row: tables.whole(row.voyages),
        "Mean coverage": lambda row: tables.share(row.coverage),
    }
    yield table(
        sorted(data.standings, key=lambda row: (row.population, bool(row.reason), -row.voyages)),
        standing,
        view="voyages",
    )
    yield from provenance.override_blocks(data.overrides)
    yield fold("Flagged values, and which are left out", provenance.flag_table(data.flags))
    yield provenance.reject_fold(data.rejects)
    files: Columns[Row] = {
        **provenance.FILE_COLUMNS,
        "Status": lambda row: row.status,
        "Format": lambda row: row.format,
        "Stored": lambda row: tables.whole(row.rows_stored),
        "Rejected": lambda row: tables.whole(row.rows_rejected),
        "Skipped": lambda row: tables.whole(row.rows_skipped),
        "Why": lambda row: row.reason or "; ".join(row.skipped_reasons or ()),
    }
    yield fold("Files", table(data.files, files, view="files"))
