"""The settings of `[comparison]`, `[study]`, `[forecasts]` and `[alerts]`."""

from typing import Annotated, Any

from pydantic import Field, model_validator

from ..core.document import FEW, Days, Figure, Hours, HoursOrZero, MilesOrZero, NotNegative, Positive, Record, Share
from ..core.plausible import Confidence, Risk, at_most


class ComparisonSettings(Record):
    """How observations are judged, and which voyages enter the rates."""

    coverage_h: Hours = 12
    """An hour is covered when a usable value lies this close to it."""
    min_coverage: Share = 0.5
    """With less coverage, a verdict is unknown unless it is exceeded, and the voyage stays out of the rates."""
    report_interval_h: Hours = 6
    """The time that a report covers when neither the log nor the reports beside it tell."""
    prefer_measured_h: HoursOrZero = 0.5
    """A visual value gives way to a usable measured one this close in time."""
    min_hours: HoursOrZero = 48
    """A shorter voyage stays out of the rates."""
    min_distance_nm: MilesOrZero = 200
    """A voyage over a shorter distance stays out of the rates."""
    min_values: Annotated[int, Field(ge=0, le=1_000_000)] = 6
    """A voyage with fewer usable values stays out of the rates."""
    confidence: Confidence = 0.95
    """The confidence of the intervals on rates."""


class StudySettings(Record):
    """How the fleet's record is analysed."""

    false_alarms: Risk = 0.05
    """The chance of any finding at all in a fleet where nothing is amiss, over all the comparisons made."""
    min_voyages: int = Field(default=4, ge=2, le=1_000_000)
    """A calibration factor from fewer voyages has no interval, and is no finding."""
    resolution: Annotated[NotNegative, at_most(0.5, "", per_cent=100)] = 0.02
    """The share by which rounded logs and the formula for maxima may bias a factor. Intervals are wider by it."""
    height_bands_m: Annotated[tuple[Figure, ...], FEW] = (2, 4, 6, 8)
    """The wave heights that part the bands of `calibration_by_height`."""
    zero_height_m: Figure = 0.25
    """A lower sea is logged as zero. Such seas are left out of both the observed and the climate's distribution."""
    design_bands_m: Annotated[tuple[Figure, ...], FEW] = (4, 6, 8, 10)
    """The design wave heights that part the bands by which rates are grouped."""
    min_roll_deg: Figure = 1
    """The period of a smaller roll says too little about GM to be used."""


_ADDRESS_WORDS = ("webhook", "url", "mail", "smtp", "password", "token", "secret", "block")


class ForecastSettings(Record):
    """How the forecasts in `forecasts/` are used."""

    stale_h: Hours = 36
    """A forecast is stale once the workspace's latest report is this much later than the start of its model run."""
    max_gap_h: Hours = 12
    """A forecast is not interpolated between steps that lie farther apart."""


class AlertSettings(Record):
    """What is worth an alert. Where alerts go is set in the environment, never here: this file is archived."""

    near_ratio: Share = 0.9
    """A value that reaches this share of its voyage's design value or limit is nearly exceeded; 1 turns this off."""
    worse_by: Annotated[Positive, at_most(2, "", per_cent=100)] = 0.1
    """An exceedance is told again whenever it grows by this share of its design value or limit."""
    silent_h: Hours = 48
    """A declared voyage that is under way has gone silent after this long without a report."""
    passages: bool = True
    """Whether passages that no file declares also raise alerts about weather and suspect values."""
    most_messages: Annotated[int, Field(ge=1, le=1_000_000)] = 5
    """When a run finds more news of one kind, at most this many get a message each, and the rest share one."""
    recent_days: Days = 30
    """News that is this much older than the latest report is history, as is a workspace with no report for as long."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_addresses(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if any(word in str(key).lower() for word in _ADDRESS_WORDS):
                raise ValueError(
                    f'"{key}" does not belong here. Set HINDSEA_ALERT_WEBHOOK, HINDSEA_ALERT_EMAIL or '
                    "HINDSEA_ALERT_BLOCKS in the environment. A run archives this file, so change any secret in it."
                )
        return given
