"""Inputs past a limit are refused by name, in little memory, and everything else in the run is done."""

import json
import os
import shutil
import subprocess
import sys

import netCDF4
import numpy as np
import pytest
import zarr

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9,) * 2)
from hindsea.cli import main
sys.exit(main(sys.argv[1:]))
"""
PLAN = 'vessel = "OTHER"\ndeparture = 2020-03-01\n'
ROUTE = PLAN + "speed_kn = 12\nwaypoints = [[35, -60], [35, -20]]\n"
SLOW = ROUTE.replace("speed_kn = 12", "speed_kn = 0.1")
SIMULATED = '[method]\nname = "simulation"\nvoyages = 1_000_000\n'
BY_FILE = PLAN + 'speed_kn = 12\nroute = "{}"'
WITH_RAOS = ROUTE + '[condition]\nraos = "{}"'
TO_AND_FRO = [[35, -60], [35, -20]]
POINTS = "".join(f"p{number} = {{ x_from_ap_m = 1, z_above_base_m = 1 }}\n" for number in range(101))
ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))

VOYAGES = {
    "million": (SLOW + SIMULATED, "the limit is 2,000,000,000"),
    "parts": (ROUTE + ".".join(["a", '"b"'] * 20_000) + " = 1", "line 5 has 40,000 parts in one key"),
    "digits": (ROUTE + "[method]\nseed = " + "9" * 5000, "line 6 has 5,000 characters"),
    "hexadecimal": (ROUTE + "title = 0x" + "f" * 5000, "5,002 characters"),
    "nested": (ROUTE + "via = " + "[" * 5000 + "]" * 5000, "nested too deep"),
    "infinite": (ROUTE + "[method]\npersistence_h = inf", "finite"),
    "first-year": (ROUTE + "departed = 0001-01-01T00:00:00+14:00", "years 1 to 9999"),
    "last-year": (ROUTE + "departure_window = [2020-01-01, 9999-12-31]", "the year 9999"),
    "points": (ROUTE + "[cargo.points]\n" + POINTS, "101 entries, and the limit is 100"),
    "far": (PLAN + f"speed_kn = 60\nwaypoints = {TO_AND_FRO * 100}", "the limit is 250,000"),
    "long": (PLAN + f"speed_kn = 0.1\nwaypoints = {TO_AND_FRO * 4}", "years, and the limit is 10"),
    "entities": (BY_FILE.format("entities.gpx"), 'declares the entity "a"'),
    "deep-xml": (BY_FILE.format("deep.gpx"), "levels of nesting"),
    "deep-json": (BY_FILE.format("deep.geojson"), "not valid JSON"),
    "dense": (BY_FILE.format("dense.geojson"), "200,002 points"),
    "piped": (BY_FILE.format("pipe.gpx"), "is a pipe"),
    "deep-yaml": (WITH_RAOS.format("deep.yml"), "levels of nesting"),
    "aliases": (WITH_RAOS.format("aliases.yml"), "aliases repeat"),
    "raos": (WITH_RAOS.format("vast.nc"), "declares 5,184,"),
}
BESIDE = {
    "entities.gpx": '<!DOCTYPE gpx [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><gpx>&b;</gpx>',
    "deep.gpx": "<gpx>" * 100_000 + "</gpx>" * 100_000,
    "deep.geojson": '{"type": ' + "[" * 100_000 + "]" * 100_000 + "}",
    "dense.geojson": json.dumps({"type": "LineString", "coordinates": TO_AND_FRO * 100_001}),
    "deep.yml": "VesselTypes:\n" + "- " * 100_000,
    "aliases.yml": ALIASES + "VesselTypes: [{Name: *a60}]",
}
OTHERS = {
    "climate/vast": "8 x 18,001 x 36,000",
    "climate/endless": "3,000,000,000",
    "climate/fine.csv": "2,001 classes or more",
    "climate/pipe": "is a pipe",
    "inbox/vast.nc": "declares 5,184,",
    "inbox/form/log.csv": "5,000 characters",
    "vessels/digits.toml": "5,000 characters",
    "overrides.toml": "40,000 parts",
    "hindsea.toml": "design.periods",
}


def write_vast_grid(path):
    """Its values are declared, and never written."""
    with netCDF4.Dataset(path, "w") as data:
        axes = {"time": np.arange(8.0), "lat": np.linspace(-90, 90, 18_001), "lon": np.arange(36_000) / 100}
        for name, values in axes.items():
            data.createDimension(name, len(values))
            data.createVariable(name, "f8", name)[:] = values
        data["time"].units = "hours since 2020-03-01"
        data.createVariable("swh", "f4", tuple(axes), zlib=True).units = "m"


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_each_input_past_a_limit_is_refused_within_2_gb_while_a_good_log_loads(yard, hindsea):
    yard.write("hindsea.toml", "[design]\nrisk = 0.04")
    yard.run()
    yard.write("hindsea.toml", "[design]\nperiods = 1e9\nsea_state_h = 1e-5")
    yard.voyage()
    yard.log(count=9)
    for name, text in (BESIDE | {f"{name}.toml": text for name, (text, _) in VOYAGES.items()}).items():
        yard.write(f"voyages/{name}", text)
    yard.write("vessels/digits.toml", 'name = "A"\nlpp_m = ' + "9" * 5000)
    yard.write("overrides.toml", "[" + ".".join("a" * 40_000) + "]")
    yard.write("inbox/form/form.toml", 'files = "*"\nheader_line = ' + "9" * 5000)
    yard.log("form/log.csv", vessel="SHIP2", count=3)
    yard.write("climate/pipe.hindcast.toml", 'files = "../voyages/pipe.gpx"')
    classes = "".join(f"{step / 200}-{(step + 1) / 200},{2500 - step}\n" for step in range(2500))
    yard.write("climate/fine.csv", "Area 90, March\nHs,count\n" + classes)
    os.mkfifo(yard.root / "voyages/pipe.gpx")
    write_vast_grid(vast := yard.root / "inbox/vast.nc")
    shutil.copy(vast, yard.root / "voyages")
    (yard.root / "climate/vast").mkdir()
    shutil.copy(vast, yard.root / "climate/vast")
    store = zarr.open_group(yard.root / "climate/endless/times.zarr", mode="w")
    store.create_array("time", shape=(3 * 10**9,), chunks=(10**6,), dtype="f8", dimension_names=["time"])

    command = [sys.executable, "-c", CAPPED, "run", "-w", yard.root, "--direct", "--no-reports"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == 3, done.stderr
    refused = dict(yard.rows("SELECT source_file, reason FROM rejects"))
    for name, words in (OTHERS | {f"voyages/{name}.toml": words for name, (_, words) in VOYAGES.items()}).items():
        assert words in refused.get(name, ""), name
    assert "design.sea_state_h: 1e-05 h is under 0.1 h" in refused["hindsea.toml"]
    assert not [reason for reason in refused.values() if "fault in Hindsea" in reason or "more memory" in reason]
    assert yard.rows("SELECT voyage, count(*) FROM observations GROUP BY 1") == [("east", 9)]
    assert yard.one("SELECT verdict FROM voyage_comparisons WHERE quantity = 'wave_height'") == "within"

    (yard.root / "hindsea.toml").unlink()
    for folder in ("vessels", "climate"):
        shutil.rmtree(yard.root / folder)
        yard.write(f"{folder}/.deleted", "")
    for name in ("million", "parts", "digits", "long", "aliases"):
        for words in ("design", "assess"):
            outcome = hindsea(words, yard.root / f"voyages/{name}.toml")
            assert (outcome.status, VOYAGES[name][1] in outcome.err) == (1, True), outcome.err
    # The simulation is then only one of the methods that a design shows side by side.
    other_method = hindsea("design", yard.write("voyages/slow.toml", SLOW + "[method]\nvoyages = 1_000_000"))
    assert (other_method.status, "The simulation is left out" in other_method.err) == (0, True)
