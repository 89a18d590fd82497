"""A view as a NetCDF-4 file: a variable for each column, along the dimension `row`, with CF's attributes."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from ..ingest.netcdf_paths import writing
from ..warehouse.views import View

_BATCH_ROWS = 65_536
_UNITS = {
    "lat": "degrees_north",
    "lon": "degrees_east",
    "m": "m",
    "s": "s",
    "h": "h",
    "hours": "h",
    "kn": "knot",
    "ms": "m s-1",
    "deg": "degree",
    "nm": "nautical_mile",
}
_STANDARD_NAMES = {"lat": "latitude", "lon": "longitude", "time_utc": "time"}


def write_netcdf(relation: DuckDBPyRelation, path: Path, view: View, about: Mapping[str, str]) -> int:
    """Return the number of rows. Missing text is empty, and a list is JSON."""
    [(total,)] = relation.aggregate("count(*)").fetchall()
    batches, done = relation.to_arrow_reader(_BATCH_ROWS), 0
    is_points = _STANDARD_NAMES.keys() <= set(relation.columns)
    with writing(path) as data:
        data.setncatts({"Conventions": "CF-1.11", **about, **({"featureType": "point"} if is_points else {})})
        data.createDimension("row", total)
        variables = [_variable(data, field, view, is_points) for field in batches.schema]
        for batch in batches:
            for variable, column in zip(variables, batch.columns, strict=True):
                variable[done : done + len(batch)] = _values(column)
            done += len(batch)
    return done


def _variable(data: Any, field: Any, view: View, is_points: bool) -> Any:
    name, kind = field.name, field.type
    attributes: dict[str, Any] = {"long_name": "Simulated data." if name == "simulated" else view.describe(name)}
    if pa.types.is_boolean(kind):
        stored, fill = "i1", -1
        attributes |= {"flag_values": np.array([0, 1], "i1"), "flag_meanings": "false true"}
    elif pa.types.is_timestamp(kind):
        stored, fill = "f8", np.nan
        attributes |= {"units": "seconds since 1970-01-01 00:00:00", "calendar": "proleptic_gregorian"}
    elif _is_number(kind):
        stored, fill = ("i8", netCDF4.default_fillvals["i8"]) if pa.types.is_integer(kind) else ("f8", np.nan)
        if unit := _UNITS.get(name.rpartition("_")[2]):
            attributes["units"] = unit
    else:
        stored, fill = str, None
    if name in _STANDARD_NAMES:
        attributes["standard_name"] = _STANDARD_NAMES[name]
    elif is_points:
        attributes["coordinates"] = " ".join(_STANDARD_NAMES)
    variable = data.createVariable(name, stored, ("row",), fill_value=fill, zlib=stored is not str, complevel=1)
    variable.setncatts(attributes)
    return variable


def _is_number(kind: Any) -> bool:
    return pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)


def _values(column: Any) -> Any:
    kind = column.type
    if pa.types.is_timestamp(kind):
        return (column.to_numpy(zero_copy_only=False) - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    if pa.types.is_boolean(kind) or pa.types.is_integer(kind):
        missing = column.is_null().to_numpy(zero_copy_only=False)
        return np.ma.masked_array(column.cast(pa.int64()).fill_null(0).to_numpy(), missing)
    if _is_number(kind):
        return column.cast(pa.float64()).to_numpy(zero_copy_only=False)
    cells = column.to_pylist()
    return np.array([json.dumps(cell) if isinstance(cell, list) else str(cell or "") for cell in cells], object)
