import numpy as np
import pytest

from hindsea.models.seakeeping.long_waves import long_wave_faults, long_wave_probes
from hindsea.models.seakeeping.rao_table import rao_table
from hindsea.models.seakeeping.spectra import wavenumber

OMEGAS = np.arange(0.2, 0.8, 0.02)


def follower(factors=1, headings=(90, 180), roll_rad_s=0.4, depth_m=None, omegas=OMEGAS, **attributes):
    """A ship that moves as the water does, save for its roll resonance."""
    k = wavenumber(omegas, depth_m)
    orbit, tuning, none = 9.80665 * k / omegas**2, omegas / roll_rad_s, 0 * k
    beam = [none, -1j * orbit, none + 1, -1j * k / (1 - tuning**2 + 0.1j * tuning), none, none]
    head = [1j * orbit, none, none + 1, none, -1j * k, none]
    values = np.transpose([beam, head], (0, 2, 1))[None] * factors
    return rao_table(values, speeds_kn=0, headings_deg=headings, omegas_rad_s=omegas, source="made up", **attributes)


def failing(table):
    return [fault.split()[0] for fault in long_wave_faults(table)]


def test_wavenumbers_satisfy_the_dispersion_relation_at_any_depth():
    omegas = np.geomspace(0.01, 10, 40)
    k = wavenumber(omegas, 30)
    np.testing.assert_allclose(9.80665 * k * np.tanh(30 * k), omegas**2, rtol=1e-12)


@pytest.mark.parametrize("roll_rad_s", [0.16, 0.2, 0.25, 0.3, 0.7])
def test_a_true_ship_passes_wherever_its_roll_resonates(roll_rad_s):
    assert len(long_wave_probes(table := follower(roll_rad_s=roll_rad_s))) == 6
    assert failing(table) == []


@pytest.mark.parametrize("stated", [None, 20])
def test_shallow_water_passes_whether_or_not_its_depth_is_stated(stated):
    assert failing(follower(depth_m=20, water_depth_m=stated)) == []


@pytest.mark.parametrize(
    ("mistake", "modes"),
    [
        ({"factors": np.repeat([1, 57.3], 3)}, ["roll", "pitch"]),
        ({"factors": np.repeat([1, 57.3], 3), "roll_rad_s": 0.22}, ["roll", "pitch"]),
        ({"factors": np.repeat([1, 0.3048], 3)}, ["roll", "pitch"]),
        ({"factors": 2}, ["heave"]),
        ({"factors": [-1, -1, 1, -1, -1, 1]}, ["surge", "sway", "roll", "pitch"]),
        ({"headings": (90, 0)}, ["surge", "pitch"]),
        ({"headings": (270, 180)}, ["sway", "roll"]),
    ],
)
def test_each_usual_mistake_fails_in_the_modes_that_it_touches(mistake, modes):
    assert failing(follower(**mistake)) == modes


def test_short_waves_test_nothing():
    assert long_wave_probes(follower(omegas=OMEGAS + 0.2)) == []
