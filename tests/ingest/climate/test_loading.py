"""Which source holds for an area and month, and the user's own areas."""

import json

import numpy as np
import pytest
import xarray as xr
from scipy import stats

from hindsea import flows
from hindsea.models import InputError

WAVES = ["wave_source", "mean_hs_m", "exceedance", "storm_share"]
WIND = ["wind_source", "mean_wind_ms", "std_wind_ms"]
NO_SEASONS = {"longest_season_months": 12}


def table(title, rough=0):
    return f"{title}\nHs,count\n0.5,300\n1.5,400\n2.5,200\n3.5,60\n4.5,{10 + rough}\n"


def box(west, south, east, north):
    return [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


def outline(rings, **properties):
    feature = {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": rings}}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


@pytest.fixture
def load(folder):
    """`flows.climate` once these files are added."""
    return lambda files, **settings: folder.write(files, **settings).climate()


@pytest.fixture(scope="module")
def built_in():
    return flows.climate()


def at(climate, name, area, month):
    """A variable's value in one month, or its values in several."""
    return climate[name].sel(area=area, month=month).values.tolist()


def height_m(climate, area, month, exceedance=0.5):
    """Exact for a Gumbel fit, which is a straight line on this scale."""
    shares = np.array(at(climate, "exceedance", area, month))
    kept = (shares > 0) & (shares < 1)
    return np.interp(-np.log(-np.log1p(-exceedance)), -np.log(-np.log1p(-shares[kept])), climate["hs_m"].values[kept])


def weibull_mean_m(climate, area, month):
    """Of the Weibull distribution through the exceedances of 1 m and 2 m."""
    at_1_m, at_2_m = -np.log(climate["exceedance"].sel(area=area, month=month, hs_m=[1, 2]).values)
    shape = np.log2(at_2_m / at_1_m)
    return stats.weibull_min(shape, scale=at_1_m ** (-1 / shape)).mean()


def assert_same(names, one, other):
    xr.testing.assert_equal(one[names].reset_coords(drop=True), other[names].reset_coords(drop=True))


def test_the_season_wins_over_the_year_and_the_year_over_the_built_in_climate(load):
    titles = {"year.csv": "Area 23 annual", "summer.csv": "Area 23 Jun-Sep", "july.csv": "Area 23 July"}
    climate = load({name: table(title) for name, title in titles.items()})
    assert [source.partition(",")[0] for source in at(climate, "wave_source", 23, [1, 6, 7])] == [
        "climate/year.csv (all year)",
        "climate/summer.csv (Jun-Sep)",
        "climate/july.csv (Jul)",
    ]
    assert at(climate, "wave_source", 24, 7) == at(climate, "wind_source", 23, 7) == "built-in"
    assert climate.attrs["warnings"] == ""


def test_a_month_of_wind_wins_over_its_year(load):
    climate = load({"wind.csv": "area,months,mean (m/s),std (m/s)\n23,all,7,3\n23,1,10,4\n"})
    assert (at(climate, "mean_wind_ms", 23, 1), at(climate, "wind_source", 23, 1)) == (10, "climate/wind.csv (Jan)")
    assert at(climate, "wind_source", 23, 2).startswith("climate/wind.csv (all year), scaled")


@pytest.mark.parametrize(
    ("area", "title", "months", "rough", "calm"),
    [
        (16, "annual", range(1, 13), 1, 7),
        (50, "Jan-Dec", range(1, 13), 7, 4),
        (99, "annual", range(1, 13), 7, 1),
        (16, "Feb-Dec", range(2, 13), 12, 7),
        (16, "Apr-Sep", range(4, 10), 4, 7),
    ],
)
def test_a_table_of_many_months_takes_its_areas_seasons_and_keeps_its_mean(
    load, built_in, area, title, months, rough, calm
):
    files = {"a.csv": table(f"Area {area} {title}"), "wind.csv": f"Area {area} {title}\nmean (m/s),std (m/s)\n8,4\n"}
    climate, plain = load(files), load({}, climate=NO_SEASONS)
    heights_m = {month: height_m(climate, area, month) for month in months}
    assert heights_m[rough] > np.mean([*heights_m.values()]) == pytest.approx(height_m(plain, area, calm))
    assert heights_m[calm] < height_m(plain, area, calm)
    built_in_ratio = weibull_mean_m(built_in, area, rough) / weibull_mean_m(built_in, area, calm)
    assert heights_m[rough] / heights_m[calm] == pytest.approx(built_in_ratio)

    winds = [at(climate, name, area, list(months)) for name in ("mean_wind_ms", "std_wind_ms")]
    assert np.mean(winds, axis=1) == pytest.approx([8, 4])
    rough_ms, calm_ms = at(climate, "mean_wind_ms", area, [rough, calm])
    assert rough_ms > 8 > calm_ms
    assert f", scaled x{calm_ms / 8:.2f} for " in at(climate, "wind_source", area, calm)
    assert all(", scaled x" in source for source in at(climate, "wave_source", area, list(months)))
    assert "scaled" not in at(plain, "wave_source", area, rough) + at(plain, "wind_source", area, rough)


def test_a_season_is_used_as_it_is(load):
    climate = load({"a.csv": table("Area 16 Nov-Mar")})
    assert_same(WAVES, climate.sel(area=16, month=11), climate.sel(area=16, month=1))


def test_a_height_has_the_tables_periods_in_every_month(folder):
    text = (
        "Area 16 annual\nHs / Tz,5.5,6.5,7.5,8.5\n0.5,90,70,20,0\n1.5,120,180,80,10\n2.5,30,110,90,20\n3.5,0,9,50,20\n"
    )
    hs_m = [0.9, 2.1, 3.5, 7]
    folder.write({"a.csv": text})
    by_month = [folder.period_shares(16, month, hs_m) for month in (1, 7)]
    plain = folder.write({}, climate=NO_SEASONS).period_shares(16, 1, hs_m)
    np.testing.assert_allclose(by_month, [plain, plain])


def test_an_own_area_takes_the_seasons_of_the_area_around_it(load):
    climate = load({"site.geojson": outline(box(-21, 44, -19, 46), number=201), "a.csv": table("Area 16, 201 annual")})
    assert height_m(climate, 201, 1) == height_m(climate, 16, 1) > height_m(climate, 201, 7)


def test_of_two_tables_with_an_equal_claim_the_more_severe_is_used_with_a_warning(load):
    climate = load({"a.csv": table("Area 23 Jun-Aug"), "b.csv": table("Area 23 Aug-Oct", rough=5)})
    assert at(climate, "wave_source", 23, 8).startswith("climate/b.csv")
    assert "climate/b.csv and climate/a.csv have an equal claim to area 23 in Aug" in climate.attrs["warnings"]


def test_a_changed_table_changes_the_digest_of_its_area_alone(folder):
    without = folder.digests()
    before, after = (folder.write({"a.csv": table("Area 23 Jun-Aug", rough)}).digests() for rough in (0, 1))
    assert [area for area in before if before[area] != after[area]] == [23]
    assert before[24] == without[24]


def test_the_weibull_fit_changes_tables_and_leaves_the_built_in_climate(load, folder):
    climate, weibull = load({"a.csv": table("Area 23 Jun-Aug")}), load({}, design={"fit": "weibull"})
    assert height_m(weibull, 23, 6, 1e-4) < height_m(climate, 23, 6, 1e-4)
    assert_same(WAVES, weibull.sel(area=23, month=1), climate.sel(area=23, month=1))
    assert (folder.data_top_m(23, 6, "weibull"), folder.data_top_m(23, 1, "weibull")) == (5, None)


def test_an_own_area_takes_its_positions_and_what_it_lacks_from_the_area_around_it(load, folder):
    [around] = folder.areas_at((45, -20))
    files = {"site.geojson": outline(box(-21, 44, -19, 46), number=201, name="Site"), "a.csv": table("Area 201 DJF")}
    climate = load({**files, "b.csv": table(f"Area {around} July")})
    assert folder.areas_at((45, -20), (43, -20)) == [201, around]
    assert at(climate, "wave_source", 201, [1, 7, 8]) == ["climate/a.csv (Dec-Feb)", "climate/b.csv (Jul)", "built-in"]
    assert_same(WIND, climate.sel(area=201, month=8), climate.sel(area=around, month=8))


def test_an_area_may_cross_180_degrees_and_the_smaller_of_two_wins(folder):
    folder.write(
        {"a.geojson": outline(box(170, 0, 190, 10), number=201), "b.json": outline(box(-176, 4, -174, 6), Number="202")}
    )
    assert folder.areas_at((5, 175), (5, -172), (5, -175)) == [201, 201, 202]


def test_a_built_in_number_replaces_that_outline(load, folder, built_in):
    climate = load({"a.geojson": outline(box(-21, 44, -19, 46), number=23)})
    assert folder.areas_at((45, -20)) == [23]
    assert_same(WAVES, climate.sel(area=23, month=1), built_in.sel(area=23, month=1))


def test_an_area_far_from_all_others_needs_a_whole_climate(load):
    climate = load({"a.geojson": outline(box(100, 80, 120, 85), number=201), "a.csv": table("Area 201 annual")})
    assert 201 not in climate["area"].values
    assert "Area 201 (Area 201) is left out" in climate.attrs["warnings"]
    assert 201 in load({"wind.csv": "area,months,mean (kn),std (kn)\n201,all,14,6\n"})["area"].values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not valid JSON"),
        ("[]", "holds no areas"),
        (outline(box(0, 0, 1, 1), name="x", id=1), "it has no number"),
        (outline(box(0, 0, 1, 1), number=0), "'0' is not an area number"),
        (outline([[0, 1]], number=201), "geometry cannot be read"),
        (outline(box(30, 120, 35, 125), number=201), "longitude first"),
        (outline(box(170, 0, -170, 5), number=201), "either way round"),
        (outline([[[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]], number=201), "Self-intersection"),
    ],
)
def test_a_faulty_outline_is_refused(load, text, message):
    with pytest.raises(InputError, match=rf"climate/a\.geojson.*{message}"):
        load({"a.geojson": text})


def test_a_file_that_is_not_read_is_named(load):
    assert not load({"README.txt": "Ours.", "paper.pdf": "", "deleted.csv.toml": "area = 23"}).attrs["warnings"]
    with pytest.raises(InputError, match=r"climate/table\.toml is not read"):
        load({"table.toml": "area = 23"})
