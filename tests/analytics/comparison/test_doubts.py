"""A doubt never yields `within`. All the logs are made up."""

import numpy as np
import pandas as pd
import pytest

PLAN = """
departure = 2024-03-01T00:00:00Z
speed_kn = 10
waypoints = [[-35, 40], [-35, 66], [-35, 92.8]]
{more}
[design]
hs_m = 8
wind_10min_kn = 60
roll_deg = 20
"""
MIDNIGHT, DAY = 3, 22
"""Reports at 23:54 and at 19:26 by the sun."""


def log(**columns):
    """A column is a value for every report, or changes by report number."""
    steps = np.arange(45)
    times = pd.Timestamp("2024-03-01T03:00") + pd.to_timedelta(6 * steps, unit="h")
    table = pd.DataFrame({"time": times.strftime("%Y-%m-%dT%H:%MZ"), "lat": -35, "lon": (40 + 1.2 * steps).round(2)})
    table = table.assign(sea_height_m=2 + steps % 7 / 10, wind_speed_kn=20 + steps % 5, roll_max_deg=3 + steps % 3)
    for column, given in columns.items():
        old = table.get(column, [None] * len(steps))
        table[column] = [given.get(step, old[step]) for step in steps] if isinstance(given, dict) else given
    return table


def sail(yard, name, table, more=""):
    yard.write(f"voyages/{name}.toml", f'vessel = "{name}"' + PLAN.format(more=more))
    yard.write(f"inbox/{name}.csv", table.assign(vessel=name).to_csv(index=False))


def verdict(yard, name, quantity="wave_height", columns="verdict"):
    return yard.one(f"SELECT {columns} FROM voyage_comparisons WHERE voyage = '{name}' AND quantity = '{quantity}'")


def storm(step, height_m=11, **more):
    return log(**{"sea_height_m": {step: height_m}, "wind_speed_kn": {step: 55}} | more)


def whole_numbers(header, usual, worst, instead_of):
    return log(**{header: [usual + step % 2 if step != DAY else worst for step in range(45)]}).drop(columns=instead_of)


def late(table):
    return table.assign(time=table["time"].str.removesuffix("Z"))


IN_DOUBT = {
    "midnight": (storm(MIDNIGHT), "wave_height", "midnight"),
    "midnight-swell": (log(swell_height_m={MIDNIGHT: 9}), "wave_height", "midnight"),
    "midnight-total": (log(total_height_m={MIDNIGHT: 9}), "wave_height", "midnight"),
    "midnight-together": (storm(MIDNIGHT, 6, swell_height_m={MIDNIGHT: 6}), "wave_height", "midnight"),
    "midnight-no-wind": (storm(MIDNIGHT, wind_speed_kn={MIDNIGHT: None}), "wave_height", "midnight"),
    "steep": (storm(DAY, 9, sea_period_s={DAY: 5}), "wave_height", "too_steep"),
    "steep-swell": (log(swell_height_m={DAY: 9}, swell_period_s={DAY: 5}), "wave_height", "too_steep"),
    "steep-part": (storm(DAY, 6, swell_height_m={DAY: 6}, swell_period_s={DAY: 4}), "wave_height", "too_steep"),
    "low-total": (storm(DAY, 6, swell_height_m={DAY: 7}, total_height_m={DAY: 7}), "wave_height", "low_total"),
    "dead-radar": (storm(DAY, 9, total_height_m={DAY: 0}, measured="true"), "wave_height", "low_total"),
    "wild-roll": (log(roll_max_deg={DAY: 70}), "roll", "out_of_range"),
    "wrong-year": (storm(DAY, time={DAY: "2023-03-06T15:00Z"}), "wave_height", "beside_stray"),
    "no-such-day": (storm(DAY, time={DAY: "2024-03-46T15:00Z"}), "wave_height", "beside_reject"),
    "unreadable": (storm(DAY, "11 (est)"), "wave_height", "unreadable"),
    "range": (storm(DAY, "6-9"), "wave_height", "from_class"),
    "open-range": (log(wind_speed_kn={DAY: ">50"}), "wind_speed", "from_class"),
    "force-11": (whole_numbers("Wind (Bft)", 5, 11, "wind_speed_kn"), "wind_speed", "from_class"),
    "dead-anemometer": (log(wind_speed_kn={DAY: 0}, **{"Wind (Bft)": {DAY: 12}}), "wind_speed", "other_column"),
    "signed-roll": (log(roll_max_deg={DAY: -30}), "roll", "out_of_range"),
    "mean-roll": (log(roll_deg={DAY: 25}, roll_max_deg={DAY: None}), "roll", "high_mean"),
    "cross-swell": (
        storm(DAY, 7, sea_period_s=12, sea_from_deg=90, swell_height_m={DAY: 7}, swell_period_s=13, swell_from_deg=180),
        "wave_height",
        "swell_copied",
    ),
    "wind-unit": (whole_numbers("Wind", 5, 12, "wind_speed_kn"), "wind_speed", "assumed_unit"),
    "sea-unit": (whole_numbers("Sea", 4, 8, "sea_height_m"), "wave_height", "assumed_unit"),
}
NO_DOUBT = {
    "contradicted": log(sea_height_m={MIDNIGHT: 9}, wind_speed_kn={MIDNIGHT: 10}),
    "above-its-maximum": log(swell_height_m={DAY: 35}, swell_height_max_m={DAY: 5}),
    "below-the-design": storm(MIDNIGHT, 7.5),
    "missing-marker": log(swell_height_m={DAY: -999}),
    "rejected": storm(MIDNIGHT),
    "measured-beside": storm(MIDNIGHT),
}
EXCEEDED = {
    "accepted": storm(MIDNIGHT),
    "no-zone": late(storm(MIDNIGHT)),
    "zero-total": storm(DAY, 6, swell_height_m={DAY: 9}, total_height_m={DAY: 0}),
    "small-total": storm(DAY, 6, swell_height_m={DAY: 9}, total_height_m={DAY: 2}),
    **{
        f"instrument-{number}": storm(MIDNIGHT).rename(columns={"sea_height_m": header})
        for number, header in enumerate(("Measured Hs (m)", "Hm0 (m)", "Radar wave height (m)"))
    },
}
OVERRIDES = "".join(
    f'[[{action}]]\nvessel = "{action}ed"\ntime = 2024-03-01T21:00:00Z\nreason = "Asked the master"\n'
    for action in ("accept", "reject")
)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("doubts"))
    for name, table in ({name: case[0] for name, case in IN_DOUBT.items()} | NO_DOUBT | EXCEEDED).items():
        sail(yard, name, table)
    yard.write("inbox/radar.csv", "vessel,time,total_height_m,measured\nmeasured-beside,2024-03-01T21:10Z,6,true\n")
    both = storm(MIDNIGHT, swell_height_m={DAY: 9}, swell_period_s={DAY: 5})
    sail(yard, "several", both.assign(sea_height_m=both["sea_height_m"].where(both.index < 8)))
    sail(yard, "arrival", late(storm(44, time={44: "2024-03-12T11:00"})), "arrived = 2024-03-12T03:00:00Z")
    yard.write("overrides.toml", OVERRIDES)
    yard.summary = yard.run()
    return yard


@pytest.mark.parametrize("name", IN_DOUBT)
def test_a_value_in_doubt_that_would_exceed_leaves_the_verdict_unknown_and_names_its_report(fleet, name):
    _, quantity, doubt = IN_DOUBT[name]
    found, ratio, because, in_rates = verdict(fleet, name, quantity, "verdict, ratio, unknown_because, in_rates")
    assert (found, ratio <= 1, in_rates) == ("unknown", True, True)
    listed = fleet.one(
        f"SELECT doubt, source_line, because, ratio > 1 FROM possible_exceedances WHERE voyage = '{name}' AND quantity = '{quantity}' AND level = 'voyage'"
    )
    assert (listed[0], listed[3]) == (doubt, True)
    assert f"(inbox/{name}.csv, line {listed[1]}). {listed[2]}" in because
    assert (
        fleet.rows(f"FROM exceedances WHERE voyage = '{name}' AND quantity = '{quantity}' AND level = 'voyage'") == []
    )


@pytest.mark.parametrize("name", NO_DOUBT)
def test_a_value_that_is_settled_or_harmless_raises_no_doubt(fleet, name):
    assert verdict(fleet, name) == "within"
    assert fleet.rows(f"FROM possible_exceedances WHERE voyage = '{name}' AND level = 'voyage'") == []


@pytest.mark.parametrize("name", EXCEEDED)
def test_a_value_that_no_rule_leaves_out_counts(fleet, name):
    expected_m = np.hypot(6, 9) if name.endswith("total") else 11
    assert verdict(fleet, name, columns="verdict, observed") == ("exceeded", pytest.approx(expected_m))


def test_a_total_below_its_parts_is_flagged(fleet):
    flagged = (
        "SELECT voyage, wave_height_m FROM observations WHERE list_contains(flags, 'total_below_parts') ORDER BY 1"
    )
    assert fleet.rows(flagged) == [(name, pytest.approx(10.8, abs=0.02)) for name in ("small-total", "zero-total")]


def test_a_report_that_only_an_assumed_zone_puts_after_the_arrival_is_not_lost(fleet):
    found, because = verdict(fleet, "arrival", columns="verdict, unknown_because")
    assert (found, "line 46" in because, "zone" in because) == ("unknown", True, True)


def test_a_verdict_gives_all_its_reasons(fleet):
    reasons = verdict(fleet, "several", columns="unknown_because").splitlines()
    assert [[word in reason for word in ("midnight", "too steep", "too few")] for reason in reasons] == np.eye(
        3
    ).tolist()


def test_the_rates_give_the_count_with_the_doubts_beside_the_count_without(fleet):
    rate = "SELECT n, exceeded, exceeded_with_doubts, rate_with_doubts FROM exceedance_stats WHERE quantity = 'wave_height' AND level = 'voyage' AND \"grouping\" = 'all' AND population = 'declared'"
    n, exceeded, with_doubts, rate_with_doubts = fleet.one(rate)
    in_doubt = 1 + sum(case[1] == "wave_height" for case in IN_DOUBT.values())
    assert (n, exceeded) == (len(IN_DOUBT) + len(NO_DOUBT) + len(EXCEEDED) + 1, len(EXCEEDED))
    assert (with_doubts, rate_with_doubts) == (exceeded + in_doubt, pytest.approx(with_doubts / n))


def test_the_summary_counts_a_voyages_exceedances_apart_from_an_areas_and_from_possible_ones(fleet):
    def count(view, level):
        return fleet.one(f"SELECT count(*) FROM {view} WHERE level = '{level}'")

    summary = fleet.summary
    assert summary.new_exceedances == count("exceedances", "voyage") >= len(EXCEEDED)
    assert summary.new_area_exceedances == count("exceedances", "area") > 0
    assert summary.new_possible_exceedances == count("possible_exceedances", "voyage") >= len(IN_DOUBT)


def test_an_exceedance_that_only_grows_is_not_new(yard):
    sail(yard, "A", storm(DAY))
    assert yard.run().new_exceedances == 1
    sail(yard, "A", log(sea_height_m={DAY - 1: 9, DAY: 11}, wind_speed_kn={DAY - 1: 50, DAY: 55}))
    assert yard.run().new_exceedances == 0


def test_taking_a_stated_unit_or_zone_away_never_turns_exceeded_into_within(yard):
    rng, cases = np.random.default_rng(13), {}
    units = [
        ("Wind", "wind_speed_kn", "wind_speed", {"m/s": 40, "Bft": 12, "km/h": 140, "mph": 90, "kn": 75}),
        ("Sea", "sea_height_m", "wave_height", {"m": 12, "ft": 36, "Douglas": 9}),
        ("Roll max", "roll_max_deg", "roll", {"deg": 28, "rad": 0.5}),
    ]
    for header, column, quantity, highest in units:
        for unit, most in highest.items():
            for draw in range(2):
                values = most * np.append(rng.uniform(0.15, 0.5, 44), rng.uniform(0.85, 1))
                values = np.roll(values, int(rng.integers(45))).round(2 if unit == "rad" else 0)
                table = log(wind_speed_kn=45 + np.arange(45) % 5).drop(columns=column)
                pair = table.assign(**{f"{header} ({unit})": values}), table.assign(**{header: values})
                cases[f"{quantity}-{unit.replace('/', '')}-{draw}"] = quantity, pair, ""
    for draw, step in enumerate([0, 44, *rng.integers(45, size=8).tolist()]):
        table, zone_h = storm(step), int(rng.integers(4, 13)) * (-1 if step == 0 else 1)
        local = (pd.to_datetime(table["time"]) + pd.Timedelta(hours=zone_h)).dt.strftime("%Y-%m-%dT%H:%M")
        pair = table.assign(time=local + f"{zone_h:+03}:00"), table.assign(time=local)
        cases[f"zone-{draw}"] = "wave_height", pair, "arrived = 2024-03-12T03:00:00Z"
    for name, (_, (stated, bare), more) in cases.items():
        sail(yard, f"{name}-stated", stated, more)
        sail(yard, f"{name}-bare", bare, more)
    assert yard.run().refused == {}
    verdicts = {row[:2]: row[2] for row in yard.rows("SELECT voyage, quantity, verdict FROM voyage_comparisons")}
    exceeded = [(name, case[0]) for name, case in cases.items() if verdicts[f"{name}-stated", case[0]] == "exceeded"]
    assert len(exceeded) > len(cases) / 2
    assert [name for name, quantity in exceeded if verdicts[f"{name}-bare", quantity] == "within"] == []


def test_rejecting_a_passages_last_report_moves_it_to_the_other_register(yard):
    """However long after the one before it comes, in whichever area, and where it is the only one."""
    last = {"soon": (6, -58.0), "late": (60, -50.0), "elsewhere": (70, -39.0)}
    times = {}
    for vessel, (gap_h, lon) in last.items():
        times[vessel] = pd.Timestamp("2020-03-02T18:00") + pd.Timedelta(hours=gap_h)
        storm_at_end = {"sea_height_m": {8: 16}, "wind_speed_kn": {8: 70}, "lon": {8: lon}}
        yard.log(f"{vessel}.csv", vessel=vessel, count=9, time={8: f"{times[vessel]:%Y-%m-%dT%H:%MZ}"}, **storm_at_end)
    times["alone"] = pd.Timestamp("2020-03-01T12:00")
    yard.log("alone.csv", vessel="alone", start="2020-03-01T12:00", count=1, sea_height_m=16, wind_speed_kn=70)
    yard.run()
    listed = "SELECT voyage, area FROM {} WHERE quantity = 'wave_height' AND value = 16 ORDER BY 1"
    before = yard.rows(listed.format("exceedances"))
    assert (len(before), len({area for _, area in before})) == (4, 2)
    entries = (
        f'[[reject]]\nvessel = "{name}"\ntime = {time:%Y-%m-%dT%H:%M:%SZ}\nreason = "A slip"\n'
        for name, time in times.items()
    )
    yard.write("overrides.toml", "".join(entries))
    yard.run()
    assert (yard.rows(listed.format("exceedances")), yard.rows(listed.format("left_out_exceedances"))) == ([], before)
    designs = dict(yard.rows("SELECT left(voyage, 4), sailed FROM voyage_comparisons WHERE quantity = 'wave_height'"))
    assert designs["else"] == designs["late"] == designs["soon"]
