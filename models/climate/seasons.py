"""The seasons that a table of many months lacks, taken from the built-in climate."""

import numpy as np

from ..core.months import months_text
from .builtin import builtin_climate
from .distributions import WeibullWaves


def height_factors(area: int, months: tuple[int, ...]) -> dict[int, float]:
    """Each month's mean wave height in a built-in area, over the mean of those months."""
    waves = [builtin_climate().waves[area, month] for month in months]
    return _relative(months, [each.mean_m for each in waves if isinstance(each, WeibullWaves)])


def wind_factors(area: int, months: tuple[int, ...]) -> dict[int, float]:
    """The same for the mean wind."""
    return _relative(months, [builtin_climate().wind[area, month].mean_ms for month in months])


def scaled_source(source: str, factor: float, month: int) -> str:
    return f"{source}, scaled x{factor:.2f} for {months_text([month])}"


def _relative(months: tuple[int, ...], means: list[float]) -> dict[int, float]:
    return dict(zip(months, (np.array(means) / np.mean(means)).tolist(), strict=True))
