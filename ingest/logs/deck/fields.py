"""What a column holds, from its header. One word that is not understood makes the column unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ....models.logs.columns import COLUMNS
from ....models.logs.mapping import MappedColumn, units_of
from ....models.logs.remarks import REMARKS
from .vocabulary import UNKNOWN, names_remarks, terms_in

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
_DERIVED |= {"on_track", "in_port", "usable_wave_height_m", "logged_vessel", "relative_wave_heading_deg", "kept_from"}

APPARENT_RANK = 200
"""What a column's rank loses by being relative or apparent."""
BY_ITS_NEIGHBOUR = "by its neighbour"
"""The term of a speed that is apparent only because the column beside it is."""
OF_THE_TRUE_WIND = "of the true wind"
"""The term of a direction that is given from the bow, and is not the apparent wind's."""
BOTH_CLOCKS = "both clocks"
"""The term of a header such as "Time LT/UTC"."""

Terms = frozenset[str]


@dataclass(frozen=True)
class HeaderField:
    target: str
    """One of `COLUMNS`, a part of the time, a zone, a position, "vessel", "measured", "remarks" or "ignore"."""
    terms: Terms = frozenset()
    """All that the header says, such as "utc", "relative" or "double"."""
    unit: str | None = None
    rank: int = 0
    """Of two columns for one target, the lower is preferred."""
    mapped: bool = False

    def says(self, *terms: str) -> bool:
        return not self.terms.isdisjoint(terms)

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
        return next((term for term in self.terms if term.startswith("UTC")), None)


@lru_cache(maxsize=20_000)
def field_of(parts: tuple[str, ...]) -> HeaderField | None:
    """The meaning of a column's header cells, which are given from the top down."""
    if parts and parts[-1].lower() in _DERIVED:
        return HeaderField("ignore")
    named = [part for part in parts if part.lower().strip("()[]- ") not in ("", "text")]
    if named and names_remarks(named[-1]):
        return HeaderField(REMARKS)
    terms: Terms = frozenset()
    offered: Terms = frozenset()
    for part in reversed(parts):
        above = terms_in(part)
        if "forecast" in above or "other" in above or ("temperature" in above and terms - UNITS == {"sea"}):
            return None
        # A group's name can reach over columns that are none of its own.
        unknown = bool(above & {UNKNOWN, "temperature"})
        foreign = unknown or (above & _SUBJECTS and above & _SUBJECTS != terms & _SUBJECTS)
        if not (terms & _SUBJECTS or terms in ({"vessel"}, {"measured"})) or not (foreign or "vessel" in above):
            terms |= above
        elif unknown:
            offered |= above & {"double"}
        elif any(above & kin and terms & kin for kin in (_WAVES, _MOTIONS)):
            offered |= above & _OF_A_GROUP
    return (interpret(terms | offered) if offered else None) or interpret(terms)


def mapped_field(entry: MappedColumn, parts: Sequence[str]) -> HeaderField:
    """The field that a mapping gives a column. What the mapping leaves open, the header may still say."""
    terms = frozenset().union(*map(terms_in, parts)) - {"hemisphere"}
    if entry.directions == "relative":
        terms = _from_the_bow(terms)
    elif reference := entry.directions or entry.wind:
        terms = terms - _REFERENCES | {reference}
    if entry.amplitudes:
        terms = terms - _AMPLITUDES | {entry.amplitudes}
    if entry.column == "time_utc":
        return HeaderField("time", terms & _ORDERS | {"utc"}, mapped=True)
    units = set(units_of(entry.column))
    implied = {unit for term, unit in (("force", "bft"), ("state", "douglas")) if term in terms}
    stated = {entry.unit} if entry.unit else units & terms or units & implied
    return HeaderField(entry.column, terms, min(stated) if len(stated) == 1 else None, rank=-100, mapped=True)


def _from_the_bow(terms: Terms) -> Terms:
    return terms - {"true"} | {"relative"} | ({OF_THE_TRUE_WIND} if "true" in terms else set())


@lru_cache(maxsize=20_000)
def interpret(terms: Terms) -> HeaderField | None:
    """The field that some terms name, if they all fit it."""
    if not terms or UNKNOWN in terms:
        return None
    for rule in (_identity, _zone, _time, _position, _sensor, _motion, _waves, _wind, _navigation):
        if field := rule(terms):
            return field
    return None


def _measure(
    target: str, terms: Terms, allowed: set[str], rank: int = 0, unit: str | None = None
) -> HeaderField | None:
    """A field of numbers, if the header has only the allowed terms and at most one unit, which suits it."""
    units = units_of(target)
    stated = terms & UNITS
    if not terms - stated <= allowed | {"measured", "noon"} or len(stated) > 1 or not stated <= set(units):
        return None
    if len(terms & _AMPLITUDES) > 1 or ("true" in terms and len(terms & _REFERENCES) > 1):
        return None
    unit = next(iter(stated), unit)
    rank = 10 * rank + APPARENT_RANK * bool(terms & {"relative", "apparent"}) + 100 * (unit in ("bft", "douglas"))
    # Two columns in different units say the same, so either will do.
    return HeaderField(target, terms, unit, rank + (units.index(unit) if len(units) > 2 and unit in units else 0))


def _identity(terms: Terms) -> HeaderField | None:
    if terms <= {"vessel", "name", "callsign", "imo"} and terms != {"name"}:
        return HeaderField("vessel", terms, rank=2 if "imo" in terms else int("callsign" in terms))
    if terms == {"measured"}:
        return HeaderField("measured")
    return _measure("interval_h", terms, {"interval"}) if terms == {"interval", "h"} else None


def _zone(terms: Terms) -> HeaderField | None:
    if not terms <= {"zone", "zd", "offset", "time", "h", "vessel", "single", "towards", "direction", *_CLOCKS}:
        return None
    if "zd" in terms:
        return HeaderField("zone_description", terms, rank=1)
    if "towards" not in terms and ("offset" in terms or {"zone", "utc"} <= terms) and terms & {"utc", "zone"}:
        return HeaderField("utc_offset_h", terms)
    return HeaderField("zone", terms, rank=2) if terms & {"zone", "offset"} else None


def _time(terms: Terms) -> HeaderField | None:
    zones = {term for term in terms if term.startswith("UTC")}
    core = terms - _CLOCKS - _ORDERS - zones - {"noon", "vessel"}
    if len(terms & _CLOCKS) > 1:
        is_time = core <= {"date", "time"} and "time" in core
        return HeaderField("date" if "date" in core else "time", terms - _CLOCKS | {BOTH_CLOCKS}) if is_time else None
    if core and core <= {"date", "time", "h"} and core != {"h"}:
        return HeaderField("date" if "date" in core else "time", terms)
    if not core and (terms & _CLOCKS or zones or terms & _ORDERS):
        return HeaderField("date" if terms & _ORDERS else "time", terms)
    parts = {"year": "year", "month": "month", "day": "day", "h": "hour"}
    core -= {"date", "time"}
    return HeaderField(parts[min(core)], terms) if len(core) == 1 and core <= parts.keys() else None


def _position(terms: Terms) -> HeaderField | None:
    if terms <= _POSITION_PARTS:
        return HeaderField(CONTINUED, terms)
    forms = {"ddmm", "dd.mm", "north", "south", "east", "west", "m", "noon", "ground", "vessel", "direction"}
    if not terms & set(PLACES) or not terms <= {*PLACES, *_POSITION_PARTS, *forms}:
        return None
    axes = terms & {"lat", "lon"}
    return HeaderField(min(axes) if len(axes) == 1 else "position", terms, next(iter(terms & {"ddmm", "dd.mm"}), None))


def _sensor(terms: Terms) -> HeaderField | None:
    """A steady list, or the largest acceleration along one axis. The vocabulary takes a Z for UTC."""
    if "heel" in terms:
        return _measure("heel_deg", terms, {"heel", "angle", "mean", "vessel"})
    axes = {"x": "x", "y": "y", "utc": "z", "vertical": "z", "heave": "z"}
    named = {axes[term] for term in terms & axes.keys()}
    if "acceleration" not in terms or len(named) != 1 or not terms & {"max", "peak"} or not terms & UNITS:
        return None
    return _measure(f"acceleration_{named.pop()}_max_ms2", terms, {"acceleration", "max", "peak", *axes})


def _motion(terms: Terms) -> HeaderField | None:
    if len(motions := terms & _MOTIONS) != 1:
        return None
    (motion,) = motions
    if terms & {"period", "s"}:
        return _measure(
            f"{motion}_period_s",
            terms,
            {motion, "period", "mean", "vessel", *(_AMPLITUDES | {"angle"} if "period" in terms else ())},
        )
    if len(statistics := terms & {"max", "peak", "significant", "mean"}) > 1:
        return None
    kind = "_max" if statistics & {"max", "peak"} else "_significant" if "significant" in statistics else ""
    target = f"{motion}{kind}_{'m' if motion == 'heave' else 'deg'}"
    return _measure(target, terms, {motion, "angle", "side", "vessel", *statistics, *_AMPLITUDES})


def _waves(terms: Terms) -> HeaderField | None:
    implied = ("height" in terms and terms & {"significant", "max"}) or (
        "total" in terms and terms & {"height", "period", "direction"}
    )
    if not (terms & _WAVES or "douglas" in terms or implied):
        return None
    if "total" in terms or {"sea", "swell"} <= terms:
        system = "total"
    elif "swell" in terms:
        system = "swell2" if "second" in terms else "swell"
    elif terms & {"sea", "wind", "douglas"}:
        system = "sea"
    else:
        system = "total"
    named = {*_WAVES, "total", "mean", "significant", *(("first", "second") if "swell" in terms else ("wind",))}
    if terms & {"height", "significant", "period", "direction", *UNITS}:
        named.add("instrument")  # A bare "Wave radar" may hold anything, such as "on".
    ahead = -3 if terms & {"measured", "instrument"} else 0
    if terms & {"period", "s"}:
        return _measure(f"{system}_period_s", terms, {*named, "period", "peak"}, ahead + ("peak" in terms))
    if terms & {"direction", "deg"} and not terms & {"height", "state", "m", "ft"}:
        return _measure(f"{system}_from_deg", terms, {*named, "direction", "towards", *_REFERENCES}, ahead)
    if "max" in terms:
        return _measure(f"{system}_height_max_m", terms, named - {"significant", "mean"} | {"height", "max"}, ahead)
    in_classes = bool(terms & {"state", "force"}) and "height" not in terms
    if in_classes and system.startswith("swell") and not terms & UNITS:
        return None
    allowed = {*named, "height", "state", "force", "direction", "h"}
    rank = ahead + ("significant" not in terms)
    return _measure(f"{system}_height_m", terms - {"h"}, allowed, rank, "douglas" if in_classes else None)


def _wind(terms: Terms) -> HeaderField | None:
    if not terms & {"wind", "gust", "bft"}:
        return None
    named = {"wind", "mean", *_REFERENCES}
    if terms & {"direction", "deg", "angle"} and not terms & {"speed", "force", *UNITS - {"deg", "rad"}}:
        if "angle" in terms:
            terms = _from_the_bow(terms)
        return _measure("wind_from_deg", terms, {*named, "direction", "angle", "towards", OF_THE_TRUE_WIND})
    highest = terms & {"gust", "max", "peak"}
    if highest and "mean" in terms:
        return None
    target = "wind_max_kn" if highest else "wind_speed_kn"
    rank = bool(highest) and "gust" not in terms
    allowed = {*named, *highest, "speed", "force", "direction"}
    return _measure(target, terms, allowed, rank, "bft" if "force" in terms else None)


def _navigation(terms: Terms) -> HeaderField | None:
    if terms & {"heading", "course"}:
        allowed = {"heading", "course", "true", "vessel", "ground", "mean"}
        rank = 4 * ("heading" not in terms) + 2 * ("mean" in terms) + ("true" not in terms)
        return _measure("heading_deg", terms, allowed, rank)
    if terms & {"speed", "ground", "water"}:
        rank = 3 * ("mean" in terms) + (0 if "ground" in terms else 2 if "water" in terms else 1)
        return _measure("speed_kn", terms, {"speed", "ground", "water", "vessel", "mean"}, rank)
    return None


def is_observation(field: HeaderField | None) -> bool:
    return field is not None and field.target in (*COLUMNS, "position") and field.target != "utc_offset_h"
