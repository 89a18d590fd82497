"""The headings of voyages.csv as people type them: "Sailed", "Voyage no.", "Design Hs (ft)"."""

import re
from collections.abc import Collection
from functools import lru_cache

from ..text.headings import heading_key, heading_words, split_unit

SYNONYMS = {
    "voyage": "id voy voyage_id transport",
    "vessel": "ship mv m_v carrier",
    "cargo_type": "cargo type_cargo",
    "departure": "etd dep",
    "departed": "sailed sailing atd left",
    "arrived": "arrival arr ata",
    "from": "origin load_port loadport loading_port port_loading pol departure_port from_port",
    "to": "destination discharge_port disport port_discharge pod arrival_port to_port",
    "hs": "hsig h_s wave_height significant_wave_height sig_wave_height",
    "hmax": "max_wave_height maximum_wave_height",
    "draft": "draught",
    "kg": "vcg",
    "roll": "roll_angle roll_amplitude max_roll roll_max",
    "pitch": "pitch_angle pitch_amplitude max_pitch pitch_max",
    "mean_periods": "mean_period",
    "speed": "service_speed transit_speed",
    "wind_1min": "1min_wind wind_speed_1min 1min_wind_speed",
    "wind_10min": "10min_wind wind_speed_10min 10min_wind_speed",
}
_USUAL = {other: key for key, others in SYNONYMS.items() for other in others.split()}
_FILLERS = {"of", "name", "no", "nr", "number", "ref", "date", "time", "utc", "gmt", "design", "approved", "actual"}

_UNITS = {"_m": "m", "_deg": "deg", "_kn": "kn", "_ms2": "m/s2", "_s": "s", "_t": "t", "_percent": None, "_t_m": None}
_IN_HEADINGS = ("m", "ft", "cm", "deg", "rad", "kn", "m/s", "km/h", "mph", "m/s2", "g", "s", "t")


def _plain(heading: str) -> str:
    name = "_".join(word for word in heading_words(heading[:200]) if word not in _FILLERS)
    name = re.sub(r"(?<=\d)_?min(?:ute)?(?:_mean)?", "min", name)
    return _USUAL.get(name, name)


@lru_cache(maxsize=4096)
def usual_key(heading: str) -> str:
    """A heading as a key, with Hindsea's word for a name, a place or a time."""
    name = _plain(heading)
    return (
        name
        if name in ("voyage", "vessel", "cargo_type", "departure", "departed", "arrived", "from", "to")
        else heading_key(heading)
    )


def unit_of(key: str) -> str | None:
    """The unit that ends a key, if a table may give its values in others."""
    return _UNITS.get(max((end for end in _UNITS if key.endswith(end)), key=len, default=""))


def with_unit(heading: str, keys: Collection[str]) -> tuple[str | None, str | None]:
    """The key of a heading that has another unit than the key's, or none; and that unit."""
    for name, unit in (split_unit(heading[:200], _IN_HEADINGS), (heading, None)):
        stem = _plain(name)
        if found := [stem + end for end, own in _UNITS.items() if own and stem + end in keys and unit_of(stem + end)]:
            return found[0], unit
    return None, None
