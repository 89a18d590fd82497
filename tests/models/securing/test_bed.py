import numpy as np
import pytest
from scipy.optimize import minimize

from hindsea.models.securing.cribbing import bed
from hindsea.models.securing.declarations import CribbingBlock


def test_one_block_has_the_textbooks_trapezoid_and_triangle_and_then_tips():
    block = bed((CribbingBlock(at_m=(0, 0), length_m=12, width_m=2),))
    peaks = block.peak_per_force(np.array([[1, 0], [-4, 0], [5.9, 0], [6.1, 0], [0, 1e9]]))
    assert peaks == pytest.approx([1.5 / 24, 2 / (3 * 2 * 2), 2 / (3 * 2 * 0.1), np.inf, np.inf], rel=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_turned_blocks_agree_with_a_grid_of_springs_that_only_push(seed):
    random, steps = np.random.default_rng(seed), (np.arange(40) + 0.5) / 40
    blocks = bed(
        tuple(
            CribbingBlock(at_m=tuple(random.uniform(-15, 15, 2)), length_m=8, width_m=2, angle_deg=angle)
            for angle in random.uniform(0, 180, 4)
        )
    )
    along, across = (each.reshape(-1, 1) for each in np.meshgrid(steps, steps))
    points = np.vstack([a + along * (b - a) + across * (d - a) for a, b, _, d in blocks.corners_m.reshape(-1, 4, 2)])
    springs = np.column_stack([np.ones(len(points)), points])
    load = np.array([1, *(0.75 * blocks.corners_m[:4].mean(axis=0) + 0.25 * blocks.centre_m)])

    def energy(plane):
        pressure = np.maximum(springs @ plane, 0)
        return np.mean(pressure**2) / 2 - plane @ load, pressure @ springs / len(springs) - load

    plane = minimize(energy, [1, 0, 0], jac=True).x
    expected = (plane[0] + blocks.corners_m @ plane[1:]).max() / blocks.area_m2
    assert blocks.peak_per_force(load[None, 1:]) == pytest.approx([expected], rel=0.005)
