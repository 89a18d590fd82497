"""Fatigue from tender to close-out. The logs are made up, and the sensors' series are simulated."""

import numpy as np
import pandas as pd
import pytest

from hindsea import flows, warehouse
from hindsea.flows.commands.report import document_of, published
from hindsea.flows.nightly import counting
from hindsea.flows.project import open_voyage
from hindsea.models.fatigue.damage import CURVES
from hindsea.reports.rendering import as_html
from hindsea.warehouse.workspace import Workspace

G = 9.80665
START = pd.Timestamp("2025-11-10T03:00")
HOUR = pd.Timedelta(hours=1)
PLAN = """
departure = 2025-11-10T03:00:00Z
speed_kn = 6
waypoints = [[45, -12], [45, -32], [43, -45]]
condition = { draft_m = 8.5, displacement_t = 62000, gm_m = 7.5, roll_gyradius_m = 17.5, roll_damping = 0.1 }
cargo.points.cog = { x_from_ap_m = 60, y_to_port_m = 12, z_above_base_m = 33 }
"""
SENSOR = '[sensors.cog]\nfiles = "*-mru.csv"\n'
SIGNED = SENSOR + 'positive = ["forward", "port", "up"]\n'
HS_M, PERIOD_S, HEADING_DEG = 6.0, 10.0, 120


def detail(name="chord", stress="y = 25, z = 40", allowed=0.1):
    return f'[[fatigue]]\nname = "{name}"\nstress_mpa_per_ms2 = {{ {stress} }}\ncurve = "D"\nallowed = {allowed}\n'


BOTH = detail() + detail("opposed", "y = 25, z = -40")


def log(hours=range(0, 73, 6), **columns):
    """Westward at 6 kn, with a steady sea on the starboard bow."""
    hours = np.array(hours)
    table = pd.DataFrame({"lat": 45.0, "lon": -12 - hours * 0.1414}, index=START + hours * HOUR)
    sea = {"total_height_m": HS_M + hours / 1e5, "total_period_s": PERIOD_S, "total_from_deg": 450 - HEADING_DEG}
    return table.assign(**{"heading_deg": 270, "speed_kn": 6, **sea, **columns})


def swing(hours=1, start_h=12, **peaks):
    """A sample a second, of a swing of 8 s whose peaks fall between the samples."""
    times = pd.date_range(START + start_h * HOUR, periods=round(3600 * hours), freq="s")
    wave = np.sin((np.arange(len(times)) + 0.5) * np.pi / 4)
    return pd.DataFrame({name: peak * wave for name, peak in peaks.items()}, index=times)


def simulated(transport, hours):
    """What an accelerometer at the point reads in the logged sea: waves of random phase, through the RAOs."""
    motions, count, rng = transport.motions, 3600 * hours, np.random.default_rng(0)
    raos, (x, y, z) = motions.rao_set, motions.arm_to(transport.voyage.points["cog"])
    omega = np.arange(0.2, 1.8, 0.0005)
    spectrum = 172.8 * HS_M**2 / PERIOD_S**4 / omega**5 * np.exp(-691 / PERIOD_S**4 / omega**4)
    shares = np.cos(np.radians(raos.headings_deg - HEADING_DEG)).clip(0) ** 2
    lines = np.zeros((6, count // 2 + 1), complex)
    for heading, share, rao in zip(raos.headings_deg, shares / shares.sum(), raos.at(6.0).motions, strict=True):
        met = np.abs(omega - omega**2 / G * 6 * 0.5144 * np.cos(np.radians(heading)))
        waves = np.sqrt(2 * spectrum * share * 0.0005) * np.exp(2j * np.pi * rng.random(len(omega)))
        for own, mode in zip(lines, rao.T, strict=True):
            np.add.at(
                own, np.rint(met * count / 2 / np.pi).astype(int), waves * np.interp(omega, raos.omega_rad_s, mode)
            )
    roll = np.fft.irfft(lines[3]) * count / 2
    _, sway, heave, rolling, pitching, yawing = (
        np.fft.irfft(-((2 * np.pi * np.fft.rfftfreq(count)) ** 2) * lines) * count / 2
    )
    felt = {
        "acc_y_ms2": sway + x * yawing - z * rolling + G * roll,
        "acc_z_ms2": G + heave + y * rolling - x * pitching,
    }
    return pd.DataFrame(felt, index=pd.date_range(START + 12 * HOUR, periods=count, freq="s")).round(4)


class Fleet:
    def __init__(self, yard):
        self.yard = yard

    def plan(self, name, more, hull=True):
        self.yard.write(
            f"vessels/{name}.toml", f'name = "{name}"\n' + ("lpp_m = 212\nbeam_m = 43\ndepth_m = 13\n" * hull)
        )
        return self.yard.write(f"voyages/{name}.toml", f'vessel = "{name}"\n{PLAN}{more}')

    def sail(self, name, more, reports, mru=None, hull=True):
        self.plan(name, more, hull)
        for suffix, table in (("", reports), ("-mru", mru)):
            if table is not None:
                text = table.assign(vessel=name).to_csv(index_label="time", date_format="%Y-%m-%dT%H:%M:%SZ")
                self.yard.write(f"inbox/{name}{suffix}.csv", text)

    def run(self):
        assert not self.yard.run().refused
        self.connection = warehouse.connect(self.yard.root)

    def rows(self, query):
        return self.connection.sql(query).fetchall()

    def one(self, query):
        [row] = self.rows(query)
        return row[0] if len(row) == 1 else row

    def get(self, columns, name, item="chord"):
        return self.one(f"SELECT {columns} FROM voyage_comparisons WHERE voyage = '{name}' AND item = '{item}'")

    def spent(self, name, item="chord"):
        """By evidence: the hours, and the damage."""
        which = f"voyage = '{name}' AND item = '{item}'"
        rows = self.rows(f"SELECT judged_on, sum(hours), sum(amount) FROM running_sums WHERE {which} GROUP BY 1")
        return {evidence: (round(hours, 2), amount) for evidence, hours, amount in rows}

    def hourly(self, name, evidence, item="chord"):
        hours, amount = self.spent(name, item)[evidence]
        return amount / hours


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    fleet = Fleet(yard_at(tmp_path_factory.mktemp("fatigue")))
    transport, _ = open_voyage(fleet.plan("logged", BOTH))
    height_alone = log()[["lat", "lon", "total_height_m"]]
    tight = detail("tight", allowed=1e-4)
    fleet.sail("logged", BOTH + tight, log())
    fleet.sail("sensed", SIGNED + BOTH, log(), simulated(transport, 6))
    fleet.sail("gap", detail(), log([0, 6, 12, 60, 66, 72]))
    fleet.sail("silent", "limits.fatigue_damage = 1e-3\n" + detail(), log([0, 6, 12, 18, 24, 30]))
    fleet.sail("bound", detail() + tight, height_alone)
    dark = log([*range(0, 19, 6), 22, *range(30, 73, 6)], total_height_m=[2.0, 2.1] * 2 + [9] + [2.0, 2.1] * 4)
    fleet.sail("midnight", detail(allowed=5e-4), dark)
    fleet.sail("rolled", detail(), log(roll_max_deg=30 + np.arange(13) / 10))
    fleet.sail("ballasted", "[[condition_changes]]\nfrom = 2025-11-11T18:00:00Z\ngm_m = 14\n" + detail(), log())
    calm = log(total_height_m=0.5 + np.arange(13) / 100)
    fleet.sail("unsigned", SENSOR + detail(allowed=1e-3), calm, swing(acc_y_ms2=2, acc_z_ms2=-1))
    fleet.sail("unplaced", detail(stress="y = 25"), calm, swing(acc_y_ms2=2))
    on_a_timer = pd.concat(swing(0.5, start_h, acc_y_ms2=2) for start_h in (12, 13.5))
    fleet.sail("no-hull", SENSOR + detail(stress="y = 25"), log(), on_a_timer, hull=False)
    fleet.plan("planned", "[design]\nfatigue_damage = { opposed = 0.2 }\n" + BOTH)
    fleet.run()
    yield fleet
    fleet.connection.close()


def of_a_swing(range_mpa):
    """In an hour, at 8 s, above the knee of curve D."""
    return 450 * range_mpa**3 / 10**12.164


def test_spectral_damage_agrees_with_the_rainflow_count_of_a_simulated_series(fleet):
    ratios = []
    for item in ("chord", "opposed"):
        assert fleet.spent("sensed", item)["observed"][0] == 6
        ratios.append(fleet.hourly("logged", "as_logged", item) / fleet.hourly("sensed", "observed", item))
    assert ratios == pytest.approx([1, 1], rel=0.15)
    # Only their phases tell the two details apart.
    assert abs(np.log(fleet.get("judged_value", "logged") / fleet.get("judged_value", "logged", "opposed"))) > 0.5


def test_the_voyages_value_is_the_sum_of_its_hours_and_of_its_areas(fleet):
    value, ratio, verdict, evidence, coverage = fleet.get("judged_value, ratio, verdict, judged_on, coverage", "logged")
    three_hours = fleet.one(
        "SELECT avg(calculated_as_logged) FROM responses WHERE voyage = 'logged' AND item = 'chord'"
    )
    assert (value, ratio) == pytest.approx((24 * three_hours, 240 * three_hours))
    assert (verdict, evidence, coverage) == ("within", "as_logged", 1)
    sums = "SELECT sum(engineering), sum(sailed), sum(judged_value), count(*) FROM comparisons WHERE item = 'chord'"
    *in_areas, areas = fleet.one(f"{sums} AND voyage = 'logged'")
    assert areas > 1
    assert in_areas == pytest.approx(fleet.get("engineering, sailed, judged_value", "logged"))
    last = "SELECT max(so_far), max(expected_so_far) FROM running_sums WHERE voyage = 'logged' AND item = 'chord'"
    assert fleet.one(last) == pytest.approx(fleet.get("judged_value, sailed", "logged"))


def test_hours_with_no_report_are_filled_from_the_climate_and_shown_apart(fleet):
    spent, by_climate = fleet.spent("gap"), fleet.get("sailed", "gap") / 72
    assert spent["as_logged"] == (48, pytest.approx(48 * fleet.hourly("logged", "as_logged"), rel=1e-3))
    assert spent["climate"] == (24, pytest.approx(24 * by_climate))
    assert fleet.get("judged_value, coverage", "gap") == pytest.approx((sum(each[1] for each in spent.values()), 2 / 3))
    # She fell silent at 30 h, and her sisters report until 72 h.
    assert {evidence: each[0] for evidence, each in fleet.spent("silent").items()} == {"as_logged": 42, "climate": 30}


def test_a_sum_passes_its_limit_once_and_alerts(fleet):
    value, verdict = fleet.get("judged_value, verdict", "logged", "tight")
    entry = "SELECT value, started_utc, time_utc, doubtful FROM exceedances WHERE voyage = 'logged' AND item = 'tight'"
    registered, started, last, doubtful = fleet.one(entry)
    first = "SELECT min(started_utc), min(ended_utc) FROM running_sums WHERE voyage = 'logged' AND item = 'tight' AND so_far > 1e-4"
    assert (verdict, registered, last, doubtful) == ("exceeded", pytest.approx(value), START + 72 * HOUR, False)
    assert fleet.one(first)[0] <= started <= fleet.one(first)[1]
    assert fleet.one("SELECT count(*) FROM possible_exceedances WHERE voyage = 'logged' AND item = 'tight'") == 0
    alerts = fleet.rows("SELECT kind FROM alerts WHERE voyage = 'logged' AND body LIKE '%atigue damage%'")
    assert sorted(alerts) == [("design",), ("exceeded",)]


def test_a_stated_limit_is_on_the_sum_too(fleet):
    value, share, verdict = fleet.get("judged_value, limit_ratio, limit_verdict", "silent")
    assert (share, verdict) == (pytest.approx(fleet.spent("silent")["as_logged"][1] / 1e-3), "exceeded")
    assert value > share * 1e-3


def test_a_height_alone_gives_a_bound_which_cannot_exceed(fleet):
    assert fleet.get("verdict, judged_on", "bound") == ("within", "worst_heading")
    assert fleet.hourly("bound", "worst_heading") > fleet.hourly("logged", "as_logged")
    verdict, because = fleet.get("verdict, unknown_because", "bound", "tight")
    assert verdict == "unknown"
    assert "at the worst heading" in because
    assert fleet.one("SELECT doubt FROM possible_exceedances WHERE voyage = 'bound' AND item = 'tight'") == "no_heading"


def test_a_sea_that_is_left_out_and_would_spend_the_allowance_leaves_the_verdict_unknown(fleet):
    ratio, verdict, because = fleet.get("ratio, verdict, unknown_because", "midnight")
    assert (ratio < 1, verdict, "midnight" in because) == (True, "unknown", True)


def test_a_logged_roll_above_the_calculation_raises_the_damage(fleet):
    assert fleet.hourly("rolled", "as_logged") > 2 * fleet.hourly("logged", "as_logged")


def test_each_hour_is_in_the_loading_condition_of_its_time(fleet):
    spells = "SELECT amount / hours, expected / hours FROM running_sums WHERE item = 'chord' AND voyage = '{}' ORDER BY started_utc"
    kept, changed = (np.array(fleet.rows(spells.format(name))) for name in ("logged", "ballasted"))
    assert changed[:7] == pytest.approx(kept[:7])
    assert (abs(changed[7:] / kept[7:] - 1) > 0.05).all()
    assessed = flows.assess(fleet.yard.root / "voyages/ballasted.toml").results
    assert assessed["value"].tolist() == pytest.approx([fleet.get("engineering", "ballasted")])


def test_axes_whose_directions_are_not_stated_leave_a_doubt(fleet):
    # As read, 50 MPa less 40 swing by 20, which is below the knee. With z the other way they swing by 180.
    assert fleet.get("observed", "unsigned") == pytest.approx(450 * 20**5 / 10**15.606, rel=0.03)
    verdict, because = fleet.get("verdict, unknown_because", "unsigned")
    assert (verdict, "`positive`" in because) == ("unknown", True)
    possible = fleet.one("SELECT value FROM possible_exceedances WHERE voyage = 'unsigned' AND item = 'chord'")
    assert possible >= 0.98 * of_a_swing(180)


def test_a_sensor_with_no_place_adds_its_count_and_one_without_raos_leaves_the_rest_unknown(fleet):
    assert fleet.get("observed", "unplaced") == pytest.approx(of_a_swing(100), rel=0.02)
    # Two half hours stand for the hour between them, and with nothing to calculate from, for 1.5 h at each end.
    assert fleet.spent("no-hull") == {"observed": (5, pytest.approx(5 * of_a_swing(100), rel=0.02)), None: (67, None)}
    assert fleet.get("judged_value, engineering, verdict", "no-hull") == (None, None, "unknown")


def test_design_assess_and_the_warehouse_give_one_prediction(fleet):
    file = fleet.yard.root / "voyages/planned.toml"
    checks = flows.assess(file).results.query("name == 'fatigue_damage'")
    stored = [fleet.get("engineering", "planned", item) for item in ("chord", "opposed")]
    assert checks["value"].tolist() == pytest.approx(stored) == [fleet.get("engineering", "logged"), 0.2]
    assert checks["verdict"].tolist() == ["within", "exceeded"]
    assert fleet.get("judged_value, verdict, design_verdict", "planned", "opposed") == (None, "unknown", "exceeded")


def test_the_prediction_is_the_mean_damage_of_seas_drawn_from_the_climate(fleet):
    transport, project = open_voyage(fleet.yard.root / "voyages/logged.toml")
    case = project.case(transport)
    motions, waves, rng = case.transport.motions, case.climate.waves[16, 11], np.random.default_rng(0)
    raos, (x, y, z) = motions.rao_set, motions.arm_to(case.transport.voyage.points["cog"])
    hs_m, omega = waves.height_m((np.arange(5_000) + 0.5) / 5_000), raos.omega_rad_s
    t1_s = 1.086 * ((waves.period_shares(hs_m).cumsum(axis=1) < rng.random((len(hs_m), 1))).sum(axis=1) + 0.5)
    spectra = 172.8 * (hs_m**2 / t1_s**4)[:, None] / omega**5 * np.exp(-691 / (t1_s[:, None] * omega) ** 4)
    hourly = []
    for index in np.flatnonzero(raos.headings_deg % 15 == 0):
        on_the_beam = abs(raos.headings_deg[index] % 180 - 90) <= case.settings.motions.beam_sector_deg
        speeds_kn = np.select([hs_m < 4, hs_m <= 8], [12, 6] if on_the_beam else [6, 0], 0)
        for speed_kn in np.unique(speeds_kn):
            transfer = raos.at(float(speed_kn))
            met, (_, sway, heave, roll, pitch, yaw) = transfer.encounter_rad_s[index], transfer.motions[index].T
            stress = 25 * (G * roll - met**2 * (sway + x * yaw - z * roll)) - 40 * met**2 * (
                heave + y * roll - x * pitch
            )
            m0, m2 = (spectra[speeds_kn == speed_kn] @ (abs(stress) ** 2 * met**n * np.gradient(omega)) for n in (0, 2))
            sea = {"deviation_mpa": np.sqrt(m0), "crossing_period_s": 2 * np.pi * np.sqrt(m0 / m2)}
            hourly.append(CURVES["D"].narrow_band_damage(**sea, duration_s=np.array(3600.0)))
    assert fleet.get("sailed", "logged") / 72 == pytest.approx(np.concatenate(hourly).mean(), rel=0.05)


def test_the_page_shows_what_is_spent_by_its_evidence(fleet):
    with published(place := Workspace(fleet.yard.root)) as reader:
        page = as_html(document_of(reader, place, "gap"), "gap.html")
    for text in ("No report: from the climate", " in 24 h", "Predicted for the hours sailed", "adds up to 0.00"):
        assert text in page


def test_a_sensors_log_is_counted_again_when_the_stress_factors_change_and_only_then(fleet, monkeypatch):
    read, read_series = [], counting.read_series
    monkeypatch.setattr(counting, "read_series", lambda *given: read.append(given) or read_series(*given))
    fleet.plan("unsigned", SENSOR + 'positive = ["forward", "port", "down"]\n' + detail(stress="y = 30, z = 40"))
    fleet.plan("unplaced", detail(stress="y = 25", allowed=1e-4))
    fleet.connection.close()
    fleet.run()
    assert len(read) == 1
    assert fleet.get("observed", "unsigned") == pytest.approx(of_a_swing(200), rel=0.02)
    assert fleet.get("verdict", "unplaced") == "exceeded"
    assert fleet.one("SELECT doubtful FROM exceedances WHERE voyage = 'unplaced' AND item = 'chord'")
