"""The functions of hindsea.flows, against the commands that call them."""

import re
import runpy
import subprocess
import sys
from math import gamma

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea import flows
from hindsea.models import InputError

VOYAGE = "voyages/cape-1987.toml"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_importing_it_loads_no_library():
    script = "import sys, hindsea.flows as f; assert 'design' in dir(f); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"prefect", "pandas", "numpy", "duckdb", "pydantic"} & set(loaded)


def test_a_design_with_changes_is_that_of_the_edited_file_and_leaves_no_trace(cape, hindsea, capsys):
    path, before = cape / VOYAGE, contents(cape)
    changes = {"speed_kn": np.int64(10), "waypoints.0": np.array([27.0, -90.0]), "method": {"risk": 0.1}}
    changes |= {"method.voyages": 200, "departure": np.datetime64("1987-03-01")}
    design = flows.design(str(path), changes)
    assert (contents(cape), tuple(capsys.readouterr()), changes["method"]) == (before, ("", ""), {"risk": 0.1})

    edited = path.read_text().replace("speed_kn = 12", "speed_kn = 10").replace("[28.0, -92.0]", "[27.0, -90.0]")
    path.write_text(edited.replace("08-15", "03-01") + "[method]\nrisk = 0.1\nvoyages = 200\n")
    printed = hindsea("design", path, "--format", "json").json()
    assert design.warnings == printed["warnings"]
    assert design.areas["entered_utc"][0] == pd.Timestamp("1987-03-01")
    for frame, rows, columns in (
        (design.areas, printed["areas"], ["area", "hours", "hs_m", "roll_deg"]),
        (design.values, printed["values"], ["quantity", "value", "unit", "area"]),
    ):
        assert list(frame) == list(rows[0])
        assert frame[columns].to_dict("list") == {name: [row[name] for row in rows] for name in columns}


def test_a_sweep_of_gm_over_imported_raos_is_told_that_the_motions_stay(repository):
    design = flows.design(repository / "examples/cape" / VOYAGE, {"condition.gm_m": 9, "method.voyages": 100})
    assert "do not follow the change to condition.gm_m" in design.warnings[0]


def test_a_design_with_no_route_has_no_areas_and_a_table_of_voyages_takes_no_changes(yard):
    table = yard.write("voyages.csv", "voyage,vessel,departure,hs_m\nold,A,1990-01-01,7\n")
    design = flows.design(table, voyage="old")
    assert (len(design.areas), design.values["value"][0], design.values["approved"][0]) == (0, 7, True)
    with pytest.raises(InputError, match="only to a voyage's TOML file"):
        flows.design(table, {"design.hs_m": 8})


@pytest.mark.parametrize("function", ["design", "assess"])
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"condition.gm_mm": 9}, '(changed: condition.gm_mm), condition: unknown key "gm_mm". Did you mean "gm_m"?'),
        ({"conditon.gm_m": 9}, 'unknown key "conditon". Did you mean "condition"?'),
        ({"condition.gm_m": "high"}, 'condition.gm_m: "high" is not'),
        ({"condition.gm_m": float("nan")}, "condition.gm_m: nan cannot be used"),
        ({"condition.rao": None}, 'the file has no "rao" to remove. Did you mean "raos"?'),
        ({"speed_kn.most": 9}, 'change "speed_kn.most": 12 is a single value'),
        ({"waypoints.15": [0, 0]}, 'no entry "15". It has 15, counted from 0'),
        ({"condition.": 9}, "'condition.' is not a key"),
        ([("condition.gm_m", 9)], "Give a dict"),
    ],
)
def test_a_bad_change_is_named(repository, function, changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        getattr(flows, function)(repository / "examples/cape" / VOYAGE, changes)


def test_assess_gives_the_commands_rows_and_follows_a_change_to_a_named_entry(repository, hindsea):
    path = repository / "examples/jack-up.toml"
    found, printed = flows.assess(path, units="si"), hindsea("assess", path, "--units", "si", "--format", "json").json()
    cells = found.results.astype(object).where(found.results.notna(), None)
    assert cells.assign(missing=cells["missing"].map(list)).to_dict("records") == printed["results"]
    assert found.warnings == printed["warnings"]
    by_name, by_place = (
        flows.assess(path, {f"windage.{entry}.side_area_m2": 2500}).results for entry in ("rig's hull and quarters", 0)
    )
    pd.testing.assert_frame_equal(by_name, by_place)
    assert by_name["value"][0] > found.results["value"][0]  # the wind's heel
    with pytest.raises(InputError, match="units: 'SI' cannot be used"):
        flows.assess(path, units="SI")


def test_a_log_has_the_rows_of_check_and_says_which_were_rejected(yard, hindsea):
    path = yard.log(count=5, time={3: "never"}, sea_height_m={1: 3.5})
    log, printed = flows.read_log(str(path)), hindsea("check", path, "--format", "json").json()
    assert list(log) == list(printed[0])
    assert log["wave_height_m"].tolist() == [row["wave_height_m"] for row in printed] == [2, 3.5, 2, 2]
    assert [reject["source_line"] for reject in log.attrs["rejects"]] == [5]
    assert not (yard.root / ".hindsea").exists()


def test_raos_are_what_the_command_exports(cape, hindsea, tmp_path):
    raos = flows.raos(cape / VOYAGE)
    assert hindsea("rao", cape / VOYAGE, "--netcdf", tmp_path / "raos.nc").status == 0
    xr.testing.assert_equal(raos, xr.load_dataset(tmp_path / "raos.nc"))
    rows = pd.read_csv(cape / "vessels/barge_raos.csv", comment="#").query("dof == 'roll' and heading_deg == 90")
    assert raos["amplitude"].sel(dof="roll", heading_deg=90).max() == pytest.approx(rows["amplitude"].max())
    assert (raos["phase_deg"].units, raos["omega_rad_s"].units) == ("degree", "rad/s")


def test_the_climate_is_the_built_in_one_under_a_workspaces_own_tables(yard, hindsea):
    built_in = flows.climate()
    assert (built_in.sizes["area"], built_in.sizes["month"], built_in["mean_wind_ms"].units) == (104, 12, "m s-1")
    table = yard.write("climate/own.csv", "Area 16 January\nHs,n\n0.5,300\n1.5,400\n2.5,200\n3.5,90\n4.5,10\n")
    shown = hindsea("climate", "show", "--area", 90, "--months", 9, "-w", yard.root, "--format", "json").json()
    weibull, cape = shown["waves"][0]["fits"]["weibull"], built_in.sel(area=90, month=9)
    assert cape["exceedance"].sel(hs_m=8) == pytest.approx(np.exp(-((8 / weibull["scale_m"]) ** weibull["shape"])))
    assert cape["mean_hs_m"] == pytest.approx(weibull["scale_m"] * gamma(1 + 1 / weibull["shape"]))

    own = flows.climate(yard.root)
    assert own["mean_hs_m"].sel(area=16, month=1) == pytest.approx(1.61)
    assert "climate/own.csv" in own["wave_source"].sel(area=16, month=1).item()
    xr.testing.assert_equal(own.drop_sel(area=16), built_in.drop_sel(area=16))
    table.write_text("no table")
    with pytest.raises(InputError, match=r"climate/own\.csv"):
        flows.climate(yard.root)


def test_the_example_finds_that_a_stiffer_ship_rolls_further(repository, capsys):
    runpy.run_path(str(repository / "examples/sweep_gm.py"))
    rolls = [float(roll) for roll in re.findall(r"roll +([\d.]+) deg", capsys.readouterr().out)]
    assert 0 < rolls[0] < rolls[1] < rolls[2] < 45
