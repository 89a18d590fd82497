"""What the fleet's report concludes, and what its reader must be told first."""

from collections.abc import Iterator

from .. import words
from ..document import Tone
from ..reading import Basis, Rows
from .provenance import override_caution, screening_caution
from .sources import FleetData
from .studies import by_population, rate_sentence


def _rates(data: FleetData, basis: Basis) -> Rows:
    return basis.in_order([row for row in data.rates if row.level == "voyage" and row.n and not basis.is_limited(row)])


def tone(data: FleetData, basis: Basis) -> Tone:
    if data.counts.voyage_events or data.failing_designs:
        return "exceeded"
    return "" if _rates(data, basis) and not data.possible else "unknown"


def conclusion(data: FleetData, basis: Basis) -> Iterator[str]:
    total = sum(row.voyages for row in data.standings)
    if not total:
        yield from _no_voyage(data)
        return
    rates = _rates(data, basis)
    if not any(row.quantity == "wave_height" for row in rates):
        yield "How often the design wave is exceeded is unknown: no voyage is both complete and well logged."
    for noun, rows in by_population(rates):
        crossings = (row for row in data.rates if (row.level, row.quantity) == ("area", "wave_height") and row.n)
        yield from _population(rows, [row for row in crossings if row.population == rows[0].population], noun, basis)
    for alarms, opening in (
        ([row for row in data.alarms if row.against == "limit"], "A limit was exceeded"),
        (data.failing_designs, "At the design condition, a limit is exceeded"),
        ([row for row in data.alarms if row.against == "prediction"], "Outside the rates, a design value was exceeded"),
    ):
        if alarms:
            named = [f"{row.voyage} ({words.listed(map(words.lower, row.labels), 2)})" for row in alarms]
            more = [f"{alarms[0].total - len(named):,} more"] if alarms[0].total > len(named) else []
            yield f"{opening} on {words.listed(named + more)}."
    closing = []
    if data.possible:
        closing.append(
            f"On {words.count(data.possible[0].voyages, 'voyage')} a design value or a limit may have been exceeded, "
            "and the log cannot tell: see the register."
        )
    if left_out := sum(row.voyages for row in data.standings if row.reason):
        closing.append(
            f"The rate for waves leaves out {left_out:,} of {words.count(total, 'voyage')}, for the reasons under Data."
        )
    if under_way := len({row.voyage for row in data.outlook}):
        closing.append(f"{words.count(under_way, 'declared voyage is', 'declared voyages are')} under way.")
    if data.findings:
        closing.append(f"{words.count(len(data.findings), 'finding stands', 'findings stand')} out beyond chance.")
    if closing:
        yield " ".join(closing)


def _no_voyage(data: FleetData) -> Iterator[str]:
    if reports := data.counts.reports:
        yield f"Nothing can be judged yet: the logs have {words.count(reports, 'report')}, and no voyage or passage."
    else:
        yield "Nothing can be judged yet: there is no report of a ship, and no voyage."
    yield "Put logs in the folder inbox and voyages in the folder voyages, then use “hindsea run”."


def _population(rows: Rows, crossings: Rows, noun: str, basis: Basis) -> Iterator[str]:
    more = []
    for row in rows:
        if row.quantity == "wave_height":
            yield rate_sentence(row, basis, "The design wave height", noun)
            if row.expected_rate is not None:
                more.append(f"With no storm avoided, the climate would give {words.rate(row.expected_rate)}.")
    for row in crossings:
        more.append(
            f"An area's own design wave was exceeded on {words.rate(row.rate)} of {words.count(row.n, 'crossing')}, "
            f"{row.verdict} the nominal rate."
        )
    others = [row for row in rows if row.quantity != "wave_height"]
    exceeded = [
        f"{words.lower(basis.label(row))} on {row.exceeded:,} of {row.n:,}"
        + (" (above the nominal rate)" if row.verdict == "above" else "")
        for row in sorted(others, key=lambda row: -row.rate)
        if row.exceeded
    ]
    if exceeded:
        more.append(f"Other design values exceeded on {noun}s: {words.listed(exceeded, 4)}.")
    if never := [words.lower(basis.label(row)) for row in others if not row.exceeded and basis.is_logged(row)]:
        more.append(f"Never exceeded in the rates: {words.listed(never)}.")
    if more:
        yield " ".join(more)


def cautions(data: FleetData) -> Iterator[str]:
    counts = data.counts
    if counts.refused:
        yield f"{words.count(counts.refused, 'file is', 'files are')} refused, so this report is incomplete: see Data."
    yield from screening_caution(data.sources)
    if counts.retrospective:
        yield (
            f"{words.count(counts.retrospective, 'prediction is', 'predictions are')} retrospective: first computed "
            "after the voyage's first report had arrived."
        )
    if counts.adopted:
        yield f"{words.count(counts.adopted, 'prediction was', 'predictions were')} adopted: a voyage's page says why."
    if any(row.population == "detected" for row in data.standings):
        yield "A detected passage had no engineering. It is judged against a design computed afterwards for its track."
    yield from override_caution(data.overrides)
    if data.warnings:
        yield f"{words.count(data.warnings[0].total, 'warning stands', 'warnings stand')}: see Data."
