import runpy
import shutil
from functools import partial
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pytest

HOSTILE = '<script>alert("x")</script> #panic("x") $a$'
"""A ship's name that is markup in HTML, in Typst and in matplotlib."""


class Page(HTMLParser):
    """What a page says, and where it leads."""

    def __init__(self, path):
        super().__init__()
        self.links, self.ids, self.tags, self.rows, self._texts, self._inside = [], [], [], [], [], ""
        self.heading, self.tables = "", []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self._texts).split())

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        self.tags.append(tag)
        self.links += [given["href"]] if tag == "a" else []
        self.ids += [given["id"]] if "id" in given else []
        self.rows += [[]] if tag == "tr" else []
        if tag == "table":
            self.tables.append(SimpleNamespace(heads=[], numeric=[], rows=[]))
        if tag == "td":
            self.tables[-1].rows += [] if self.rows[-1] else [self.rows[-1]]
            self.rows[-1].append("")
        self._is_numeric = given.get("class") == "number"
        if tag in ("h1", "th", "td", "style", "script"):
            self._inside = tag

    def handle_endtag(self, tag):
        if tag == self._inside:
            self._inside = ""

    def handle_data(self, data):
        if self._inside == "h1":
            self.heading += data
        if self._inside == "th":
            self.tables[-1].heads.append(data)
            self.tables[-1].numeric += [data] if self._is_numeric else []
        if self._inside == "td":
            self.rows[-1][-1] += data.replace("\xa0", " ")
        if self._inside not in ("style", "script"):
            self._texts.append(data)


@pytest.fixture(scope="session")
def read():
    return Page


@pytest.fixture(scope="session")
def differences():
    """Between the figures of a workspace's pages and those of its views."""
    return partial(runpy.run_path(Path(__file__).with_name("figures.py"))["differences"], read=Page)


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def fleet(yard_at, tmp_path_factory):
    """Labelled simulated, with its pages drawn. Tests that write to it take a copy.

    Two declared voyages whose ids differ by a capital, one of them in a storm; one that is planned; a passage in a
    storm, of a ship with a hostile name; and a calm passage across 180 degrees.
    """
    yard = yard_at(tmp_path_factory.mktemp("reports") / "yard")
    yard.write("hindsea.toml", "simulated = true\n")
    seas = {step: 2 + step % 3 / 2 for step in range(41)}
    winds = {step: 15 + step % 4 for step in range(41)}
    storm = {"sea_height_m": seas | {17: 5, 18: 7.5, 19: 5}, "wind_speed_kn": winds | {17: 35, 18: 42, 19: 35}}
    calm = {"sea_height_m": seas, "wind_speed_kn": winds}
    yard.voyage("east", "[design]\nhs_m = 7\n")
    yard.log("east.csv", **storm, remarks={18: f"=1+1 \x1b[31m{HOSTILE}", 19: "Lashing 4 parted"})
    yard.voyage("East 2", vessel="=SHIP2")
    yard.log("second.csv", vessel="=SHIP2", lat=35.2, swell2_height_m={18: 1.5}, **calm)
    yard.voyage("later", departure="2021-03-01T00:00:00Z")
    yard.log("hostile.csv", vessel=HOSTILE, start="2019-07-01", **storm)
    across = [(160 + step * 1.44 + 180) % 360 - 180 for step in range(41)]
    yard.log("pacific.csv", vessel="PACIFIC", start="2019-01-01", lon=across, **calm)
    yard.run(reports=True)
    return yard


@pytest.fixture
def own_fleet(fleet, yard_at, tmp_path):
    return yard_at(shutil.copytree(fleet.root, tmp_path / "yard", symlinks=True))
