"""One report, laid out at random, reads back the same; and no damage to a message or a mail crashes its reader."""

import csv
import io
import random
from contextlib import suppress
from pathlib import Path

import pytest

from hindsea.models.core.errors import InputError

SEEDS = 40
POINTS = {"N": 0, "NNE": 22.5, "E": 90, "SE": 135, "S": 180, "SW": 225, "WNW": 292.5}
FORCES = {3: 8.5, 5: 19, 7: 30.5, 9: 44}
CLUTTER = [
    ("ETA Singapore", "28 Mar 2024 0600 LT"), ("Distance run", "284 nm"), ("DTG", "1448"), ("ROB VLSFO", "1850.2 mt"),
    ("Sea temp", "18"), ("Ordered speed", "12.5 kn"), ("Forecast wind", "NW 9"), ("Next port", "Cape Town"), ("RPM", "82"),
    ("Current", "NE 1.5 kn"), ("Draft F/A", "8.4 / 8.6"), ("Design Hs", "9.5 m"), ("Voyage no", "2511"),
]  # fmt: skip


def a_report(rng):
    """The true values, and groups of labels with their texts."""
    pick, (wind_from, swell_from) = rng.choice, rng.choices(list(POINTS), k=2)
    force, sea, swell, period, roll = (
        pick(list(FORCES)),
        rng.randint(2, 16) / 2,
        rng.randint(1, 14) / 2,
        rng.randint(7, 16),
        rng.randint(2, 25),
    )
    lat, lon, north, east, course = rng.randint(1, 59), rng.randint(1, 179), pick("NS"), pick("EW"), rng.randint(1, 359)
    feet, in_knots, comma = rng.random() < 0.3, rng.random() < 0.5, pick(".,")
    metres = 0.3048 if feet else 1
    truth = {
        "lat": (lat + 12.6 / 60) * (1 if north == "N" else -1), "lon": (lon + 30 / 60) * (1 if east == "E" else -1),
        "heading_deg": course, "speed_kn": 11.5, "wind_from_deg": POINTS[wind_from], "wind_speed_kn": force * 4 if in_knots else FORCES[force],
        "sea_height_m": sea * metres, "swell_height_m": swell * metres, "swell_period_s": period, "swell_from_deg": POINTS[swell_from], "roll_max_deg": roll,
    }  # fmt: skip

    def measure(labels, number, units):
        text, unit = f"{number:g}".replace(".", comma), pick(units)
        return pick([(pick(labels), f"{text}{pick(['', ' '])}{unit}"), (f"{pick(labels)} ({unit})", text)])

    length = ["ft", "feet"] if feet else ["m", "metres", "mtrs"]
    wind = (
        (["Wind speed", "True wind speed"], force * 4, ["kn", "kts", "knots"])
        if in_knots
        else (["Wind force", "Wind"], force, ["Bft", "Beaufort"])
    )
    latitude, longitude = (
        pick(["{:02}-{}{}", "{:02} {} {}", "{}°{}'{}"]).format(*parts)
        for parts in ((lat, "12.6", north), (lon, "30.0", east))
    )
    date, swell_text = (
        pick(["15 Mar 2024", "15.03.2024", "2024-03-15", "15-Mar-24", "March 15, 2024"]),
        f"{swell:g}".replace(".", comma),
    )
    groups = [
        [(pick(["Vessel", "Ship's name", "Name of vessel"]), pick(["Blue Swan", "MV Blue Swan"]))],
        pick([[("Date/time (UTC)", f"{date} 1000")], [("Date", date), (pick(["Time (UTC)", "GMT"]), "10:00")], [("Report date", date), ("Time", "1200 LT (UTC+2)")]]),
        pick([[(pick(["Position", "Noon position", "Lat/Long"]), f"{latitude} {longitude}")], [("Latitude", latitude), ("Longitude", longitude)]]),
        pick([[("Course/speed", f"{course:03} / 11.5 kn")], [(pick(["Course", "Heading", "COG"]), f"{course:03}"), measure(["SOG", "Avg speed"], 11.5, ["kn"])]]),
        pick([[("Wind direction", wind_from), measure(*wind)], [("Wind", f"{wind_from}{pick([' ', ' / ', ', '])}{wind[1]} {wind[2][0]}")]]),
        [measure(["Sea height", "Sea", "Height of sea", "Wind waves"], sea, length)],
        pick([
            [("Swell direction", swell_from), measure(["Swell height", "Swell ht"], swell, length), measure(["Swell period"], period, ["s", "sec"])],
            [("Swell dir/height/period", f"{swell_from} / {swell_text} {length[0]} / {period}")],
            [("Swell", " ".join(rng.sample([swell_from, f"{swell_text} {length[0]}", f"{period} sec"], 3)))],
        ]),
        [measure(["Max roll", "Roll (max)", "Maximum rolling last 24 hrs"], roll, ["deg", "°"])],
    ]  # fmt: skip
    pairs = [pair for group in groups for pair in group] + rng.sample(CLUTTER, rng.randint(0, 6))
    rng.shuffle(pairs)
    return truth, pairs


def as_message(rng, pairs):
    mark, case = rng.choice([": ", ":", " : ", " = ", ":\t", " ...... "]), rng.choice([str, str.upper, str.lower])
    number = rng.choice(
        [
            lambda n: "",
            lambda n: f"{n + 1}. ",
            lambda n: f"{chr(65 + n)}) ",
            lambda n: f"{chr(97 + n) * 3}: ",
            lambda n: "- ",
        ]
    )
    lines = [case(f"{label}{mark}{value}") for label, value in pairs]
    if rng.random() < 0.3:
        lines = ["".join(line.ljust(70) for line in lines[start : start + 2]) for start in range(0, len(lines), 2)]
    return rng.choice(["\n", "\r\n", "\n\n"]).join(
        ["Good day,", *(number(n) + line for n, line in enumerate(lines)), "Best regards"]
    )


def as_form(rng, pairs):
    blocks, gap, colon = rng.randint(1, 3), [""] * rng.randint(0, 2), rng.choice(["", ":"])
    groups = [pairs[start : start + blocks] for start in range(0, len(pairs), blocks)]
    if blocks > 1 and rng.random() < 0.3:
        rows = [[pair[half] for pair in group] for group in groups for half in (0, 1)]
    else:
        rows = [[cell for label, value in group for cell in (label + colon, value, *gap)] for group in groups]
    width, margin = max(map(len, rows)), [""] * rng.randint(0, 1)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(
        [*margin, *row, *[""] * (width - len(row))] for row in [["NOON REPORT"], *rows]
    )
    return text.getvalue()


@pytest.mark.parametrize("lay_out", [as_message, as_form])
def test_a_report_reads_back_the_same_in_any_layout(inbox, values, lay_out):
    for seed in range(SEEDS):
        rng = random.Random(seed)
        truth, pairs = a_report(rng)
        text = lay_out(rng, pairs)
        read = inbox.read(text.encode(rng.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])), "noon.txt")
        assert ([name.lower() for name in read["vessel"]], read.times) == (["blue swan"], ["2024-03-15 10:00"]), text
        assert values(read) == pytest.approx(truth, abs=0.001), text
        assert set(read.flags["code"]) <= {"from_class"}, text


def test_damage_to_a_message_a_form_or_a_mail_gives_reports_or_a_refusal(inbox):
    rng = random.Random(1)
    samples = [
        path.read_text()
        for path in sorted((Path(__file__).parents[4] / "cases/messages").iterdir())
        if path.suffix != ".xlsx"
    ]
    scraps = [
        *":=/(),;-+.'\"\t\n°²<>|",
        "  ",
        "\n> ",
        " 1e999 ",
        "9" * 400,
        "a " * 900,
        ": " * 900,
        "(" * 900,
        "1-" * 900,
        "wind " * 300,
        "\n\n",
        "İ",
        "٣",
    ]
    stored = 0
    for _ in range(2 * SEEDS):
        text = rng.choice([*samples, as_message(rng, a_report(rng)[1]), as_form(rng, a_report(rng)[1])])
        for _ in range(rng.randint(1, 6)):
            start, other = rng.randrange(len(text)), rng.choice(samples)
            piece = rng.choice([rng.choice(scraps), "", other[(cut := rng.randrange(len(other))) : cut + 40]])
            text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 8]) :]
        with suppress(InputError):
            stored += len(inbox.read(text.encode(), "noon-2024-03.txt").rows)
    assert stored > SEEDS / 2
