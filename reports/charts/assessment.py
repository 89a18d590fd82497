"""Every chart of one file's engineering checks."""

from matplotlib.figure import Figure

from ...analytics.checks.case import Case
from . import hull_loads, transport_checks


def assessment_charts(case: Case) -> dict[str, Figure]:
    return dict([*transport_checks.charts(case), *hull_loads.charts(case)])
