"""Positions that name no hemisphere, and the routes that show it."""

import numpy as np
import pandas as pd
import pytest

from hindsea.models.navigation.route import Route

START = pd.Timestamp("2024-03-01")

ROUTES = {
    "south": [[-35, 40], [-35, 66]],
    "south-west": [[-35, -40], [-30, -15]],
    "equator": [[8, -30], [-9, -20]],
    "meridian": [[12, -30], [-12, -30]],
    "greenwich": [[-36, 9], [-30, -12]],
    "date-line": [[30, 168], [32, -165]],
    "both-lines": [[-7, 6], [3, -12]],
    "along-the-equator": [[1.5, 60], [1.5, 80]],
}


def in_minutes(degrees, letters=""):
    whole, tenths = divmod(round(abs(degrees) * 600), 600)
    return f"{whole} {tenths / 10:04.1f} {letters[int(degrees < 0)] if letters else ''}".strip()


def sail(yard, ship, waypoints, lat=in_minutes, lon=in_minutes, every_h=6, logged_as=None):
    """Writes the log of a ship that is slower than her plan and some miles off it, and returns her true fixes."""
    route = Route.at_speed(*np.array(waypoints, dtype=float).T, 10)
    hours = np.arange(3, route.hours[-1], every_h)
    fixes = np.column_stack(route.position(hours)) + np.array([0.2, -0.3])
    fixes[:, 1] = (fixes[:, 1] + 180) % 360 - 180
    rows = [
        f"{logged_as or ship},{START + pd.Timedelta(hours=at):%FT%RZ},{lat(north)},{lon(east)},2"
        for at, (north, east) in zip(hours, fixes, strict=True)
    ]
    yard.write(f"inbox/{ship}.csv", "\n".join(["vessel,time,lat,lon,sea_height_m", *rows]))
    return fixes


def declare(yard, ship, waypoints, departure="2024-03-01"):
    plan = f'vessel = "{ship}"\ndeparture = {departure}\nspeed_kn = 12\nwaypoints = {waypoints}\n'
    yard.write(f"voyages/{ship}.toml", plan)


def positions(yard, ship):
    query = f"SELECT lat, lon FROM observations WHERE source_file = 'inbox/{ship}.csv' ORDER BY time_utc"
    return np.array(yard.rows(query), dtype=float)


def decimals(degrees):
    return f"{abs(degrees):.3f}"


def test_a_track_takes_the_hemispheres_of_its_route_across_every_line(yard, hindsea):
    forms = {
        "watches": {},
        "noons": {"every_h": 24},
        "lat-lettered": {"lat": lambda degrees: in_minutes(degrees, "NS")},
        "decimals": {"lat": decimals, "lon": decimals},
    }
    true = {}
    for name, waypoints in ROUTES.items():
        for form, options in forms.items():
            true[f"{name}-{form}"] = sail(yard, f"{name}-{form}", waypoints, **options)
            declare(yard, f"{name}-{form}", waypoints)
    true["Swan"] = sail(yard, "Swan", ROUTES["south"], logged_as="PBXY")
    declare(yard, "Swan", ROUTES["south"])
    yard.write("vessels/swan.toml", 'name = "Swan"\naliases = ["PBXY"]\n')
    assert not yard.run().refused
    assert [ship for ship, fixes in true.items() if not np.allclose(positions(yard, ship), fixes, atol=0.002)] == []
    checked = hindsea("check", yard.root / "inbox/equator-watches.csv", "--format", "csv").csv()
    assert [float(row["lat"]) for row in checked] == pytest.approx(true["equator-watches"][:, 0], abs=0.002)


def test_a_log_is_read_again_when_its_route_arrives_or_changes_and_no_other_is(yard):
    south, north = [[-12, 58], [-12, 70]], [[12, 58], [12, 70]]
    fixes = sail(yard, "Swan", south)
    sail(yard, "Teal", south, lat=decimals, lon=decimals)
    sail(yard, "Tern", south, lat=lambda degrees: f"{degrees:.3f}", lon=decimals)
    declare(yard, "Swan", south, departure="2023-03-01")
    first = yard.run()
    assert "declare the voyage with its route" in first.refused["inbox/Swan.csv"]
    assert (positions(yard, "Teal")[:, 0] > 0).all()

    for ship in ("Swan", "Teal", "Tern"):
        declare(yard, ship, south)
    assert set(yard.run().logs) == {"inbox/Swan.csv", "inbox/Teal.csv"}
    assert np.allclose([positions(yard, "Swan"), positions(yard, "Teal")], fixes, atol=0.002)

    declare(yard, "Swan", north)
    declare(yard, "Teal", north)
    yard.write("voyages/Tern.toml", (yard.root / "voyages/Tern.toml").read_text() + 'title = "A jack-up"')
    assert set(yard.run().logs) == {"inbox/Swan.csv", "inbox/Teal.csv"}
    assert np.allclose([positions(yard, "Swan"), positions(yard, "Teal")], np.abs(fixes), atol=0.002)
    before = yard.views()
    yard.rebuild()
    assert yard.views() == before


def test_a_route_that_the_log_does_not_follow_shows_nothing(yard, hindsea):
    sail(yard, "Swan", ROUTES["south"])
    declare(yard, "Swan", [[10, 120], [-5, 150]])
    assert "has no N or S" in hindsea("check", yard.root / "inbox/Swan.csv").err
    # She is north of the equator too soon for this plan, and her mirror image is not where it has her.
    fixes = sail(yard, "Teal", [[10, 65], [20, 65]], lat=decimals, lon=decimals)
    declare(yard, "Teal", [[-40, 65], [0, 65]])
    checked = hindsea("check", yard.root / "inbox/Teal.csv", "--format", "csv").csv()
    assert [float(row["lat"]) for row in checked] == pytest.approx(fixes[:, 0], abs=0.002)
