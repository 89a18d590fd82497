import json
import shlex
import shutil
import tomllib

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea import flows
from hindsea.models.navigation.sphere import distance_nm

TABLE = "Hs,5.5,6.5,7.5,8.5\n0.5,90,70,20,0\n1.5,120,180,80,10\n2.5,30,110,90,20\n3.5,0,30,50,20\n4.5,0,0,5,9\n"
KNOWN = ("--area", 90, "--months", "all", "--period", "tz")


@pytest.fixture
def climate(hindsea, cape):
    return lambda *words: hindsea("climate", *words, "-w", cape)


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "my table.csv").write_text(TABLE)
    return path


@pytest.fixture
def night(hindsea, cape, yard_at):
    shutil.copytree(yard_at.blank, cape / ".hindsea")
    return lambda command="run": hindsea(command, *["--direct"] * (command == "run"), "--no-reports", "-w", cape)


@pytest.fixture
def sql(hindsea, cape):
    return lambda query: hindsea("sql", query, "--format", "json", "-w", cape).json()


def iacs_variants(frame):
    totals = frame.assign(Total=frame.sum(axis=1))
    totals.loc["Total"] = totals.sum()
    return {
        "as published": frame.to_csv(),
        "transposed": frame.T.to_csv(index_label="Hs"),
        "reversed": frame.iloc[::-1, ::-1].to_csv(),
        "percent": (frame / 1000).to_csv(),
        "totals": totals.to_csv(),
        "decimal commas": frame.to_csv(sep=";").replace(".", ","),
    }


def test_iacs_rec_34_gives_6_01_m_in_72_hours_in_every_form(shared, cape, climate, hindsea, tmp_path):
    speed_kn = float(distance_nm(42, -20, 48, -20)) / 72
    voyage = cape / "voyages/north.toml"
    voyage.write_text(
        f'vessel = "X"\ndeparture = 2020-03-01\nspeed_kn = {speed_kn}\nwaypoints = [[42, -20], [48, -20]]'
    )
    (cape / "hindsea.toml").write_text("[climate]\nlongest_season_months = 12\n")
    heights = []
    for text in iacs_variants(pd.read_csv(shared / "samples/scatter/iacs_rec34_rev2.csv", index_col=0)).values():
        (tmp_path / "iacs.csv").write_text(text)
        assert climate("add", tmp_path / "iacs.csv", "--area", 16, *KNOWN[2:], "--replace").status == 0
        [area] = hindsea("design", voyage, "--format", "json").json()["areas"]
        assert (area["area"], area["hours"]) == (16, pytest.approx(72))
        heights.append(area["hs_m"])
    assert heights == pytest.approx([6.01] * 6, abs=0.005)
    assert np.ptp(heights) < 1e-9


def test_iacs_rec_34_keeps_its_year_and_is_above_it_in_january_and_below_it_in_july(shared, cape, climate, hindsea):
    added = climate("add", shared / "samples/scatter/iacs_rec34_rev2.csv", "--area", 16, *KNOWN[2:4], "--period", "t1")
    assert "scaled to each month" in added.out
    shown = climate("show", "--format", "json")
    [year] = shown.json()["waves"]
    assert year["fits"]["gumbel"]["design_hs_m"] == pytest.approx(6.01, abs=0.005)
    assert "Predictions scale" in shown.err
    months = climate("show", "--area", 16, "--format", "json").json()["waves"]
    assert np.mean([month["mean_hs_m"] for month in months]) == pytest.approx(year["mean_hs_m"])

    def in_area_16(month):
        plan = f'vessel = "X"\ndeparture = 2025-{month}-10\nspeed_kn = 12\nwaypoints = [[48, -8], [44, -20]]'
        (voyage := cape / "voyages/tender.toml").write_text(plan)
        return next(row for row in hindsea("design", voyage, "--format", "json").json()["areas"] if row["area"] == 16)

    january, july = in_area_16("01"), in_area_16("07")
    [year] = climate("show", "--hours", january["hours"], "--format", "json").json()["waves"]
    assert january["hs_m"] > 1.3 * year["fits"]["gumbel"]["design_hs_m"] > 1.3 * july["hs_m"]
    assert january["wave_source"].startswith("climate/iacs_rec34_rev2.csv (all year), scaled x1.")


@pytest.mark.parametrize(
    ("name", "period", "mean_m"),
    [
        ("autoenv_north_atlantic.xlsx", "tz", 3.41),
        ("gws_area3_marginals.xlsx", "tz", 2.68),
        ("metocean_stats_Hs_Tp_scatter.csv", "tp", 2.44),
    ],
)
def test_other_peoples_tables_load_with_their_own_kind_of_period(shared, climate, name, period, mean_m):
    added = climate("add", shared / "samples/scatter" / name, "--area", 3, "--months", "10-3")
    assert (added.status, "Warning" in added.err) == (0, False)
    [shown] = climate("show", name, "--format", "json").json()["waves"]
    assert (shown["period"], shown["mean_hs_m"]) == (period, pytest.approx(mean_m, abs=0.005))


def test_ten_years_of_a_buoy_give_the_tables_that_pandas_counts(shared, climate):
    path = shared / "samples/hindcast/ec-benchmark_dataset_A.txt"
    assert "does not say where" in climate("add", path).err
    [entry] = climate("add", path, "--area", 33, "--format", "json").json()
    assert entry["used_in"] == "all year"
    [shown] = climate("show", "--area", 33, "--months", 2, "--format", "json").json()["waves"]
    series = pd.read_csv(path, sep=";", names=["time", "hs", "tz"], header=0)
    counts = np.bincount((series.loc[series["time"].str[5:7] == "02", "hs"] * 2).astype(int))
    assert shown["source"] == "hindcast ec-benchmark_dataset_A (Feb)"
    np.testing.assert_allclose(shown["hs_shares"], counts / counts.sum(), atol=1e-3)


def test_one_day_of_a_hindcast_loads_but_is_no_climate(shared, climate):
    entries = climate("add", shared / "samples/hindcast/cmems_gfs_baltic_20230720.nc", "--format", "json").json()
    assert [(entry["kind"], entry["used_in"]) for entry in entries] == [("waves", "none"), ("wind", "none")]
    assert "under 5 years" in entries[0]["note"]


def test_a_table_that_states_too_little_is_refused_with_the_command_that_fixes_it(climate, hindsea, cape, table):
    refused = climate("add", table, "--area", 90, "--months", "6-9")
    assert (refused.status, (cape / "climate").exists()) == (1, False)
    remedy = refused.err.split("a command such as: hindsea ")[1].split(" (or")[0]
    assert hindsea(*shlex.split(remedy)).status == 0
    notes = tomllib.loads((cape / "climate/my table.csv.toml").read_text())
    assert notes == {"area": [90], "months": [6, 7, 8, 9], "period": "tz"}
    assert climate("add", "my table.csv", "--months", "12-2", "--format", "json").json()[0]["months"] == "Dec-Feb"


def test_another_file_of_the_same_name_is_not_overwritten(climate, cape, table):
    climate("add", table, *KNOWN)
    table.write_text(TABLE.replace("180", "181"))
    assert "--replace" in climate("add", table).err
    assert (cape / "climate/my table.csv").read_text() == TABLE
    assert "cannot be a name" in climate("add", table, "--name", "../elsewhere").err


def test_the_tables_of_one_file_are_recorded_one_at_a_time(climate, table):
    table.write_text(f"Wet season\n{TABLE}\nDry season\n{TABLE}")
    first = climate("add", table, "--part", "wet", "--area", 90, "--months", "11-4", "--period", "tz")
    assert (first.status, "--part 'Dry season'" in first.err) == (3, True)
    assert 'no table called "damp"' in climate("add", table, "--part", "damp", "--ignore").err
    changed = climate("add", table, "--part", "dry", "--area", 90, "--months", "5-10", "--period", "tp")
    assert (changed.status, "--period holds for every table" in changed.err) == (1, True)
    entries = climate("add", table, "--part", "dry", "--area", 90, "--months", "5-10", "--format", "json").json()
    assert {entry["used_in"] for entry in entries} == {"Nov-Apr", "May-Oct"}


def test_a_seasons_wind_is_listed_apart_from_the_years(climate, table):
    table.write_text("area,months,mean (m/s),std (m/s)\n11,all,8,4\n11,12-2,10,5\n")
    entries = climate("add", table, "--format", "json").json()
    assert {entry["months"]: entry["mean_wind_ms"] for entry in entries} == {"all year": 8, "Dec-Feb": 10}


def test_show_prints_and_plots_and_its_csv_can_be_added_again(climate, cape, table, tmp_path):
    climate("add", table, *KNOWN)
    shown = climate("show", "my table")
    assert "Gumbel (location" in shown.out
    assert "Weibull (location" in shown.out
    assert (cape / "reports/climate.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "copy.csv").write_text(climate("show", "my table", "--format", "csv").out)
    assert climate("add", tmp_path / "copy.csv", "--area", 91).status == 0
    first, copy = (climate("show", name, "--format", "json").json()["waves"][0] for name in ("my table", "copy"))
    np.testing.assert_allclose(copy["shares"], first["shares"])


def test_show_gives_the_built_in_climate_of_an_area_with_its_caveat(climate):
    shown = climate("show", "--area", 90, "--months", "Sep", "--format", "json")
    assert [each["source"] for kind in ("waves", "wind") for each in shown.json()[kind]] == ["built-in"] * 2
    assert "for screening" in shown.err


def test_list_names_a_bad_file_and_goes_on(climate, cape, table):
    climate("add", table, *KNOWN)
    (cape / "climate/bad.csv").write_text(TABLE)
    listed = climate("list", "--format", "json")
    assert listed.status == 3
    assert [entry["kind"] for entry in json.loads(listed.out)] == ["waves", "refused"]


def test_a_run_keeps_the_last_good_version_of_a_table_that_goes_bad(climate, cape, table, night, sql):
    climate("add", table, *KNOWN)
    assert night().status == 0
    before = sql("SELECT * FROM climate WHERE area = 90 AND month = 9")
    assert before[0]["wave_source"].startswith("climate/my table.csv (all year), scaled")
    (cape / "climate/my table.csv").write_text(TABLE.replace("180", "18O"))
    refused = night()
    assert (refused.status, '"18O" is not a number' in refused.out + refused.err) == (3, True)
    assert sql("SELECT * FROM climate WHERE area = 90 AND month = 9") == before


def test_a_run_takes_a_table_once_it_is_described_and_redoes_no_voyage_that_lies_elsewhere(cape, climate, night, sql):
    (cape / "climate").mkdir()
    (cape / "climate/north.csv").write_text(TABLE)
    assert night().status == 3
    climate("add", "north.csv", "--area", 1, *KNOWN[2:])
    summary = flows.run(cape, direct=True, reports=False)
    assert (summary.refused, summary.voyages_compared) == ({}, 0)
    assert sql("SELECT DISTINCT area FROM climate WHERE wave_source <> 'built-in'") == [{"area": 1}]


def write_hindcast(path, base_m):
    """Made up: around the Cape in September 1987, rising by 0.1 m for each degree east, in a wind of 10 m/s."""
    axes = {"time": pd.date_range("1987-09-08", "1987-09-14", freq="6h"), "lat": range(-40, -28), "lon": range(10, 40)}
    heights = np.broadcast_to(base_m + 0.1 * np.array(axes["lon"]), (25, 12, 30))
    variables = {"hs": (list(axes), heights, {"units": "m"}), "wnd": (list(axes), heights * 0 + 10, {"units": "m/s"})}
    path.parent.mkdir(exist_ok=True)
    xr.Dataset(variables, axes).to_netcdf(path)


def test_a_run_sets_a_hindcast_beside_the_reports_and_a_rebuild_needs_none_of_its_files(cape, climate, night, sql):
    (cape / "hindsea.toml").write_text("[climate]\nhindcast_min_years = 0.1\nhindcast_min_cover = 0.1\n")
    (path := cape / "climate/model.nc").parent.mkdir()
    path.write_text("half a download")
    assert night().status == 3
    write_hindcast(path, 0)
    assert night().status == 0
    write_hindcast(path, 1)
    assert night().status == 0

    values = pd.DataFrame(sql("SELECT * FROM hindcast_values ORDER BY time_utc"))
    log = pd.read_csv(cape / "inbox/made-up-deck-log.csv")
    np.testing.assert_allclose(values["hindcast_wave_height_m"], 1 + 0.1 * log["lon"], atol=1e-3)
    by_day = ~log["time"].str.contains("T00:00")
    waves = (np.hypot(log["sea_height_m"], log["swell_height_m"]) - 1 - 0.1 * log["lon"])[by_day]
    wind = log["wind_speed_kn"] - 10 * 3600 / 1852
    bias = sql("SELECT n, bias, scatter FROM hindcast_bias ORDER BY quantity")
    expected = [(len(each), each.mean(), each.std()) for each in (waves, wind)]
    np.testing.assert_allclose([list(row.values()) for row in bias], expected, atol=1e-3)

    queries = [
        "SELECT * FROM climate WHERE area = 90 ORDER BY month",
        "SELECT * FROM hindcast_values ORDER BY time_utc",
    ]
    before = [*map(sql, queries)]
    assert before[0][8]["wave_source"] == "hindcast unnamed (Sep)"
    assert sql("SELECT source_file FROM files WHERE source_file LIKE '%.nc'") == []
    path.unlink()
    assert night("rebuild").status == 0
    assert [*map(sql, queries)] == before

    square = {"type": "Polygon", "coordinates": [[[20, -38], [22, -38], [22, -36], [20, -38]]]}
    (cape / "climate/own.geojson").write_text(json.dumps({"properties": {"number": 90}, "geometry": square}))
    assert "made for other outlines" in climate("list").err
