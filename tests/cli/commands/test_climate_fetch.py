"""`climate fetch` with the real cdsapi, against a stand-in for the Climate Data Store on loopback. Its weather is made up."""

import io
import json
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

KEY = "made-up-token-0123"
YEARS = ("--years", "2015-2019")
TIMES = pd.date_range("2015-01-01", "2019-12-31 23:00", freq="6h")
SPREAD = stats.weibull_min(2).ppf((np.arange(len(TIMES)) * 0.618034 + 0.001) % 1)
"""Rayleigh's, with a scale of 1."""
ROUGH_LON = -72.5


def answer(lat, lon, times=TIMES, scale_m=None):
    """Waves and wind as two files in a zip. One stretch of the route is twice as rough as the rest."""
    spread, scale_m = SPREAD[: len(times)], scale_m or (4 if lon == ROUGH_LON else 2)
    files = {
        "wav": {"swh": (scale_m * spread, "m"), "mwp": (7 + 2 * spread, "s")},
        "sfc": {"u10": (6 * spread, "m s**-1"), "v10": (-8 * spread, "m s**-1")},
    }
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, variables in files.items():
            data = {key: ("valid_time", values, {"units": unit}) for key, (values, unit) in variables.items()}
            dataset = xr.Dataset(data, {"valid_time": times, "latitude": lat, "longitude": lon})
            archive.writestr(f"{name}.nc", bytes(dataset.to_netcdf(engine="scipy")))
    return content.getvalue()


class StandIn(BaseHTTPRequestHandler):
    """`server.faults` has, by longitude, what goes wrong with each request for it."""

    def do_POST(self):
        inputs = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["inputs"]
        if self.headers["PRIVATE-TOKEN"] != KEY:
            return self.reply({"title": f"Authentication failed for {self.headers['PRIVATE-TOKEN']}"}, 401)
        if "licence" in self.server.faults:
            return self.reply({"title": "required licences not accepted"}, 403)
        self.server.asked.append(inputs)
        lat, lon = inputs["location"].values()
        self.server.fault = fault = self.server.faults.get(lon)
        self.server.file = answer(
            lat,
            lon + 9 * (fault == "elsewhere"),
            TIMES[: 999 if fault == "short" else None],
            np.nan if fault == "land" else None,
        )
        return self.reply({"links": [{"rel": "monitor", "href": f"{self.server.url}/retrieve/v1/jobs/1"}]}, 201)

    def do_GET(self):
        path, fault = self.path.partition("?")[0], self.server.fault
        if path == "/file":
            self.reply(self.server.file[: 500 if fault == "cut" else None])
        elif path.endswith("/results") and fault == "failed":
            self.reply({"title": "The job has failed"}, 400)
        elif path.endswith("/results"):
            self.reply({"asset": {"value": {"href": "/file", "file:size": len(self.server.file)}}})
        else:
            self.reply({"status": "failed" if fault == "failed" else "successful"})

    def do_HEAD(self):
        self.reply(b"", 405)

    def reply(self, body, status=200):
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def service(monkeypatch, tmp_path):
    """Every test here has the stand-in's address, and no file of settings."""
    with HTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.url, server.asked, server.faults, server.fault = (
            f"http://127.0.0.1:{server.server_port}/api",
            [],
            {},
            None,
        )
        for name, value in {"CDSAPI_URL": server.url, "CDSAPI_KEY": KEY, "CDSAPI_RC": tmp_path / "none"}.items():
            monkeypatch.setenv(name, str(value))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def voyage(yard, name="east", waypoints="[[35, -74.5], [35, -68.5]]"):
    """295 nm, from area 23 into area 24 at 70W."""
    plan = f'vessel = "{name}"\ndeparture = 2020-03-01\nspeed_kn = 11.8\nwaypoints = {waypoints}\n'
    return yard.write(f"voyages/{name}.toml", plan + "[method]\nvoyages = 200\n")


def test_a_route_is_designed_on_its_worst_stretch_of_era5_once_it_is_fetched_whole(yard, hindsea, service):
    path = voyage(yard)
    listed = hindsea("climate", "fetch", path, *YEARS, "--dry-run", "--format", "json")
    assert ([row["lon"] for row in listed.json()], service.asked) == ([-74.5, -72.5, -70.5, -68.5], [])

    service.faults = {ROUGH_LON: "failed"}
    partly = hindsea("climate", "fetch", path, *YEARS)
    assert (partly.status, "keeps the 3 of 4 points" in partly.err) == (1, True), partly.err
    assert hindsea("climate", "list", "-w", yard.root, "--format", "json").json() == []

    service.faults, service.asked = {}, []
    whole = hindsea("climate", "fetch", path, *YEARS, "--format", "json")
    assert {(row["kind"], row["used_in"]) for row in whole.json()} == {("waves", "all year"), ("wind", "all year")}
    assert service.asked == [
        {
            "variable": [
                *("significant_height_of_combined_wind_waves_and_swell", "mean_wave_period"),
                *("10m_u_component_of_wind", "10m_v_component_of_wind"),
            ],
            "location": {"latitude": 35, "longitude": ROUGH_LON},
            "date": ["2015-01-01/2019-12-31"],
            "data_format": "netcdf",
        }
    ]
    waves = [row["mean_hs_m"] for row in whole.json() if row["kind"] == "waves"]
    assert waves == pytest.approx(np.array([4, 2]) * np.sqrt(np.pi) / 2, abs=0.03)
    assert KEY not in partly.err + whole.err
    assert not any(KEY.encode() in each.read_bytes() for each in yard.root.rglob("*") if each.is_file())

    designed = hindsea("design", path, "--format", "json").json()
    first = designed["areas"][0]
    assert (first["wave_source"], first["wind_source"][:14]) == (
        "ERA5 2015-2019 at 35.0N 72.5W (Mar)",
        "ERA5 2015-2019",
    )
    assert "screening" not in " ".join(designed["warnings"])
    mean_ms, std_ms = stats.weibull_min(2, scale=10).mean(), stats.weibull_min(2, scale=10).std()
    assert designed["design"]["wind_10min_kn"] == pytest.approx((mean_ms + 3.5 * std_ms) * 3600 / 1852, rel=0.01)

    # At night it holds for the same route under any name, planned and sailed, and for no other in the same areas.
    voyage(yard, "twin"), voyage(yard, "north", "[[38, -74], [38, -68.5]]")
    yard.log(vessel="east", count=5, lon=[-74.5, -73, -71.5, -70.1, -68.6])
    assert yard.run().refused == {}
    query = "SELECT voyage, route, value, wave_source FROM predictions WHERE quantity = 'wave_height' AND area = 23"
    nightly = {row[:2]: row[2:] for row in yard.rows(query)}
    assert nightly["east", "engineering"] == (pytest.approx(first["hs_m"]), first["wave_source"])
    assert nightly["twin", "engineering"] == nightly["east", "engineering"]
    assert (nightly["east", "sailed"][1], nightly["north", "engineering"][1]) == (first["wave_source"], "built-in")

    moved = hindsea("design", voyage(yard, waypoints="[[35, -74.5], [35, -50]]"))
    assert (moved.status, "Run `hindsea climate fetch` again" in moved.err) == (1, True)


@pytest.mark.parametrize(
    ("fault", "message"),
    [("cut", "Download failed"), ("short", "lacks some"), ("land", "open sea"), ("elsewhere", "another place")],
)
def test_an_answer_that_is_not_what_was_asked_for_is_not_kept(yard, hindsea, service, fault, message):
    service.faults = {-64.5: fault}
    told = hindsea("climate", "fetch", voyage(yard, waypoints="[[35, -64.5], [35, -64.4]]"), *YEARS)
    assert (told.status, message in told.err, len(service.asked)) == (1, True, 2), told.err
    assert {each.name for each in yard.root.glob("climate/**/*")} <= {".era5", "lock"}


def test_a_node_that_is_land_to_the_model_gives_way_to_the_next(yard, hindsea, service):
    service.faults = {-75.0: "land"}  # off Cape Hatteras
    told = hindsea("climate", "fetch", voyage(yard, waypoints="[[35.5, -74.85], [35.5, -74.8]]"), *YEARS)
    assert (told.status, [each["location"]["longitude"] for each in service.asked]) == (0, [-75, -74.5]), told.err


@pytest.mark.parametrize(
    ("key", "words", "message"),
    [
        (None, YEARS, "There is no address and key"),
        ("12345:old-secret", YEARS, "old form"),
        ("wrong-secret", (*YEARS, "--format", "json"), "refuses the key"),
        (KEY, YEARS, "not accepted ERA5's licence"),
        (KEY, ("--years", "2018-2019"), "too short"),
        (KEY, ("--years", "1900-1999"), "from 1940"),
        ("no extra", YEARS, 'pip install ".[era5]"'),
    ],
)
def test_what_is_lacking_is_said_with_its_remedy_and_without_the_key(
    yard, hindsea, service, monkeypatch, key, words, message
):
    service.faults = {"licence": True}
    monkeypatch.setenv("CDSAPI_KEY", key) if key else monkeypatch.delenv("CDSAPI_KEY")
    if key == "no extra":
        monkeypatch.setitem(sys.modules, "cdsapi.api", None)
    told = hindsea("climate", "fetch", voyage(yard), *words)
    assert (told.status, message in told.err, "secret" in told.err or KEY in told.err) == (1, True, False), told.err
