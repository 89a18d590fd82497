"""A made-up ship, which each test writes in one program's convention and expects back in Hindsea's."""

import numpy as np
import pytest
import xarray as xr

from hindsea import flows
from hindsea.ingest.files import DiskFiles
from hindsea.ingest.raos import load_raos

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")


class Ship:
    """It follows the water in long waves, and lags and dies away in short ones. It is alike at both ends and sides."""

    omegas = (0.1, 0.5, 1.0)

    def at(self, heading_deg, omega, point=(0, 0, 0), wave_at=(0, 0)):
        """The six motions of a point measured from G, against the wave at another."""
        k, cos, sin = omega**2 / 9.80665, np.cos(np.radians(heading_deg)), np.sin(np.radians(heading_deg))
        water = np.array([-1j * cos, -1j * sin, 1, -1j * k * sin, 1j * k * cos, k * sin * cos])
        surge, sway, heave, roll, pitch, yaw = water / (1 + 1j * omega**2 * np.arange(1, 7))
        x, y, z = point
        moved = [surge + z * pitch - y * yaw, sway + x * yaw - z * roll, heave + y * roll - x * pitch]
        return np.array([*moved, roll, pitch, yaw]) * np.exp(1j * k * (wave_at[0] * cos + wave_at[1] * sin))

    def check(self, table, headings, dofs=DOFS, atol=1e-5):
        assert table["heading_deg"].values.tolist() == list(headings)
        assert table["dof"].values.tolist() == list(dofs)
        np.testing.assert_allclose(table["omega_rad_s"], self.omegas, rtol=1e-5)
        expected = np.array([[self.at(heading, omega) for omega in self.omegas] for heading in headings])
        for values in table["rao"].values:
            np.testing.assert_allclose(values, expected[..., [DOFS.index(dof) for dof in dofs]], atol=atol)
        assert not [warning for warning in table.attrs["warnings"] if "long-wave" in warning]


@pytest.fixture
def ship():
    return Ship()


def _with_complex_values(exported):
    """The exported RAOs, with amplitude and phase as one complex `rao`, and the warnings as a tuple.

    The warnings leave out why a voyage would refuse them: the made-up ship has too few frequencies for one.
    """
    amplitude, phase = exported["amplitude"], np.radians(exported["phase_deg"].values)
    warnings = tuple(line for line in exported.attrs["warnings"].splitlines() if "raos_checked" not in line)
    return exported.assign(rao=(amplitude.dims, amplitude.values * np.exp(1j * phase))).assign_attrs(warnings=warnings)


@pytest.fixture
def read(tmp_path, monkeypatch, no_netcdf_trial):
    """`flows.raos` of text, bytes or an existing file, under a name that does not give its format away."""
    monkeypatch.chdir(tmp_path)

    def run(content=None, name="raos.dat", **options):
        if content is not None:
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return _with_complex_values(flows.raos(name, **options))

    return run


@pytest.fixture
def read_together(hindsea, tmp_path):
    """What `hindsea rao --netcdf` exports of several files."""

    def run(*names):
        outcome = hindsea("rao", *(tmp_path / name for name in names), "--netcdf", tmp_path / "export.nc")
        assert outcome.status == 0, outcome.err
        return _with_complex_values(xr.load_dataset(tmp_path / "export.nc"))

    return run


@pytest.fixture
def files_used(tmp_path):
    """The files whose change makes a voyage with these RAOs out of date. Private: only a whole run shows them."""

    def run(name):
        files = DiskFiles(tmp_path)
        with files.recording() as used:
            load_raos(files, name)
        return [name for name, _ in used]

    return run
