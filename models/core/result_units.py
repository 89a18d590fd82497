"""The units that results are stated in, and their counterparts in each system."""

from typing import Literal

from scipy import constants

from .units import FOOT_M, GRAVITY_MS2, HOUR_S, UNITS

UnitSystem = Literal["paper", "metric", "si", "us"]
"""`paper` leaves each result in the unit of the paper that its method comes from."""

TONNE_KG = 1000.0
TONNE_N = TONNE_KG * GRAVITY_MS2
LONG_TON_N = constants.long_ton * GRAVITY_MS2
MEGAPASCAL_PA = 1e6

_IN_THE_TABLE = (
    *("m", "ft", "mm", "in", "s", "h", "rad/s", "deg", "arcmin", "kn", "g", "m/s2", "ft/s2"),
    *("t", "tf", "kN", "MN", "kPa", "MPa", "psi"),
)
IN_SI = {
    "": 1.0,
    "%": 0.01,
    **{unit: UNITS[unit].size for unit in _IN_THE_TABLE},
    "m2": 1.0,
    "ft2": FOOT_M**2,
    "mm2": 1e-6,
    "in2": constants.inch**2,
    "1/h": 1 / HOUR_S,
    "t.m": TONNE_KG,
    "LT": LONG_TON_N,
    "tf.m": TONNE_N,
    "kN.m": 1e3,
    "MN.m": 1e6,
    "ft-LT": LONG_TON_N * FOOT_M,
    "tf/m": TONNE_N,
    "kN/m": 1e3,
    "LT/ft": LONG_TON_N / FOOT_M,
    "t/m2": TONNE_N,
    "kg/cm2": GRAVITY_MS2 * 1e4,
}
"""One of each unit, in SI. `t` and `t.m` are masses; `tf`, `LT` and what is made of them are forces."""

_SYSTEMS = ("metric", "si", "us")
_COUNTERPARTS = {
    ("m", "ft"): ("m", "m", "ft"),
    ("mm", "in"): ("mm", "mm", "in"),
    ("m2", "ft2"): ("m2", "m2", "ft2"),
    ("mm2", "in2"): ("mm2", "mm2", "in2"),
    ("m/s2", "ft/s2"): ("m/s2", "m/s2", "ft/s2"),
    ("t",): ("t", "t", "LT"),
    ("t.m",): ("t.m", "t.m", "ft-LT"),
    ("tf", "kN", "MN", "LT"): ("tf", "kN", "LT"),
    ("tf.m", "kN.m", "MN.m", "ft-LT"): ("tf.m", "kN.m", "ft-LT"),
    ("tf/m", "kN/m", "LT/ft"): ("tf/m", "kN/m", "LT/ft"),
    ("t/m2", "kPa"): ("t/m2", "kPa", "psi"),
    ("kg/cm2",): ("kg/cm2", "MPa", "psi"),
    ("MPa", "psi"): ("MPa", "MPa", "psi"),
}


def counterpart(unit: str, system: UnitSystem) -> tuple[str, float]:
    """The system's unit of the same kind, and how many of it make one of `unit`."""
    for kind, units in _COUNTERPARTS.items():
        if unit in kind and system != "paper":
            other = units[_SYSTEMS.index(system)]
            weighed = GRAVITY_MS2 if unit in ("t", "t.m") and other != unit else 1.0
            return other, IN_SI[unit] * weighed / IN_SI[other]
    return unit, 1.0
