"""The columns of heights, speeds, periods, angles and directions, in Hindsea's units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.logs.columns import COLUMNS, MAGNITUDES
from ....models.logs.mapping import units_of
from ...text.numbers import DITTO, Distinct, carried_down, distinct, plain_columns
from ..units import FACTORS, possible, too_many_misfits
from .assumed import AssumedUnit, ShipsWind, assumed_unit_detail, bare_values, in_plain_units, on_scale, scale_to_try
from .cell_values import MOTIONS, CellReading, read_amount, read_direction
from .compounds import read_parted
from .fields import BY_ITS_NEIGHBOUR, OF_THE_TRUE_WIND, PLACES, HeaderField, is_observation
from .instruments import largest_accelerations
from .markers import least_marker, without_markers
from .table import DeckTable

_UNIT_SETTINGS = {"speed_kn": "speed_unit", "wind_speed_kn": "wind_unit", "wind_max_kn": "wind_unit"}
_HIGHEST_FORCE = 12
_CONTRADICTING = 1.5
"""Two columns for one value differ by less than this factor, where one is in classes and both are right."""


@dataclass
class _ValueColumn:
    index: int
    field: HeaderField
    values: Floats
    readings: Distinct[CellReading] | None = None
    """None where every cell is a plain number."""
    others: dict[str, Floats] | None = None
    """Where nobody stated its unit, its bare numbers in each other unit that fits, under a flag's detail."""
    divisor: np.ndarray | int = 1
    """What makes its readings single amplitudes."""

    @property
    def could_be(self) -> Floats | None:
        """For a column that verdicts are about: the highest that each cell could mean, if above its value."""
        target = self.field.target
        if self.readings is None or target not in MAGNITUDES or self.field.is_apparent:
            return None
        most = np.minimum(self.readings.map(lambda reading: reading.most).array() / self.divisor, COLUMNS[target].high)
        return np.where(most <= self.values, np.nan, most)

    def where(self, attribute: str, value: object) -> Bools:
        if self.readings is None:
            return np.zeros(len(self.values), dtype=bool)
        return self.readings.where(lambda reading: getattr(reading, attribute) == value)


class ValueReader:
    """Fills `table.draft.values` with all but the position and the zone."""

    def __init__(self, table: DeckTable, reports: Bools) -> None:
        self._table, self._reports = table, reports
        self._values = table.draft.values
        self._by_setting: dict[str, list[str]] = defaultdict(list)
        self._embedded: dict[str, _ValueColumn] = {}
        self._best: dict[str, _ValueColumn] = {}
        self._assumptions: dict[str, list[AssumedUnit]] = defaultdict(list)
        self.by_instrument = np.zeros(len(table), dtype=bool)
        """The rows with a wave height from a column that names an instrument."""
        self._fields = {
            index: field for index, field in table.columns.known if is_observation(field) and field.target not in PLACES
        }
        self._plain = self._plain_numbers()

    def read(self) -> None:
        by_target: dict[str, list[tuple[int, HeaderField]]] = defaultdict(list)
        for index, field in self._fields.items():
            by_target[field.target].append((index, field))
        # Relative directions need the heading, and a direction may share its cell with a speed or a height.
        for target in sorted(by_target, key=lambda target: target.endswith("_from_deg")):
            self._combine(target, [self._column(*column) for column in _preferred(by_target[target])])
        for target, column in self._embedded.items():
            if target not in self._values:
                self._combine(target, [column])
        self._true_wind()
        for target, assumptions in self._assumptions.items():
            for assumption in assumptions if target != "speed_kn" else ():
                assumption.flag(self._table.draft, target)
        self._warn_of_assumptions()

    def _plain_numbers(self) -> dict[int, Floats | None]:
        """By index, each column that has only numbers, in a unit that a factor converts."""
        scaled = {index: field for index, field in self._fields.items() if self._unit(field)[0] in FACTORS}
        markers = [least_marker(field.target) for field in scaled.values()]
        return dict(zip(scaled, plain_columns(list(map(self._table.cells, scaled)), markers), strict=True))

    def _column(self, index: int, field: HeaderField) -> _ValueColumn:
        target = field.target
        unit, setting, stated = self._unit(field)
        if (numbers := self._plain.get(index)) is not None:
            column = _ValueColumn(index, field, numbers if FACTORS[unit] == 1 else numbers * FACTORS[unit])
        else:
            texts, upper = self._texts(index), self._takes_upper_end(target)
            if target.endswith("_from_deg") or target == "heading_deg":
                readings = texts.map(lambda text: read_direction(text, unit))
            else:
                readings = texts.map(lambda text: read_parted(text, field, unit, upper))
            column = _ValueColumn(index, field, readings.map(lambda reading: reading.value).array(), readings)
            self._refuse_mislabelled_classes(column, unit)
            self._keep_embedded(column, readings)
            if any(reading.gust for reading in readings.entries):
                self._embed("wind_max_kn", column, _gusts(readings, unit))
        if setting and (column.where("bare", True) if column.readings else ~np.isnan(column.values)).any():
            self._by_setting[setting].append(self._table.columns.name(index))
        divisor = 1
        if target.startswith(MOTIONS) and not target.endswith("_s") and self._is_double(field):
            column.divisor = divisor = np.where(column.where("reference", "single"), 1, 2)
        if not stated:
            self._find_other_units(column, unit, setting, divisor)
        column.values = column.values if isinstance(divisor, int) else column.values / divisor
        if target.startswith("acceleration"):
            column.values = largest_accelerations(self._table, index, target, column.values)
        return column

    def _takes_upper_end(self, target: str) -> bool:
        return "_max_" in target or self._table.hints.settings.class_value == "upper"

    def _find_other_units(
        self, column: _ValueColumn, unit: str, setting: str | None, divisor: np.ndarray | int
    ) -> None:
        """Read a column, and the gusts in its cells, in every other unit that fits it."""
        target, readings, name = column.field.target, column.readings, self._table.columns.name(column.index)
        bare = np.where(self._reports, bare_values(readings) if readings else column.values, np.nan)
        others = in_plain_units(target, unit, bare, self._texts(column.index) if readings else None, divisor)
        if scale := scale_to_try(target, None if readings else bare):
            upper = self._takes_upper_end(target)
            if classes := on_scale(target, scale, self._texts(column.index), self._reports, upper=upper):
                others = {scale: bare_values(classes), **others}
        column.others = {assumed_unit_detail(name, unit, other, setting): values for other, values in others.items()}
        if readings and (gusts := self._embedded.get("wind_max_kn")) and gusts.index == column.index:
            gusts.others = {
                assumed_unit_detail(name, unit, other, setting): bare_values(_gusts(readings, other))
                for other in others
            }
        if "rad" in others:
            self._table.warnings.append(f"No unit is given for {name}: assumed degrees, though radians would fit.")

    def _texts(self, index: int) -> Distinct[str]:
        """A column's cells, without markers such as -999, and with the one above in place of a ditto mark."""
        texts = distinct(self._table.cells(index))
        if field := self._table.columns.fields[index]:
            texts = without_markers(texts, field.target, self._unit(field)[0])
        ditto = texts.where(lambda text: len(text) < 10 and text.strip().lower() in DITTO)
        if not ditto.any():
            return texts
        return Distinct(texts.entries, texts.codes[carried_down(np.zeros_like(ditto), ditto, self._reports)])

    def _is_double(self, field: HeaderField) -> bool:
        by_setting = not field.says("single", "side") and self._table.setting("amplitudes", field.target)[0] == "double"
        return field.says("double") or by_setting

    def _unit(self, field: HeaderField) -> tuple[str, str | None, bool]:
        """A column's unit, the workspace's setting if it comes from there, and whether anybody stated it."""
        table, target = self._table, field.target
        if field.unit:
            return field.unit, None, True
        if target.startswith(("roll", "pitch")) and target.endswith("_deg"):
            unit = table.in_titles("angle_unit", target)
            return unit or "deg", None, bool(unit)
        if not (key := "height_unit" if target.endswith("_m") else _UNIT_SETTINGS.get(target)):
            return units_of(target)[0], None, True
        unit, from_workspace = table.setting(key, target)
        if unit == "douglas" and unit not in units_of(target):
            unit, from_workspace = getattr(table.hints.settings, key), True
        return (unit, key, table.hints.settings.states(key)) if from_workspace else (unit, None, True)

    def _refuse_mislabelled_classes(self, column: _ValueColumn, unit: str) -> None:
        """Refuse knots under "Wind force", which show in the values over 12. The others would pass for gales."""
        if unit in FACTORS:
            return
        numbers = column.where("bare", True) & self._reports
        beyond = numbers & column.where("flag", "unreadable")
        if too_many_misfits(np.count_nonzero(beyond), np.count_nonzero(numbers)) and column.readings:
            row = int(np.argmax(beyond))
            place = f"line {self._table.grid.lines[row]}, {self._table.quote(column.index, row)}"
            count = f"The column has {np.count_nonzero(beyond)} such cells."
            raise self._table.ambiguity(f"{place} {column.readings[row].detail} {count}")

    def _keep_embedded(self, column: _ValueColumn, readings: Distinct[CellReading]) -> None:
        """The directions and periods that share a column's cells."""
        subject = column.field.target.partition("_")[0]
        if (period := f"{subject}_period_s") in COLUMNS and any(reading.period for reading in readings.entries):
            self._embed(period, column, readings.map(lambda reading: read_amount(reading.period, period, "s", False)))
        if any(reading.direction for reading in readings.entries):
            target = f"{subject}_from_deg"
            self._embed(target, column, readings.map(lambda reading: read_direction(reading.direction)))

    def _embed(self, target: str, column: _ValueColumn, readings: Distinct[CellReading]) -> None:
        values = readings.map(lambda reading: reading.value).array()
        unit = column.field.unit if target == "wind_max_kn" else None
        self._embedded[target] = _ValueColumn(
            column.index, HeaderField(target, column.field.terms, unit), values, readings
        )

    def _combine(self, target: str, columns: Sequence[_ValueColumn]) -> None:
        """Store the best column, with its gaps filled from the next. Of port and starboard, the larger."""
        self._refuse_conflicting(columns)
        best = self._best[target] = columns[0]
        values = self._finished(best, self._reports)
        self._note_origin(best, self._reports)
        for column in columns[1:]:
            if column.field.says("side") and best.field.says("side"):
                values = np.fmax(np.abs(values), np.abs(self._finished(column, self._reports)))
                self._note_origin(column, self._reports)
            elif column.field.says("min"):
                # A negative minimum is the largest swing to the other side.
                values = np.where(column.values < 0, np.fmax(np.abs(values), -column.values), values)
                self._note_origin(column, self._reports & (column.values < 0))
            else:
                gaps = np.isnan(values) & ~best.where("flag", "unreadable")
                values = np.where(gaps, self._finished(column, gaps & self._reports), values)
                self._note_origin(column, gaps & self._reports)
                self._flag_contradiction(best, column)
                if best.others and not (best.field.is_measured and not column.field.is_measured):
                    # In another unit, the best column might have been overruled by this one.
                    names = [self._table.columns.name(each.index) for each in (best, column)]
                    why = f"{names[0]} has no unit, and {names[1]} gives more. Put the unit in its header."
                    self._assumptions[target][0].readings[why] = column.values
        self._values[target] = np.abs(values) if best.field.says("side") else values

    def _flag_contradiction(self, best: _ValueColumn, other: _ValueColumn) -> None:
        """Flag such as calm in knots beside force 11. An instrument's waves are not checked against a lookout's."""
        target = best.field.target
        if target in MAGNITUDES and not (best.field.is_measured and target.endswith("_height_m")):
            rows = self._reports & (possible(target, other.values) > _CONTRADICTING * best.values)
            self._table.draft.flag(
                rows,
                target,
                "other_column",
                lambda row: f"{self._table.quote(other.index, row)} gives far more.",
                other.values,
            )

    def _note_origin(self, column: _ValueColumn, used: Bools) -> None:
        """Keep what the rows that use a column take over from it: an instrument, or an assumed unit."""
        target = column.field.target
        if column.field.is_measured and target.endswith("_height_m"):
            self.by_instrument |= used & ~np.isnan(column.values)
        if column.others:
            signed = column.field.says("side", "min")
            readings = {
                why: np.where(used, np.abs(each) if signed else each, np.nan) for why, each in column.others.items()
            }
            self._assumptions[target].append(AssumedUnit(~np.isnan(np.fmax.reduce(list(readings.values()))), readings))

    def _refuse_conflicting(self, columns: Sequence[_ValueColumn]) -> None:
        for first, second in pairwise(columns):
            equal_rank = first.field.rank == second.field.rank and not (
                first.field.says("side") and second.field.says("side")
            )
            if equal_rank and (np.abs(first.values - second.values)[self._reports] > 0).any():
                names = f"{self._table.columns.name(first.index)} and {self._table.columns.name(second.index)}"
                raise self._table.ambiguity(
                    f"{names} (columns {first.index + 1} and {second.index + 1}) both read as {first.field.target}, "
                    'and differ. Rename one, or set it to "ignore" in a mapping.'
                )

    def _finished(self, column: _ValueColumn, used: Bools) -> Floats:
        """A column's values with directions made true, after flagging the rows that use them."""
        table, target, readings = self._table, column.field.target, column.readings
        if readings is not None:
            texts, name = self._texts(column.index), table.columns.name(column.index)
            pairs = zip(texts.entries, readings.entries, strict=True)
            details = Distinct([f'{name}: "{text.strip()[:80]}" {said.detail}' for text, said in pairs], texts.codes)
            for code in sorted({reading.flag for reading in readings.entries if reading.flag}):
                rows = column.where("flag", code) & used
                table.draft.flag(rows, target, code, details.__getitem__, column.could_be)
                if code == "unreadable" and rows.any():
                    first = int(np.argmax(rows))
                    example = f"line {table.grid.lines[first]}, {details[first]}"
                    table.warnings.append(f"Unreadable cells: {np.count_nonzero(rows)}, from {example}")
        if target == "heading_deg":
            return np.where(column.where("reference", "relative"), np.nan, column.values)
        return self._true_direction(column, used) if target.endswith("_from_deg") else column.values

    def _directions(self, column: _ValueColumn) -> tuple[Floats, Bools]:
        """Where a column's wind or waves come from, and the rows in which that is relative to the bow."""
        field = column.field
        values = _turned(column.values, 180) if field.says("towards") else column.values
        by_setting = not field.says("true") and self._table.setting("directions", field.target)[0] == "relative"
        if field.says("relative", "apparent") or by_setting:
            return values, ~column.where("reference", "true")
        return values, column.where("reference", "relative")

    def _heading(self) -> Floats:
        return possible("heading_deg", self._values.get("heading_deg", np.full(len(self._table), np.nan)))

    def _true_direction(self, column: _ValueColumn, used: Bools) -> Floats:
        values, relative = self._directions(column)
        if not relative.any():
            return values
        heading = self._heading()
        lost = relative & used & np.isnan(heading) & ~np.isnan(values)
        rule = "is relative to the bow, and the report has no usable heading. Add one."
        self._table.draft.flag(
            lost, column.field.target, "unreadable", lambda row: f"{self._table.quote(column.index, row)} {rule}"
        )
        return np.where(relative, _turned(values, heading), values)

    def _apparent_direction(self) -> _ValueColumn | None:
        """The column that gives, or may give, the direction of an apparent wind."""
        best = self._best.get("wind_from_deg")
        for index, field in sorted(self._table.columns.of("wind_from_deg"), key=lambda column: column[1].rank):
            if field.says("relative", "apparent") and not field.says(OF_THE_TRUE_WIND):
                return best if best and best.index == index else self._column(index, field)
        return best if best and not best.field.says("true", OF_THE_TRUE_WIND) else None

    def _true_wind(self) -> None:
        """Make an apparent wind true, and flag a wind that could be either."""
        table, direction = self._table, self._apparent_direction()
        speeds = [self._best[target] for target in ("wind_speed_kn", "wind_max_kn") if target in self._best]
        angle, relative = np.full(len(table), np.nan), np.zeros(len(table), dtype=bool)
        if direction:
            angle, relative = self._directions(direction)
            relative = relative & ~np.isnan(angle)
        if not relative.any() and not any(column.field.is_apparent for column in speeds):
            return
        angle = np.where((angle >= -180) & (angle <= 360), angle, np.nan)
        off_bow = np.where(relative, angle, angle - self._heading())
        ships_wind = ShipsWind(table.draft, off_bow, self._assumptions["speed_kn"])
        has_apparent = any(field.is_apparent for _, field in table.columns.of("wind_speed_kn"))
        for column in speeds:
            target, name, label = (
                column.field.target,
                table.columns.name(column.index),
                table.columns.labels[column.index],
            )
            # A force is judged from the sea, and Hindsea's own columns hold the true wind.
            seems_true = self._unit(column.field)[0] == "bft" or label in _UNIT_SETTINGS
            if column.field.is_apparent:
                logged = self._values[target]
                turned = column is speeds[0] and direction is not None and direction is self._best["wind_from_deg"]
                self._assumptions[target] = ships_wind.make_true(
                    target, self._assumptions[target], with_direction=turned
                )
                if seems_true and column.field.says(BY_ITS_NEIGHBOUR):
                    ships_wind.flag_if_true(target, name, logged)
            elif not (seems_true or has_apparent or column.field.says("true") or speeds[0].field.says("true")):
                ships_wind.flag_if_apparent(target, name, relative, self._assumptions[target])
        if any(column.field.is_apparent for column in speeds):
            table.notes.append("The true wind is worked out from the apparent wind and the ship's heading and speed.")

    def _warn_of_assumptions(self) -> None:
        for key, names in self._by_setting.items():
            unit = getattr(self._table.hints.settings, key)
            warning = f"No unit is given for {', '.join(names)}: assumed {unit} (the setting logs.{key})."
            wind = self._values.get("wind_speed_kn")
            if key == "wind_unit" and unit == "kn" and wind is not None and not (wind > _HIGHEST_FORCE).any():
                warning += ' No value is over 12: if they are Beaufort forces, set wind_unit = "bft".'
            self._table.warnings.append(warning)


def _preferred(columns: Sequence[tuple[int, HeaderField]]) -> list[tuple[int, HeaderField]]:
    """The columns for one target, best first. An apparent wind never fills the gaps of a true one."""
    ranked = sorted(columns, key=lambda column: column[1].rank)
    if len(ranked) == 1 or not ranked[0][1].target.startswith("wind"):
        return ranked
    apparent = ranked[0][1].says("relative", "apparent")
    return [column for column in ranked if column[1].says("relative", "apparent") == apparent]


def _gusts(readings: Distinct[CellReading], unit: str) -> Distinct[CellReading]:
    return readings.map(lambda reading: read_amount(reading.gust, "wind_max_kn", unit, True))


def _turned(degrees: Floats, by: Floats | float) -> Floats:
    """Directions turned clockwise. One that is impossible stays so, for quality control to find."""
    return np.where((degrees >= -180) & (degrees <= 360), (degrees + by) % 360, degrees)
