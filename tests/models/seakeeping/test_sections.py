import math

import numpy as np
import pandas as pd
import pytest
from scipy.special import exp1

from hindsea.ingest.files import Source
from hindsea.ingest.hulls import read_offsets
from hindsea.models.hulls.forms import generated_hull
from hindsea.models.seakeeping.strips.numerics import scaled_exponential_integral, wave_weights
from hindsea.models.seakeeping.strips.sections import FREQUENCIES_RAD_S, added_masses, solve_section, wetted_panels

RHO, G = 1025, 9.80665
BOX = np.array([(0, 0), (20, 0), (20, 30.0)])
CLOSELY_RAD_S = np.geomspace(0.1, 3, 171)


def least_damping(panels, omega=FREQUENCIES_RAD_S):
    """Over sway, heave and roll, as a share of each one's peak."""
    damping = -added_masses(panels, solve_section(panels, omega)).imag.diagonal(0, 1, 2) * omega[:, None]
    return (damping[omega <= 3.2] / damping.max(axis=0)).min()


def test_a_semicircle_is_within_one_percent_of_ursell(cases, reference):
    ursell = pd.read_csv(reference / "ursell_semicircle_heave.csv")
    ours = cases.semicircle(ursell["omega_star"].to_numpy())
    np.testing.assert_allclose(ours[["a33", "b33"]], ursell[["a33", "b33"]], rtol=0.01)


def test_rectangles_are_within_three_percent_of_the_peak_of_a_finer_solver(cases, reference):
    for ratio, theirs in pd.read_csv(reference / "box_section_2d.csv").groupby("B_over_T"):
        ours = cases.rectangle(ratio, theirs["omega_star"].to_numpy())
        wanted = theirs[ours.columns].to_numpy()
        assert (np.abs(ours.to_numpy() - wanted) / np.abs(wanted).max(axis=0)).max() < 0.03


def test_a_semicircle_meets_its_closed_forms_in_long_waves(cases):
    """Under a rigid lid its sway added mass is its displacement; in heave it is a source, with b = rho w B^2."""
    angle, omega = np.linspace(0, math.pi / 2, 91), np.geomspace(0.01, 0.02, 4)
    panels = wetted_panels(np.column_stack([np.sin(angle), 1 - np.cos(angle)]), 1)
    masses = added_masses(panels, solve_section(panels, omega))[0]
    assert masses[0, 0].real == pytest.approx(RHO * math.pi / 2, rel=0.005)
    assert -masses[1, 1].imag == pytest.approx(RHO * 4, rel=0.005)
    assert abs(masses[2, 2]) < 1e-3 * RHO


def test_a_deep_circle_has_the_added_mass_of_unbounded_water():
    angle = np.linspace(0, math.pi, 91)
    panels = wetted_panels(np.column_stack([np.sin(angle), 1 - np.cos(angle)]), 50)
    masses = added_masses(panels, solve_section(panels))[-1]
    assert masses.diagonal()[:2] == pytest.approx(RHO * math.pi, rel=0.005)


@pytest.mark.parametrize("draft_m", [20, 7.9, 4.4])
def test_a_rectangle_has_no_negative_damping_up_to_3_rad_s(draft_m):
    assert least_damping(wetted_panels(BOX, draft_m), CLOSELY_RAD_S) > -1e-4


def test_the_inner_points_remove_the_barges_first_irregular_frequency():
    """The water inside a rectangle sloshes at w^2 = g (pi / B) coth(pi T / B)."""
    sloshing = math.sqrt(G * math.pi / 40 / math.tanh(math.pi * 7.9 / 40))
    panels, omega = wetted_panels(BOX, 7.9), sloshing * np.geomspace(1 / 1.05, 1.05, 3)

    def kink(**options):
        heave = added_masses(panels, solve_section(panels, omega, **options))[:, 1, 1]
        return abs(np.diff(heave, 2)[0] / heave[1])

    assert kink() < 0.005
    assert kink(inner=0) > 0.05


def test_no_section_of_a_generated_hull_has_negative_damping():
    hull = generated_hull(lpp_m=160, beam_m=40, depth_m=12, draft_m=7.9, displacement_t=29250)
    assert min(least_damping(wetted_panels(hull.outline(station), 7.9)) for station in range(1, 11)) > -1e-4


@pytest.mark.parametrize(("name", "draft_m"), [("s175", 9.5), ("dtmb5415", 6.15)])
def test_no_section_of_a_real_ship_has_negative_damping(shared, name, draft_m):
    hull = read_offsets(Source(name, shared / f"samples/hulls/{name}_offsets.csv"), None, None, None)
    sections = [wetted_panels(hull.outline(station), draft_m) for station in range(len(hull.x_m))]
    assert min(least_damping(panels) for panels in sections if panels) > -1e-4


def test_a_bulb_under_a_separate_stem_is_two_parts_and_a_dry_section_is_none():
    outline = np.array([(0, 0), (1, 1), (0, 2), (0, 3), (2, 6.0)])
    panels = wetted_panels(outline, 4.5)
    assert (~panels.wet).sum() == 1
    assert panels.length_m.sum() == pytest.approx(2 * math.sqrt(2) + math.hypot(1, 1.5))
    assert least_damping(panels) > -1e-4
    assert wetted_panels(outline, 0) is None


def test_the_tabulated_source_function_is_scipys():
    random = np.random.default_rng(0)
    distance = np.exp(random.uniform(-5, 4, 200) + 1j * random.uniform(math.pi / 2, math.pi, 200))
    z = distance[:, None] * FREQUENCIES_RAD_S**2 / G
    found = scaled_exponential_integral(distance, FREQUENCIES_RAD_S**2 / G)
    np.testing.assert_allclose(found, np.exp(z) * exp1(z), rtol=2e-4)


@pytest.mark.parametrize("wave_number", [0, 1e-4, 0.05, -0.9])
def test_integration_along_the_ship_holds_for_waves_shorter_than_the_station_spacing(wave_number):
    x, values, fine = np.array([-50, -10, 5, 60.0]), np.array([1, 4, 2, 3.0]), np.linspace(-50, 60, 110_001)
    integrand = np.interp(fine, x, values) * np.exp(-1j * wave_number * fine)
    plain, first = wave_weights(x, np.array([wave_number], dtype=float))
    assert (plain @ values)[0] == pytest.approx(np.trapezoid(integrand, fine), rel=1e-5)
    assert (first @ values)[0] == pytest.approx(np.trapezoid(integrand * fine, fine), rel=1e-5)
