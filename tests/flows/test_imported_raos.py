"""RAOs that cannot be the ship's are refused, and their point is never guessed."""

import math
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.flows.project import open_voyage
from hindsea.ingest.raos.own_formats import for_export
from hindsea.models import InputError
from hindsea.models.seakeeping.rao_table import DOFS, as_rows, rao_table
from hindsea.models.settings import Settings

G = 9.80665
BOX = 'lpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"\n'
AFLOAT = "draft_m = 7.9\ngm_m = 8\n"
KG_M = 12.828
POINT = "[cargo.points]\ntop = { x_from_ap_m = 30, y_to_port_m = 10, z_above_base_m = 40 }\n"
OMEGAS, HEADINGS = np.arange(0.2, 2.01, 0.04).round(2), np.arange(0, 181, 45)


def made_up(point_m=(0, 0, 0), **attributes):
    """A ship that follows the water in long waves and rolls at 12 s, seen from a point measured from her G."""
    k, angle = OMEGAS**2 / G, np.radians(HEADINGS)[:, None]
    cos, sin, tuning = np.cos(angle), np.sin(angle), OMEGAS * 12 / math.tau
    roll = -1j * k * sin / (1 - tuning**2 + 0.3j * tuning)
    water = np.stack(np.broadcast_arrays(-1j * cos, -1j * sin, 1, roll, 1j * k * cos, k * sin * cos), axis=-1)
    motions = water * np.exp(-(OMEGAS**4))[:, None]
    motions[..., :3] += np.cross(motions[..., 3:], point_m)
    axes = {"speeds_kn": 0, "headings_deg": HEADINGS, "omegas_rad_s": OMEGAS}
    return rao_table(motions[None], **axes, source="made up", **attributes)


@pytest.fixture
def plan(yard):
    def write(raos, condition=AFLOAT, more="", vessel=BOX):
        yard.write("vessels/ship.toml", f'name = "SHIP1"\n{vessel}')
        return yard.voyage(more=f'[condition]\nraos = "../vessels/{raos}"\n{condition}{more}')

    return write


def save(yard, rows):
    return yard.write("vessels/raos.csv", rows.to_csv(index=False)).name


def in_a_storm(path, period_s=9.0):
    seas = np.array([9.0]), np.array([[period_s]]), np.array([10800.0]), np.full(1, np.nan), np.full(1, np.nan)
    found = responses(open_voyage(path)[0], SeaStates("design", *seas, None), Settings(), {})
    return {one.quantity: one for one in found}


def rotations_times(factor):
    return lambda rows: rows.assign(amplitude=rows["amplitude"] * np.where(rows["dof"].isin(DOFS[3:]), factor(rows), 1))


def zero(query):
    return lambda rows: rows.assign(amplitude=rows["amplitude"].mask(rows.eval(query), 0))


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        (rotations_times(lambda rows: math.degrees(1)), "deg/m were probably read as rad/m"),
        (rotations_times(lambda rows: math.radians(1)), "rad/m were probably read as deg/m"),
        (rotations_times(lambda rows: G / rows["omega_rad_s"] ** 2), "per wave slope were probably read as per metre"),
        (rotations_times(lambda rows: rows["omega_rad_s"] ** 2 / G), "per metre were probably read as per wave slope"),
        (rotations_times(lambda rows: 0.3048), "per foot"),
        (lambda rows: rows.assign(amplitude=2 * rows["amplitude"]), "heave at heading 0 is 2 m/m.*double"),
        (lambda rows: rows.assign(omega_rad_s=rows["omega_rad_s"] / math.tau), "0.0318 to 0.318 rad/s.*in Hz"),
        (lambda rows: rows.assign(omega_rad_s=rows["omega_rad_s"] * math.tau), "1.26 to 12.6 rad/s.*rad/s as Hz"),
        (lambda rows: rows.assign(omega_rad_s=math.tau / rows["omega_rad_s"]), "Periods were probably read"),
        (lambda rows: rotations_times(lambda rows: 57.3)(rows).query("omega_rad_s > 0.39"), "At 0.4 rad/s.*deg/m"),
        (lambda rows: rotations_times(lambda rows: 0.01745)(rows).query("omega_rad_s > 0.39"), "read as deg/m"),
        (rotations_times(lambda rows: np.where(rows["dof"] == "roll", 0.01745, 1)), "roll at heading 90.*as deg/m"),
        (zero("dof == 'roll'"), "roll is 0 throughout"),
        (zero("dof == 'yaw'"), "yaw is 0 throughout"),
        (zero("heading_deg == 180"), "surge is 0 at every frequency, at heading 180"),
        (lambda rows: rows.query("omega_rad_s < 0.9"), "ends at 0.88 rad/s, with heave.*cut short"),
        (lambda rows: rows.query("omega_rad_s > 0.59"), "starts at 0.6 rad/s, past the resonance of roll"),
    ],
)
def test_a_slip_in_a_table_is_refused_and_named(yard, plan, slip, said):
    with pytest.raises(InputError, match=f"east.toml, condition: vessels/raos.csv.*{said}.*raos_checked"):
        open_voyage(plan(save(yard, slip(as_rows(made_up())))))


def test_the_example_with_a_unit_of_degrees_is_refused(cape, hindsea):
    pd.read_csv(table := cape / "vessels/barge_raos.csv").assign(unit="deg/m").to_csv(table, index=False)
    outcome = hindsea("design", cape / "voyages/cape-1987.toml")
    assert outcome.status != 0
    assert "rad/m were probably read as deg/m" in outcome.err
    assert "A voyage refuses these RAOs" in hindsea("rao", table, "--dof", "roll", "--heading-deg", 90).err


@pytest.mark.parametrize(
    ("theirs", "ours", "said"),
    [
        ({"size_m": (190, 40, 7.9)}, {}, "a length of 190 m, 19% off this ship's 160 m"),
        ({"size_m": (160, 33, 7.9)}, {}, "a beam of 33 m"),
        ({"size_m": (160, 40, 9.5)}, {"condition": "displacement_t = 51824\n"}, "a draft of 9.5 m, 20% off"),
        ({"displacement_t": 43000}, {}, "a displacement of 43,000 t, 17% off this ship's 51,824 t"),
        ({"displacement_t": 960}, {"vessel": "lpp_m = 160\nbeam_m = 40\n"}, "960 t, 94% off what she can displace"),
        ({}, {"condition": "roll_period_s = 18\n"}, "a roll period of 12"),
        ({"size_m": (180, 35, 9), "displacement_t": 45000}, {}, None),
    ],
)
def test_another_ships_particulars_are_refused_beyond_15_percent(yard, plan, theirs, ours, said):
    path = plan("raos.nc", **ours)
    for_export(made_up(**theirs)).to_netcdf(yard.root / "vessels/raos.nc", engine="scipy")
    if said is None:
        assert "45,000 t, 13% off" in " ".join(open_voyage(path)[0].warnings)
        return
    with pytest.raises(InputError, match=f"{said}.*another ship"):
        open_voyage(path)


def orcaflex(table, mass_t=51824):
    columns = ", ".join(f"RAO{dof.capitalize()}{part}" for dof in DOFS for part in ("Amp", "Phase"))
    text = "VesselTypes:\n- Name: Ship\n  WavesReferredToBy: frequency (rad/s)\n  RAOResponseUnits: radians\n"
    text += f"  RAOPhaseConvention: leads\n  Draughts:\n  - Name: Laden\n    Mass: {mass_t}\n"
    text += "    DisplacementRAOs:\n      RAOOrigin: [0, 0, 0]\n      RAOs:\n"
    for heading, curves in zip(HEADINGS, table["rao"].to_numpy()[0], strict=True):
        text += f"      - RAODirection: {heading}\n        RAOPeriodOrFrequency, {columns}:\n"
        for omega, values in zip(OMEGAS, curves, strict=True):
            text += f"        - {[float(omega), *np.c_[abs(values), np.angle(values, deg=True)].ravel().tolist()]}\n"
    return text


def wamit(table):
    return "".join(
        f"{math.tau / omega:14.6E}{heading:14.6E}{mode:6d}{abs(value):14.6E}{np.angle(value, deg=True):14.6E}"
        f"{value.real:14.6E}{value.imag:14.6E}\n"
        for omega, by_heading in zip(OMEGAS[::-1], table["rao"].to_numpy()[0].swapaxes(0, 1)[::-1], strict=True)
        for heading, values in zip(HEADINGS, by_heading, strict=True)
        for mode, value in enumerate(values, start=1)
    )


def write_hydrostar(yard, table, point_m):
    for index, dof in enumerate(DOFS):
        text = "# Forward speed : 0.0\n# Reference point of body 1: ({} {} {})\n#RAOTYPE : MOTION\n".format(*point_m)
        text += f"#COMPONENT : {index + 1}\n#UNIT : {'m/m' if index < 3 else 'rad/m'}\n"
        text += f"#HEADING {' '.join(map(str, HEADINGS))}\n"
        for omega, values in zip(OMEGAS, table["rao"].to_numpy()[0, ..., index].T, strict=True):
            text += " ".join(map(str, [omega, *abs(values), *np.angle(values, deg=True)])) + "\n"
        yard.write(f"vessels/{dof}.rao", text + "#ENDFILE\n")
    return "roll.rao"


def test_orcaflex_raos_of_zeros_are_refused(yard, plan):
    yard.write("vessels/raos.yml", orcaflex(0 * made_up()))
    with pytest.raises(InputError, match="surge, sway, heave, roll, pitch, yaw are 0 throughout"):
        open_voyage(plan("raos.yml"))


@pytest.mark.parametrize(("write", "rows"), [(orcaflex, 5), (wamit, 30 * 12), (wamit, 30 * 12 + 1)])
def test_text_with_no_end_mark_that_is_cut_after_a_whole_row_is_refused(yard, plan, write, rows):
    yard.write("vessels/raos.txt", text := write(made_up()))
    path = plan("raos.txt")
    assert open_voyage(path)[0].motions
    yard.write("vessels/raos.txt", "".join(text.splitlines(keepends=True)[:-rows]))
    with pytest.raises(InputError, match="cut short"):
        open_voyage(path)


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA", "NETCDF4"])
def test_netcdf_of_any_form_that_is_cut_short_is_refused(yard, plan, form):
    path, file = plan("raos.nc"), yard.root / "vessels/raos.nc"
    exported = for_export(made_up()).drop_vars("unit")
    last = xr.Dataset(coords=exported.coords, attrs=exported.attrs).assign(exported.data_vars)
    last["dof"].encoding["dtype"] = "S1"
    last.to_netcdf(file, engine="netcdf4", format=form)
    assert open_voyage(path)[0].motions
    file.write_bytes(file.read_bytes()[:-400])
    with pytest.raises(InputError, match="cut short"):
        open_voyage(path)


def test_a_reason_overrules_the_tests_and_is_printed_with_the_results(yard, plan, hindsea):
    rows = zero("dof == 'yaw'")(as_rows(made_up()))
    path = plan(save(yard, rows), AFLOAT + 'raos_checked = "yaw is held by the tow"\n')
    outcome = hindsea("design", path)
    assert outcome.status == 0
    assert 'for the reason "yaw is held by the tow". That overrules this: vessels/raos.csv: yaw is 0' in outcome.err
    yard.log()
    yard.run(reports=True)
    (page,) = [page for page in (yard.root / "reports").rglob("*.html") if page.stem.startswith("east")][:1]
    assert "yaw is held by the tow" in page.read_text().partition('class="cautions"')[2].partition("</ul>")[0]
    with pytest.raises(InputError, match=r"raos_checked.*takes a reason"):
        open_voyage(plan("raos.csv", "raos_checked = true\n"))


def test_a_sea_beyond_an_end_that_is_still_moving_is_unknown(yard, plan):
    whole = in_a_storm(plan(save(yard, as_rows(made_up()))), 14)["pitch"].values
    path = plan(save(yard, as_rows(made_up()).query("omega_rad_s < 0.9")), AFLOAT + 'raos_checked = "long swell"\n')
    assert in_a_storm(path, 14)["pitch"].values == pytest.approx(whole, rel=0.01)
    short = in_a_storm(path, 6)["pitch"]
    assert np.isnan(short.values).all()
    assert [text for text in short.warnings if "unknown" in text and "end at 0.88" not in text] == []


def test_wrong_phases_leave_the_accelerations_unknown(yard, plan):
    rows = as_rows(made_up())
    found = in_a_storm(plan(save(yard, rows.assign(phase_deg=-rows["phase_deg"])), more=POINT))
    assert found["roll"].values > 0
    assert np.isnan(found["acceleration_y"].values).all()
    assert "phases that fail" in " ".join(found["acceleration_y"].warnings)


@pytest.mark.parametrize("program", ["hydrostar", "wamit", "orcaflex"])
def test_an_origin_at_the_stern_is_asked_for_and_then_gives_the_ships_own_motions(yard, plan, program):
    expected = in_a_storm(plan(save(yard, as_rows(made_up())), more=POINT))
    if program == "hydrostar":
        name = write_hydrostar(yard, made_up((-70, 0, 9.9 - KG_M)), (10, 0, 2))
    else:
        text = {"wamit": wamit, "orcaflex": orcaflex}[program](made_up((-80, 0, 7.9 - KG_M)))
        name = yard.write("vessels/raos.txt", text).name
    unplaced = in_a_storm(plan(name, more=POINT))
    placed = in_a_storm(plan(name, AFLOAT + "raos_origin_m = [0, 0, 7.9]\n", POINT))
    assert unplaced["roll"].values == pytest.approx(expected["roll"].values, rel=1e-4)
    for quantity in ("heave", "acceleration_x", "acceleration_y", "acceleration_z"):
        assert np.isnan(unplaced[quantity].values).all()
        assert "Give raos_origin_m" in " ".join(unplaced[quantity].warnings)
        assert placed[quantity].values == pytest.approx(expected[quantity].values, rel=1e-3)


def test_checks_are_refused_without_the_origin_and_so_is_an_origin_off_the_ship(yard, plan):
    name = write_hydrostar(yard, made_up(), (80, 0, 5))
    cargo = "[cargo]\nweight_t = 900\ncog_m = [70, 0, 20]\nvcg_m = 7\n"
    cribbing = "[cribbing]\nblocks = [{ at_m = [70, 0], length_m = 20, width_m = 10 }]\n"
    with pytest.raises(InputError, match=r"the checks need accelerations.*Give raos_origin_m"):
        open_voyage(plan(name, more=cargo + cribbing))
    with pytest.raises(InputError, match=r"at \[240, 0, 5\], which is off the ship"):
        open_voyage(plan(name, AFLOAT + "raos_origin_m = [160, 0, 0]\n"))


def test_wamits_mesh_places_its_origin_and_tells_its_ship(yard, plan):
    yard.write("vessels/run.4", wamit(made_up((-80, 0, 7.9 - KG_M))))
    side = "0 20 0\n160 20 0\n160 20 -7.9\n0 20 -7.9\n"
    yard.write("vessels/run.gdf", f"Barge\n1.0 9.80665\n0 1\n1\n{side}")
    motions = open_voyage(plan("run.4"))[0].motions
    assert motions.reference.position_m == pytest.approx((80, 0, 7.9))
    assert motions.raos().attrs["in_file_m"] == pytest.approx((80, 0, 0))
    yard.write("vessels/run.gdf", f"Barge\n1.0 9.80665\n0 1\n1\n{side.replace('20', '12')}")
    with pytest.raises(InputError, match="a beam of 24 m"):
        open_voyage(plan("run.4"))


def test_a_centre_of_gravity_is_not_taken_to_lie_amidships(yard, plan):
    path = plan(save(yard, as_rows(made_up())), "kg_m = 12\n", POINT, vessel="lpp_m = 160\n")
    assert "lcg_from_ap_m" in " ".join(in_a_storm(path)["acceleration_z"].warnings)
    assert np.isnan(in_a_storm(path)["acceleration_z"].values).all()


@pytest.fixture
def samples(yard, shared):
    return shutil.copytree(shared / "samples/raos", yard.root / "vessels")


def test_a_container_ships_raos_are_refused_for_a_barge_and_placed_on_her_own(samples, plan):
    with pytest.raises(InputError, match=r"a beam of 25\.4 m, 3[67]% off this ship's 40 m; a draft of 9.5 m, 20% off"):
        open_voyage(plan("veres_s175.re1", "draft_m = 7.9\ngm_m = 1.5\nroll_gyradius_m = 20\n"))
    own = open_voyage(plan("veres_s175.re1", "draft_m = 9.5\n", vessel="lpp_m = 175\nbeam_m = 25.4\n"))[0]
    assert own.motions.reference.position_m == pytest.approx((84.953, 0, 9.55), abs=1e-3)


@pytest.mark.parametrize(
    ("name", "condition"),
    [
        ("wamit_tanker.4", ""),
        ("aqwa_box.LIS", "displacement_t = 8.2\n"),
        ("orcaflex_vessel.yml", "displacement_t = 960\n"),
        ("hydrostar_oc4_roll.rao", ""),
    ],
)
def test_real_files_of_the_right_ship_pass(samples, plan, name, condition):
    assert open_voyage(plan(name, condition, vessel=""))[0].motions


def test_capytaines_coefficients_take_the_damping_of_the_hull_as_strip_theory_does(samples, plan, yard):
    estimated = in_a_storm(path := plan("barge_a_capytaine.nc", more=POINT), 13)
    assert not open_voyage(path)[0].warnings
    roll = estimated["roll"]
    assert roll.details["damping_source"] == ["estimated from the bare hull"]
    viscous = roll.details["damping"][0] - roll.details["linear_damping"][0]
    stated = in_a_storm(plan("barge_a_capytaine.nc", f"{AFLOAT}roll_damping = {viscous}\n", POINT), 13)
    own = in_a_storm(yard.voyage(more=f"[condition]\n{AFLOAT}roll_gyradius_m = 23.6\n{POINT}"), 13)
    assert roll.values == pytest.approx(own["roll"].values, rel=0.05)
    for quantity in ("roll", "acceleration_y"):
        assert estimated[quantity].values == pytest.approx(stated[quantity].values, rel=0.02)


def test_bow_seas_stand_in_for_the_fatigue_of_stern_seas_that_the_raos_lack(yard, plan):
    """The made-up ship is alike fore and aft, so nothing is lost. Without a mode there is no stress to count."""
    detail = '[[fatigue]]\nname = "a"\npoint = "top"\nstress_mpa_per_ms2 = { x = 30, z = 20 }\ncurve = "F"\n'
    rows, found = as_rows(made_up()), []
    for kept in (rows, rows[rows["heading_deg"] >= 90], rows[rows["dof"] != "surge"]):
        path = plan(save(yard, kept), f"{AFLOAT}raos_origin_m = [80, 0, {KG_M}]\n", POINT + detail)
        transport, project = open_voyage(path)
        found.append(project.case(transport).predicted("fatigue_damage", "a"))
    assert found[0] > 0
    assert found[1:] == pytest.approx([found[0], math.nan], rel=1e-3, nan_ok=True)
