"""What a column holds, from its header. One word that is not understood makes the column unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ....models.logs.columns import COLUMNS
from ....models.logs.mapping import MappedColumn, units_of
from .vocabulary import UNKNOWN, ideas_in

TIME_PARTS = ("date", "time", "year", "month", "day", "hour", "minute")
PLACES = ("lat", "lon", "position")
ZONES = ("utc_offset_h", "zone_description", "zone")
CONTINUED = "continued"
"""A further cell of the position beside it, such as its minutes."""

_WAVES = frozenset({"sea", "wave", "swell"})
_MOTIONS = frozenset({"roll", "pitch", "heave"})
_SUBJECTS = frozenset({*_WAVES, *_MOTIONS, *PLACES, "wind", "heading", "course", "date", "time", "zone", "zd", "gust"})
UNITS = frozenset({"m", "ft", "cm", "douglas", "kn", "m/s", "km/h", "mph", "bft", "deg", "rad", "s", "h"})
UNITS |= {"m/s2", "g", "mg"}
_POSITION_PARTS = frozenset({"deg", "min", "s", "hemisphere"})
_CLOCKS = frozenset({"utc", "local"})
_ORDERS = frozenset({"dmy", "mdy", "ymd"})
_REFERENCES = frozenset({"true", "relative", "apparent"})
_AMPLITUDES = frozenset({"single", "double"})
_OF_A_GROUP = UNITS | _AMPLITUDES | {"max", "significant", "relative", "measured", "instrument"}
"""What a group such as "Waves (ft)" says of the "Sea" and the "Swell" under it, if it suits them."""
_DERIVED = {"voyage", "area", "flags", "source_file", "source_part", "source_line", "report_id", "platform"}
_DERIVED |= {"on_track", "in_port", "usable_wave_height_m", "logged_vessel"}

APPARENT_RANK = 200
"""What a column's rank loses by being relative or apparent."""
BY_ITS_NEIGHBOUR = "by its neighbour"
"""The idea of a speed that is apparent only because the column beside it is."""
OF_THE_TRUE_WIND = "of the true wind"
"""The idea of a direction that is given from the bow, and is not the apparent wind's."""

Ideas = frozenset[str]


@dataclass(frozen=True)
class HeaderField:
    target: str
    """One of `COLUMNS`, a part of the time, a zone, a position, "vessel", "measured" or "ignore"."""
    ideas: Ideas = frozenset()
    """All that the header says, such as "utc", "relative" or "double"."""
    unit: str | None = None
    rank: int = 0
    """Of two columns for one target, the lower is preferred."""
    mapped: bool = False

    def says(self, *ideas: str) -> bool:
        return not self.ideas.isdisjoint(ideas)

    @property
    def is_measured(self) -> bool:
        return self.says("measured", "instrument")

    @property
    def is_apparent(self) -> bool:
        """For a wind's speed. A direction that is relative to the bow may still be the true wind's."""
        return self.says("relative", "apparent")

    @property
    def stated_zone(self) -> str | None:
        """The `UTC+2` of a header such as "Time (UTC+2)"."""
        return next((idea for idea in self.ideas if idea.startswith("UTC")), None)


@lru_cache(maxsize=20_000)
def field_of(parts: tuple[str, ...]) -> HeaderField | None:
    """The meaning of a column's header cells, which are given from the top down."""
    if parts and parts[-1].lower() in _DERIVED:
        return HeaderField("ignore")
    ideas: Ideas = frozenset()
    offered: Ideas = frozenset()
    for part in reversed(parts):
        above = ideas_in(part)
        if "forecast" in above or "other" in above or ("temperature" in above and ideas - UNITS == {"sea"}):
            return None
        # A group's name can reach over columns that are none of its own.
        unknown = bool(above & {UNKNOWN, "temperature"})
        foreign = unknown or (above & _SUBJECTS and above & _SUBJECTS != ideas & _SUBJECTS)
        if not (ideas & _SUBJECTS or ideas in ({"vessel"}, {"measured"})) or not (foreign or "vessel" in above):
            ideas |= above
        elif unknown:
            offered |= above & {"double"}
        elif any(above & kin and ideas & kin for kin in (_WAVES, _MOTIONS)):
            offered |= above & _OF_A_GROUP
    return (_interpret(ideas | offered) if offered else None) or _interpret(ideas)


def mapped_field(entry: MappedColumn, parts: Sequence[str]) -> HeaderField:
    """A mapping's word for a column. What the mapping leaves open, the header may still say."""
    ideas = frozenset().union(*map(ideas_in, parts)) - {"hemisphere"}
    if entry.directions == "relative":
        ideas = _from_the_bow(ideas)
    elif reference := entry.directions or entry.wind:
        ideas = ideas - _REFERENCES | {reference}
    if entry.amplitudes:
        ideas = ideas - _AMPLITUDES | {entry.amplitudes}
    if entry.column == "time_utc":
        return HeaderField("time", ideas & _ORDERS | {"utc"}, mapped=True)
    units = set(units_of(entry.column))
    implied = {unit for idea, unit in (("force", "bft"), ("state", "douglas")) if idea in ideas}
    stated = {entry.unit} if entry.unit else units & ideas or units & implied
    return HeaderField(entry.column, ideas, min(stated) if len(stated) == 1 else None, rank=-100, mapped=True)


def _from_the_bow(ideas: Ideas) -> Ideas:
    return ideas - {"true"} | {"relative"} | ({OF_THE_TRUE_WIND} if "true" in ideas else set())


def _interpret(ideas: Ideas) -> HeaderField | None:
    if not ideas or UNKNOWN in ideas:
        return None
    for rule in (_identity, _zone, _time, _position, _sensor, _motion, _waves, _wind, _navigation):
        if field := rule(ideas):
            return field
    return None


def _measure(
    target: str, ideas: Ideas, allowed: set[str], rank: int = 0, unit: str | None = None
) -> HeaderField | None:
    """A field of numbers, if the header has only the allowed ideas and at most one unit, which suits it."""
    units = units_of(target)
    stated = ideas & UNITS
    if not ideas - stated <= allowed | {"measured", "noon"} or len(stated) > 1 or not stated <= set(units):
        return None
    if len(ideas & _AMPLITUDES) > 1 or ("true" in ideas and len(ideas & _REFERENCES) > 1):
        return None
    unit = next(iter(stated), unit)
    rank = 10 * rank + APPARENT_RANK * bool(ideas & {"relative", "apparent"}) + 100 * (unit in ("bft", "douglas"))
    # Two columns in different units say the same, so either will do.
    return HeaderField(target, ideas, unit, rank + (units.index(unit) if len(units) > 2 and unit in units else 0))


def _identity(ideas: Ideas) -> HeaderField | None:
    if ideas <= {"vessel", "name", "callsign", "imo"} and ideas != {"name"}:
        return HeaderField("vessel", ideas, rank=2 if "imo" in ideas else int("callsign" in ideas))
    if ideas == {"measured"}:
        return HeaderField("measured")
    return _measure("interval_h", ideas, {"interval"}) if ideas == {"interval", "h"} else None


def _zone(ideas: Ideas) -> HeaderField | None:
    if not ideas <= {"zone", "zd", "offset", "time", "h", "vessel", "single", "towards", "direction", *_CLOCKS}:
        return None
    if "zd" in ideas:
        return HeaderField("zone_description", ideas, rank=1)
    if "towards" not in ideas and ("offset" in ideas or {"zone", "utc"} <= ideas) and ideas & {"utc", "zone"}:
        return HeaderField("utc_offset_h", ideas)
    return HeaderField("zone", ideas, rank=2) if ideas & {"zone", "offset"} else None


def _time(ideas: Ideas) -> HeaderField | None:
    zones = {idea for idea in ideas if idea.startswith("UTC")}
    core = ideas - _CLOCKS - _ORDERS - zones - {"noon", "vessel"}
    if len(ideas & _CLOCKS) > 1:
        return None
    if core and core <= {"date", "time", "h"} and core != {"h"}:
        return HeaderField("date" if "date" in core else "time", ideas)
    if not core and (ideas & _CLOCKS or zones or ideas & _ORDERS):
        return HeaderField("date" if ideas & _ORDERS else "time", ideas)
    parts = {"year": "year", "month": "month", "day": "day", "h": "hour"}
    core -= {"date", "time"}
    return HeaderField(parts[min(core)], ideas) if len(core) == 1 and core <= parts.keys() else None


def _position(ideas: Ideas) -> HeaderField | None:
    if ideas <= _POSITION_PARTS:
        return HeaderField(CONTINUED, ideas)
    forms = {"ddmm", "dd.mm", "north", "south", "east", "west", "m", "noon", "ground", "vessel", "direction"}
    if not ideas & set(PLACES) or not ideas <= {*PLACES, *_POSITION_PARTS, *forms}:
        return None
    axes = ideas & {"lat", "lon"}
    return HeaderField(min(axes) if len(axes) == 1 else "position", ideas, next(iter(ideas & {"ddmm", "dd.mm"}), None))


def _sensor(ideas: Ideas) -> HeaderField | None:
    """A steady list, or the largest acceleration along one axis. The vocabulary takes a Z for UTC."""
    if "heel" in ideas:
        return _measure("heel_deg", ideas, {"heel", "angle", "mean", "vessel"})
    axes = {"x": "x", "y": "y", "utc": "z", "vertical": "z", "heave": "z"}
    named = {axes[idea] for idea in ideas & axes.keys()}
    if "acceleration" not in ideas or len(named) != 1 or not ideas & {"max", "peak"} or not ideas & UNITS:
        return None
    return _measure(f"acceleration_{named.pop()}_max_ms2", ideas, {"acceleration", "max", "peak", *axes})


def _motion(ideas: Ideas) -> HeaderField | None:
    if len(motions := ideas & _MOTIONS) != 1:
        return None
    (motion,) = motions
    if ideas & {"period", "s"}:
        return _measure(
            f"{motion}_period_s",
            ideas,
            {motion, "period", "mean", "vessel", *(_AMPLITUDES | {"angle"} if "period" in ideas else ())},
        )
    if len(statistics := ideas & {"max", "peak", "significant", "mean"}) > 1:
        return None
    kind = "_max" if statistics & {"max", "peak"} else "_significant" if "significant" in statistics else ""
    target = f"{motion}{kind}_{'m' if motion == 'heave' else 'deg'}"
    return _measure(target, ideas, {motion, "angle", "side", "vessel", *statistics, *_AMPLITUDES})


def _waves(ideas: Ideas) -> HeaderField | None:
    implied = ("height" in ideas and ideas & {"significant", "max"}) or (
        "total" in ideas and ideas & {"height", "period", "direction"}
    )
    if not (ideas & _WAVES or "douglas" in ideas or implied):
        return None
    if "total" in ideas or {"sea", "swell"} <= ideas:
        system = "total"
    elif "swell" in ideas:
        system = "swell2" if "second" in ideas else "swell"
    elif ideas & {"sea", "wind", "douglas"}:
        system = "sea"
    else:
        system = "total"
    named = {*_WAVES, "total", "mean", "significant", *(("first", "second") if "swell" in ideas else ("wind",))}
    if ideas & {"height", "significant", "period", "direction", *UNITS}:
        named.add("instrument")  # A bare "Wave radar" may hold anything, such as "on".
    ahead = -3 if ideas & {"measured", "instrument"} else 0
    if ideas & {"period", "s"}:
        return _measure(f"{system}_period_s", ideas, {*named, "period", "peak"}, ahead + ("peak" in ideas))
    if ideas & {"direction", "deg"} and not ideas & {"height", "state", "m", "ft"}:
        return _measure(f"{system}_from_deg", ideas, {*named, "direction", "towards", *_REFERENCES}, ahead)
    if "max" in ideas:
        return _measure(f"{system}_height_max_m", ideas, named - {"significant", "mean"} | {"height", "max"}, ahead)
    in_classes = bool(ideas & {"state", "force"}) and "height" not in ideas
    if in_classes and system.startswith("swell") and not ideas & UNITS:
        return None
    allowed = {*named, "height", "state", "force", "direction", "h"}
    rank = ahead + ("significant" not in ideas)
    return _measure(f"{system}_height_m", ideas - {"h"}, allowed, rank, "douglas" if in_classes else None)


def _wind(ideas: Ideas) -> HeaderField | None:
    if not ideas & {"wind", "gust", "bft"}:
        return None
    named = {"wind", "mean", *_REFERENCES}
    if ideas & {"direction", "deg", "angle"} and not ideas & {"speed", "force", *UNITS - {"deg", "rad"}}:
        if "angle" in ideas:
            ideas = _from_the_bow(ideas)
        return _measure("wind_from_deg", ideas, {*named, "direction", "angle", "towards", OF_THE_TRUE_WIND})
    highest = ideas & {"gust", "max", "peak"}
    if highest and "mean" in ideas:
        return None
    target = "wind_max_kn" if highest else "wind_speed_kn"
    rank = bool(highest) and "gust" not in ideas
    allowed = {*named, *highest, "speed", "force", "direction"}
    return _measure(target, ideas, allowed, rank, "bft" if "force" in ideas else None)


def _navigation(ideas: Ideas) -> HeaderField | None:
    if ideas & {"heading", "course"}:
        allowed = {"heading", "course", "true", "vessel", "ground", "mean"}
        rank = 4 * ("heading" not in ideas) + 2 * ("mean" in ideas) + ("true" not in ideas)
        return _measure("heading_deg", ideas, allowed, rank)
    if ideas & {"speed", "ground", "water"}:
        rank = 3 * ("mean" in ideas) + (0 if "ground" in ideas else 2 if "water" in ideas else 1)
        return _measure("speed_kn", ideas, {"speed", "ground", "water", "vessel", "mean"}, rank)
    return None


def is_observation(field: HeaderField | None) -> bool:
    return field is not None and field.target in (*COLUMNS, "position") and field.target != "utc_offset_h"
