"""A time series of one site, as text or a workbook: a buoy's record, or one point of a model."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....models.climate.grids import ClimateGrid
from ....models.climate.inputs import HindcastNotes
from ....models.climate.scatter import PER_TZ
from ....models.core.arrays import Bools, Floats
from ....models.core.errors import InputError
from ... import limits
from ...files import Source
from ...sheets import read_sheets
from ...text.headings import word
from ...text.numbers import distinct, log_number
from ...text.units import METRES_PER, MS_PER
from ..units import height_unit_in, height_unit_in_prose, part_of_sea_in, wind_unit_in
from .columns import SeriesColumn, spaced
from .layers import GridField, NoWeatherError, WeatherQuantity
from .names import FASTEST_CURRENT_MS, PEAK_FREQUENCIES
from .preamble import counts_backwards
from .series_table import SeriesTable, find_heading, long_list_columns
from .sites import BAD_FLAGS, BAD_WORDS, site_coordinate, site_field

_MARKS = (99, 99.9, 99.99, 999, 999.9, 9999)
_HIGHEST_MEDIAN_M = 15
_STRONGEST_MEDIAN_MS = 25
_COORDINATES = {"latitude": word("lat(itude)?"), "longitude": word("lon(g|gitude)?")}
_FLAG = word(r"qc|flags?|quality|q")
_WHOLE_SEA = word("total|combined|resultant")


def series_fields(source: Source, notes: HindcastNotes) -> tuple[list[GridField], list[str]]:
    """The file's fields, and why any column is left out that might have given a quantity which it lacks."""
    sheets = read_sheets(source)
    headings = {sheet: find_heading(sheet) for sheet in sheets if not sheet.hidden}
    if not (tables := [SeriesTable(sheet, row) for sheet, row in headings.items() if row]):
        raise NoWeatherError(
            f"{source.name} is not NetCDF, Zarr or a time series whose headings name the waves or the wind. "
            f'A series has the columns "time" and "Hs (m)".{sheets[0].how_read}'
        )
    readings = [_SeriesReading(table, notes) for table in tables]
    return [field for each in readings for field in each.fields()], [why for each in readings for why in each.left_out]


@dataclass(frozen=True, eq=False)
class _Source:
    """A quantity in SI, from the column of that name."""

    name: str
    values: Floats
    rank: int = 0


class _SeriesReading:
    def __init__(self, table: SeriesTable, notes: HindcastNotes) -> None:
        self._table, self._notes, self._place = table, notes, table.sheet.place
        self.left_out: list[str] = []
        times = table.time_columns()
        self._columns = [
            SeriesColumn(index, name, f"{table.names[index]} {table.preamble.legend(name)}".strip(), table.bare_names)
            for index, name in enumerate(table.bare_names)
            if index not in times
        ]
        if listed := long_list_columns(table.bare_names):
            self._columns += [*self._listed(*listed)]

    def _listed(self, variable: int, value: int) -> Iterator[SeriesColumn]:
        """Each variable of a long list, as if it had a column of its own."""
        names = distinct(self._table.texts(variable))
        units = [self._table.texts(each.index) for each in self._columns if each.key in ("unit", "units")]
        limits.check_count(self._place, len(names.entries), limits.COLUMNS, "variables", "Keep the waves and the wind.")
        for code, name in enumerate(names.entries):
            rows = names.codes == code
            unit = units[0][int(rows.argmax())].as_py() if units else ""
            yield SeriesColumn(value, name, f"{name} {unit}".strip(), names.entries, rows)

    def fields(self) -> Iterator[GridField]:
        grid = ClimateGrid(
            (self._coordinate("latitude", self._notes.lat),), (self._coordinate("longitude", self._notes.lon),)
        )
        hours, sea = self._table.hours(self._notes.utc_offset_h), self._whole_sea()
        found: dict[WeatherQuantity, list[_Source]] = {
            "hs_m": self._heights(sea),
            "tz_s": self._periods(sea),
            "wind_ms": self._winds(),
        }
        for quantity, sources in found.items():
            fields = [site_field(quantity, grid, hours, source.values, source.rank) for source in sources]
            if sources and not any(len(field.hours) for field in fields):
                self.left_out.append(f'"{sources[0].name}" has no value that can be used')
            for source in sources[:1]:
                self._require_one_value_at_a_time(source, hours)
            yield from fields

    def _coordinate(self, kind: str, given: float | None) -> float:
        column = next((each for each in self._columns if _COORDINATES[kind].search(spaced(each.name))), None)
        stated = site_coordinate(self._table.numbers(column.index), self._place) if column else np.nan
        if given is not None:
            return given
        # Canada's MEDS counts longitudes to the west.
        is_meds = column and kind == "longitude" and column.is_beside("vcar") and stated < 180
        if column and stated > 0 and (is_meds or counts_backwards(kind, column.text)):
            return -stated
        return self._table.preamble.coordinate(kind) if np.isnan(stated) else stated

    def _require_one_value_at_a_time(self, source: _Source, hours: Floats) -> None:
        """Files that overlap repeat a time with its value, and forecasts with a newer one."""
        known = np.isfinite(source.values)
        differing = len(np.unique(hours[known] + 1j * source.values[known])) - len(np.unique(hours[known]))
        if differing > known.sum() / 4 and not self._table.is_of_forecasts:
            raise InputError(
                f'{self._place} has several values of "{source.name}" at one time. If it is of several places or '
                'models, split it. If its hours are in a column of their own, call that "hour".'
            )

    def _values(self, column: SeriesColumn, factor: float) -> Floats:
        """In SI. A mark of nines is a missing value, unless it is a common one, as 99 cm is."""
        numbers = self._table.numbers(column.index)
        is_mark = np.isin(np.abs(numbers), _MARKS) & (np.abs(numbers) * factor > 1)
        is_mark |= np.isin(numbers, self._table.preamble.marks)
        if column.rows is not None:
            is_mark |= ~column.rows
        return np.where(is_mark | self._rejected(column), np.nan, numbers * factor)

    def _rejected(self, column: SeriesColumn) -> Bools:
        """By the column's own quality flag, or else by one for the whole row."""
        flags = [each for each in self._columns if _FLAG.search(spaced(each.name))]
        stems = {each: re.sub(r"[\W_]+", "", _FLAG.sub("", spaced(each.key))) for each in flags}
        own = re.sub(r"[\W_]+", "", column.key) if column.rows is None else "value"
        fitting = [each for each in flags if stems[each] == own] or [each for each in flags if not stems[each]]
        if not fitting:
            return np.zeros(len(self._table.lines), dtype=bool)
        flag = fitting[0] if len(fitting) == 1 else next((e for e in fitting if e.index > column.index), fitting[0])
        cells = distinct(self._table.texts(flag.index))
        rejected = cells.where(lambda cell: log_number(cell) in BAD_FLAGS or BAD_WORDS.search(cell))
        if rejected.any() and not stems[flag]:
            self.left_out.append(f'a row whose "{flag.name}" is 3, 4, 9 or "bad" is taken to have failed its checks')
        return rejected

    def _whole_sea(self) -> list[SeriesColumn]:
        """The columns, less those of swell and wind sea where only a row above tells them from the whole sea's.

        NORA10 has HS and TP three times. The whole sea's height is the one that no other exceeds.
        """
        heights = [each for each in self._columns if each.is_height and not each.why_no_height]
        same = [each for each in heights if each.text == heights[0].text]
        above = "".join(self._table.preamble.lines[-1:]).replace(" | ", " ")
        if len(same) < 2:
            return self._columns
        values = np.array([self._values(each, 1) for each in same])
        values = values[:, np.isfinite(values).all(axis=0)]
        whole = int(values.sum(axis=1).argmax())
        is_highest = values.size and (values[whole] >= 0.95 * values.max(axis=0)).mean() > 0.95
        if not (is_highest and _WHOLE_SEA.search(above)):
            why = "a part of the sea" if part_of_sea_in(above) else "another place or model"
            raise self._table.error(
                f'there are {len(same)} columns "{same[0].name}", and each may be of {why}. Keep only the total.'
            )
        repeated = [each.index for each in self._columns if self._table.names.count(self._table.names[each.index]) > 1]
        lead = same[0].index - min(index for index in repeated if self._is_of_waves(index))
        starts = [0, *(each.index - lead for each in same[1:]), len(self._table.names)]
        return [each for each in self._columns if starts[whole] <= each.index < starts[whole + 1]]

    def _is_of_waves(self, index: int) -> bool:
        return any(each.index == index and (each.is_height or each.is_period) for each in self._columns)

    def _heights(self, columns: list[SeriesColumn]) -> list[_Source]:
        heights = [each for each in columns if each.is_height]
        if not (usable := [each for each in heights if not each.why_no_height]):
            self.left_out += [f'"{each.name}" {each.why_no_height}' for each in heights]
            return []
        usable.sort(key=lambda each: (each.height_rank, len(each.qualifiers)))
        best, *others = usable
        rivals = [each for each in others if each.height_rank == best.height_rank and best.qualifiers]
        if rivals and rivals[0].qualifiers != best.qualifiers:
            raise self._table.error(f'"{best.name}" and "{rivals[0].name}" are both wave heights. Keep one of them.')
        # Another estimate of the same height fills the gaps of the first.
        spare = [each for each in others if each.height_rank < 2 and not each.qualifiers]
        return [_Source(each.name, self._heights_m(each), rank) for rank, each in enumerate([best, *spare])]

    def _heights_m(self, column: SeriesColumn) -> Floats:
        unit = self._notes.height_unit or height_unit_in(column.text) or height_unit_in_prose(self._table.preamble.text)
        hs_m = self._values(column, METRES_PER[unit or "m"])
        if (known := hs_m[hs_m > 0]).size and np.median(known) > _HIGHEST_MEDIAN_M:
            raise InputError(
                f'{self._place}: half of "{column.name}" is above {np.median(known):.3g} m, which no sea is. '
                "Give its unit with --height-unit cm (or ft)."
            )
        return hs_m

    def _periods(self, columns: list[SeriesColumn]) -> list[_Source]:
        """As Tz. At each time, the one that is most like Tz and has a value counts."""
        periods, sources = [each for each in columns if each.is_period], []
        for column in periods:
            if kind := column.period_kind:
                values = self._values(column, 1)
                if column.key in PEAK_FREQUENCIES:
                    values = 1 / np.where(values > 0, values, np.nan)
                # In ERA5, "tp" is the total precipitation, in metres.
                if (values >= 1).any():
                    sources.append(_Source(column.name, values / PER_TZ[kind], list(PER_TZ).index(kind)))
        unknown = next((each for each in periods if not each.period_kind), None)
        if sources or unknown is None:
            return sources[::-1]
        if self._notes.period:
            return [_Source(unknown.name, self._values(unknown, 1 / PER_TZ[self._notes.period]))]
        if "utc_offset_seconds" not in self._table.preamble.text:
            raise InputError(
                f'{self._place}: "{unknown.name}" may be any period. Say which with --period tz (or t1, tp).'
            )
        self.left_out.append(
            f'"{unknown.name}" is another kind of period in each of Open-Meteo\'s models (download wave_peak_period, '
            "or say which with --period)"
        )
        return []

    def _winds(self) -> list[_Source]:
        winds = sorted((each for each in self._columns if each.is_wind), key=lambda each: not each.is_at_10_m)
        usable = [each for each in winds if not each.why_no_wind]
        east, north, speed = (
            [each for each in usable if each.component == part][:1] for part in ("east", "north", None)
        )
        reasons = [f'"{each.name}" {each.why_no_wind}' for each in winds if each.why_no_wind]
        if east and not north and not speed:
            # Engineers write U10 for the speed, which is never negative.
            is_speed = re.fullmatch(r"u(_?10m?)?(_\w+)?", east[0].key) and not east[0].is_beside("swh", "valid_time")
            values = self._values(east[0], 1)
            speed, east = (east, []) if is_speed and not (values[values > -50] < 0).any() else ([], east)
        if bool(east) != bool(north):
            reasons.append(f'"{(east or north)[0].name}" is one component of the wind, without the other')
        sources = []
        for columns in filter(None, (east + north if east and north else [], speed)):
            if sources and np.isfinite(sources[0].values).any():
                break
            parts = [self._values(each, self._ms_per(each, columns)) for each in columns]
            values = np.hypot(*parts) if len(parts) == 2 else parts[0]
            median = np.median(known) if (known := values[values >= 0]).size else np.nan
            if columns[0].is_bare and median <= FASTEST_CURRENT_MS:
                reasons.append(f'"{columns[0].name}" is as slow as a current')
                continue
            if len(known) > 24 and median > _STRONGEST_MEDIAN_MS:
                raise InputError(
                    f'{self._place}: half of "{columns[0].name}" is above {median:.3g} m/s, which no wind is. '
                    "Correct the unit in its heading."
                )
            sources = [_Source(columns[0].name, values)]
        self.left_out += [] if sources else reasons
        return sources

    def _ms_per(self, column: SeriesColumn, pair: list[SeriesColumn]) -> float:
        about_wind = (part for part in re.split(r"[;\n]|[,.] ", self._table.preamble.text) if word("wind").search(part))
        stated = column.wind_unit or next(filter(None, (each.wind_unit for each in pair)), None)
        unit = stated or self._notes.wind_unit or next(filter(None, map(wind_unit_in, about_wind)), None)
        if unit is None and not column.is_in_m_s_by_custom:
            raise InputError(f'{self._place}: "{column.name}" has no unit. Give it with --wind-unit m/s (or kn).')
        return MS_PER[unit or "m/s"]
