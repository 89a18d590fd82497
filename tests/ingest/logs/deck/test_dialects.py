"""Seeded properties: a log reads the same in any dialect, and damage stays in the rows that have it."""

import csv
import datetime as dt
import gzip
import io
import random
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from hindsea.models import InputError

SHIP = "Skjærgård"
POINTS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"]
NUMBERS = ["lat", "lon", "heading_deg", "wind_speed_kn", "swell_height_m", "swell_from_deg", "roll_max_deg"]


def voyage(rng):
    """Four days of true reports. Positions are whole tenths of a minute, which every form can hold."""
    start = dt.datetime(rng.randint(1985, 2030), rng.randint(1, 12), rng.randint(1, 28))
    lat, lon = rng.choice([-2, rng.randint(-50, 50)]), rng.choice([-3, rng.randint(-170, 160)])
    return [
        {
            "time_utc": start + dt.timedelta(hours=6 * step),
            "lat": lat + step * 150 / 600,
            "lon": lon + (step * 663 + 7) / 600,
            "heading_deg": rng.randrange(360),
            "wind_speed_kn": rng.randint(0, 60),
            "swell_height_m": rng.choice([None, *range(16)]),
            "swell_from_deg": 22.5 * rng.randrange(16),
            "roll_max_deg": rng.randint(0, 40) / 2,
        }
        for step in range(16)
    ]


def time_columns(rng, offset_h):
    """Each column is (group, label, unit, cell of a report)."""
    date = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y", "%B %d, %Y", "%Y%m%d"])
    clock = rng.choice(["%H:%M", "%H%M", "%H:%M:%S", "%I:%M %p"])
    zone = "LT" if offset_h else rng.choice(["UTC", "GMT"])

    def local(row):
        return row["time_utc"] + dt.timedelta(hours=offset_h)

    def day(row):
        return f"{local(row) - dt.timedelta(minutes=1):{date}}"

    forms = [
        [("", "Date/Time", zone, lambda row: f"{local(row):{date} {clock}}")],
        [("", "Time", zone, lambda row: (local(row) - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1))],
        [("", "Date", "", lambda row: f"{local(row):{date}}"), ("", "Time", zone, lambda row: f"{local(row):{clock}}")],
        [("", "Date", "", day), ("", "Time", zone, lambda row: f"{local(row):%H:%M}".replace("00:00", "24:00"))],
    ]
    zones = [("", "UTC offset", "", lambda _: offset_h), ("", "ZD", "", lambda _: -offset_h)]
    return rng.choice(forms) + ([rng.choice(zones)] if offset_h else [])


def position_columns(rng, axis, label, letters):
    def parts(row):
        degrees, tenths = divmod(round(abs(row[axis]) * 600), 600)
        return degrees, tenths / 10, letters[row[axis] < 0]

    def written(form):
        def cell(row):
            d, m, h = parts(row)
            # Degrees and minutes are refused unless some sign in the log shows that they are signed.
            plus = "+" if min(row["lat"], row["lon"]) >= 0 else ""
            sign, whole, seconds = "-" if row[axis] < 0 else plus, int(m), round(m % 1 * 60)
            return form.format(d=d, m=m, h=h, sign=sign, whole=whole, seconds=seconds, width=2 + (axis == "lon"))

        return [("", label, "", cell)]

    texts = [
        "{d}°{m:04.1f}'{h}",
        "{h} {d} {whole} {seconds}",
        "{d:0{width}}{m:04.1f}{h}",
        "{sign}{d} {m}",
        "{d}-{m} {h}",
    ]
    units = ("deg", "min", "/".join(letters))
    split = [(label, unit, "", lambda row, index=index: parts(row)[index]) for index, unit in enumerate(units)]
    return rng.choice([[("", label, "", lambda row: row[axis])], split, *map(written, texts)])


def value_columns(rng):
    def scaled(name, factor):
        return lambda row: rng.choice(["", "-", "n/a"]) if row[name] is None else row[name] * factor

    wind_unit, wind = rng.choice([("kn", 1), ("kts", 1), ("m/s", 1852 / 3600), ("km/h", 1.852)])
    height_unit, height = rng.choice([("m", 1), ("metres", 1), ("ft", 1 / 0.3048)])
    directions = [
        ("Swell", "Dir", "", lambda row: POINTS[round(row["swell_from_deg"] / 22.5)]),
        ("Swell", "Direction", "deg", scaled("swell_from_deg", 1)),
        ("Swell", "Dir", "rel", lambda row: (row["swell_from_deg"] - row["heading_deg"]) % 360),
    ]
    amplitude, roll = rng.choice([("", 1), ("deg", 1), ("double", 2)])
    return [
        [("", rng.choice(["Course", "Heading", "HDG"]), "", scaled("heading_deg", 1))],
        [("Wind", rng.choice(["Speed", "Spd"]), wind_unit, scaled("wind_speed_kn", wind))],
        [
            ("Swell", rng.choice(["Height", "Ht"]), height_unit, scaled("swell_height_m", height)),
            rng.choice(directions),
        ],
        [("Roll", "Max", amplitude, scaled("roll_max_deg", roll))],
        [("", "Remarks", "", lambda _: rng.choice(["", "rain, then fog; cold", 'lashings "checked"', "two\nlines"]))],
    ]


def form(rng, reports):
    """The rows of a random form, and where each report is among them."""
    position_seed, in_title = rng.random(), rng.random() < 0.5
    blocks = [
        time_columns(rng, rng.choice([0, 0, 2, -5, 5.5])),
        position_columns(random.Random(position_seed), "lat", rng.choice(["Lat", "LATITUDE"]), "NS"),
        position_columns(random.Random(position_seed), "lon", rng.choice(["Long", "Longitude"]), "EW"),
        *value_columns(rng),
        *([] if in_title else [[("", rng.choice(["Vessel", "Ship's name"]), "", lambda _: SHIP)]]),
    ]
    rng.shuffle(blocks)
    columns = [column for block in blocks for column in block]
    labels = [f"{label} ({unit})" if unit else label for _, label, unit, _ in columns]
    groups = [group or label for group, label, _, _ in columns]
    merged = [group if index == 0 or group != groups[index - 1] else "" for index, group in enumerate(groups)]
    three_rows = [
        merged,
        [label if group else "" for group, label, _, _ in columns],
        [unit for _, _, unit, _ in columns],
    ]
    header = rng.choice(
        [
            [[f"{column[0]} {label}".strip() for column, label in zip(columns, labels, strict=True)]],
            [[f"{group} {label}".strip() for group, label, _, _ in columns], three_rows[2]],
            three_rows,
        ]
    )
    rows = [["Deck log, form 7"], []] * rng.randint(0, 1)
    rows += [rng.choice([[f"M/V {SHIP}"], ["Vessel:", SHIP]])] * in_title + header
    places = []
    for report in reports:
        rows += [[]] * (rng.random() < 0.1)
        places.append(len(rows))
        rows.append([cell(report) for *_, cell in columns])
    return rows + [[], ["Signed by the master"]] * rng.randint(0, 1), places


def as_lines(rng, rows):
    separator = rng.choice(",;\t|")
    mark, quoting = rng.choice(".,"), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    end, lines = rng.choice(["\n", "\r\n", "\r"]), []
    for row in rows:
        line = io.StringIO()
        cells = [
            f"{cell:.10f}".rstrip("0").rstrip(".").replace(".", mark) if isinstance(cell, float) else cell
            for cell in row
        ]
        csv.writer(line, delimiter=separator, quoting=quoting, lineterminator="\r\n").writerow(cells)
        lines.append(line.getvalue()[:-2] + end)
    return lines


def as_text(rng, rows):
    return "".join(as_lines(rng, rows)).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_xlsx(_, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


def as_xls(_, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Log")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(line, column, cell)
    return saved(book)


def as_ods(_, rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Log")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row or [""]:
            kind = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
            line.addElement(element := table.TableCell(**kind))
            element.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    return saved(book)


def as_gzip(rng, rows):
    return gzip.compress(as_text(rng, rows), mtime=0)


def as_zip(rng, rows):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("log.csv"), as_text(rng, rows))
    return content.getvalue()


def assert_same(rows, reports):
    assert rows["time_utc"].tolist() == [report["time_utc"] for report in reports]
    assert set(rows["vessel"]) == {SHIP}
    expected = np.array([[report[name] for name in NUMBERS] for report in reports], dtype=float)
    np.testing.assert_allclose(rows[NUMBERS].to_numpy(), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("save", "count"), [(as_text, 150), (as_xlsx, 5), (as_xls, 5), (as_ods, 5), (as_gzip, 5), (as_zip, 5)]
)
def test_a_log_reads_the_same_in_random_dialects(inbox, save, count):
    for seed in range(count):
        rng = random.Random(f"{save.__name__} {seed}")
        reports = voyage(rng)
        read = inbox.read(save(rng, form(rng, reports)[0]), f"seed-{seed}")
        assert (read.summary.rejected, read.summary.unreadable_cells) == (0, 0), seed
        assert_same(read.rows, reports)


def damaged(rng, line):
    body, at = line.rstrip(b"\r\n"), rng.randrange(len(line.rstrip(b"\r\n")))
    junk = rng.choice([b'"', b",", b";", b"\t", b"\0", b"\xff", b"\n", b"-", b"9", b"13", b"x", rng.randbytes(3)])
    changes = [
        body[:at],
        body[at:],
        body[:at] + junk + body[at:],
        body[:at] + junk + body[at + 1 :],
        body[:at] + body[at + 3 :],
    ]
    return rng.choice([*changes, body + body, rng.randbytes(30)]) + line[len(body) :]


def test_damage_to_some_rows_changes_no_other_row(inbox):
    refused = 0
    for seed in range(150):
        rng = random.Random(seed)
        reports = voyage(rng)
        rows, places = form(rng, reports)
        lines = [line.encode() for line in as_lines(rng, rows)]
        hit = rng.sample(places, rng.randint(1, 3))
        for place in hit:
            lines[place] = damaged(rng, lines[place])
        try:
            read = inbox.read(b"".join(lines), f"seed-{seed}")
        except InputError:
            refused += 1
            continue
        whole = {
            len((b"".join(lines[:place]) + b".").splitlines()): report
            for place, report in zip(places, reports, strict=True)
            if place not in hit
        }
        found = read.rows[read.rows["source_line"].isin(whole)]
        assert sorted(set(whole) - set(found["source_line"])) == [], seed
        assert_same(found, list(whole.values()))
    assert refused <= 5


@pytest.mark.parametrize(("save", "count"), [(as_text, 150), (as_xlsx, 4), (as_xls, 8), (as_gzip, 30), (as_zip, 60)])
def test_damage_anywhere_gives_a_log_or_a_refusal_that_names_the_file(inbox, save, count):
    refusals = []
    for seed in range(count):
        rng = random.Random(seed)
        content = bytearray(save(rng, form(rng, voyage(rng))[0]))
        for _ in range(rng.randint(1, 12)):
            at = int(len(content) * rng.random() ** 3)
            content[at : at + rng.randint(0, 3)] = rng.randbytes(rng.randint(0, 3))
        try:
            inbox.read(bytes(content), "damaged")
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(refusal.startswith("inbox/damaged") for refusal in refusals)
