"""The columns or variables of a motion time series: what each is, in which unit, and the channel that it feeds."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .....models.records.arrays import Floats, Ints
from .....models.records.errors import InputError
from .....models.records.settings.logs import LogSettings
from .....models.records.units import FOOT_M, HOUR_S, KNOT_MS
from .acceleration_names import MS2_PER, acceleration_name, acceleration_unit
from .interval import AXES, MOTIONS, Channel, Kind, Samples
from .reducer import Reducer

_ANGLES = {"deg": 1.0, "rad": math.degrees(1)}
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT_M}
KNOTS_PER = {"kn": 1.0, "m/s": 1 / KNOT_MS, "km/h": 1000 / HOUR_S / KNOT_MS, "mph": 5280 * FOOT_M / HOUR_S / KNOT_MS}
_SPELLINGS = {
    "deg": r"(deg(rees?)?|°|º)(t|true|n|e|north|east)?",
    "rad": r"rad(ians?)?",
    "m": r"m|met(er|re)s?",
    "cm": r"cm",
    "mm": r"mm",
    "ft": r"ft|feet|foot",
    "kn": r"kn|kts?|knots?",
    "m/s": r"ms1?|mps|msec|met(er|re)s?(per)?second1?",
    "km/h": r"kmh1?|kph",
    "mph": r"mph",
}
_OWNER = r"(?:platform|ships?|vessel|mru|imu|ins|gps|gyro)?"
_APPARENT = r"(?:apparent|app|relative|rel)"
_SIGNALS: dict[str, tuple[str, Mapping[str, float]]] = {
    "roll": (r"(?:roll|heel)(?:angle)?", _ANGLES),
    "pitch": (r"pitch(?:angle)?", _ANGLES),
    "heave": (r"heave", _LENGTHS),
    "lat": (r"lat(?:itude)?", _ANGLES),
    "lon": (r"lon(?:g|gitude)?|lng", _ANGLES),
    "heading": (r"(?:true)?heading|hdg|hdt|orientation", _ANGLES),
    "course": (r"cog|course(?:overground)?", _ANGLES),
    "speed": (r"sog|speed(?:overground|wrtground)?", KNOTS_PER),
    "wind_speed": (r"(?:true)?wind(?:speed|spd)?(?:true)?|tws", KNOTS_PER),
    "wind_from": (r"(?:true)?wind(?:from|dir|direction|fromdirection)(?:true)?|twd", _ANGLES),
    "apparent_speed": (rf"{_APPARENT}wind(?:speed|spd)?|wind(?:speed|spd){_APPARENT}|aws", KNOTS_PER),
    "apparent_angle": (rf"{_APPARENT}wind(?:angle|dir|direction)|wind(?:angle|dir|direction){_APPARENT}|awa", _ANGLES),
}
_CHANNELS: dict[Kind, tuple[str, str]] = {
    "position": ("lat", "lon"),
    "way": ("speed", "course"),
    "heading": ("heading", ""),
    **{kind: (kind, "") for kind in (*MOTIONS, *AXES)},
    "wind": ("wind_speed", "wind_from"),
    "apparent_wind": ("apparent_speed", "apparent_angle"),
}


def _squeezed(text: str) -> str:
    return re.sub(r"[^a-z0-9°º]", "", text.casefold())


def _unit(text: str) -> str | None:
    return next((unit for unit, spelling in _SPELLINGS.items() if re.fullmatch(spelling, _squeezed(text))), None)


@lru_cache(maxsize=4096)
def signal_of(label: str) -> tuple[str, str] | None:
    """The signal that a label names, and the unit in the label. "Roll rate" and "Roll max" name none."""
    text = _squeezed(label)
    for signal, (pattern, units) in _SIGNALS.items():
        spellings = "|".join(_SPELLINGS[unit] for unit in units)
        if match := re.fullmatch(rf"{_OWNER}(?:{pattern})(?P<unit>{spellings})?", text):
            return signal, match["unit"] or ""
    return None


@dataclass(frozen=True)
class Signal:
    name: str
    """In the file."""
    factor: float


class Signals:
    """The signals of one file."""

    def __init__(self, place: str, labels: Iterable[tuple[str, str, str]], settings: LogSettings) -> None:
        """Each of `labels` is a name in the file, a label that may say what it is, and its unit if stated apart."""
        self.found: dict[str, Signal] = {}
        self.warnings: list[str] = []
        self._place, self._settings = place, settings
        for name, label, stated in labels:
            read = acceleration_name(label, stated)
            if read and read.axis and not read.sensor and (unit := acceleration_unit(stated or read.unit)):
                self.found[read.axis] = Signal(name, MS2_PER[unit])
            elif named := signal_of(label):
                self._add(name, named[0], stated or named[1])
        if (wind := self.found.get("wind_speed")) and not re.search(r"true|tws", wind.name.casefold()):
            self.warnings.append(f'"{wind.name}" is taken as true wind. If it is not, name it "apparent_wind_speed".')

    def _add(self, name: str, signal: str, stated: str) -> None:
        if signal in self.found:
            raise InputError(
                f'{self._place}: "{self.found[signal].name}" and "{name}" both give {signal.replace("_", " ")}. '
                "Remove or rename the one that is not to be used."
            )
        units = _SIGNALS[signal][1]
        unit = _unit(stated) if stated else self._assumed_unit(name, signal)
        if unit is None or unit not in units:
            said = f'the unit "{stated}"' if stated else "no unit"
            raise InputError(f'{self._place}: "{name}" has {said}. Give it one of {", ".join(units)}.')
        self.found[signal] = Signal(name, units[unit])

    def _assumed_unit(self, name: str, signal: str) -> str:
        """A steady angle of the ship or the wind is in degrees wherever it is logged, and needs no remark."""
        units = _SIGNALS[signal][1]
        unit = next(iter(units))
        if units is KNOTS_PER:
            unit = self._settings.speed_unit if signal == "speed" else self._settings.wind_unit
        if units is not _ANGLES or signal in MOTIONS:
            self.warnings.append(f'"{name}" has no unit, and is read in {unit}. Add the unit to its name if it is not.')
        return unit

    @property
    def has_motion(self) -> bool:
        return any(kind in self.found for kind in MOTIONS)

    def feed(
        self, reducer: Reducer, lines: Ints, times: Floats, read: Callable[[str], Floats], vessel: str | None
    ) -> None:
        """`read` gives the values under a name in the file, one for each of `times`."""
        for kind, parts in _CHANNELS.items():
            signals = [self.found.get(part) for part in parts]
            if given := [f'"{signal.name}"' for signal in signals if signal]:
                first, second = (read(s.name) * s.factor if s else np.full(len(times), np.nan) for s in signals)
                reducer.add(Channel(kind, " and ".join(given)), lines, Samples(times, first, second), vessel)
