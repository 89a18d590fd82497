import numpy as np
import pytest
import xarray as xr

from hindsea.models import InputError

MODES = ["Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"]
MATRIX = ("influenced_dof", "radiating_dof")
OMEGAS = np.array([0.2, 0.4, 0.6, 0.8])


def oscillators(gravity_centre=(0, 0, 0)):
    """Six uncoupled modes about G, each resonant at 0.5 rad/s with 10% of critical damping, about the origin."""
    to_g = np.eye(6)
    to_g[:3, 3:] = np.cross(np.eye(3), gravity_centre).T
    unit, count = to_g.T @ to_g, len(OMEGAS)
    force = np.tile(to_g.T @ np.full(6, 1000j), (count, 2, 1))
    return xr.Dataset(
        {
            "inertia_matrix": (MATRIX, 3000 * unit),
            "hydrostatic_stiffness": (MATRIX, 1000 * unit),
            "added_mass": (("omega", *MATRIX), [1000 * unit] * count),
            "radiation_damping": (("omega", *MATRIX), [400 * unit] * count),
            "excitation_force": (("complex", "omega", "wave_direction", "influenced_dof"), [force.real, force.imag]),
        },
        coords={
            "omega": OMEGAS,
            "wave_direction": [np.pi / 2, np.pi],
            "complex": ["re", "im"],
            **dict.fromkeys(MATRIX, MODES),
        },
    )


@pytest.fixture
def solve(read, tmp_path):
    def run(dataset, engine="scipy", **hints):
        dataset.to_netcdf(tmp_path / "raos.dat", engine=engine)
        return read(**hints)

    return run


@pytest.mark.parametrize(("centre", "engine"), [((0, 0, 0), "scipy"), ((3, 0, 2), "netcdf4")])
def test_oscillators_match_their_closed_form_between_the_computed_frequencies(solve, centre, engine):
    table = solve(oscillators(centre), engine)
    omega = table["omega_rad_s"].values
    expected = -1000j / (1000 - 4000 * omega**2 + 400j * omega)
    np.testing.assert_allclose(table["rao"].sel(speed_kn=0, heading_deg=90).T, [expected] * 6)
    assert np.diff(omega).max() == pytest.approx(0.005)
    assert table.attrs["displacement_t"] == 3
    assert "no viscous damping" in table.attrs["warnings"][0]


def test_added_roll_damping_is_a_fraction_of_critical(solve):
    table = solve(oscillators(), roll_damping=0.15)
    peak = abs(table["rao"].sel(speed_kn=0, heading_deg=90, omega_rad_s=0.5))
    assert peak.sel(dof="roll") == pytest.approx(1 / (2 * (0.1 + 0.15)))
    assert peak.sel(dof="pitch") == pytest.approx(1 / (2 * 0.1))


def test_a_dataset_by_period_with_its_modes_in_any_order_is_the_same(solve):
    by_period = oscillators().assign_coords(period=("omega", 2 * np.pi / OMEGAS)).swap_dims(omega="period")
    shuffled = by_period.sortby(["period", "radiating_dof"])
    xr.testing.assert_allclose(solve(shuffled), solve(oscillators()))


@pytest.mark.parametrize("key", ["added_mass", "radiation_damping", "excitation_force"])
def test_frequencies_that_failed_are_left_out_where_the_sea_does_not_need_them(solve, key):
    given = oscillators().reindex(omega=[0.02, 0.1, 0.2, 0.4, 0.5, 0.6, 0.8, 3.0], method="nearest")
    table = solve(given.assign({key: given[key].where(given["omega"].isin(OMEGAS))}))
    xr.testing.assert_allclose(table, solve(oscillators()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.drop_vars("inertia_matrix"), "lacks inertia_matrix"),
        (lambda d: d.assign_coords(forward_speed=2.0), "forward speed of 2"),
        (lambda d: d.expand_dims(water_depth=[50.0, 90.0]), "2 values of water_depth"),
        (lambda d: d.assign(added_mass=d["added_mass"].where(d["omega"] < 0.7)), "added_mass has 36 missing"),
        (lambda d: d.assign(added_mass=d["added_mass"].where(d["omega"] != 0.4)), "the motions at 0.4 rad/s cannot"),
        (lambda d: d.assign(added_mass=d["added_mass"].where(d["omega"] > 0.5)), "the motions at 0.4 rad/s cannot"),
        (lambda d: d.assign(inertia_matrix=d["inertia_matrix"] * np.nan), "inertia_matrix has 36 missing"),
        (lambda d: d.assign_coords(radiating_dof=[f"a__{mode}" for mode in MODES]), "one rigid body"),
        (lambda d: xr.Dataset({"swh": ("time", [1.0])}), "neither Capytaine's nor Hindsea's"),
    ],
)
def test_a_dataset_that_cannot_be_solved_is_refused(solve, change, message):
    with pytest.raises(InputError, match=message):
        solve(change(oscillators()))
