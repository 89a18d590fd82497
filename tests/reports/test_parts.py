"""Names, numbers, tables and charts, with no warehouse."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hindsea.reports import tables, words
from hindsea.reports.charts import maps
from hindsea.reports.charts.voyage import thinned
from hindsea.reports.page_files import file_stem, is_page, voyage_page


@given(st.text())
def test_any_id_gives_a_short_file_name_in_its_own_folder(voyage):
    assert is_page(voyage_page(voyage))
    assert len(file_stem(voyage)) <= 60


def test_ids_that_windows_would_confuse_or_refuse_get_other_names():
    ids = [
        "east",
        "East",
        "EAST",
        "east.",
        "east ",
        "a/b",
        "a\\b",
        "a-b",
        "..",
        "",
        "con",
        "NUL",
        "com1",
        "x" * 300,
        "x" * 301,
        "east\n",
    ]
    stems = [file_stem(each) for each in ids]
    assert len({stem.casefold() for stem in stems}) == len(ids)
    assert not {"con", "nul", "com1"} & set(stems)
    assert file_stem(stems[1]) != stems[1]


def test_rounding_never_hides_which_side_of_the_threshold_a_value_is():
    assert [words.share(each) for each in (0.99996, 1, 1.00004, 1.004, 0.62)] == [
        "99.9%",
        "100%",
        "100.1%",
        "100.4%",
        "62%",
    ]
    assert [tables.amount(a, "deg", b).text for a, b in ((18.12, 18.08), (18.08, 18.12), (18.12, 7))] == [
        "18.12°",
        "18.08°",
        "18.1°",
    ]


def test_a_long_table_is_cut_and_says_where_the_rest_is():
    made = tables.table(range(5000), {"Number": tables.whole, "Blank": lambda _: None}, view="voyages")
    assert (len(made.rows), [head.text for head in made.heads]) == (200, ["Number"])
    assert made.caption == "These are the first 200 of 5,000 rows; the view voyages has them all."


@pytest.mark.parametrize("sign", [1, -1])
def test_thinning_a_long_series_keeps_its_worst_value(sign):
    values = np.random.default_rng(0).normal(size=50_000)
    x, y = thinned(np.arange(50_000.0), values, sign)
    assert len(x) <= 500
    assert x[(sign * y).argmax()] == (sign * values).argmax()


def test_a_map_of_the_pacific_has_both_shores_and_one_unbroken_route():
    lat, lon = maps.great_circles(np.array([35.0, 48.0]), np.array([141.0, -125.0]), [True])
    assert np.nanmax(lat) > 53  # the great circle passes the Aleutians
    window = maps.MapExtent.around(lat, lon, 330)
    assert window.east - window.west < 120
    across, _ = maps._unbroken(maps.MapLayer("", lat, lon, {}), window)
    assert np.isnan(across).sum() == 1
    assert np.nanmax(np.abs(np.diff(across))) < 4
    shores = [part.centroid.x % 360 for part in window.parts(maps._land("c"))]
    assert min(shores) < 145 < 230 < max(shores)
