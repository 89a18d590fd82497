import os
import re

import numpy as np
import pandas as pd
import pytest

from hindsea.flows.assembly import motions
from hindsea.flows.assembly.motions import MotionCache, trim
from hindsea.flows.commands.rao import export_netcdf
from hindsea.flows.project import open_voyage
from hindsea.models import InputError
from hindsea.models.seakeeping.channels import Accelerations
from hindsea.models.seakeeping.statistics import worst_amplitudes
from hindsea.models.seakeeping.strips import strips
from hindsea.models.seakeeping.strips.raos import StripRaos

POINT = "\n[cargo.points]\ntop = { x_from_ap_m = 100, y_to_port_m = 5, z_above_base_m = 90 }\n"


def voyage(cape, more="", **keys):
    """The example's voyage, with keys of its condition changed, added or (with None) removed."""
    path = cape / "voyages/cape-1987.toml"
    text = path.read_text()
    for key, value in keys.items():
        text = re.sub(rf"(?m)^{key} = .*\n", "", text)
        text = text if value is None else text.replace("[condition]\n", f"[condition]\n{key} = {value!r}\n")
    path.write_text(text + more)
    return path


def acceleration(path):
    """As a new process would find it."""
    motions._from_hull.cache_clear()
    transport, reader = open_voyage(path)
    channels = Accelerations(transport.motions.arm_to(transport.voyage.cargo.points["top"]))
    seas = {"hs_m": np.array([9.0]), "mean_periods_s": np.array([[11.0]]), "duration_s": np.array([1e4])}
    raos, settings = transport.motions.rao_set, reader.settings.motions
    return worst_amplitudes(raos, channels, headings_deg=[135], settings=settings, **seas).extreme[0]


def refuse(*_):
    raise AssertionError("solved again")


def test_the_example_without_raos_or_a_period_rolls_as_the_papers_ship(cape):
    transport, _ = open_voyage(voyage(cape, raos=None, roll_period_s=None))
    assert 16.75 < transport.motions.roll_period_s == pytest.approx(18.3, rel=0.1)
    assert transport.motions.raos()["speed_kn"].to_numpy().tolist() == [0, 6, 12]


def test_design_explains_roll_and_accelerations(cape, hindsea):
    outcome = hindsea("design", voyage(cape, POINT, raos=None))
    assert outcome.status == 0
    for words in ("near resonance", "a gyradius of 23.6 m give 17.5 s", "generated from the main particulars"):
        assert words in outcome.err
    for words in ("acceleration_y", "top", "heave", "damping", "thumb", "heading"):
        assert words in outcome.out


def test_a_table_without_pitch_says_that_there_is_none(cape):
    table = cape / "vessels/barge_raos.csv"
    pd.read_csv(table).query("dof == 'roll'").to_csv(table, index=False)
    (warning,) = open_voyage(cape / "voyages/cape-1987.toml")[0].warnings
    assert "has no pitch, so there is no prediction of it" in warning


def test_an_amplitude_that_no_ship_has_is_refused(cape):
    table = cape / "vessels/barge_raos.csv"
    table.write_text(table.read_text().replace("0.0040038,", "1e308,", 1))
    with pytest.raises(InputError, match=r"pitch is 1e\+308 rad/m at 0.2 rad/s"):
        open_voyage(cape / "voyages/cape-1987.toml")


def test_a_roll_beyond_linear_theory_is_warned_of(cape, hindsea):
    said = hindsea("design", voyage(cape, POINT, raos=None, roll_damping=0.005)).err
    assert "The computed roll is over 30 degrees" in said


def test_a_night_compares_heave_and_accelerations_in_both_variants(cape, yard_at):
    voyage(cape, POINT, raos=None)
    (yard := yard_at(cape)).run()
    found = yard.rows("SELECT quantity, item FROM comparisons WHERE calculated > 0 AND calculated_as_logged > 0")
    assert {"roll", "pitch", "heave"} <= {quantity for quantity, _ in found}
    assert {(f"acceleration_{axis}", "top") for axis in "xyz"} <= set(found)


def test_the_cache_spares_the_solving_and_survives_damage(cape, monkeypatch):
    path = voyage(cape, POINT, raos=None)
    uncached = acceleration(path)
    (cape / ".hindsea").mkdir()
    assert (acceleration(path) == uncached).all()
    with monkeypatch.context() as patch:
        patch.setattr(StripRaos, "solve", refuse)
        patch.setattr(strips, "wetted_panels", refuse)
        assert (acceleration(path) == uncached).all()
    for file in (cape / ".hindsea/cache/motions").iterdir():
        content = file.read_bytes()
        file.write_bytes(content[: len(content) // 2])
    assert (acceleration(path) == uncached).all()
    monkeypatch.setattr(strips, "solve_section", refuse)
    assert acceleration(voyage(cape, pitch_gyradius_m=50))[0] != pytest.approx(uncached[0], rel=0.01)


def test_a_changed_byte_in_the_cache_is_never_read_as_a_number(tmp_path):
    cache = MotionCache(tmp_path)
    cache.put("key", arrays := [np.arange(5.0), np.arange(3)])
    [file] = tmp_path.iterdir()
    whole = file.read_bytes()
    for at in range(len(whole)):
        file.write_bytes(whole[:at] + bytes([whole[at] ^ 0x11]) + whole[at + 1 :])
        found = cache.get("key")
        assert found is None or [one.tolist() for one in found] == [one.tolist() for one in arrays]


def test_a_full_cache_loses_its_oldest_files(tmp_path):
    for age in range(3):
        (path := tmp_path / f"{age}.npz").write_bytes(bytes(100))
        os.utime(path, (0, 1000 - age))
    trim(tmp_path, 250)
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["0", "1"]


def test_a_condition_is_checked_without_solving_anything(cape, monkeypatch):
    monkeypatch.setattr(strips, "wetted_panels", refuse)
    assert open_voyage(voyage(cape, raos=None, gm_m=7.7))[0].motions is not None


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"gm_m": -0.5}, "GM is -0.5 m"),
        ({"draft_m": 12.5}, "draft of 12.5 m is at or above the deck"),
        ({"raos": None, "draft_m": 12.5}, "draft of 12.5 m is at or above the deck"),
        ({"raos": None, "displacement_t": 92500}, "displacement_t is 92,500"),
        ({"roll_damping": 5}, "0.05 for 5%"),
        ({"roll_damping": 0.05, "roll_damping_linear_knms": 1e6}, "Remove one"),
        ({"raos": "lost.csv"}, "no file voyages/lost.csv"),
    ],
)
def test_impossible_input_is_refused_with_its_file_and_value(cape, keys, named):
    with pytest.raises(InputError, match=f"cape-1987.toml, condition.*{named}"):
        open_voyage(voyage(cape, **keys))


def test_an_incomplete_condition_says_what_it_lacks(cape):
    transport, _ = open_voyage(voyage(cape, raos=None, gm_m=None, draft_m=None))
    assert transport.motions is None
    assert "Give draft_m; gm_m." in " ".join(transport.warnings)


def test_a_generated_hull_gives_no_gm_from_a_kg(cape):
    transport, _ = open_voyage(voyage(cape, raos=None, gm_m=None, kg_m=12))
    assert transport.motions is None
    assert "Give gm_m, since a generated hull's KM is too rough" in " ".join(transport.warnings)


def test_the_stand_in_is_used_without_complaint_until_the_condition_contradicts_it(cape):
    assert not open_voyage(voyage(cape))[0].warnings
    period, ignored = open_voyage(voyage(cape, roll_period_s=20, roll_damping=0.1))[0].warnings
    assert "roll_damping: not used" in ignored
    assert "roll_period_s is 20" in period


def test_exported_raos_give_the_same_accelerations_and_know_their_displacement(cape):
    path = voyage(cape, POINT, raos=None, roll_period_s=None, roll_damping=0.05)
    own, theirs = open_voyage(path)[0].motions, acceleration(path)
    export_netcdf(own.raos([0]), cape / "vessels/own.nc")
    assert acceleration(voyage(cape, raos="../vessels/own.nc", roll_damping=None)) == pytest.approx(theirs, rel=1e-4)
    assert not open_voyage(voyage(cape, displacement_t=30500))[0].warnings
    [warning] = open_voyage(voyage(cape, displacement_t=31000))[0].warnings
    assert "29,250 t, 6% off this condition's 31,000 t" in warning


def test_design_says_what_damping_it_used_and_where_that_came_from(cape, hindsea):
    values = hindsea("design", voyage(cape, raos=None), "--format", "json").json()["values"]
    (roll,) = [value for value in values if value["quantity"] == "roll"]
    assert 0.005 <= roll["details"]["damping"] < 0.02
    assert f"damping {roll['details']['damping']:.1%} of critical, estimated from the bare hull" in roll["note"]
