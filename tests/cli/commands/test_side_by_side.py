"""`hindsea design A.toml B.toml`."""

import pytest

from hindsea.analytics.differences import differences

QUICK = "[design]\nvoyages = 100\n"


@pytest.fixture
def files(yard):
    yard.write("hindsea.toml", QUICK)
    return yard.voyage("march"), yard.voyage("july", "[design]\nwind_1min_kn = 60\n", departure="2020-07-01")


def test_each_design_is_that_of_its_file_alone(hindsea, files):
    both, alone = hindsea("design", *files, "--format", "json").json(), hindsea("design", files[1], "--format", "json")
    assert (both["names"], both["designs"][1]) == (["march", "july"], alone.json())
    assert "conditions" not in alone.json()
    assert {row["key"]: row["values"] for row in both["inputs"]} == {
        "departure": ["2020-03-01T00:00:00Z", "2020-07-01T00:00:00Z"],
        "design.wind_1min_kn": [None, 60],
    }
    waves_m = [each["design"]["hs_m"] for each in both["designs"]]
    assert both["values"][0]["values"] == waves_m
    rows = {(row["section"], row["name"]): row for row in hindsea("design", *files, "--format", "csv").csv()}
    assert [float(rows["value", "wave_height"][name]) for name in both["names"]] == waves_m
    assert rows["passage", "month"]["july"] == "7"
    table = hindsea("design", *files)
    assert f"{waves_m[1] / waves_m[0] - 1:+.1%}" in table.out
    assert "approved" in table.out
    assert table.err.count("built-in climate is for screening") == 1


def test_files_of_one_name_show_what_their_workspaces_change(hindsea, tmp_path, yard_at):
    paths = []
    for name, risk, lat in (("a", 0.05, 35), ("b", 0.01, 36)):
        yard = yard_at(tmp_path / name)
        yard.write("hindsea.toml", f"{QUICK}risk = {risk}\n")
        yard.write("vessels/ship.toml", f'name = "SHIP1"\nbeam_m = {lat}\n')
        yard.write("routes/r.geojson", f'{{"type": "LineString", "coordinates": [[-60, 35], [-50, {lat}]]}}')
        plan = 'vessel = "SHIP1"\ndeparture = 2020-03-01\nspeed_kn = 12\nroute = "../routes/r.geojson"\n'
        paths.append(yard.write("voyages/east.toml", plan))
    both = hindsea("design", *paths, "--format", "json").json()
    assert both["names"] == [str(path) for path in paths]
    keys = ["vessel.beam_m", "settings.design.risk", "content of routes/r.geojson"]
    assert [row["key"] for row in both["inputs"]] == keys
    paths[1].write_text("vessel = 3")
    assert f"{paths[1]}: " in hindsea("design", *paths).err


def test_what_takes_one_file_refuses_several(hindsea, files):
    for option in ("--pdf", "--calendar", "--adopt"):
        assert hindsea("design", *files, option).status == 2
    assert "given twice" in hindsea("design", files[0], files[0]).err


def test_an_entry_goes_by_its_name_and_a_long_table_that_one_lacks_is_one_row():
    legs = [{"name": "bow", "length_m": 90}, {"name": "port", "length_m": 90}]
    many = {f"key{number}": number for number in range(20)}
    one = {"legs": legs, "cribbing": many, "way": [[0, 0], [1, 1]]}
    other = {"legs": [{"name": "port", "length_m": 80}, legs[0]], "cribbing": None, "way": [[0, 0], [1, 2]]}
    assert dict(differences([one, other])) == {
        "legs.port.length_m": [90, 80],
        "cribbing": [many, None],
        "way.1": [[1, 1], [1, 2]],
    }
