from typing import Annotated

from pydantic import Field

from ..bounds import Hours, HoursOrZero, MilesOrZero
from ..document import Document, Share
from ..slips import Confidence


class ComparisonSettings(Document):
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
