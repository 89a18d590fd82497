"""Made-up hindcasts whose values are linear in place and time, so that interpolation must return them exactly."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.models import InputError


def to_hours(times):
    return (times - pd.Timestamp(0)) / pd.Timedelta(hours=1)


TIMES = pd.date_range("2020-01-31", periods=16, freq="3h")
START_H = to_hours(TIMES[0])
LAT, LON = np.arange(-50.0, -39), np.arange(-5.0, 6)
UNITS = {"h": "m", "t": "s", "w": "m s**-1"}
WHOLE_GRID = {201: (-5, -50, 5, -40)}


def height(lat, lon, hours):
    return 8 + 0.1 * lat + 0.05 * lon + 0.02 * (hours - START_H)


def dataset(variables, axes=("time", "latitude", "longitude")):
    """Each variable is its unit's letter and its value, or None for `height`."""
    hours, lat, lon = np.meshgrid(to_hours(TIMES), LAT, LON, indexing="ij")
    fields = {
        name: (axes, height(lat, lon, hours) if value is None else np.full(lat.shape, value), {"units": UNITS[unit]})
        for name, (unit, value) in variables.items()
    }
    return xr.Dataset(fields, dict(zip(axes, (TIMES, LAT, LON), strict=True)))


def era5():
    fields = {"swh": ("h", None), "mp2": ("t", 8.5), "mwp": ("t", 99.0), "u10": ("w", -6.0), "v10": ("w", 8.0)}
    return dataset(fields, ("valid_time", "latitude", "longitude"))


def by_standard_name():
    data = dataset({"a": ("h", None), "b": ("t", 8.5 * 1.086 * 1.296), "c": ("w", 10 * 3600 / 1852)}, ("t", "y", "x"))
    names = ("sea_surface_wave_significant_height", "sea_surface_wave_period_at_variance_spectral_density_maximum")
    for variable, name in zip("abcyx", (*names, "wind_speed", "latitude", "longitude"), strict=True):
        data[variable].attrs["standard_name"] = name
    data["c"].attrs["units"] = "knots"
    return data


def with_versions(data):
    final = data["valid_time"] < TIMES[5]
    return xr.concat([data.where(final), data.where(~final)], pd.Index([1, 5], name="expver"))


def as_forecast(made, name="reftime", valid="time1", **attributes):
    """With the times at which it was made beside those for which it holds, as THREDDS serves it."""
    data = era5().rename(valid_time=valid)
    dims = (valid,) * np.ndim(made)
    return data.drop_vars(valid).assign_coords({name: (dims, made, attributes)}).assign_coords({valid: TIMES})


def by_lead_time(lead="step", made="time", **attributes):
    """One forecast, with no valid times."""
    data = era5().rename(valid_time=lead).assign_coords({lead: (lead, 6 + 3 * np.arange(16), {"units": "hours"})})
    return data.assign_coords({made: ((), TIMES[0] - pd.Timedelta(hours=6), attributes)})


def a_day_ahead():
    """The same lead time of many forecasts, as cfgrib gives it."""
    data = era5().rename(valid_time="time").assign_coords(time=TIMES - pd.Timedelta(days=1))
    data = data.expand_dims(step=[pd.Timedelta(days=1)], axis=1)
    return data.assign_coords(valid_time=data["time"] + data["step"])


def with_attributes(data, names, **attributes):
    for name in names.split():
        data[name].attrs.update(attributes)
    return data


def gfs(names="u v", wind=(-6.0, 8.0), **attributes):
    """As cfgrib writes GFS-Wave."""
    components = {name: ("w", value) for name, value in zip(names.split(), wind, strict=True)}
    data = dataset({"swh": ("h", None), "perpw": ("t", 8.5 * 1.086 * 1.296), **components})
    return with_attributes(data, names, **attributes)


RUNS = TIMES.floor("12h")

LAYOUTS = {
    "THREDDS with a reftime for each time": lambda: {"a.nc": as_forecast(RUNS)},
    "THREDDS with one reftime": lambda: {"a.nc": as_forecast(RUNS[0], "reftime2")},
    "a reference time called time": lambda: {
        "a.nc": as_forecast(RUNS, "time", standard_name="forecast_reference_time")
    },
    "a run time": lambda: {"a.nc": as_forecast(RUNS, "a", _CoordinateAxisType="RunTime")},
    "an initial time": lambda: {"a.nc": as_forecast(RUNS, "init_time")},
    "cfgrib with no valid times": lambda: {"a.nc": by_lead_time()},
    "a lead time": lambda: {"a.nc": by_lead_time("leadtime", "forecast_reference_time")},
    "one lead time of many forecasts": lambda: {"a.nc": a_day_ahead()},
    "the same with no valid times": lambda: {"a.nc": a_day_ahead().drop_vars("valid_time")},
    "the same with valid times that are no coordinate": lambda: {"a.nc": a_day_ahead().reset_coords("valid_time")},
    "means, and the highest wind beside them": lambda: {
        "a.nc": with_attributes(
            with_attributes(
                dataset({"hs": ("h", None), "tz": ("t", 8.5), "wind": ("w", 25.0), "wind_speed": ("w", 10.0)}),
                "wind",
                cell_methods="time: maximum",
            ),
            "wind_speed",
            cell_methods="time: mean (interval: 10 min)",
            long_name="10-min wind",
        )
    },
    "ERA5": lambda: {"a.nc": era5().isel(latitude=slice(None, None, -1))},
    "ERA5 from 0 to 360": lambda: {"a.nc": era5().assign_coords(longitude=LON % 360).sortby("longitude")},
    "ERA5 with expver": lambda: {"a.nc": with_versions(era5())},
    "Copernicus": lambda: {"a.nc": dataset({"VHM0": ("h", None), "VTM02": ("t", 8.5), "wind_speed": ("w", 10.0)})},
    "WAVEWATCH III": lambda: {
        "a.nc": dataset(
            {"hs": ("h", None), "fp": ("t", 1 / (8.5 * 1.086 * 1.296)), "uwnd": ("w", 6.0), "vwnd": ("w", 8.0)},
            ("time", "lat", "lon"),
        )
    },
    "CF names, transposed": lambda: {"a.nc": by_standard_name().transpose("x", "t", "y")},
    "ERA5 by its long names": lambda: {
        "a.nc": era5().rename(
            swh="significant_height_of_combined_wind_waves_and_swell",
            mp2="mean_zero_crossing_wave_period",
            u10="10m_u_component_of_wind",
            v10="10m_v_component_of_wind",
        )
    },
    "WAVEWATCH III with each variable apart": lambda: {
        f"ww3.202001_{name}.nc": dataset({name: kind})
        for name, kind in {
            "dir": ("t", 90.0),
            "hs": ("h", None),
            "t02": ("t", 8.5),
            "tp": ("t", 20.0),
            "uwnd": ("w", -6.0),
            "vwnd": ("w", 8.0),
        }.items()
    },
    "GFS": lambda: {"a.nc": gfs(long_name="U component of wind", GRIB_typeOfLevel="surface").assign_coords(surface=1)},
    "GFS without its attributes": lambda: {"a.nc": gfs()},
    "ERA5 with the height of another variable": lambda: {"a.nc": era5().assign_coords(heightAboveGround=100.0)},
    "Zarr": lambda: {"a.zarr": era5()},
    "files that overlap in time": lambda: {
        f"{start:02}.nc": era5().isel(valid_time=slice(start, start + 7)) for start in (0, 5, 12)
    },
    "a file for each variable": lambda: {
        "h.nc": era5()[["swh"]],
        "t.nc": era5()[["mp2"]],
        "w.nc": era5()[["u10", "v10"]].isel(latitude=slice(None, None, 2)),
    },
}


@pytest.fixture
def hindcast_of(folder, no_netcdf_trial):
    def write(files, notes=None):
        folder.write({f"model/{name}": content for name, content in files.items()})
        if notes is not None:
            folder.write({"model.hindcast.toml": f'files = "model/*"\n{notes}'})
        return folder.hindcast()

    return write


@pytest.fixture(params=[None, 500], ids=["one block", "several blocks"])
def blocks(request, limit_blocks):
    if request.param:
        limit_blocks(request.param)


def assert_interpolates(hindcast, span_h=45):
    lat, lon, hours = np.random.default_rng(1).uniform((-50, -5, START_H), (-40, 5, START_H + span_h), (200, 3)).T
    weather = hindcast.sample(lat, lon, hours)
    np.testing.assert_allclose(weather.hs_m, height(lat, lon, hours), atol=1e-4)
    np.testing.assert_allclose(weather.tz_s, 8.5)
    np.testing.assert_allclose(weather.wind_ms, 10)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_weather(hindcast_of, layout):
    hindcast = hindcast_of(LAYOUTS[layout]())
    assert_interpolates(hindcast)
    assert hindcast.span_h == (START_H, START_H + 45)


def test_blocks_smaller_than_the_grid_give_the_same_weather(hindcast_of, limit_blocks):
    limit_blocks(70)
    assert_interpolates(hindcast_of({"a.nc": era5().isel(valid_time=[0, 1, 2, 3])}), span_h=9)


def test_nothing_is_extrapolated_or_bridged(hindcast_of):
    data = era5().assign_coords(longitude=LON % 360).sortby("longitude").drop_isel(valid_time=[5, 6])
    hindcast = hindcast_of({"a.nc": data})
    points = [(-39.9, 0, 1), (-45, 5.1, 1), (-45, 180, 1), (-45, 0, -0.1), (-45, 0, 45.1), (-45, 0, 13), (np.nan, 0, 1)]
    lat, lon, hours = np.array([*points, (-40, 5, 45), (-45, 0, 12)]).T
    assert np.isnan(hindcast.sample(lat, lon, START_H + hours).hs_m).tolist() == [True] * 7 + [False] * 2


@pytest.mark.parametrize("lon", [np.arange(0.0, 360, 10), np.arange(-180.0, 180, 10)])
def test_a_global_grid_has_no_seam(hindcast_of, lon):
    values = np.broadcast_to(3 + np.sin(np.radians(lon + 30)), (16, 11, 36))
    data = xr.Dataset({"hs": (("time", "lat", "lon"), values, {"units": "m"})}, {"time": TIMES, "lat": LAT, "lon": lon})
    between = np.array([-5, 175, -175, 355])
    sampled = hindcast_of({"a.nc": data}).sample(-45, between, START_H).hs_m
    np.testing.assert_allclose(sampled, 3 + np.cos(np.radians(5)) * np.sin(np.radians(between + 30)))


def test_near_a_coast_only_the_nodes_at_sea_count(hindcast_of):
    hindcast = hindcast_of({"a.nc": era5().where(era5()["longitude"] <= 0)})
    np.testing.assert_allclose(hindcast.sample(-45, [0.4, 0.9], START_H).hs_m, [height(-45, 0, START_H), np.nan])


def test_era5s_precipitation_is_no_peak_period(hindcast_of):
    weather = hindcast_of({"a.nc": dataset({"swh": ("h", None), "tp": ("h", 0.001)})}).sample(-45, 0, START_H)
    assert np.isnan(weather.tz_s)


def test_monthly_tables_are_the_histograms_of_the_nodes_weighted_by_surface(hindcast_of, blocks):
    random, data = np.random.default_rng(2), era5()
    for name, (low, high) in {"swh": (0, 5), "mp2": (4, 12), "u10": (-15, 15)}.items():
        data[name].values[:] = random.uniform(low, high, data[name].shape)
    data["swh"].values[:, 0, 0] = np.nan
    hindcast = hindcast_of({"a.nc": data.isel(valid_time=slice(12)), "b.nc": data.isel(valid_time=slice(10, None))})
    statistics = hindcast.statistics({201: (-5.5, -50, -0.5, -40), 202: (0, -50, 20, -40)})

    assert [(month.area, month.month) for month in statistics.waves] == [(201, 1), (201, 2), (202, 1), (202, 2)]
    west = data.sel(valid_time="2020-02", longitude=slice(-5, -1)).to_dataframe()
    weights = np.cos(np.radians(west.index.get_level_values("latitude")))
    at_sea = west["swh"].notna().to_numpy()
    edges = (np.arange(0, 5.1, 0.5), np.arange(13))
    expected = np.histogram2d(west["swh"][at_sea], west["mp2"][at_sea], edges, weights=weights[at_sea])[0]
    np.testing.assert_allclose(statistics.waves[1].cells, expected / expected.sum(), rtol=1e-5)
    speed = np.hypot(west["u10"], west["v10"])
    mean = np.average(speed, weights=weights)
    deviation = np.sqrt(np.average((speed - mean) ** 2, weights=weights))
    assert (statistics.wind[1].mean_ms, statistics.wind[1].std_ms) == pytest.approx((mean, deviation), rel=1e-5)
    assert statistics.waves[0].years == pytest.approx(1 / 31, abs=1e-3)
    assert [month.cover for month in statistics.waves[::2]] == pytest.approx([0.9, 0.25], abs=0.02)


def test_wind_over_land_is_left_out(hindcast_of):
    data = era5().assign_coords(latitude=LAT + 25, longitude=LON + 14)[["u10", "v10"]]  # Namibia's coast
    data["u10"].values[:] = np.where(data["longitude"] < 11, np.arange(16.0)[:, None, None], 60)
    data = data.isel(longitude=[0, 1, 8, 9, 10])
    statistics = hindcast_of({"a.nc": data}).statistics({201: (0, -30, 20, -10)})
    assert statistics.wind[0].mean_ms == pytest.approx(np.hypot(np.arange(8), 8).mean(), rel=1e-5)


def test_daily_values_give_no_climate(hindcast_of):
    daily = era5().assign_coords(valid_time=pd.date_range("2020-01-01", periods=16))
    statistics = hindcast_of({"a.nc": daily}).statistics(WHOLE_GRID)
    assert statistics.waves == []
    assert "24 h apart" in statistics.warnings[0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "not NetCDF", "cannot be read as NetCDF"),
        (lambda: dataset({"sst": ("h", 1.0)}), r"among its variables \(sst\)"),
        (lambda: era5().drop_vars("v10"), "no file has the northward wind"),
        (lambda: era5().drop_attrs(), "--height-unit m"),
        (lambda: era5().expand_dims(number=3), '3 steps along "number"'),
        (lambda: era5().assign_coords(valid_time=range(16)), "no times that can be read"),
        (lambda: era5().assign_coords(latitude=LAT * 1000), "not a latitude in degrees"),
        (lambda: era5().stack(node=("latitude", "longitude")).reset_index("node"), "scattered points"),
        (lambda: gfs(long_name="wind")[["u", "v"]], "does not say at what height"),
        (lambda: era5()[["mp2"]], "neither wave heights nor wind"),
        (lambda: era5().rename(valid_time="reftime"), '"reftime", is that at which the forecast was made'),
        (lambda: by_lead_time().assign_coords(step=range(16)), 'lead time "step" is not stated'),
        (lambda: by_lead_time().drop_vars("time").expand_dims(time=TIMES[:2]), "holds several forecasts"),
        (lambda: with_attributes(era5()[["swh"]], "swh", cell_methods="time: maximum"), '"swh" is no mean'),
    ],
)
def test_a_dataset_that_cannot_be_used_is_refused(hindcast_of, make, message):
    with pytest.raises(InputError, match=message):
        hindcast_of({"a.nc": make()}).sample(-45, 0, START_H)


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_64BIT"])
def test_a_download_that_was_cut_short_is_refused_and_not_read_as_a_calm(hindsea, folder, form):
    """One trial takes both files, and must blame the right one."""
    folder.write({"model/a.nc": era5()})
    era5().to_netcdf(path := folder.root / "climate/model/b.nc", format=form)
    path.write_bytes(path.read_bytes()[:-100])
    outcome = hindsea("climate", "add", path.parent, "-w", folder.root)
    assert outcome.status == 1
    assert re.search(r"b\.nc .*cut short", " ".join(outcome.err.split()))


@pytest.mark.parametrize(
    ("names", "lacking", "attributes"),
    [
        ("u10 v10", "wind_ms", {"cell_methods": "time: maximum"}),
        ("u10 v10", "wind_ms", {"cell_methods": "area: mean time: minimum (interval: 1 hour)"}),
        ("u10 v10", "wind_ms", {"GRIB_stepType": "max"}),
        ("u10 v10", "wind_ms", {"standard_name": "wind_speed_of_gust"}),
        ("swh", "hs_m", {"cell_methods": "time: maximum"}),
        ("swh", "hs_m", {"cell_methods": "time: minimum"}),
        ("swh", "hs_m", {"cell_methods": "realization: standard_deviation"}),
        ("swh", "hs_m", {"Grib_Statistical_Interval_Type": "Maximum"}),
        ("swh", "hs_m", {"long_name": "Maximum significant wave height"}),
        ("swh", "hs_m", {"standard_name": "sea_surface_swell_wave_significant_height"}),
        ("mp2", "tz_s", {"cell_methods": "time: maximum"}),
    ],
)
def test_an_extreme_or_a_part_of_the_sea_is_left_out_with_a_warning(hindcast_of, names, lacking, attributes):
    hindcast = hindcast_of({"a.nc": with_attributes(era5().drop_vars("mwp"), names, **attributes)})
    weather = vars(hindcast.sample(-45, 0, START_H))
    assert [name for name, value in weather.items() if np.isnan(value)] == [lacking]
    statistics = hindcast.statistics(WHOLE_GRID)
    assert f'in a.nc, "{names[:3]}" is' in statistics.warnings[0]
    assert all(value in statistics.warnings[0] for value in attributes.values())


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: gfs(standard_name="eastward_sea_water_velocity"), '"u" is no wind'),
        (lambda: gfs(wind=(0.3, 0.4)), '"u" may be a current'),
        (lambda: gfs().drop_vars("perpw"), '"u" may be a current'),
        (lambda: gfs(long_name="wind", GRIB_typeOfLevel="isobaricInhPa"), "isobaricInhPa"),
        (lambda: gfs(long_name="wind").assign_coords(level=850), "level = 850"),
        (lambda: gfs("uwnd vwnd").expand_dims(height=[80.0]), "height = 80"),
        (lambda: gfs("eastward_wind northward_wind", long_name="wind at 100 m"), "100 m"),
    ],
)
def test_a_current_or_a_wind_aloft_is_left_out_with_the_reason(hindcast_of, make, reason):
    hindcast = hindcast_of({"a.nc": make()})
    weather = hindcast.sample(-45, 0, START_H)
    assert (weather.hs_m, np.isnan(weather.wind_ms)) == (3.5, True)
    statistics = hindcast.statistics(WHOLE_GRID)
    assert (statistics.wind, reason in statistics.warnings[0]) == ([], True), statistics.warnings


def test_a_hindcast_whose_tables_are_not_made_is_not_passed_over_in_silence(folder):
    [warning] = folder.write({"model/a.zarr": era5()}).climate().attrs["warnings"].splitlines()
    assert "hindcast model are not made yet" in warning


SERIES = {
    "ISO": "time,Hs (m),Tz (s),wind (m/s)\n2020-01-31T00:00Z,1,6,5\n2020-01-31T03:00:00Z,3,8,9\n",
    "a zone and other units": "Site A\ntime;Hs (ft);Tp;Wind (km/h)\n2020-01-31 02:00+02:00;3,2808;8,4447;18\n"
    "2020-01-30 22:00-05:00;9,8425;11,2597;32,4\n",
    "date and time apart": "date,time,swell height,Hm0,Tm02,u10_ms,v10_ms\n"
    "20200131,0:00,9,1,6,3,4\n20200131,3:00,9,3,8,0,-9\n",
    "a forecast": "reference time,lead time,time,Hs,Tz,wind m/s\n"
    "2020-01-30 00:00,24,2020-01-31 00:00,1,6,5\n2020-01-30 00:00,27,2020-01-31 03:00,3,8,9\n",
    "cfgrib's forecast": "time,step,valid_time,swh,mp2,si10 m/s\n"
    "2020-01-30,24,2020-01-31 00:00,1,6,5\n2020-01-30,27,2020-01-31 03:00,3,8,9\n",
    "day first": "time;Hs;Tz;wind m/s\n31.01.2020 00:00;1;6;5\n31.01.2020 03:00;3;8;9\n",
    "NDBC": "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD\n#yr  mo dy hr mn degT m/s  m/s     m   sec   sec\n"
    "2020 01 31 00 00  100  5.0  7.0  1.00  9.00  6.00\n2020 01 31 01 00  999 99.0 99.0 99.00 99.00 99.00\n"
    "2020 01 31 03 00  100  9.0 11.0  3.00  9.00  8.00\n",
}


@pytest.mark.parametrize("shape", SERIES)
def test_a_series_holds_near_its_site(hindcast_of, shape):
    weather = hindcast_of({"a.txt": SERIES[shape]}, "lat = 30\nlon = -80").sample([30.4, 30.6], -80, START_H + 1.5)
    expected = [[2, np.nan], [7, np.nan], [7, np.nan]]
    np.testing.assert_allclose([weather.hs_m, weather.tz_s, weather.wind_ms], expected, rtol=1e-4)


def test_one_point_of_a_dataset_is_a_site(hindcast_of):
    hindcast = hindcast_of({"a.nc": era5().sel(latitude=-45, longitude=0)})
    np.testing.assert_allclose(hindcast.sample([-45.2, -46], 0, START_H).hs_m, [3.5, np.nan])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,Hs\n01/02/2020 00:00,1\n", 'line 2: "01/02/2020 00:00" may have the day or the month first'),
        ("time,Hs\n2020-02-01,1\n2020-02-02,l\n", 'line 3, "Hs": "l" is not a number'),
        ("time,Hs,Tz\n2020-02-01,1,5\n2020-02-02,1\n", "line 3: this row has 2 cells"),
        ("time,Hs\n2020-02-01,1\n2020-02-30,1\n", 'line 3: "2020-02-30" is not a date'),
        ("issue date,lead time,Hs\n2020-02-01,24,1\n", "not for when they hold"),
        ("time,Hs,period\n2020-02-01,1,5\n", "--period tz"),
        ("time,Hs,wind\n2020-02-01,1,5\n", "--wind-unit"),
        ("time,lat,lon,Hs\n2020-02-01,1,5,1\n2020-02-02,4,5,1\n", "several places"),
    ],
)
def test_a_mistake_in_a_series_is_refused(hindcast_of, text, message):
    with pytest.raises(InputError, match=message):
        hindcast_of({"a.csv": text}, "").sample(0, 0, 0)


def test_copernicus_and_gfs_are_interpolated_as_xarray_does(shared, hindcast_of):
    with xr.open_dataset(shared / "samples/hindcast/cmems_gfs_baltic_20230720.nc") as data:
        hindcast = hindcast_of({"a.nc": data})
        at_10_m = data.sel(height_above_ground=10)
        speed = np.hypot(*(at_10_m[f"{axis}-component_of_wind_height_above_ground"] for axis in "uv"))
        point = {"latitude": 54.8, "longitude": 13.7, "time": np.datetime64("2023-07-20T20:30", "ns")}
        expected = [float(each.interp(point)) for each in (data["VHM0"], data["VTPK"] / 1.086 / 1.296, speed)]
    weather = hindcast.sample(54.8, 13.7, to_hours(pd.Timestamp(point["time"])))
    np.testing.assert_allclose([weather.hs_m, weather.tz_s, weather.wind_ms], expected, rtol=1e-4, equal_nan=False)


def test_zeros_on_land_are_no_calms_and_a_file_left_out_is_named(hindcast_of):
    data = dataset({"hs": ("h", 4.2)})
    data["hs"][:, :, 6:] = 0
    hindcast = hindcast_of({"a.nc": data, "mask.nc": dataset({"mask": ("h", 1.0)})})
    assert hindcast.sample(-45, 0.5, START_H).hs_m == pytest.approx(4.2)
    statistics = hindcast.statistics(WHOLE_GRID)
    assert statistics.waves[0].heights[-1] == 1
    assert "mask.nc" in statistics.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Hm0 (cm),wind (km/h)", "250,108"),
        ("Water height (m),Deep water wave height (m),wind (m/s)", "0.4,2.5,30"),
        ("Tide height (m),Wave height (m),wind (m/s)", "0.4,2.5,30"),
        ("Wind height (m),Height (m),wind (m/s)", "10,2.5,30"),
        ("hs_sea,hs,wind_speed_100m (m/s),wind_speed_10m (m/s)", "1,2.5,38,30"),
        ("Hs min,Hs max,Hs mean,wind_min (m/s),peak wind (m/s),10-min wind (m/s)", "1,4,2.5,20,40,30"),
        ("VHM0_WW,VHM0_SW1,VHM0,wind_qc,wind (m/s)", "1,2,2.5,1,30"),
    ],
)
def test_a_series_gives_the_whole_sea_and_the_wind_at_10_m(hindcast_of, heading, cells):
    series = f"time,{heading}\n2020-01-31 00:00,{cells}\n2020-01-31 03:00,{cells}\n"
    weather = hindcast_of({"a.csv": series}, "lat = -45\nlon = 0").sample(-45, 0, START_H + 1)
    assert (weather.hs_m, weather.wind_ms) == (pytest.approx(2.5), pytest.approx(30))


def test_a_series_in_centimetres_that_does_not_say_so_is_refused(hindcast_of):
    series = "time,Hs\n2020-01-31 00:00,25\n2020-01-31 03:00,180\n"
    with pytest.raises(InputError, match="--height-unit cm"):
        hindcast_of({"a.csv": series}, "area = 23").sample(-45, 0, START_H)
