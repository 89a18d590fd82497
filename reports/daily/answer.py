"""What the daily report says first: whether she was within her limits, and what is coming."""

from collections.abc import Iterator, Sequence

from ...models.voyage.quantities import SUMMED
from .. import words
from ..document import Tone
from ..pages.forecast import forecast_sentence
from ..pages.voyage_conclusion import fails_by_design
from ..pages.voyage_data import VoyageData
from ..reading import Basis
from .gauges import BREACHES, Gauge, worst

_MOST_NAMED = 3
_NO_FORECAST = "There is no forecast for her, so the weather ahead is unknown."


def answer(gauges: Sequence[Gauge], data: VoyageData, basis: Basis) -> Iterator[str]:
    limits = [each for each in gauges if basis.is_limited(each.row)]
    designs = [each for each in gauges if each not in limits]
    if not data.voyage.reports:
        yield "No report of this voyage has come yet, so nothing is known of what she has met."
    elif limits:
        yield from _standing(limits, "limit", data, basis)
        if any(each.so_far and each.so_far.state in BREACHES for each in designs):
            yield from _standing(designs, "design value", data, basis)
    else:
        yield from _standing(designs, "design value", data, basis)
        yield "No limits are stated for this voyage."
    if data.voyage.status != "complete":
        yield forecast_sentence(data.forecast, data.forecast_outlook, basis) if data.forecast else _NO_FORECAST


def _standing(gauges: Sequence[Gauge], kind: str, data: VoyageData, basis: Basis) -> list[str]:
    def having(span: str, state: str) -> list[Gauge]:
        return [each for each in gauges if (use := getattr(each, span)) and use.state == state]

    def names(own: Sequence[Gauge]) -> str:
        return basis.names([each.row for each in own], _MOST_NAMED)

    exceeded, possible, unknown = (having("so_far", state) for state in ("exceeded", "possible", "unknown"))
    # A sum, and what belongs to a loading condition, have no last day: once beyond, they stay so.
    is_current = data.voyage.declared and data.voyage.status != "complete"
    today = [each for each in exceeded if is_current and (each.last_day is None or each.last_day.state == "exceeded")]
    earlier = [each for each in exceeded if each not in today]
    sentences = []
    if today:
        sentences.append(f"At her last report she was beyond the {kind} for {names(today)}{_at_most(today)}.")
    is_back = (
        is_current
        and not (today or possible)
        and all(each.last_day.state == "within" for each in gauges if each.last_day)
    )
    if earlier and is_back:
        after = f"after exceeding that for {names(earlier)}{_on(earlier)}"
        sentences.append(f"At her last report she was back within her {kind}s, {after}.")
    elif earlier:
        sentences.append(
            f"{'Earlier she' if is_current else 'She'} exceeded the {kind} for {names(earlier)}{_on(earlier)}."
        )
    if possible:
        sentences.append(f"She may have exceeded the {kind} for {names(possible)}: the log cannot rule it out.")
    if sentences:
        return sentences
    unknown += [each for each in having("last_day", "unknown") if is_current and each not in unknown]
    if len(unknown) == len(gauges):
        return [f"Her reports do not show whether she is within her {kind}s."]
    if unknown:
        return [f"She was within the {kind}s that her reports can show, but that for {names(unknown)} is unknown."]
    opening = "She stayed" if data.voyage.status == "complete" else "Up to her last report she stayed"
    nearest = max(gauges, key=lambda each: (each.row.judged_on != "condition", each.row.ratio or 0)).row
    most = f": at most {words.share(nearest.ratio)}, for {basis.names([nearest])}" if nearest.ratio else ""
    return [f"{opening} within all her {kind}s{most}."]


def _at_most(gauges: Sequence[Gauge]) -> str:
    use = worst(each.last_day or each.so_far for each in gauges)
    return f", at {'up to ' if len(gauges) > 1 else ''}{words.share(use.ratio)}" if use and use.ratio else ""


def _on(gauges: Sequence[Gauge]) -> str:
    """The day of the worst reports, if that is one day."""
    days = {words.day(each.row.time_utc) for each in gauges}
    return f" on {days.pop()}" if len(days) == 1 and all(days) and gauges[0].row.quantity not in SUMMED else ""


def tone(gauges: Sequence[Gauge], data: VoyageData, *, is_old: bool) -> Tone:
    """Plain only if all is known to be within, behind and ahead."""
    states = {use.state for gauge in gauges for use in gauge.uses}
    if "exceeded" in states or any(map(fails_by_design, data.values)):
        return "exceeded"
    sees_ahead = data.voyage.status == "complete" or (data.forecast and data.forecast.state == "current")
    return "" if states == {"within"} and data.voyage.reports and sees_ahead and not is_old else "unknown"
