"""Stands in for the mailbox and the download: `python deliver.py 17` brings what has come by 17 November.

The forecast is made up. It has a gale from the west-north-west, which peaks off Finisterre on the 17th.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
import xarray as xr

HOUR = np.timedelta64(1, "h")


def forecast(issued: np.datetime64) -> xr.Dataset:
    grid = xr.Dataset(
        coords={"time": issued + np.arange(0, 97, 6) * HOUR, "lat": np.arange(26, 53), "lon": np.arange(-20, 0)},
        attrs={"title": "Made up, for an example", "forecast_reference_time": f"{issued}:00Z"},
    )
    hours = (grid["time"] - np.datetime64("2025-11-17T14")) / HOUR
    away = (hours / 20) ** 2 + ((grid["lat"] - 43) / 7) ** 2 + ((grid["lon"] + 11) / 15) ** 2
    gale = xr.DataArray(np.exp(-away))
    return grid.assign(
        swh=(2.2 + 3.4 * gale).assign_attrs(units="m"),
        mwp=(8.5 + 2 * gale).assign_attrs(units="s"),
        mwd=(295 + 0 * gale).assign_attrs(units="degree"),
        u10=(6 + 12 * gale).assign_attrs(units="m s-1"),
        v10=(-3 - 5 * gale).assign_attrs(units="m s-1"),
    )


if __name__ == "__main__":
    day, here = int(sys.argv[1]), Path(__file__).parent
    for folder in ("inbox", "forecasts"):
        (here / folder).mkdir(exist_ok=True)
    for mail in (here / "mail").iterdir():
        if mail.stem <= f"11-{day:02}":
            shutil.copy(mail, here / "inbox")
    forecast(np.datetime64(f"2025-11-{day:02}T06")).to_netcdf(here / "forecasts/latest.nc")
