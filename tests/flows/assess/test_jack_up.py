"""Van Hoorn's checks, against sums that are worked here from his formulas."""

import math

import pytest

from hindsea.models import InputError

G = 9.80665
WIND_T_M2 = 0.5 * 1.225 * (60 * 1852 / 3600) ** 2 / G / 1000
ROLL, PITCH = math.radians(10), math.radians(4)
ROLL_G_M, PITCH_G_M = (math.tau / 12) ** 2 * ROLL / G, (math.tau / 8) ** 2 * PITCH / G


@pytest.fixture
def crate():
    """A symmetric cargo of 1000 t, 10 m above the water amidships."""
    sides = [(40, 5, "starboard"), (60, 5, "starboard"), (40, -5, "port"), (60, -5, "port")]
    ends = [(40, 3, "forward"), (40, -3, "forward"), (60, 3, "aft"), (60, -3, "aft")]
    bracket = {
        "plates": 2,
        "thickness_mm": 20,
        "length_mm": 1000,
        "height_mm": 500,
        "yield_mpa": 235,
        "weld_throat_mm": 5,
    }
    return {
        "vessel": {"name": "Barge", "lpp_m": 100},
        "condition": {"displacement_t": 10000, "draft_m": 4, "gm_m": 2},
        "cargo": {"weight_t": 1000, "cog_m": [50, 0, 14], "vcg_m": 6, "roll_gyradius_m": 4, "pitch_gyradius_m": 7},
        "motions": {"roll_deg": 10, "roll_period_s": 12, "pitch_deg": 4, "pitch_period_s": 8, "heave_g": 0},
        "wind": {"speed_10min_kn": 60, "speed_1min_kn": 72},
        "windage": [{"name": "crate", "side_area_m2": 300, "front_area_m2": 100, "z_m": 14}],
        "seafastening": {
            "types": {"plate": {"stiffness_t_mm": 20, "bracket": bracket}},
            "stoppers": [
                {"name": f"S{n}", "at_m": [x, y], "pushes": way} for n, (x, y, way) in enumerate(sides + ends)
            ],
        },
        "cribbing": {"blocks": [{"at_m": [50, 0], "length_m": 20, "width_m": 12}]},
    }


def wind_and_heel_t(gust):
    force = WIND_T_M2 * gust**2 * 300
    return force + 1000 * math.sin(math.atan(force * 12 / (10000 * 2)))


def test_the_example_runs_every_check(example, results):
    found = results(example("jack-up")).values()
    judged = {result.name for result in found if result.verdict == "within"}
    assert judged >= {
        *("leg_moment_transverse", "leg_moment_longitudinal", "seafastening_load", "seafastening_shear"),
        *("seafastening_tension", "weld_throat", "cribbing_pressure", "cribbing_uplift", "gm", "stability_range"),
        *("stability_area_ratio", "loading_list", "load_line_draft"),
    }
    assert {result.name for result in found} >= {"cargo_force_transverse_20_in_10", "leg_moment_transverse_20_in_10"}
    assert {result.verdict for result in found} == {"within", None}


def test_forces_combine_as_in_section_3_6(crate, results):
    found = results(crate)
    mean, peak = wind_and_heel_t(1), wind_and_heel_t(1.2)
    across, along = 1000 * (math.sin(ROLL) + ROLL_G_M * 10), 1000 * (math.sin(PITCH) + PITCH_G_M * 10)
    assert found["cargo_force_transverse"].value == pytest.approx(mean + math.hypot(across, peak - mean))
    ahead = WIND_T_M2 * 100
    assert found["cargo_force_longitudinal"].value == pytest.approx(ahead + math.hypot(along, 0.44 * ahead))
    assert found["wind_heel"].value == pytest.approx(math.degrees(math.atan(WIND_T_M2 * 300 * 12 / 20000)))
    # sin 20 + (2 pi / 10)^2 x 0.349 rad x 10 m / g
    assert found["cargo_force_transverse_20_in_10"].value == pytest.approx(342.02 + 140.52, abs=0.01)


def test_a_legs_moment_is_the_integral_of_its_inertia_and_wind(crate, results, tmp_path):
    (tmp_path / "hindsea.toml").write_text("[checks]\nwind_profile_exponent = 0")
    crate["legs"] = [{"name": "bow", "guide_m": [50, 0, 20], "length_m": 60, "weight_t": 120, "wind_width_m": 2}]
    inertia = 2 * ((math.sin(PITCH) + PITCH_G_M * 16) * 60**2 / 2 + PITCH_G_M * 60**3 / 3)
    wind = WIND_T_M2 * 2 * 60**2 / 2
    assert results(crate)["leg_moment_longitudinal", "bow"].value == pytest.approx(
        wind + math.hypot(inertia, 0.44 * wind)
    )


def test_wind_grows_with_height(crate, results):
    crate["windage"][0]["z_m"] = 104
    assert results(crate)["cargo_wind_longitudinal"].value == pytest.approx(WIND_T_M2 * 1.44 * 100 * 10**0.2)


@pytest.mark.parametrize(("change", "friction_t"), [({"overhang": False}, 150), ({}, 0), ({"friction": 0.3}, 300)])
def test_symmetric_stoppers_share_what_friction_leaves(crate, results, change, friction_t):
    crate["seafastening"] |= change
    found = results(crate)
    for stopper, force, least_t in (("S0", "cargo_force_transverse", 100), ("S4", "cargo_force_longitudinal", 50)):
        expected = max(found[force].value - friction_t, least_t) / 2
        assert found["seafastening_load", stopper].value == pytest.approx(expected, abs=1e-6)


def test_a_brackets_stresses_and_weld(crate, results):
    crate["seafastening"] |= {"overhang": True, "transverse_force_t": "2000 kN", "longitudinal_force_t": 1}
    found = results(crate)
    shear, tension, throat = (
        found[name, "plate"] for name in ("seafastening_shear", "seafastening_tension", "weld_throat")
    )
    assert (shear.value, shear.limit, tension.value, tension.limit) == pytest.approx((25, 141, 75, 188))
    # Each of four fillets bears 250 N/mm along it, and 750 N/mm normal to the deck at its end.
    across = 750 / math.sqrt(2) / throat.value
    assert 0.7 * math.sqrt(across**2 + 3 * (across**2 + (250 / throat.value) ** 2)) == pytest.approx(0.95 * 235)
    assert found["seafastening_utilisation"].value == pytest.approx(100 * throat.value / 5)


def test_a_load_beyond_the_fenders_curve_is_exceeded(crate, results):
    crate["seafastening"]["types"] = {"soft": {"fender": [["1 in", 5], [40, "100 kN"]], "capacity_t": 900}}
    load = results(crate)["seafastening_load", "S0"]
    assert (load.verdict, load.note) == ("exceeded", "limited by the end of the fender's curve")


@pytest.mark.parametrize("independent", [False, True])
def test_cribbing_pressure_on_a_rectangle(crate, results, independent):
    crate["motions"] |= {"heave_g": 0.2, "pitch_deg": 0}
    crate["cribbing"]["independent_heave"] = independent
    crate["cribbing"]["blocks"][0]["width_m"] = 16
    moment = 1000 * (6 * (1.2 * math.sin(ROLL) + ROLL_G_M * 10) + 4**2 * ROLL_G_M)
    mean, peak, tipping = (
        each / (20 * 16**2 / 6) for each in (6 * wind_and_heel_t(1), 6 * wind_and_heel_t(1.2), moment)
    )
    inertia = math.hypot(200 / 320, tipping) if independent else 200 / 320 + tipping
    dynamic, found = mean + math.hypot(inertia, peak - mean), results(crate)
    assert found["cribbing_pressure"].value == pytest.approx((1000 / 320 + dynamic) / 10)
    assert found["cribbing_pressure"].limit == pytest.approx(30)
    assert found["cribbing_uplift"].value == pytest.approx(100 * (1 - math.cos(ROLL) + dynamic / (1000 / 320)))


def test_static_pressure_on_a_turned_block_with_the_weight_off_its_middle(crate, results):
    crate["cribbing"]["blocks"] = [{"at_m": [48, -2], "length_m": 30, "width_m": 4, "angle_deg": 45}]
    expected = 1000 / 120 * (1 + 6 * math.sqrt(8) / 30) / 10
    assert results(crate)["cribbing_pressure_static"].value == pytest.approx(expected)


def test_a_cargo_that_lifts_bears_on_a_triangle_of_pressure(crate, results):
    crate["cribbing"]["blocks"] = [{"at_m": [50, 0], "length_m": 20, "width_m": 8}]
    crate["wind"] = {"speed_1min_kn": 0}
    moment = 1000 * 10 * (math.sin(ROLL) + ROLL_G_M * (10 + 3**2 / 10))
    crate["cargo"] |= {"vcg_m": 10, "roll_gyradius_m": 3, "pitch_gyradius_m": 3}
    peak = max(2 * force / (3 * 20 * (4 - moment / force)) for force in (1000, 1000 * math.cos(ROLL)))
    found = results(crate)
    assert found["cribbing_uplift"].verdict == "exceeded"
    assert found["cribbing_pressure"].value == pytest.approx(peak / 10)


def test_a_cargo_that_tips_exceeds_the_pressure_however_light_it_is(crate, results):
    crate["cribbing"]["blocks"][0]["width_m"] = 1
    crate["cargo"]["weight_t"] = 10
    pressure = results(crate)["cribbing_pressure"]
    assert (pressure.value, pressure.verdict, pressure.note) == (None, "exceeded", "the cargo tips")


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda s: s["seafastening"].update(stoppers=s["seafastening"]["stoppers"][2:]), "cannot hold.*slide to port"),
        (lambda s: s["cargo"].update(cog_m=[0, 0, 14]), "all lie to one side"),
        (lambda s: s["seafastening"]["stoppers"][0].update(type="plat"), 'Did you mean "plate"'),
        (lambda s: s["seafastening"]["stoppers"][0].update(pushes="left"), "no direction"),
        (lambda s: s["seafastening"]["stoppers"][0].update(name="S1"), 'named "S1"'),
        (lambda s: s["seafastening"].update(types={"a": {"fender": [[10, 5], [20, 4]]}}), "force must rise"),
        (lambda s: s["seafastening"].update(overhang=True, friction=0.1), "no friction"),
        (lambda s: s["windage"][0].update(z_m=3), "under water"),
        (lambda s: s.update(keel_blocks={"strength_mpa": 36000}), "stronger than any steel"),
        (lambda s: s["wind"].update(speed_1min_kn=50), "Swap them"),
    ],
)
def test_an_arrangement_that_cannot_be_is_refused_with_the_reason(crate, results, change, complaint):
    change(crate)
    with pytest.raises(InputError, match=f"case.toml.*{complaint}"):
        results(crate)


def test_gm_is_corrected_for_free_surfaces(crate, results):
    crate["condition"] = {"displacement_t": 10250, "draft_m": 4, "kg_m": 9.7}
    crate["stability"] = {"km_m": 10, "slack_tanks": [{"name": "ballast", "length_m": 24, "breadth_m": 10}]}
    gm = results(crate)["gm"]
    assert (gm.value, gm.verdict) == (pytest.approx(0.1), "exceeded")


def test_a_ship_with_no_gm_has_no_heel_to_show(crate, results):
    crate["condition"] = {"displacement_t": 10250, "draft_m": 4, "kg_m": 10.5}
    crate["stability"] = {"km_m": 10}
    found = results(crate)
    assert (found["gm"].verdict, found["wind_heel"].missing) == ("exceeded", ("a GM above 0",))


@pytest.mark.parametrize(
    ("arms", "range_verdict", "ratio_verdict"),
    [
        ([[20, 0.6], [40, 0.2], [50, -0.2]], "within", "within"),
        ([[15, 0.06], [30, 0]], "exceeded", "exceeded"),
        ([[20, 0.6], [40, 0.7]], "within", "within"),
        ([[5, 0.1], [10, 0.2]], "unknown", "unknown"),
    ],
)
def test_a_table_of_arms_is_judged_only_as_far_as_it_goes(crate, results, arms, range_verdict, ratio_verdict):
    crate["windage"].append({"name": "barge", "on": "carrier", "side_area_m2": 100, "z_m": 5})
    found = results(crate | {"stability": {"righting_arms": arms}})
    assert (found["stability_range"].verdict, found["stability_area_ratio"].verdict) == (range_verdict, ratio_verdict)


def test_the_list_while_loading_and_the_time_to_pump(results):
    phase = {"name": "deck awash", "gm_m": 0.5, "displacement_t": 60000, "heeling_moment_t_m": 3000}
    found = results(
        {"loading": {"phases": [phase], "pumping": [{"name": "down", "ballast_t": 41000, "rate_m3_h": 2000}]}}
    )
    tilt = found["loading_list", "deck awash"]
    assert (tilt.value, tilt.verdict) == (pytest.approx(5.7106, abs=1e-4), "exceeded")
    assert found["ballasting_time"].value == pytest.approx(20)
