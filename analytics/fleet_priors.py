"""What the climate expects of a report, which the view `fleet_climate` sets the fleet's reports against."""

import numpy as np
import pandas as pd

from ..models.climate.climate import MONTHS, Climate
from ..models.settings import Settings
from .study.climatology import climate_means

_QUANTILES = (np.arange(200) + 0.5) / 200


def fleet_priors(climate: Climate, settings: Settings) -> pd.DataFrame:
    """Without the fleet's snapshot, so that no report updates the climate twice."""
    prior = climate.prior or climate
    keys = [(area, month) for area in prior.areas.by_number for month in MONTHS]
    area, month = np.array(keys).T
    heights_m = np.array([prior.waves[key].height_m(_QUANTILES) for key in keys])
    variations = {
        "wave_height": heights_m.std(axis=1) / heights_m.mean(axis=1),
        "wind_speed": [prior.wind[key].std_ms / prior.wind[key].mean_ms for key in keys],
    }
    cells = pd.DataFrame({"area": area, "month": month, "digest": [prior.digests[number] for number, _ in keys]})
    return pd.concat(
        cells.assign(quantity=name, mean=climate_means(name, area, month, prior, settings.study), variation=variation)
        for name, variation in variations.items()
    )
