import math

import pytest

from hindsea.models.core.results import CheckResults, Result


@pytest.mark.parametrize(
    ("value", "limit", "worse", "utilisation", "verdict"),
    [
        (41, 100, "higher", 0.41, "within"),
        (101, 100, "higher", 1.01, "exceeded"),
        (0.1 + 0.2, 0.3, "higher", 1, "within"),
        (0.5, 1, "lower", 2, "exceeded"),
        (8, 0.16, "lower", 0.02, "within"),
        (-0.2, 0.15, "lower", None, "exceeded"),
        (0.3, 0, "lower", None, "within"),
        (5, None, "higher", None, None),
        (None, 1, "higher", None, "unknown"),
    ],
)
def test_utilisation_is_over_one_when_exceeded_in_either_direction(value, limit, worse, utilisation, verdict):
    result = Result("check", value, "m", limit, worse)
    assert (result.utilisation, result.verdict) == (pytest.approx(utilisation), verdict)


def test_a_missing_input_is_named_only_by_the_results_that_it_spoils():
    sheet = CheckResults("blocks")
    branch = sheet.branch()
    branch.add("no_limit", 2.0, "m", limit=branch.need(None, "strength"))
    sheet.add("spoilt", sheet.need(None, "weight") * sheet.need(None, "length"))
    sheet.add("sound", math.pi, "deg")
    assert [(result.value, result.verdict, result.missing) for result in sheet.results] == [
        (2.0, "unknown", ("strength",)),
        (None, "unknown", ("weight", "length")),
        (180, None, ()),
    ]


@pytest.mark.parametrize(
    ("unit", "system", "other", "value"),
    [
        ("LT/ft", "si", "kN/m", 32.690),
        ("kg/cm2", "us", "psi", 14.2233),
        ("t", "us", "LT", 0.984207),
        ("t", "si", "t", 1),
        ("tf", "si", "kN", 9.80665),
        ("deg", "us", "deg", 1),
    ],
)
def test_a_result_and_its_limit_convert_together(unit, system, other, value):
    result = Result("check", 1.0, unit, 2.0).converted(system)
    assert (result.unit, result.value, result.utilisation) == (other, pytest.approx(value, rel=2e-5), 0.5)
