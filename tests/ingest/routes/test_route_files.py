import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest

from hindsea.models import InputError

POINTS = [(10, -30), (11, -30), (13, -30)]
LINE = [[lon, lat] for lat, lon in POINTS]
DEGREE_NM = 60.04


def gpx(tag, around="{}", namespace=' xmlns="http://www.topografix.com/GPX/1/1"'):
    points = "".join(f'<{tag} lat="{lat}" lon="{lon}"><name>P{lat}</name></{tag}>' for lat, lon in POINTS)
    return f"<gpx{namespace}>{around.format(points)}</gpx>"


def rtz(schedule="", points=POINTS, default='<defaultWaypoint><leg geometryType="Orthodrome"/></defaultWaypoint>'):
    waypoints = "".join(
        f'<waypoint id="{10 * count}"><position lat="{lat}" lon="{lon}"/></waypoint>'
        for count, (lat, lon) in enumerate(points, start=1)
    )
    return (
        f'<route xmlns="http://www.cirm.org/RTZ/1/1"><waypoints>{default}{waypoints}</waypoints>'
        f'<schedules><schedule id="1">{schedule}</schedule></schedules></route>'
    )


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


def zipped(name, text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(name, text)
    return content.getvalue()


def kml(*marks):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">{"".join(f"<Placemark>{m}</Placemark>" for m in marks)}</kml>'


def shape(kind, line):
    return f"<{kind}><coordinates>{' '.join(f'{lon}, {lat},0' for lon, lat in line)}</coordinates></{kind}>"


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


NEWEST_FIRST = "".join(f"<when>2024-01-{lat}T00:00:00Z</when><coord>-30 {lat} 0</coord>" for lat in (13, 11, 10))
FORMS = {
    "kml lines among marks": kml(shape("Point", [[1, 1]]), *(shape("LineString", LINE[n : n + 2]) for n in (0, 1))),
    "kmz of points": zipped("doc.kml", kml(*(shape("Point", [point]) for point in LINE))),
    "kml track": kml(f"<Track>{NEWEST_FIRST}</Track>"),
    "table of a track": "Timestamp,Lat,Lon,SOG\n" + "".join(f"2024-01-{n} 00:00,{n},-30,3\n" for n in (13, 11, 10)),
    "table of positions": "WP,Position\n" + "".join(f"A,{lat} 00.0N 030 00.0W\n" for lat, _ in POINTS),
    "table in a workbook, with a title and split cells": workbook(
        ["Passage plan"],
        ["WP", "Latitude", None, None, "Longitude", None, None],
        *([1, lat, 0, "N", 30, 0, "W"] for lat, _ in POINTS),
        ["Total", 34, 0, None, 90],
    ),
    "gpx route among marks": gpx("rtept", '<wpt lat="1" lon="1"/><rte>{}</rte>'),
    "gpx track": gpx("trkpt", "<trk><trkseg>{}</trkseg></trk>"),
    "gpx waypoints, no namespace": gpx("wpt", namespace=""),
    "gpx with a mark and a blank line": '\ufeff\n<?xml version="1.0"?>' + gpx("wpt"),
    "gpx in utf-16": gpx("wpt").encode("utf-16"),
    "rtz": rtz(),
    "rtzp": zipped("a.rtz", rtz()),
    "geometry": json.dumps({"type": "LineString", "coordinates": [[*point, 0] for point in LINE]}),
    "line among marks": collection(feature("Point", [1, 1]), feature("LineString", LINE)),
    "line in parts": json.dumps(feature("MultiLineString", [LINE[:2], LINE[1:]])),
    "points": collection(*(feature("Point", point, name=1) for point in LINE)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_route(plan, form):
    route, warnings = plan(file=FORMS[form])
    points = list(zip(route.lat, route.lon, strict=True))
    # A table's legs are rhumb lines, which have points between the waypoints.
    assert [point for point in points if point in POINTS or "table" not in form] == POINTS
    assert warnings == []


def test_an_rtz_leg_is_a_rhumb_line_unless_it_says_otherwise(plan):
    points = [(45, -50), (45, -10)]
    assert plan(file=rtz(points=points, default=""))[0].position(np.array([85.0]))[0] == pytest.approx(45, abs=0.01)
    assert plan(file=rtz(points=points))[0].position(np.array([85.0]))[0] == pytest.approx(46.8, abs=0.1)


@pytest.mark.parametrize("stay", ['stay="P1DT12H"', 'stay="1.12:00:00"', 'eta="2020-01-01" etd="2020-01-02T12:00Z"'])
def test_an_rtz_schedule_times_the_leg_that_ends_at_each_waypoint(plan, stay):
    calculated = '<scheduleElement waypointId="20" speed="9"/><scheduleElement waypointId="30" speed="12"/>'
    manual = f'<scheduleElement waypointId="20" speed="6" {stay}/>'
    route, warnings = plan(file=rtz(f"<manual>{manual}</manual><calculated>{calculated}</calculated>"))
    assert np.diff(route.hours) == pytest.approx([DEGREE_NM / 6, 36, 2 * DEGREE_NM / 12], rel=1e-4)
    assert "(6 to 12 kn), which is used in place of speed_kn = 10" in warnings[0]


def test_an_rtz_schedule_of_times_alone_gives_the_speeds(plan):
    times = ['etd="2020-01-01T00:00:00Z"', 'eta="2020-01-01T10:00:00+02:00"', 'eta="2020-01-01T20:00:00Z"']
    entries = "".join(f'<sheduleElement waypointId="{10 * n}" {time}/>' for n, time in enumerate(times, start=1))
    route, _ = plan(file=rtz(f"<manual>{entries}</manual>"), speed="")
    assert route.hours == pytest.approx([0, 8, 20])


def test_each_geojson_line_may_have_its_speed(plan):
    lines = feature("LineString", LINE[:2], speed_kn=6), feature("LineString", LINE[1:], speed_kn=12)
    route, _ = plan(file=collection(*lines), speed="")
    assert np.diff(route.hours) == pytest.approx(DEGREE_NM / 6, rel=1e-4)


ALONG_35N = [[-70, 35], [-10, 35]]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"type": "LineString", "coordinates": ALONG_35N}),
        collection(feature("MultiLineString", [[[-70, 35], [-40, 35]], [[-40, 35], [-10, 35]]])),
        collection(*(feature("Point", point) for point in ALONG_35N)),
        collection(feature("LineString", [[150, 35], [210, 35]])),
        collection(feature("LineString", [[150, 35], [-150, 35]])),
        collection(feature("MultiLineString", [[[-150, 35], [-180, 35]], [[180, 35], [150, 35]]])),
    ],
)
def test_a_geojson_leg_keeps_to_its_parallel(plan, text):
    """The great circle is 2,903 nm, and reaches 39N."""
    route, _ = plan(file=text)
    assert route.legs_nm.sum() == pytest.approx(60 * DEGREE_NM * np.cos(np.radians(35)), abs=0.5)
    assert route.hours[-1] == pytest.approx(route.legs_nm.sum() / 10)
    assert route.position(np.arange(290.0))[0] == pytest.approx(35, abs=0.002)


def test_a_slanting_geojson_leg_is_straight_in_degrees_and_no_rhumb_line(plan):
    route, _ = plan(file=collection(feature("LineString", [[-55, 20], [-15, 60]])))
    lat, lon = route.position(np.linspace(0, route.hours[-1]))
    assert lat == pytest.approx(lon + 75, abs=0.002)


def test_a_line_cut_at_180_degrees_is_one_route(plan):
    route, _ = plan(file=json.dumps(feature("MultiLineString", [[[179, 0], [180, 0]], [[-180, 0], [-179, 0]]])))
    assert route.legs_nm == pytest.approx(DEGREE_NM, rel=1e-4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not a GPX, RTZ or GeoJSON file"),
        (gpx("wpt")[:-9], "not valid XML"),
        ("<kml/>", "begins with <kml>"),
        ("Lat,Lon\n10 30.0,30 00.0 W\n11 30.0,30 00.0 W", 'line 2: "10 30.0" has no N or S'),
        ("Lat,Lon\n10 N,30 W\n11 N,30", 'line 3: "30" has no E or W'),
        ("Lat,Lon\n10,-30\n11,\n13,-30", "line 3: .* is not a position"),
        ("Lat,Lon\n10,5,-30,2\n11,5,-30,2", "4 cells under 2 headings"),
        ("Lat,Lon\n151,-34\n175,-36", "line 2: .* not swapped"),
        ("Lat,Lon,Speed\n10,-30,6\n11,-30,8\n13,-30,9", "for the leg before it or after it"),
        ("Date,Lat,Lon\n01/02/2024,10,-30\n01/03/2024,11,-30", 'line 2: "01/02/2024"'),
        ('{"type": ', "not valid JSON"),
        ('{"type": "Topology"}', "is not GeoJSON"),
        (b"PK\x03\x04", "cannot be unpacked"),
        (zipped("a.txt", ""), "holds 0 RTZ files"),
        ("<gpx/>", "two points or more, and this has 0"),
        (gpx("rtept", "<rte><name>Out</name>{0}</rte><rte>{0}</rte>"), r'2 routes \("Out", "unnamed"\)'),
        (gpx("wpt").replace('"11"', '"11,5"'), 'point 2: lat="11,5" is not a number'),
        (gpx("wpt").replace('"11"', '"95"'), "point 2, lat: 95"),
        (rtz('<manual><scheduleElement waypointId="20" stay="long"/></manual>'), 'waypoint 2: stay="long"'),
        (collection(feature("LineString", [[-22, 114], [-25, 100]])), r"\[longitude, latitude\], in that order"),
        (collection(feature("LineString", LINE), feature("LineString", LINE)), "line 2 starts 180 nm from"),
    ],
)
def test_a_file_that_is_no_single_route_is_refused(design, content, message):
    with pytest.raises(InputError, match=message):
        design(file=content)


def schedules(*kinds):
    """An RTZ file with a schedule for each name, speed and day of departure."""
    parts = [
        f'<schedule id="{count}" name="{name}"><manual><scheduleElement waypointId="10" etd="{day}T06:00:00Z"/>'
        f'<scheduleElement waypointId="20" speed="{speed}"/><scheduleElement waypointId="30" speed="{speed}"/>'
        "</manual></schedule>"
        for count, (name, speed, day) in enumerate(kinds, start=1)
    ]
    return rtz().replace('<schedule id="1"></schedule>', "".join(parts))


@pytest.mark.parametrize(
    ("keys", "full_departs", "eco_kn", "used_kn", "why"),
    [
        ("", "2020-01-01", 9, 9, '"Eco" (id 2) is used, since it has the most time at sea. To use "Full" (id 1)'),
        ("", "2020-01-01", 14, 14, None),
        ("", "2020-01-01", 0, 14, "it alone times every leg"),
        ("speed_kn = 14", "2020-01-01", 9, 14, "it has the voyage's speed"),
        ("", "2019-06-01", 16, 16, "it departs when the voyage does"),
        ('schedule = "full"', "2020-01-01", 9, 14, None),
        ("schedule = 1", "2020-01-01", 9, 14, None),
    ],
)
def test_one_of_several_schedules_is_chosen_and_named(plan, keys, full_departs, eco_kn, used_kn, why):
    route, warnings = plan(file=schedules(("Full", 14, full_departs), ("Eco", eco_kn, "2020-01-01")), speed=keys)
    assert route.legs_nm / np.diff(route.hours) == pytest.approx(used_kn)
    assert why in warnings[0] if why else warnings == []


def test_a_schedule_that_the_file_lacks_is_refused(design):
    with pytest.raises(InputError, match=r'"Slow" does not pick one of its schedules: "Full" \(id 1\)'):
        design('schedule = "Slow"', file=schedules(("Full", 14, "2020-01-01")))


def opencpn(route, *legs, points=POINTS, creator="made up"):
    marks = "".join(
        f'<rtept lat="{lat}" lon="{lon}"><extensions><o:rte_properties {leg}/></extensions></rtept>'
        for (lat, lon), leg in zip(points, legs, strict=True)
    )
    body = f"<rte><extensions>{route}</extensions>{marks}</rte>"
    return f'<gpx creator="{creator}" xmlns:o="http://www.opencpn.org">{body}</gpx>'


@pytest.mark.parametrize("written", ["8.00", "8,00"])
def test_a_gpx_route_is_sailed_at_its_planned_speed(plan, written):
    text = opencpn(f"<o:planned_speed>{written}</o:planned_speed>", "", "", points=[(-36, 18), (-30, 60)])
    route, _ = plan(file=text, speed="")
    assert route.legs_nm.sum() / route.hours[-1] == pytest.approx(8)


def test_opencpn_keeps_a_speed_where_its_leg_ends_and_a_stop_as_a_time_of_departure(plan):
    whole = "<o:planned_speed>8</o:planned_speed><o:planned_departure>2020-01-01T00:00:00Z</o:planned_departure>"
    text = opencpn(whole, 'planned_speed="3"', 'planned_speed="6" etd="2020-01-02T00:00:00"', 'planned_speed="0.0"')
    assert plan(file=text)[0].hours == pytest.approx([0, DEGREE_NM / 6, 24, 24 + 2 * DEGREE_NM / 8], rel=1e-4)


def test_the_legs_that_opencpn_wrote_are_rhumb_lines(plan):
    route, _ = plan(file=opencpn("", "", "", points=[(45, -50), (45, -10)], creator="OpenCPN"))
    assert route.lat == pytest.approx(45)


def timed(tag, *points):
    """Points along 30W, each a latitude and its hours into 2024, or None."""
    times = [f"<time>{np.datetime64('2024-01-01T00:00') + 60 * h}Z</time>" if h is not None else "" for _, h in points]
    return "".join(f'<{tag} lat="{lat}" lon="-30">{at}</{tag}>' for (lat, _), at in zip(points, times, strict=True))


def track(*segments):
    return "<trk>" + "".join(f"<trkseg>{timed('trkpt', *points)}</trkseg>" for points in segments) + "</trk>"


IN_TIME = {
    "newest first": track([(13, 18), (11, 6), (10, 0)]),
    "newest first, with a time missing": track([(13, 18), (11, None), (10, 0)]),
    "segments out of order": track([(11, 6), (13, 18)], [(10, 0)]),
    "a track for each day": track([(13, 18)]) + track([(10, 0), (11, 6)]),
    "marks by name": timed("wpt", (11, 6), (13, 18), (10, 0)),
    "a route with times of arrival": f"<rte>{timed('rtept', (10, 0), (11, 6), (13, 18))}</rte>",
}


@pytest.mark.parametrize("form", IN_TIME)
def test_times_give_the_order_and_the_speed_that_the_voyage_lacks(plan, form):
    for speed, hours in (("", 18), ("speed_kn = 5", 3 * DEGREE_NM / 5)):
        route, warnings = plan(file=f"<gpx>{IN_TIME[form]}</gpx>", speed=speed)
        assert route.lat.tolist() == [10, 11, 13]
        assert route.hours[-1] == pytest.approx(hours, rel=1e-4)
        assert warnings == []


@pytest.mark.parametrize(("tag", "around"), [("rtept", "<rte>{}</rte>"), ("wpt", "{}")])
def test_the_times_at_which_points_were_made_change_nothing(plan, tag, around):
    text = f"<gpx>{around.format(timed(tag, (10, 2), (11, 0), (13, 1)))}</gpx>"
    assert plan(file=text)[0].lat.tolist() == [10, 11, 13]
    with pytest.raises(InputError, match="has no speed"):
        plan(file=text, speed="")


def test_a_track_keeps_its_stops_but_not_the_wait_at_either_end(plan):
    points = [(10, 0), (10, 50), (11, 56), (11, 80), (13, 92), (13, 200)]
    assert plan(file=f"<gpx>{track(points)}</gpx>", speed="")[0].hours == pytest.approx([0, 6, 30, 42])


def test_the_tracks_of_two_voyages_are_refused(design):
    with pytest.raises(InputError, match="holds 2 tracks"):
        design(file=f"<gpx>{track([(10, 0), (11, 6)])}{track([(11, 200), (10, 206)])}</gpx>")


@pytest.mark.parametrize(
    "cells",
    [
        ("Speed (kn)", "6", "12", ""),
        ("Speed (kn)", "-", "6,0", "12,0"),
        ("Planned speed;Dist (nm)", "6;0", "6;60", "12;120"),
        ("ETA", "2024-01-01 00:00", "2024-01-01 10:00", "2024-01-01 20:00"),
    ],
)
def test_a_table_shows_which_leg_a_speed_is_for(plan, cells):
    rows = ["Latitude;Longitude", *(f"{lat}°00,0'N;030°00,0'W" for lat, _ in POINTS)]
    route, _ = plan(file="\n".join(map(";".join, zip(rows, cells, strict=True))), speed="")
    assert np.interp([10, 11, 13], route.lat, route.hours) == pytest.approx([0, 10, 20], abs=0.02)


def test_the_legs_of_a_table_are_rhumb_lines_unless_marked(plan):
    route, warnings = plan(file="Lat,Lon,Leg type,Stay (h)\n45,-50,,\n,,RL,\n45,-30,RL,12\n45,-10,GC,")
    assert route.lat == pytest.approx(45)
    assert warnings == ["voyages/plan line 3 has no position, and is left out."]
    assert route.lon[-3:].tolist() == [-30, -30, -10]
