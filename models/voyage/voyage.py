"""A voyage's file, with its sensors and the window of departures for which its design is approved."""

import math
import posixpath
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, field_serializer, field_validator, model_validator

from ..core.document import DISTINCT_NAMES, FEW, MANY, ONE_OR_MANY, Name, Record, UtcTime
from ..core.errors import suggestion
from ..core.measures import Coordinate
from ..core.plausible import require_wind_raises
from ..fatigue.declarations import FATIGUE_DAMAGE, FatigueDetail
from ..logs.mapping import any_fits
from ..navigation.inputs import RouteKeys
from ..settings.design import DesignSettings, Method
from ..ship.cargo import SAME_PLACE_M, Cargo, Point
from ..ship.condition import Condition
from .approved import Approved
from .condition_changes import ConditionChange
from .limits import OperatingLimits
from .sections import HullSections, TransportSections
from .title_block import PrintedOnly, TitleBlock


class Sensor(Record):
    """With no position of its own, it is at the point of the cargo that has its name."""

    files: Annotated[tuple[Name, ...], MANY, Field(min_length=1), ONE_OR_MANY]
    """Patterns for its logs: a name or a path, or "name/part" for one sensor of several in a file."""
    x_from_ap_m: Coordinate | None = None
    """Its position forward of the aft perpendicular."""
    y_to_port_m: Coordinate = 0
    """Its position to port of the centre line."""
    z_above_base_m: Coordinate | None = None
    """Its height above the base line."""
    positive: tuple[Literal["forward", "aft"], Literal["port", "starboard"], Literal["up", "down"]] | None = None
    """Where its x, y and z point. Only a stress from several axes depends on that."""

    @property
    def point(self) -> Point | None:
        if self.x_from_ap_m is None or self.z_above_base_m is None:
            return None
        return Point(x_from_ap_m=self.x_from_ap_m, y_to_port_m=self.y_to_port_m, z_above_base_m=self.z_above_base_m)

    @property
    def signs(self) -> tuple[int, ...] | None:
        """What turns each of its axes into the ship's, if that is stated."""
        return self.positive and tuple(1 if each in ("forward", "port", "up") else -1 for each in self.positive)

    def wrote(self, path: str, part: str | None) -> bool:
        """Whether a pattern fits a log's name or path, or those of its sheet or member. Case does not matter."""
        names = [path, path.removeprefix("inbox/"), posixpath.basename(path)]
        if part:
            names += [*(f"{name}/{part}" for name in names), part, posixpath.basename(part)]
        return any_fits(self.files, names)

    @model_validator(mode="after")
    def _has_a_whole_position_or_none(self) -> Self:
        if self.model_fields_set - {"files", "positive"} and self.point is None:
            missing = " and ".join(key for key in ("x_from_ap_m", "z_above_base_m") if getattr(self, key) is None)
            raise ValueError(f"its position lacks {missing}. Give that too.")
        return self


_YEARS = range(1600, 2201)


def _through_its_day(given: Any) -> Any:
    """A date with no time, as the last moment of that day."""
    if isinstance(given, str) and len(given) == len("1987-08-31"):
        given = date.fromisoformat(given)
    return datetime.combine(given, time(23, 59, 59)) if type(given) is date else given


class Voyage(TransportSections, HullSections, RouteKeys):
    title: str | None = None
    """A title for reports."""
    document: PrintedOnly = Field(default_factory=TitleBlock)
    """The title block of the PDFs. Editing it changes no prediction."""
    vessel: Name
    """The ship's name, or one of her aliases."""
    departure: UtcTime
    """The planned departure, which the engineering prediction starts from."""
    departed: UtcTime | None = None
    """When she really left. Her reports belong to the voyage from then on."""
    arrived: Annotated[UtcTime | None, BeforeValidator(_through_its_day)] = None
    """When she arrived; a date lasts to its end. By default her log shows it, or her next departure."""
    departure_window: tuple[UtcTime, UtcTime] | None = None
    """The first and last departure for which the design is approved. A last date holds to the end of its day."""
    method: Method = Field(default_factory=Method)
    """The design method and its options, in place of those in the settings."""
    ballast: bool = False
    """A leg without cargo. Its exceedance rates are kept apart."""
    exclude: Name | None = None
    """The reason why the voyage stays out of the exceedance rates (Van Hoorn 4.1)."""
    condition: Condition | None = None
    """The loading condition at departure, from which the motions follow."""
    condition_changes: Annotated[tuple[ConditionChange, ...], FEW] = ()
    """Changes of ballast or GM on passage, in order of time. Each starts from the condition before it."""
    cargo: Cargo = Field(default_factory=Cargo)
    """The cargo, as a rigid body."""
    sensors: Annotated[dict[Name, Sensor], FEW] = Field(default_factory=dict)
    """Where each accelerometer is mounted, by a name of your choice."""
    fatigue: Annotated[tuple[FatigueDetail, ...], FEW, DISTINCT_NAMES] = ()
    """The welded details whose fatigue damage is summed."""
    design: Approved = Field(default_factory=Approved)
    """Approved values from your transport manual, which replace the computed ones."""
    limits: OperatingLimits = Field(default_factory=OperatingLimits)
    """What the cargo or the certificate allows."""

    @property
    def points(self) -> dict[str, Point]:
        """The points that have accelerations: the cargo's, and the sensors'."""
        named = self.cargo.named_points
        return named | {name: each.point for name, each in self.sensors.items() if each.point and name not in named}

    def sensor_of(self, path: str, part: str | None) -> str | None:
        """The name of the placed sensor that wrote a log. None if there is none, or if sensors at two places fit."""
        points = self.points
        fitting = [name for name, sensor in self.sensors.items() if name in points and sensor.wrote(path, part)]
        return fitting[0] if len({points[name].position_m for name in fitting}) == 1 else None

    @property
    def start(self) -> UtcTime:
        """The time from which the ship's reports belong to the voyage."""
        return self.departed or self.departure

    @property
    def has_check_sections(self) -> bool:
        return bool(self.model_fields_set & {*TransportSections.model_fields, *HullSections.model_fields, "fatigue"})

    @property
    def has_sums(self) -> bool:
        """Whether it has a quantity that is summed over its hours."""
        return bool(self.fatigue)

    @property
    def has_checks(self) -> bool:
        """Whether it asks for more than the weather and the ship's motions."""
        return self.has_check_sections or bool(self.cargo.model_fields_set - {"type", "points", "in_hold"})

    def in_each_condition(self) -> list[Self]:
        """The voyage as if she made it all in one loading condition: that of departure, then that after each change."""
        voyages = [self.model_copy(update={"condition_changes": ()})]
        for number, change in enumerate(self.condition_changes, start=1):
            try:
                voyages.append(voyages[-1].model_copy(update=self._sections_after(change, voyages[-1])))
            except ValidationError as error:
                problem = error.errors()[0]
                key, rule = ".".join(map(str, problem["loc"])), problem["msg"].removeprefix("Value error, ")
                raise ValueError(
                    f"condition_changes (entry {number}): with the condition before it, it gives a "
                    f"{key or 'condition'} that cannot be used: {rule.rstrip('.')}. Check it, or state that key too."
                ) from None
        return voyages

    def _sections_after(self, change: ConditionChange, before: Self) -> dict[str, Any]:
        """The sections that describe one loading condition."""
        condition = before.condition or Condition()
        sections: dict[str, Any] = {"condition": change.condition_after(condition)}
        if before.stability:
            sections["stability"] = change.stability_after(condition, before.stability)
        if before.allowable_kg:
            sections["allowable_kg"] = before.allowable_kg.model_copy(update={"logged_roll_period_s": None})
        if self.girder and change.girder_case:
            cases = {"sailing": change.girder_case, "reference": self.girder.reference or self.girder.sailing}
            sections["girder"] = self.girder.model_copy(update=cases)
        elif self.girder and change.moves_weights(condition):
            sections["girder"] = None
        return sections

    @field_validator("departure_window", mode="before")
    @classmethod
    def _holds_through_its_last_day(cls, given: Any) -> Any:
        if given is None:
            return None
        if not isinstance(given, list | tuple) or len(given) != 2:
            raise ValueError("give the first and the last day, such as [1987-08-01, 1987-08-31].")
        return given[0], _through_its_day(given[1])

    @field_validator("departure", "departed", "arrived", "departure_window")
    @classmethod
    def _is_in_the_age_of_logs(cls, given: Any) -> Any:
        for moment in given if isinstance(given, tuple) else [given]:
            if moment and moment.year not in _YEARS:
                raise ValueError(f"the year {moment.year} is not between {_YEARS[0]} and {_YEARS[-1]}. Correct it.")
        return given

    @field_serializer("method")
    def _only_what_is_stated(self, method: Method) -> dict[str, Any]:
        # To state an option's default overrides the settings, so the two must not dump alike.
        return method.model_dump(exclude_unset=True)

    @field_serializer("condition_changes")
    def _only_what_changes(self, changes: tuple[ConditionChange, ...]) -> list[dict[str, Any]]:
        return [change.model_dump(exclude_unset=True, by_alias=True) for change in changes]

    @model_validator(mode="after")
    def _changes_follow_each_other(self) -> Self:
        if not self.condition_changes:
            return self
        if self.condition is None:
            raise ValueError("condition_changes has no condition to start from. Give that of departure as [condition].")
        for number, (one, other) in enumerate(pairwise(self.condition_changes), start=2):
            if other.from_utc <= one.from_utc:
                raise ValueError(
                    f"condition_changes (entry {number}) is from {other.from_utc}, and the one before it from "
                    f"{one.from_utc}. Put them in order of time, with one entry for each time."
                )
        afloat = [case.name for case in self.girder.cases if not case.wave] if self.girder else []
        for number, change in enumerate(self.condition_changes, start=1):
            place = f"condition_changes (entry {number})"
            if change.from_utc.year not in _YEARS:
                raise ValueError(
                    f"{place}: the year {change.from_utc.year} is not between {_YEARS[0]} and {_YEARS[-1]}."
                )
            if change.stability and not self.stability:
                raise ValueError(f"{place} changes [stability], and the voyage has none. Give that of departure.")
            if change.girder_case and change.girder_case not in afloat:
                remedy = suggestion(change.girder_case, afloat) or "Add the [girder], or remove girder_case."
                raise ValueError(f'{place}: the girder has no case "{change.girder_case}" in still water. {remedy}')
        self.in_each_condition()
        return self

    @model_validator(mode="after")
    def _has_one_route_at_most(self) -> Self:
        ways = {"waypoints": self.waypoints, "route": self.route, "from and to": self.origin or self.destination}
        if len(given := [key for key, value in ways.items() if value]) > 1:
            raise ValueError(f"the route is given twice, as {given[0]} and as {given[1]}. Keep one.")
        if (self.origin is None) != (self.destination is None):
            raise ValueError(f'"{"to" if self.origin else "from"}" is missing: a route needs both "from" and "to".')
        if (self.via or self.avoid) and not self.origin:
            raise ValueError('"via" and "avoid" shape a route between "from" and "to". Give those, or remove these.')
        if self.schedule and not self.route:
            raise ValueError('"schedule" chooses among those of an RTZ file. Name that as "route", or remove this.')
        return self

    @model_validator(mode="after")
    def _a_name_has_one_place(self) -> Self:
        for name, point in self.cargo.named_points.items():
            own = self.sensors[name].point if name in self.sensors else None
            if own and math.dist(own.position_m, point.position_m) > SAME_PLACE_M:
                raise ValueError(
                    f"sensors.{name} is at {list(own.position_m)}, and the cargo's point of that name at "
                    f"{list(point.position_m)}. Rename the sensor, or leave its position out."
                )
        return self

    @model_validator(mode="after")
    def _limits_are_at_its_points(self) -> Self:
        for name, item in self.limits.stated:
            if item and name.startswith("acceleration_") and item not in (points := [*self.points, *self.sensors]):
                remedy = suggestion(item, points) if points else "Give the cargo its cog_m or points."
                raise ValueError(f'[limits] has an acceleration at "{item}", and there is no such point. {remedy}')
        return self

    @model_validator(mode="after")
    def _fatigue_is_at_known_points(self) -> Self:
        for detail in self.fatigue:
            if detail.point not in self.points:
                remedy = "Give cargo.cog_m." if detail.point == "cog" else "Add it to cargo.points, or place a sensor."
                hint = suggestion(detail.point, self.points) if self.points and detail.point != "cog" else ""
                raise ValueError(
                    f'fatigue "{detail.name}": there is no point "{detail.point}". {remedy} {hint}'.strip()
                )
        names = [detail.name for detail in self.fatigue]
        for approved in (self.design, *self.design.areas.values()):
            for (quantity, item), value in approved.responses().items():
                if quantity == FATIGUE_DAMAGE and (item not in names or value < 0):
                    raise ValueError(
                        f"design.{FATIGUE_DAMAGE} takes a damage from 0 for each name in [[fatigue]], as in "
                        f'{{ "{(names or ["leg chord"])[0]}" = 0.05 }}. Correct it.'
                    )
        return self

    @model_validator(mode="after")
    def _stated_wind_fits_the_approved_sea(self) -> Self:
        if self.wind and self.design.hs_m:
            require_wind_raises(self.design.hs_m, self.wind.speed_10min_kn, self.wind.speed_1min_kn)
        return self

    @model_validator(mode="after")
    def _window_is_in_order(self) -> Self:
        if self.departure_window and self.departure_window[1] < self.departure_window[0]:
            first, last = self.departure_window
            raise ValueError(f"departure_window ends ({last}) before it begins ({first}). Put the earlier day first.")
        return self

    @model_validator(mode="after")
    def _arrives_after_it_starts(self) -> Self:
        if self.arrived and self.arrived <= self.start:
            raise ValueError(
                f"arrived ({self.arrived}) must be later than the departure ({self.start}). "
                "If the ship left before the plan, give the true time as departed."
            )
        return self


def approved_window(voyage: Voyage, settings: DesignSettings) -> tuple[datetime, datetime]:
    """The one that its file states, or else `slip_days` either side of the planned departure."""
    slip = timedelta(days=settings.slip_days)
    return voyage.departure_window or (voyage.departure - slip, voyage.departure + slip)


def outside_window(voyage: Voyage, departure: datetime, settings: DesignSettings) -> str | None:
    """The rest of a sentence that begins "It departs", if that departure is not approved."""
    first, last = approved_window(voyage, settings)
    if first <= departure <= last:
        return None
    miss, side = (first - departure, "before") if departure < first else (departure - last, "after")
    window = "its approved window" if voyage.departure_window else f"the {settings.slip_days:g} days around its plan"
    by = f"{miss / timedelta(days=1):.0f} days" if miss >= timedelta(days=2) else f"{miss / timedelta(hours=1):.0f} h"
    return (
        f"on {departure:%Y-%m-%d}, {by} {side} {window} ({first:%Y-%m-%d} to {last:%Y-%m-%d}). "
        "The design values may not hold for that season: see `hindsea design --calendar`."
    )
