from typing import Annotated

from pydantic import Field

from ..bounds import Figure, FigureOrZero, Hours, MilesOrZero
from ..document import Document, Share
from ..slips import Confidence


class ClimateSettings(Document):
    """How the user's own statistics and hindcasts are used."""

    fit_limit: Confidence = 0.9995
    """A table's fit leaves out the classes from this cumulative share up, which hold too few sea states."""
    longest_season_months: Annotated[int, Field(strict=True, ge=1, le=12)] = 5
    """A table of more months is scaled to each of them by the built-in climate's seasons. With 12, none is."""
    hindcast_class_m: Annotated[float, Field(strict=True, ge=0.1, le=2)] = 0.5
    """The width of the classes of wave height in the tables that are made from a hindcast."""
    hindcast_min_years: FigureOrZero = 5
    """A hindcast sets a month's climate only where it holds this many years of that month."""
    hindcast_min_cover: Share = 0.5
    """A hindcast sets an area's climate only where it covers this share of the area's sea, or names the area."""
    hindcast_max_gap_h: Hours = 6
    """A hindcast is not interpolated between times that lie farther apart, nor made into tables at a longer step."""
    site_radius_nm: MilesOrZero = 30
    """A time series of one site holds for reports this close to it."""
    fleet_prior_reports: Figure = 25
    """In the fleet climate, an area's statistics weigh as much as this many independent reports."""
    fleet_persistence_h: Hours = 24
    """In the fleet climate, the time over which the correlation of the weather falls to 1/e."""
