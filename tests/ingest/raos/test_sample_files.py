"""The readers against files that the programs themselves wrote."""

import csv

import numpy as np
import pytest

from hindsea.models import InputError

SAMPLES = [
    "wamit_tanker.4",
    "aqwa_box.LIS",
    "orcaflex_vessel.yml",
    "hydrostar_oc4_roll.rao",
    "veres_s175.re1",
    "barge_a_capytaine.nc",
]


@pytest.fixture(scope="module")
def samples(shared):
    return shared / "samples/raos"


@pytest.fixture(scope="module")
def already_read():
    return {}


@pytest.fixture
def sample(samples, read, already_read):
    """A sample's RAOs, which are read once for all the tests."""

    def raos(name):
        if name not in already_read:
            already_read[name] = read(name=samples / name)
        return already_read[name]

    return raos


def test_every_spot_value_is_met_within_one_percent_and_one_degree(samples, sample):
    rows = list(csv.DictReader((samples / "spot_values.expected.csv").read_text().splitlines()))
    assert len(rows) == 24
    for row in rows:
        curve = sample(row["file"])["rao"].sel(heading_deg=float(row["heading_deg"]), dof=row["dof"])
        curve = curve.sel(speed_kn=float(row["speed_m_s"]) * 3600 / 1852, method="nearest", tolerance=0.01)
        value = curve.sel(omega_rad_s=float(row["omega_rad_s"]), method="nearest", tolerance=1e-4).item()
        assert abs(value) == pytest.approx(float(row["amplitude"]), rel=0.01), row
        assert abs(np.angle(value * np.exp(-1j * np.radians(float(row["phase_deg"]))), deg=True)) < 1, row


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_passes_the_long_wave_test(sample, read, tmp_path, name):
    raos = sample(name)
    assert not [warning for warning in raos.attrs["warnings"] if "long-wave test" in warning]
    # The test covers these three modes: each fails it when it is made far too large.
    large = raos[["amplitude", "phase_deg"]].isel(speed_kn=[0]).sel(dof=["heave", "roll", "pitch"])
    large = large.assign(amplitude=1000 * large["amplitude"]).assign_attrs(warnings="")
    large.to_netcdf(tmp_path / "raos.dat", engine="scipy")
    [failure] = [warning for warning in read().attrs["warnings"] if "fails the long-wave test" in warning]
    assert all(f"{dof} at heading" in failure for dof in ("heave", "roll", "pitch")), failure


def test_capytaines_coefficients_give_its_own_raos_of_the_barge(samples, shared, read):
    solved = read(name=samples / "barge_a_capytaine.nc", roll_damping=0.05)["rao"]
    reference = read(name=shared / "reference/seakeeping/barge_a_rao.csv")["rao"]
    errors = abs(solved - reference)
    assert errors.shape == reference.shape
    assert (errors / abs(reference).max(["heading_deg", "omega_rad_s"])).max() < 0.01


def test_load_raos_alone_are_refused(samples, read):
    with pytest.raises(InputError, match="only load RAOs"):
        read(name=samples / "orcaflex_load_raos_only.yml")


@pytest.mark.parametrize("name", SAMPLES)
def test_half_a_sample_is_refused(samples, read, name):
    content = (samples / name).read_bytes()
    with pytest.raises(InputError, match=r"raos\.dat.*(again|whole)"):
        read(content[: len(content) // 2 + 7])
