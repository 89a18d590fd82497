"""The statistics of the fleet's report: Van Hoorn's section 4, with its uncertainty."""

from collections.abc import Iterator
from functools import partial

from .. import tables, words
from ..charts.fleet import rate_chart, ratio_chart
from ..charts.style import as_svg
from ..document import Block, Cell, PageTable, Picture, Text, fold
from ..reading import Basis, Row, Rows, voyage_cell
from ..tables import Columns, table
from . import studies
from .answers import answer_table
from .fleet_conclusion import voyage_rates
from .sources import FleetData
from .studies import by_population, height_band, population_column, rate_columns

GROUPINGS = {
    "design_height": "design wave height",
    "source": "source of values",
    "vessel": "vessel",
    "season": "season",
    "year": "year",
    "cargo_type": "type of cargo",
}
_BASES = {
    "sailed": "area's design",
    "climate": "climate's mean",
    "calculated": "calculated, worst heading",
    "as_logged": "calculated, her heading",
}


def answer_blocks(data: FleetData, basis: Basis) -> Iterator[Block | None]:
    """The only verdict on each quantity. Crossings and groups have rates alone, which cannot contradict it."""
    rates = voyage_rates(data, basis)
    logged, calculated = ([row for row in rates if basis.is_logged(row) is kind] for kind in (True, False))
    if not logged:
        yield Text("There is no rate yet: no voyage is both complete and logged well enough. See Data for the reasons.")
    for noun, rows in by_population(logged):
        yield answer_table(rows, basis, f"{words.upper(noun)}s.")
    yield fold("What is calculated, and not logged", answer_table(calculated, basis, ""))


def rate_blocks(data: FleetData, basis: Basis) -> Iterator[Block | None]:
    for noun, rows in by_population([row for row in voyage_rates(data, basis) if basis.is_logged(row)]):
        confidence = basis.percent("comparison.confidence")
        caption = f"How often the design value was exceeded on {noun}s, with {confidence} intervals."
        yield Picture(as_svg(rate_chart([basis.label(row) for row in rows], rows)), caption)
    crossings = [row for row in data.rates if row.n and row.level == "area" and not basis.is_limited(row)]
    caption = (
        "Each crossing against its area's own design value, and not the voyage's. The cargo is secured for "
        "the voyage's, so these rates do not decide whether its prediction is conservative."
    )
    yield fold("Rates for crossings of an area", _groups(crossings, basis, caption))
    limits = basis.in_order([row for row in data.rates if row.n and basis.is_limited(row) and row.level == "voyage"])
    shown = {
        name: column
        for name, column in rate_columns(limits, basis).items()
        if name in ("Quantity", "Exceeded", "Rate", "Interval", "With possible exceedances")
    }
    yield fold("How often limits were exceeded", table(limits, {**population_column(limits), **shown}))
    caption = "Among many groups a few differ by chance. Only the findings allow for that."
    for grouping, words_for in GROUPINGS.items():
        rows = [row for row in data.groups if row.grouping == grouping]
        yield fold(f"Rates by {words_for}", _groups(rows, basis, caption))
    yield fold("How the rates and verdicts have changed", _history(data.history), _changes(data.changes, basis))


def _groups(rows: Rows, basis: Basis, caption: str) -> PageTable | None:
    def band(row: Row) -> tuple[bool, bool, int, str]:
        name = row.group_name or ""
        length = len(name) if row.grouping == "design_height" else 0
        return not name.startswith("under"), name.startswith("from"), length, name

    ordered = sorted(
        basis.in_order(sorted(rows, key=lambda row: (row.population, band(row)))), key=lambda row: row.level == "area"
    )
    columns: Columns[Row] = {
        "Group": lambda row: row.grouping != "all" and row.group_name,
        **population_column(rows),
        "Counting": lambda row: "voyages" if row.level == "voyage" else "crossings",
        **rate_columns(rows, basis),
    }
    return table(ordered, columns, caption, view="exceedance_stats", most=300)


def _history(history: Rows) -> PageTable | None:
    columns: Columns[Row] = {
        "Run": lambda row: tables.whole(row.run),
        "Latest report": lambda row: words.moment(row.as_of_utc),
        **population_column(history),
        "Exceeded": lambda row: tables.out_of(row.exceeded, row.n, row.exceeded),
        "Rate": lambda row: tables.rate(row.rate),
        "Interval": lambda row: tables.interval(row.ci_low, row.ci_high, words.rate),
        "Expected if no storm is avoided": lambda row: tables.rate(row.expected_rate),
    }
    return table(history[::-1], columns, "The rate for wave height on whole voyages.", view="exceedance_history")


def _changes(changes: Rows, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        "Run": lambda row: tables.whole(row.run),
        "Voyage": voyage_cell,
        "Quantity": basis.label,
        "By": lambda row: "limit" if basis.is_limited(row) else "design",
        "Was": lambda row: row.old_verdict or "none",
        "Became": lambda row: tables.verdict(row.new_verdict or "none"),
        "Ratio": lambda row: tables.share(row.ratio),
        "Cause": lambda row: row.cause,
    }
    return table(changes, columns, "Voyages' verdicts that became exceeded, or ceased to be.", view="verdict_changes")


def agreement_blocks(data: FleetData, basis: Basis) -> Iterator[Block | None]:
    yield from studies.distribution_pictures(data.distributions)
    pictures = (
        ("sailed", ("wave_height", "wind_speed"), "design", "The worst of each crossing over its area's design value"),
        ("calculated", ("roll", "pitch"), "calculated", "Each report's motion over that calculated from its waves"),
    )
    which = ", whether or not they enter the rates. A pair whose prediction is zero is counted, but has no bar."
    totals = {(row.population, row.quantity, row.basis): row for row in data.agreement}
    for noun, rows in by_population(data.ratios):
        for kind, names, against, caption in pictures:
            panels = {}
            for name in names:
                if own := [row for row in rows if (row.quantity, row.basis) == (name, kind)]:
                    whole = totals[own[0].population, name, kind]
                    panels[f"{basis.quantity(name).label}, {words.count(whole.n, 'pair')}"] = own, whole.share_above
            if panels:
                yield Picture(as_svg(ratio_chart(panels, against)), f"{caption}, on {noun}s{which}")
    fleet, vessels = ([row for row in data.calibration if (row.vessel is None) is kind] for kind in (True, False))
    if fleet:
        yield Text("A calibration factor is what was observed over what was predicted. Under 1 is the safe side.")
    yield _calibration(basis.in_order(fleet), basis)
    yield _by_height([row for row in data.calibration_by_height if row.vessel is None], basis)
    yield fold("Calibration of each vessel", _calibration(basis.in_order(vessels), basis))
    yield fold("Bias, scatter and correlation", _agreement(basis.in_order(data.agreement), basis))
    yield fold("The logs against hindcasts", _hindcasts(data.hindcast_bias, basis))
    yield fold("The GM that the roll periods imply", studies.roll_period_table(data.roll_periods, named=True))


def _calibration(rows: Rows, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        "Vessel": lambda row: row.vessel,
        **population_column(rows),
        "Quantity": basis.label,
        "Against": lambda row: _BASES[row.basis],
        "Voyages": lambda row: tables.whole(row.voyages),
        "Factor": lambda row: tables.number(row.factor),
        "Interval": lambda row: tables.interval(row.ci_low, row.ci_high) if row.ci_low is not None else tables.UNKNOWN,
        "Error, uncalibrated": lambda row: tables.share(row.error_without),
        "Error, calibrated": lambda row: tables.share(row.error_with),
        "Over the other vessels": lambda row: tables.number(row.relative),
        "Crew's waves": lambda row: tables.number(row.crew_factor),
        "Stands out": lambda row: "yes" if row.finding else None,
    }
    caption = (
        "The calibration factors over all seas. None is ever applied to a design value. A logged "
        "maximum is set against the expected maximum over its interval. The errors are those in a voyage's mean, with "
        "the factor taken from the other voyages."
    )
    return table(rows, columns, caption, view="calibration")


def _by_height(rows: Rows, basis: Basis) -> PageTable | None:
    """A line for each of the fleet's factors, and a column for each band."""
    cells = {(row.population, row.quantity, row.basis, row.hs_from_m): row for row in rows}
    lines = basis.in_order(list({key[:3]: row for key, row in cells.items()}.values()))

    def factor(line: Row, from_m: float) -> Cell | None:
        if (row := cells.get((line.population, line.quantity, line.basis, from_m))) is None:
            return None
        if row.ci_low is None:
            return tables.figure(f"{row.factor:.2f} ({words.count(row.voyages, 'voyage')})", row.factor)
        return tables.figure(f"{row.factor:.2f} ({row.ci_low:.2f} to {row.ci_high:.2f})", row.factor)

    bands = {height_band(row).text: row.hs_from_m for row in sorted(rows, key=lambda row: row.hs_from_m)}
    columns: Columns[Row] = {
        **population_column(lines),
        "Quantity": basis.label,
        "Against": lambda row: _BASES[row.basis],
        **{name: partial(factor, from_m=from_m) for name, from_m in bands.items()},
    }
    caption = (
        "The fleet's factors by wave height, with their intervals where there are enough voyages. A factor from mild "
        "seas says little of storms. Motions go by the logged height; waves and wind by the climate's mean height."
    )
    return table(lines, columns, caption, view="calibration_by_height")


def _agreement(rows: Rows, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        **population_column(rows),
        "Quantity": basis.label,
        "Against": lambda row: _BASES[row.basis],
        "Pairs": lambda row: tables.whole(row.n),
        "Bias": lambda row: tables.amount(row.bias, row.unit),
        "RMSE": lambda row: tables.amount(row.rmse, row.unit),
        "Scatter index": lambda row: tables.number(row.scatter_index),
        "Correlation": lambda row: tables.number(row.correlation),
        "Ratio of medians": lambda row: tables.number(row.median_ratio),
        "Of 90th percentiles": lambda row: tables.number(row.p90_ratio),
        "Of 99th": lambda row: tables.number(row.p99_ratio),
        "Above prediction": lambda row: tables.rate(row.share_above),
    }
    caption = (
        "Bias is predicted less observed: above 0 is the safe side. From the worst heading to her own is "
        "seamanship; what is left is the model's error. A report's maximum is set against the expected maximum."
    )
    return table(rows, columns, caption, view="agreement")


def _hindcasts(rows: Rows, basis: Basis) -> PageTable | None:
    columns: Columns[Row] = {
        "Vessel": lambda row: row.vessel,
        "Hindcast": lambda row: row.hindcast,
        "Quantity": basis.label,
        "Source": lambda row: "measured" if row.measured else "visual",
        "Reports": lambda row: tables.whole(row.n),
        "Logged mean": lambda row: tables.amount(row.logged_mean, row.unit),
        "Hindcast's mean": lambda row: tables.amount(row.hindcast_mean, row.unit),
        "Bias": lambda row: tables.amount(row.bias, row.unit),
        "Scatter index": lambda row: tables.number(row.scatter_index),
        "Correlation": lambda row: tables.number(row.correlation),
    }
    return table(rows, columns, "Bias is logged less hindcast.", view="hindcast_bias")
