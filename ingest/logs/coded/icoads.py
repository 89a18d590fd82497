"""The meaning of ICOADS's fields, under their IMMA names, whether they came as IMMA or as CSV."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ....models.core.arrays import Floats, Times
from ....models.core.units import KNOT_MS
from ....models.logs.columns import POSITION
from ..draft import Draft
from . import wmo

Field = Callable[[str, str | None], Floats]
"""The numbers of a named field, NaN where missing. What is unreadable is flagged on the column, if one is given."""

_PLATFORMS = np.array(
    ["ship"] * 3 + ["lightship"] * 2 + ["ship"] + ["buoy"] * 3 + ["station"] * 6 + ["rig", "station"], object
)
_PLATFORM_BY_KIND_OF_ID = {3: "buoy", 4: "buoy", 5: "station", 11: "buoy"}
_SHIPS_NUMBERS = (8, 9, 10)
_WAVE_FIELDS = {"sea": ("WH", "WP", "WD"), "swell": ("SH", "SP", "SD"), "swell2": ("SH2", "SP2", "SD2")}
_CHECKED_BY_NCDC = {
    "ZNC": (POSITION,),
    "WNC": ("wind_speed_kn",),
    "ENC": ("sea_height_m", "total_height_m"),
    "FNC": ("swell_height_m",),
}
# These flags judge a whole group, so none condemns a value: 9 is any extreme, a real storm included, and 8 any
# inconsistency. 7 (illegal) is left out: it marks every swell without a direction, and every confused period.
_SUSPECT = (4, 5, 6, 8, 9)
_CALM = 361
_BEAUFORT = 5
_FIVE_KNOT_CLASSES_FROM = np.datetime64("1968-01-01")


def decode(
    draft: Draft, field: Field, vessel: NDArray[np.object_], time_utc: Times, height_unit_m: float = wmo.HALF_METRE
) -> None:
    """Fill a draft with everything but the position."""
    _set_platform(draft, field, vessel)
    _set_wind(draft, field)
    for system, (height, period, direction) in _WAVE_FIELDS.items():
        wmo.set_waves(
            draft,
            system,
            height_m=field(height, f"{system}_height_m") * height_unit_m,
            period=field(period, f"{system}_period_s"),
            direction=field(direction, f"{system}_from_deg"),
        )
    for indicator, column in (("WX", "sea_period_s"), ("SX", "swell_period_s")):
        draft.mark(field(indicator, None) == 1, [column], "from_class")
    wmo.set_wave_method(draft, field("WMI", None))
    wmo.set_exact_way(draft, heading=field("HDG", None), course=field("COG", None), speed_kn=field("SOG", None))
    wmo.set_way(
        draft,
        course_code=field("DS", None),
        speed_code=field("VS", None),
        knots_per_class=np.where(time_utc < _FIVE_KNOT_CLASSES_FROM, 3.0, 5.0),
    )
    wmo.mark_quality(draft, lambda number: field(f"QI{number}", None))
    for name, columns in _CHECKED_BY_NCDC.items():
        draft.mark(np.isin(field(name, None), _SUSPECT), columns, "source_doubtful", f"NCDC quality flag {name}.")


def _set_platform(draft: Draft, field: Field, vessel: NDArray[np.object_]) -> None:
    code = field("PT", None)
    stated = code >= 0
    draft.platform[stated] = _PLATFORMS[np.minimum(code[stated], len(_PLATFORMS) - 1).astype(int)]
    if not stated.all():
        kinds = field("II", None)[~stated].tolist()
        draft.platform[~stated] = [
            "ship" if kind in _SHIPS_NUMBERS else _PLATFORM_BY_KIND_OF_ID.get(kind) or wmo.platform_of(name)
            for kind, name in zip(kinds, vessel[~stated].tolist(), strict=True)
        ]


def _set_wind(draft: Draft, field: Field) -> None:
    speed = draft.values["wind_speed_kn"] = field("W", "wind_speed_kn") / 10 / KNOT_MS
    draft.mark(field("WI", None) == _BEAUFORT, ["wind_speed_kn"], "from_class")
    degrees = field("D", "wind_from_deg")
    bearing = (degrees >= 1) & (degrees <= 360)
    draft.values["wind_from_deg"] = np.where(bearing, degrees, np.nan)
    remarkable = ~bearing & ~np.isnan(degrees) & (~np.isin(degrees, (0, _CALM)) | (speed > 0))
    draft.flag(remarkable, "wind_from_deg", "no_direction", lambda row: f"Code {degrees[row]:g} is no bearing.")
