import numpy as np
import pytest

from hindsea.models import InputError

OUT = """ Gravity:    {g}                Length scale:        {ulen}
 Water depth:        infinite
 XBODY =    {x} YBODY =    0.0000 ZBODY =   -1.0000 PHIBODY =  {turn}
 Volumes (VOLX,VOLY,VOLZ):      1000.1      999.9      1000.0
 Center of Gravity  (Xg,Yg,Zg):     {centre}
"""


def motions(ship, ulen=1.0, column=lambda omega: 2 * np.pi / omega, turn=0, **place):
    return "".join(
        f"{column(omega):14.6E}{heading + turn:14.6E}{mode:6d}{abs(value):14.6E}{np.angle(value, deg=True):14.6E}"
        f"{value.real:14.6E}{value.imag:14.6E}\n"
        for omega in ship.omegas
        for heading in (45, 180)
        for mode, value in enumerate(ship.at(heading, omega, **place) * np.repeat([1, ulen], 3), start=1)
    )


def test_a_lone_file_says_both_things_that_are_assumed(ship, read):
    table = read(motions(ship))
    ship.check(table, (45, 180))
    ulen, column = table.attrs["warnings"]
    assert "1 m is assumed" in ulen
    assert "the period is assumed" in column
    assert table.attrs["point_frame"] == "unknown"


def test_an_unstated_ulen_fails_the_long_wave_test_until_it_is_given(ship, read):
    assert "fails the long-wave test" in read(motions(ship, ulen=50)).attrs["warnings"][-1]
    table = read(ulen_m=50, first_column="period")
    ship.check(table, (45, 180))
    assert table.attrs["warnings"] == ()


def test_frequencies_in_the_first_column_are_noticed_and_reported(ship, read):
    table = read(motions(ship, column=float))
    ship.check(table, (45, 180))
    assert "the frequency is assumed" in table.attrs["warnings"][1]


def test_the_mesh_and_configuration_give_ulen_in_feet_and_wavenumbers(ship, read, tmp_path):
    (tmp_path / "run.gdf").write_text("A ship\n 100.0 32.174 ULEN GRAV\n")
    (tmp_path / "run.cfg").write_text("! IPEROUT=1\n IPERIN=1\n IPEROUT = 3\n")
    text = motions(ship, ulen=30.48, column=lambda omega: omega**2 / 9.80665 * 30.48)
    table = read(" WAMIT Numeric Output -- Filename  run.4   1-May-2020\n" + text, "run.4")
    ship.check(table, (45, 180))
    assert table.attrs["warnings"] == ()
    assert "the run has 30.48 m" in read(name="run.4", ulen_m=30).attrs["warnings"][0]


def test_the_out_file_moves_a_turned_body_to_its_centre_of_gravity(ship, read, tmp_path):
    (tmp_path / "run.out").write_text(OUT.format(g=9.80665, ulen=2.0, x=10.0, turn=90.0, centre="3.0  0.0  5.0"))
    table = read(motions(ship, ulen=2, turn=90, point=(-3, 0, -5), wave_at=(-3, 10)), "run.4")
    ship.check(table, (45, 180))
    assert table.attrs["point_frame"] == "centre_of_gravity"
    assert table.attrs["displacement_t"] == pytest.approx(1025)


def test_further_modes_are_left_out_and_named(ship, read):
    table = read(motions(ship) + "6.0 45.0 7 1.0 0.0 1.0 0.0\n")
    ship.check(table, (45, 180))
    assert "modes 7 to 7" in table.attrs["warnings"][2]


def test_exciting_forces_are_refused(ship, read):
    with pytest.raises(InputError, match="exciting forces"):
        read(motions(ship), "run.3")


@pytest.mark.parametrize(("cut", "message"), [(5, "line 36: it stops at"), (15, "6 values, not 7"), (91, "yaw has no")])
def test_a_file_cut_short_is_refused(ship, read, cut, message):
    with pytest.raises(InputError, match=message):
        read(motions(ship)[:-cut])


def test_a_modulus_that_contradicts_its_parts_is_refused(ship, read):
    with pytest.raises(InputError, match="line 37"):
        read(motions(ship) + "6.0 45.0 1 2.0 0.0 1.0 0.0\n")
