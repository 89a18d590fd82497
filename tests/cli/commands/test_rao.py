import pytest
import xarray as xr

from hindsea.flows.commands.rao import open_raos
from hindsea.reports.charts.raos import rao_chart

COLUMNS = ["speed_kn", "omega_rad_s", "heading_deg", "dof", "amplitude", "phase_deg"]
TABLE = f"""{",".join(COLUMNS)}
0,0.2,90,roll,0.005,-92
0,0.4,90,roll,0.1,-170
12,0.2,90,roll,0.006,-93
12,0.4,90,roll,0.08,-160
"""


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "raos.csv").write_text(TABLE)
    return path


def test_rows_are_printed_as_the_file_has_them(hindsea, table):
    outcome = hindsea("rao", table, "--format", "json")
    assert outcome.json()[3] == dict(zip(COLUMNS, [12, 0.4, 90, "roll", 0.08, -160], strict=True))
    assert "Warning" not in outcome.err
    assert hindsea("rao", table).out.split()[:6] == COLUMNS


@pytest.mark.parametrize("style", ["csv", "table"])
def test_printed_rows_can_be_read_back(hindsea, table, style):
    printed = hindsea("rao", table, "--format", style).out
    table.write_text(printed)
    assert hindsea("rao", table, "--format", style).out == printed


def test_rows_that_lose_their_point_say_so(hindsea, table, tmp_path):
    table.write_text(TABLE.replace("roll", "heave"))
    assert "would be read back" not in hindsea("rao", table, "--format", "csv").err
    hindsea("rao", table, "--netcdf", tmp_path / "centre.nc")
    xr.load_dataset(tmp_path / "centre.nc").assign_attrs(point_frame="unknown").to_netcdf(tmp_path / "elsewhere.nc")
    assert "would be read back" in hindsea("rao", tmp_path / "elsewhere.nc", "--format", "csv").err


def test_a_speed_that_the_file_lacks_gives_the_nearest_and_says_so(hindsea, table):
    outcome = hindsea("rao", table, "--speed-kn", 9, "--format", "json")
    assert {row["speed_kn"] for row in outcome.json()} == {12}
    assert "no RAOs at 9 kn" in outcome.err


def test_a_heading_on_the_other_side_is_mirrored_and_says_so(hindsea, table):
    outcome = hindsea("rao", table, "--heading-deg", -90, "--format", "json")
    assert (outcome.json()[0]["heading_deg"], outcome.json()[0]["phase_deg"]) == (270, 88)
    assert "270 is mirrored" in outcome.err


def test_a_voyage_prints_the_raos_that_it_names(hindsea, cape):
    words = ("--dof", "roll", "--heading-deg", 90, "--format", "csv")
    rows = hindsea("rao", cape / "voyages/cape-1987.toml", *words).csv()
    assert len(rows) == 241
    assert rows == hindsea("rao", cape / "vessels/barge_raos.csv", *words).csv()


def test_an_export_has_units_and_reads_back_with_its_warnings(hindsea, table, tmp_path):
    table.write_text(TABLE.replace("phase_deg", "phase_deg,draft"))
    for _ in range(2):
        outcome = hindsea("rao", table, "--netcdf", export := tmp_path / "out.nc")
        assert (outcome.status, outcome.out) == (0, "")
    dataset = xr.load_dataset(export)
    assert (dataset["omega_rad_s"].units, dataset["unit"].item()) == ("rad/s", "rad/m")
    again = hindsea("rao", export, "--format", "json")
    assert again.json() == hindsea("rao", table, "--format", "json").json()
    assert "not read: draft" in again.err


def test_an_export_overwrites_no_other_file(hindsea, table):
    outcome = hindsea("rao", table, "--netcdf", table)
    assert outcome.status == 1
    assert "is not an earlier export" in outcome.err
    assert table.read_text() == TABLE


def test_the_chart_draws_each_speed_with_rotations_in_degrees(hindsea, table, tmp_path):
    peaks = [panel.lines[0].get_ydata().max() for panel in rao_chart(open_raos([table]), "").axes]
    assert peaks == pytest.approx([5.7296, 4.5837], abs=1e-4)
    assert hindsea("rao", table, "--speed-kn", 0, "--plot", tmp_path / "a.svg").status == 0
    assert "Phase lead" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--dof", "heave"], "Its modes are roll"),
        (["--heading-deg", 45], "Its headings are 90"),
        (["--speed-kn", "nan"], "Give 0 or more"),
        (["--roll-damping", 5], "For 5%, give 0.05"),
        (["--plot", "nowhere/a.png"], "there is no folder nowhere"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(hindsea, table, words, message):
    outcome = hindsea("rao", table, *words)
    assert (outcome.status, outcome.out) == (1, "")
    assert message in outcome.err
