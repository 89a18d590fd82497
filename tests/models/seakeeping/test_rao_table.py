import numpy as np
import pytest

from hindsea.models import InputError
from hindsea.models.seakeeping.rao_table import as_rows, mirrored, rao_table

AXES = {"speeds_kn": 0, "headings_deg": [-90, 0], "omegas_rad_s": [0.6, 0.3], "dofs": ["pitch", "roll"], "source": "x"}
VALUES = 1j * np.arange(1, 9).reshape(1, 2, 2, 2)


def test_values_keep_their_places_as_the_axes_are_sorted():
    table = rao_table(VALUES, **AXES)
    assert table["rao"].values.ravel().imag.tolist() == [8, 7, 6, 5, 4, 3, 2, 1]
    assert as_rows(table).iloc[2].tolist() == [0, 0.3, 270, "roll", 4, 90]


def test_mirroring_negates_roll_but_not_pitch_and_replaces_nothing():
    whole = mirrored(rao_table(VALUES, **AXES))
    assert whole["heading_deg"].values.tolist() == [0, 90, 270]
    assert whole["rao"].sel(speed_kn=0, omega_rad_s=0.6).values.tolist() == [[6j, 5j], [-2j, 1j], [2j, 1j]]
    both_sides = rao_table(VALUES, **AXES | {"headings_deg": [90, 270]})
    assert mirrored(both_sides).identical(both_sides)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"headings_deg": [0, 360]}, "heading_deg 0 is given twice"),
        ({"omegas_rad_s": [0, 1]}, "0 rad/s is no wave's frequency"),
        ({"speeds_kn": -3}, "-3 kn is astern"),
        ({"dofs": ["roll", "list"]}, "roll, list"),
    ],
)
def test_impossible_axes_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        rao_table(VALUES, **AXES | change)
