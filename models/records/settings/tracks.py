from ..bounds import Days, Figure, Hours, Miles, MilesOrZero
from ..document import Document


class TrackSettings(Document):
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
