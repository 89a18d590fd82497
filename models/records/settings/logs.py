"""How logs are read where they do not say. A mapping file can set each of these for its own logs."""

from typing import Annotated, Literal

from pydantic import Field

from ..bounds import Figure
from ..document import Document, Positive

HeightUnit = Literal["m", "ft", "half_m"]
WindUnit = Literal["kn", "m/s", "km/h", "mph", "bft"]
SpeedUnit = Literal["kn", "m/s", "km/h", "mph"]
DateOrder = Literal["auto", "dmy", "mdy", "ymd"]
Directions = Literal["true", "relative"]
Amplitudes = Literal["single", "double"]
ClassValue = Literal["middle", "upper"]
UtcOffset = Annotated[float, Field(strict=True, ge=-14, le=14)]


class LogSettings(Document):
    """How logs are read."""

    height_unit: HeightUnit = "m"
    """The unit of a wave height for which the log gives none: m, ft or half_m (half metres)."""
    marine_height_unit: HeightUnit = "half_m"
    """The unit of the wave heights in NOAA's older Marine CSV, which states none."""
    wind_unit: WindUnit = "kn"
    """The unit of a wind speed for which the log gives none: kn, m/s, km/h, mph or bft."""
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
