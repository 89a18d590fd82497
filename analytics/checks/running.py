"""The three uses of the registry: results for `assess`, quantities for the nightly run, and validation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...models.core.errors import InputError
from ...models.core.results import Result
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Passage, Response, beyond_limit
from ..transport import Transport
from .case import Case
from .governing import GoverningSeas
from .inputs import require_possible, withheld_where_warned
from .loaded_ship import loaded_ship_of
from .registry import CHECKS, Check

_CALCULATED = {name for name, quantity in QUANTITIES.items() if quantity.judged == "calculated"}
_FROM_MOTIONS = {"cargo_force_transverse", "load_factor_transverse"}
"""Any load that stated motions give comes with one of these, which therefore say what the motions are."""


def check_results(case: Case) -> list[Result]:
    """The results of every check that the file has a section for."""
    require_possible(case.loaded)
    return [result for check in CHECKS for result in _results(check, case)]


def check_warnings(case: Case) -> list[str]:
    """The warnings about a file that is not a voyage. A voyage gets them with her design."""
    own = (text for check in CHECKS if check.validate for text in check.validate(case))
    return [*(warning.text for warning in case.input_warnings), *own]


def validate_checks(transport: Transport, settings: Settings) -> Transport:
    """The transport with its checks' warnings. Raises now, without solving any motions, what they would raise later."""
    case, warnings = Case(loaded_ship_of(transport, settings)), list(transport.warnings)
    try:
        require_possible(case.loaded)
        for check in CHECKS:
            if check.validate:
                warnings += check.validate(case)
            elif not check.assess_only:
                _results(check, case)
    except InputError as error:
        raise InputError(f"{transport.file}, {error}") from None
    return transport if len(warnings) == len(transport.warnings) else replace(transport, warnings=tuple(warnings))


def check_responses(passage: Passage) -> Iterator[Response]:
    """Every quantity of the checks. One that does not depend on the weather, such as GM, is the same in every sea."""
    case = Case.of(passage)
    results = [result for check in CHECKS if check.gives_quantities for result in _results(check, case)]
    yield from _as_responses([result for result in results if result.name in _CALCULATED], case, passage)
    for check in CHECKS:
        if check.responses:
            yield from check.responses(case)


def _results(check: Check, case: Case) -> list[Result]:
    if check.gives_quantities:
        return [withheld_where_warned(result, case.input_warnings) for result in check.results(case)]
    return list(check.results(case))


def _as_responses(results: list[Result], case: Case, passage: Passage) -> Iterator[Response]:
    sea_states, is_design = passage.sea_states, passage.sea_states.kind == "design"
    shared = dict.fromkeys(_design_warnings(results, case) if is_design and results else ())
    governing = GoverningSeas(case.loaded, passage, passage.seaway, results) if is_design and passage.seaway else None
    for result in results:
        values = sea_states.filled() if result.value is None else sea_states.filled(result.value)
        if result.series is not None and (result.value is not None or result.unbounded):
            values[:] = result.series
        warnings, details = dict(shared), governing.of(result) if governing else {}
        if is_design and result.limit is not None and result.verdict == "exceeded":
            beyond = values > result.limit if result.worse == "higher" else values < result.limit
            warnings[beyond_limit(result.name)] = beyond
        if is_design and result.name == "seafastening_utilisation":
            details["friction"] = sea_states.filled(str(case.loaded.friction))
        if is_design and case.loaded.default_motions and result.name in _FROM_MOTIONS:
            details["default_motions"] = sea_states.filled(str(case.loaded.default_motions))
        yield Response(result.name, values, result.item, result.limit, details, warnings)


def _design_warnings(results: list[Result], case: Case) -> Iterator[str]:
    unknown: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for result in results:
        if result.missing:
            unknown[result.missing][result.name] = None
    for missing, names in unknown.items():
        yield f"Missing input for {', '.join(names)}. Give {', '.join(missing)}."
    yield from (warning.text for warning in case.input_warnings)
