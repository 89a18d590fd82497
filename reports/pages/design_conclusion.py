"""What a design basis concludes: whether its checks hold, on what conditions, and then what it is designed for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...models.core.results import Result
from ...models.voyage.quantities import QUANTITIES
from .. import words
from ..reading import Basis, Row, Rows
from .assessment import named_result, result_names


def judged_checks(values: Rows, checks: Sequence[Result]) -> list[Result]:
    """The design values that have a verdict, and the results of `hindsea assess` that are no design value."""
    own = [
        Result(row.quantity, row.value, row.unit, row.limit, QUANTITIES[row.quantity].worse, row.item or "")
        for row in values
        if row.verdict
    ]
    # A value with no figure is either unknown or above every figure, which only its verdict tells.
    verdicts = (row.verdict for row in values if row.verdict)
    own = [
        replace(each, missing=("an input",)) if verdict == "unknown" else replace(each, unbounded=each.value is None)
        for each, verdict in zip(own, verdicts, strict=True)
    ]
    named = {each.name for each in own}
    return [*own, *(each for each in checks if each.verdict and each.name not in named)]


def verdict_sentences(judged: Sequence[Result]) -> Iterator[str]:
    """Nothing for a voyage with no check."""
    exceeded, unknown, within = (
        [each for each in judged if each.verdict == verdict] for verdict in ("exceeded", "unknown", "within")
    )
    if exceeded:
        yield f"The limit is exceeded for {result_names(exceeded)}.{_nearest(exceeded, 'The worst is')}"
    if unknown:
        yield f"The check is unknown for {result_names(unknown)}."
    if within and not (exceeded or unknown):
        yield f"Every check holds at the design condition.{_nearest(within, 'Nearest to its limit is')}"


def _nearest(results: Sequence[Result], opening: str) -> str:
    """To follow a verdict. A seafastening's own load says more than the share of them all."""
    if not (known := [each for each in results if each.utilisation]):
        return ""
    worst = max(known, key=lambda each: (round(each.utilisation or 0, 6), each.unit != "%"))
    places = words.places_apart(worst.value, worst.limit)
    value, limit = (words.amount(each, worst.unit, places) for each in (worst.value, worst.limit))
    return f" {opening} {words.lower(named_result(worst))}: {value} against {limit}."


def condition_sentences(result: Row, values: Rows, limits: Sequence[Result], basis: Basis) -> Iterator[str]:
    """The weather and the departures that the design does not cover."""
    if beyond := [each for each in limits if each.verdict == "exceeded"]:
        names = basis.names(Row(quantity=each.name) for each in beyond)
        yield f"The design weather is beyond the operating limit for {names}, so she must keep out of such weather."
    waves = next((row for row in values if row.quantity == "wave_height" and row.value is not None), None)
    first, last = result.departure_window_utc
    slips = [slip for slip in result.slips if first <= slip["departure_utc"] <= last and slip["hs_m"]]
    worst = max(slips, key=lambda slip: slip["hs_m"], default=None)
    if waves and worst and round(worst["hs_m"], 1) > round(waves.value, 1):
        day, height = words.day(worst["departure_utc"]), words.amount(worst["hs_m"], "m")
        yield (
            "The design does not cover the whole departure window. "
            f"A departure on {day} is within the window, and the method then gives {height}."
        )


def design_sentences(result: Row, values: Rows, basis: Basis) -> Iterator[str]:
    whole, named = Row(**result.design), {row.quantity: row for row in values if row.value is not None}
    if waves := named.get("wave_height"):
        why = "as approved" if waves.approved else f"set by {basis.area_name(whole.area)}"
        when = f" in {words.month(whole.month)}" if whole.month and not waves.approved else ""
        yield f"The design significant wave height is {words.amount(waves.value, 'm')}, {why}{when}."
    else:
        yield "The design wave height is unknown: there is no route, and none is approved."
    others = {"wind_max": "a 1-minute wind", "roll": "a roll", "pitch": "a pitch"}
    said = [f"an extreme wave of {words.amount(whole.hmax_m, 'm')}"] if whole.hmax_m else []
    said += [
        f"{what} of {words.amount(named[name].value, named[name].unit)}"
        for name, what in others.items()
        if name in named
    ]
    if said:
        motions = "" if "roll" in named else " Its motions are unknown."
        yield f"The voyage is designed for {words.listed(said)}.{motions}"


def assumption_sentences(result: Row, values: Rows) -> Iterator[str]:
    if (risk := result.design["risk"]) is not None:
        yield (
            "If no storm is avoided, the chance of a higher sea state somewhere on the whole route is "
            f"{words.rate(risk)}."
        )
    yield result.cyclone_condition
    for row in values:
        if friction := row.details.get("friction"):
            yield f"The friction that is credited to the seafastenings is {friction}."
    for preset in dict.fromkeys(filter(None, (row.details.get("default_motions") for row in values))):
        yield f"The loads on the cargo follow from default motions, and not from the predicted ones: {preset}."
