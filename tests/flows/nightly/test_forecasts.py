"""Forecasts ahead of ships that steam east along 35N. The logs and the forecasts are made up, but for the samples."""

import json
import shutil
import struct
import sys
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.analytics.forecasts.coverage import ForecastAhead, forecast_state
from hindsea.analytics.forecasts.outlook import forecast_outlook
from hindsea.analytics.forecasts.way_ahead import LastFix, hourly_points, rest_of_route
from hindsea.flows.commands.report import document_of, published
from hindsea.flows.commands.status import status
from hindsea.flows.pages import CheckCharts
from hindsea.flows.project import open_voyage
from hindsea.ingest import limits
from hindsea.ingest.files import Source
from hindsea.ingest.files.layout import Layout
from hindsea.ingest.forecasts import grib
from hindsea.ingest.forecasts.folder import ForecastFolder
from hindsea.ingest.forecasts.sampling import weather_along
from hindsea.models.core.errors import InputError
from hindsea.models.navigation.clock import to_hours
from hindsea.models.navigation.route import Route
from hindsea.models.settings import Settings
from hindsea.reports.pages.voyage_conclusion import conclusion
from hindsea.reports.pages.voyage_data import voyage_data
from hindsea.reports.reading import Basis
from hindsea.reports.rendering import as_html
from hindsea.warehouse.workspace import Workspace

FIX = datetime(2020, 3, 3)
"""The time of the ninth report, at 57.98W."""
HOUR = timedelta(hours=1)
LAT, LON = np.arange(40, 29, -1), np.arange(290, 351)
NOAA, ECMWF, DWD = 7, 98, 78
T1_PER_TZ, TP_PER_T1, KNOT_MS = 1.086, 1.296, 1852 / 3600


def message(numbers, values, step=0, *, centre=NOAA, issued=FIX, level=(1, 0), member=None, lat=LAT, lon=LON, scan=0):
    """One GRIB2 message, packed by hand from the WMO's manual, in hundredths. NaN goes into the bitmap."""

    def section(number, form, *fields, tail=b""):
        body = struct.pack(f">{form}", *fields) + tail
        return struct.pack(">IB", 5 + len(body), number) + body

    values = np.broadcast_to(np.asarray(values, float), (len(lat), len(lon))).ravel("F" if scan & 0x20 else "C")
    known = values[np.isfinite(values)]
    corners = [round(abs(each) * 1e6) | (each < 0) << 31 for each in map(float, (lat[0], lon[0], lat[-1], lon[-1]))]
    grid = (len(lon), len(lat), 0, 2**32 - 1, *corners[:2], 48, *corners[2:], 10**6, 10**6, scan)
    product = (0, member is not None, *numbers[1:], 2, 0, 0, 0, 0, 1, step, level[0], 0, level[1], 255, 255, 2**32 - 1)
    body = b"".join(
        [
            section(1, "HHBBBHBBBBBBB", centre, 0, 30, 0, 1, *issued.timetuple()[:6], 0, 1),
            section(3, "BIBBHB15xIIIIIIBIIIIB", 0, values.size, 0, 0, 0, 6, *grid),
            section(4, "HHBBBBBHBBIBBIBBI", *product, tail=b"" if member is None else bytes([3, member, 31])),
            section(5, "IHfHHBB", known.size, 0, -10_000, 0, 2, 16, 0),
            section(6, "B", 0, tail=np.packbits(np.isfinite(values)).tobytes()),
            section(7, "", tail=np.rint(100 * known + 10_000).astype(">u2").tobytes()),
        ]
    )
    return b"GRIB\0\0" + struct.pack(">BBQ", numbers[0], 2, len(body) + 20) + body + b"7777"


def netcdf(path, issued=FIX, steps=range(0, 73, 6), *, lat=LAT, lon=LON, stated=True, form="NETCDF3_64BIT", **fields):
    """Each field is one value, or a value for each step."""
    shape = (len(steps), len(lat), len(lon))
    units = {"swh": "m", "VHM0": "m", "u10": "m s-1", "v10": "m s-1"}
    data = xr.Dataset(
        {
            name: (
                ("time", "lat", "lon"),
                np.ones(shape) * np.reshape(values, (-1, 1, 1)),
                {"units": units.get(name, "")},
            )
            for name, values in fields.items()
        },
        {"time": [issued + step * HOUR for step in steps], "lat": lat * 1.0, "lon": lon * 1.0},
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    (data.assign_coords(forecast_reference_time=issued) if stated else data).to_netcdf(path, format=form)


@pytest.fixture(scope="module", autouse=True)
def one_library():
    """The folders share one process of ecCodes, which takes a second to start."""
    with closing(grib.GribLibrary()) as library, pytest.MonkeyPatch.context() as patch:
        kept_open = SimpleNamespace(ask=library.ask, close=lambda: None)
        patch.setattr("hindsea.ingest.forecasts.folder.GribLibrary", lambda: kept_open)
        yield library


def read(root, lat, lon, times):
    """The weather at some points, and the refusals. Each point is a route of its own, unless they share a position."""
    layout, settings = Layout(root), Settings()
    points = pd.DataFrame({"lat": lat, "lon": lon, "hours": to_hours(times)})
    points["route"] = points.groupby(["lat", "lon"]).ngroup()
    with closing(ForecastFolder(layout.path("forecasts"), layout.forecasts(), {}, "")) as folder:
        table = weather_along(points, folder, settings.forecasts, settings.climate).table
        return table, {name: each.refusal for name, each in folder.files.items() if each.refusal}


def put(root, name, *messages):
    (path := root / "forecasts" / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(messages))
    return path


def test_the_samples_of_noaa_and_ecmwf_give_their_figures(shared, tmp_path, one_library):
    shutil.copytree(shared / "samples/forecasts", tmp_path / "forecasts", ignore=shutil.ignore_patterns("*.md"))
    table, refused = read(tmp_path, [35, 40], [-74, -60], [datetime(2023, 8, 23, 19), datetime(2026, 6, 28, 6)])
    noaa, ecmwf = table.iloc[0], table.iloc[1]
    assert refused == {}
    assert list(table["waves_issued_h"]) == list(to_hours([datetime(2023, 8, 23, 18), datetime(2026, 6, 28, 6)]))
    found = [noaa.total_height_m, noaa.total_period_s * TP_PER_T1, noaa.total_from_deg, noaa.wind_from_deg]
    assert found == pytest.approx([2.25, 7.62, 35.32, 46.85], abs=0.006)
    assert noaa.wind_speed_kn * KNOT_MS == pytest.approx(10.0, abs=0.05)
    assert np.isnan(noaa.swell_height_m)
    assert noaa.sea_height_m == pytest.approx(2.25, abs=0.1)
    # The bands of 0.36 and 0.25 m have the same numbers as the height.
    assert ecmwf.total_height_m == pytest.approx(1.41, abs=0.005)
    assert np.isnan(ecmwf.total_period_s)
    [height] = grib.grib_fields(Source("aifs", tmp_path / "forecasts/aifs-single-wave.grib2"), one_library)
    assert np.nanmax(height.field.read(slice(0, 1), slice(0, 721), slice(0, 1440))) == pytest.approx(11.68, abs=0.005)


def test_grib_fields_are_known_by_centre_and_number_and_bad_files_are_refused_by_name(tmp_path):
    hs, slope = (10, 0, 3), 2 + 0.1 * np.arange(11)[:, None] + 0.01 * np.arange(61)
    for step in (0, 6):  # NOAA: a file for each step, and the wind apart, at 10 m and aloft
        waves = {hs: slope + step, (10, 0, 11): 12.96, (10, 0, 34): 5, (10, 0, 10): 350 if step else 10}
        parts = [message((10, 0, 8), height, step, level=(241, n)) for n, height in ((1, 1.5), (2, np.nan), (3, 0.2))]
        put(tmp_path, f"noaa/f{step}.grib2", *(message(*each, step) for each in waves.items()), *parts)
        winds = [((0, 2, 2), -3, 10), ((0, 2, 3), -4, 10), ((0, 2, 2), 40, 100), ((0, 2, 3), 40, 100)]
        put(tmp_path, f"noaa/wind{step}", *(message(key, ms, step, level=(103, m)) for key, ms, m in winds))
    # ECMWF: across 180 degrees, stored by columns from the east, with a member beside the control run
    east = {"centre": ECMWF, "lon": np.arange(190, 169, -1), "scan": 0xA0}
    heights = message(hs, 3 + 0.1 * np.arange(21), member=0, **east), message(hs, 9, member=5, **east)
    put(tmp_path, "ecmwf.grb2", *heights, message((10, 0, 34), 12.96, **east))
    south = {"centre": DWD, "lat": np.arange(-40, -29), "scan": 0x40}
    put(tmp_path, "dwd.grib2", b"BULLETIN\r\n", message(hs, slope, **south), message((10, 0, 34), 12.96, **south))
    newer = message(hs, 9, 0, issued=FIX + 2 * HOUR)
    packing = newer.index(struct.pack(">IBI", 21, 5, 671)) + 9
    bad = {
        "cut.grib2": (newer + newer[:-50], "damaged or cut short"),
        "headless.grib2": (newer + b"XXXX" + newer[4:], "it is not GRIB"),
        "values.grib2": (newer[: packing + 10] + b"\x40" + newer[packing + 11 :], "damaged"),
        "members.grib2": (message(hs, 9, member=3), "of an ensemble, the control run"),
        "pressure.grib2": (message((0, 3, 1), 9), "has no wave height"),
        "error-page.grib2": (b"<html>404</html>", "neither GRIB2 nor NetCDF"),
        "empty.nc": (b"", "is empty"),
        "cut.nc": (b"CDF\x01\0\0", "cut short"),
    }
    for name, (content, _) in bad.items():
        put(tmp_path, name, content)
    put(tmp_path, "noaa/f0.grib2.idx", b"1:0:d=2020030300:HTSGW")
    table, refused = read(tmp_path, [35.5, 35, -38], [-59.5, -175, -60], [FIX + 2 * HOUR, FIX, FIX])
    assert {name: text.startswith(name) and bad[name[10:]][1] in text for name, text in refused.items()} == {
        f"forecasts/{name}": True for name in bad
    }
    assert list(table["total_height_m"]) == pytest.approx([2 + 0.45 + 0.105 + 2, 3.5, 2.3])
    assert list(table["total_period_s"]) == pytest.approx([10, 10, np.nan], abs=0.01, nan_ok=True)
    noaa = table.iloc[0]
    assert [noaa.total_from_deg, noaa.swell_height_m] == pytest.approx([10, 1.5])
    assert np.isnan(noaa.swell2_height_m)
    assert [noaa.wind_speed_kn * KNOT_MS, noaa.wind_from_deg] == pytest.approx([5, 36.87], abs=0.01)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for the library ends by a signal")
def test_a_library_that_is_missing_or_crashes_or_hangs_only_refuses_the_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(limits, "GRIB_SECONDS", 0.2)
    source = Source("forecasts/a.grib2", put(tmp_path, "a.grib2", message((10, 0, 3), 2)))
    stand_ins = {
        "raise ImportError('no such module')": r'pip install "\.\[grib\]"',
        "import os\ncodes_grib_new_from_file = lambda _: os.abort()": "crashed the library",
        "import time\ncodes_grib_new_from_file = lambda _: time.sleep(600)": "took too long",
    }
    with closing(grib.GribLibrary()) as library:
        for code, reason in stand_ins.items():
            (tmp_path / "eccodes.py").write_text(code)
            with pytest.raises(InputError, match=f"forecasts/a.grib2 .*{reason}"):
                grib.grib_fields(source, library)


def test_netcdf_files_join_into_forecasts_and_only_a_recent_one_fills_in(tmp_path):
    folder = tmp_path / "Forecasts"
    for step in (0, 6):  # a file for each step, with no time of issue
        parts = {"VHM0_WW": 1, "VTM01_WW": 5, "VMDR_WW": 270}
        netcdf(folder / f"{step}.nc", steps=[step], stated=False, VHM0=2 + step, VTM02=8, VMDR=-10, **parts)
    netcdf(folder / "yesterday.nc", FIX - 24 * HOUR, range(0, 37, 6), swh=3, u10=0, v10=10, form="NETCDF4")
    netcdf(folder / "old.nc", FIX - 48 * HOUR, range(0, 241, 6), swh=9)
    netcdf(folder / "no-unit.nc", hs=2)
    with xr.open_dataset(folder / "0.nc") as data:
        towards = data.assign_coords(lat=-data.lat).assign_attrs(bulletin_date="2020-03-02 12:00:00")
        towards["VMDR"].attrs["standard_name"] = "sea_surface_wave_to_direction"
        towards.to_netcdf(folder / "south.nc", format="NETCDF3_64BIT")
    bare = {"swh": 2, "thq": 10, "u10": 1, "v10": 0, "wind_to_direction": 90}  # with no attribute to say which way
    netcdf(folder / "north.nc", steps=[0], lat=LAT + 20, **bare)
    table, refused = read(tmp_path, [35, 35, 35, -35, 55], -50, [FIX + step * HOUR for step in (3, 12, 18, 0, 0)])
    assert list(table.iloc[-1][["total_from_deg", "wind_from_deg"]]) == pytest.approx([np.nan, 270], nan_ok=True)
    table = table.iloc[:-1]
    assert 'attribute units = "m"' in refused.pop("forecasts/no-unit.nc")
    assert refused == {}
    assert list(table["total_height_m"]) == pytest.approx([5, 3, np.nan, 2], nan_ok=True)
    assert list(table["waves_issued_h"] - to_hours(FIX)) == pytest.approx([0, -24, np.nan, -12], nan_ok=True)
    first = table.iloc[0]
    assert [first.total_period_s, first.sea_period_s, first.wind_from_deg] == pytest.approx(
        [8 * T1_PER_TZ, 5, 180], 1e-3
    )
    assert list(table["total_from_deg"].iloc[[0, 3]]) == [350, 170]


@pytest.mark.parametrize(
    ("issued_h", "now_h", "blank", "state", "words"),
    [
        (0, 36, {}, "current", ""),
        (0, 0, {"waves_issued_h": [3]}, "current", ""),
        (0, 37, {}, "stale", "more than 36 h older"),
        (-24, 10, {"last_h": 9}, "stale", "has run out"),
        (0, 0, {"waves_issued_h": [1]}, "partial", "no waves for part of her way"),
        (0, 0, {"wind_issued_h": [0, 1, 2]}, "partial", "no wind for all of her way"),
        (72, 0, {}, "partial", "nothing for the first 36 h"),
    ],
)
def test_only_a_recent_forecast_of_all_her_way_is_current(issued_h, now_h, blank, state, words):
    """The last of four hours is in the approaches to her port."""
    weather = pd.DataFrame({"coastal": [False, False, False, True], "last_h": blank.get("last_h", 200)})
    for column in ("waves_issued_h", "wind_issued_h"):
        weather[column] = np.where(weather.index.isin(blank.get(column, [])), np.nan, issued_h)
    found, note = forecast_state(ForecastAhead("", 0, 300, [], weather, (issued_h, 200), issued_h), now_h, 36)
    assert (found, words in note) == (state, True)


def test_a_ship_in_a_port_of_call_meets_no_sea_until_she_leaves():
    """Cape Town, at 33°54'S 18°26'E, which has no round figure in degrees."""
    route = Route(np.array([-30, -33.9, -33.9, -38]), np.array([10, *[18 + 26 / 60] * 2, 25]), np.r_[0.0, 40, 80, 120])
    for fix in (LastFix(45, -33.91, 18.43), LastFix(39, -33.6, 18.1)):
        points = hourly_points(rest_of_route(route, 0, fix), fix.hours, (0, 1e6))
        assert not points["hours"].between(47, 78).any()


def test_a_way_ahead_crosses_the_date_line():
    route = Route.at_speed(np.zeros(2), np.array([170.0, -170]), 60)
    points = hourly_points(rest_of_route(route, 0, LastFix(9, 0, 179)), 9, (0, 12))
    assert points[["lon", "heading_deg"]].abs().to_numpy() == pytest.approx(
        np.c_[[179, 180, 179, 178], [90] * 4], abs=0.01
    )
    assert points["lon"].iloc[-1] < 0


def test_a_ship_off_her_route_rejoins_it_and_keeps_her_stops():
    route = Route(np.zeros(4), np.array([-40.0, -30, -30, -20]), np.array([0.0, 60, 70, 100]))
    rest = rest_of_route(route, 0, LastFix(50, 1, -38))
    # 60 nm off, she makes for the point 180 nm on: 190 nm at 10 kn, and then the 58 h that the plan has from there.
    assert rest.hours[-1] == pytest.approx(np.hypot(60, 180) / 10 + 100 - 12 - 18, abs=0.2)
    points = hourly_points(rest, 50, (0, 1e6)).set_index("hours")
    assert list(points.loc[[50, 80, 105, 120], "speed_kn"]) == pytest.approx([10, 10, 0, 20], abs=0.1)
    assert list(points.loc[[50, 80, 105], "heading_deg"]) == pytest.approx([108.4, 90, np.nan], abs=0.2, nan_ok=True)


BARGE = """
cargo = { weight_t = 8000, cog_m = [100, 0, 30] }
windage = [{ name = "rig", side_area_m2 = 2000, z_m = 30 }]
condition = { roll_gyradius_m = 19, roll_damping = 0.06, draft_m = 9, gm_m = 7 }
condition_changes = [{ from = 2020-03-05T00:00:00Z, gm_m = 11 }]
fatigue = [{ name = "chord", stress_mpa_per_ms2 = { y = 25, z = 10 }, curve = "D", allowed = 0.1 }]
limits = { hs_m = { 180 = 9, 90 = 5, 0 = 9 }, roll_deg_by_period_s = { 8 = 20, 20 = 32 }, wind_10min_kn = 60 }
"""
SEA = {"total_height_m": 4, "total_period_s": 10, "total_from_deg": 0, "wind_from_deg": 0, "heading_deg": 90}


def forecast(yard, name, issued, peak_m, peak=FIX + 36 * HOUR):
    """A sea of 4 m and 10 s from the north, in 20 kn, that rises to a peak for one step."""
    heights = [peak_m if issued + step * HOUR == peak else 4 for step in range(0, 97, 6)]
    sea = {"swh": heights, "mp1": 10, "mwd": 0, "u10": 0, "v10": -20 * KNOT_MS}
    netcdf(yard.root / "forecasts" / name, issued, range(0, 97, 6), **sea)


def logs(yard, count):
    for ship, lat in (("barge", 35), ("plain", 35), ("south", 25)):
        yard.log(
            f"{ship}.csv", vessel=ship, count=count, lat=lat, sea_height_m=None, wind_speed_kn=20, speed_kn=11.8, **SEA
        )


def page(yard, voyage):
    with published(Workspace(yard.root)) as reader:
        return document_of(reader, Workspace(yard.root), voyage)


def opening(yard, voyage):
    """The conclusion of its page, which needs no chart drawn."""
    with published(place := Workspace(yard.root)) as reader:
        basis = Basis.read(reader)
        return " ".join(conclusion(next(voyage_data(reader, basis, [voyage], CheckCharts(place, reader))), basis))


@pytest.fixture(scope="module")
def nights(tmp_path_factory, yard_at):
    """What each night left: with a storm ahead, with it later, and with it worse in a forecast that came late."""
    yard, seen = yard_at(tmp_path_factory.mktemp("forecasts")), {}
    yard.write(
        "hindsea.toml", "[motions]\nspeed_steps_m = []\nhead_speeds_kn = [12]\nbeam_speeds_kn = [12]"
    )  # each speed costs a solution
    yard.write("vessels/barge.toml", 'name = "barge"\nlpp_m = 205\nbeam_m = 40\ndepth_m = 13\nhull = "box"')
    yard.voyage("barge", BARGE, vessel="barge")
    yard.voyage("plain", "design = { hs_m = 5.5, roll_deg = 20 }\nlimits.pitch_deg = 8", vessel="plain")
    yard.voyage("tomorrow", vessel="other", departure="2020-03-04T00:00:00Z")
    south = yard.voyage("south", vessel="south")
    south.write_text(south.read_text().replace("[35.0", "[25.0"))

    def night(name):
        summary = yard.run()
        seen[name] = {
            "summary": summary,
            "alerts": yard.rows(f"SELECT kind, voyage, body FROM alerts WHERE run = {summary.run} ORDER BY ALL"),
            "states": dict(yard.rows("SELECT voyage, state FROM forecast_status")),
        }
        return seen[name]

    logs(yard, 9)
    forecast(yard, "first.nc", FIX, 6)
    put(yard.root, "broken.nc", b"CDF\x01")
    first = night("storm")
    with published(Workspace(yard.root)) as reader:
        first |= {
            view: reader.table(view).to_pandas() for view in ("forecast_outlook", "responses", "voyage_comparisons")
        }
    first |= {"status": status(yard.root), "page": page(yard, "barge"), "opening": opening(yard, "south")}
    forecast(yard, "second.nc", FIX + 6 * HOUR, 5.9, FIX + 54 * HOUR)
    night("later").update(verdicts=yard.rows("SELECT * FROM verdict_changes"))
    forecast(yard, "third.nc", FIX + 12 * HOUR, 8, FIX + 60 * HOUR)
    logs(yard, 18)
    night("stale").update(opening=opening(yard, "tomorrow"))
    return yard, seen


def told(night, kind):
    return {voyage: body for own, voyage, body in night["alerts"] if own == kind}


def test_the_outlook_sails_on_from_the_last_fix_and_gives_each_quantity_its_thresholds(nights):
    first = nights[1]["storm"]
    outlook = first["forecast_outlook"].fillna({"item": ""}).set_index(["voyage", "quantity", "item", "time_utc"])
    outlook, peak = outlook.sort_index(), FIX + 36 * HOUR
    waves = outlook.loc["plain", "wave_height", ""]
    assert (waves.index[0], waves.index[-1], len(waves)) == (FIX, FIX + 96 * HOUR, 97)
    assert list(waves["lon"].iloc[[0, 36]]) == pytest.approx([-57.98, -57.98 + 36 * 0.24], abs=0.02)
    assert list(waves.loc[peak, ["value", "threshold", "ratio", "beyond"]]) == pytest.approx([6, 5.5, 6 / 5.5, True])
    assert waves.loc[peak - 3 * HOUR, "value"] == pytest.approx(5)
    assert outlook.loc["plain", "roll", ""][["value", "beyond"]].isna().all(axis=None)  # she has no RAOs
    assert set(outlook.loc["plain", "pitch", ""]["threshold"]) == {8}, "a limit that it cannot give is not dropped"
    assert outlook.loc["tomorrow", "wave_height", ""].index[0] == datetime(2020, 3, 4)

    barge = outlook.loc["barge"]
    assert barge.loc[("wave_height_by_heading", "", peak), "limit_value"] == pytest.approx(5, abs=0.1)
    assert 20 < barge.loc[("roll", "", peak), "limit_value"] < 32
    compared = (
        first["voyage_comparisons"].query("voyage == 'barge'").fillna({"item": ""}).set_index(["quantity", "item"])
    )
    assert set(compared.index) <= set(barge.index.droplevel(2))
    wind = barge.loc["wind_speed", "", peak]
    assert (wind.design_value, wind.limit_value) == (compared.loc[("wind_speed", ""), "threshold"], 60)
    assert wind.threshold == min(wind.design_value, 60)
    # In the same sea, the forecast's responses are those of her log, until her GM changes.
    logged = first["responses"].query("voyage == 'barge'").fillna({"item": ""}).groupby(["quantity", "item"])
    logged = logged["calculated_as_logged"].max()
    for key in (("acceleration_y", "cog"), ("wind_heel", ""), ("cargo_force_transverse", "")):
        assert barge.loc[(*key, FIX + 12 * HOUR), "value"] == pytest.approx(logged[key], rel=0.01)
        assert barge.loc[(*key, FIX + 60 * HOUR), "value"] != pytest.approx(logged[key], rel=0.1)
    damage, spent = (
        barge.loc["fatigue_damage", "chord"]["value"],
        compared.loc[("fatigue_damage", "chord"), "judged_value"],
    )
    assert list(damage.iloc[[0, 24]]) == pytest.approx([spent, spent * 72 / 48], rel=0.02)


def test_with_no_direction_a_motion_is_bounded_at_every_heading_and_at_her_own_speed(nights):
    transport, project = open_voyage(nights[0].root / "voyages/barge.toml")
    case = replace(project.case(transport), project_settings=Settings())  # by which a design would have her stop
    sea = SEA | {"total_height_m": 5, "total_period_s": 12, "total_from_deg": [*range(90, 271, 15), np.nan]}
    place = {"hours": to_hours(FIX), "lat": 35, "lon": -50, "speed_kn": 12, "wind_speed_kn": 20}
    weather = pd.DataFrame(sea | place | {"waves_issued_h": 0, "wind_issued_h": 0})
    rows = forecast_outlook(case, weather, {}, 0)
    for quantity in ("roll", "pitch", "heave"):
        *known, bound = rows[rows["quantity"] == quantity].itertuples()
        assert (bound.judged_on, bound.value >= max(each.value for each in known)) == ("worst_heading", True)


def test_a_breach_is_told_once_and_again_only_when_it_is_worse_and_changes_no_verdict(nights):
    seen = nights[1]
    assert (
        "Wave height: beyond its design value from 2020-03-04 11:00 UTC. It reaches 6 m"
        in told(seen["storm"], "forecast")["plain"]
    )
    assert "Wave height by heading: beyond its limit" in told(seen["storm"], "forecast")["barge"]
    assert "plain" not in told(seen["later"], "forecast")
    assert "It reaches 8 m" in told(seen["stale"], "forecast")["plain"]
    assert "which is STALE" in told(seen["stale"], "forecast")["plain"]
    assert seen["later"]["verdicts"] == []
    assert seen["later"]["summary"].voyages_compared == 0


def test_a_forecast_that_is_stale_or_does_not_cover_the_ship_says_so(nights):
    first, last = nights[1]["storm"], nights[1]["stale"]
    assert first["states"] == {"barge": "current", "plain": "current", "tomorrow": "current", "south": "not_covered"}
    assert "south" not in set(first["forecast_outlook"]["voyage"])
    assert [list(told(night, "no_forecast")) for night in nights[1].values()] == [
        ["south"],
        [],
        ["barge", "plain", "tomorrow"],
    ]
    assert set(last["states"].values()) == {"stale"}
    assert any("is stale" in text for text in last["summary"].warnings)
    assert "No forecast covers the ship" in first["opening"]
    assert "is stale" in last["opening"]
    assert "nothing beyond" not in last["opening"]


def test_the_page_and_the_status_show_the_forecast_in_use(nights):
    first = nights[1]["storm"]
    assert "The forecast of 2020-03-03 00:00 UTC takes her beyond" in " ".join(first["page"].conclusion)
    assert "Wave height by heading" in as_html(first["page"], "barge.html").partition('id="forecast"')[2]
    in_use = {row["voyage"]: (row["issued_utc"], row["source_files"]) for row in first["status"].forecasts}
    assert in_use["barge"] == (FIX, ["forecasts/first.nc"])
    assert in_use["south"] == (None, [])
    assert list(first["summary"].refused) == list(first["status"].refused) == ["forecasts/broken.nc"]


def test_nothing_of_a_forecast_is_archived_and_a_rebuild_needs_none(nights):
    yard = nights[0]
    queries = [f"FROM {view} ORDER BY ALL" for view in ("forecast_outlook", "forecast_status", "rejects", "warnings")]
    before = [yard.rows(query) for query in queries]
    shutil.rmtree(yard.root / "forecasts")
    yard.rebuild()
    assert [yard.rows(query) for query in queries] == before
    assert all(before)
    assert yard.rows("SELECT * FROM files WHERE source_file LIKE 'forecasts%'") == []
    entries = map(json.loads, Workspace(yard.root).journal.read_text().splitlines())
    assert not any("forecast" in table for entry in entries for table in entry)
    assert yard.run().refused == {}
    assert yard.rows("SELECT DISTINCT state FROM forecast_status") == [("none",)]
    assert yard.rows("SELECT * FROM forecast_outlook") == []
