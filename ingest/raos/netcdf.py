"""Hindsea's own NetCDF form of RAOs: amplitude and phase, since few programs read complex numbers."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import numpy as np

from ...models.core.errors import InputError
from ...models.seakeeping.rao_table import DIMENSIONS, SIZE, PointFrame, rao_table
from .. import limits
from ..files import Source
from ..netcdf_trial import survives_reading
from .printout import COPY_AGAIN
from .samples import described

if TYPE_CHECKING:
    import xarray as xr

EXPORT_TITLE = "Hindsea RAOs"
_CLASSIC = (b"CDF\x01", b"CDF\x02")
_CLASSIC_64 = b"CDF\x05"
NETCDF_SIGNATURES = (b"\x89HDF", _CLASSIC_64, *_CLASSIC)
_AS_STORED: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}
_NUMBERS = ("displacement_t", "water_depth_m")
_PLACES = ("in_file_m", "from_midships_m")


def open_netcdf(source: Source, start: bytes) -> "xr.Dataset":
    import xarray as xr

    # The netCDF library reads zeros past the end of a classic file that was cut short; scipy notices.
    options = {"engine": "scipy", "mmap": False} if start.startswith(_CLASSIC) else {"engine": "netcdf4"}
    damaged = InputError(f"{source.name} begins as NetCDF, but cannot be read. {COPY_AGAIN}")
    if not start.startswith(_CLASSIC) and not survives_reading(source, limits.DECLARED_VALUES):
        raise damaged
    try:
        dataset = xr.load_dataset(source.path, **_AS_STORED, **options)
        if start.startswith(_CLASSIC_64) and not dataset.identical(_read_with_more(source.path)):
            raise damaged
        return dataset
    except (OSError, ValueError, RuntimeError, TypeError, LookupError, AttributeError):
        raise damaged from None


def _read_with_more(path: Path) -> "xr.Dataset":
    """The file with bytes added to its end. A whole file never reads them. This is for the form that scipy lacks."""
    import xarray as xr

    with tempfile.TemporaryDirectory() as folder:
        (longer := Path(folder) / "longer.nc").write_bytes(path.read_bytes() + b"A" * 4096)
        return xr.load_dataset(longer, engine="netcdf4", **_AS_STORED)


def for_export(table: "xr.Dataset") -> "xr.Dataset":
    values, unit = table["rao"].to_numpy(), table["rao"].attrs["units"]
    kept = ("source", "convention", "point_m", "point_frame", *_NUMBERS, *SIZE, *_PLACES)
    exported = table.drop_vars("rao").assign(
        amplitude=(DIMENSIONS, np.abs(values), {"long_name": "motion per metre of wave amplitude", "units": unit}),
        phase_deg=(DIMENSIONS, np.angle(values, deg=True), {"long_name": "lead over the wave", "units": "degree"}),
    )
    exported.attrs = {
        "title": EXPORT_TITLE,
        **{key: table.attrs[key] for key in kept if key in table.attrs},
        "warnings": "\n".join(table.attrs["warnings"]),
    }
    return exported


def read_export(dataset: "xr.Dataset", name: str) -> "xr.Dataset":
    parts = [dataset[key] for key in ("amplitude", "phase_deg") if key in dataset]
    if len(parts) < 2 or not set(DIMENSIONS) <= set(dataset.coords):
        raise InputError(
            f"{name} is NetCDF, but neither Capytaine's nor Hindsea's: it has no amplitude and phase_deg by "
            f"{', '.join(DIMENSIONS)}. Give a file of RAOs."
        )
    attrs = dataset.attrs
    point = np.atleast_1d(attrs.get("point_m", (0.0, 0.0, 0.0)))
    frame = attrs.get("point_frame", "unknown")
    try:
        # A selection of one speed or heading leaves it as a coordinate without a dimension.
        single = [dim for dim in DIMENSIONS if dim not in dataset.dims]
        amplitude, phase = (part.expand_dims(single).transpose(*DIMENSIONS).to_numpy() for part in parts)
        speeds, headings, omegas, dofs = (np.atleast_1d(dataset[dim].to_numpy()) for dim in DIMENSIONS)
        table = rao_table(
            amplitude * np.exp(1j * np.radians(phase)),
            speeds_kn=speeds,
            headings_deg=headings,
            omegas_rad_s=omegas,
            dofs=[str(dof) for dof in dofs],
            source=name,
            point_m=point.reshape(3),
            point_frame=frame if frame in get_args(PointFrame) else "unknown",
            warnings=str(attrs.get("warnings", "")).splitlines(),
            size_m=[attrs.get(key) for key in SIZE],
            **{key: attrs[key] for key in _NUMBERS if key in attrs},
        )
        table.attrs |= {key: tuple(np.reshape(attrs[key], 3).astype(float).tolist()) for key in _PLACES if key in attrs}
    except (ValueError, TypeError):
        raise InputError(f"{name} is not laid out as Hindsea exports RAOs. Export it again with --netcdf.") from None
    return described(table, "Hindsea NetCDF", *([f"Exported from {attrs['source']}."] if "source" in attrs else []))
