"""Hindsea's own NetCDF form of RAOs: amplitude and phase, since few programs read complex numbers."""

from pathlib import Path
from typing import get_args

import numpy as np
import xarray as xr

from ...models.core.errors import InputError
from ...models.seakeeping.rao_table import DIMENSIONS, SIZE, PointFrame, rao_table
from .. import limits
from ..files import Source
from ..netcdf import as_xarray, open_netcdf
from .samples import described

EXPORT_TITLE = "Hindsea RAOs"
_NUMBERS = ("displacement_t", "water_depth_m")
_PLACES = ("in_file_m", "from_midships_m")


def load_netcdf(source: Source) -> xr.Dataset:
    with open_netcdf(source, most_values=limits.DECLARED_VALUES) as dataset:
        return as_xarray(dataset).load()


def is_export(path: Path) -> bool:
    """Whether a file is an earlier export of RAOs."""
    try:
        with open_netcdf(Source(path.name, path), whole=False) as dataset:
            return getattr(dataset, "title", None) == EXPORT_TITLE
    except InputError:
        return False


def for_export(table: xr.Dataset) -> xr.Dataset:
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


def read_export(dataset: xr.Dataset, name: str) -> xr.Dataset:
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
