"""Every command and nightly step takes a voyage from the same case, so they agree."""

import html
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.flows import assess, design
from hindsea.flows.commands import report_design
from hindsea.flows.commands.adopt import adopt
from hindsea.flows.commands.rebuild import rebuild
from hindsea.models import InputError
from hindsea.models.core.results import IN_SI
from hindsea.models.voyage.quantities import QUANTITIES
from hindsea.reports import tables
from hindsea.reports.rendering import as_pdf

HINDCAST_M = 9.0
CARGO = """
[cargo]
weight_t = 6000
cog_m = [70, 0, 20]
vcg_m = 7.4
roll_gyradius_m = 12
pitch_gyradius_m = 14
[[windage]]
name = "cargo"
side_area_m2 = 500
front_area_m2 = 400
z_m = 20
[seafastening]
types.s = { stiffness_t_mm = 100, capacity_t = 800 }
stoppers = [
  { name = "P", at_m = [62, 15], pushes = "starboard", type = "s" },
  { name = "P2", at_m = [78, 15], pushes = "starboard", type = "s" },
  { name = "S", at_m = [62, -15], pushes = "port", type = "s" },
  { name = "S2", at_m = [78, -15], pushes = "port", type = "s" },
  { name = "F", at_m = [95, 0], pushes = "aft", type = "s" },
  { name = "A", at_m = [45, 0], pushes = "forward", type = "s" },
]
"""
BARGE = 'name = "{}"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"'
CONDITION = "[condition]\ndraft_m = 7.9\ngm_m = 10\nroll_gyradius_m = 18\nroll_damping = 0.08\n"
METHOD = 'method = { name = "simulation", hindcast = "made-up", voyages = 200, fit = "weibull" }\n'
LEVELS = "[long_term]\nlevels = { wave_height = 7 }\n"


def write_table(yard):
    """Weibull's, with scale 2.5 m and shape 2, in each season."""
    below = 1 - np.exp(-((np.arange(9) / 2.5) ** 2))
    rows = [f"{low}-{low + 1},{share:.8f}" for low, share in enumerate(np.diff(below, append=1))]
    yard.write("climate/own.csv", "\n".join(["Areas 23 and 24 and 25: Feb-Apr", "Hs,share", *rows]))


def test_design_assess_the_pdf_and_the_nightly_run_agree(yard, hindsea, monkeypatch):
    """With a hindcast, a table, imported RAOs and approved values."""
    times = pd.date_range("2019-02-01", "2019-05-01", freq="12h")
    grid = {"time": times, "latitude": [30.0, 35, 40], "longitude": np.arange(-75.0, -39, 5)}
    heights = np.full((len(times), 3, 8), HINDCAST_M)
    xr.Dataset({"swh": (tuple(grid), heights, {"units": "m"})}, grid).to_netcdf(yard.write("climate/made-up/a.nc", ""))
    write_table(yard)
    yard.write("vessels/ship.toml", BARGE.format("SHIP1"))
    raos = ("--netcdf", yard.root / "vessels/raos.nc", "--speed-kn", 0)
    assert hindsea("rao", yard.voyage(more=CONDITION), *raos).status == 0
    more = (
        f'{METHOD}{CONDITION}raos = "../vessels/raos.nc"\n{CARGO}{LEVELS}[design]\nwind_10min_kn = 55\nroll_deg = 6\n'
    )
    path = yard.voyage(more=more)
    assert yard.run().refused == {}

    documents = []
    monkeypatch.setattr(report_design, "as_pdf", lambda document: documents.append(document) or as_pdf(document))
    designed = hindsea("design", path, "--pdf", "--format", "json").json()
    values = {(row["quantity"], row["item"]): row["value"] for row in designed["values"]}
    assert (values["wave_height", None], values["roll", None]) == (pytest.approx(HINDCAST_M), 6)
    assert "climate/own.csv" in designed["areas"][-1]["wave_source"]
    assert (designed["revision"]["counts"], designed["revision"]["same"]) == (1, True)

    nightly = yard.rows("SELECT quantity, item, value FROM predictions WHERE route = 'engineering' AND area IS NULL")
    assert {row[:2]: row[2] for row in nightly} == pytest.approx(values)

    assessed = hindsea("assess", path, "--format", "json").json()
    results = {(row["name"], row["item"] or None): row["value"] for row in assessed["results"]}
    checks = {key: results[key] for key in values if key in results}
    assert {"cargo_force_transverse", "seafastening_utilisation", "wind_heel"} <= {name for name, _ in checks}
    assert checks == pytest.approx({key: values[key] for key in checks})
    [designed_own], [assessed_own] = (
        [row["own"] for row in each["low_approvals"] if row["quantity"] == "seafastening_utilisation"]
        for each in (designed, assessed)
    )
    assert assessed_own == pytest.approx(designed_own)
    planned_h = yard.one("SELECT planned FROM long_term WHERE quantity = 'wave_height'")
    assert results["wave_height_hours_beyond", "this voyage"] == pytest.approx(planned_h)
    assert planned_h == pytest.approx(designed["design"]["hours"] * np.exp(-((7 / 2.5) ** 2)), rel=0.02)

    [document] = documents
    printed = {row[0].text: row[1].text for row in document.sections[0].blocks[0].rows}
    for row in designed["values"]:
        label = QUANTITIES[row["quantity"]].label + (f" ({row['item']})" if row["item"] else "")
        assert printed[label] == tables.amount(row["value"], row["unit"], row["limit"]).text
    assert path.with_name("east-design.pdf").read_bytes().startswith(b"%PDF")
    [section] = [each for each in document.sections if each.anchor == "approved"]
    assert tables.amount(designed_own, "%").text in {cell.text for row in section.blocks[1].rows for cell in row}

    told = "SELECT warning FROM warnings WHERE warning LIKE '%own response%'"
    assert yard.one(told) in set(designed["warnings"]) & set(assessed["warnings"])
    rebuild(yard.root)
    assert yard.one(told) in html.unescape((yard.root / "reports/voyages/east.html").read_text()).split("<section")[0]

    shutil.rmtree(yard.root / "climate/made-up")
    with pytest.raises(InputError, match='there is no "made-up"'):
        assess(path)


def test_the_outlook_follows_the_voyages_own_fit(yard):
    write_table(yard)
    for fit in ("gumbel", "weibull"):
        yard.voyage(fit, f'method = {{ fit = "{fit}" }}\n[design]\nhs_m = 7', vessel=fit)
        yard.log(f"{fit}.csv", vessel=fit, count=9)
    yard.run()
    ahead = "SELECT chance_ahead, remaining_h FROM outlook WHERE quantity = 'wave_height' ORDER BY voyage"
    (gumbel, _), (weibull, hours) = yard.rows(ahead)
    assert weibull == pytest.approx(1 - (1 - np.exp(-((7 / 2.5) ** 2))) ** (hours / 3), rel=0.02)
    assert gumbel > 2 * weibull


def test_each_output_says_when_another_revision_counts(yard):
    plan = "method = { voyages = 100 }\n" + LEVELS + "[design]\nhs_m = "
    path = yard.voyage(more=plan + "7")
    assert assess(path).revision.counts is None
    yard.log(count=3)
    yard.run()
    yard.voyage(more=plan + "9")
    for result in (design(path), assess(path)):
        assert (result.revision.counts, result.revision.state, result.revision.same) == (1, "frozen", False)
        assert "wave_height 7 m, against 9 m here" in result.warnings[0]
    adopt(path, reports=False)
    standing = assess(path).revision
    assert (standing.counts, standing.state, standing.same) == (2, "adopted", True)


def test_assess_gives_the_design_value_of_a_load_that_is_approved(yard):
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 100\nbeam_m = 15\ndepth_m = 9')
    sections = '[condition]\ndisplacement_t = 1800\n[high_speed]\nhull = "deep-v"\n[design]\nhs_m = 4\n'
    path = yard.voyage(more=sections + "slam_rate_per_h = 77\n")
    [slams] = [each for each in assess(path).checks if (each.name, each.item) == ("slam_rate", "design sea")]
    assert slams.value * IN_SI[slams.unit] == pytest.approx(77 / 3600)
