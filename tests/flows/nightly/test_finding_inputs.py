"""Nothing that looks like an input is passed over, and a folder that is out of reach is no deletion."""

import ctypes
import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from hindsea.flows.alerts import news
from hindsea.flows.commands.init import init
from hindsea.flows.commands.rebuild import rebuild
from hindsea.flows.commands.status import status
from hindsea.ingest.climate.hindcasts.catalogue import all_hindcasts
from hindsea.ingest.files import DiskFiles
from hindsea.models import InputError
from hindsea.models.settings import Settings
from hindsea.warehouse.store import Store
from hindsea.warehouse.workspace import Workspace

HISTORY = Path(__file__).parents[2] / "cases/history"
VOYAGE, LOG = ((HISTORY / name).read_text() for name in ("v1.toml", "swan.csv"))
ROUGH = "Hs,share\n0-2,0.1\n2-4,0.3\n4-6,0.3\n6-8,0.15\n8-10,0.1\n10-12,0.04\n12-14,0.01\n"
WAVES = "SELECT engineering, sailed, verdict FROM voyage_comparisons WHERE voyage = 'v1' AND quantity = 'wave_height'"
OF_A_RUN = ("runs", "rejects", "alerts")
RUN = ("run", "--direct", "--no-reports", "-w")


@contextmanager
def forbidden(*paths):
    """Takes away all permissions. Root gives up its power to pass them meanwhile, so the system itself refuses."""
    if os.name != "posix":
        pytest.skip("permissions are not modes here")
    header, held = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    libc = ctypes.CDLL(None)
    is_capable = hasattr(libc, "capget") and libc.capget(header, held) == 0
    try:
        for path in paths:
            path.chmod(0)
        if is_capable:
            libc.capset(header, (ctypes.c_uint32 * 6)(held[0] & ~0b110, *held[1:]))
        if os.access(paths[0], os.R_OK, effective_ids=True) and not is_capable:
            pytest.skip("this user can read anything")
        yield
    finally:
        if is_capable:
            libc.capset(header, held)
        for path in paths:
            path.chmod(0o755)


def alert_keys(yard):
    with Store.open(Workspace(yard.root)) as store, store.transaction():
        return {each.about: each.key for each in news.refusals(store)}


@pytest.fixture
def swan(yard):
    """The history case, with a climate of its own, a vessel, and a log that needs its mapping."""
    yard.write("voyages/v1.toml", VOYAGE)
    yard.write("vessels/swan.toml", 'name = "Swan"\naliases = ["SWN"]')
    yard.write("climate/rough.csv", "Areas 90 and 91 and 92 and 76 and 77 and 99 and 100: March\n" + ROUGH)
    yard.write("inbox/ship/swan.csv", LOG.replace("vessel,", "").replace("Swan,", ""))
    yard.write("inbox/ship/swan.toml", 'files = ["*.csv"]\nvessel = "SWN"')
    yard.write("hindsea.toml", "[design]\nrisk = 0.02")
    assert yard.run().refused == {}
    assert yard.one(WAVES)[::2] == (8, "exceeded")
    assert yard.one("SELECT count(*) FROM climate WHERE wave_source LIKE 'climate/rough.csv%'") == 7
    return yard


def test_names_in_any_case_are_read_and_respelling_them_changes_nothing(yard, hindsea):
    yard.write("Hindsea.toml", "[design]\nrisk = 0.02")
    yard.write("Overrides.toml", '[[reject]]\nfile = "inbox/SWAN.CSV"\nline = 2\nreason = "A test"')
    yard.write("Voyages.csv", "id,vessel,departure,hs_m\npast,Teal,2020-01-01,7\n")
    voyage = yard.write("Voyages/v1.TOML", VOYAGE)
    yard.write("VESSELS/swan.Toml", 'name = "Swan"\naliases = ["SWN"]')
    yard.write("Climate/rough.CSV", "March\n" + ROUGH)
    yard.write("Climate/rough.CSV.TOML", "area = [90, 91]")
    log = yard.write("Inbox/SWAN.CSV", LOG.replace("Swan", "SWN"))
    init(yard.root)
    assert not {"hindsea.toml", "inbox"} & {path.name for path in yard.root.iterdir()}
    (yard.root / "inbox").mkdir(exist_ok=True)  # as the first release did
    assert yard.run().refused == {}
    assert yard.one("SELECT value FROM settings WHERE name = 'design.risk'") == "0.02"
    assert yard.rows("SELECT voyage FROM voyages ORDER BY 1") == [("past",), ("v1",)]
    assert yard.one("SELECT reports FROM overrides") == 1
    assert "rough.CSV" in yard.one("SELECT wave_source FROM climate WHERE area = 90 AND month = 3")
    assert yard.one(WAVES)[::2] == (8, "exceeded")

    designed = hindsea("design", voyage, "--format", "json").json()
    assert any("rough.CSV" in area["wave_source"] for area in designed["areas"])
    assert {row["vessel"] for row in hindsea("check", log, "--format", "csv").csv()} == {"Swan"}
    assert "rough.CSV" in hindsea("climate", "list", "-w", yard.root, "--format", "csv").out

    before = yard.views()
    for name in ("Hindsea.toml", "Overrides.toml", "Voyages.csv", "Voyages", "VESSELS", "Climate", "Inbox"):
        (yard.root / name).replace(yard.root / name.lower())
    assert yard.run().refused == {}
    assert yard.views() == before


def test_files_with_a_wrong_suffix_or_place_are_refused_by_name(swan, hindsea):
    before, root = swan.views(OF_A_RUN), swan.root
    (root / "voyages/v1.toml").rename(root / "voyages/v1.toml.txt")
    (root / "hindsea.toml").rename(root / "hindsea.toml.txt")
    other = VOYAGE.replace("Swan", "Teal")
    wrong = {
        "voyages/v2.toml.txt": other,
        "voyages/v3.txt": other,
        "v4.toml": other,
        "inbox/v5.toml": other,
        "overrides.toml.txt": "",
        "inbox/overrides.toml": "",
        "voyages.csv.txt": "id,vessel\n",
        "Voyages.xls": "",
        "vessels/teal.TOML.TXT": 'name = "Teal"',
        "teal.toml": 'name = "Teal"',
        "inbox/teal/feet.toml.txt": 'files = ["*.csv"]\nheight_unit = "ft"',
        "climate/waves.grib": "",
        "climate/new.csv.toml.txt": 'height_unit = "ft"',
        "teal.csv": LOG.replace("Swan", "Teal"),
        "voyages/teal.csv": LOG.replace("Swan", "Teal"),
    }
    harmless = {
        "voyages/survey.pdf": "%PDF",
        "voyages/v1.toml.bak": VOYAGE,
        "voyages/spare-route.csv": "lat,lon\n-35,40\n-35,60\n",
        "vessels/notes.txt": "Docked in May.",
        "pyproject.toml": '[project]\nname = "x"',
        "copied-by-run.csv": (root / "inbox/ship/swan.csv").read_text(),
        "inbox/teal/log.csv": LOG.replace("Swan", "Teal"),
        "climate/new.csv": "Area 23: March\n" + ROUGH,
    }
    for name, text in (wrong | harmless).items():
        swan.write(name, text)
    told = hindsea(*RUN, root)
    refused = status(root).refused
    assert told.status == hindsea("status", "-w", root).status == 3
    assert set(refused) == set(alert_keys(swan)) == {*wrong, "voyages/v1.toml.txt", "hindsea.toml.txt"}
    assert all(name in reason for name, reason in refused.items())
    assert "Refused 17 files" in told.out
    assert swan.one("SELECT count(*) FROM alerts WHERE kind = 'refused'") > 0
    assert "Not read until then: inbox/teal/log.csv" in refused["inbox/teal/feet.toml.txt"]
    assert swan.views((*OF_A_RUN, "files")) == {name: rows for name, rows in before.items() if name != "files"}

    views = swan.views()
    rebuild(root, reports=False)
    assert swan.views() == views
    for words in (
        ["design", root / "voyages/v2.toml.txt"],
        ["assess", root / "v4.toml"],
        ["design", root / "inbox/v5.toml"],
    ):
        assert refused[words[1].relative_to(root).as_posix()] in " ".join(hindsea(*words).err.split())
    assert "hindsea.toml.txt" in hindsea("climate", "list", "-w", root).err
    (root / "hindsea.toml.txt").rename(root / "hindsea.toml")
    assert "feet.toml.txt" in hindsea("check", root / "inbox/teal/log.csv").err


def test_folders_that_are_out_of_reach_keep_their_last_good_files(swan, hindsea, tmp_path, monkeypatch):
    before, root = swan.views(OF_A_RUN), swan.root

    def refuses(*names):
        assert set(swan.run().refused) == set(status(root).refused) == set(names)
        assert swan.views(OF_A_RUN) == before

    for folder in ("climate", "voyages", "vessels"):
        (root / folder).rename(tmp_path / folder)
    (root / "climate").symlink_to(tmp_path / "not-mounted")
    (root / "vessels").mkdir()
    (root / "inbox/gone.csv").symlink_to(tmp_path / "gone.csv")
    (root / "inbox/loop").symlink_to("loop")
    (root / "inbox/again").symlink_to(".")
    with forbidden(root / "inbox/ship", root / "hindsea.toml", swan.write("inbox/all.toml", 'files = ["*"]')):
        refuses(
            "inbox/all.toml",
            "climate",
            "voyages",
            "vessels",
            "inbox/ship",
            "inbox/gone.csv",
            "inbox/loop",
            "hindsea.toml",
        )
    assert "Permission denied" in status(root).refused["inbox/ship"]
    first, views = alert_keys(swan), swan.views()
    rebuild(root, reports=False)
    assert (swan.views(), alert_keys(swan)) == (views, first)

    (tmp_path / "voyages").rename(root / "voyages")
    assert "vessels/ is empty" in hindsea("design", root / "voyages/v1.toml").err
    (tmp_path / "vessels").replace(root / "vessels")
    assert "not-mounted" in hindsea("design", root / "voyages/v1.toml").err
    assert hindsea("climate", "list", "-w", root).status == 3
    assert "Nothing was written" in hindsea("climate", "add", tmp_path / "climate/rough.csv", "-w", root).err

    for name in ("climate", "inbox/gone.csv", "inbox/loop", "inbox/all.toml"):
        (root / name).unlink()
    (tmp_path / "climate").rename(root / "climate")
    (root / "inbox").rename(tmp_path / "inbox")
    (root / "inbox").symlink_to(tmp_path / "not-mounted")
    scandir = os.scandir

    def failing(path):
        if path == root / "voyages":
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        return scandir(path)

    with monkeypatch.context() as patched:
        patched.setattr(os, "scandir", failing)
        assert set(swan.run().refused) == {"inbox"}
    assert set(status(root).refused) == {"inbox", "voyages"}
    assert swan.views(OF_A_RUN) == before
    with pytest.raises(InputError, match=r"not-mounted.*Nothing was copied"):
        swan.run(files=[HISTORY / "correction.csv"])

    (root / "inbox").unlink()
    (tmp_path / "inbox").rename(root / "inbox")
    (root / "climate").rename(tmp_path / "climate")
    (root / "climate").mkdir()
    refuses("climate")
    assert alert_keys(swan)["climate"] != first["climate"]
    assert ".deleted" in status(root).refused["climate"]

    (root / "climate/.deleted").touch()
    (root / "voyages/v1.toml").unlink()  # the same directory is now empty, so this is a deletion
    swan.run()
    assert status(root).refused == {}
    assert swan.one("SELECT count(*) FROM climate WHERE wave_source LIKE 'climate/%'") == 0
    assert swan.one("SELECT count(*) FROM voyages WHERE declared") == 0


def test_two_spellings_side_by_side_and_a_file_that_fails_while_it_is_read(swan, hindsea, monkeypatch):
    if (swan.root / "INBOX").exists():
        pytest.skip("this disk ignores case")
    before = swan.views(OF_A_RUN)
    swan.write("Hindsea.toml", "[design]\nrisk = 0.2")
    other = swan.write("Voyages/v1.toml", VOYAGE.replace("= 8", "= 12"))
    swan.write("Inbox/correction.csv", (HISTORY / "correction.csv").read_text())
    bad, opened = swan.write("inbox/bad-sector.csv", LOG), Path.open

    def failing(path, *arguments, **options):
        if path == bad:
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        return opened(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", failing)
    assert set(swan.run().refused) == {"Hindsea.toml", "Voyages", "Inbox", "inbox/bad-sector.csv"}
    assert swan.views(OF_A_RUN) == before
    assert "Voyages and voyages differ only in case" in hindsea("design", other).err
    assert "Hindsea.toml and hindsea.toml" in hindsea("design", swan.root / "voyages/v1.toml").err


@pytest.mark.parametrize("name", ["hindsea.toml.txt", "settings.toml", "Hindsea.toml"])
def test_the_defaults_never_stand_in_for_settings_that_cannot_be_read(yard, hindsea, name):
    voyage, path = yard.write("voyages/v1.toml", VOYAGE), yard.write(name, "[design]\nrisk = 0.02")
    with forbidden(path if name == "Hindsea.toml" else yard.write("other.txt", "")):
        with pytest.raises(InputError, match=f"{name.lower()}.*defaults are not used"):
            yard.run()
        for words in (["design", voyage], ["check", HISTORY / "swan.csv", "-w", yard.root]):
            told = hindsea(*words)
            assert (told.status, name.lower() in told.err) == (1, True)


def test_a_run_with_no_logs_makes_no_workspace(tmp_path, hindsea):
    told = hindsea(*RUN, tmp_path / "typo")
    assert (told.status, "no such folder" in told.err, (tmp_path / "typo").exists()) == (1, True, False)


def test_the_built_in_climate_does_not_stand_in_for_one_that_was_never_read(yard, tmp_path):
    yard.voyage()
    yard.log(count=9)
    (yard.root / "climate").symlink_to(tmp_path / "not-mounted")
    values = "SELECT count(engineering), count(sailed) FROM voyage_comparisons WHERE quantity = 'wave_height'"
    assert list(yard.run().refused) == ["climate"]
    assert yard.one(values) == (0, 0)
    (yard.root / "climate").unlink()
    yard.write("climate/rough.csv", "Area 24: winter\n" + ROUGH)
    yard.write("voyages/v1.toml", VOYAGE)
    assert list(yard.run().refused) == ["climate/rough.csv"]
    assert yard.rows("SELECT voyage FROM revisions") == [("v1",)]
    assert yard.one(f"{values} AND voyage = 'east'") == (0, 0)


def test_a_hindcast_that_lacks_some_of_its_files_is_not_read(yard, tmp_path):
    for name in ("climate/loose/a.nc", "climate/whole/a.nc", "share/a.nc"):
        yard.write(name, "")
    (yard.root / "climate/loose/b.nc").symlink_to(tmp_path / "gone.nc")
    yard.write("climate/named.hindcast.toml", 'files = ["../share/a.nc", "../share/b.nc"]')

    class Lenient(DiskFiles):
        def refuse(self, source, error):
            pass

    lacks = {each.name: each.why_incomplete for each in all_hindcasts(Lenient(yard.root), Settings())}
    assert ("b.nc" in lacks["loose"], "b.nc" in lacks["named"], lacks["whole"]) == (True, True, None)
