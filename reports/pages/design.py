"""The design basis of a voyage: what it is designed for, and why."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...analytics.transport import Transport
from ...models.climate.climate import Climate
from ...models.core.results import Result
from ...models.fatigue.declarations import FATIGUE_DAMAGE, FatigueDetail
from ...models.navigation.route import ports_taken
from ...models.settings import Settings
from .. import tables, words
from ..causes import FAILS_BY_DESIGN
from ..charts import maps
from ..charts.style import as_svg
from ..document import Block, Cell, Document, PageTable, Picture, Section, Text, facts, fold, section
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from .approvals import approval_blocks, approval_conclusion, passing_only_as_approved
from .assessment_basis import LATER_CONDITION, not_checked
from .conditions import changes_sentence, condition_table
from .design_conclusion import (
    assumption_sentences,
    condition_sentences,
    design_sentences,
    judged_checks,
    verdict_sentences,
)
from .design_working import climate_tables, response_blocks, working_blocks
from .inputs import input_blocks, settings_fold
from .provenance import METHODS, PAPER, distinct, floor_note, storm_credit
from .studies import height_band


@dataclass(frozen=True, eq=False)
class DesignData:
    result: Row
    """With the fields of the JSON that `hindsea design` prints."""
    transport: Transport
    settings: Settings
    """With the voyage's own method."""
    climate: Climate
    sha256: str
    """Of the voyage's file."""
    pictures: list[Picture]
    limits: Sequence[Result] = ()
    """Those under `[limits]`, at the design condition."""
    checks: Sequence[Result] = ()
    """The other results of `hindsea assess`."""
    workings: Sequence[Section] = ()
    """Of those."""


def _rows(records: Iterable[Mapping[str, Any]]) -> Rows:
    return [Row(**record) for record in records]


def _of(name: str, unit: str) -> Any:
    return lambda row: tables.amount(getattr(row, name, None), unit)


_WORST_CONDITION = "Each design value is that of the worst condition, taken over the whole route."

_GOVERNING = ("heading_deg", "period_s", "speed_kn", "hs_m", "governed_by", "condition")
"""The details that have a column of their own."""
_SAFEGUARDS = (
    "Hindsea adds three to the published method. The credit for avoiding storms has a floor. Each response takes the "
    "worst of all headings. And it takes the worst of a continuous range of periods, resonance included."
)

_SEA: Columns[Row] = {
    "Significant wave": _of("hs_m", "m"),
    "Extreme wave": _of("hmax_m", "m"),
    "1-minute wind": _of("wind_1min_kn", "kn"),
    "Roll": _of("roll_deg", "deg"),
    "Pitch": _of("pitch_deg", "deg"),
}


def design_report(data: DesignData, basis: Basis) -> Document:
    result = data.result
    values = basis.in_order(_rows(result.values))
    checks = judged_checks(values, data.checks)
    verdicts = {each.verdict for each in checks}
    approvals, conditions = _rows(result.low_approvals), _rows(data.transport.condition_rows())
    waves = data.climate.waves.get((result.design["area"], result.design["month"]))
    if passing_only_as_approved(approvals):
        verdicts.add("unknown")
    judged, designed = list(verdict_sentences(checks)), list(design_sentences(result, values, basis))
    return Document(
        genre="Design basis",
        title=result.voyage,
        subtitle=words.joined(" · ", result.title, result.vessel, f"departure {words.day(result.departure_utc)}"),
        conclusion=[
            *(judged or designed),
            *approval_conclusion(approvals, basis),
            *condition_sentences(result, values, data.limits, basis),
            *(designed if judged else []),
            *assumption_sentences(result, values),
            *([f"{changes_sentence(conditions)}. {_WORST_CONDITION}"] if conditions else []),
        ],
        cautions=[
            *(text for text in result.warnings if FAILS_BY_DESIGN not in text),
            *(["No figure here is corrected for what a warning says."] if result.warnings else []),
            *not_checked(data.transport.voyage),
        ],
        sections=[
            *section("Design values", "values", _values(values, basis), data.pictures),
            *section("Operating limits", "limits", _limits(data.limits, basis)),
            *section("Loading conditions", "conditions", condition_table(conditions, _WORST_CONDITION)),
            *section("Approved responses beside Hindsea's own", "approved", approval_blocks(approvals, basis)),
            *section("Fatigue", "fatigue", _fatigue(data.transport.voyage.fatigue, values)),
            *section("Route", "route", _map(data, basis), _areas(_rows(result.areas), data.settings, basis)),
            *section(
                "Climate", "climate", climate_tables(_rows(result.areas), data.climate, data.settings.design, basis)
            ),
            *section(
                "Worked calculation",
                "working",
                working_blocks(result, waves, data.settings.design, basis),
                response_blocks(values, data.settings),
                (fold(f"Worked checks: {words.lower(each.title)}", each.blocks) for each in data.workings),
            ),
            *section("Other methods and departures", "alternatives", _alternatives(result, basis)),
            *section("Calibration, not applied", "calibration", _calibration(_rows(result.calibration), basis)),
            *section("Inputs", "inputs", _inputs(data)),
            *section("Method and sources", "method", _sources(data)),
        ],
        simulated=basis.simulated,
        title_block=data.transport.voyage.document.entries,
        tone="exceeded" if "exceeded" in verdicts else "unknown" if "unknown" in verdicts else "",
    )


def _limits(limits: Sequence[Result], basis: Basis) -> PageTable | None:
    columns: Columns[Result] = {
        "Quantity": lambda each: basis.label(Row(quantity=each.name, item=each.item)),
        "Design value": lambda each: tables.amount(each.value, each.unit, each.limit),
        "Limit": lambda each: tables.amount(each.limit, each.unit, each.value),
        "Ratio": lambda each: tables.share(each.utilisation),
        "Verdict": lambda each: tables.verdict(each.verdict),
    }
    caption = "What the voyage's file allows, at the worst heading and at the period of the design's own motion."
    if any(LATER_CONDITION.search(each.item) for each in limits):
        caption += " A row that names no loading condition is that of departure."
    return table(limits, columns, caption)


def _design_value(row: Row) -> Cell:
    if row.value is not None:
        return tables.amount(row.value, row.unit, row.limit)
    if row.verdict in ("within", "exceeded"):
        return tables.unbounded(row.quantity)
    return tables.UNKNOWN


def _values(values: Rows, basis: Basis) -> Iterator[Block | None]:
    def details(row: Row) -> str:
        return "; ".join(
            f"{name}: {each:.4g}" if isinstance(each, float) else f"{name}: {each}"
            for name, each in row.details.items()
            if each is not None and name not in _GOVERNING
        )

    def is_of_condition(row: Row) -> bool:
        return getattr(basis.quantity(row.quantity), "rests_on", "") == "condition"

    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Design value": _design_value,
        "Limit": lambda row: tables.amount(row.limit, row.unit, row.value),
        "Verdict": lambda row: tables.verdict(row.verdict),
        "Governing area": lambda row: (
            None if is_of_condition(row) else row.area and basis.area_cell(row.area, named=True)
        ),
        "Basis": lambda row: "approved" if row.approved else "loading" if is_of_condition(row) else "computed",
        "Condition": lambda row: tables.whole(row.details.get("condition")),
    }
    caption = "Motions are single amplitudes. Mean wind is the 10-minute wind, and highest wind the 1-minute wind."
    if any(row.quantity == "overhang_wettings" for row in values):
        caption += " Wettings are those expected in one design sea state. No load from them is checked."
    yield table(values, columns, caption, most=len(values))
    yield _governing([row for row in values if row.details.get("heading_deg") is not None], basis)
    explained = [row for row in values if details(row)]
    meanings = {basis.quantity(row.quantity).label: basis.quantity(row.quantity).description for row in values}
    yield fold(
        "What each value is, and what gives it",
        facts((label, text.replace("`", "")) for label, text in meanings.items()),
        table(explained, {"Quantity": basis.label, "Details": details}, most=len(values)),
    )


def _fatigue(details: Sequence[FatigueDetail], values: Rows) -> PageTable | None:
    predicted = {row.item: row for row in values if row.quantity == FATIGUE_DAMAGE}
    columns: Columns[FatigueDetail] = {
        "Detail": lambda detail: detail.name,
        "Point": lambda detail: detail.point,
        "MPa for 1 m/s²": lambda detail: ", ".join(
            f"{axis} {factor:g}" for axis, factor in zip("xyz", detail.factors, strict=True) if factor
        ),
        "Curve": lambda detail: detail.curve,
        "Thickness": lambda detail: tables.figure(f"{detail.thickness_mm:g} mm", detail.thickness_mm),
        "Damage": lambda detail: _design_value(predicted[detail.name]),
        "Allowed": lambda detail: tables.amount(detail.allowed, "", predicted[detail.name].value),
    }
    caption = (
        "Unless it is approved, the damage is Miner's sum over all the climate's seas on the route, each hour in its "
        "own loading condition, with all headings alike and no storm avoided. It is a mean, which one storm can pass. "
        "The curves are those of DNV-RP-C203 (2016), in air; no compliance with it is claimed."
    )
    return table(details, columns, caption)


def _governing(responses: Rows, basis: Basis) -> PageTable | None:
    def detail(name: str, unit: str) -> Any:
        return lambda row: tables.amount(row.details[name], unit)

    def note(row: Row) -> str:
        driver = row.details.get("governed_by")
        notes = (part for part in (row.note or "").split("; ") if not LATER_CONDITION.search(part))  # it has a column
        return words.joined("; ", driver and f"from {words.lower(basis.quantity(driver).label)}", *notes)

    columns: Columns[Row] = {
        "Response": basis.label,
        "Design value": _design_value,
        "Heading": lambda row: tables.figure(f"{row.details['heading_deg']:g}°", row.details["heading_deg"]),
        "Mean period": detail("period_s", "s"),
        "Speed": detail("speed_kn", "kn"),
        "Significant wave": detail("hs_m", "m"),
        "Note": note,
    }
    caption = "The sea that governs each response. A heading of 180° is head seas, and 90° is seas from starboard."
    return table(responses, columns, caption, most=len(responses))


def _map(data: DesignData, basis: Basis) -> Picture | None:
    if (route := data.transport.route) is None:
        return None
    layers = [
        maps.MapLayer("Planned", *maps.great_circles(route.lat, route.lon), maps.SAILED),
        maps.MapLayer("Start", route.lat[:1], route.lon[:1], maps.START),
    ]
    crossed = (area["area"] for area in data.result.areas)
    figure = maps.route_map(layers, {area: basis.areas[area].outline_wkt for area in crossed if area in basis.areas})
    days = data.result.design["hours"] / 24
    caption = f"The planned route: {data.result.distance_nm:,.0f} nm, {days:.1f} days at sea."
    return figure and Picture(as_svg(figure), f"{caption} {ports_taken(route.ports)}".strip())


def _areas(areas: Rows, settings: Settings, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        "Area": lambda row: basis.area_cell(row.area, named=True),
        "Hours": lambda row: tables.whole(row.hours) if row.hours >= 1 else tables.figure("under 1", row.hours),
        "Month": lambda row: tables.month(row.month),
        **_SEA,
        "Wave climate": lambda row: row.wave_source or "none",
    }
    caption = "Each area in order of entry, with the worst month that its visits touch."
    return table(areas, columns, caption + floor_note((row.hs_m for row in areas), settings.design.storm_height_m))


def _alternatives(result: Row, basis: Basis) -> Iterator[Block | None]:
    methods: Columns[Row] = {
        "Method": lambda row: f"{row.method} (chosen)" if row.chosen else row.method,
        "Fit": lambda row: row.fit,
        "Area": lambda row: basis.area_cell(row.area),
        **_SEA,
        "Whole-voyage risk": lambda row: tables.rate(row.risk),
    }
    caption = (
        "What each method computes, whatever the file approves. The whole-voyage risk takes every sea state as "
        "independent, with no storm avoided, so it is not the risk that the method itself accepts."
    )
    yield table(_rows(result.methods), methods, caption)
    yield facts((row["method"], f"{words.upper(METHODS[row['method']])}.") for row in result.methods)
    first, last = result.departure_window_utc
    slips: Columns[Row] = {
        "Departure": lambda row: tables.date(row.departure_utc),
        "Slip, days": lambda row: tables.figure(f"{row.slip_days:+g}", row.slip_days),
        "In the window": lambda row: "yes" if first <= row.departure_utc <= last else "no",
        "Area": lambda row: basis.area_cell(row.area),
        **_SEA,
        "Cyclone share": lambda row: tables.rate(row.cyclone_share),
    }
    yield table(_rows(result.slips), slips, "The computed design if the departure slips.")
    if simulation := result.simulation:
        rows = simulation["distributions"]
        spread = {name: lambda row, name=name: tables.number(row[name]) for name in list(rows[0])[1:]}
        caption = f"Percentiles of the largest value on each of {simulation['options']['voyages']:,} simulated voyages."
        yield fold("The simulation", table(rows, {"Quantity": lambda row: row["quantity"], **spread}, caption))


def _calibration(factors: Rows, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Against": lambda row: row.basis.replace("_", " "),
        "In seas of": height_band,
        "From": lambda row: row.vessel or "the fleet",
        "Voyages": lambda row: tables.whole(row.voyages),
        "Design value": lambda row: tables.amount(row.value, row.unit),
        "Factor": lambda row: tables.number(row.factor),
        "Interval": lambda row: tables.interval(row.ci_low, row.ci_high),
        "Times the factor": lambda row: tables.amount(row.times_factor, row.unit),
        "Helps": lambda row: {True: "yes", False: "no", None: "unknown"}[row.helps],
    }
    caption = "Observed over predicted on past voyages, in the design height's own band."
    if any(row.simulated for row in factors):
        caption += " The factors come from SIMULATED DATA."
    return table(factors, columns, caption)


def _inputs(data: DesignData) -> Iterator[Block | None]:
    voyage, route = data.transport.voyage, data.transport.route
    yield from input_blocks(voyage, data.transport.vessel)
    if route and not voyage.waypoints:
        points = list(zip(route.lat.tolist(), route.lon.tolist(), strict=True))
        yield fold("The planned route's positions", Text("; ".join(words.fix(*point) for point in points) + "."))
    used = {"climate": route, "design": True, "motions": voyage.condition, "checks": voyage.has_checks}
    yield settings_fold(data.settings, [part for part, needed in used.items() if needed])


def _sources(data: DesignData) -> Block | None:
    rows, method = _rows([*data.result.areas, data.result.design]), data.settings.design.method
    risk = f"{100 * data.settings.design.risk:g}%."
    if method in ("van-hoorn", "van-hoorn-paper"):
        risk += f" {storm_credit(data.settings.design.storm_height_m)}"
    return facts(
        [
            ("Design wave", f"{words.upper(METHODS[method])} ({method})."),
            ("Accepted risk", None if method == "return-period" else risk),
            ("Safeguards", _SAFEGUARDS if method == "van-hoorn" else None),
            ("Source", PAPER),
            ("Wave climate", words.listed(distinct(rows, "wave_source"), 12)),
            ("Wind climate", words.listed(distinct(rows, "wind_source"), 12)),
            ("Departure window", words.span(*map(words.day, data.result.departure_window_utc))),
            ("Voyage's file", f"{data.transport.file}, SHA-256 {data.sha256}"),
            ("Prediction", data.result.revision.note),
        ]
    )
