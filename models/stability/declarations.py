"""The inputs and quantities of stability, at sea and while loading."""

from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.document import DISTINCT_NAMES, FEW, MANY, ROWS, Name, NotNegative, Positive, Record, Section, rising
from ..core.measures import Coordinate, Length, Moment, Weight, held_in
from ..core.plausible import RADIANS, at_least
from ..core.results import at_least_limit, at_most_limit

_Heel = Annotated[NotNegative, Field(le=180), held_in("deg")]


class SlackTank(Record):
    """A free surface, by its moment or as a rectangle."""

    name: Name
    """Its name."""
    moment_t_m: Annotated[NotNegative, held_in("t.m")] | None = None
    """Its free-surface moment."""
    length_m: Length | None = None
    """The length of its surface, in place of the moment."""
    breadth_m: Length | None = None
    """The breadth of its surface."""
    density_t_m3: Annotated[Positive, Field(le=20), held_in("t/m3")] = 1.025
    """The density of its contents."""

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
    """Its name."""
    outline_m: Annotated[tuple[tuple[Coordinate, Coordinate], ...], MANY, Field(min_length=3)]
    """Its corners in plan, in order."""
    bottom_m: Length
    """The height of its bottom above the base line."""
    top_m: Length
    """The height of its top above the base line."""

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
    """The metacentre's height, which with the condition's `kg_m` gives GM. The hull's by default."""
    slack_tanks: Annotated[tuple[SlackTank, ...], MANY] = ()
    """The free surfaces."""
    righting_arms: (
        Annotated[tuple[tuple[_Heel, Coordinate], ...], Field(min_length=2), ROWS, rising("the heel")] | None
    ) = None
    """Rows of heel in degrees and GZ in m, corrected for free surfaces. Without them the hull gives the arms."""
    cargo_buoyancy: Annotated[tuple[BuoyantBody, ...], FEW] = ()
    """Watertight bodies that add to the hull's righting arms."""
    downflooding_deg: Annotated[_Heel, at_least(1.6, "deg", radians=RADIANS)] | None = None
    """The heel at which the areas of the wind criterion end."""
    load_line_draft_m: Length | None = None
    """The limit on the draft amidships."""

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
    """Its name in the results."""
    draft_m: Length | None = None
    """The carrier's draft."""
    gm_m: Coordinate
    """GM, corrected for free surfaces."""
    displacement_t: Weight | None = None
    """The displacement of both."""
    heeling_moment_t_m: Moment | None = None
    """The moment that makes her list."""
    bm_m: Length | None = None
    """BM, which gives the list by the wall-sided formula. That also holds where GM is 0 or less."""


class Pumping(Record):
    """A step of ballasting or deballasting: its time, or its water and rate."""

    name: Name
    """Its name in the results."""
    time_h: Annotated[Positive, held_in("h")] | None = None
    """How long it takes."""
    ballast_t: Weight | None = None
    """The water that is pumped."""
    rate_m3_h: Annotated[Positive, held_in("m3/h")] | None = None
    """The rate of pumping."""

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if self.time_h and (self.ballast_t or self.rate_m3_h):
            raise ValueError("give either time_h, or ballast_t and rate_m3_h.")
        return self


class Loading(Record):
    phases: Annotated[tuple[Phase, ...], MANY, DISTINCT_NAMES] = ()
    """The phases whose GM and list are checked. Hindsea has no model of the ballast tanks."""
    pumping: Annotated[tuple[Pumping, ...], MANY, DISTINCT_NAMES] = ()
    """The steps whose times are added up."""


class StabilitySections(Record):
    stability: Section[Stability] = None
    """Intact stability at sea."""
    loading: Section[Loading] = None
    """Stability and pumping time during a float-on."""


NO_HEELING = "no wind heels her"

QUANTITIES = (
    at_least_limit(
        "gm",
        "GM",
        "m",
        "The loading condition's metacentric height, corrected for free surfaces.",
        rests_on="condition",
    ),
    at_least_limit(
        "stability_range",
        "Range of stability",
        "deg",
        "The range of heel over which the loading condition's righting arm is positive.",
        rests_on="condition",
    ),
    at_least_limit(
        "stability_area_ratio",
        "Stability area ratio in the wind",
        "",
        "The area under the righting arms over that under the 1-minute wind's heeling arms; missing in a calm.",
        rests_on="wind",
        unbounded=NO_HEELING,
    ),
    at_most_limit(
        "load_line_draft",
        "Draft",
        "m",
        "The loading condition's draft, against the load line.",
        rests_on="condition",
        by_condition=True,
    ),
)
