"""The parser of an accelerometer's column names, tested directly."""

import pytest

from hindsea.ingest.logs.instruments.acceleration_names import acceleration_name
from hindsea.ingest.text.units import MS2_PER
from hindsea.models.core.units import unit_named


@pytest.mark.parametrize(
    ("label", "axis", "unit", "sensor"),
    [
        ("acc_x", "x", None, ""),
        ("AccY", "y", None, ""),
        ("ACCZ(G)", "z", "g", ""),
        ("accel z", "z", None, ""),
        ("ay", "y", None, ""),
        ("a_x [m s-2]", "x", "m/s2", ""),
        ("aZ_mg", "z", "mg", ""),
        ("xacc", "x", None, ""),
        ("accyms2", "y", "m/s2", ""),
        ("acceleration_y_ms2", "y", "m/s2", ""),
        ("acc_y_m_s2", "y", "m/s2", ""),
        ("acc_y_mps2", "y", "m/s2", ""),
        ("Transverse acceleration (g)", "y", "g", ""),
        ("Surge Acc. (m/s²)", "x", "m/s2", ""),
        ("SwayAccel [m/s^2]", "y", "m/s2", ""),
        ("Heave acceleration (m/s/s)", "z", "m/s2", ""),
        ("Heave (m/s**2)", "z", "m/s2", ""),
        ("Lat acc (m·s⁻²)", "y", "m/s2", ""),
        ("Longitudinal g-force", "x", "g", ""),
        ("X-Axis (g)", "x", "g", ""),
        ("linear_acceleration.z", "z", None, ""),
        ("platform_heave_acceleration_up", "z", None, ""),
        ("acc_y_deck", "y", None, "deck"),
        ("AccYTop_g", "y", "g", "top"),
        ("Acc Z (leg 2) [g]", "z", "g", "leg_2"),
        ("acc2_x_ms2", "x", "m/s2", "2"),
        ("MRU1 AccX", "x", None, "mru1"),
    ],
)
def test_a_name_gives_the_axis_the_unit_and_the_sensor(label, axis, unit, sensor):
    name = acceleration_name(label)
    assert (name.axis, unit_named(name.unit, MS2_PER), name.sensor) == (axis, unit, sensor)


@pytest.mark.parametrize(
    "label",
    [
        *("Roll acceleration", "angular_acc_x", "AngAccZ", "acc_x (deg/s2)", "acc_z_rad_s2", "heave rate", "gyro_x"),
        *("acc_y_rms", "acceleration_y_max_ms2", "MaxAccY", "GPS accuracy", "hAcc", "vert_acc (m)", "mag_x (mG)"),
        *("heave_m", "lat", "x", "day", "acc_x_status"),
    ],
)
def test_what_is_no_sample_of_a_linear_acceleration_is_not_taken_for_one(label):
    assert acceleration_name(label) is None
