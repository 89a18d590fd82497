import math

import numpy as np
import pandas as pd
import pytest

from hindsea.ingest.files import DiskFiles
from hindsea.ingest.raos import load_raos
from hindsea.models.hulls.forms import box_hull
from hindsea.models.seakeeping import statistics
from hindsea.models.seakeeping.channels import Accelerations, Mode
from hindsea.models.seakeeping.imported import ImportedRaos
from hindsea.models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from hindsea.models.seakeeping.rao_table import DOFS, rao_table
from hindsea.models.seakeeping.spectra import Spectrum
from hindsea.models.seakeeping.statistics import amplitudes_in, design_speed_kn, worst_amplitudes
from hindsea.models.seakeeping.wave_systems import WaveSystems
from hindsea.models.settings.engineering import MotionSettings

PLAIN = MotionSettings()


@pytest.fixture(scope="module")
def stand_in(repository):
    return ImportedRaos(load_raos(DiskFiles(repository), "examples/cape/vessels/barge_raos.csv"))


def buoy(gain=lambda speed, heading: 1, speeds=(0,), headings=range(0, 181, 15)):
    """It heaves with the water, times a gain."""
    omegas = np.geomspace(0.05, 40, 600)
    values = [[np.full((600, 1), gain(speed, heading)) for heading in headings] for speed in speeds]
    axes = {"speeds_kn": speeds, "headings_deg": list(headings), "omegas_rad_s": omegas}
    return ImportedRaos(rao_table(values, dofs=["heave"], source="buoy", **axes))


def worst(raos, channels, hs_m, periods_s, headings, settings=PLAIN, duration_s=10800.0, **more):
    seas = {"hs_m": np.array([hs_m], float), "mean_periods_s": np.array([periods_s], float)}
    duration = np.array([duration_s])
    return worst_amplitudes(
        raos, channels, duration_s=duration, headings_deg=headings, settings=settings, **seas, **more
    )


def test_the_table_gives_waveresponses_figures_within_half_a_percent(stand_in, reference):
    for row in pd.read_csv(reference / "response_reference.csv").itertuples():
        sea = stand_in, Mode(DOFS.index(row.dof)), row.hs_m, [row.t1_s], [row.heading_deg]
        plain = worst(*sea, MotionSettings(spreading=row.spreading == "cos2"))
        corrected = worst(*sea, MotionSettings(spreading=row.spreading == "cos2", bandwidth_correction=True))
        assert math.degrees(plain.extreme.item()) == pytest.approx(row.mpm_3h_deg, rel=0.005)
        assert math.degrees(plain.mean.item()) == pytest.approx(1.25 * row.std_deg, rel=0.005)
        assert plain.crossing_period_s.item() == pytest.approx(row.tz_s, rel=0.005)
        assert math.degrees(corrected.mean.item()) * 2 / 1.25 == pytest.approx(row.sig_amp_paper_cf_deg, rel=0.005)


@pytest.mark.parametrize("settings", [PLAIN, MotionSettings(spreading=True, spreading_power=4)])
def test_a_buoy_has_the_seas_own_statistics(settings):
    found = worst(buoy(), Mode(HEAVE), 4, [10], [90], settings)
    assert found.mean.item() == pytest.approx(1.25, rel=1e-3)
    assert found.crossing_period_s.item() == pytest.approx(10 / 1.086, rel=1e-3)
    assert found.extreme.item() == pytest.approx(math.sqrt(2 * math.log(10800 * 1.086 / 10)), rel=1e-3)


def test_jonswap_keeps_the_height_and_the_mean_period_and_has_the_published_peak():
    omega, spectrum = np.linspace(0.05, 60, 200_000), Spectrum.chosen(MotionSettings(spectrum="jonswap"))
    density = spectrum.density(omega, np.array(10.0))
    assert 4 * math.sqrt(np.trapezoid(density, omega)) == pytest.approx(1, rel=1e-3)
    assert math.tau / np.average(omega, weights=density) == pytest.approx(10, rel=1e-3)
    assert math.tau / omega[density.argmax()] == pytest.approx(10 / 0.834, rel=2e-3)  # ITTC: T1 = 0.834 Tp


def test_the_roll_at_other_dampings_is_capytaines(stand_in):
    """The stand-in was solved again at 2% and 10% of critical."""
    assert stand_in.resonance.period_s == pytest.approx(18.41, rel=0.005)
    for damping, roll_deg in ((0.02, 29.5), (0.10, 12.1)):
        found = worst(stand_in, Mode(ROLL), 11.2, [12.5], [90], damping_factor=damping / 0.05)
        assert math.degrees(found.extreme.item()) == pytest.approx(roll_deg, rel=0.02)


def test_the_ship_slows_down_as_the_paper_says():
    heights = np.array([3.9, 4, 8, 8.1])
    assert design_speed_kn(heights, np.array([[90], [270], [135], [180]]), PLAIN).tolist() == [
        *[[12, 6, 6, 0]] * 2,
        *[[6, 0, 0, 0]] * 2,
    ]


def test_the_nearest_speed_stands_in_and_the_worst_side_governs():
    raos = buoy(lambda speed, heading: (1 + speed) * (2 if heading == 270 else 1), (0, 10), range(0, 360, 45))
    found = worst(raos, Mode(HEAVE), 2, [8, np.nan, 12], [90, 180])
    assert (found.speed_kn.item(), found.heading_deg.item(), found.wave_period_s.item()) == (10, 270, 8)
    assert found.mean.item() == pytest.approx(1.25 * 0.5 * 22, rel=1e-3)


def test_a_heading_is_interpolated_across_a_small_gap_but_never_a_wide_one():
    near = buoy(lambda speed, heading: math.sqrt(heading), headings=(75, 120))
    assert worst(near, Mode(HEAVE), 4, [10], [90]).mean.item() == pytest.approx(1.25 * math.sqrt(90), rel=1e-3)
    assert np.isnan(worst(near, Mode(HEAVE), 4, [10], [90, 180]).extreme.item())
    assert np.isnan(worst(near, Mode(HEAVE), 4, [10], [180]).extreme.item())
    assert np.isnan(worst(near, Mode(HEAVE), 4, [10], [90], MotionSettings(spreading=True)).extreme.item())


def test_no_waves_give_no_motion_and_a_gap_gives_no_answer(stand_in):
    assert worst(stand_in, Mode(ROLL), 0, [8], [90]).extreme.item() == 0
    for hs_m, periods_s, duration_s in ((np.nan, [8], 1e4), (2, [np.nan], 1e4), (2, [0], 1e4), (2, [8], np.nan)):
        assert np.isnan(worst(stand_in, Mode(ROLL), hs_m, periods_s, [90], duration_s=duration_s).extreme.item())
    brief = worst(stand_in, Mode(ROLL), 2, [8], [90], duration_s=1.0)
    assert brief.extreme.item() == pytest.approx(brief.mean.item() / 1.25)


@pytest.mark.parametrize("damping", [{}, {"roll_damping": 0.02, "roll_damping_quadratic_knms2": 1e7}])
def test_sea_and_swell_at_any_speed_are_within_half_a_percent_of_direct_integration(cases, damping, monkeypatch):
    monkeypatch.setattr(statistics, "_ROWS_AT_ONCE", 7)
    raos, random, count = cases.strip_raos(box_hull(160, 40, 12), cases.BARGE | damping), np.random.default_rng(1), 18
    seas = random.uniform([[0.5, 4, 0], [0.5, 8, 0]], [[6, 9, 360], [6, 16, 360]], (count, 2, 3))
    speeds_kn = np.tile([0.3, 8.4, 14.45], count // 3)
    for channels in (Mode(ROLL), Mode(PITCH), Accelerations((40, 15, 50))):
        systems, hours = WaveSystems(*seas.transpose(2, 0, 1)), np.full(count, 10800.0)
        found = amplitudes_in(raos, channels, systems, speed_kn=speeds_kn, duration_s=hours, settings=PLAIN)
        for extreme, sea, speed_kn in zip(found.extreme, seas, speeds_kn, strict=True):
            energy = cases.sea_energy(raos.headings_deg, raos.omega_rad_s, sea)
            given = raos.at(speed_kn), channels, raos.omega_rad_s, energy, 10800, raos.resonance.quadratic_s
            assert extreme == pytest.approx(cases.integrated_extreme(*given), rel=0.005)


def test_accelerations_are_those_of_a_rigid_body_that_is_followed_in_time(barge):
    from scipy.spatial.transform import Rotation

    transfer, arm, wave_m, step_s = barge.at(6), np.array([40, 15, 50.0]), 1e-3, 1e-2
    at = 135 // 15, int(barge.omega_rad_s.searchsorted(0.5))
    omega, felt = transfer.encounter_rad_s[at], Accelerations(tuple(arm))(transfer)[at]
    for time_s in (0, 2.5):
        times = time_s + step_s * np.arange(-1, 2)
        motions = wave_m * (transfer.motions[at] * np.exp(1j * omega * times[:, None])).real
        turned = Rotation.from_rotvec(motions[:, 3:])
        path = motions[:, :3] + turned.apply(arm)
        reading = turned[1].inv().apply(np.diff(path, 2, axis=0)[0] / step_s**2 + (0, 0, 9.80665)) - (0, 0, 9.80665)
        assert reading / wave_m == pytest.approx((felt * np.exp(1j * omega * time_s)).real, abs=1e-3)
