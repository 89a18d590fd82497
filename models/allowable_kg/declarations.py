"""The inputs and quantities of allowable KG: its curves, and the conditions to check against them."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..core.document import DISTINCT_NAMES, MANY, ROWS, Name, Number, Record, Section, rising
from ..core.measures import Coordinate, Length, Moment, Period, Weight, held_in
from ..core.results import at_most_limit

Basis = Literal["full_load", "min_operating"]

FULL_LOAD, THIS_CONDITION = "full load", "condition"
"""The items of the results for `full_load`, and for the file's `[condition]`."""


class WeightSummary(Record):
    displacement_t: Weight
    """The displacement."""
    kg_m: Length
    """The height of the centre of gravity."""
    lcg_m: Coordinate | None = None
    """The centre of gravity along the ship."""


class LoadShift(Record):
    """Full load less the worst operating condition. What is left out follows from those two."""

    weight_t: Annotated[Number, held_in("t")] | None = None
    """The difference in weight."""
    vertical_moment_t_m: Moment | None = None
    """The difference in vertical moment."""
    longitudinal_moment_t_m: Moment | None = None
    """The difference in longitudinal moment."""


class KgCurve(Record):
    """What one intact or damage criterion allows."""

    name: Name
    """The criterion's name."""
    points: Annotated[tuple[tuple[Weight, Length], ...], ROWS, Field(min_length=2), rising("the displacement")]
    """Rows of displacement in t and allowable KG in m."""
    basis: Basis = "full_load"
    """The loading that it was calculated for."""
    trim_m: Coordinate | None = None
    """The trim at full load that it holds for; every trim by default."""


class LcgCurve(Record):
    trim_m: Coordinate
    """The trim, by the stern."""
    points: Annotated[tuple[tuple[Weight, Coordinate], ...], ROWS, Field(min_length=1), rising("the displacement")]
    """Rows of displacement in t and the LCG in m that gives this trim at full load."""


class CheckedCondition(Record):
    name: Name
    """Its name in the results."""
    displacement_t: Weight
    """The displacement."""
    kg_m: Length
    """The height of the centre of gravity."""
    trim_m: Coordinate | None = None
    """The trim, by the stern."""
    basis: Basis = "full_load"
    """Which loading it is. A minimum operating condition gains the load shift."""


class AllowableKg(Record):
    curves: Annotated[tuple[KgCurve, ...], MANY, Field(min_length=1)]
    """One curve for each intact or damage criterion."""
    full_load: WeightSummary | None = None
    """The full-load condition."""
    min_operating: WeightSummary | None = None
    """The worst operating condition."""
    load_shift: LoadShift = Field(default_factory=LoadShift)
    """A stated load shift, in place of the difference of those two."""
    trim_range_m: tuple[Coordinate, Coordinate] | None = None
    """The operating range of trim, by the stern."""
    lcgs: Annotated[tuple[LcgCurve, ...], MANY] = ()
    """The LCG at full load for each trim, which gives `min_operating_lcg`."""
    displacement_limit_t: Weight | None = None
    """The limit on the displacement at full load."""
    conditions: Annotated[tuple[CheckedCondition, ...], MANY, DISTINCT_NAMES] = ()
    """More conditions to check, beside `full_load` and the file's `[condition]`."""
    logged_roll_period_s: Period | None = None
    """A roll period that was timed in the file's `[condition]`. A voyage's logs give their own."""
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


class AllowableKgSections(Record):
    allowable_kg: Section[AllowableKg] = None
    """Allowable KG by the load shift method."""


QUANTITIES = (
    at_most_limit(
        "kg",
        "KG",
        "m",
        "The loading condition's KG with free surfaces, against the allowable KG.",
        rests_on="condition",
        by_condition=True,
    ),
    at_most_limit(
        "displacement",
        "Displacement",
        "t",
        "The loading condition's displacement, against its limit.",
        rests_on="condition",
    ),
    at_most_limit(
        "kg_from_roll_period",
        "KG from the roll period",
        "m",
        "The KG that the period of a resonant roll implies, against the allowable KG.",
        rests_on="roll_period",
        by_condition=True,
    ),
)
