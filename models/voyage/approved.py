"""A voyage's `[design]` table: the values approved in the user's own transport manual."""

import math
from functools import cache
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from ..core import plausible as slips
from ..core.document import FEW, MANY, Number, Positive, Record
from ..core.measures import MeanPeriod, held_in
from ..core.units import GRAVITY_MS2
from .quantities import QUANTITIES

_MEANS_AND_EXTREMES = (
    ("roll_mean", "roll"),
    ("pitch_mean", "pitch"),
    ("heave_mean", "heave"),
    ("cargo_force_vertical_dynamic", "cargo_force_vertical"),
)
_MOST_G = {"load_factor_vertical": 3, "load_factor_transverse": 2}
_MOST_MS2 = 60
_OPEN_SEA_M = 4
_LEAST_OF_GRAVITY = 0.25
"""Sway can cancel part of gravity's share along a tilted deck, but not this much in the worst of all seas."""


def require_possible_value(name: str, value: float) -> None:
    """Refuses an acceleration or a load factor that is in another unit than its quantity's."""
    said = f"{QUANTITIES[name].design_key} is {value:g}"
    if value > _MOST_G.get(name, math.inf):
        raise ValueError(f"{said}, which no cargo meets. If it is in m/s2, write {value / GRAVITY_MS2:.3g}.")
    if name == "load_factor_vertical" and value < 1:
        raise ValueError(f"{said}, but includes gravity. Write {1 + value:g}.")
    if name.startswith("acceleration_") and value > _MOST_MS2:
        raise ValueError(f"{said}, which no cargo meets. If it is in cm/s2, write {value / 100:g}.")


class ApprovedValues(Record):
    """Approved values for the voyage or for one area, each under its quantity's `design_key`."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Number | dict[str, Number]] = Field(init=False)  # pyright: ignore[reportIncompatibleVariableOverride]

    hs_m: Annotated[Positive, held_in("m"), slips.SIGNIFICANT_HEIGHT] | None = None
    """The significant wave height."""
    hmax_m: Annotated[Positive, held_in("m"), slips.EXTREME_HEIGHT] | None = None
    """The extreme wave's height."""
    mean_periods_s: Annotated[tuple[MeanPeriod, ...], FEW, Field(min_length=1)] | None = None
    """The mean wave periods, T1. No other period is then tried."""
    wind_10min_kn: Annotated[Positive, held_in("kn"), slips.MEAN_WIND] | None = None
    """The 10-minute wind. Either wind gives the other, by the gust factor."""
    wind_1min_kn: Annotated[Positive, held_in("kn"), slips.PEAK_WIND] | None = None
    """The 1-minute wind."""

    @classmethod
    @cache
    def known_keys(cls) -> set[str]:
        return super().known_keys() | {quantity.design_key for quantity in QUANTITIES.values()}

    def responses(self) -> dict[tuple[str, str], float]:
        """The approved values other than the weather's, by quantity and item."""
        names = {quantity.design_key: quantity.name for quantity in QUANTITIES.values()}
        return {
            (names[key], item): value
            for key, given in self.__pydantic_extra__.items()
            for item, value in (given if isinstance(given, dict) else {"": given}).items()
        }

    @model_validator(mode="after")
    def _amplitudes_are_positive(self) -> Self:
        for (name, _), value in self.responses().items():
            if value <= 0 and QUANTITIES[name].against == "prediction":
                raise ValueError(f"{QUANTITIES[name].design_key} is {value:g}, and must be above 0.")
        return self

    @model_validator(mode="after")
    def _is_a_weather(self) -> Self:
        if self.hs_m and self.hmax_m:
            slips.require_extreme_fits(self.hs_m, self.hmax_m)
        if self.hs_m and self.mean_periods_s:
            slips.require_periods_fit(self.hs_m, self.mean_periods_s, "mean_periods_s")
        if self.wind_10min_kn and self.wind_1min_kn:
            slips.require_winds_fit(self.wind_10min_kn, self.wind_1min_kn)
        if self.hs_m:
            slips.require_wind_raises(self.hs_m, self.wind_10min_kn, self.wind_1min_kn)
        return self

    @model_validator(mode="after")
    def _motions_are_single_amplitudes_in_degrees(self) -> Self:
        values = self.responses()
        for motion, least_deg in slips.LEAST_DEG.items():
            if (amplitude_deg := values.get((motion, ""))) is None:
                continue
            slips.require_single_amplitude(motion, amplitude_deg)
            if amplitude_deg < least_deg and (self.hs_m or _OPEN_SEA_M) >= _OPEN_SEA_M:
                problem = slips.in_radians(f"{motion}_deg", amplitude_deg)
                raise ValueError(f"{problem} If it is for a sea under {_OPEN_SEA_M} m, give that as hs_m.")
        return self

    @model_validator(mode="after")
    def _means_are_under_extremes(self) -> Self:
        values = self.responses()
        for mean, extreme in _MEANS_AND_EXTREMES:
            if values.get((mean, ""), 0) > values.get((extreme, ""), math.inf):
                lesser, greater = (f"{QUANTITIES[name].design_key} ({values[name, '']:g})" for name in (mean, extreme))
                raise ValueError(f"{lesser} is above {greater}, which is the extreme. They may be swapped.")
        return self

    @model_validator(mode="after")
    def _accelerations_are_in_their_units(self) -> Self:
        values = self.responses()
        for (name, _), value in values.items():
            said = f"{QUANTITIES[name].design_key} is {value:g}"
            require_possible_value(name, value)
            motion = {"acceleration_x": "pitch", "acceleration_y": "roll"}.get(name, "")
            gravity_ms2 = GRAVITY_MS2 * math.sin(math.radians(values.get((motion, ""), 0)))
            if motion and value < _LEAST_OF_GRAVITY * gravity_ms2:
                raise ValueError(
                    f"{said}, and gravity alone gives {gravity_ms2:.2g} at that {motion}. "
                    f"If it is in g, write {value * GRAVITY_MS2:.3g}."
                )
        return self


class Approved(ApprovedValues):
    """Besides these keys it takes the `design_key` of any quantity, with one figure or a table by item."""

    areas: Annotated[dict[int, ApprovedValues], MANY] = Field(default_factory=dict)
    """Approved values for single areas, by the area's number."""
