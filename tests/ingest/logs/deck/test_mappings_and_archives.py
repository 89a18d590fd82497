import gzip
import io
import tomllib
import zipfile

import pytest

from hindsea.models import InputError

OWN_FORM = "Dag;Klok;B;L;Golfje;W;Notitie\n03-04-2024;06:00;34.30;18.15;10;5;x\n"
MAPPING = """
    files = "form-*.csv"
    vessel = "Swan"
    utc_offset_h = 2
    date_order = "dmy"
    height_unit = "ft"
    hemispheres = "NE"
    [columns]
    Dag = "date"
    klok = "time"
    B = { column = "lat", unit = "dd.mm" }
    "#4" = { column = "lon", unit = "dd.mm" }
    Golfje = "sea_height_m"
    W = { column = "wind_speed_kn", unit = "bft" }
    Notitie = "ignore"
"""
LOG = "vessel,time,lat,lon,Sea\nSwan,2024-03-15T06:00Z,1,2,10\n"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def test_a_mapping_fixes_columns_units_zone_and_ship(inbox):
    inbox.put("acme.toml", MAPPING)
    read = inbox.read(OWN_FORM, "2024/FORM-1.csv")
    assert (read["vessel"], read.times, read["lat"], read["lon"]) == (["Swan"], ["2024-04-03 04:00"], [34.5], [18.25])
    assert (read["sea_height_m"], read["wind_speed_kn"], read.warnings) == ([pytest.approx(3.048)], [19], "")
    with pytest.raises(InputError, match="mapping"):
        inbox.read(OWN_FORM, "other.csv")


def test_a_mapping_reads_a_table_that_has_no_header(inbox):
    inbox.put(
        "m.toml", 'files = "*"\nvessel = "Swan"\nheader_rows = 0\ncolumns = {"#1" = "time_utc", "#2" = "roll_deg"}'
    )
    assert inbox.read("2024-03-15 06:00,4\n2024-03-15 12:00,5\n")["roll_deg"] == [4, 5]


def test_the_nearest_mapping_applies_and_two_as_near_are_refused(inbox):
    inbox.put("all.toml", 'files = "*.csv"\nheight_unit = "ft"')
    inbox.put("tern/own.toml", 'files = "*.csv"\nheight_unit = "half_m"')
    assert inbox.read(LOG, "tern/log.csv")["sea_height_m"] == [5]
    inbox.put("more.toml", 'files = "log.*"')
    with pytest.raises(InputError, match=r"inbox/all.toml and inbox/more.toml"):
        inbox.read(LOG)


@pytest.mark.parametrize(
    ("mapping", "fault", "others_are_read"),
    [
        ('files = "log.csv"\nheigth_unit = "ft"', 'Did you mean "height_unit"', True),
        ('files = "log.csv"\ncolumns = {Sea = "sea_heigth_m"}', 'Did you mean "sea_height_m"', True),
        ('files = "log.csv"\ncolumns.Sea = {column = "sea_height_m", unit = "kn"}', "not a unit of sea_height_m", True),
        ('files = "log.csv', "not valid TOML", False),
        ('height_unit = "ft"', "files: this is missing", False),
    ],
)
def test_a_broken_mapping_holds_back_the_logs_that_it_could_be_for(inbox, mapping, fault, others_are_read):
    inbox.put("acme/m.toml", mapping)
    with pytest.raises(InputError, match=rf"until its mapping inbox/acme/m.toml is fixed.*{fault}"):
        inbox.read(LOG, "acme/log.csv")
    assert inbox.read(LOG, "elsewhere/log.csv").summary.stored == 1
    if others_are_read:
        assert inbox.read(LOG, "acme/other.csv").summary.stored == 1
    else:
        with pytest.raises(InputError, match="is fixed"):
            inbox.read(LOG, "acme/other.csv")


def test_a_mappings_encoding_is_the_remedy_for_a_code_page_that_is_not_found(inbox):
    log = "Ship,UTC,Lat,Lon\nCôte,2024-03-15 06:00,34°30'N,18°15'E\n".encode("cp850")
    with pytest.raises(InputError, match="give its encoding in a mapping"):
        inbox.read(log)
    inbox.put("dos.toml", 'files = "*.csv"\nencoding = "cp850"')
    read = inbox.read(log)
    assert (read["vessel"], read["lat"]) == (["Côte"], [34.5])


def test_check_prints_a_starting_mapping_that_works_once_it_is_filled_in(inbox, hindsea):
    content = 'Ship;Sent;"Golf ""je""";Swell Ht ft\nSwan;2024-03-15T06:00Z;2;10\n'
    with pytest.raises(InputError, match="mapping") as refusal:
        inbox.read(content)
    assert len(str(refusal.value)) < 250
    outcome = hindsea("check", inbox.root / "inbox/log.csv")
    offered = outcome.err.partition("A mapping to start from:")[2]
    assert outcome.status == 1
    assert tomllib.loads(offered)["columns"]['Golf "je"'] == "ignore"
    inbox.put("m.toml", offered.replace('"Sent" = "ignore"', '"Sent" = "time"'))
    assert inbox.read(content)["swell_height_m"] == [pytest.approx(3.048)]


def test_archives_give_the_rows_of_what_they_hold(inbox):
    assert inbox.read(gzip.compress(LOG.encode()), "log.csv.gz")["lat"] == [1]
    nameless = LOG.replace("vessel,", "").replace("Swan,", "")
    inner = {"../a.csv": LOG, "Tern/b.csv.gz": gzip.compress(nameless.encode()), "c.zip": zipped({"d.csv": LOG})}
    read = inbox.read(zipped(inner | {"__MACOSX/._a.csv": "x", "photo.jpg": bytes(range(256))}), "logs.zip")
    assert (read["source_part"], read["vessel"]) == (
        ["a.csv", "Tern/b.csv.gz", "c.zip/d.csv"],
        ["Swan", "Tern", "Swan"],
    )
    assert read.rejects["source_part"].tolist() == ["photo.jpg"]


def test_a_coded_log_is_read_from_an_archive_and_warns_of_the_folders_name(inbox):
    ovd = "Date_UTC,Time_UTC,Event,Swell_Force,IMO\n2024-03-15,12:00,Noon,3,\n"
    read = inbox.read(gzip.compress(ovd.encode()), "Tern/abstract.gz")
    assert (read["swell_height_m"], read["vessel"]) == ([3], ["Tern"])
    assert "folder's name" in read.warnings


def test_a_mapping_reaches_the_files_in_an_archive(inbox):
    inbox.put("acme.toml", MAPPING)
    assert inbox.read(zipped({"form-1.csv": OWN_FORM, "z.csv": LOG}), "week.zip")["sea_height_m"] == pytest.approx(
        [3.048, 10]
    )
    assert inbox.read(gzip.compress(OWN_FORM.encode()), "form-2.csv.gz")["vessel"] == ["Swan"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(LOG.encode())[:-9], "damaged or incomplete"),
        (zipped({"a.csv": LOG})[:-30], "damaged or incomplete"),
        (zipped({}), "holds no files"),
        (zipped({"a.csv": LOG, "m.toml": ""}), "a mapping in an archive is not used"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))), "more than 3 deep"),
        (gzip.compress(b"0" * 3_000_000), "unpacks to more than"),
        (zipped({"a.csv": LOG, "b.csv": "0" * 3_000_000}), "unpacks to more than"),
        (zipped({f"{n}.csv": LOG for n in range(6)}), "limit of 5 files"),
        (b"x" * 150_000, "line 1 is longer than the limit"),
        (b"x\n" * 150_000, "holds 300 kB, and the limit is 200 kB"),
    ],
    ids=range(10),
)
def test_a_file_that_is_damaged_or_past_a_limit_is_refused_whole(inbox, lower_limits, content, message):
    lower_limits(packing_ratio_from_bytes=10**6, members=5, file_bytes=200_000)
    with pytest.raises(InputError, match=message):
        inbox.read(content, "logs.zip")
