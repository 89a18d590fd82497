"""What the fleet's report concludes, and what its reader must be told first."""

from collections.abc import Iterator

from .. import words
from ..document import Tone
from ..reading import Basis, Rows
from .answers import Answer, answer, answer_sentences, rate_sentence, so_far_sentences
from .fleet_attention import attention_sentences, has_exceeded
from .fleet_warnings import warning_caution
from .provenance import DETECTED_CAUTION, override_caution, screening_caution
from .sources import FleetData
from .studies import by_population


def voyage_rates(data: FleetData, basis: Basis) -> Rows:
    """Those of predictions, on whole voyages."""
    return basis.in_order([row for row in data.rates if row.level == "voyage" and row.n and not basis.is_limited(row)])


def tone(data: FleetData, basis: Basis) -> Tone:
    if any(map(has_exceeded, data.attention)):
        return "exceeded"
    return "" if voyage_rates(data, basis) and not data.attention else "unknown"


def conclusion(data: FleetData, basis: Basis) -> Iterator[str]:
    total = sum(row.voyages for row in data.standings)
    if not total:
        yield from _no_voyage(data)
        return
    rates = voyage_rates(data, basis)
    if not any(row.quantity == "wave_height" for row in rates):
        yield "How often the design wave is exceeded is unknown: no voyage is both complete and well logged."
    for noun, rows in by_population(rates):
        told = [row for row in rows if basis.is_logged(row) or answer(row, basis) is Answer.NOT_CONSERVATIVE]
        if told:
            yield " ".join(answer_sentences(told, basis, "the predictions", noun))
        waves = (row for row in rows if row.quantity == "wave_height")
        yield from (rate_sentence(row, basis, "The design wave height", noun) for row in waves)
        if so_far := list(so_far_sentences(told, basis, noun)):
            yield " ".join(so_far)
    if data.attention:
        yield " ".join(attention_sentences(data.attention, basis))
    closing = []
    if left_out := sum(row.voyages for row in data.standings if row.reason):
        closing.append(
            f"The rate for waves leaves out {left_out:,} of {words.count(total, 'voyage')}, for the reasons under Data."
        )
    if under_way := len({row.voyage for row in data.outlook}):
        closing.append(f"{words.count(under_way, 'voyage is', 'voyages are')} under way.")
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
        yield DETECTED_CAUTION
    yield from override_caution(data.overrides)
    yield from warning_caution(data.warnings)
