import numpy as np
import pytest

from hindsea.models import InputError

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
HEADER = """# Project :
#     Waterdepth           :  Inf.
#     Ref.pt incident wave : (    60.0000  -2.0000)
#            Forward speed :   {speed}  m/s
# Reference point of body 1: (   80.000    0.000    4.000)
#   AMP/PHASE
#------------------------------------------------------------------------
#RAOTYPE    :  MOTION
#COMPONENT  :  {component}
#UNIT       :  {unit}
#NBHEADING   2
#HEADING          45.00         180.00
#---w(r/s)-----------------------------------------------------
"""


@pytest.fixture
def mode(ship, tmp_path):
    def write(dof, name, unit="deg/m", speed=0.0):
        text = HEADER.format(component=DOFS.index(dof) + 1, unit=unit, speed=speed)
        for omega in ship.omegas:
            values = np.array([ship.at(heading, omega, wave_at=(-20, -2))[DOFS.index(dof)] for heading in (45, 180)])
            amplitudes = np.abs(values) * (np.degrees(1) if unit == "deg/m" else 1)
            text += " ".join(map(str, [omega, *amplitudes, *np.angle(values, deg=True) % 360])) + "\n"
        (tmp_path / name).write_text(text := text + "#------\n#ENDFILE\n")
        return text

    return write


def test_files_named_alike_are_read_together_and_another_condition_is_not(ship, read, mode, files_used):
    mode("roll", "loaded_Roll.rao")
    mode("pitch", "loaded_Pitch.rao", "rad/m")
    mode("heave", "ballast_Heave.rao", "m/m")
    table = read(name="loaded_Roll.rao")
    ship.check(table, (45, 180), ("roll", "pitch"))
    assert (table.attrs["point_m"], table.attrs["point_frame"]) == ((80, 0, 4), "waterline")
    assert files_used("loaded_Roll.rao") == ["loaded_Roll.rao", "loaded_Pitch.rao"]


def test_files_numbered_by_mode_are_read_together(ship, read, mode):
    mode("heave", "motion_3.rao", "m/m")
    mode("roll", "motion_4.rao")
    mode("roll", "motion_5.rao")
    ship.check(read(name="motion_3.rao"), (45, 180), ("heave", "roll"))


def test_named_files_may_have_any_names_and_add_speeds(ship, read_together, mode):
    mode("roll", "a")
    mode("roll", "b", speed=5.1444)
    table = read_together("a", "b")
    ship.check(table, (45, 180), ("roll",))
    assert table["speed_kn"].values.tolist() == [0, 10]


def test_a_sibling_from_another_run_is_left_out_with_a_warning(read, mode):
    mode("roll", "roll.rao")
    mode("pitch", "pitch.rao", speed=3)
    table = read(name="roll.rao")
    assert table["dof"].values.tolist() == ["roll"]
    assert "pitch.rao is not from the same run" in table.attrs["warnings"][0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("MOTION", "INERTIA", "INERTIA, not MOTION"),
        ("#ENDFILE", "", "no closing line"),
        ("deg/m", "deg/s/m", "#UNIT of roll is deg/s/m"),
        ("w(r/s)", "we(r/s)", "against wave frequency"),
        ("180.00", "90.00 180.00", "line 14: there are 5 values, not 7"),
        ("#COMPONENT  :  4", "#COMPONENT  :  7", "not 1 to 6"),
    ],
)
def test_a_file_of_anything_else_is_refused(read, mode, old, new, message):
    with pytest.raises(InputError, match=message):
        read(mode("roll", "roll.rao").replace(old, new))
