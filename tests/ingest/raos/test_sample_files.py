"""The readers against files that the programs themselves wrote."""

import csv

import numpy as np
import pytest

from hindsea.ingest.files import DiskFiles
from hindsea.ingest.raos import load_raos
from hindsea.ingest.raos.hints import RaoHints
from hindsea.models.core.errors import InputError
from hindsea.models.seakeeping.long_waves import long_wave_probes

SAMPLES = [
    "wamit_tanker.4",
    "aqwa_box.LIS",
    "orcaflex_vessel.yml",
    "hydrostar_oc4_roll.rao",
    "veres_s175.re1",
    "barge_a_capytaine.nc",
]

pytestmark = pytest.mark.usefixtures("no_netcdf_trial")


@pytest.fixture(scope="module")
def files(shared):
    return DiskFiles(shared / "samples/raos")


def test_every_spot_value_is_met_within_one_percent_and_one_degree(files):
    rows = list(csv.DictReader((files.root / "spot_values.expected.csv").read_text().splitlines()))
    assert len(rows) == 24
    for row in rows:
        curve = load_raos(files, row["file"])["rao"].sel(heading_deg=float(row["heading_deg"]), dof=row["dof"])
        curve = curve.sel(speed_kn=float(row["speed_m_s"]) * 3600 / 1852, method="nearest", tolerance=0.01)
        value = curve.sel(omega_rad_s=float(row["omega_rad_s"]), method="nearest", tolerance=1e-4).item()
        assert abs(value) == pytest.approx(float(row["amplitude"]), rel=0.01), row
        assert abs(np.angle(value * np.exp(-1j * np.radians(float(row["phase_deg"]))), deg=True)) < 1, row


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_passes_the_long_wave_test(files, name):
    probes = long_wave_probes(load_raos(files, name))
    assert {"heave", "roll", "pitch"} <= {probe.dof for probe in probes}
    assert [str(probe) for probe in probes if not probe.passed] == []


def test_capytaines_coefficients_give_its_own_raos_of_the_barge(files, shared):
    solved = load_raos(files, "barge_a_capytaine.nc", RaoHints(roll_damping=0.05))["rao"]
    reference = load_raos(DiskFiles(shared), "reference/seakeeping/barge_a_rao.csv")["rao"]
    errors = abs(solved - reference)
    assert errors.shape == reference.shape
    assert (errors / abs(reference).max(["heading_deg", "omega_rad_s"])).max() < 0.01


def test_load_raos_alone_are_refused(files):
    with pytest.raises(InputError, match="only load RAOs"):
        load_raos(files, "orcaflex_load_raos_only.yml")


@pytest.mark.parametrize("name", SAMPLES)
def test_half_a_sample_is_refused(files, read, name):
    content = (files.root / name).read_bytes()
    with pytest.raises(InputError, match=r"raos\.dat.*(again|whole)"):
        read(content[: len(content) // 2 + 7])
