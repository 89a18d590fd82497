"""Routes with hours that are too far from every area to have a climate."""

import json

import numpy as np
import pytest

from hindsea.models.navigation.route import Route

FAR_SOUTH = [[-53, -63], [-66, -70], [-71, -100]]
CONDITION = "[condition]\ndraft_m = 7.9\ngm_m = 8\nroll_gyradius_m = 15\n"
HLV = 'name = "HLV"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"\n'
GAP = "24 h of the route have no climate, from 69.6S 86.3W to 71.0S 100.0W"


def plan(more="", vessel="HLV", waypoints=FAR_SOUTH):
    return f'vessel = "{vessel}"\nspeed_kn = 12\ndeparture = 2025-01-10T00:00:00Z\nwaypoints = {waypoints}\n{more}'


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("", ["design"]),
        ("", ["assess"]),
        ('method = "simulation"', ["design"]),
        ("[design]\nwind_10min_kn = 60", ["design"]),
        ("[design.areas.94]\nhs_m = 12", ["design"]),
    ],
)
def test_design_and_assess_refuse_with_the_hours_the_place_and_the_remedy(yard, hindsea, more, words):
    told = hindsea(words[0], yard.write("voyages/south.toml", plan(more)), *words[1:])
    assert (told.status, told.out) == (1, "")
    assert all(part in told.err for part in (GAP, "Add an area of your own", "state hs_m", "[design]"))


def test_an_approved_height_stands_and_nothing_is_computed_beside_it(yard, hindsea):
    path = yard.write("voyages/south.toml", plan("[design]\nhs_m = 12"))
    result = hindsea("design", path, "--format", "json").json()
    assert [result["design"][key] for key in ("hs_m", "wind_10min_kn", "wind_1min_kn", "risk")] == [
        12,
        None,
        None,
        None,
    ]
    assert result["methods"] == result["slips"] == []
    assert "or state wind_10min_kn under [design]" in result["warnings"][0]
    assert hindsea("design", path).status == hindsea("design", path, "--pdf").status == 0
    assert GAP in hindsea("design", path, "--calendar").err


def test_an_area_of_ones_own_gives_the_route_its_design(yard, hindsea):
    ring = [[-105, -73], [-80, -73], [-80, -67], [-105, -67], [-105, -73]]
    feature = {"type": "Feature", "properties": {"number": 201}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    yard.write("climate/south.geojson", json.dumps({"type": "FeatureCollection", "features": [feature]}))
    yard.write("climate/waves.csv", "Area 201 annual\nHs,count\n1,300\n3,400\n5,200\n7,60\n9,10\n")
    yard.write("climate/wind.csv", "area,months,mean (kn),std (kn)\n201,all,22,10\n")
    result = hindsea("design", yard.write("voyages/south.toml", plan()), "--format", "json").json()
    assert result["areas"][-1]["area"] == 201
    assert result["design"]["hs_m"] == max(area["hs_m"] for area in result["areas"])


def test_a_night_gives_no_verdict_against_a_design_that_would_leave_those_hours_out(yard):
    def sail(vessel, count=None, waypoints=FAR_SOUTH, storm_m=3.0):
        route = Route.at_speed(*np.array(waypoints, dtype=float).T, 12.0)
        lat, lon = route.position(np.arange(0, route.hours[-1], 6)[:count])
        storm = {"sea_height_m": {2: storm_m}, "wind_speed_kn": 45.0, "sea_period_s": 12}
        yard.log(f"{vessel}.csv", vessel=vessel, start="2025-01-10", count=len(lat), lat=lat, lon=lon, **storm)

    yard.write("vessels/hlv.toml", HLV)
    yard.write("voyages/planned.toml", plan(CONDITION))
    yard.write("voyages/stormy.toml", plan(vessel="STORMY"))
    yard.write("voyages/begun.toml", plan(vessel="BEGUN"))
    yard.write("voyages/approved.toml", plan("[design]\nhs_m = 12", "APPROVED"))
    yard.write("voyages/strayed.toml", plan(vessel="STRAYED", waypoints=[FAR_SOUTH[0], [-40, -20]]))
    yard.write("voyages/north.toml", plan(vessel="NORTH", waypoints=FAR_SOUTH[:2]))
    for vessel in ("HLV", "APPROVED", "STRAYED", "PASSAGE"):
        sail(vessel)
    sail("STORMY", storm_m=14.0)
    sail("BEGUN", count=13)
    sail("NORTH", waypoints=FAR_SOUTH[:2])
    summary = yard.run()
    assert not summary.refused
    assert yard.rows(f"SELECT voyage FROM warnings WHERE warning LIKE '%{GAP}%' ORDER BY 1") == [
        (voyage,) for voyage in ("approved", "begun", "planned", "stormy")
    ]

    query = """SELECT lower(regexp_extract(voyage, '[A-Za-z]+')), engineering IS NOT NULL, sailed IS NOT NULL, verdict,
        coalesce(unknown_because LIKE '%no climate%', false) FROM voyage_comparisons WHERE quantity = 'wave_height'"""
    assert {voyage: tuple(rest) for voyage, *rest in yard.rows(query)} == {
        "planned": (False, False, "unknown", True),
        "stormy": (False, False, "unknown", True),
        "begun": (False, True, "unknown", True),
        "passage": (False, False, "unknown", True),
        "approved": (True, False, "within", False),
        "strayed": (True, False, "within", False),
        "north": (True, True, "within", False),
    }
    computed = "SELECT count(*), count(engineering), count(sailed) FROM {} WHERE voyage = 'planned' AND quantity IN ('roll', 'pitch', 'wind_max')"
    assert yard.one(computed.format("voyage_comparisons")) == (3, 0, 0)
    assert len(set(yard.one(computed.format("comparisons")))) == 1
    assert (
        yard.one(
            "SELECT count(*) FROM comparisons WHERE voyage = 'stormy' AND quantity = 'wave_height' AND verdict = 'exceeded'"
        )
        == 1
    )
