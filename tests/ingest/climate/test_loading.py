"""Which source holds for an area and month, and the user's own areas."""

import json

import numpy as np
import pytest
from scipy import stats

from hindsea.ingest.climate.inventory import load_climate
from hindsea.ingest.files import DiskFiles
from hindsea.models import InputError
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.settings import Settings


def table(title, rough=0):
    return f"{title}\nHs,count\n0.5,300\n1.5,400\n2.5,200\n3.5,60\n4.5,{10 + rough}\n"


def box(west, south, east, north):
    return [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


def outline(rings, **properties):
    feature = {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": rings}}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


@pytest.fixture
def load(tmp_path):
    def load_with(files, **settings):
        (tmp_path / "climate").mkdir(exist_ok=True)
        for name, text in files.items():
            (tmp_path / "climate" / name).write_text(text)
        return load_climate(DiskFiles(tmp_path), Settings.model_validate({"climate": settings}))

    return load_with


def located(climate, *positions):
    lat, lon = np.array(positions, dtype=float).T
    return climate.areas.locate(lat, lon, 0)[0].tolist()


def test_the_season_wins_over_the_year_and_the_year_over_the_built_in_climate(load):
    titles = {"year.csv": "Area 23 annual", "summer.csv": "Area 23 Jun-Sep", "july.csv": "Area 23 July"}
    climate = load({name: table(title) for name, title in titles.items()})
    assert [climate.waves[23, month].source.partition(",")[0] for month in (1, 6, 7)] == [
        "climate/year.csv (all year)",
        "climate/summer.csv (Jun-Sep)",
        "climate/july.csv (Jul)",
    ]
    assert climate.waves[24, 7].source == climate.wind[23, 7].source == "built-in"
    assert climate.warnings == ()


def test_a_month_of_wind_wins_over_its_year(load):
    climate = load({"wind.csv": "area,months,mean (m/s),std (m/s)\n23,all,7,3\n23,1,10,4\n"})
    assert (climate.wind[23, 1].mean_ms, climate.wind[23, 1].source) == (10, "climate/wind.csv (Jan)")
    assert climate.wind[23, 2].source.startswith("climate/wind.csv (all year), scaled")


def median_m(waves):
    return float(waves.height_m(np.array(0.5)))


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
def test_a_table_of_many_months_takes_its_areas_seasons_and_keeps_its_mean(load, area, title, months, rough, calm):
    files = {"a.csv": table(f"Area {area} {title}"), "wind.csv": f"Area {area} {title}\nmean (m/s),std (m/s)\n8,4\n"}
    climate, plain = load(files), load({}, longest_season_months=12)
    heights_m = {month: median_m(climate.waves[area, month]) for month in months}
    assert heights_m[rough] > np.mean([*heights_m.values()]) == pytest.approx(median_m(plain.waves[area, calm]))
    assert heights_m[calm] < median_m(plain.waves[area, calm])
    built_in_m = [
        stats.weibull_min(each.shape, scale=each.scale_m).mean()
        for each in (builtin_climate().waves[area, month] for month in (rough, calm))
    ]
    assert heights_m[rough] / heights_m[calm] == pytest.approx(built_in_m[0] / built_in_m[1])

    winds = [climate.wind[area, month] for month in months]
    assert np.mean([(wind.mean_ms, wind.std_ms) for wind in winds], axis=0) == pytest.approx([8, 4])
    assert climate.wind[area, rough].mean_ms > 8 > climate.wind[area, calm].mean_ms
    assert f", scaled x{climate.wind[area, calm].mean_ms / 8:.2f} for " in climate.wind[area, calm].source
    assert all(", scaled x" in climate.waves[area, month].source for month in months)
    assert "scaled" not in plain.waves[area, rough].source + plain.wind[area, rough].source


def test_a_season_is_used_as_it_is(load):
    climate = load({"a.csv": table("Area 16 Nov-Mar")})
    assert climate.waves[16, 11] is climate.waves[16, 1]


def test_a_height_has_the_tables_periods_in_every_month(load):
    text = (
        "Area 16 annual\nHs / Tz,5.5,6.5,7.5,8.5\n0.5,90,70,20,0\n1.5,120,180,80,10\n2.5,30,110,90,20\n3.5,0,9,50,20\n"
    )
    climate, plain, hs_m = load({"a.csv": text}), load({}, longest_season_months=12), np.array([0.9, 2.1, 3.5, 7])
    for month in (1, 7):
        np.testing.assert_allclose(climate.waves[16, month].period_shares(hs_m), plain.waves[16, 1].period_shares(hs_m))


def test_an_own_area_takes_the_seasons_of_the_area_around_it(load):
    climate = load({"site.geojson": outline(box(-21, 44, -19, 46), number=201), "a.csv": table("Area 16, 201 annual")})
    assert median_m(climate.waves[201, 1]) == median_m(climate.waves[16, 1]) > median_m(climate.waves[201, 7])


def test_of_two_tables_with_an_equal_claim_the_more_severe_is_used_with_a_warning(load):
    climate = load({"a.csv": table("Area 23 Jun-Aug"), "b.csv": table("Area 23 Aug-Oct", rough=5)})
    assert climate.waves[23, 8].source.startswith("climate/b.csv")
    assert "climate/b.csv and climate/a.csv have an equal claim to area 23 in Aug" in climate.warnings[0]


def test_a_changed_table_changes_the_digest_of_its_area_alone(load):
    before, after = (load({"a.csv": table("Area 23 Jun-Aug", rough)}).digests for rough in (0, 1))
    assert [area for area in before if before[area] != after[area]] == [23]
    assert before[24] == builtin_climate().digests[24]


def test_the_weibull_fit_changes_tables_and_leaves_the_built_in_climate(load):
    climate = load({"a.csv": table("Area 23 Jun-Aug")})
    weibull = climate.with_fit("weibull")
    assert weibull.waves[23, 6].height_m(np.array(1e-4)) < climate.waves[23, 6].height_m(np.array(1e-4))
    assert weibull.waves[23, 1] == climate.waves[23, 1]
    assert (weibull.waves[23, 6].data_top_m, weibull.waves[23, 1].data_top_m) == (5, None)


def test_an_own_area_takes_its_positions_and_what_it_lacks_from_the_area_around_it(load):
    [around] = located(builtin_climate(), (45, -20))
    files = {"site.geojson": outline(box(-21, 44, -19, 46), number=201, name="Site"), "a.csv": table("Area 201 DJF")}
    climate = load({**files, "b.csv": table(f"Area {around} July")})
    assert located(climate, (45, -20), (43, -20)) == [201, around]
    sources = [climate.waves[201, month].source for month in (1, 7, 8)]
    assert sources == ["climate/a.csv (Dec-Feb)", "climate/b.csv (Jul)", "built-in"]
    assert climate.wind[201, 8] == climate.wind[around, 8]


def test_an_area_may_cross_180_degrees_and_the_smaller_of_two_wins(load):
    climate = load(
        {"a.geojson": outline(box(170, 0, 190, 10), number=201), "b.json": outline(box(-176, 4, -174, 6), Number="202")}
    )
    assert located(climate, (5, 175), (5, -172), (5, -175)) == [201, 201, 202]


def test_a_built_in_number_replaces_that_outline(load):
    climate = load({"a.geojson": outline(box(-21, 44, -19, 46), number=23)})
    assert located(climate, (45, -20)) == [23]
    assert climate.waves[23, 1] == builtin_climate().waves[23, 1]


def test_an_area_far_from_all_others_needs_a_whole_climate(load):
    climate = load({"a.geojson": outline(box(100, 80, 120, 85), number=201), "a.csv": table("Area 201 annual")})
    assert 201 not in climate.areas.by_number
    assert "Area 201 (Area 201) is left out" in climate.warnings[0]
    assert 201 in load({"wind.csv": "area,months,mean (kn),std (kn)\n201,all,14,6\n"}).digests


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
    assert not load({"README.txt": "Ours.", "paper.pdf": "", "deleted.csv.toml": "area = 23"}).warnings
    with pytest.raises(InputError, match=r"climate/table\.toml is not read"):
        load({"table.toml": "area = 23"})
