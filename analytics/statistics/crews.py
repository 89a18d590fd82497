"""How each crew reads the waves, against an instrument or a hindcast. The climate is no reference: ships are routed."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...models.logs.columns import WAVES
from ...models.settings import Settings
from ..quality import corrected
from .ratios import Ratio

_FINEST_SHARE = 0.001


@dataclass(frozen=True)
class Crew:
    reference: str
    voyages: int
    reading: Ratio
    """Her crew's heights over the reference's."""
    is_corrected: bool
    """Only a reading whose interval leaves out 1 is."""

    @property
    def factor(self) -> float:
        return self.reading.value if self.is_corrected else 1

    @property
    def variance(self) -> float:
        """Of the logarithm of `factor`. A reading that is left uncorrected adds its own square."""
        return self.reading.variance + float(np.log(self.reading.value / self.factor)) ** 2


def checked_crews(readings: pd.DataFrame, settings: Settings) -> dict[str, Crew]:
    """By vessel, those with a reference on enough voyages of one population. An instrument comes before a hindcast."""
    # The responses come from heights with the user's own correction, which those beside an instrument have already.
    as_logged = {WAVES: readings["visual_m"].to_numpy(dtype=float)}
    heights_m = corrected(
        as_logged, (readings["reference"] == "instrument").to_numpy(), settings.quality.visual_correction
    )
    sums = readings.assign(
        visual_m=readings["n"] * heights_m[WAVES], reference_m=readings["n"] * readings["reference_m"]
    )
    crews: dict[str, Crew] = {}
    for reference in ("hindcast", "instrument"):
        by_voyage = (
            sums[sums["reference"] == reference].groupby(["vessel", "voyage"])[["visual_m", "reference_m"]].sum()
        )
        for vessel, own in by_voyage.groupby("vessel"):
            visual_m, reference_m = own.to_numpy(dtype=float).T
            reading = Ratio.of(visual_m, reference_m, settings.study.min_voyages)
            if np.isfinite(reading.variance):
                # No reference is finer than its last digit, however exactly the voyages agree.
                reading = replace(reading, variance=max(reading.variance, _FINEST_SHARE**2))
                low, high = reading.interval(settings.comparison.confidence, settings.study.resolution)
                crews[str(vessel)] = Crew(reference, len(own), reading, is_corrected=not low <= 1 <= high)
    return crews
