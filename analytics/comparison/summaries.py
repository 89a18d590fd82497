"""What the fleet's statistics keep of each voyage, so that a night need not read the other voyages' reports again."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.core.arrays import Floats, Ints
from ...models.logs.columns import WAVES
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION
from ..predictions.exposure import by_month
from ..predictions.weather import WHOLE_VOYAGE
from ..statistics.climatology import CLASSES, climate_means
from ..timeline import nearest_value
from .cells import VoyageAreas
from .logbook import Logbook, main_period_s
from .values import QuantityValues

_CELL = ["track", "area", "month"]


def to_expected_maximum(extreme: Floats, mean: Floats) -> Floats:
    """How far the mean of the largest of N Rayleigh amplitudes, sqrt(m0) (r + 0.5772 / r), is above the `extreme`.

    That is its most probable value, r sqrt(m0), where r = sqrt(2 ln N); and `mean` is the mean amplitude.
    """
    variance = (mean / MEAN_PER_DEVIATION) ** 2
    return np.euler_gamma * variance / np.where(extreme > 0, extreme, np.inf)


def paired_sums(
    every: Sequence[QuantityValues], book: Logbook, cells: VoyageAreas, climate: Climate
) -> Iterator[pd.DataFrame]:
    """By voyage and band, over the reports that have both values. What belongs to an item is not calibrated.

    Those against the climate are also kept apart by area.
    `visual` is the part that rests on a crew's wave heights: of `observed` for those heights, and else of `predicted`.
    """
    by_name = {each.quantity.name: each for each in every if not each.item}
    logged_m, seen = book.conditions[WAVES], ~book.measured[book.origin(WAVES)]
    at_sea = np.where(book.in_port, NO_AREA, book.area)
    expected_m = climate_means("wave_height", at_sea, book.month, climate, book.settings.study)
    edges_m = np.array([0, *sorted(set(book.settings.study.height_bands_m)), np.nan])
    in_area, in_voyage = (
        _slots(cells.of_report, expected_m, edges_m),
        _slots(cells.whole[book.track], logged_m, edges_m),
    )
    for name, own in by_name.items():
        rows, observed = own.rows, own.observed
        # A band of the logged height would pick the reports that are high by chance, so these take the climate's.
        if name == "wave_height":
            observed = np.where(observed >= book.settings.study.zero_height_m, observed, np.nan)
            pairs = [("climate", expected_m[rows], in_area, observed * ~book.measured[rows])]
        elif name == "wind_speed":
            expected_kn = climate_means(name, at_sea[rows], book.month[rows], climate, book.settings.study)
            pairs = [("climate", expected_kn, in_area, np.zeros(len(rows)))]
        else:
            bases = _predictions(own, by_name.get(f"{name}_mean"), len(book.ids))
            pairs = [(basis, predicted, in_voyage, predicted * seen[rows]) for basis, predicted in bases.items()]
        for basis, predicted, slots, visual in pairs:
            if (both := np.isfinite(observed + predicted) & (slots[rows] >= 0)).any():
                values = {"observed": observed[both], "predicted": predicted[both], "visual": visual[both]}
                sums = _summed(slots[rows[both]], values, cells, edges_m)
                yield pd.DataFrame(sums | {"quantity": name, "basis": basis}, copy=False)


def _predictions(own: QuantityValues, means: QuantityValues | None, reports: int) -> dict[str, Floats]:
    """The predicted values by basis. `means` are the mean amplitudes of a motion whose maxima are `own`."""
    bases = {"calculated": own.calculated, "as_logged": own.as_logged}
    if means is None:
        return bases
    mean = np.full((2, reports), np.nan)
    mean[:, means.rows] = means.calculated, means.as_logged
    pairs = zip(bases.items(), mean[:, own.rows], strict=True)
    return {basis: extreme + to_expected_maximum(extreme, each) for (basis, extreme), each in pairs}


def _slots(cell: Ints, heights_m: Floats, edges_m: Floats) -> Ints:
    """For each report, a number for its cell and its band of height; -1 where it has no height."""
    # Rounded, so that 3.6 m of sea and 4.8 m of swell make 6 m.
    band = np.searchsorted(edges_m[1:-1], heights_m.round(6), side="right")
    return np.where(np.isfinite(heights_m), cell * len(edges_m) + band, -1)


def _summed(slots: Ints, values: dict[str, Floats], cells: VoyageAreas, edges_m: Floats) -> dict[str, np.ndarray]:
    counts = np.bincount(slots)
    used = np.flatnonzero(counts)
    cell, band = np.divmod(used, len(edges_m))
    return {
        "track": cells.track[cell],
        "area": np.where(cells.area[cell] == WHOLE_VOYAGE, NO_AREA, cells.area[cell]),
        "hs_from_m": edges_m[band],
        "hs_to_m": edges_m[band + 1],
        "n": counts[used],
        **{name: np.bincount(slots, each)[used] for name, each in values.items()},
    }


def wave_tallies(book: Logbook, visits: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """By voyage, area and month: the logged hours at sea, and how many heights and periods fall in each class."""
    hours = by_month(visits[~visits["assumed"]]).groupby(_CELL)["hours"].sum()
    hs_m = book.counted(WAVES)
    seen = (hs_m >= book.settings.study.zero_height_m) & ~book.in_port & (book.area != NO_AREA)
    # A crew's 2 m lies on the edge between two classes, and represents as many seas below it as above.
    classes = {"wave_height": (hs_m - 1e-6, hs_m + 1e-6), "wave_period": (main_period_s(book.usable) + 0.5,)}
    for variable, sides in classes.items():
        rows = np.flatnonzero(seen & np.isfinite(sides[0]))
        codes, first, cell = np.unique(
            (book.track[rows] << 36) + (book.area[rows] << 4) + book.month[rows], return_index=True, return_inverse=True
        )
        slots = np.concatenate([cell * CLASSES + np.minimum(side[rows], CLASSES - 1).astype(int) for side in sides])
        counts = np.bincount(slots, minlength=len(codes) * CLASSES).reshape(-1, CLASSES) / len(sides)
        cells = pd.DataFrame({name: getattr(book, name)[rows[first]] for name in _CELL}).join(hours, on=_CELL)
        yield cells.fillna(0).assign(variable=variable, counts=pd.Series(list(counts), dtype=object))


def instrument_readings(book: Logbook) -> pd.DataFrame:
    """By voyage, how many visual heights have a measured one beside them, and the means of both."""
    heights_m = book.usable[WAVES]
    at_sea = np.isfinite(heights_m) & ~book.in_port
    seen, measured = np.flatnonzero(at_sea & ~book.measured), np.flatnonzero(at_sea & book.measured)
    reach_h = book.settings.comparison.prefer_measured_h
    reference_m = nearest_value(book.times[measured], heights_m[measured], book.times[seen], reach_h, np.nan)
    both = reference_m >= book.settings.study.zero_height_m
    pairs = pd.DataFrame({"visual_m": heights_m[seen[both]], "reference_m": reference_m[both]})
    by_track = pairs.groupby(book.track[seen[both]])
    return by_track.mean().assign(n=by_track.size()).reset_index(names="track")
