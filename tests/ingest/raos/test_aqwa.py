import numpy as np
import pytest

from hindsea.models import InputError

START = " JOB AQWA  LINE\n WATER  DEPTH  . . . = 5000.0\n ACCELERATION  DUE  TO  GRAVITY . . . = {g}\n"
END = " * * * * N A T U R A L   F R E Q U E N C I E S * * * *\n 1 0.100 0.0 0.0\n"


def page(ship, headings, structure=1, kind="", factor=1.0, unit_m=1.0):
    lines = [
        f"1\n * * * * H Y D R O D Y N A M I C  P A R A M E T E R S  F O R  S T R U C T U R E  {structure} * * * *",
        f"   {kind} R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY\n PERIOD   FREQ   DIRECTION   X\n ------   -----",
    ]
    for heading in headings:
        for omega in ship.omegas:
            values = factor * ship.at(heading, omega) * np.repeat([1, np.degrees(unit_m)], 3)
            direction = f"{heading:10.2f}" if omega == ship.omegas[0] else " " * 10
            pairs = "".join(f"{abs(value):10.4f}{-np.angle(value, deg=True):8.2f}" for value in values)
            lines.append(f"{2 * np.pi / omega:8.2f}{omega:8.3f}{direction}{pairs}")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(("g", "unit_m"), [(9.807, 1.0), (32.174, 0.3048)])
def test_motions_are_read_across_pages_and_velocities_are_not(ship, read, g, unit_m):
    pages = page(ship, (-180, -90), unit_m=unit_m) + page(ship, (45, 180), unit_m=unit_m)
    table = read(START.format(g=g) + pages + page(ship, (45,), kind="VEL", factor=3) + END)
    ship.check(table, (45, 180, 270), atol=2e-4)
    assert table.attrs["water_depth_m"] == pytest.approx(5000 * unit_m)
    assert table.attrs["warnings"] == ()


def test_one_of_several_structures_must_be_named(ship, read):
    with pytest.raises(InputError, match=r"structures 1, 2\. Name one with --body"):
        read(START.format(g=9.81) + page(ship, (90,), factor=2) + page(ship, (180,), structure=2) + END)
    ship.check(read(body="2"), (180,), atol=2e-4)


def test_shallow_water_is_reported(ship, read):
    table = read(START.format(g=9.81).replace("5000.0", "30.0") + page(ship, (90,)) + END)
    assert "water 30 m deep" in table.attrs["warnings"][-1]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.removesuffix(END), "ends inside its table"),
        (lambda text: text[: text.index(" * * *")], "no table"),
        (lambda text: text.replace("0.0000", "******", 1), r'line 9: "\*+" is not a number'),
        (lambda text: text.replace("   0.500", "   0.900"), "12.57 s is not 0.9 rad/s"),
        (lambda text: "      1FWDS     5.14\n" + text, "forward speed of 5.14"),
    ],
)
def test_a_listing_that_cannot_be_trusted_is_refused(ship, read, damage, message):
    with pytest.raises(InputError, match=message):
        read(damage(START.format(g=9.81) + page(ship, (90,)) + END))
