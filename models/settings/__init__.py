"""The settings of `hindsea.toml`. Every one has a default."""

from pydantic import Field

from ..core.document import Record
from .comparison import AlertSettings, ComparisonSettings, ForecastSettings, StudySettings
from .design import ClimateSettings, DesignSettings
from .engineering import CheckSettings, MotionSettings
from .logs import LogSettings, QualitySettings, TrackSettings


class Settings(Record):
    simulated: bool = False
    """The workspace holds simulated data. Every page and summary then says so."""
    logs: LogSettings = Field(default_factory=LogSettings)
    quality: QualitySettings = Field(default_factory=QualitySettings)
    tracks: TrackSettings = Field(default_factory=TrackSettings)
    climate: ClimateSettings = Field(default_factory=ClimateSettings)
    design: DesignSettings = Field(default_factory=DesignSettings)
    motions: MotionSettings = Field(default_factory=MotionSettings)
    checks: CheckSettings = Field(default_factory=CheckSettings)
    comparison: ComparisonSettings = Field(default_factory=ComparisonSettings)
    study: StudySettings = Field(default_factory=StudySettings)
    forecasts: ForecastSettings = Field(default_factory=ForecastSettings)
    alerts: AlertSettings = Field(default_factory=AlertSettings)
