"""The settings of `[logs]`, `[quality]` and `[tracks]`. A mapping file can set the first for its own logs."""

from typing import Annotated, Literal

from pydantic import Field

from ..core.document import Days, Figure, FigureOrZero, Hours, Miles, MilesOrZero, Number, Positive, Record
from ..core.plausible import BREAKING_STEEPNESS, at_most

HeightUnit = Literal["m", "ft", "half_m"]
WindUnit = Literal["kn", "m/s", "km/h", "mph", "bft"]
SpeedUnit = Literal["kn", "m/s", "km/h", "mph"]
DateOrder = Literal["auto", "dmy", "mdy", "ymd"]
Directions = Literal["true", "relative"]
Amplitudes = Literal["single", "double"]
ClassValue = Literal["middle", "upper"]
UtcOffset = Annotated[float, Field(strict=True, ge=-14, le=14)]


class LogSettings(Record):
    """How logs are read."""

    height_unit: HeightUnit = "m"
    """The unit of a wave height for which the log gives none: m, ft or half_m (half metres)."""
    marine_height_unit: HeightUnit = "half_m"
    """The unit of the wave heights in NOAA's older Marine CSV, which states none."""
    wind_unit: WindUnit = "kn"
    """The unit of a wind speed for which the log gives none: kn, m/s, km/h, mph or bft."""
    ovd_wind: Literal["true", "apparent"] = "true"
    """Whether the knots in an OVD log abstract are the true or the apparent wind, where its forces do not show it."""
    speed_unit: SpeedUnit = "kn"
    """The unit of a ship's speed for which the log gives none: kn, m/s, km/h or mph."""
    utc_offset_h: UtcOffset | Literal["nautical"] | None = None
    """Ship's time less UTC in a log that gives no zone, or "nautical" for an hour per 15 degrees of longitude."""
    date_order: DateOrder = "auto"
    """The order in dates such as 03/04/24: dmy, mdy, ymd, or auto to decide from each file's values and track."""
    directions: Directions = "true"
    """Whether wind and wave directions are true, or relative to the bow, where the log does not say."""
    amplitudes: Amplitudes = "single"
    """Whether roll, pitch and heave are single amplitudes, or double (side to side), where the log does not say."""
    class_value: ClassValue = "middle"
    """Which value stands for a range such as 2-3, a Beaufort force or a Douglas class: middle or upper."""
    interval_minutes: Annotated[Positive, Field(ge=0.1, le=10_080)] = 30
    """Instruments' time series are reduced to one observation per interval of this length."""
    least_samples: Figure = 30
    """An interval's motion or wind from fewer samples than this is marked as doubtful."""
    gap_seconds: Figure = 120
    """A longer silence in an instrument's time series does not count as time covered."""

    def states(self, key: str) -> bool:
        """Whether somebody set a key, even to its default. A default that nobody set is only an assumption."""
        return key in self.model_fields_set

    def __repr__(self) -> str:
        """Logs are read again when this changes, so it tells a key that is set from one that is left out."""
        return f"{type(self).__name__}({self.model_dump_json(exclude_unset=True)})"


class Correction(Record):
    """From a value judged by eye to an instrument's: offset + factor * value ^ exponent."""

    factor: Figure = 1
    """What the value is multiplied by, after the exponent."""
    exponent: Annotated[Positive, Field(le=10)] = 1
    """The power that the value is raised to."""
    offset: Annotated[Number, Field(ge=-1000, le=1000)] = 0
    """What is added last, in the value's unit."""

    @property
    def changes_values(self) -> bool:
        return (self.factor, self.exponent, self.offset) != (1, 1, 0)


class VisualCorrection(Record):
    """Corrections to visual reports before they are compared. The defaults change nothing."""

    height: Correction = Field(default_factory=Correction)
    """For the combined height of sea and swell, in metres."""
    period: Correction = Field(default_factory=Correction)
    """For wave periods, in seconds."""
    wind: Correction = Field(default_factory=Correction)
    """For the mean and the highest wind, in knots."""


class QualitySettings(Record):
    """Which logged values are doubtful or left out."""

    midnight_minutes: FigureOrZero = 90
    """Waves judged by eye this close to local midnight are left out. 0 keeps them all."""
    copied_swell_period_s: FigureOrZero = 1
    """A swell with the sea's height, and a period this close to the sea's, is a copy and counts once."""
    steepest: Annotated[Positive, at_most(1, "", per_cent=100)] = BREAKING_STEEPNESS
    """Waves whose height is more than this share of their length, 1/7 by default, cannot exist."""
    steep_height_m: FigureOrZero = 4
    """From this height, waves that are too steep lose their height; below it, only their period."""
    sea_margin_m: FigureOrZero = 2
    """A wind sea this far above the fully developed sea of the logged wind is doubtful."""
    inland_nm: Miles = 50
    """A position on land, farther than this from a sea or lake, is wrong unless it is near a river."""
    river_nm: MilesOrZero = 10
    """A position far inland but this close to a river is only doubtful."""
    least_speed_limit_kn: Figure = 25
    """Every ship is taken to be able to make this speed between two fixes."""
    most_speed_limit_kn: Figure = 42
    """The speed limit of a ship whose track is too short to show her speed, and the highest that a track can give."""
    stray_date_days: Days = 20
    """Reports this far in time from all the ship's others in their file may have a mistyped date."""
    stuck_visual_h: Hours = 72
    """A value judged by eye that stays the same for this long is stuck."""
    stuck_measured_h: Hours = 12
    """A measured value, or the position of a ship that logs headway, that stays the same for this long is stuck."""
    nearby_nm: Miles = 120
    """The evidence for an exceedance shows other ships, buoys and stations within this distance."""
    nearby_h: Hours = 3
    """Their reports lie within this time of the exceedance."""
    visual_correction: VisualCorrection = Field(default_factory=VisualCorrection)


class TrackSettings(Record):
    """How reports are joined into voyages and placed in areas."""

    silence_h: Hours = 72
    """A longer gap between reports ends a passage."""
    port_stay_h: Hours = 24
    """A ship that stays this long within port_radius_nm, near a coast, is in port."""
    port_radius_nm: Miles = 10
    """How far a ship in port may move."""
    near_coast_nm: Miles = 25
    """Farther from land than this, a ship that keeps her place is hove-to and still at sea."""
    fixed_platform_days: Days = 20
    """A reporter that never leaves port_radius_nm in this long is a fixed platform."""
    arrival_nm: Miles = 30
    """A voyage with no arrived time ends this close to its last waypoint."""
    overdue_factor: Figure = 1.5
    """A voyage that has lasted this many times its plan, and silence_h more, gets a warning."""
    on_route_nm: Miles = 300
    """A silence between two fixes this close to the planned route is taken to have followed it."""
    nearest_area_nm: MilesOrZero = 600
    """A position outside every area takes the nearest within this distance, and beyond it has no climate."""
