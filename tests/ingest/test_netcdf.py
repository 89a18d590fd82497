"""Logs, RAOs and hindcasts in NetCDF all pass the same guards."""

import netCDF4
import numpy as np
import pytest

from hindsea import flows
from hindsea.ingest import netcdf_paths
from hindsea.ingest.netcdf import as_xarray
from hindsea.models import InputError

CLASSIC = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]


def write(path, form="NETCDF4"):
    with netCDF4.Dataset(path, "w", format=form) as data:
        data.createDimension("time", None)
        data.createVariable("time", "f8", "time").units = "hours since 2020-03-01"
        data.createVariable("swh", "f4", "time").units = "m"
        data["time"][:], data["swh"][:] = np.arange(50), 2
    return path


@pytest.mark.parametrize("form", [*CLASSIC, "NETCDF4"])
@pytest.mark.parametrize("count", [1, 200_000])
def test_a_file_is_read_at_a_path_that_the_systems_code_page_lacks(tmp_path, monkeypatch, form, count):
    with netCDF4.Dataset(tmp_path / "Łódź.nc", "w", format=form) as data:
        data.createDimension("row", count)
        data.title = "A header that is longer than the values. " * 9
        data.createVariable("swh", "f8", "row")[:] = np.arange(count)
    monkeypatch.setattr(netcdf_paths, "PATH_ENCODING", "cp1252")
    with netcdf_paths.reading(tmp_path / "Łódź.nc") as data, netcdf_paths.writing(tmp_path / "Łeba.nc") as copy:
        copy.createDimension("row", count)
        copy.createVariable("swh", "f8", "row")[:] = data["swh"][:]
    with netCDF4.Dataset(tmp_path / "Łeba.nc") as copy:
        assert copy["swh"][:].tolist() == list(range(count))


def test_xarray_takes_a_file_whose_path_is_in_the_systems_code_page(tmp_path, monkeypatch):
    monkeypatch.setattr(netcdf_paths, "PATH_ENCODING", "cp1252")
    with netcdf_paths.writing(tmp_path / "Études.nc") as data:
        data.createVariable("swh", "f8")[:] = 2.5
    with netcdf_paths.reading(tmp_path / "Études.nc") as data:
        assert as_xarray(data)["swh"] == 2.5


@pytest.fixture(params=["log", "raos", "hindcast"])
def refusal(request, hindsea, tmp_path):
    """What `flows.read_log`, `flows.raos` or `hindsea climate add` says of a file that it refuses."""

    def message(path):
        if request.param == "hindcast":
            (workspace := tmp_path / "workspace").mkdir()
            outcome = hindsea("climate", "add", path, "--area", "16", "-w", workspace)
            assert outcome.status != 0
            return " ".join(outcome.err.split())
        with pytest.raises(InputError) as error:
            (flows.read_log if request.param == "log" else flows.raos)(path)
        return str(error.value)

    def run(path):
        said = message(path)
        assert path.name in said
        return said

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
def test_a_file_that_hangs_or_crashes_the_library_is_refused(refusal, tmp_path, monkeypatch, short_netcdf_trial, fault):
    (library := tmp_path / "library").mkdir()
    (library / "netCDF4.py").write_text(f"class Dataset:\n    def __init__(self, *_, **__):\n        {fault}\n")
    monkeypatch.setenv("PYTHONPATH", str(library))  # for the process that tries the file, and not for this one
    assert "it is damaged" in refusal(write(tmp_path / "sound.nc"))


@pytest.mark.parametrize(
    ("length", "chunk", "words"), [(10**10, 10**6, "declares 10,000,000,"), (None, 3 * 10**8, "values in a chunk")]
)
def test_a_file_that_declares_too_much_is_refused(refusal, tmp_path, no_netcdf_trial, length, chunk, words):
    with netCDF4.Dataset(write(path := tmp_path / "vast.nc"), "a") as data:
        data.createDimension("cell", length)
        data.createVariable("vast", "i1", "cell", chunksizes=[chunk])
    assert words in refusal(path)
