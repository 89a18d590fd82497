import numpy as np
import pytest
from scipy.optimize import minimize, nnls

from hindsea.models.securing.bed import bed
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


@pytest.mark.parametrize("seed", range(6))
def test_the_wood_and_the_tie_downs_balance_the_load_unless_no_forces_can(seed):
    random, steps = np.random.default_rng(seed), (np.arange(60) + 0.5) / 60
    places = zip(random.uniform(-15, 15, (3, 2)), random.uniform(0, 180, 3), strict=True)
    blocks = bed(tuple(CribbingBlock(at_m=tuple(at), length_m=8, width_m=2, angle_deg=angle) for at, angle in places))
    ties_m, areas_m2 = random.uniform(-20, 20, (1 + seed, 2)), 10 ** random.uniform(-2, 1.5, 1 + seed)
    loads = random.normal([1, 0, 0], [1, 12, 12], (40, 3))
    pressures, pulls = blocks.tied_down(loads, ties_m, areas_m2)
    corners, ties = blocks.levers(blocks.corners_m), blocks.levers(ties_m)
    possible = [nnls(np.vstack([corners, -ties]).T, load)[1] < 1e-9 for load in loads]
    assert np.isfinite(pulls).all(axis=1).tolist() == possible

    first, second, _, last = corners.reshape(-1, 4, 3).transpose(1, 0, 2)
    grid = (first + steps[:, None, None, None] * (second - first) + steps[:, None, None] * (last - first)).reshape(
        -1, 3
    )
    checked = 0
    for load, pressure, pull in zip(loads[possible], pressures[possible], pulls[possible], strict=True):
        if (pressure > 0).sum() >= 4:  # the grid is too coarse for a sliver
            known = np.vstack([corners[pressure > 0], ties[pull > 0]])
            plane = np.linalg.lstsq(known, np.r_[pressure[pressure > 0], -(pull / areas_m2)[pull > 0]])[0]
            wood = np.maximum(grid @ plane, 0) @ grid * 16 / len(steps) ** 2
            assert wood - pull @ ties == pytest.approx(load, abs=0.01 * np.abs(wood).max())
            checked += 1
    assert checked >= 3
