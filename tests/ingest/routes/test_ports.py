import csv
from importlib.resources import files

import numpy as np
import pytest

from hindsea.ingest.routes import ports
from hindsea.models import InputError
from hindsea.models.navigation.coast import shore_distance_nm
from hindsea.models.navigation.sphere import distance_nm


@pytest.mark.parametrize(
    ("name", "position"),
    [
        ("exmouth, australia", (-22.2, 114.1)),
        ("Exmouth (AU)", (-22.2, 114.1)),
        ("AUPEX", (-22.2, 114.1)),
        ("Boston, USA", (42.4, -71.1)),
        ("Boston, Massachusetts, USA", (42.4, -71.1)),
        ("Boston, England", (53, 0)),
        ("Portland, OR", (45.6, -122.7)),
        ("Wilmington (North Carolina)", (34.2, -77.9)),
        ("Saint John's, Canada", (47.6, -52.7)),
        ("Saint John, Canada", (45.3, -66.1)),
        ("CASJF", (47.6, -52.7)),
        ("USPTM", (36.8, -76.3)),
        ("USRIC", (37.5, -77.4)),
        ("USCRM", (38.1, -122.2)),
        ("CATTC", (44.1, -77.6)),
        ("Richmond, California", (37.9, -122.4)),
        ("Visby", (57.6, 18.3)),
        ("Everett", (48, -122.2)),
        ("Hamburg", (53.5, 9.9)),
        ("Antwerp", (51.3, 4.3)),
        ("Naples, Italy", (40.8, 14.3)),
    ],
)
def test_a_port_is_known_by_its_name_region_or_code(name, position):
    port = ports.known_ports().find(name, "to")
    assert (port.lat, port.lon) == pytest.approx(position, abs=0.25)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Boston", 'could be "Boston, United Kingdom" .* or "Boston, United States"'),
        ("Naples", 'could be "Naples, United States" .* or "Naples, Italy"'),
        ("St John's", "Antigua.* or .*Canada"),
        ("Portsmouth, USA", "USPSM.* or .*USPTM"),
        ("Houston, Maine", 'no port "Houston, Maine"'),
        ("CNQIN", "no port"),
        ("()", "no port"),
    ],
)
def test_a_name_that_fits_several_ports_or_none_is_refused(design, name, message):
    with pytest.raises(InputError, match=message):
        design(f'from = "Rotterdam"\nto = "{name}"')


def test_every_output_names_the_ports_taken(yard, hindsea):
    lines = 'vessel = "A"\ndeparture = 2027-01-10\nspeed_kn = 12\nfrom = "Rotterdam"\nto = "St John\'s, Canada"\n'
    yard.write("voyages/trip.toml", lines)
    path, named = yard.root / "voyages/trip.toml", '"St John\'s, Canada" (CASJF, [47.56, -52.71])'
    assert named in hindsea("design", path).out
    assert named in hindsea("design", path, "--format", "csv").err
    result = hindsea("design", path, "--format", "json").json()
    assert [port["code"] for port in result["ports"]] == ["NLRTM", "CASJF"]
    assert result["distance_nm"] == pytest.approx(2350, rel=0.03)


def test_no_port_lies_in_the_open_sea_and_no_code_in_two_places():
    listed = ports.known_ports().ports
    offshore_nm = shore_distance_nm(*np.array([(port.lat, port.lon) for port in listed]).T)
    # The oil terminals of the Timor Sea lie farthest out.
    assert [port for port, nm in zip(listed, offshore_nm, strict=True) if nm > 125] == []
    first = {port.code: port for port in listed}
    pairs = [(port, first[port.code]) for port in listed if port.code and port is not first[port.code]]
    assert [(a, b) for a, b in pairs if distance_nm(a.lat, a.lon, b.lat, b.lon) > 15] == []


def test_every_correction_is_of_an_entry_that_searoute_has():
    lines = files("hindsea.ingest.routes").joinpath("port_corrections.csv").read_text().splitlines()
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    listed = {(port.code, port.name) for port in ports.uncorrected_ports().ports}
    assert {(row["listed_code"], row["listed_name"]) for row in rows} - listed == {("", "")}


def test_a_frozen_voyage_to_a_port_that_is_now_ambiguous_loses_nothing(yard, monkeypatch):
    lines = 'vessel = "SHIP1"\ndeparture = 2020-03-01\nspeed_kn = 10\nfrom = [53, 4]\nto = "Boston"\n'
    yard.write("voyages/trip.toml", lines)
    # She arrives in England, and then sails again.
    yard.log(count=7, lat=[53, 53, 53, 53, 53.5, 54.3, 55.1], lon=[4, 2.5, 1.4, 0.35, 1, 1, 1])
    kept = ("SELECT voyage, reports, status FROM voyages", "SELECT voyage, revision, state FROM revisions")
    with monkeypatch.context() as earlier:
        earlier.setattr("hindsea.ingest.routes.planning.known_ports", ports.uncorrected_ports)
        yard.run()
    before = [yard.rows(query) for query in kept]
    assert "could be" in yard.rebuild().refused["voyages/trip.toml"]
    assert [yard.rows(query) for query in kept] == before
