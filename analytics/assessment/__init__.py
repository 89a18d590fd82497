"""The engineering checks of one file."""

from ...models.core.results import Result
from ..checks.input_warnings import doubts
from . import hull_loads, transport_checks
from .as_designed import as_designed
from .case import Case


def assess_case(case: Case) -> list[Result]:
    """The results of every check that the case has a section for."""
    results = [result for check in (*transport_checks.CHECKS, *hull_loads.CHECKS) for result in check(case)]
    return [as_designed(result, case.design.known) for result in results] if case.design else results


def warnings_about(case: Case) -> tuple[str, ...]:
    """A voyage has its design's, which include those about its checks."""
    if case.design:
        return case.design.warnings
    return (*(doubt.warning for doubt in doubts(transport_checks.stowage_in(case))), *hull_loads.study_warnings(case))
