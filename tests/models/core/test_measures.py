from typing import Annotated

import pint
import pytest
from pydantic import TypeAdapter, ValidationError

from hindsea.models.core.document import Number
from hindsea.models.core.measures import Length, held_in


def read(given, unit):
    return TypeAdapter(Annotated[Number, held_in(unit)]).validate_python(given)


def test_units_agree_with_pints_own_definitions():
    full = pint.UnitRegistry()
    for text, unit, theirs, wanted in [
        ("9113 LT", "t", "9113 long_ton", "t"),
        ("2 short tons", "t", "2 short_ton", "t"),
        ("318.2ft", "m", "318.2 ft", "m"),
        ("864 in²", "m2", "864 in**2", "m**2"),
        ("32 ksi", "MPa", "32 ksi", "MPa"),
        ("20 m/s", "kn", "20 m/s", "knot"),
        ("4.8 m/s^2", "g", "4.8 m/s**2", "gravity"),
        ("0.3 rad", "deg", "0.3 rad", "deg"),
        ("5000 gal/min", "m3/h", "5000 gallon/min", "m**3/hour"),
        ("1500 kN", "t", "1500 kN", "force_metric_ton"),
        ("30 kg/cm2", "MPa", "30 kgf/cm**2", "MPa"),
        ("-70477 ft-LT", "kN.m", "-70477 ft*force_long_ton", "kN*m"),
        ("47.67 LT/ft", "kN/m", "47.67 force_long_ton/ft", "kN/m"),
        ("196 kPa", "t/m2", "196 kPa", "force_metric_ton/m**2"),
    ]:
        assert read(text, unit) == pytest.approx(full(theirs).m_as(wanted), rel=1e-12), text


def test_a_shipping_tonne_is_not_a_millitonne():
    assert read("5 mt", "t") == read("5 MT", "t") == 5


@pytest.mark.parametrize(
    ("text", "unit", "complaint"),
    [
        ("9113 tons", "t", "three meanings"),
        ("9,113 LT", "t", "comma"),
        ("12", "m", "not a number with a unit"),
        ("12 fet", "m", 'Did you mean "feet"'),
        ("12 LT", "m", "cannot be converted to m"),
        ("1500 kn", "t", "cannot be converted to t"),
        ("3 s2", "m", "cannot be converted to m"),
        ("12 ft 6 in", "m", '"6" is not a unit'),
        ("1e999 m", "m", "too large"),
    ],
)
def test_a_doubtful_measure_is_refused(text, unit, complaint):
    with pytest.raises(ValidationError, match=complaint):
        read(text, unit)


def test_a_measure_with_a_unit_keeps_its_bounds():
    with pytest.raises(ValidationError, match="greater than 0"):
        TypeAdapter(Length).validate_python("-3 ft")
