"""How a quantity is declared, the one shape of a check's result, and the units that results are stated in."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, Self, SupportsFloat

import numpy as np

from .arrays import Floats
from .units import FOOT_M, GRAVITY_MS2, HOUR_S, INCH_M, LONG_TON_KG, UNITS
from .working import Working

UnitSystem = Literal["paper", "metric", "si", "us"]
"""`paper` leaves each result in the unit of the paper that its method comes from."""

TONNE_KG = 1000.0
TONNE_N = TONNE_KG * GRAVITY_MS2
LONG_TON_N = LONG_TON_KG * GRAVITY_MS2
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
    "in2": INCH_M**2,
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


_KEY_ENDINGS = {"%": "percent", "tf": "t", "tf.m": "t_m", "MN.m": "mnm", "m/s2": "ms2", "1/h": "per_h"}


@dataclass(frozen=True)
class Quantity:
    name: str
    label: str
    unit: str
    description: str
    design_key: str = ""
    """Its key in a voyage's `[design]` and in the output of `hindsea design`: by default its name, then its unit."""
    observed: str | None = None
    """The column of the usable reports that holds its logged value, if it can be logged or measured."""
    judged: Literal["observed", "calculated"] = "observed"
    against: Literal["prediction", "limit"] = "prediction"
    rests_on: Literal["waves", "wind", "condition", "roll_period"] = "waves"
    """What a calculated value follows from, at the least."""
    worse: Literal["higher", "lower"] = "higher"
    unbounded: str = ""
    """When it is above every figure, if it can be. It is then infinite, and is shown as missing."""
    least_threshold: float = -math.inf
    """A design value under this is judged as this: no count of less than one exceeds a prediction."""
    summed: bool = False
    """Whether a voyage's value is the sum over its hours, and not the worst. A sea state's is that of its duration."""
    by_condition: bool = False
    """Whether its limit follows the loading condition. Each condition after that of departure is then an item."""

    def __post_init__(self) -> None:
        ending = _KEY_ENDINGS.get(self.unit) or re.sub(r"\W", "_", self.unit.lower())
        object.__setattr__(self, "design_key", self.design_key or f"{self.name}_{ending}".removesuffix("_"))

    @property
    def sign(self) -> int:
        """What a value is multiplied by so that more is worse."""
        return 1 if self.worse == "higher" else -1


calculated = partial(Quantity, judged="calculated")
"""One that is calculated from the logged weather, and judged against its prediction."""
at_most_limit = partial(calculated, against="limit")
at_least_limit = partial(at_most_limit, worse="lower")

Verdict = Literal["within", "exceeded", "unknown"]
Worse = Literal["higher", "lower", "either"]
"""With `either` the value has a sign, and the limit bounds it on both sides of zero."""

# So that a value at its limit has one verdict, whichever units it was typed in.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Result:
    name: str
    value: float | None
    """None where it is unknown or unbounded."""
    unit: str
    limit: float | None = None
    worse: Worse = "higher"
    item: str = ""
    """Which one, where a check has several: a seafastening, a leg, a displacement."""
    missing: tuple[str, ...] = ()
    """The missing inputs that leave the value or its limit unknown."""
    note: str = ""
    section: str = ""
    series: Floats | None = field(default=None, compare=False, repr=False)
    """Where the check was made in several sea states, its value in each. `value` is the worst of them."""
    unbounded: bool = False
    """It is above every figure, as the pressure is under a cargo that tips. In `series` that is infinity."""
    working: Working | None = field(default=None, compare=False, repr=False)

    @property
    def utilisation(self) -> float | None:
        """The share of the limit that is used: over 1 is exceeded, whichever direction is worse."""
        if self.value is None or self.limit is None:
            return None
        value = abs(self.value) if self.worse == "either" else self.value
        demand, capacity = (self.limit, value) if self.worse == "lower" else (value, self.limit)
        return demand / capacity if capacity > 0 and self.limit > 0 else None

    @property
    def verdict(self) -> Verdict | None:
        """None for a figure that has no limit to be judged by."""
        if self.unbounded:
            return "within" if self.worse == "lower" else "exceeded"
        if self.value is None or self.missing:
            return "unknown"
        if self.limit is None:
            return None
        value = abs(self.value) if self.worse == "either" else self.value
        excess = self.limit - value if self.worse == "lower" else value - self.limit
        return "exceeded" if excess > _ROUNDING * abs(self.limit) else "within"

    def withheld(self, needs: str, *, keep_exceeded: bool = False) -> Self:
        """As `unknown`, with that input missing. With `keep_exceeded`, only where it is within a limit."""
        if keep_exceeded and self.limit is None:
            return self
        series = None if self.series is None else np.full_like(self.series, math.nan)
        if not (keep_exceeded and self.verdict == "exceeded"):
            return replace(self, value=None, series=series, unbounded=False, missing=(*self.missing, needs))
        if self.series is not None and self.limit is not None:
            beyond = self.series < self.limit if self.worse == "lower" else np.abs(self.series) > self.limit
            series = np.where(beyond, self.series, math.nan)
        return replace(self, series=series)

    def converted(self, system: UnitSystem) -> Self:
        unit, scale = counterpart(self.unit, system)
        value, limit = (None if number is None else number * scale for number in (self.value, self.limit))
        series = None if self.series is None else self.series * scale
        return replace(self, value=value, limit=limit, unit=unit, series=series)


@dataclass
class CheckResults:
    """Collects one section's results. A missing input is NaN in the formulas, and each unknown result names it."""

    section: str
    results: list[Result] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    approved: Mapping[tuple[str, str], Floats] = field(default_factory=dict)
    """By name and item, values in the result's unit that replace those of `add_worst` wherever they are not NaN."""

    def need(self, value: float | None, key: str) -> float:
        """The value, or NaN with a note of the key that would give it."""
        if value is None:
            self.lack(key)
        return math.nan if value is None else value

    def lack(self, *keys: str) -> None:
        self.missing += [key for key in dict.fromkeys(keys) if key not in self.missing]

    def branch(self) -> "CheckResults":
        """The same check, for results with needs of their own that later ones do not share."""
        return CheckResults(self.section, self.results, list(self.missing), self.approved)

    def add(
        self,
        name: str,
        value: SupportsFloat,
        unit: str = "",
        *,
        limit: SupportsFloat | None = None,
        worse: Worse = "higher",
        item: str = "",
        note: str = "",
        working: Working | None = None,
    ) -> None:
        """`value` and `limit` are in SI, and are stated in `unit`. Where NaN has another cause, `note` gives it."""
        stated, bound = (_stated(number, unit) for number in (value, limit))
        if float(value) == math.inf and bound is not None:
            self.results.append(
                Result(name, None, unit, bound, worse, item, (), note, self.section, unbounded=True, working=working)
            )
            return
        is_unknown = stated is None or (bound is None and limit is not None)
        missing = tuple(self.missing) if is_unknown else ()
        if stated is not None and is_unknown and not missing:
            missing = ("its limit",)
        self.results.append(
            Result(name, stated, unit, bound, worse, item, missing, note, self.section, working=working)
        )

    def add_worst(
        self,
        name: str,
        values: Floats,
        unit: str = "",
        *,
        limit: SupportsFloat | None = None,
        worse: Literal["higher", "lower"] = "higher",
        item: str = "",
        note: str = "",
        working: Working | None = None,
    ) -> Floats:
        """`add` for a value in each of several sea states. Gives them back, with any approved ones put in."""
        if (approved := self.approved.get((name, item))) is not None:
            values = np.where(np.isnan(approved), values, approved * IN_SI[unit])
        worst = (np.fmax if worse == "higher" else np.fmin).reduce(values, initial=math.nan)
        self.add(name, worst, unit, limit=limit, worse=worse, item=item, note=note, working=working)
        self.results[-1] = replace(self.results[-1], series=values / IN_SI[unit])
        return values


def _stated(number: SupportsFloat | None, unit: str) -> float | None:
    return float(number) / IN_SI[unit] if number is not None and math.isfinite(number) else None
