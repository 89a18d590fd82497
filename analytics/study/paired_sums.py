"""What calibration keeps of each voyage: sums of observed and of predicted values, by band of wave height."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.core.arrays import Floats, Ints
from ...models.logs.columns import WAVES
from ...models.seakeeping.quantities import MEAN_PER_DEVIATION
from ...models.settings import Settings
from ..comparison.logbook import Logbook
from ..comparison.samples import QuantityValues
from .climatology import climate_means


def expected_maximum(extreme: Floats, mean: Floats) -> Floats:
    """The mean of the largest of N Rayleigh amplitudes, sqrt(m0) (r + 0.5772 / r), where r = sqrt(2 ln N).

    `extreme` is its most probable value, r sqrt(m0), and `mean` the mean amplitude. The view `pairs` has the same.
    """
    variance = (mean / MEAN_PER_DEVIATION) ** 2
    return extreme + np.euler_gamma * variance / np.where(extreme > 0, extreme, np.inf)


def paired_sums(
    every: Sequence[QuantityValues], book: Logbook, climate: Climate, settings: Settings
) -> Iterator[pd.DataFrame]:
    """By voyage and band, over the reports that have both values. What belongs to an item is not calibrated.

    `visual` is the part that rests on a crew's wave heights: of `observed` for those heights, and else of `predicted`.
    """
    samples = {each.quantity.name: each for each in every if not each.item}
    logged_m, seen = book.conditions[WAVES], ~book.measured[book.origin(WAVES)]
    at_sea = np.where(book.in_port, NO_AREA, book.area)
    expected_m = climate_means("wave_height", at_sea, book.month, climate, settings.study)
    for name, own in samples.items():
        rows, observed = own.rows, own.observed
        # A band of the logged height would pick the reports that are high by chance, so these take the climate's.
        if name == "wave_height":
            observed = np.where(observed >= settings.study.zero_height_m, observed, np.nan)
            pairs = [("climate", expected_m[rows], expected_m, observed * ~book.measured[rows])]
        elif name == "wind_speed":
            expected_kn = climate_means(name, at_sea[rows], book.month[rows], climate, settings.study)
            pairs = [("climate", expected_kn, expected_m, np.zeros(len(rows)))]
        else:
            bases = _predictions(own, samples.get(f"{name}_mean"), len(book.ids))
            pairs = [(basis, predicted, logged_m, predicted * seen[rows]) for basis, predicted in bases.items()]
        for basis, predicted, heights_m, visual in pairs:
            if (both := np.isfinite(observed + predicted + heights_m[rows])).any():
                values = {"observed": observed[both], "predicted": predicted[both], "visual": visual[both]}
                sums = _summed(book.track[rows[both]], heights_m[rows[both]], values, settings)
                yield sums.assign(quantity=name, basis=basis)


def _predictions(own: QuantityValues, means: QuantityValues | None, reports: int) -> dict[str, Floats]:
    """By basis. `means` are the mean amplitudes of a motion whose maxima are `own`."""
    bases = {"calculated": own.calculated, "as_logged": own.as_logged}
    if means is None:
        return bases
    mean = np.full((2, reports), np.nan)
    mean[:, means.rows] = means.calculated, means.as_logged
    return {basis: expected_maximum(bases[basis], each[own.rows]) for basis, each in zip(bases, mean, strict=True)}


def _summed(track: Ints, heights_m: Floats, values: dict[str, Floats], settings: Settings) -> pd.DataFrame:
    edges_m = np.array([0, *sorted(set(settings.study.height_bands_m)), np.nan])
    # Rounded, so that 3.6 m of sea and 4.8 m of swell make 6 m.
    band = np.searchsorted(edges_m[1:-1], heights_m.round(6), side="right")
    codes, cell = np.unique(track * len(edges_m) + band, return_inverse=True)
    tracks, bands = np.divmod(codes, len(edges_m))
    sums = {name: np.bincount(cell, each) for name, each in values.items()}
    return pd.DataFrame(
        {"track": tracks, "hs_from_m": edges_m[bands], "hs_to_m": edges_m[bands + 1], "n": np.bincount(cell), **sums}
    )
