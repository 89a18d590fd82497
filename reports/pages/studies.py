"""The tables and pictures of the correlation study, which several kinds of page show."""

from collections.abc import Callable, Iterator

from .. import tables, words
from ..charts.fleet import distribution_chart
from ..charts.style import as_svg
from ..document import Cell, PageTable, Picture
from ..page_files import voyage_page
from ..reading import Basis, Row, Rows
from ..tables import Columns, table

POPULATIONS = {"declared": "declared voyage", "ballast": "ballast leg", "detected": "detected passage"}
_WATCHED = ("wave_height", "wave_height_by_heading", "wind_speed", "wind_max", "roll", "pitch")
_MEASURES = {"slams": "slams", "slams_head_seas": "slams in head seas", "hours_beyond": "hours beyond"}


def by_population(rows: Rows) -> Iterator[tuple[str, Rows]]:
    """They are never pooled."""
    for name, noun in POPULATIONS.items():
        if own := [row for row in rows if row.population == name]:
            yield noun, own


def population_column(rows: Rows) -> Columns[Row]:
    """For a table that has several."""
    return {"Population": lambda row: row.population} if len({row.population for row in rows}) > 1 else {}


def height_band(row: Row) -> Cell:
    return tables.figure(words.height_band(row.hs_from_m, row.hs_to_m), row.hs_from_m)


def rate_columns(rates: Rows, basis: Basis) -> Columns[Row]:
    """Without the counts that would only repeat the first."""
    columns: dict[str, Callable[[Row], Cell | str | None]] = {
        "Quantity": basis.label,
        "Exceeded": lambda row: tables.out_of(row.exceeded, row.n, row.exceeded),
        "Rate": lambda row: tables.rate(row.rate),
        "Interval": lambda row: tables.interval(row.ci_low, row.ci_high, words.rate) if row.n else None,
        "Design accepts": lambda row: tables.rate(row.nominal_rate),
        "Expected if no storm is avoided": lambda row: tables.rate(row.expected_rate),
    }
    if _has_doubtful(rates):
        columns["Without doubtful values"] = lambda row: tables.out_of(
            row.exceeded_without_doubtful, row.n_without_doubtful, row.rate_without_doubtful
        )
    if _has_possible(rates):
        columns["With possible exceedances"] = lambda row: tables.out_of(
            row.exceeded_with_doubts, row.n, row.rate_with_doubts
        )
    return columns


def _has_doubtful(rates: Rows) -> bool:
    return any((row.exceeded_without_doubtful, row.n_without_doubtful) != (row.exceeded, row.n) for row in rates)


def _has_possible(rates: Rows) -> bool:
    return any(row.exceeded_with_doubts != row.exceeded for row in rates)


def rate_notes(rates: Rows) -> str:
    """What the last of `rate_columns` mean."""
    notes = {
        "The design counts on the master to avoid storms, so the rate that the climate gives without that can be "
        "higher.": any(row.expected_rate is not None for row in rates),
        "A doubtful value counts, though a check of the log has marked it.": _has_doubtful(rates),
        "A possible exceedance is one that the log neither proves nor rules out.": _has_possible(rates),
    }
    return " ".join(note for note, applies in notes.items() if applies)


def distribution_pictures(distributions: Rows) -> Iterator[Picture]:
    for noun, rows in by_population(distributions):
        heights = [row for row in rows if row.variable == rows[0].variable]
        observations = words.count(sum(row.observations for row in heights), "observation")
        caption = (
            f"Observed waves against the climate: {observations} "
            f"on {words.count(heights[0].voyages, noun)}. Both are weighted by the hours spent in each area and month, "
            "and leave out zero heights."
        )
        yield Picture(as_svg(distribution_chart(rows)), caption)


def _voyage(row: Row) -> Cell:
    return Cell(row.voyage, link=voyage_page(row.voyage))


def is_watched(row: Row) -> bool:
    """Whether a row of `outlook` is shown wherever a voyage is under way."""
    return row.quantity in _WATCHED or (row.used or 0) > 1


def outlook_table(outlook: Rows, basis: Basis, *, named: bool = False) -> PageTable | None:
    def threshold(row: Row) -> Cell:
        return tables.amount(row.threshold, row.unit, row.worst)

    columns: Columns[Row] = {
        **({"Voyage": _voyage} if named else {}),
        "Quantity": basis.label,
        "Chance of exceeding ahead": lambda row: tables.figure(
            words.rate(row.chance_ahead) or "unknown", row.chance_ahead or 0
        ),
        "Ratio so far": lambda row: tables.used(row.used, row.verdict),
        "Worst so far": lambda row: tables.amount(row.worst, row.unit, row.threshold),
        "Design value": lambda row: threshold(row) if row.against == "design" else None,
        "Limit": lambda row: threshold(row) if row.against == "limit" else None,
        "Coverage": lambda row: tables.share(row.coverage),
        "Days to go, from her last report": lambda row: tables.number(row.remaining_h and row.remaining_h / 24, 1),
        "Last report": lambda row: tables.aged(row.last_report_utc) if named else None,
    }
    caption = "The chance ahead is the climate's, with no storm avoided and at the worst heading. It is no forecast."
    if any(row.against == "limit" for row in outlook):
        caption += " Of a design value and a limit the stricter counts. A limit that varies is taken at its lowest."
    return table(sorted(basis.in_order(outlook), key=lambda row: row.voyage), columns, caption, view="outlook")


def roll_period_table(periods: Rows, *, named: bool = False) -> PageTable | None:
    changed = any(row.condition > 1 for row in periods)
    columns: Columns[Row] = {
        **({"Voyage": _voyage} if named else {}),
        "Condition": lambda row: tables.whole(row.condition if changed else None),
        "Periods logged": lambda row: tables.whole(row.n),
        "Their median": lambda row: tables.amount(row.logged_period_s, "s"),
        "Resonant": lambda row: tables.whole(row.resonant_n),
        "Median of those": lambda row: tables.amount(row.resonant_period_s, "s"),
        "Natural period": lambda row: tables.amount(row.natural_period_s, "s"),
        "Stated GM": lambda row: tables.amount(row.stated_gm_m, "m"),
        "Implied GM": lambda row: tables.UNKNOWN if row.gm_ratio is None else tables.amount(row.implied_gm_m, "m"),
        "Its interval, m": lambda row: tables.interval(row.implied_gm_low_m, row.implied_gm_high_m),
        "Implied over stated": lambda row: tables.share(row.gm_ratio),
    }
    caption = (
        "A ship also rolls at the waves' period, so a roll counts as resonant only where the log shows that it is at "
        "her own. GM is implied only by six or more such rolls, and not where they lie between her stated period and "
        "the waves'."
    )
    return table(periods, columns, caption, view="roll_periods")


def long_term_table(rows: Rows, basis: Basis) -> PageTable | None:
    def measure(row: Row) -> str:
        level = words.amount(row.level_value, basis.quantity(row.quantity).unit)
        return _MEASURES[row.measure] + (f" {level}" if row.measure == "hours_beyond" else "")

    def known(value: float | None) -> Cell:
        if value is None:
            return tables.UNKNOWN
        return tables.figure("under 0.01", value) if 0 < value < 0.01 else tables.number(value)

    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Counted": measure,
        "Expected on the planned route": lambda row: known(row.planned),
        "Hours logged": lambda row: tables.whole(row.logged_h),
        "Expected in them": lambda row: known(row.expected),
        "From the logged conditions": lambda row: known(row.logged),
    }
    return table(
        basis.in_order(rows), columns, "Totals over the voyage: the climate's beside the log's.", view="long_term"
    )
