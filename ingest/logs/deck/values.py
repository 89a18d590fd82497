"""The columns of heights, speeds, periods, angles and directions, in Hindsea's units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....models.records.arrays import Bools, Floats
from ....models.records.mapping import units_of
from ..units import FACTORS
from .accelerations import largest_accelerations
from .cells import DITTO, Distinct, carried_down, distinct, plain_numbers
from .fields import PLACES, Field, is_observation
from .quantities import MOTIONS, Reading, read_amount, read_direction
from .table import Table

_UNIT_SETTINGS = {"speed_kn": "speed_unit", "wind_speed_kn": "wind_unit", "wind_max_kn": "wind_unit"}
_HIGHEST_FORCE = 12


@dataclass
class _Column:
    index: int
    field: Field
    values: Floats
    readings: Distinct[Reading] | None = None
    """None where every cell is a plain number."""

    def where(self, attribute: str, value: object) -> Bools:
        if self.readings is None:
            return np.zeros(len(self.values), dtype=bool)
        return self.readings.where(lambda reading: getattr(reading, attribute) == value)


class Values:
    """Fills `table.draft.values` with all but the position and the zone."""

    def __init__(self, table: Table, reports: Bools) -> None:
        self._table, self._reports = table, reports
        self._values = table.draft.values
        self._assumed: dict[str, list[str]] = defaultdict(list)
        self._embedded: dict[str, _Column] = {}
        self._apparent = False

    def read(self) -> None:
        by_target: dict[str, list[tuple[int, Field]]] = defaultdict(list)
        for index, field in self._table.columns.known:
            if is_observation(field) and field.target not in PLACES:
                by_target[field.target].append((index, field))
        # Relative directions need the heading, and a direction may share its cell with a speed or a height.
        for target in sorted(by_target, key=lambda target: target.endswith("_from_deg")):
            self._combine(target, [self._column(*column) for column in _preferred(by_target[target])])
        for target, column in self._embedded.items():
            if target not in self._values:
                self._combine(target, [column])
        if self._apparent:
            self._true_wind(by_target["wind_from_deg"])
        elif "wind_speed_kn" in by_target and any(
            field.says("apparent") for _, field in by_target["wind_from_deg"][:1]
        ):
            self._table.warnings.append("The wind's direction is apparent, and its speed was taken as true.")
        self._warn_of_assumptions()

    def _column(self, index: int, field: Field) -> _Column:
        cells, target = self._table.cells(index), field.target
        unit, setting = self._unit(field)
        if unit in FACTORS and (numbers := plain_numbers(cells)) is not None:
            column = _Column(index, field, numbers if FACTORS[unit] == 1 else numbers * FACTORS[unit])
        else:
            texts = self._texts(index)
            upper = "_max_" in target or self._table.hints.settings.class_value == "upper"
            if target.endswith("_from_deg") or target == "heading_deg":
                readings = texts.map(lambda text: read_direction(text, unit))
            else:
                readings = texts.map(lambda text: read_amount(text, target, unit, upper))
            column = _Column(index, field, readings.map(lambda reading: reading.value).array(), readings)
            self._refuse_mislabelled_classes(column, unit)
            self._keep_embedded_direction(column, readings)
            if any(reading.gust for reading in readings.entries) and not field.says("relative", "apparent"):
                gusts = readings.map(lambda reading: read_amount(reading.gust, "wind_max_kn", unit, True))
                self._embed("wind_max_kn", column, gusts)
        if setting and (column.where("bare", True) if column.readings else ~np.isnan(column.values)).any():
            self._assumed[setting].append(self._table.columns.name(index))
        if target.startswith(MOTIONS) and not target.endswith("_s") and self._is_double(field):
            column.values = np.where(column.where("reference", "single"), column.values, column.values / 2)
        if target.startswith("acceleration"):
            column.values = largest_accelerations(self._table, index, target, column.values)
        return column

    def _texts(self, index: int) -> Distinct[str]:
        """A column's cells, with the one above in place of a ditto mark."""
        texts = distinct(self._table.cells(index))
        ditto = texts.where(lambda text: len(text) < 10 and text.strip().lower() in DITTO)
        if not ditto.any():
            return texts
        return Distinct(texts.entries, texts.codes[carried_down(np.zeros_like(ditto), ditto, self._reports)])

    def _is_double(self, field: Field) -> bool:
        by_setting = not field.says("single", "side") and self._table.setting("amplitudes", field.target)[0] == "double"
        return field.says("double") or by_setting

    def _unit(self, field: Field) -> tuple[str, str | None]:
        """A column's unit, and the workspace's setting if it comes from there."""
        key = "height_unit" if field.target.endswith("_m") else _UNIT_SETTINGS.get(field.target)
        if field.unit or not key:
            return field.unit or units_of(field.target)[0], None
        unit, assumed = self._table.setting(key, field.target)
        if unit == "douglas" and unit not in units_of(field.target):
            unit, assumed = getattr(self._table.hints.settings, key), True
        return unit, key if assumed else None

    def _refuse_mislabelled_classes(self, column: _Column, unit: str) -> None:
        """Knots under "Wind force" show in the values over 12. The others would pass for gales."""
        if unit in FACTORS:
            return
        numbers = column.where("bare", True) & self._reports
        beyond = numbers & column.where("flag", "unreadable")
        if np.count_nonzero(beyond) >= max(3, np.count_nonzero(numbers) / 3) and column.readings:
            row = int(np.argmax(beyond))
            place = f"line {self._table.grid.lines[row]}, {self._table.quote(column.index, row)}"
            count = f"The column has {np.count_nonzero(beyond)} such cells."
            raise self._table.ambiguity(f"{place} {column.readings[row].detail} {count}")

    def _keep_embedded_direction(self, column: _Column, readings: Distinct[Reading]) -> None:
        if any(reading.direction for reading in readings.entries):
            target = f"{column.field.target.partition('_')[0]}_from_deg"
            self._embed(target, column, readings.map(lambda reading: read_direction(reading.direction)))

    def _embed(self, target: str, column: _Column, readings: Distinct[Reading]) -> None:
        values = readings.map(lambda reading: reading.value).array()
        self._embedded[target] = _Column(column.index, Field(target, column.field.ideas), values, readings)

    def _combine(self, target: str, columns: Sequence[_Column]) -> None:
        """The best column, with its gaps filled from the next. Of port and starboard, the larger."""
        self._refuse_rivals(columns)
        self._apparent |= target == "wind_speed_kn" and columns[0].field.says("relative", "apparent")
        values = self._finished(columns[0], self._reports)
        for column in columns[1:]:
            if column.field.says("side") and columns[0].field.says("side"):
                values = np.fmax(np.abs(values), np.abs(self._finished(column, self._reports)))
            elif column.field.says("min"):
                # A negative minimum is the largest swing to the other side.
                values = np.where(column.values < 0, np.fmax(np.abs(values), -column.values), values)
            else:
                gaps = np.isnan(values) & ~columns[0].where("flag", "unreadable")
                values = np.where(gaps, self._finished(column, gaps & self._reports), values)
        self._values[target] = np.abs(values) if columns[0].field.says("side") else values

    def _refuse_rivals(self, columns: Sequence[_Column]) -> None:
        for first, second in pairwise(columns):
            rivals = first.field.rank == second.field.rank and not (
                first.field.says("side") and second.field.says("side")
            )
            if rivals and (np.abs(first.values - second.values)[self._reports] > 0).any():
                names = f"{self._table.columns.name(first.index)} and {self._table.columns.name(second.index)}"
                raise self._table.ambiguity(
                    f"{names} (columns {first.index + 1} and {second.index + 1}) both read as {first.field.target}, "
                    'and differ. Rename one, or set it to "ignore" in a mapping.'
                )

    def _finished(self, column: _Column, used: Bools) -> Floats:
        """A column's values with directions made true, after flagging the rows that use them."""
        table, target, readings = self._table, column.field.target, column.readings
        if readings is not None:
            texts, name = self._texts(column.index), table.columns.name(column.index)
            pairs = zip(texts.entries, readings.entries, strict=True)
            details = Distinct([f'{name}: "{text.strip()[:80]}" {said.detail}' for text, said in pairs], texts.codes)
            for code in sorted({reading.flag for reading in readings.entries if reading.flag}):
                rows = column.where("flag", code) & used
                table.draft.flag(rows, target, code, details.__getitem__)
                if code == "unreadable" and rows.any():
                    first = int(np.argmax(rows))
                    example = f"line {table.grid.lines[first]}, {details[first]}"
                    table.warnings.append(f"Unreadable cells: {np.count_nonzero(rows)}, from {example}")
        if target == "heading_deg":
            return np.where(column.where("reference", "relative"), np.nan, column.values)
        return self._true_direction(column, used) if target.endswith("_from_deg") else column.values

    def _true_direction(self, column: _Column, used: Bools) -> Floats:
        field, values = column.field, column.values
        if field.says("towards"):
            values = _turned(values, 180)
        by_setting = not field.says("true") and self._table.setting("directions", field.target)[0] == "relative"
        if field.says("relative", "apparent") or by_setting:
            relative = ~column.where("reference", "true")
        else:
            relative = column.where("reference", "relative")
        if not relative.any():
            return values
        heading = self._values.get("heading_deg", np.full(len(values), np.nan))
        heading = np.where((heading >= 0) & (heading <= 360), heading, np.nan)
        lost = relative & used & np.isnan(heading) & ~np.isnan(values)
        rule = "is relative to the bow, and the report has no usable heading. Add one."
        self._table.draft.flag(
            lost, field.target, "unreadable", lambda row: f"{self._table.quote(column.index, row)} {rule}"
        )
        return np.where(relative, _turned(values, heading), values)

    def _true_wind(self, directions: Sequence[tuple[int, Field]]) -> None:
        """The apparent wind less the wind of the ship's own speed."""
        nothing = np.full(len(self._table), np.nan)
        speed, heading, way, coming = (
            self._values.get(name, nothing) for name in ("wind_speed_kn", "heading_deg", "speed_kn", "wind_from_deg")
        )
        apparent = not directions or not _preferred(directions)[0][1].says("true")
        coming = np.where(speed == 0, 0, coming) if apparent else nothing
        true = speed * np.exp(1j * np.radians(coming)) - way * np.exp(1j * np.radians(heading))
        rule = "The wind is apparent. The true wind needs its apparent direction, and the ship's heading and speed."
        self._table.draft.flag(np.isnan(true) & ~np.isnan(speed), "wind_speed_kn", "unreadable", rule)
        self._values["wind_speed_kn"] = np.abs(true).round(6)
        if apparent:
            self._values["wind_from_deg"] = np.where(
                np.abs(true) < 1e-6, np.nan, np.degrees(np.angle(true)).round(6) % 360
            )
        self._table.notes.append("The true wind is worked out from the apparent wind and the ship's heading and speed.")

    def _warn_of_assumptions(self) -> None:
        for key, names in self._assumed.items():
            unit = getattr(self._table.hints.settings, key)
            warning = f"No unit is given for {', '.join(names)}: assumed {unit} (the setting logs.{key})."
            wind = self._values.get("wind_speed_kn")
            if key == "wind_unit" and unit == "kn" and wind is not None and not (wind > _HIGHEST_FORCE).any():
                warning += ' No value is over 12: if they are Beaufort forces, set wind_unit = "bft".'
            self._table.warnings.append(warning)


def _preferred(columns: Sequence[tuple[int, Field]]) -> list[tuple[int, Field]]:
    """The columns for one target, best first. An apparent wind never fills the gaps of a true one."""
    ranked = sorted(columns, key=lambda column: column[1].rank)
    if len(ranked) == 1 or not ranked[0][1].target.startswith("wind"):
        return ranked
    apparent = ranked[0][1].says("relative", "apparent")
    return [column for column in ranked if column[1].says("relative", "apparent") == apparent]


def _turned(degrees: Floats, by: Floats | float) -> Floats:
    """Directions turned clockwise. One that is impossible stays so, for quality control to find."""
    return np.where((degrees >= -180) & (degrees <= 360), (degrees + by) % 360, degrees)
