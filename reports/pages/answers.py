"""Whether predictions are conservative. Every page takes that answer from here, so none can word it otherwise."""

from collections.abc import Iterator
from enum import StrEnum

from ...analytics.statistics.rates import clopper_pearson
from .. import tables, words
from ..document import Cell, PageTable, Tone
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from .studies import population_column, rate_columns, rate_notes


class Answer(StrEnum):
    NOT_CONSERVATIVE = "not conservative"
    CONSERVATIVE = "conservative"
    IN_DOUBT = "the logs cannot tell"
    TOO_FEW = "too few voyages to tell"


_TONES: dict[Answer, Tone] = {Answer.NOT_CONSERVATIVE: "exceeded", Answer.CONSERVATIVE: ""}
_MANY_VOYAGES = 1_000
_SENTENCES = {
    Answer.NOT_CONSERVATIVE: "On {noun}s, {subject} are not conservative for {names}.",
    Answer.CONSERVATIVE: "On {noun}s, {subject} are conservative for {names}.",
    Answer.IN_DOUBT: "On {noun}s, possible exceedances leave open whether {subject} are conservative for {names}.",
    Answer.TOO_FEW: "There are too few {noun}s to tell whether {subject} are conservative for {names}.",
}


def answer(rate: Row, basis: Basis) -> Answer:
    """For a row of `exceedance_stats`. A doubt never yields conservative: that must hold were every doubt real."""
    if rate.verdict == "above":
        return Answer.NOT_CONSERVATIVE
    if rate.verdict != "below":
        return Answer.TOO_FEW
    _, highest = clopper_pearson(rate.exceeded_with_doubts, rate.n, basis.settings["comparison.confidence"])
    return Answer.CONSERVATIVE if highest < rate.nominal_rate else Answer.IN_DOUBT


def answer_sentences(rates: Rows, basis: Basis, subject: str, noun: str) -> Iterator[str]:
    """One for each answer that the rates of one population give, the gravest first."""
    for kind, sentence in _SENTENCES.items():
        if own := [row for row in rates if answer(row, basis) is kind]:
            yield sentence.format(noun=noun, subject=subject, names=basis.names(own, 7))


def so_far_sentences(rates: Rows, basis: Basis, noun: str) -> Iterator[str]:
    """Which way the quantities lean that have too few voyages to tell."""
    untold = [row for row in rates if answer(row, basis) is Answer.TOO_FEW]
    if clean := [row for row in untold if not row.exceeded_with_doubts and row.voyages_to_settle]:
        more = words.count(max(row.voyages_to_settle for row in clean), f"more such {noun}")
        yield f"No design value was exceeded for {basis.names(clean)}: {more} would show that to be conservative."
    if above := [row for row in untold if row.rate > row.nominal_rate]:
        yield f"The rate is higher than the design accepts for {basis.names(above)}, but that may yet be chance."


def answer_cell(rate: Row, basis: Basis) -> Cell:
    kind = answer(rate, basis)
    return Cell(kind.value, tone=_TONES.get(kind, "unknown"))


def climate_cell(factor: Row) -> Cell:
    """How what was logged in an area compares with its climate."""
    if factor.ci_low is None:
        return Cell(Answer.TOO_FEW.value, tone="unknown")
    if factor.ci_low > 1:
        return Cell("higher than the climate", tone="exceeded")
    return Cell("lower than the climate" if factor.ci_high < 1 else "no clear difference")


def rate_sentence(row: Row, basis: Basis, subject: str, noun: str) -> str:
    interval = (
        f"{basis.percent('comparison.confidence')} interval {words.rate(row.ci_low)} to {words.rate(row.ci_high)}"
    )
    possibly = row.exceeded_with_doubts - row.exceeded
    beside = f" It may have been on {possibly:,} more, which would make it {words.rate(row.rate_with_doubts)}."
    return (
        f"{subject} was exceeded on {row.exceeded:,} of {words.count(row.n, noun)}: {words.rate(row.rate)} "
        f"({interval}), where the design accepts {nominal(row)}.{beside if possibly else ''}"
    )


def nominal(rate: Row) -> str:
    return f"{100 * rate.nominal_rate:.3g}%"


def answer_table(rates: Rows, basis: Basis, caption: str) -> PageTable | None:
    def needed(row: Row) -> Cell | None:
        if (row.voyages_to_settle or 0) > _MANY_VOYAGES:
            return tables.figure(f"over {_MANY_VOYAGES:,}", row.voyages_to_settle)
        return tables.whole(row.voyages_to_settle or None)

    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Answer": lambda row: answer_cell(row, basis),
        **population_column(rates),
        **rate_columns(rates, basis),
        "More voyages needed, at this rate": needed,
    }
    rule = (
        f"Conservative: the rate's whole {basis.percent('comparison.confidence')} interval lies below the risk that "
        "the design accepts, even with the possible exceedances. Not conservative: it lies wholly above. "
        f"{rate_notes(rates)}"
    )
    return table(rates, columns, f"{caption} {rule}".strip())
