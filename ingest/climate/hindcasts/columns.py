"""What the heading of a series' column names: the whole sea's height or period, the wind at 10 m, or something else."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ....models.climate.inputs import PeriodKind, WindUnit
from ....models.core.arrays import Bools
from ...text.headings import heading_words, word
from ...text.units import unit_in
from ..units import (
    ALOFT,
    AT_10_M,
    HEIGHT,
    SIGNIFICANT_HEIGHT,
    extreme_in,
    names_period,
    part_of_sea_in,
    period_kinds_in,
    wind_unit_in,
)
from .layers import Component
from .names import BARE_COMPONENTS, EASTWARD, GFS_WAVE, HEIGHTS, NORTHWARD, PEAK_FREQUENCIES, PERIODS, SPEEDS

_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z])")
_WIND = word(r"wind([ _]?sp(ee)?d)?|wspd|wspeed|wnd|ws|si10|w10|ff")
_NO_WEATHER = word(
    r"dir(ection)?|from|spread\w*|qc|flags?|quality|std|stdev|deviation|error|stress|chill|drag|power|energy[ _]flux|"
    r"tid(e|al)|(?<!above )(?<!above mean )(water|sea)[ _]level|surge|crest|trough|(water|sea[ _]surface)[ _]height|"
    r"(sensor|anemometer|wind)[ _]height(?![ _]above)|height[ _]of[ _](sensor|anemometer)|geopotential|"
    r"temp\w*|deg(rees?)?_?[ct]?|currents?|cloud|layer|ice|°"
)
_PART = word(r"ww|sw[123]|swl|ww[hp]|swp|mp(ww|ts)|p[th][sp][0-9]|partition|[pw]sea")
_SEA = re.compile(r"(?<![a-z])(?<!total )(?<!total_)sea(?![a-z]|[ _](surface|state|level))", re.IGNORECASE)
_NO_SEA_PERIOD = re.compile(
    r"(?<![a-z])(t_?(h_?)?(1/?10|10|1/3|13|2m)|thmax|tmax)(?!\d)|return|record|sampl|averaging", re.I
)
_TOTAL_WAVE = word(r"wave[ _]?(ht|hgt|heights?)|seas")
_TOWARDS: dict[Component, re.Pattern[str]] = {
    "east": word(r"east(ward|erly)?|zonal|u|x|ux|wspe"),
    "north": word(r"north(ward|erly)?|meridional|v|y|vy|uy|wspn"),
}
_PLAIN_WORDS = re.compile(
    r"hs|hm0|h|s|m0|1|3|h1|hsig|swh|wvht|vhm0|vavh|sig\w*|waves?|heights?|ht|hgt|of|total|tot|combined|wind|and|swell|"
    r"sea|surface|spectral|mean|m|cm|ft|feet|met(er|re)s?|in"
)
_IN_M_S = {
    *(name for name in (*EASTWARD, *NORTHWARD) if "10" in name or "grd" in name),
    *("si10", "uwnd", "vwnd", "u", "v"),
}
"""The names of models that give the wind in m/s alone, and whose tables do not say so."""
_M_S_BESIDE = {
    "wspd": ("wvht", "gst", "vhm0", "vavh", "vcar"),
    "w10": ("d10",),
    "ff": ("thq", "hs_sea", "hs_swell"),
    "ws": GFS_WAVE,
}
"""The same for NDBC, Copernicus and MEDS, NORA10, NORA3 and GFS, which are known by another of their columns."""
_ERA5_HEIGHT = "significant_height_of_combined_wind_waves_and_swell"


def spaced(name: str) -> str:
    """With a space between the words of "WindSpeed"."""
    return _CAMEL.sub(" ", name)


def names_weather(name: str) -> bool:
    """Whether a heading is about a wave height or the wind, of any kind."""
    text, key = spaced(name), _key(name)
    is_known = key in (*HEIGHTS, *SPEEDS, *EASTWARD, *NORTHWARD) and key not in BARE_COMPONENTS
    return is_known or bool(HEIGHT.search(text) or _WIND.search(text) or _TOTAL_WAVE.search(text))


def _key(name: str) -> str:
    """Without a unit in brackets, as `names` spells it."""
    return re.sub(r"\s+", "_", re.split(r"[(\[]", name)[0].strip().casefold())


@dataclass(frozen=True, eq=False)
class SeriesColumn:
    index: int
    name: str
    """As written."""
    text: str
    """With its unit, and what a legend says of it."""
    others: Sequence[str]
    """All the table's headings."""
    rows: Bools | None = None
    """In a long list, with a row for each time and variable: the rows of this one."""

    @cached_property
    def key(self) -> str:
        return _key(self.name)

    def is_beside(self, *keys: str) -> bool:
        return any(_key(name) in keys for name in self.others)

    @cached_property
    def _words(self) -> str:
        return spaced(self.text)

    @cached_property
    def _is_other_quantity(self) -> bool:
        """A well-known name is believed before its words: CF's peak period is "at the maximum"."""
        is_known = len(self.key) > 12 and any(self.key in names for names in (HEIGHTS, *PERIODS.values()))
        return not is_known and bool(_NO_WEATHER.search(self._words))

    @cached_property
    def is_part(self) -> bool:
        """Of swell or wind sea alone. NDBC's "SwH" is the swell's, and "sea" beside a swell is the wind sea."""
        if part_of_sea_in(self._words) or _PART.search(self._words) or (self.name == "SwH" and self.is_beside("wvht")):
            return True
        if not _SEA.search(spaced(self.name)) or re.search("(?i)total|combined|swell", self.text):
            return False
        without_sea = _SEA.sub("", self.key).strip("_")
        return self.is_beside(without_sea) or any(part_of_sea_in(spaced(name)) for name in self.others)

    @property
    def is_height(self) -> bool:
        """Of any part of the sea, and any statistic."""
        if self._is_other_quantity:
            return False
        words = self._words
        is_named = self.key in HEIGHTS or SIGNIFICANT_HEIGHT.search(words) or _TOTAL_WAVE.search(words)
        is_of_waves = not _WIND.search(words) or self.is_part
        is_period = not SIGNIFICANT_HEIGHT.search(self.name) and unit_in(self.text, ["s"]) and names_period(words)
        return bool(is_named or (HEIGHT.search(words) and is_of_waves)) and not is_period

    @property
    def height_rank(self) -> int:
        """A spectrum's Hm0, then the highest third's mean, and last what is only called a height."""
        if re.search(r"(?i)vavh|1/3|h13", self.name):
            return 1
        is_significant = SIGNIFICANT_HEIGHT.search(self._words) or (self.key in HEIGHTS and self.key != "wave_height")
        return 0 if is_significant else 2 if _TOTAL_WAVE.search(self._words) or "wave" in self.key else 3

    @property
    def qualifiers(self) -> list[str]:
        """The words of a height's heading that say whose it is, as in "Hs model"."""
        return [each for each in heading_words(spaced(self.key)) if not _PLAIN_WORDS.fullmatch(each)]

    @property
    def why_no_height(self) -> str | None:
        if self.is_part:
            return "is only a part of the sea"
        if extreme_in(self._words) or re.search(r"(?i)1/10|h10|rms", self.name):
            return "is no significant height"
        is_mean = self.height_rank > 1 and word("mean|average|avg").search(self._words)
        return "is no significant height" if is_mean else None

    @property
    def is_period(self) -> bool:
        """Of the whole sea."""
        if (
            self.is_part
            or self._is_other_quantity
            or (unit_in(self.text, ["m", "mm"]) and not unit_in(self.text, ["s"]))
        ):
            return False
        if any(self.key in names for names in (*PERIODS.values(), PEAK_FREQUENCIES)):
            return True
        is_other = extreme_in(self._words) or _NO_SEA_PERIOD.search(self.name)
        return names_period(self._words) and not is_other

    @property
    def period_kind(self) -> PeriodKind | None:
        if self.key in PEAK_FREQUENCIES:
            return "tp"
        # Only ERA5 is known to mean the energy period by those words.
        if self.key != "mean_wave_period" or self.is_beside(_ERA5_HEIGHT):
            for kind, names in PERIODS.items():
                if self.key in names:
                    return kind
        return next(iter(period_kinds_in(spaced(self.name)) or period_kinds_in(self._words)), None)

    @property
    def is_wind(self) -> bool:
        """Its speed or a component, at any level."""
        if self._is_other_quantity or self.is_part or word("waves?|periods?").search(self._words):
            return False
        is_known = self.key in (*SPEEDS, *EASTWARD, *NORTHWARD)
        return is_known or bool(_WIND.search(self._words) or re.match(r"(?i)[uvw]_?\d\d+(?!\d)|[uv]wnd", self.name))

    @property
    def component(self) -> Component | None:
        if self.key in EASTWARD or self.key in NORTHWARD:
            return "east" if self.key in EASTWARD else "north"
        name = re.sub(r"(?i)^([uv])(wi?nd)|(wi?nd)([uv])$", r"\1\3 \2\4", spaced(re.split(r"[(\[]", self.name)[0]))
        return next((towards for towards, pattern in _TOWARDS.items() if pattern.search(name)), None)

    @property
    def is_bare(self) -> bool:
        """A `u` or `v` that nothing calls a wind."""
        return self.key in BARE_COMPONENTS and not _WIND.search(self._words)

    @property
    def is_at_10_m(self) -> bool:
        return bool(AT_10_M.search(self.key) or AT_10_M.search(self.text))

    @property
    def why_no_wind(self) -> str | None:
        if extreme_in(self._words):
            return "is no mean wind"
        if ALOFT.search(self._words) or re.search(r"(?i)\d ?(hpa|mb)|hub|^v_?(?!10(?!\d))\d\d", self._words):
            return "is not the wind at 10 m"
        if self.is_bare and not self.is_beside(*GFS_WAVE):
            return 'may be a current or a wind (If it is the wind at 10 m, name the pair "u10" and "v10")'
        return "is a force, not a speed" if word("bft|beaufort|force").search(self._words) else None

    @property
    def wind_unit(self) -> WindUnit | None:
        """As stated. A level is not part of it: "10m_speed"."""
        return wind_unit_in(self.text)

    @property
    def is_in_m_s_by_custom(self) -> bool:
        if self.key in _IN_M_S:
            return self.component != "east" or self.is_beside(*NORTHWARD)
        return self.is_beside(*_M_S_BESIDE.get(self.key, ()))
