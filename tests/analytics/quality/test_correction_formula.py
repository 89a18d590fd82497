"""The formula that corrects visual reports, tested directly."""

import numpy as np
import pytest

from hindsea.analytics.quality.usable import corrected
from hindsea.models.settings.logs import VisualCorrection


def test_the_correction_changes_the_whole_visual_sea_and_leaves_instruments_and_calms():
    rules = {"height": {"factor": 1.68, "exponent": 0.75}, "period": {"offset": 2}, "wind": {"factor": 1.1}}
    figures = {"sea_height_m": 3, "swell_height_m": 4, "wave_height_m": 5, "sea_period_s": 6, "wind_speed_kn": 30}
    logged = {name: np.array([figure, figure, 0.0]) for name, figure in figures.items()}
    compared = corrected(logged, np.array([False, True, False]), VisualCorrection.model_validate(rules))
    assert compared["wave_height_m"] == pytest.approx([5.617, 5, 0], abs=1e-3)
    assert np.hypot(compared["sea_height_m"], compared["swell_height_m"]) == pytest.approx(compared["wave_height_m"])
    assert compared["sea_period_s"].tolist() == [8, 6, 0]
    assert compared["wind_speed_kn"] == pytest.approx([33, 30, 0])
