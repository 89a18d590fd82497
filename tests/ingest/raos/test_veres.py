import pytest

from hindsea.models import InputError


def transfer_functions(ship, aft=2.0, up=9.0):
    """G is 2 m aft of amidships and 9 m above the keel."""
    point = (2.0 - aft, 0, up - 9.0)
    lines = [" MOTION TRANSFER FUNCTIONS  - VERES Version  4.02.3", " Run name:", " Ship name: 1 2", "", "", ""]
    lines += ["1025 9.81", "175 25 9.5", "2.0 9.0", "2 2 3 6"]
    for speed in (0, 5.144444):
        lines.append(f"{speed} 0 0 {aft} {up}")
        for heading in (0, 60):
            lines.append(f"{heading}")
            for omega in ship.omegas:
                values = ship.at(heading + 180, omega, point, point[:2]) * [-1, -1, 1, -1, -1, 1]
                lines += [f"{omega}", *(f"{i} {z.real:.7E} {z.imag:.7E}" for i, z in enumerate(values, start=1))]
    return "\r\n".join(lines) + "\r\n"


@pytest.mark.parametrize("motion_point", [(2.0, 9.0), (-10.0, 4.0)])
def test_axes_and_headings_are_turned_and_the_motion_point_moved_to_g(ship, read, motion_point):
    table = read(transfer_functions(ship, *motion_point))
    ship.check(table, (180, 240))
    assert table["speed_kn"].values.tolist() == [0, 10]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: text.index("5.144444")], "ends before all that its header promises"),
        (lambda text: text[:-6], "it stops at"),
        (lambda text: text.replace("2 2 3 6", "1 2 3 6"), "more than the header promises"),
        (lambda text: text.replace("\n3 ", "\n4 ", 1), "line 16: mode 4 is where 3 belongs"),
        (lambda text: text.replace("MOTION", "FORCE"), "holds no motions"),
    ],
)
def test_a_damaged_file_is_refused(ship, read, damage, message):
    with pytest.raises(InputError, match=message):
        read(damage(transfer_functions(ship)))
