"""Mennitt's figures, from the appendices of his thesis."""

import csv

import numpy as np
import pytest

from hindsea.flows import assess
from hindsea.models.core.results import IN_SI
from hindsea.models.girder.flexure import Flexure

# The moment amidships, and the rotation between the launcher and the gun, which he does not yet take from full load.
PRINTED = {
    "full load": (28854, 5.81),
    "80% fuel": (30373, 6.31),
    "60% fuel": (31998, 6.86),
    "minimum operating": (32334, 6.95),
    "1.01 ft crest": (32093, 6.64),
    "1.01 ft trough": (25575, 5.31),
    "6.2 ft crest": (47752, 9.78),
    "6.2 ft trough": (8083, 1.69),
    "16.4 ft crest": (73588, 14.86),
    "16.4 ft trough": (-28849, -6.21),
}


def allowed(case):
    return 1200 if " ft " in case else 100


@pytest.fixture(scope="module")
def frigate(repository):
    return {(result.name, result.item): result for result in assess(repository / "examples/frigate.toml").checks}


@pytest.fixture(scope="module")
def girder(repository):
    return assess(repository / "examples/frigate.toml").file.case.loaded.girder


@pytest.mark.parametrize("case", PRINTED)
def test_each_case_has_his_moment_and_rotation_and_closes(frigate, case):
    moment, rotation = PRINTED[case]
    found = frigate["bending_moment_midship", case]
    assert (found.value, found.unit) == (pytest.approx(moment, abs=allowed(case)), "ft-LT")
    assert frigate["bending_moment_closure", case].value == frigate["shear_force_closure", case].value == 0
    if case != "full load":
        assert frigate["rotation", f"{case}: Mk 13 to Mk 75"].value == pytest.approx(rotation - 5.81, abs=0.5)


def test_the_moments_are_his_at_every_station(girder, shared):
    with (shared / "reference/hull-girder/moments_ft_lt.expected.csv").open() as stream:
        places_ft, *columns = np.array([*csv.reader(stream)][1:], float).T
    for case, printed in zip(PRINTED, columns, strict=True):
        ours = np.interp((408 - places_ft) * IN_SI["ft"], girder.x_m, girder.balanced(case).moment_nm)
        assert ours / IN_SI["ft-LT"] == pytest.approx(printed, abs=allowed(case))


def test_the_deflection_is_3_18_in_where_he_prints_3_37_by_stretching_his_last_interval(frigate):
    found = frigate["deflection_midship", "full load"]
    assert (found.value, found.unit) == (pytest.approx(3.18, abs=0.01), "in")


@pytest.mark.parametrize("case", list(PRINTED)[1:])
def test_the_quartic_gives_his_printed_rotation_once_his_last_12_ft_are_taken_as_20_4(girder, case):
    """Not at full load, where his own moments and procedure give 5.98 and he prints 5.81."""
    bent = girder.bent_by(girder.balanced(case).moment_nm)
    slipped = bent.deflection_m.copy()
    slipped[0] -= (bent.slope_rad[0] - bent.slope_rad[-1]) * 8.4 * IN_SI["ft"]
    fitted = Flexure(bent.x_m, bent.slope_rad, slipped).quartic(girder.lpp_m)
    rotation = fitted.slope_at(168 * IN_SI["ft"]) - fitted.slope_at(338 * IN_SI["ft"])
    assert rotation / IN_SI["arcmin"] == pytest.approx(PRINTED[case][1], abs=0.06)


def test_loading_keeps_the_tolerances_and_sea_state_6_breaks_them_in_both_directions(frigate):
    verdicts = {case: frigate["rotation", f"{case}: CAS to STIR"].verdict for case in list(PRINTED)[1:]}
    assert verdicts["minimum operating"] == verdicts["1.01 ft trough"] == "within"
    assert verdicts["16.4 ft crest"] == verdicts["16.4 ft trough"] == "exceeded"
    assert frigate["rotation", "80% fuel: Mk 13 to Mk 75"].limit == pytest.approx(3)


def test_strip_theory_stands_beside_the_quasi_static_moment_which_overstates_it_as_he_expects(frigate):
    crest, trough = (frigate[f"wave_bending_moment_{at}", "sea state 6"].value for at in ("crest", "trough"))
    assert (crest, trough) == pytest.approx((73588 - 28854, -28849 - 28854), abs=1200)
    significant = frigate["wave_bending_moment_significant", "sea state 6"].value
    assert 0.3 * crest < significant < crest
    assert frigate["wave_bending_moment", "sea state 6"].value / significant == pytest.approx(1.92, abs=0.04)
