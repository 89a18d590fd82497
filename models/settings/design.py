"""The settings of `[design]` and `[climate]`, and a voyage's own choice of design method."""

import math
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from ..core.document import Figure, FigureOrZero, Hours, MilesOrZero, Name, NotNegative, Positive, Record, Share
from ..core.errors import suggestion
from ..core.plausible import SIGNIFICANT_HEIGHT, Confidence, Risk, at_least, at_most

MethodName = Literal[
    "van-hoorn", "van-hoorn-paper", "van-hoorn-no-credit", "whole-voyage", "return-period", "simulation"
]

_PeakFactor = Annotated[Positive, Field(le=1000)]

_FEWEST_BEYOND = 5
"""A simulated design height needs at least this many voyages above it."""


class MethodOptions(Record):
    """What a voyage's `[method]` table may choose for itself."""

    fit: Literal["gumbel", "weibull"] = "gumbel"
    """The distribution that is fitted to a table of waves: gumbel or weibull."""
    risk: Annotated[Risk, Field(ge=1e-6)] = 0.05
    """The chance that the design wave height is exceeded, in its area or on the voyage: the nominal rate."""
    return_period_years: Annotated[Positive, Field(ge=1, le=10_000)] = 10
    """The return-period method takes the height that its month exceeds once in this many years."""
    voyages: Annotated[int, Field(strict=True, ge=100, le=1_000_000)] = 10_000
    """How many times the simulation sails the route."""
    seed: Annotated[int, Field(strict=True, ge=0)] = 0
    """The same seed gives the same simulation."""
    persistence_h: NotNegative = 24
    """The time in which the correlation of simulated weather falls to 1/e; 0 makes sea states independent."""
    hindcast: Name | None = None
    """A hindcast in climate/ for the simulation to sail through, in place of weather drawn from the climate."""
    limit_m: Annotated[Positive, SIGNIFICANT_HEIGHT] | None = None
    """The simulated master holds back for a forecast above this height; without it he never does."""
    slow_to: Annotated[NotNegative, Field(lt=1)] = 0
    """The share of the planned speed at which the master holds back; 0 is waiting."""
    forecast_h: Annotated[Positive, Field(le=240)] = 24
    """How far ahead the master's forecast reaches."""
    forecast_error: Annotated[NotNegative, Field(le=1)] = 0.15
    """The standard deviation of a forecast height, as a share of the true one."""
    patience_h: Annotated[Positive, Field(le=720)] = 120
    """After holding back this long at a stretch, the master sails on until the forecast has cleared."""


class DesignSettings(MethodOptions):
    """How design waves and wind follow from the climate."""

    method: MethodName = "van-hoorn"
    """The method of a voyage that chooses none. van-hoorn-paper is van-hoorn without its three safeguards."""
    sea_state_h: Annotated[Positive, at_least(0.1, "h"), at_most(24, "h", minutes=60, seconds=3600)] = 3
    """How long one sea state lasts."""
    storm_height_m: Annotated[Positive, SIGNIFICANT_HEIGHT] = 4
    """Only the share of sea states from this height counts: the credit for avoiding storms."""
    periods: Annotated[int, Field(ge=1, le=25)] = 4
    """How many of the most probable one-second classes of period are design periods."""
    period_share: Annotated[Confidence, Field(le=0.999)] = 0.9
    """Design responses are the worst over this central share of the periods at the design height."""
    peak_period_factors: tuple[_PeakFactor, _PeakFactor] = (13, 30)
    """They are also the worst over peak periods between the roots of these two times the design height."""
    extreme_wave_risk: Risk = 0.05
    """The chance that one wave of the design sea state is higher than the extreme wave."""
    wind_deviations: Annotated[Positive, at_most(10, "")] = 3.5
    """The 10-minute design wind is the mean plus this many standard deviations."""
    gust_factor: Annotated[Positive, at_least(1, ""), at_most(1.7, "", per_cent=100)] = 1.21
    """The 1-minute wind over the 10-minute wind."""
    slip_days: Annotated[Positive, Field(le=183)] = 14
    """The slip of the departure, either way, that a design shows, and the window of a voyage that states none."""

    @property
    def as_paper(self) -> bool:
        """Whether the safeguards are off: the floor on calm routes, every heading, and the range of periods."""
        return self.method == "van-hoorn-paper"

    @property
    def fewest_voyages(self) -> int:
        """That a simulation needs at this risk."""
        return math.ceil(_FEWEST_BEYOND / self.risk)

    @model_validator(mode="after")
    def _peak_periods_rise(self) -> Self:
        if self.peak_period_factors[0] > self.peak_period_factors[1]:
            raise ValueError(f"peak_period_factors is {list(self.peak_period_factors)}. Give the smaller first.")
        return self

    @model_validator(mode="after")
    def _enough_voyages_for_the_risk(self) -> Self:
        if self.method == "simulation" and self.voyages < self.fewest_voyages:
            raise ValueError(
                f"{self.voyages:,} simulated voyages are too few for a risk of {self.risk:g}. "
                f"Set voyages to {self.fewest_voyages} or more."
            )
        return self


METHODS: tuple[MethodName, ...] = get_args(MethodName)


class Method(MethodOptions):
    """`method = "whole-voyage"`, or a `[method]` table. What it leaves out comes from the settings."""

    bare_key = "name"
    name: MethodName | None = None
    """The method."""

    @field_validator("name", mode="before")
    @classmethod
    def _is_known(cls, name: Any) -> Any:
        if name is not None and name not in METHODS:
            raise ValueError(f'"{name}" is not a design method. {suggestion(str(name), METHODS)}')
        return name

    def chosen(self) -> dict[str, Any]:
        """The settings that the voyage states."""
        stated = self.model_dump(exclude_unset=True, exclude={"name"})
        return {**stated, "method": self.name} if self.name else stated

    def over(self, settings: DesignSettings) -> DesignSettings:
        return settings.model_copy(update=self.chosen()) if self.model_fields_set else settings


class ClimateSettings(Record):
    """How the user's own statistics and hindcasts are used."""

    fit_limit: Confidence = 0.9995
    """A table's fit leaves out the classes from this cumulative share up, which hold too few sea states."""
    longest_season_months: Annotated[int, Field(strict=True, ge=1, le=12)] = 5
    """A table of more months is scaled to each of them by the built-in climate's seasons. With 12, none is."""
    hindcast_class_m: Annotated[float, Field(strict=True, ge=0.1, le=2)] = 0.5
    """The width of the classes of wave height in the tables that are made from a hindcast."""
    hindcast_min_years: FigureOrZero = 5
    """A hindcast sets a month's climate only where it holds this many years of that month."""
    hindcast_min_cover: Share = 0.5
    """A hindcast sets an area's climate only where it covers this share of the area's sea, or names the area."""
    hindcast_max_gap_h: Hours = 6
    """A hindcast is not interpolated between times that lie farther apart, nor made into tables at a longer step."""
    site_radius_nm: MilesOrZero = 30
    """A time series of one site holds for reports this close to it, and ERA5 along a route for routes this close."""
    fleet_prior_reports: Figure = 25
    """In the fleet climate, an area's statistics weigh as much as this many independent reports."""
    fleet_persistence_h: Hours = 24
    """In the fleet climate, the time over which the correlation of the weather falls to 1/e."""
