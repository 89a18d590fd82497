"""A voyage's `[limits]`: what the cargo and the certificate allow, apart from what was predicted."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict, Field, model_validator

from ..core import plausible as slips
from ..core.arrays import Floats
from ..core.document import MANY, Number, Record
from ..core.measures import number_in
from ..core.results import Quantity
from .approved import require_possible_value
from .quantities import QUANTITIES

BY_HEADING = "wave_height"
HEADING_QUANTITY = "wave_height_by_heading"
"""What the wave height is called where it is judged against a limit by heading."""
BY_PERIOD = {"roll_deg_by_period_s": "roll", "pitch_deg_by_period_s": "pitch"}

_BY_KEY = {each.design_key: name for name, each in QUANTITIES.items() if name != HEADING_QUANTITY} | BY_PERIOD
_WEATHER = {"wave_height": slips.SIGNIFICANT_HEIGHT, "wind_speed": slips.MEAN_WIND, "wind_max": slips.PEAK_WIND}
_PERIODS_S = (2, 120)
_MOST_ENTRIES = 1_000


@dataclass(frozen=True, eq=False)
class InForce:
    """A limit in each of some cases, in its quantity's unit; NaN where there is none.

    The two differ where the limit depends on a heading or a period that is unknown. A value is then within only if it
    is within the `strictest`, and exceeds only if it is beyond the `laxest`.
    """

    strictest: Floats
    laxest: Floats


class OperatingLimits(Record):
    """Limits under the keys of `[design]`. Each is one figure, which holds for every item, or a table by item.

    The table of `hs_m` is by relative heading instead. `roll_deg_by_period_s` and `pitch_deg_by_period_s` are by the
    motion's own period.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Number | Annotated[dict[str, Number], MANY]] = Field(init=False)  # pyright: ignore[reportIncompatibleVariableOverride]

    @classmethod
    @cache
    def known_keys(cls) -> set[str]:
        return set(_BY_KEY)

    @model_validator(mode="before")
    @classmethod
    def _in_their_units(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key, name in BY_PERIOD.items():
            if key in given and (plain := QUANTITIES[name].design_key) in given:
                raise ValueError(f"{name} has two limits, {plain} and {key}. Keep one.")
        return {key: _read(key, value) if key in _BY_KEY else value for key, value in given.items()}

    def __bool__(self) -> bool:
        return bool(self.__pydantic_extra__)

    @property
    def stated(self) -> list[tuple[str, str]]:
        """The quantity and item of each limit. One for every item, or for a quantity that has none, has the item ""."""
        return [
            (_BY_KEY[key], item)
            for key, given in self.__pydantic_extra__.items()
            for item in (given if isinstance(given, dict) and not _is_a_curve(key) else [""])
        ]

    def among(self, known: Collection[tuple[str, str]]) -> list[tuple[str, str]]:
        """`stated`, with the `known` items of a quantity in place of a limit that is for every item."""
        keys = []
        for name, item in self.stated:
            keys += [(name, item)] if item else [key for key in known if key[0] == name] or [(name, "")]
        return keys

    def varies(self, quantity: str) -> bool:
        """Whether its limit depends on the heading or the period."""
        key, given = self._entry(quantity)
        return isinstance(given, dict) and _is_a_curve(key)

    def in_force(
        self,
        quantity: str,
        item: str = "",
        *,
        heading_deg: ArrayLike = math.nan,
        period_s: ArrayLike = math.nan,
        heights_m: Floats | None = None,
        own: float | None = None,
    ) -> InForce:
        """The limit on a quantity, for each heading and period. They broadcast, and NaN is unknown.

        `heading_deg` is the waves' relative one, 180 in head seas. For several wave systems it has a column each, like
        their `heights_m`. `period_s` is that of the roll or the pitch itself. `own` is the allowable that a check gives
        the quantity, as in `Response.limit`: the stricter of the two holds.
        """
        key, given = self._entry(quantity)
        heading, period = np.asarray(heading_deg, dtype=float), np.asarray(period_s, dtype=float)
        if not (isinstance(given, dict) and _is_a_curve(key)):
            ends = (given.get(item, math.nan) if isinstance(given, dict) else given,) * 2
        elif key in BY_PERIOD:
            ends = _at_period(given, period)
        elif heights_m is None:
            ends = _at_heading(given, heading)
        else:
            ends = [_of_systems(heights_m, each) for each in _at_heading(given, heading)]
            ends = np.fmax(ends[0], min(given.values())), np.fmin(ends[1], max(given.values()))
        shape = np.broadcast_shapes(heading.shape if heights_m is None else heading.shape[:-1], period.shape)
        stricter = np.fmin if QUANTITIES[quantity].worse == "higher" else np.fmax
        return InForce(*(stricter(end, np.full(shape, math.nan if own is None else own)) for end in ends))

    def _entry(self, quantity: str) -> tuple[str, float | dict[str, float]]:
        entries = (entry for entry in self.__pydantic_extra__.items() if _BY_KEY[entry[0]] == quantity)
        return next(entries, ("", math.nan))


def _is_a_curve(key: str) -> bool:
    return key in BY_PERIOD or _BY_KEY[key] == BY_HEADING


def _on_curve(curve: Mapping[str, float], at: Floats) -> tuple[Floats, Floats]:
    """The least and the most that the limit can be: linear between the entries, and any of them where `at` is NaN."""
    known = np.interp(at, list(map(float, curve)), list(curve.values()))
    return np.where(np.isnan(at), min(curve.values()), known), np.where(np.isnan(at), max(curve.values()), known)


def _at_heading(curve: Mapping[str, float], heading_deg: Floats) -> tuple[Floats, Floats]:
    return _on_curve(curve, np.abs((heading_deg + 180) % 360 - 180))


def _at_period(curve: Mapping[str, float], period_s: Floats) -> tuple[Floats, Floats]:
    """The table says nothing of a quicker motion, which is surely within only at its first angular acceleration."""
    period_s = np.where(period_s > 0, period_s, np.nan)
    least, most = _on_curve(curve, period_s)
    return least * np.fmin(period_s / float(next(iter(curve))), 1) ** 2, most


def _of_systems(heights_m: Floats, limits_m: Floats) -> Floats:
    """The limit on the combined height. The systems' shares of their own limits add as squares, like their heights."""
    heights_m = np.nan_to_num(heights_m)
    used = np.sum((heights_m / limits_m) ** 2, axis=-1)
    return np.sqrt(np.sum(heights_m**2, axis=-1) / np.where(used > 0, used, np.nan))


@contextmanager
def _about(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def _read(key: str, given: Any) -> float | dict[str, float]:
    quantity = QUANTITIES[_BY_KEY[key]]
    with _about(key):
        if not isinstance(given, dict):
            if key in BY_PERIOD:
                raise ValueError(f"give a table such as {{ 8 = 12, 12 = 18 }}, or one figure as {quantity.design_key}.")
            return _figure(quantity, given)
        if not 0 < len(given) <= _MOST_ENTRIES:
            raise ValueError(f"the table has {len(given):,} entries. Give from 1 to {_MOST_ENTRIES:,}.")
        if _is_a_curve(key):
            return _curve(quantity, given, by_period=key in BY_PERIOD)
        if quantity.judged == "observed":
            by_period = f", or a table as {key}_by_period_s" if quantity.name in BY_PERIOD.values() else ""
            raise ValueError(f"it has no items. Give one figure{by_period}.")
    table = {}
    for item, figure in given.items():
        with _about(f"{key}.{item}"):
            table[item] = _figure(quantity, figure)
    return table


def _figure(quantity: Quantity, given: Any) -> float:
    figure = number_in(quantity.unit, given) if quantity.unit else given
    if isinstance(figure, bool) or not isinstance(figure, int | float) or not math.isfinite(figure):
        raise ValueError(f"{given!s:.40} is not a number. Give one{quantity.unit and f', in {quantity.unit}'}.")
    if figure < 0 or (figure == 0 and quantity.against == "prediction"):
        raise ValueError(f"a limit of {figure:g} cannot be kept. Give one above 0, or leave it out.")
    if bound := _WEATHER.get(quantity.name):
        bound.func(figure)  # pyright: ignore[reportCallIssue]
    require_possible_value(quantity.name, figure)
    if quantity.name in slips.LEAST_DEG:
        slips.require_single_amplitude(quantity.name, figure)
        if figure < slips.LEAST_DEG[quantity.name] and not isinstance(given, str):
            raise ValueError(f'{figure:g} degrees is too small for a limit. If it is in radians, write "{figure} rad".')
    return float(figure)


def _curve(quantity: Quantity, given: Mapping[Any, Any], *, by_period: bool) -> dict[str, float]:
    """A table by heading or period, in rising order."""
    what, (low, high) = ("period in seconds", _PERIODS_S) if by_period else ("relative heading", (0, 180))
    curve: dict[float, float] = {}
    for key, value in given.items():
        # TOML reads the bare key 7.5 as a table 7 with a key 5.
        entries = {f"{key}.{part}": each for part, each in value.items()} if isinstance(value, dict) else {key: value}
        for text, figure in entries.items():
            at = float(text) if str(text).replace(".", "", 1).isdecimal() else math.nan
            if not low <= at <= high:
                sides = "" if by_period else " 180 is head seas, and each holds for both sides."
                raise ValueError(f'"{text}" is not a {what}. Give one from {low} to {high}.{sides}')
            if at in curve:
                raise ValueError(f"{at:g} is given twice. Keep one.")
            curve[at] = _figure(quantity, figure)
    if not curve:
        raise ValueError(f"the table has no {what}. Give its entries.")
    if not by_period and (missing := [f"{end}" for end in (low, high) if end not in curve]):
        raise ValueError(
            f"it has no limit at {' or '.join(missing)} degrees. Give one for following seas (0) and for head seas "
            "(180), or one figure for every heading."
        )
    return {f"{at:.10g}": curve[at] for at in sorted(curve)}
