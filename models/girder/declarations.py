"""The inputs and quantities of the hull as a beam: its weights, stiffness and allowables, and the cases to check."""

from collections.abc import Collection, Iterable
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ..core.document import (
    DISTINCT_NAMES,
    MANY,
    ROWS,
    Name,
    NotNegative,
    Number,
    Positive,
    Record,
    Section,
    Share,
    require_rising,
    rising,
)
from ..core.errors import suggestion
from ..core.measures import Coordinate, Distance, Length, Millimetres, Weight, held_in
from ..core.plausible import Modulus, at_most
from ..core.results import at_most_limit, calculated
from ..seakeeping.declarations import Sea


def _aft_end_first(span_m: tuple[float, float]) -> tuple[float, float]:
    if span_m[1] <= span_m[0]:
        raise ValueError(f"it runs from {span_m[0]:g} to {span_m[1]:g} m. Give the aft end first, then the forward.")
    return span_m


def _magnitude(allowable: float) -> float:
    if allowable == 0:
        raise ValueError("an allowable of 0 cannot be judged against. Leave the row out.")
    return abs(allowable)


def _require_within(lcg_m: float, span_m: tuple[float, float]) -> None:
    if not span_m[0] < lcg_m < span_m[1]:
        raise ValueError(f"a centre at {lcg_m:g} m lies outside span_m, {span_m[0]:g} to {span_m[1]:g} m. Correct one.")


def _require_known(names: Iterable[str | None], known: Collection[str], key: str, what: str) -> None:
    for name in names:
        if name is not None and name not in known:
            raise ValueError(f'{key} names "{name}", and there is no such {what}. {suggestion(name, known)}')


Span = Annotated[tuple[Coordinate, Coordinate], AfterValidator(_aft_end_first)]
"""The aft and the forward end, both forward of the aft perpendicular."""
_Density = Annotated[Positive, Field(le=25), held_in("t/m3")]
_Force = Annotated[Number, held_in("t"), AfterValidator(_magnitude)]
_Moment = Annotated[Number, held_in("t.m"), AfterValidator(_magnitude)]


class Segment(Record):
    weight_t: Weight
    """Its weight."""
    span_m: Span | None = None
    """Its aft and forward end. Without them, the weight is spread over a hundredth of the ship's length."""
    lcg_from_ap_m: Coordinate | None = None
    """Its centre; the middle of the span by default."""

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if self.span_m is None and self.lcg_from_ap_m is None:
            raise ValueError("the weight has no place. Give span_m, lcg_from_ap_m or both.")
        if self.span_m and self.lcg_from_ap_m is not None:
            _require_within(self.lcg_from_ap_m, self.span_m)
        return self


class Item(Segment):
    name: Name
    """The name by which a case refers to it."""


class Tank(Record):
    name: Name
    """The name by which a case refers to it."""
    span_m: Span
    """Its aft and forward end."""
    capacity_m3: Annotated[Positive, held_in("m3")]
    """Its volume when full."""
    density_t_m3: _Density | None = None
    """The density of its contents; that of the water outside by default."""
    filling: Share = 0
    """The share of the capacity, in a case that states none."""
    centres: Annotated[tuple[tuple[Share, Coordinate], ...], ROWS, rising("the fillings")] = ()
    """Pairs of a filling and the contents' centre. Without them it is the middle of the span."""

    @model_validator(mode="after")
    def _centres_are_inside(self) -> Self:
        for _, lcg_m in self.centres:
            _require_within(lcg_m, self.span_m)
        return self


class Allowable(Record):
    """A row of the allowable curves. Signs are ignored."""

    x_from_ap_m: Coordinate | None = None
    """Its place. Leave it out of a single row, which then holds along the whole ship."""
    shear_t: _Force | None = None
    """The allowable shear force."""
    hogging_t_m: _Moment | None = None
    """The allowable hogging moment."""
    sagging_t_m: _Moment | None = None
    """The allowable sagging moment."""


def _are_curves(rows: tuple[Allowable, ...]) -> tuple[Allowable, ...]:
    places = [row.x_from_ap_m for row in rows if row.x_from_ap_m is not None]
    if len(rows) > 1 and len(places) < len(rows):
        raise ValueError("a row has no x_from_ap_m. Only a single row, for the whole ship, may leave it out.")
    require_rising(places, "x_from_ap_m")
    if any((row.hogging_t_m is None) != (row.sagging_t_m is None) for row in rows):
        raise ValueError("a row has only one of hogging_t_m and sagging_t_m. Give both.")
    return rows


_Curves = Annotated[tuple[Allowable, ...], ROWS, AfterValidator(_are_curves)]


class Allowables(Record):
    sea: _Curves = ()
    """For the still-water loads of a ship that goes to sea."""
    harbour: _Curves = ()
    """For the still-water loads in shelter; those for the sea by default."""
    total: _Curves = ()
    """For the still-water and the wave loads together."""


class Wave(Record):
    """A trochoid."""

    at: Literal["crest", "trough"]
    """What lies at `x_from_ap_m`."""
    x_from_ap_m: Coordinate | None = None
    """Where the crest or trough lies; amidships by default."""
    height_m: Distance | None = None
    """The height from trough to crest; by default 1.1 times the root of the ship's length, both in feet."""
    length_m: Length | None = None
    """The wave's length; the length between perpendiculars by default."""


class LoadCase(Record):
    name: Name
    """Its name in the results."""
    like: Name | None = None
    """An earlier case, whose loading this one starts from."""
    weights: Name | None = None
    """The column of the table of weights to use, named without its unit."""
    fillings: Annotated[dict[Name, Share], MANY] = Field(default_factory=dict)
    """The share of each tank that is filled, by name."""
    items: Annotated[dict[Name, Annotated[NotNegative, at_most(5, "", per_cent=100)]], MANY] = Field(
        default_factory=dict
    )
    """The share of each item that is on board; all of it by default."""
    cargo_share: Share | None = None
    """The share of the cargo's weight that rests on the blocks; all of it by default."""
    harbour: Annotated[bool, Field(strict=True)] = False
    """Whether it is in shelter, as a step of a ballasting sequence is."""
    wave: Wave | None = None
    """A wave to balance her on, in place of still water."""

    def after(self, base: "LoadCase") -> "LoadCase":
        """With the other's loading wherever this states none."""
        loading = {
            "weights": self.weights or base.weights,
            "fillings": base.fillings | self.fillings,
            "items": base.items | self.items,
            "cargo_share": base.cargo_share if self.cargo_share is None else self.cargo_share,
        }
        return self.model_copy(update=loading)


class AlignedPoint(Record):
    name: Name
    """Its name in the results."""
    x_from_ap_m: Coordinate
    """Its place."""
    tolerance_arcmin: Annotated[Positive, held_in("arcmin")] | None = None
    """The allowable rotation against another point. Of a pair, the tighter holds."""
    tolerance_mm: Millimetres | None = None
    """The allowable deflection from the line through the outermost points."""


class GirderSection(Record):
    bonjean: Name | None = None
    """A table of sectional areas, in place of the vessel's hull."""
    water_density_t_m3: Annotated[_Density, Field(ge=0.95, le=1.3)] | None = None
    """The density of the water that she floats in."""
    weights: Name | None = None
    """A table of segments, with a column of weights for each loading."""
    lightship: Annotated[tuple[Segment, ...], ROWS] = ()
    """The lightship weight, in segments."""
    items: Annotated[tuple[Item, ...], MANY, DISTINCT_NAMES] = ()
    """Named weights, of which a case may take a share."""
    tanks: Annotated[tuple[Tank, ...], MANY, DISTINCT_NAMES] = ()
    """Tanks, which a case may fill."""
    blocks_m: Annotated[tuple[Span, ...], MANY] = ()
    """The stretches of deck that bear the `[cargo]`."""
    inertia: Name | None = None
    """A table of the sections' second moments of area."""
    inertia_m4: Annotated[Positive, held_in("m4")] | None = None
    """One second moment of area for the whole length. With neither this nor a table, deflections are unknown."""
    modulus_mpa: Annotated[Modulus, held_in("MPa")] | None = None
    """The modulus of elasticity; that in the settings by default."""
    allowable: Allowables | None = None
    """The allowable curves. Nothing is judged beyond the first and the last row of each."""
    cases: Annotated[tuple[LoadCase, ...], MANY, DISTINCT_NAMES, Field(min_length=1)] = Field(
        default_factory=lambda: (LoadCase(name="departure"),)
    )
    """The loadings to balance and check. With none there is one, named "departure"."""
    sailing: Name | None = None
    """The case in which she goes to sea, where there are several in still water outside harbour."""
    reference: Name | None = None
    """The case in which the points were aligned; the sailing one by default, or else the first."""
    points: Annotated[tuple[AlignedPoint, ...], DISTINCT_NAMES, Field(max_length=30)] = ()
    """The points whose alignment is checked; the ends of the cargo's blocks by default."""
    pairs: Annotated[tuple[tuple[Name, Name], ...], MANY] = ()
    """The points whose rotation is wanted; every pair by default."""
    stations_m: Annotated[dict[Name, Coordinate], MANY] = Field(default_factory=dict)
    """Further places at which to state the shear force and the bending moment."""
    seas: Annotated[tuple[Sea, ...], MANY, DISTINCT_NAMES] = ()
    """Irregular seas in which to give the wave loads, by strip theory."""

    @property
    def allowable_rows(self) -> tuple[Allowable, ...]:
        return (*self.allowable.sea, *self.allowable.harbour, *self.allowable.total) if self.allowable else ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.weights or self.lightship):
            raise ValueError("the ship has no weight. Give lightship, or name a table as weights.")
        if self.inertia and self.inertia_m4:
            raise ValueError("inertia and inertia_m4 state the same thing. Remove one.")
        if len(self.points) == 1:
            raise ValueError("there is one point, and a rotation lies between two. Add another.")
        require_rising((end for span in sorted(self.blocks_m) for end in span), "the ends of blocks_m")
        if lacking := [sea.name for sea in self.seas if sea.mean_period_s is None]:
            raise ValueError(f'the sea "{lacking[0]}" has no mean_period_s. Add it.')
        return self

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        names = [case.name for case in self.cases]
        for index, case in enumerate(self.cases):
            place = f'the case "{case.name}":'
            _require_known([case.like], names[:index], f"{place} like", "case before it")
            _require_known(case.fillings, [tank.name for tank in self.tanks], f"{place} fillings", "tank")
            _require_known(case.items, [item.name for item in self.items], f"{place} items", "item")
        still = [case.name for case in self.cases if not case.wave]
        _require_known([self.sailing], still, "sailing", "case in still water")
        _require_known([self.reference], names, "reference", "case")
        points = [point.name for point in self.points]
        _require_known((name for pair in self.pairs for name in pair), points, "pairs", "point")
        return self


class GirderSections(Record):
    girder: Section[GirderSection] = None
    """The hull as a beam: shear force, bending moment, deflection and alignment."""


QUANTITIES = (
    at_most_limit(
        "departure_bending_utilisation",
        "Still-water bending utilisation",
        "%",
        "The still-water bending moment over that allowed at sea, where along the hull that is most.",
        rests_on="condition",
    ),
    at_most_limit(
        "departure_shear_utilisation",
        "Still-water shear utilisation",
        "%",
        "The still-water shear force over that allowed at sea, where along the hull that is most.",
        rests_on="condition",
    ),
    at_most_limit(
        "bending_utilisation",
        "Bending utilisation",
        "%",
        "The still-water and the extreme wave bending moment over the allowable, where along the hull that is most.",
    ),
    at_most_limit(
        "shear_utilisation",
        "Shear utilisation",
        "%",
        "The still-water and the extreme wave shear force over the allowable, where along the hull that is most.",
    ),
    calculated(
        "wave_bending_moment",
        "Wave bending moment",
        "MN.m",
        "The most probable extreme amidships, by strip theory.",
    ),
    calculated(
        "wave_bending_moment_quasi_static",
        "Quasi-static wave bending moment",
        "MN.m",
        "Amidships, on the crest or in the trough of a wave of the significant height and of the ship's length.",
    ),
    at_most_limit(
        "rotation",
        "Rotation between points",
        "arcmin",
        "The extreme angle through which the hull's bending turns one point against another, since their alignment.",
    ),
    at_most_limit(
        "relative_deflection",
        "Relative deflection",
        "mm",
        "How far at most the hull's bending takes a point off the line through the outermost, since their alignment.",
    ),
)
