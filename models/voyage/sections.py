"""The sections for checks, which a voyage's file and a study share. A subject lists its own in `declarations.py`.

Positions are in the carrier's axes: forward of the aft perpendicular, to port, and above the base line.
"""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from ..allowable_kg.declarations import AllowableKgSections
from ..blocking.declarations import BlockingSections
from ..core.document import DISTINCT_NAMES, FEW, MANY, Month, Name, Number, Positive, Record, Section
from ..core.errors import suggestion
from ..core.measures import held_in
from ..core.plausible import Risk
from ..docking.declarations import DockingSections
from ..exposure.declarations import ExposureSections
from ..girder.declarations import GirderSections
from ..high_speed.declarations import HighSpeedSections
from ..navigation.inputs import RouteKeys
from ..securing.declarations import SecuringSections
from ..ship.cargo import Cargo
from ..ship.condition import Condition
from ..ship.vessel import Vessel
from ..stability.declarations import StabilitySections
from .quantities import QUANTITIES
from .title_block import PrintedOnly, TitleBlock


class ServiceRoute(RouteKeys):
    """Given as a voyage's route is, or as the hours of one trip in each area."""

    name: Name
    """Its name in the results."""
    area_hours: Annotated[dict[int, Positive], MANY] = Field(default_factory=dict)
    """The hours of one trip in each area, by the area's number, in place of a route."""
    months: Annotated[tuple[Month, ...], FEW, Field(min_length=1)] = tuple(range(1, 13))
    """The months over which the trips are evenly spread."""
    trips_per_year: Positive = 1
    """How often she sails it."""

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        ways = (self.waypoints, self.route, self.origin or self.destination, self.area_hours)
        if sum(map(bool, ways)) != 1 or (self.origin is None) != (self.destination is None):
            raise ValueError('give the route in one way: as waypoints, route, "from" and "to", or area_hours.')
        return self


class LongTerm(Record):
    """The routes of a service life, and the responses whose exceedance over them is wanted."""

    routes: Annotated[tuple[ServiceRoute, ...], FEW, DISTINCT_NAMES] = ()
    """The routes that she sails."""
    years: Annotated[Positive, Field(le=200), held_in("year")] | None = None
    """The service life. Without it, only single trips are given."""
    risk: Risk | None = None
    """The chance with which a long-term value is exceeded; the design's by default."""
    levels: Annotated[dict[str, Number], FEW] = Field(default_factory=dict)
    """By quantity, in its unit, the level whose exceedance is counted; its limit by default."""

    @field_validator("levels")
    @classmethod
    def _are_of_quantities(cls, levels: dict[str, float]) -> dict[str, float]:
        for name in levels.keys() - QUANTITIES.keys():
            raise ValueError(f'there is no quantity "{name}". {suggestion(name, QUANTITIES)}')
        return levels

    @model_validator(mode="after")
    def _a_life_has_routes(self) -> Self:
        if self.years and not self.routes:
            raise ValueError("years is a service life, and there are no routes to spend it on. Add them.")
        return self


# The keys of the last base come first. Their order is part of a voyage's fingerprint.
class TransportSections(
    AllowableKgSections, DockingSections, BlockingSections, StabilitySections, SecuringSections, ExposureSections
):
    """Those for the checks of the cargo, its supports and the carrier's stability."""


class HullSections(HighSpeedSections, GirderSections):
    """Those for the loads on the hull."""

    long_term: Section[LongTerm] = None
    """Slams and exceedances over a route or a service life."""


class Study(TransportSections, HullSections):
    """A file to assess that is no voyage. It holds the carrier's particulars itself."""

    title: str | None = None
    """A title for reports."""
    document: PrintedOnly = Field(default_factory=TitleBlock)
    """The title block of the PDF."""
    vessel: Vessel | None = None
    """The carrier, with the keys of a vessel's file."""
    condition: Condition | None = None
    """Her loading condition."""
    cargo: Cargo = Field(default_factory=Cargo)
    """The cargo, as a rigid body."""
