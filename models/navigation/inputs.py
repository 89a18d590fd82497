"""The points of a planned route."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from ..core.document import FEW, ONE_OR_MANY, ROWS, Latitude, Longitude, Name, NotNegative, Positive, Record

Speed = Annotated[Positive, Field(ge=0.1, le=60)]


class Waypoint(Record):
    """`[lat, lon]`, or a table that also describes the stop there and the leg that leaves it."""

    lat: Latitude
    """Latitude, north positive."""
    lon: Longitude
    """Longitude, east positive."""
    name: Name | None = None
    """A name for messages."""
    stop_h: Annotated[NotNegative, Field(le=8784)] = 0
    """A stay here, which moves the later dates. Near land it is in port, and counts as no time at sea."""
    speed_kn: Speed | None = None
    """The speed on the leg to the next waypoint, in place of the voyage's."""
    rhumb_line: StrictBool = False
    """The leg to the next waypoint keeps one course, and is no great circle."""

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, given: Any) -> Any:
        if isinstance(given, dict | Waypoint):
            return given
        if isinstance(given, list | tuple) and len(given) == 2:
            return {"lat": given[0], "lon": given[1]}
        raise ValueError(
            f"{given!r:.60} is not a position. Write [latitude, longitude] in decimal degrees, "
            "or { lat = 28.0, lon = -92.0, speed_kn = 10, stop_h = 24 }."
        )


class Place(Record):
    """An end of a route to be found, or a point on its way: a port, or a position."""

    port: Name | None = None
    """One of about 3,900 ports: "Exmouth, Australia", "Exmouth (AU)", "Portland, Maine" or the UN/LOCODE "AUPEX"."""
    lat: Latitude | None = None
    """Latitude, north positive, in place of a port."""
    lon: Longitude | None = None
    """Longitude, east positive."""
    stop_h: Annotated[NotNegative, Field(le=8784)] = 0
    """A stay here, as at a waypoint."""
    speed_kn: Speed | None = None
    """The speed from here to the next place, in place of the voyage's."""

    @model_validator(mode="before")
    @classmethod
    def _from_name_or_pair(cls, given: Any) -> Any:
        if isinstance(given, str):
            return {"port": given}
        if isinstance(given, list | tuple) and len(given) == 2:
            return {"lat": given[0], "lon": given[1]}
        keys = {key for key, value in given.items() if value is not None} if isinstance(given, dict) else set()
        if isinstance(given, Place) or keys & {"port", "lat", "lon"} in ({"port"}, {"lat", "lon"}):
            return given
        raise ValueError(
            f'{given!r:.60} is not a place. Write a port, such as "Exmouth, Australia", or [latitude, longitude], '
            'or { port = "Cape Town", stop_h = 24 }.'
        )


def _as_name(given: Any) -> Any:
    return str(given) if type(given) is int else given


class RouteKeys(Record):
    """The ways to give a route, for a voyage or for a trip of a service life."""

    speed_kn: Speed | None = None
    """The speed on every leg that has none of its own."""
    waypoints: Annotated[tuple[Waypoint, ...], ROWS, Field(min_length=2)] | None = None
    """The route as points, joined by great circles."""
    route: Name | None = None
    """A GPX, RTZ, KML or GeoJSON file, or a table of waypoints, relative to the voyage's file."""
    schedule: Annotated[Name, BeforeValidator(_as_name)] | None = None
    """The name or id of one of an RTZ file's schedules."""
    origin: Place | None = Field(default=None, alias="from")
    """The start of a route to be found along the shipping lanes."""
    destination: Place | None = Field(default=None, alias="to")
    """The end of that route."""
    via: Annotated[tuple[Place, ...], FEW] = ()
    """The places that it passes, in order."""
    avoid: Annotated[tuple[Name, ...], FEW, ONE_OR_MANY] = ()
    """The canals and straits that a route between `from` and `to` may not use."""
