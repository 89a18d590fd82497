"""One made-up site, as each service would send it: 2 m, 6 s and 10 m/s at 00:00 UTC, and twice the height 3 h later."""

import gzip
import io
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.models import InputError

TIMES = pd.date_range("1999-03-01", periods=2, freq="3h")
START_H = (TIMES[0] - pd.Timestamp(0)) / pd.Timedelta(hours=1)
TP, TE = 6 * 1.086 * 1.296, 6 * 1.2067
HERE = "lat = 56.5\nlon = -20.5"


def rows(heading, row, zone_h=0):
    """`row` is a format with the time `t` and the height `hs`."""
    times = TIMES + pd.Timedelta(hours=zone_h)
    lines = (row.format(t=t, hs=hs, tp=TP, te=TE, unix=int(t.timestamp())) for t, hs in zip(times, (2, 4), strict=True))
    return "\n".join([heading, *lines, ""])


def packed(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def mooring(wind_level=-4.0):
    """Copernicus's in-situ layout. A spike between the two good times is flagged, and VTM02 is empty."""
    times = TIMES.insert(1, TIMES[0] + pd.Timedelta(hours=1))

    def at(level, values, units):
        levels = np.full((3, 2), np.nan)
        levels[:, level] = values
        return ("TIME", "DEPTH"), levels, {"units": units}

    variables = {
        "VHM0": at(1, [2, 19, 4], "m"),
        "VHM0_QC": at(1, [1, 4, 2], "1"),
        "VTM02": at(1, np.nan, "s"),
        "VTZA": at(1, 6, "s"),
        "WSPD": at(0, 10, "m s-1"),
        "DEPH": (("TIME", "DEPTH"), [[wind_level, 0]] * 3),
    }
    return xr.Dataset(
        variables, {"TIME": times, "LATITUDE": [56.5, 56.501, 56.499], "LONGITUDE": [-20.5, -20.49, -20.51]}
    )


NDBC = rows(
    "YYYY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR TIDE", "{t:%Y %m %d %H} 270 10.0 14.0 {hs} {tp} 99.00 999 1015.0"
)
OPEN_METEO = (
    "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n56.5,-20.5,0.0,-7200,X/Y,GMT-2\n\n"
)
PLACED = {
    "ERA5's two tables in a zip": packed(
        {
            "wav.csv": rows("valid_time,mwd,mwp,swh,latitude,longitude", "{t},250,{te},{hs},56.5,339.5"),
            "sfc.csv": rows("valid_time,u10,v10,u100,v100,tp,latitude,longitude", "{t},-6,8,9,9,0.001,56.5,339.25"),
            "README.txt": "Licence",
        }
    ),
    "Open-Meteo": rows(
        f"{OPEN_METEO}time,wind_wave_height (m),wave_height (m),wave_period (s),wave_peak_period (s),"
        "wind_speed_100m (km/h),wind_speed_10m (km/h)",
        "{t:%Y-%m-%dT%H:%M},1,{hs},9,{tp},50,36",
        -2,
    ),
    "Open-Meteo in Unix time": rows(f"{OPEN_METEO}time,wave_height (m),Tz,wind_speed_10m (m/s)", "{unix},{hs},6,10"),
    "NORA10 with the whole sea last": rows(
        "LATITUDE: 56.50, LONGITUDE: -20.50\n WIND SWELL TOTAL SEA\nYEAR M D H T2m W100 W10 D10 HS TP DIRP HS TP TM",
        "{t.year} {t.month} {t.day} {t.hour} 5.0 13 10 250. 1.5 14 300. {hs} {tp} 7",
    ),
    "a legend and a zone": rows(
        "# Position: 56°30.0'N 020°30.0'W\n# Time zone: UTC+10\n# Missing value: 9.999\n"
        "# p1: significant wave height (cm)\n# ff: wind speed at 10 m above sea level (knots)\n# Date Time p1 tm2 ff Hmax",
        "{t:%Y%m%d %H%M} {hs}00 6 19.438 900",
        10,
    ),
    "signs that are explained above": rows(
        "# Latitude (deg; south negative): 56.5\n# Longitude (positive west): 20.5\ntime Hs Tz Wind(kn)",
        "{t} {hs} 6 19.438",
    ),
    "signs in the headings": rows("time,Lat (N/S),Lon (W),Hs,Tz,wind (m/s)", "{t},56.5,20.5,{hs},6,10"),
    "MEDS": rows("STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,VCAR,VTPK,WSPD", "C1,{t},1,56.5,20.5,{hs},{tp},10"),
    "ERDDAP": rows(
        "station,longitude,latitude,time,wspd,wvht,apd\n,degrees_east,degrees_north,UTC,m s-1,m,s",
        "M6,-20.5,56.5,{t:%Y-%m-%dT%H:%MZ},10,{hs},6",
    ),
    "Copernicus's long list": rows(
        "variable,platform_id,platform_type,time,longitude,latitude,value,value_qc,institution",
        "\n".join(
            f"{name},A,MO,{{t:%Y-%m-%dT%H:%M:%SZ}},-20.5,56.5,{value},B"
            for name, value in {"VHM0": "{hs},1", "VTM02": "2,4", "VTZA": "6,1", "WSPD": "10,1", "GSPD": "15,1"}.items()
        ),
    ),
    "Copernicus in situ": mooring(),
    "the same with H1/3": mooring()
    .rename(VHM0="VAVH", VHM0_QC="VAVH_QC")
    .pipe(lambda data: data.assign(VAVH=data["VAVH"].assign_attrs(long_name="Average height highest 1/3 wave (H1/3)"))),
    "the same with a position for each time": mooring()
    .drop_vars(["LATITUDE", "LONGITUDE"])
    .assign(LATITUDE=("TIME", [56.5, np.nan, 56.501]), LONGITUDE=("TIME", [-20.5, np.nan, -20.501])),
}
UNPLACED = {
    "NDBC in 2000, gzipped": gzip.compress(NDBC.encode()),
    "NDBC's spectral summary": rows(
        "#YY MM DD hh mm WVHT SwH SwP WWH WWP APD WSPD\n#yr mo dy hr mn m m sec m sec sec m/s",
        "{t:%Y %m %d %H %M} {hs} 1.0 12 1.5 4 6 10",
    ),
    "GFS": rows("valid_time,u,v,swh,perpw,shww,mpww", "{t},6,8,{hs},{tp},1,4"),
    "an index with no name": rows(",hs_sea,hs_swell,hs,tm1,tm2,ff", "{t},1,1,{hs},9,6,10"),
    "U10 as the speed": rows("YYYYMMDDHH;Hs;T1/3;Tz;U10 [m/s]", "{t:%Y%m%d%H};{hs};9;6;10"),
    "a date and an hour": rows(
        "Date,Hour,SigWaveHeight,PeakPeriod,WindDir,WindSpeed_ms", "{t:%Y-%m-%d},{t.hour},{hs},{tp},90,10"
    ),
    "a named zone": rows("Date/Time (AEST),Hs (m),Hmax (m),Tz (s),wind_u (m/s),wind_v (m/s)", "{t},{hs},9,6,-6,8", 10),
    "units among spaces": rows("time Hs (m) Tz (s) Wind (kn)", "{t} {hs} 6 19.438"),
    "units under some headings": rows(
        "Date       Time   Hs    Dir  Tz   Wind\n                  [cm]       [s]  [kn]\n" + "-" * 40,
        "{t:%Y-%m-%d %H:%M}  {hs}00   270  6.0  19.438",
    ),
    "a flagged spike": rows("time,Hm0,Hm0_qc,Tz,Tz_qc,wind (m/s)\n1999-03-01 01:00,19,4,6,1,10", "{t},{hs},1,6,1,10"),
}


@pytest.fixture
def site(folder, no_netcdf_trial):
    def write(content, notes=""):
        name = "a.nc" if isinstance(content, xr.Dataset) else "a.txt"
        folder.write({"site.hindcast.toml": f'files = "{name}"\n{notes}'})
        if isinstance(content, bytes):
            (folder.root / "climate" / name).write_bytes(content)
        else:
            folder.write({name: content})
        return folder.hindcast()

    return write


@pytest.mark.parametrize("form", [*PLACED, *UNPLACED])
def test_every_service_gives_the_same_weather(site, form):
    hindcast = site(PLACED[form]) if form in PLACED else site(UNPLACED[form], HERE)
    weather = hindcast.sample(56.5, -20.5, START_H + 1)
    np.testing.assert_allclose([weather.hs_m, weather.tz_s, weather.wind_ms], [2 + 2 / 3, 6, 10], rtol=1e-3)


@pytest.mark.parametrize(
    ("content", "lacking", "reason"),
    [
        (rows("time,hs_sea,hs_swell,wind (m/s)", "{t},1,1,{hs}"), "hs_m", '"hs_sea" is only a part of the sea'),
        (rows("time,Hs,wind (m/s)", "{t},{hs},99.0"), "wind_ms", '"wind (m/s)" has no value'),
        (rows("time,Hs,u,v", "{t},{hs},6,8"), "wind_ms", '"u" may be a current'),
        (rows("time,Hs,northward_wind (m/s)", "{t},{hs},8"), "wind_ms", "one component"),
        (rows("time,Hs,U10 (m/s)", "{t},{hs},-8"), "wind_ms", "one component"),
        (rows("time,Hs,wind_speed_100m (m/s)", "{t},{hs},8"), "wind_ms", "not the wind at 10 m"),
        (rows(f"{OPEN_METEO}time,wave_height (m),wave_period (s)", "{t},{hs},8", -2), "tz_s", "--period"),
        (mooring(wind_level=-80.0), "wind_ms", "above 10 m"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_what_a_site_lacks_is_left_out_with_the_reason(site, content, lacking, reason):
    hindcast = site(content, f"{HERE}\narea = 9")
    assert np.isnan(getattr(hindcast.sample(56.5, -20.5, START_H), lacking))
    assert reason in " ".join(hindcast.statistics({9: (-30, 50, -10, 60)}).warnings)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (rows("Time (local),Hs", "{t},{hs}"), "--utc-offset-h"),
        (rows("time,Hs buoy,Hs model", "{t},{hs},3"), "both wave heights"),
        (rows("SEA SWELL\nYEAR M D H HS HS", "{t:%Y %m %d %H} {hs} 1"), "a part of the sea"),
        (rows("station,time,Hs", "A,{t},{hs}\nB,{t},1"), "several values"),
        (rows("time,u10,v10,swh", "{t},6,8,"), "as on land"),
        (rows("time,Hs swell", "{t},{hs}"), "only a part of the sea"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_an_ambiguous_series_is_refused(site, content, message):
    with pytest.raises(InputError, match=message):
        site(content, HERE).sample(56.5, -20.5, START_H)


def test_the_files_of_one_mooring_add_up_though_its_position_moves(folder, no_netcdf_trial):
    later = mooring().assign_coords(TIME=mooring()["TIME"] + pd.Timedelta(days=2), LATITUDE=[56.52, 56.521, 56.519])
    folder.write({"m/a.nc": mooring(), "m/b.nc": later, "m.hindcast.toml": 'files = "m"\narea = 9'})
    [march] = folder.hindcast().statistics({9: (-30, 50, -10, 60)}).waves
    assert march.years == pytest.approx(4 * 3 / 744, abs=1e-3)


@pytest.fixture
def add(hindsea, repository, tmp_path, no_netcdf_trial):
    def run(name, *options):
        path = shutil.copy(repository / "tests/cases/sites" / name, tmp_path)
        return hindsea("climate", "add", path, *options, "--format", "json", "-w", tmp_path)

    return run


@pytest.mark.parametrize(
    "name",
    [
        *("site-wind-components.csv", "site-era5-long-names.csv", "site-nora10-layout.txt", "site-ndbc-1996.txt"),
        "era5-download.zip",
    ],
)
def test_a_download_is_added_as_it_came(add, name):
    waves, wind = add(name, "--area", 85 if name.endswith("zip") else 16).json()
    assert (waves["mean_hs_m"], wind["mean_wind_ms"]) == (pytest.approx(3, abs=0.01), 10)


def test_nora3s_period_is_tm2(add, folder):
    assert add("nora3_point.csv", "--lat", 60, "--lon", 2).status == 0
    hindcast = folder.hindcast()
    assert hindcast.sample(60, 2, hindcast.span_h[0]).tz_s == 6


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("wind_100m.nc", '"u100" is the wind at heightAboveGround = 100, not at 10 m'),
        ("wind_850hPa.nc", '"u" is the wind at pressure_level = 850, not at 10 m'),
        ("wind-tiny-std.csv", "2% of the mean"),
    ],
)
def test_what_is_no_climate_of_the_10_m_wind_is_refused(add, tmp_path, name, reason):
    refused = add(name)
    assert (refused.status, reason in refused.err, list(tmp_path.glob("climate/*"))) == (1, True, []), refused.err


def test_a_wind_tables_total_is_its_year(add, folder):
    listed = {row["months"]: row["mean_wind_ms"] for row in add("wind-total-row.csv").json()}
    assert listed == {"Jun-Aug": 7.2, "all year": 10.29}
    folder.write({"across.csv": "Area 9\nWind (m/s),Jan,Feb,Total\nMean,10,8,7\nStd,4,3,3\n"})
    assert [each.mean_ms for each in folder.tables().wind if each.area == 9 and len(each.months) == 12] == [7]


def test_a_series_whose_headings_are_not_understood_is_no_scatter_table(hindsea, tmp_path):
    (path := tmp_path / "a.txt").write_text("A B C D E F\n" + "".join(f"2001 3 1 {h} 2.1 7\n" for h in range(9)))
    refused = hindsea("climate", "add", path, "--area", 16, "-w", tmp_path)
    assert (refused.status, "whose headings name the waves" in refused.err) == (1, True)
