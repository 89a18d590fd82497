"""Degrees and minutes that lack a hemisphere, or have a point for a separator, in a log with no declared route."""

import pytest

from hindsea.models import InputError

approx = pytest.approx


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Lat;Lon", ["35 00.0;40 00.0"]),
        ("Lat;Lon", ["3412.5;01530.0"]),
        ("Lat;Lon", ["35 00.0 S;40 00.0"]),
        ("Lat;Lon", ["35 00.0;-40.5"]),
        ("Position", ["35°00.0' / 40°00.0'"]),
        ("Lat deg;Lat min;Lon deg;Lon min", ["35;0;40;0"]),
        ("Lat;Lon", ["2 00 N;9 00 E", *(f"{lat};9 00 E" for lat in ("1 00", "0 06", "1 00", "2 00", "3 00"))]),
    ],
)
def test_a_log_is_refused_where_nothing_shows_a_hemisphere(inbox, header, cells):
    with pytest.raises(InputError, match=r"line \d, .* has no (N or S|E or W), .* set hemispheres"):
        inbox.cells(header, *cells)


@pytest.mark.parametrize(
    ("header", "cells", "lat", "lon"),
    [
        ("Lat;Lon", ["35 00 S;40 00 W", "35 30;41 00", "36 00;42 00"], [-35, -35.5, -36], [-40, -41, -42]),
        ("Lat;Lon", ["34 00 S;18 E", "34°15';18 E", "34 30 S;18 E"], [-34, -34.25, -34.5], [18] * 3),
        ("Lat;Lon", ["0 45 N;9 00 E", "0 15;9 00 E", "1 15 S;9 00 E"], [0.75, -0.25, -1.25], [9] * 3),
        ("Lat;Lon", ["9 00 N;179 00 E", "9 00 N;179 45", "9 00 N;178 30 W"], [9] * 3, [179, -179.75, -178.5]),
        ("Lat;Lon", ["-35 00;40 30"], [-35], [40.5]),
        ("Lat;Lon", ["+35 00;+40 30"], [35], [40.5]),
        ("Lat (N);Lon (E)", ["35 00;40 30"], [35], [40.5]),
        ("Lat (S);Lon", ["35 00;350 30"], [-35], [-9.5]),
    ],
)
def test_the_logs_other_positions_or_its_header_show_a_hemisphere(inbox, header, cells, lat, lon):
    read = inbox.cells(header, *cells)
    assert (read["lat"], read["lon"]) == (approx(lat), approx(lon))


def test_a_last_fix_at_the_very_equator_costs_only_its_position(inbox):
    read = inbox.cells("Lat;Lon;Sea (m)", "5 00 S;9 E;1", *(f"{lat};9 E;1" for lat in ("3 30", "2 00", "0 15")))
    assert (read["lat"], read["sea_height_m"]) == ([-5, -3.5, -2, None], [1] * 4)
    assert read.flags["detail"].tolist() == ['"Lat": "0 15" has no N or S, and could lie on either side. Add it.']


def test_a_mapping_gives_the_hemispheres_before_the_zone_is_taken_from_the_longitude(inbox):
    inbox.put("m.toml", 'files = "*"\nhemispheres = "sw"\nutc_offset_h = "nautical"')
    read = inbox.stamps("Time;Lat;Lon", "2024-03-01 12:00;35 30;45 00", "2024-03-02 12:00;35.5;46")
    assert (read["lat"], read["lon"], read.times[0]) == ([-35.5] * 2, [-45, -46], "2024-03-01 15:00")
    inbox.put("m.toml", 'files = "*"\nhemispheres = "south"')
    with pytest.raises(InputError, match='"south" names no hemispheres'):
        inbox.cells("Lat;Lon", "35 30;45 00")


@pytest.mark.parametrize(
    ("lats", "expected"),
    [
        (["34 10.5 S", "34 25.0 S", "34.40 S"], -34.667),
        (["34 20.0 S", "34.40 S", "35 00.0 S"], -34.667),
        (["34 00.0 S", "34.40 S", "34 48.0 S"], -34.4),
        (["34 10.5 S", "34 25.0 S", "34.667 S"], -34.667),
        (["34 00.0 S", "34.40 S", "35 04.0 S"], None),
        (["34 00.0 S", "34.40 S"], None),
    ],
)
def test_a_point_among_degrees_and_minutes_is_read_as_the_fixes_around_it_show(inbox, lats, expected):
    read = inbox.cells("Lat;Lon;Sea (m)", *(f"{lat};015 30.0 E;2" for lat in lats))
    (row,) = (row for row, lat in enumerate(lats) if lat.count(" ") == 1)
    assert read["lat"][row] == (expected and approx(expected, abs=0.001))
    assert read.flags["code"].tolist() == ([] if expected else ["unreadable"])


def test_a_column_whose_decimals_never_reach_sixty_shows_them_to_be_minutes(inbox):
    read = inbox.cells("Lat;Lon", "34 00.0 S;15 E", *(f"34.{minutes} S;15 E" for minutes in range(12, 60, 6)))
    assert read["lat"][1:] == approx([-34 - minutes / 60 for minutes in range(12, 60, 6)])
