import numpy as np
import openpyxl
import pytest

from hindsea.models import InputError

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
HEADER = "omega_rad_s,heading_deg,dof,amplitude,phase_deg"


@pytest.fixture
def text(ship):
    rows = [
        f"{omega},{heading},{dof},{abs(value):.8f},{np.angle(value, deg=True):.5f}"
        for heading in (180, 90)
        for omega in ship.omegas
        for dof, value in zip(DOFS, ship.at(heading, omega), strict=True)
    ]
    return "\n".join([HEADER, *rows, ""])


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text,
        lambda text: text.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: f"RAOs from AQWA-LINE,,,,\n,,,,\n{text.upper()}\nChecked 3 May,,,,\n",
        lambda text: text.replace(HEADER, "Omega (rad/s),Heading (°),DOF,Amplitude,Phase [deg]"),
        lambda text: text + text,
    ],
)
def test_the_table_is_the_same_however_it_is_saved(ship, read, text, save):
    table = read(save(text))
    ship.check(table, (90, 180))
    assert table.attrs["warnings"] == ()


def test_one_of_several_sheets_must_be_named(ship, read, text, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name, content in (("Ballast", text.replace(",90,", ",60,")), ("Loaded", text)):
        sheet = book.create_sheet(name)
        for line in content.splitlines():
            sheet.append([cell if cell[0].isalpha() else float(cell) for cell in line.split(",")])
    book.save(tmp_path / "raos.dat")
    with pytest.raises(InputError, match='"Ballast", "Loaded"'):
        read()
    ship.check(read(body="Loaded"), (90, 180))


@pytest.mark.parametrize(("column", "fast"), [("speed_kn", 10), ("speed_m_s", 5.144)])
def test_speeds_come_in_knots(read, text, column, fast):
    rows = [f"{speed},{row}" for speed in (fast, 0) for row in text.splitlines()[1:]]
    assert read("\n".join([f"{column},{HEADER}", *rows]))["speed_kn"].values.tolist() == [0, 10]


def test_periods_and_a_column_of_units_are_converted(read):
    table = read("period_s,heading_deg,dof,amplitude,phase_deg,unit\n10,90,roll,1.8,0,deg/m\n5,90,roll,0.1,0,rad/m")
    np.testing.assert_allclose(table["omega_rad_s"], [np.pi / 5, np.pi / 2.5])
    np.testing.assert_allclose(table["rao"].squeeze(), [np.pi / 100, 0.1])
    assert "cannot be given the long-wave test: its longest wave is of 10 s" in table.attrs["warnings"][0]


def test_what_is_not_used_is_named(read, text):
    warnings = read(text.replace(HEADER, HEADER + ",draft"), ulen_m=2).attrs["warnings"]
    assert "not read: draft" in warnings[0]
    assert "ulen_m that was given is ignored" in warnings[1]


def test_a_table_with_head_seas_at_0_is_read_with_a_warning(read, text):
    (warning,) = read(text.replace(",180,", ",0,")).attrs["warnings"]
    assert "raos.dat fails the long-wave test" in warning
    assert "pitch at heading 0 " in warning


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "", "is empty"),
        (lambda text: "time,lat,lon\n1,2,3\n", "not a file of RAOs that Hindsea knows"),
        (lambda text: HEADER, "no rows"),
        (lambda text: text.replace("phase_deg", "phase_rad"), "line 1: there is no column phase_deg"),
        (lambda text: text.replace(HEADER, HEADER + ",speed"), 'unit of "speed" is not known'),
        (lambda text: text.replace(HEADER, HEADER + ",dof"), "two columns for dof"),
        (lambda text: text.replace(HEADER, HEADER + "\nrad/s,deg,,deg/m,deg"), '"deg/m" is not its unit'),
        (lambda text: text.replace("roll", "rol", 1), 'line 5, "dof": "rol" is not a mode. Did you mean "roll"'),
        (lambda text: text.replace("heave,", "heave,-", 1), 'line 4, "amplitude": -0.99'),
        (lambda text: text.replace("0.5,180", "#N/A,180", 1), 'line 8, "omega_rad_s": .#N/A'),
        (lambda text: text.replace(".", ","), "decimal commas"),
        (lambda text: text[: text.rindex(",")], 'line 37, "phase_deg": it is blank'),
        (lambda text: text[: text.rindex("1.0,90")], "yaw has no value at 1 rad/s, heading 90"),
        (lambda text: text + "0.1,-180,heave,0.5,0", "line 38: heave .* differs from the value at raos.dat line 4"),
        (lambda text: f"{HEADER}\n0.2,90,roll,1,0", "one frequency only"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(read, text, damage, message):
    with pytest.raises(InputError, match=message):
        read(damage(text))
