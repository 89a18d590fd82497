"""Logs, RAOs and hindcasts in NetCDF all pass the same guards."""

import netCDF4
import numpy as np
import pytest

from hindsea.ingest import netcdf

CLASSIC = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]
OPENING = "    with netCDF4.Dataset(path) as dataset:"


def write(path, form="NETCDF4"):
    with netCDF4.Dataset(path, "w", format=form) as data:
        data.createDimension("time", None)
        data.createVariable("time", "f8", "time").units = "hours since 2020-03-01"
        data.createVariable("swh", "f4", "time").units = "m"
        data["time"][:], data["swh"][:] = np.arange(50), 2
    return path


@pytest.fixture(params=["log", "raos", "hindcast"])
def refusal(request, hindsea, tmp_path):
    """What one of the three commands says of a file that it refuses."""
    (workspace := tmp_path / "workspace").mkdir()
    before, after = {
        "log": (["check"], []),
        "raos": (["rao"], []),
        "hindcast": (["climate", "add"], ["--area", "16", "-w", workspace]),
    }[request.param]

    def run(path):
        outcome = hindsea(*before, path, *after)
        assert outcome.status != 0
        assert path.name in outcome.out + outcome.err
        return " ".join((outcome.out + outcome.err).split())

    return run


@pytest.mark.parametrize("form", [*CLASSIC, "NETCDF4"])
def test_a_file_that_lacks_its_last_byte_is_refused(refusal, tmp_path, form):
    path = write(tmp_path / "cut.nc", form)
    path.write_bytes(path.read_bytes()[:-1])
    assert "cut short" in refusal(path)


def test_a_classic_header_with_a_wrong_count_never_reaches_the_library(refusal, tmp_path, monkeypatch):
    whole = write(path := tmp_path / "header.nc", "NETCDF3_CLASSIC").read_bytes()
    path.write_bytes(whole[:12] + b"\x7f" + whole[13:])  # the number of dimensions
    monkeypatch.delattr(netCDF4, "Dataset")
    assert "header is damaged" in refusal(path)


@pytest.mark.parametrize("fault", ["while True: pass", "__import__('os')._exit(139)"], ids=["hang", "crash"])
def test_a_file_that_hangs_or_crashes_the_library_is_refused(refusal, tmp_path, monkeypatch, fault):
    faulty = netcdf._TRIAL.replace(", netCDF4", "").partition(OPENING)[0] + f"    {fault}"
    monkeypatch.setattr(netcdf, "_TRIAL", faulty)
    monkeypatch.setattr(netcdf, "_TRIAL_SECONDS", 0.05)
    assert "it is damaged" in refusal(write(tmp_path / "sound.nc"))


@pytest.mark.parametrize(
    ("length", "chunk", "words"), [(10**10, 10**6, "declares 10,000,000,"), (None, 3 * 10**8, "values in a chunk")]
)
def test_a_file_that_declares_too_much_is_refused(refusal, tmp_path, no_netcdf_trial, length, chunk, words):
    with netCDF4.Dataset(write(path := tmp_path / "vast.nc"), "a") as data:
        data.createDimension("cell", length)
        data.createVariable("vast", "i1", "cell", chunksizes=[chunk])
    assert words in refusal(path)
