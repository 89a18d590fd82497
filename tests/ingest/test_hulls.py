import pytest
import tomli_w

from hindsea import flows
from hindsea.models import InputError

HEADER = "x_from_ap_m,half_breadth_m,z_above_base_m"
ROWS = [f"{x},{y},{z}" for x in (0, 50, 100) for y, z in ((0, 0), (7.5, 0), (10, 2.5), (10, 8))]


def study(tmp_path, lines, condition=(), **vessel):
    """A file to assess, with its offsets beside it. A key that is None is left out."""
    (tmp_path / "offsets.csv").write_text("\n".join(lines))
    vessel = {"name": "A", "hull": "offsets.csv", "lpp_m": 100, "beam_m": 20} | vessel
    sections = {
        "vessel": {key: value for key, value in vessel.items() if value is not None},
        "condition": {"draft_m": 5, "gm_m": 3} | dict(condition),
        "stability": {},
    }
    (tmp_path / "a.toml").write_text(tomli_w.dumps(sections))
    return tmp_path / "a.toml"


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, *ROWS],
        [HEADER, *reversed(ROWS)],
        [HEADER, "m,(m),[m]", *ROWS],
        [HEADER, *(row for row in ROWS if not row.endswith(",0,0"))],
        ["Offsets", "", "X (m);Y (m);Z (m)", *(row.replace(",", ";").replace(".", ",") for row in ROWS), "# end"],
    ],
)
def test_offsets_give_the_same_hull_however_they_are_written(afloat, tmp_path, lines):
    assert afloat(study(tmp_path, lines)).volume_m3 == pytest.approx(100 * (100 - 2.5**2))


def test_sides_that_end_below_the_deck_go_on_vertically(afloat, tmp_path):
    assert afloat(study(tmp_path, [HEADER, *ROWS])).depth_m == 8
    assert afloat(study(tmp_path, [HEADER, *ROWS], {"draft_m": 10}, depth_m=11)).waterplane_m2 == pytest.approx(2000)


@pytest.mark.parametrize(
    ("lines", "vessel", "named"),
    [
        (["a,b,c", *ROWS], {}, "Name them x_from_ap_m"),
        ([HEADER, *ROWS, "100,wide,9"], {}, 'line 14, "half_breadth_m": "wide"'),
        ([HEADER, *ROWS, "100,10"], {}, 'line 14, "z_above_base_m": it is blank'),
        ([HEADER, *ROWS, "100,-10,9"], {}, "line 14: the half-breadth is -10"),
        ([HEADER, *ROWS[:8]], {}, "there are 2 stations"),
        ([HEADER, ROWS[0], ROWS[2], ROWS[1], ROWS[3], *ROWS[4:]], {}, "station at 0 m: the outline crosses itself"),
        ([HEADER, *ROWS], {"lpp_m": 30.48}, "from 0 to 100, for a length of 30.48 m"),
        ([HEADER, *ROWS], {"beam_m": 10}, "half-breadth is 10, but the vessel's beam_m is 10"),
        ([], {"hull": "lines.csv"}, "a.toml, hull: there is no file lines.csv"),
        ([], {"hull": "Box"}, "needs lpp_m, beam_m and depth_m"),
    ],
)
def test_a_bad_hull_is_refused_with_its_place(tmp_path, lines, vessel, named):
    with pytest.raises(InputError, match=named):
        flows.assess(study(tmp_path, lines, **vessel))


def test_a_hull_is_generated_only_where_there_is_enough_to_go_on(tmp_path):
    def stability_range(**condition):
        results = flows.assess(study(tmp_path, [], condition, hull=None, depth_m=8)).results
        return results.set_index("name").loc["stability_range"]

    without = stability_range()
    assert (without["missing"], without["note"]) == (("stability.righting_arms (or the vessel's hull)",), "")
    assert "from a generated hull" in stability_range(displacement_t=7000)["note"]


def test_real_offsets_give_the_published_hydrostatics(afloat, shared, tmp_path):
    def floating(name, lpp_m, draft_m):
        lines = (shared / "samples/hulls" / name).read_text().splitlines()
        return afloat(study(tmp_path, lines, {"draft_m": draft_m}, lpp_m=lpp_m, beam_m=None))

    s175 = floating("s175_offsets.csv", 175, 9.5)
    assert (s175.displacement_t, s175.lcb_m) == pytest.approx((24609.6, 84.953), rel=1e-3)
    assert floating("dtmb5415_offsets.csv", 142, 6.15).volume_m3 == pytest.approx(8361, rel=1e-3)
