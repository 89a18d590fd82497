"""The small files in `climate/` that say what a table or a hindcast is, and the statistics made from a hindcast."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..core.document import (
    FEW,
    ONE_OR_MANY,
    ROWS,
    Latitude,
    Longitude,
    Month,
    Name,
    NotNegative,
    Positive,
    Record,
    Share,
    UtcTime,
)
from ..core.months import parse_months

PeriodKind = Literal["tz", "t1", "te", "tp"]
"""Zero-crossing, mean, energy or peak period."""

HeightUnit = Literal["m", "cm", "ft"]
WindUnit = Literal["m/s", "kn", "km/h", "mph"]
LabelsAre = Literal["middle", "upper", "lower"]

AreaNumber = Annotated[int, Field(strict=True, ge=1, le=1_000_000)]


_AS_TEXT = BeforeValidator(lambda given: parse_months(given) if isinstance(given, str) else given)
AreaNumbers = Annotated[tuple[AreaNumber, ...], ROWS, ONE_OR_MANY]
Months = Annotated[tuple[Month, ...], FEW, ONE_OR_MANY, _AS_TEXT]


class Scope(Record):
    """Where and when a table holds."""

    area: AreaNumbers = ()
    """The area or areas that it holds for."""
    months: Months = ()
    """The months that it holds for: "6-9", "12-2", "1,4,10", "Jun-Sep", "all", or a list of numbers."""


class Part(Scope):
    ignore: bool = False
    """Leave these tables out."""


class TableNotes(Scope):
    """`TABLE.toml`, beside a table: what the table itself does not state."""

    period: PeriodKind | None = None
    """Its kind of period: zero-crossing, mean, energy or peak."""
    height_unit: HeightUnit | None = None
    """The unit of its heights. A table that states none is in metres."""
    wind_unit: WindUnit | None = None
    """The unit of its wind speeds, where it states none."""
    heights_in: Literal["rows", "columns"] | None = None
    """Which way a matrix lies, where its figures do not tell."""
    height_labels: LabelsAre | None = None
    """What single numbers such as 1, 2, 3 are of their classes of height."""
    period_labels: LabelsAre | None = None
    """The same for its classes of period."""
    parts: Annotated[dict[Name, Part], ROWS] = Field(default_factory=dict)
    """For a file of several tables: by words in a table's sheet name, title or key column."""


class HindcastNotes(Record):
    """`NAME.hindcast.toml`: where a hindcast's files are, and what they do not state."""

    files: Annotated[tuple[Name, ...], ONE_OR_MANY, Field(min_length=1)]
    """Files, folders or patterns, relative to this file."""
    area: AreaNumbers = ()
    """The only areas that it gives a climate to, however little of them it covers."""
    lat: Latitude | None = None
    """The latitude of a series' site."""
    lon: Longitude | None = None
    """The longitude of a series' site."""
    utc_offset_h: Annotated[float, Field(ge=-14, le=14)] | None = None
    """How far a series' times are ahead of UTC."""
    period: PeriodKind | None = None
    """The kind of period, where its name does not tell."""
    height_unit: HeightUnit | None = None
    """The unit of its heights, where it states none."""
    wind_unit: WindUnit | None = None
    """The unit of its wind speeds, where it states none."""

    @model_validator(mode="after")
    def _position_is_whole(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("a site needs both lat and lon. Give the other one too.")
        return self


class HindcastMonth(Record):
    area: AreaNumber
    month: Month
    years: NotNegative
    """How many times over the data fill the month."""
    cover: Share
    """The share of the area's sea under the hindcast."""

    def holds(self, years: float) -> bool:
        # A record of five whole years lacks a few hours here and there.
        return self.years >= 0.95 * years


class WaveMonth(HindcastMonth):
    heights: tuple[NotNegative, ...]
    """The share of each class of height, from 0 m."""
    cells: tuple[tuple[NotNegative, ...], ...] = ()
    """For each class of height, the share of each one-second class of Tz, from 0 s."""

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        ragged = self.cells and (len(self.cells) != len(self.heights) or len(set(map(len, self.cells))) > 1)
        if ragged or not any(self.heights) or (self.cells and not any(map(any, self.cells))):
            raise ValueError("these heights and cells do not make a table.")
        return self


class WindMonth(HindcastMonth):
    mean_ms: Positive
    std_ms: Positive


class HindcastStatistics(Record):
    """`NAME.statistics.json`: all that predictions need of a hindcast, so that they outlast its files."""

    fingerprint: str
    outlines: str
    """The digest of the areas that it was made for."""
    first: UtcTime
    last: UtcTime
    class_m: Positive
    areas_named: bool
    waves: tuple[WaveMonth, ...]
    wind: tuple[WindMonth, ...]
    warnings: tuple[str, ...] = ()


class PointStatistics(Record):
    """The months of one point. Their `area` and `cover` mean nothing: a route decides what the point stands for."""

    lat: Latitude
    lon: Longitude
    waves: tuple[WaveMonth, ...]
    wind: tuple[WindMonth, ...]


class RouteStatistics(Record):
    """`VOYAGE.era5.json`: ERA5 at points along a whole route."""

    voyage: str
    first_year: int
    last_year: int
    class_m: Positive
    route_lat: Annotated[tuple[Latitude, ...], Field(min_length=2)]
    route_lon: tuple[Longitude, ...]
    points: Annotated[tuple[PointStatistics, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _route_is_whole(self) -> Self:
        if len(self.route_lat) != len(self.route_lon):
            raise ValueError("the route needs as many latitudes as longitudes.")
        return self


class FleetFactor(Record):
    area: AreaNumber
    quantity: Literal["wave_height", "wind_speed"]
    factor: Annotated[Positive, Field(le=100)]
    effective_reports: NotNegative
    prior: str
    """The digest of the area's climate that the factor was measured against."""


class FleetSnapshot(Record):
    """`fleet.factors.json`: the view `fleet_climate` as it was when the user chose to predict from it."""

    until: UtcTime
    simulated: bool
    factors: tuple[FleetFactor, ...]

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        if len({(each.area, each.quantity) for each in self.factors}) < len(self.factors):
            raise ValueError("an area has two factors for one quantity. Remove one.")
        return self
