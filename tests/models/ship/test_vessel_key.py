import pytest

from hindsea.models.ship.vessel import vessel_key


@pytest.mark.parametrize("name", ["MV Swan", "m/v  Swan", "M.V. SWAN", "M.V.Swan", "M. V. Swan", "MV. Swan", "Swan."])
def test_a_prefix_or_a_full_stop_makes_no_other_ship(name):
    assert vessel_key(name) == vessel_key("Swan")


def test_a_call_sign_that_starts_like_the_prefix_keeps_it():
    assert [vessel_key(name) for name in ("MVAB2", "MV", ".")] == ["MVAB2", "MV", "."]
