"""The columns or variables of a motion time series: what each is, in which unit, and the channel that it feeds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....models.core.arrays import Floats, Ints
from ....models.core.errors import InputError
from ....models.core.units import spelling_of, unit_named
from ....models.logs.columns import ACCELERATIONS
from ....models.logs.mapping import LogMapping, MappedColumn
from ....models.settings.logs import LogSettings
from ...text.headings import heading_words, label_key
from ...text.units import DEGREES_PER, KNOTS_PER, METRES_PER, MS2_PER
from .acceleration_names import AccelerationName, acceleration_name, sensors_of, unit_in
from .accelerometer import Accelerometer, Axis
from .assumed import AssumedSensorUnit, flag_assumed_units
from .interval import AXES, MOTIONS, Channel, ChannelKind, Observation, Samples
from .reducer import Reducer

_OF_NORTH_OR_EAST = "(?:t|true|n|e|north|east)?"
"""May follow degrees, as in "degrees_north"."""
_OWNER = r"(?:platform|ships?|vessel|mru|imu|ins|gps|gyro)?"
_APPARENT = r"(?:apparent|app|relative|rel)"
_SIGNALS: dict[str, tuple[str, Mapping[str, float]]] = {
    "roll": (r"(?:roll|heel)(?:angle)?", DEGREES_PER),
    "pitch": (r"pitch(?:angle)?", DEGREES_PER),
    "heave": (r"heave", METRES_PER),
    "lat": (r"lat(?:itude)?", DEGREES_PER),
    "lon": (r"lon(?:g|gitude)?|lng", DEGREES_PER),
    "heading": (r"(?:true)?heading|hdg|hdt|orientation", DEGREES_PER),
    "course": (r"cog|course(?:overground)?", DEGREES_PER),
    "speed": (r"sog|speed(?:overground|wrtground)?", KNOTS_PER),
    "wind_speed": (r"(?:true)?wind(?:speed|spd)?(?:true)?|tws", KNOTS_PER),
    "wind_from": (r"(?:true)?wind(?:from|dir|direction|fromdirection)(?:true)?|twd", DEGREES_PER),
    "apparent_speed": (rf"{_APPARENT}wind(?:speed|spd)?|wind(?:speed|spd){_APPARENT}|aws", KNOTS_PER),
    "apparent_angle": (
        rf"{_APPARENT}wind(?:angle|dir|direction)|wind(?:angle|dir|direction){_APPARENT}|awa",
        DEGREES_PER,
    ),
}
_CHANNELS: dict[ChannelKind, tuple[str, str]] = {
    "position": ("lat", "lon"),
    "way": ("speed", "course"),
    "heading": ("heading", ""),
    **{kind: (kind, "") for kind in MOTIONS},
    "wind": ("wind_speed", "wind_from"),
    "apparent_wind": ("apparent_speed", "apparent_angle"),
}
_MAPPED = {
    "lat": ("lat",),
    "lon": ("lon",),
    "heading_deg": ("heading", "course"),
    "speed_kn": ("speed",),
    "wind_speed_kn": ("wind_speed", "apparent_speed"),
    "wind_from_deg": ("wind_from", "apparent_angle"),
    "heel_deg": ("roll",),
    **{f"{kind}{statistic}_{unit}": (kind,) for kind, unit in MOTIONS.items() for statistic in ("", "_max")},
}
"""The signals that a mapping's column can mean."""


def _squeezed(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", "".join(heading_words(text)))


def _spelling(unit: str) -> str:
    # Without its punctuation, "degs" may be a rate in deg/s, or degrees south.
    return f"(?!degs){spelling_of(unit)}{_OF_NORTH_OR_EAST}" if unit == "deg" else spelling_of(unit)


def _unit(text: str, units: Mapping[str, float]) -> str | None:
    return next((unit for unit in units if re.fullmatch(_spelling(unit), _squeezed(text))), None)


@lru_cache(maxsize=4096)
def signal_of(label: str) -> tuple[str, str] | None:
    """The signal that a label names, and the unit in the label. "Roll rate" and "Roll max" name none."""
    text = _squeezed(label)
    for signal, (pattern, units) in _SIGNALS.items():
        spellings = "|".join(map(_spelling, units))
        if match := re.fullmatch(rf"{_OWNER}(?:{pattern})(?P<unit>{spellings})?", text):
            return signal, match["unit"] or ""
    return None


class SignalLabel(NamedTuple):
    name: str
    """In the file."""
    text: str
    """What may say what it is: the name, or a description."""
    unit: str = ""
    """If it is stated apart from the text."""
    mapped: MappedColumn | None = None


def labelled(name: str, text: str, unit: str, mapping: LogMapping | None, number: int | None = None) -> SignalLabel:
    """A column's label, with what a mapping says of that name or that number."""
    entries = {label_key(key): entry for key, entry in mapping.columns.items()} if mapping else {}
    return SignalLabel(name, text, unit, entries.get(f"#{number}") or entries.get(label_key(name)))


def is_motion(label: SignalLabel) -> bool:
    """Whether a column is a motion or an acceleration, which make a table of samples a ship's log."""
    return acceleration_of(label) is not None or (_signal(label) or [""])[0] in MOTIONS


def _signal(label: SignalLabel) -> tuple[str, str] | None:
    """A mapping's word goes first, but only the name can say that a speed is apparent, or a heading a course."""
    named = signal_of(label.text)
    if not label.mapped:
        return named
    if not (signals := _MAPPED.get(label.mapped.column)):
        return None
    if label.mapped.directions == "relative":
        signals = ("apparent_angle",)
    return named if named and named[0] in signals else (signals[0], "")


def acceleration_of(label: SignalLabel) -> AccelerationName | None:
    named = acceleration_name(label.text, label.unit)
    if not label.mapped:
        return named
    if label.mapped.column not in ACCELERATIONS:
        return None
    axis = AXES[ACCELERATIONS.index(label.mapped.column)]
    if named and named.axis:
        return replace(named, axis=axis)
    return AccelerationName(axis, unit_in(label.text), "")


@dataclass(frozen=True)
class _Signal:
    name: str
    """In the file."""
    factor: float


class Signals:
    """The signals of one file."""

    def __init__(self, place: str, labels: Sequence[SignalLabel], settings: LogSettings) -> None:
        self.found: dict[str, _Signal] = {}
        self.accelerometers: dict[str, dict[ChannelKind, Axis]] = {}
        """By the sensor's label, which is empty where the names give none."""
        self.warnings: list[str] = []
        self._place, self._settings = place, settings
        self._assumed_units: dict[str, AssumedSensorUnit] = {}
        self._fed: dict[str, dict[ChannelKind, Axis]] = {}
        accelerations = [(label, named) for label in labels if (named := acceleration_of(label))]
        if [(label.text.casefold(), label.unit, label.mapped) for label, _ in accelerations] == [("az", "", None)]:
            accelerations = []  # On its own, it may as well be an azimuth.
        self._add_accelerometers(accelerations)
        for label in labels:
            if not acceleration_of(label) and (named := _signal(label)):
                self._add(label.name, named[0], (label.mapped and label.mapped.unit) or label.unit or named[1])
        if (wind := self.found.get("wind_speed")) and not re.search(r"true|tws", wind.name.casefold()):
            self.warnings.append(f'"{wind.name}" is taken as true wind. If it is not, name it "apparent_wind_speed".')

    def _add_accelerometers(self, named: Sequence[tuple[SignalLabel, AccelerationName]]) -> None:
        placed = [(label, name) for label, name in named if name.axis]
        if unplaced := ", ".join(f'"{label.name}"' for label, name in named if not name.axis):
            if not placed:
                raise InputError(
                    f"{self._place}: the axis of {unplaced} cannot be told. Name accelerations as acc_x (along the "
                    'deck), acc_y (across it) and acc_z, or give each a column or "ignore" in a mapping.'
                )
            self.warnings.append(f"Accelerations not read, since their names give no axis x, y or z: {unplaced}.")
        for (label, name), sensor in zip(placed, sensors_of([name for _, name in placed]), strict=True):
            axes, kind = self.accelerometers.setdefault(sensor, {}), AXES["xyz".index(str(name.axis))]
            if kind in axes:
                raise self._given_twice(axes[kind].name, label.name, f"acceleration {kind}")
            axes[kind] = Axis(label.name, self._acceleration_unit(label, name))

    def _acceleration_unit(self, label: SignalLabel, name: AccelerationName) -> str | None:
        if label.mapped and label.mapped.unit:
            return label.mapped.unit
        stated = [text for text in (name.unit, label.unit) if text]
        units = {unit_named(text, MS2_PER) for text in stated}
        if None in units or len(units) > 1:
            found = " and ".join(f'"{text}"' for text in stated)
            raise InputError(
                f'{self._place}: "{label.name}" has the unit {found}. Give it one of {", ".join(MS2_PER)}.'
            )
        return next(iter(units), None)

    def _given_twice(self, first: str, second: str, what: str) -> InputError:
        remedy = "Remove or rename the one that is not to be used."
        return InputError(f'{self._place}: "{first}" and "{second}" both give {what}. {remedy}')

    def _add(self, name: str, signal: str, stated: str) -> None:
        if signal in self.found:
            raise self._given_twice(self.found[signal].name, name, signal.replace("_", " "))
        units = _SIGNALS[signal][1]
        setting = ("speed_unit" if signal == "speed" else "wind_unit") if units is KNOTS_PER else ""
        default = getattr(self._settings, setting) if setting else next(iter(units))
        unit = _unit(stated, units) if stated else default
        if unit is None or unit not in units:
            found = f'the unit "{stated}"' if stated else "no unit"
            raise InputError(f'{self._place}: "{name}" has {found}. Give it one of {", ".join(units)}.')
        self.found[signal] = _Signal(name, units[unit])
        # A steady angle of the ship or the wind is in degrees wherever it is logged, and needs no remark.
        if not stated and (units is not DEGREES_PER or signal in MOTIONS):
            self.warnings.append(f'"{name}" has no unit, and is read in {unit}. Add the unit to its name if it is not.')
            if not self._settings.states(setting):
                self._assumed_units[signal] = AssumedSensorUnit(name, unit)

    @property
    def names(self) -> list[str]:
        """Those in the file that are read."""
        axes = (axis for axes in self.accelerometers.values() for axis in axes.values())
        return [each.name for each in (*self.found.values(), *axes)]

    def feed(
        self,
        reducer: Reducer,
        lines: Ints,
        times: Floats,
        values: Mapping[str, Floats],
        vessel: str | None,
        sensor: str,
    ) -> None:
        """`values` has one for each of `times`, under each of `names`. `sensor` is the one that these rows name.

        Of several accelerometers each has a log of its own, with the position. A single one shares the motions' log.
        """
        for column in self._assumed_units.values():
            column.update(values[column.name])
        nothing = np.full(len(times), np.nan)
        parts = {label: "_".join(filter(None, (sensor, label))) for label in self.accelerometers}
        main = next(iter(parts.values())) if len(parts) == 1 else sensor
        for kind, signal_names in _CHANNELS.items():
            signals = [self.found.get(name) for name in signal_names]
            if given := [f'"{signal.name}"' for signal in signals if signal]:
                first, second = (values[s.name] * s.factor if s else nothing for s in signals)
                for part in {main, *(parts.values() if kind == "position" else ())}:
                    reducer.add(Channel(kind, " and ".join(given)), lines, Samples(times, first, second), vessel, part)
        for label, axes in self.accelerometers.items():
            self._fed[parts[label]] = axes
            for kind, axis in axes.items():
                samples = Samples(times, values[axis.name], nothing)
                reducer.add(Channel(kind, axis.name), lines, samples, vessel, parts[label])

    def complete(self, part: str, observations: list[Observation]) -> tuple[list[str], list[str]]:
        """The reducer's `Completion`."""
        flag_assumed_units(self._assumed_units, observations)
        if part not in self._fed:
            return [], []
        accelerometer = Accelerometer(self._place, self._fed[part], observations)
        accelerometer.add_columns(self._settings.least_samples, gives_heel="roll" not in self.found)
        return accelerometer.notes, accelerometer.warnings
