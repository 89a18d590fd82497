import numpy as np
import pytest

from hindsea.models import InputError
from hindsea.models.allowable_kg.curves import Curve, composite, over_trims


def curve(name, *points):
    return Curve.named(name, *np.array(points, float).T)


def test_the_composite_turns_where_two_curves_cross():
    lowest = composite([curve("wind", (6000, 20), (8000, 22)), curve("damage", (5000, 23), (7500, 20.5), (9000, 17.5))])
    assert lowest.displacement_t == pytest.approx([6000, 7000, 7500, 8000])
    assert lowest.kg_m == pytest.approx([20, 21, 20.5, 19.5])
    assert lowest.governing == ("wind", "wind = damage", "damage", "damage")
    assert [lowest.name_at(at) for at in (6900, 7100)] == ["wind", "damage"]
    assert np.isnan(lowest.at(8001))


@pytest.mark.parametrize("seed", range(10))
def test_the_composite_of_random_curves_is_their_least_everywhere(seed):
    rng = np.random.default_rng(seed)
    sizes = [np.sort([5000, 8000, *rng.uniform(4000, 9000, 5)]) for _ in range(rng.integers(1, 7))]
    curves = [Curve.named(str(index), size, rng.uniform(18, 22, 7)) for index, size in enumerate(sizes)]
    at = np.linspace(5000, 8000, 999)
    least = np.min([np.interp(at, each.displacement_t, each.kg_m) for each in curves], axis=0)
    assert composite(curves).at(at) == pytest.approx(least)


def test_curves_that_share_no_displacement_are_refused():
    with pytest.raises(InputError, match="share no displacement"):
        composite([curve("one", (1, 2), (2, 2)), curve("other", (3, 2), (4, 2))])


@pytest.mark.parametrize(("kgs", "worst"), [((20, 21, 20.6), 20.25), ((21, 19, 21), 19)])
def test_the_worst_trim_may_be_an_end_of_the_range_or_inside_it(kgs, worst):
    family = {trim: curve(str(trim), (6000, kg), (8000, kg)) for trim, kg in zip((-2, 0, 2), kgs, strict=True)}
    assert over_trims(family, -1.5, 1.5).at(7000) == pytest.approx(worst)
    assert over_trims(family, -2.5, 0) is None
