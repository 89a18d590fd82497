"""The checks of `hindsea assess` as a document: the verdicts, then each result with its formula and figures."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...analytics.checks import stated_limits
from ...analytics.checks.case import Case
from ...models.core.results import IN_SI, Result, UnitSystem, counterpart
from ...models.core.working import Term
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from .. import tables, words
from ..causes import FAILS_BY_DESIGN
from ..document import Block, Cell, Document, PageTable, Picture, Section, Subheading, Text, facts, section
from ..reading import distinct_quantities
from ..tables import Columns, table
from .assessment_basis import BY_THE_RULE, LATER_CONDITION, motions_section, motions_sentence, not_checked
from .inputs import input_blocks, settings_fold

_BOUNDS = {"higher": "≤ ", "lower": "≥ ", "either": "± "}
_SIGNS = {" * ": " \N{MULTIPLICATION SIGN} ", " - ": " \N{MINUS SIGN} ", "sqrt": "√", "_": " "}
_POWERS = {"2": "²", "3": "³"}
_IN_FORMULAS = {"MPa": "kPa", "mm": "m", "mm2": "m2", "g": "m/s2"}
_CAPITALS = re.compile(r"\b(gm|kg|lcg|rao)\b")

_HOW_TO_CHECK = (
    "Each result follows with its formula and the figures that go into it. These are in tonnes, metres, seconds and "
    "kilonewtons, so they need no factor. Hindsea has worked each formula as it is printed, and says where it does "
    "not give the result that counts. A result that is searched for or integrated has its method in words."
)
_REPLACED = "not the formula's: an approved or stated value counts, or that of another area's sea"


@dataclass(frozen=True, eq=False)
class AssessmentData:
    name: str
    given: Study | Voyage
    case: Case
    """In the loading condition of departure."""
    results: Sequence[Result]
    """In the units of their papers."""
    units: UnitSystem
    warnings: Sequence[str]
    sources: Sequence[tuple[str, str | None]]
    pictures: Sequence[Picture]
    approved: Sequence[Block | None]
    """Approved responses beside Hindsea's own, where they are well under them."""


def assessment_report(data: AssessmentData) -> Document:
    judged = [each.converted(data.units) for each in data.results if each.verdict]
    verdicts = {each.verdict for each in judged}
    vessel, settings = data.case.loaded.vessel, data.case.loaded.settings
    parts = ("design", "motions", "checks") if isinstance(data.given, Voyage) else ("motions", "checks")
    return Document(
        genre="Engineering checks",
        title=data.name,
        subtitle=words.joined(" · ", data.given.title, vessel.name if data.given.vessel else None),
        conclusion=[
            *_conclusion(judged),
            *motions_sentence(data.case, data.results),
            *_beside_the_rule([each.converted(data.units) for each in data.results], settings),
        ],
        cautions=[*(text for text in data.warnings if FAILS_BY_DESIGN not in text), *not_checked(data.given)],
        sections=[
            *section("Verdicts", "verdicts", _verdicts(judged), Text(_HOW_TO_CHECK), data.pictures),
            *section("Approved responses beside Hindsea's own", "approved", data.approved),
            *workings(data.case, data.results, data.units),
            *section("Inputs", "inputs", input_blocks(data.given, vessel), settings_fold(settings, parts)),
            *section("Sources", "sources", facts(data.sources)),
        ],
        simulated=settings.simulated,
        tone="exceeded" if "exceeded" in verdicts else "unknown" if "unknown" in verdicts else "",
        title_block=data.given.document.entries,
    )


def result_label(name: str) -> str:
    if name in QUANTITIES:
        return QUANTITIES[name].label
    if name.endswith(BY_THE_RULE):
        return f"{result_label(name.removesuffix(BY_THE_RULE))}, by the rule, for comparison"
    return words.upper(_CAPITALS.sub(lambda found: found[0].upper(), name.replace("_", " ")))


def named_result(result: Result) -> str:
    return result_label(result.name) + (f" ({result.item})" if result.item else "")


def result_names(results: Sequence[Result]) -> str:
    """As a list in a sentence, each once."""
    return words.listed(words.lower(result_label(name)) for name in distinct_quantities(each.name for each in results))


def _conclusion(results: Sequence[Result]) -> Iterator[str]:
    restricted = [each for each in results if each.section == stated_limits.SECTION and each.verdict == "exceeded"]
    judged = [each for each in results if each not in restricted]
    exceeded, unknown, within = (
        [each for each in judged if each.verdict == verdict] for verdict in ("exceeded", "unknown", "within")
    )

    for opening, own in (("The limit is exceeded", exceeded), ("No answer can be given", unknown)):
        if own:
            yield f"{opening} in {len(own):,} of {words.count(len(judged), 'check')}: {result_names(own)}."
    if names := result_names(restricted):
        yield f"The design weather is beyond the operating limit for {names}: she must keep out of it."
    if not results:
        yield "Nothing is judged: none of these results has a limit."
    elif within and len(within) == len(judged):
        yield f"Every {'other ' if restricted else ''}check is within its limit: {len(within):,} of {len(judged):,}."
    if used := [each for each in within if each.utilisation is not None]:
        nearest = max(used, key=lambda each: each.utilisation or 0)
        among = "Of those that pass, the" if exceeded or unknown else "The"
        most = words.share(nearest.utilisation)
        alike = dict.fromkeys(
            words.lower(result_label(each.name)) for each in used if words.share(each.utilisation) == most
        )
        also = [name for name in alike if name != words.lower(result_label(nearest.name))]
        too = f", as for {words.listed(also, 3)}" if also else ""
        yield f"{among} nearest to its limit is {words.lower(named_result(nearest))}, at {most}{too}."


def _beside_the_rule(results: Sequence[Result], settings: Settings) -> Iterator[str]:
    """The rule's loads are not judged. A surveyor who goes by it must not have to find them for himself."""
    own = {(each.name + BY_THE_RULE, each.item): each for each in results if each.value}
    pairs = [(each, own[each.name, each.item]) for each in results if each.value and (each.name, each.item) in own]
    higher = {rule.name: (rule, judged) for rule, judged in sorted(pairs, key=lambda pair: pair[0].value or 0)}
    said = []
    for rule, judged in higher.values():
        if (rule.value or 0) > (judged.value or 0):
            fails = judged.limit is not None and (rule.value or 0) > judged.limit
            against = (
                f"beyond its limit of {words.amount(judged.limit, judged.unit)}"
                if fails
                else f"against {_value(judged).text}"
            )
            said.append(f"{words.lower(result_label(judged.name))} {_value(rule).text}, {against}")
    if said:
        rule = settings.motions
        yield (
            f"No verdict is by the surveyors' rule of {rule.rule_roll_deg:g}° of roll or {rule.rule_pitch_deg:g}° of "
            f"pitch in {rule.rule_period_s:g} s, which is printed for comparison. It gives more: {'; '.join(said)}."
        )


def _figure(value: float) -> str:
    """To five figures, so that a result can be worked again to four."""
    places = max(0, 4 - math.floor(math.log10(abs(value)))) if value else 0
    text = words.number(value, min(places, 9))
    return text.rstrip("0").rstrip(".") if "." in text else text


def _value(result: Result) -> Cell:
    if result.value is not None:
        return tables.amount(result.value, result.unit, result.limit)
    return tables.figure("unbounded", 0) if result.unbounded else tables.UNKNOWN


def _limit(result: Result) -> Cell:
    limit = tables.amount(result.limit, result.unit, result.value)
    return tables.figure(limit.text and _BOUNDS[result.worse] + limit.text, result.limit)


def _verdicts(judged: Sequence[Result]) -> PageTable | None:
    columns: Columns[Result] = {
        "Check": named_result,
        "Result": _value,
        "Limit": _limit,
        "Used": lambda each: tables.share(each.utilisation),
        "Verdict": lambda each: tables.verdict(each.verdict),
        "Needs": lambda each: ", ".join(each.missing),
    }
    caption = "Above 100% is exceeded, whichever direction is worse."
    if any(each.name == "cribbing_uplift" for each in judged):
        caption += " Cribbing uplift is the share of the pressure at rest that is lost: the cargo lifts only from 100%."
    if any(LATER_CONDITION.search(each.item) for each in judged):
        caption += " A result is that of departure, unless it names a later loading condition in which it differs."
    return table(judged, columns, caption, most=len(judged))


def is_replaced(result: Result) -> bool:
    """Whether its formula gives another figure than the one that counts. It must be in the unit of its paper."""
    worked = result.working.evaluated() if result.working else math.nan
    if result.value is None or math.isnan(worked):
        return False
    return not math.isclose(worked / IN_SI[result.unit], result.value, rel_tol=1e-6, abs_tol=1e-9)


def workings(case: Case, results: Sequence[Result], units: UnitSystem) -> Iterator[Section]:
    """A section for each of the file's, in which results that are worked alike share a table."""
    yield from motions_section(case, results)
    alike: dict[str, dict[tuple[str, ...], list[Result]]] = defaultdict(lambda: defaultdict(list))
    for each in results:
        how = (each.working.formula, each.working.words) if each.working else ()
        alike[each.section][each.name, each.unit, *how].append(each)
    for name, groups in alike.items():
        yield from section(result_label(name), name, *(_worked(group, units) for group in groups.values()))


def _worked(group: Sequence[Result], units: UnitSystem) -> Iterator[Block | None]:
    first = group[0]
    title, working = result_label(first.name), first.working
    if working is None:
        yield Subheading(title)
    else:
        constants = ", ".join(working.constants())
        said = words.joined(" ", working.words, constants and f"{constants}.")
        yield Subheading(title, _typeset(working.formula), said)
    terms = {id(each): each.working.terms() if each.working else [] for each in group}
    columns: Columns[Result] = {
        "Item": lambda each: each.item,
        **{
            _typeset(term.name): lambda each, place=place: _term(terms[id(each)][place])
            for place, term in enumerate(terms[id(first)])
        },
        "The formula gives": lambda each: _gives(each, units),
        "Result": lambda each: _value(each.converted(units)),
        "Limit": lambda each: _limit(each.converted(units)),
        "Verdict": lambda each: tables.verdict(each.verdict),
        "Note": _note,
    }
    yield table(group, columns, most=len(group))


def _typeset(arithmetic: str) -> str:
    for plain, sign in _SIGNS.items():
        arithmetic = arithmetic.replace(plain, sign)
    return re.sub(r"\^([23])(?![\d.])", lambda found: _POWERS[found[1]], arithmetic)


def _exact(value: float, unit: str) -> Cell:
    sign = words.unit(unit)
    return tables.figure(words.joined("" if sign in ("°", "%") else " ", _figure(value), sign), value)


def _term(term: Term) -> Cell:
    return _exact(term.printed, term.unit) if math.isfinite(term.si) else tables.UNKNOWN


def _gives(result: Result, units: UnitSystem) -> Cell | None:
    """What the formula gives in the units of its figures, where the result does not say that already."""
    worked = result.working.evaluated() if result.working else math.nan
    unit = counterpart(result.unit, "si")[0]
    unit = _IN_FORMULAS.get(unit, unit)
    if result.value is None or not math.isfinite(worked):
        return None
    if unit == counterpart(result.unit, units)[0] and not is_replaced(result):
        return None
    return _exact(worked / IN_SI[unit], unit)


def _note(result: Result) -> str:
    needs = f"needs {', '.join(result.missing)}" if result.missing else ""
    return words.joined("; ", needs, result.note, _REPLACED if is_replaced(result) else None)
