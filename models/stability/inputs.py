"""Stability at sea, and while loading."""

from collections import Counter
from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..core.bounds import FEW, MANY, ROWS
from ..core.document import DISTINCT_NAMES, Name, NotNegative, Number, Positive, Record, rising
from ..core.measures import Coordinate, Length, Moment, Period, Weight, held_in
from ..core.plausible import RADIANS, at_least

_Heel = Annotated[NotNegative, Field(le=180), held_in("deg")]


class SlackTank(Record):
    """A free surface, by its moment or as a rectangle."""

    name: Name
    moment_t_m: Annotated[NotNegative, held_in("t.m")] | None = None
    length_m: Length | None = None
    breadth_m: Length | None = None
    density_t_m3: Annotated[Positive, Field(le=20), held_in("t/m3")] = 1.025

    @property
    def free_surface_t_m(self) -> float:
        if self.length_m and self.breadth_m:
            return self.density_t_m3 * self.length_m * self.breadth_m**3 / 12
        return self.moment_t_m or 0.0

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if [self.length_m, self.breadth_m].count(None) != (0 if self.moment_t_m is None else 2):
            raise ValueError("give either moment_t_m, or both length_m and breadth_m.")
        return self


class BuoyantBody(Record):
    """A watertight part of the cargo: an upright prism."""

    name: Name
    outline_m: Annotated[tuple[tuple[Coordinate, Coordinate], ...], MANY, Field(min_length=3)]
    """Its corners in plan, in order."""
    bottom_m: Length
    top_m: Length

    @model_validator(mode="after")
    def _is_a_solid(self) -> Self:
        from shapely import Polygon

        if self.top_m <= self.bottom_m:
            raise ValueError(f"top_m ({self.top_m:g}) must be above bottom_m ({self.bottom_m:g}).")
        if not Polygon(self.outline_m).is_valid:
            raise ValueError("outline_m crosses itself or has no area. List the corners in order round the body.")
        return self

    def overlaps(self, other: "BuoyantBody") -> bool:
        from shapely import Polygon

        height_m = min(self.top_m, other.top_m) - max(self.bottom_m, other.bottom_m)
        return Polygon(self.outline_m).intersection(Polygon(other.outline_m)).area * height_m > 1e-3


class Stability(Record):
    km_m: Length | None = None
    """With the condition's `kg_m` it gives GM. The hull's by default."""
    slack_tanks: Annotated[tuple[SlackTank, ...], MANY] = ()
    righting_arms: (
        Annotated[tuple[tuple[_Heel, Coordinate], ...], Field(min_length=2), ROWS, rising("the heel")] | None
    ) = None
    """Rows of heel in degrees and GZ in m, corrected for free surfaces. Without them the hull gives the arms."""
    cargo_buoyancy: Annotated[tuple[BuoyantBody, ...], FEW] = ()
    downflooding_deg: Annotated[_Heel, at_least(1.6, "deg", radians=RADIANS)] | None = None
    load_line_draft_m: Length | None = None

    @model_validator(mode="after")
    def _buoyancy_counts_once(self) -> Self:
        if self.righting_arms and self.cargo_buoyancy:
            raise ValueError("cargo_buoyancy would not be added to a table of righting_arms. Remove one of them.")
        for one, other in combinations(self.cargo_buoyancy, 2):
            if one.overlaps(other):
                raise ValueError(f'"{one.name}" and "{other.name}" overlap, and would count twice. Trim one.')
        return self


class Phase(Record):
    """A moment of the float-on, for carrier and cargo together."""

    name: Name
    draft_m: Length | None = None
    gm_m: Coordinate
    """Corrected for free surfaces."""
    displacement_t: Weight | None = None
    heeling_moment_t_m: Moment | None = None
    bm_m: Length | None = None
    """Gives the list by the wall-sided formula, which also holds where GM is 0 or less."""


class Pumping(Record):
    """A step of ballasting or deballasting: its time, or its water and rate."""

    name: Name
    time_h: Annotated[Positive, held_in("h")] | None = None
    ballast_t: Weight | None = None
    rate_m3_h: Annotated[Positive, held_in("m3/h")] | None = None

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if self.time_h and (self.ballast_t or self.rate_m3_h):
            raise ValueError("give either time_h, or ballast_t and rate_m3_h.")
        return self


class Loading(Record):
    phases: Annotated[tuple[Phase, ...], MANY, DISTINCT_NAMES] = ()
    pumping: Annotated[tuple[Pumping, ...], MANY, DISTINCT_NAMES] = ()


Basis = Literal["full_load", "min_operating"]

FULL_LOAD, THIS_CONDITION = "full load", "condition"
"""The items of the results for `full_load`, and for the file's `[condition]`."""


class WeightSummary(Record):
    displacement_t: Weight
    kg_m: Length
    lcg_m: Coordinate | None = None


class LoadShift(Record):
    """Full load less the worst operating condition. What is left out follows from those two."""

    weight_t: Annotated[Number, held_in("t")] | None = None
    vertical_moment_t_m: Moment | None = None
    longitudinal_moment_t_m: Moment | None = None


class KgCurve(Record):
    """What one intact or damage criterion allows."""

    name: Name
    points: Annotated[tuple[tuple[Weight, Length], ...], ROWS, Field(min_length=2), rising("the displacement")]
    """Rows of displacement in t and allowable KG in m."""
    basis: Basis = "full_load"
    """The loading that it was calculated for."""
    trim_m: Coordinate | None = None
    """The trim at full load that it holds for; every trim by default."""


class LcgCurve(Record):
    trim_m: Coordinate
    points: Annotated[tuple[tuple[Weight, Coordinate], ...], ROWS, Field(min_length=1), rising("the displacement")]
    """Rows of displacement in t and the LCG in m that gives this trim at full load."""


class CheckedCondition(Record):
    name: Name
    displacement_t: Weight
    kg_m: Length
    trim_m: Coordinate | None = None
    basis: Basis = "full_load"


class AllowableKg(Record):
    curves: Annotated[tuple[KgCurve, ...], MANY, Field(min_length=1)]
    full_load: WeightSummary | None = None
    min_operating: WeightSummary | None = None
    load_shift: LoadShift = Field(default_factory=LoadShift)
    trim_range_m: tuple[Coordinate, Coordinate] | None = None
    lcgs: Annotated[tuple[LcgCurve, ...], MANY] = ()
    displacement_limit_t: Weight | None = None
    conditions: Annotated[tuple[CheckedCondition, ...], MANY, DISTINCT_NAMES] = ()
    """To check, beside `full_load` and the file's `[condition]`."""
    logged_roll_period_s: Period | None = None
    """Of the file's `[condition]`. A voyage's logs give their own."""
    free_roll: bool = False
    """Whether that roll was timed in still water, so that its period is the natural one."""

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        for (name, *_), count in Counter((curve.name, curve.basis, curve.trim_m) for curve in self.curves).items():
            if count > 1:
                raise ValueError(f'{count} curves of one basis and trim are named "{name}". Rename one.')
        for name in {condition.name for condition in self.conditions} & {FULL_LOAD, THIS_CONDITION}:
            raise ValueError(f'"{name}" names a condition that is checked already. Give this one another name.')
        return self
