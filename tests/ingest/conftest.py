import pytest


@pytest.fixture
def no_netcdf_trial(monkeypatch):
    """The trial of a NetCDF-4 file starts a process, which takes longer than most tests. test_netcdf.py has it."""
    monkeypatch.setattr("hindsea.ingest.netcdf._run_trial", lambda _: None)
