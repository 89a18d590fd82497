"""The columns or variables of a motion time series: what each is, in which unit, and the channel that it feeds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints
from ....models.core.errors import InputError
from ....models.core.units import unit_named
from ....models.logs.columns import ACCELERATIONS
from ....models.logs.mapping import LogMapping, MappedColumn
from ....models.settings.logs import LogSettings
from ...text.headings import label_key
from ...text.units import DEGREES_PER, KNOTS_PER, MS2_PER
from .acceleration_names import AccelerationName, acceleration_name, sensors_of, unit_in
from .accelerometer import Accelerometer, Axis
from .assumed import AssumedSensorUnit, flag_assumed_units
from .interval import AXES, MOTIONS, Channel, ChannelKind, Observation, Samples
from .reducer import Reducer
from .signal_names import UNITS_OF, WIND_SIGNALS, SignalName, says_apparent, says_true, signal_of, unit_of
from .statistics import markers

_CHANNELS: dict[ChannelKind, tuple[str, str]] = {
    "position": ("lat", "lon"),
    "way": ("speed", "course"),
    "heading": ("heading", ""),
    **{kind: (kind, "") for kind in ("yaw", *MOTIONS)},
    "wind": ("wind_speed", "wind_from"),
    "bow_wind": ("wind_speed", "bow_angle"),
    "apparent_wind": ("apparent_speed", "apparent_angle"),
}
_MAPPED = {
    "lat": ("lat",),
    "lon": ("lon",),
    "heading_deg": ("heading", "course"),
    "speed_kn": ("speed",),
    "wind_speed_kn": ("wind_speed", "apparent_speed"),
    "wind_from_deg": ("wind_from", "apparent_angle", "bow_angle"),
    "heel_deg": ("roll",),
    **{f"{kind}{statistic}_{unit}": (kind,) for kind, unit in MOTIONS.items() for statistic in ("", "_max")},
}
"""The signals that a mapping's column can mean."""
_AS_APPARENT = {"wind_speed": "apparent_speed", "wind_from": "apparent_angle"}
_DIRECTED = ("wind_from", "wind_east")
_LEAST_MARKER_OF_WIND = 99


class SignalLabel(NamedTuple):
    name: str
    """In the file."""
    text: str
    """What may say what it is: the name, or a description."""
    unit: str = ""
    """If it is stated apart from the text."""
    mapped: MappedColumn | None = None
    remark: str = ""
    """What else the file says of it."""
    zero_deg: float = 0
    """Where the zero of an anemometer points, from the bow."""


def labelled(name: str, text: str, unit: str, mapping: LogMapping | None, number: int | None = None) -> SignalLabel:
    """A column's label, with what a mapping says of that name or that number."""
    entries = {label_key(key): entry for key, entry in mapping.columns.items()} if mapping else {}
    return SignalLabel(name, text, unit, entries.get(f"#{number}") or entries.get(label_key(name)))


def is_motion(label: SignalLabel) -> bool:
    """Whether a column is a motion or an acceleration, which make a table of samples a ship's log."""
    return acceleration_of(label) is not None or (_signal(label) or [""])[0] in MOTIONS


def is_wind(label: SignalLabel) -> bool:
    return (_signal(label) or [""])[0] in WIND_SIGNALS


def _signal(label: SignalLabel) -> SignalName | None:
    """A mapping's word goes first, but only the name can say that a heading is a course."""
    named, mapped = signal_of(label.text), label.mapped
    if mapped:
        if not (signals := _MAPPED.get(mapped.column)):
            return None
        named = named if named and named.signal in signals else SignalName(signals[0])
        if mapped.wind or mapped.directions:
            true = "true" in (mapped.wind, mapped.directions)
            return named._replace(signal=signals[0] if true else signals[1], said_true=true)
    if named and named.signal in _AS_APPARENT and not named.said_true:
        described = f"{label.remark} {label.unit}"
        return _apparent(named) if says_apparent(described) else named._replace(said_true=says_true(described))
    remark = label.remark.casefold()
    return None if named and named.signal == "heading" and "magnetic" in remark and "true" not in remark else named


def _apparent(named: SignalName) -> SignalName:
    """The apparent wind's signal for one that is only called wind."""
    return named if named.said_true else named._replace(signal=_AS_APPARENT.get(named.signal, named.signal))


def _with_winds_paired(named: dict[SignalLabel, SignalName], relative: bool) -> dict[SignalLabel, SignalName]:
    """A speed beside an apparent angle is apparent, and so is a direction beside an apparent speed."""
    present = {each.signal for each in named.values()}
    lone_angle = "apparent_angle" in present and present.isdisjoint({"apparent_speed", "wind_from"})
    lone_speed = "apparent_speed" in present and present.isdisjoint({"apparent_angle", "wind_speed"})
    if lone_angle or lone_speed or (relative and "apparent_speed" not in present):
        return {label: _apparent(each) for label, each in named.items()}
    return named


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
    zero: float
    is_wind_speed: bool


class Signals:
    """The signals of one file."""

    def __init__(self, place: str, labels: Sequence[SignalLabel], settings: LogSettings, rank: int = 0) -> None:
        """`rank` is that of its best sensors, where a file has several sets of signals."""
        self.found: dict[str, list[_Signal]] = {}
        """Each signal's sensors, the best first."""
        self.accelerometers: dict[str, dict[ChannelKind, Axis]] = {}
        """By the sensor's label, which is empty where the names give none."""
        self.warnings: list[str] = []
        self._place, self._settings, self._rank = place, settings, rank
        self._assumed_units: dict[str, AssumedSensorUnit] = {}
        self._fed: dict[str, dict[ChannelKind, Axis]] = {}
        accelerations = [(label, named) for label in labels if (named := acceleration_of(label))]
        if [(label.text.casefold(), label.unit, label.mapped) for label, _ in accelerations] == [("az", "", None)]:
            accelerations = []  # On its own, it may as well be an azimuth.
        self._add_accelerometers(accelerations)
        named = {label: name for label in labels if not acceleration_of(label) and (name := _signal(label))}
        named = _with_winds_paired(named, relative=settings.directions == "relative")
        for label, name in sorted(named.items(), key=lambda entry: entry[1].second_choice):
            self._add(label, name)
        if "wind_speed" in self.found or not self.found.keys() >= {"wind_east", "wind_north"}:
            self.found = {
                signal: each for signal, each in self.found.items() if signal not in ("wind_east", "wind_north")
            }
        if "apparent_speed" in self.found and self.found.keys().isdisjoint({"apparent_angle", "wind_speed"}):
            name = self.found["apparent_speed"][0].name
            self.warnings.append(f'"{name}" is left out: an apparent wind cannot be made true without its angle.')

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

    def _add(self, label: SignalLabel, named: SignalName) -> None:
        name, signal, units = label.name, named.signal, UNITS_OF[named.signal]
        stated = (label.mapped and label.mapped.unit) or label.unit or named.unit
        setting = ("speed_unit" if signal == "speed" else "wind_unit") if units is KNOTS_PER else ""
        default = getattr(self._settings, setting) if setting else next(iter(units))
        unit = unit_of(stated, units) if stated else default
        if unit is None or unit not in units:
            found = f'the unit "{stated}"' if stated else "no unit"
            raise InputError(f'{self._place}: "{name}" has {found}. Give it one of {", ".join(units)}.')
        zero = label.zero_deg + 180 * named.towards
        self.found.setdefault(signal, []).append(_Signal(name, units[unit], zero, signal in WIND_SIGNALS))
        if signal == "wind_speed" and not named.said_true:
            self.warnings.append(f'"{name}" is taken as true wind. If it is not, name it "apparent_wind_speed".')
        # A steady angle of the ship or the wind is in degrees wherever it is logged, and needs no remark.
        if not stated and (units is not DEGREES_PER or signal in MOTIONS):
            self.warnings.append(f'"{name}" has no unit, and is read in {unit}. Add the unit to its name if it is not.')
            if not self._settings.states(setting):
                self._assumed_units[signal] = AssumedSensorUnit(name, unit)

    @property
    def names(self) -> list[str]:
        """Those in the file that are read."""
        axes = (axis for axes in self.accelerometers.values() for axis in axes.values())
        return [each.name for each in chain(*self.found.values(), axes)]

    def feed(
        self,
        reducer: Reducer,
        lines: Ints,
        times: Floats,
        values: Mapping[str, Floats],
        vessel: str | None,
        sensor: str,
        doubtful: Mapping[str, Bools] | None = None,
    ) -> None:
        """`values` has one for each of `times`, under each of `names`. `sensor` is the one that these rows name.

        Of several accelerometers each has a log of its own, with the position. A single one shares the motions' log.
        `doubtful` marks the samples of some motions that the file itself doubts.
        """
        for column in self._assumed_units.values():
            column.update(values[column.name])
        nothing = np.full(len(times), np.nan)
        parts = {label: "_".join(filter(None, (sensor, label))) for label in self.accelerometers}
        main = next(iter(parts.values())) if len(parts) == 1 else sensor
        for channel, first, second in self._channels(values, nothing, doubtful or {}):
            for part in {main, *(parts.values() if channel.kind == "position" else ())}:
                reducer.add(channel, lines, Samples(times, first, second), vessel, part)
        for label, axes in self.accelerometers.items():
            self._fed[parts[label]] = axes
            for kind, axis in axes.items():
                samples = Samples(times, values[axis.name], nothing)
                reducer.add(Channel(kind, axis.name), lines, samples, vessel, parts[label])

    def _channels(
        self, values: Mapping[str, Floats], nothing: Floats, doubtful: Mapping[str, Bools]
    ) -> Iterator[tuple[Channel, Floats, Floats]]:
        """The second anemometer's speed goes with the second direction, or with the last if there are fewer."""
        pairs = dict(_CHANNELS)
        if "wind_speed" not in self.found and "wind_east" in self.found:
            pairs["wind"] = ("wind_east", "wind_north")
        # A true speed goes with its direction, or failing that with its angle from the bow.
        del pairs["wind" if "bow_angle" in self.found and self.found.keys().isdisjoint(_DIRECTED) else "bow_wind"]
        for kind, pair in pairs.items():
            sensors = [self.found.get(signal, []) for signal in pair]
            for rank in range(max(map(len, sensors))):
                signals = [each[min(rank, len(each) - 1)] if each else None for each in sensors]
                first, second = (_scaled(each, values[each.name]) if each else nothing for each in signals)
                if pair[0] == "wind_east":
                    first, second = np.hypot(first, second), np.degrees(np.arctan2(-first, -second))
                elif kind in MOTIONS and sensors[0][rank].name in doubtful:
                    second = doubtful[sensors[0][rank].name].astype(float)
                sensor = " and ".join(f'"{each.name}"' for each in signals if each)
                yield Channel(kind, sensor, self._rank + rank), first, second

    def complete(self, part: str, observations: list[Observation]) -> tuple[list[str], list[str]]:
        """The reducer's `Completion`."""
        flag_assumed_units(self._assumed_units, observations)
        if part not in self._fed:
            return [], []
        accelerometer = Accelerometer(self._place, self._fed[part], observations)
        accelerometer.add_columns(self._settings.least_samples, gives_heel="roll" not in self.found)
        return accelerometer.notes, accelerometer.warnings


def _scaled(signal: _Signal, values: Floats) -> Floats:
    """A wind of 99.9 is possible, but is a logger's mark for no value unless the others come close to it."""
    if signal.is_wind_speed and (large := values >= _LEAST_MARKER_OF_WIND).any():
        given = ~np.isnan(values)
        large[given] &= markers(values[given], vertical=False)
        values = np.where(large, np.inf, values)
    scaled = values * signal.factor
    return np.where(np.abs(scaled) <= 360, (scaled + signal.zero) % 360, scaled) if signal.zero else scaled
