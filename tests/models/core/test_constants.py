import pytest
from scipy import constants

from hindsea.models.core.units import UNITS

SCIPY_NAMES = {
    "ft": "foot",
    "in": "inch",
    "nmi": "nautical_mile",
    "litre": "litre",
    "gal": "gallon",
    "h": "hour",
    "g": "g",
    "year": "Julian_year",
    "deg": "degree",
    "arcmin": "arcmin",
    "kn": "knot",
    "lb": "pound",
    "LT": "long_ton",
    "ST": "short_ton",
    "lbf": "lbf",
    "bar": "bar",
    "psi": "psi",
}


@pytest.mark.parametrize(("symbol", "name"), SCIPY_NAMES.items())
def test_a_unit_is_as_large_as_scipy_has_it(symbol, name):
    assert UNITS[symbol].size == getattr(constants, name)
