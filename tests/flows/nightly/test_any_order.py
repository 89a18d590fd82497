import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet

HISTORY = ("runs", "alerts", "losses", "files", "superseded", "exceedance_history", "verdict_changes")
SOURCES = ("source_file", "source_line", "kept_from", "report_id", "exceedance_report_id")


def fleet_in(yard):
    """Plans for five voyages, one of them undeclared, and all their reports as one table of text."""
    fleet = SimulatedFleet(yard.root, FleetOptions(voyages=5, seed=3, motions=None, typing_errors=0))
    fleet.write_plans()
    fleet.write_logs()
    (yard.root / "voyages/sim-2.toml").unlink()
    logs = sorted((yard.root / "inbox").iterdir())
    reports = pd.concat([pd.read_csv(path, dtype=str) for path in logs], ignore_index=True)
    for path in logs:
        path.unlink()
    yard.run()
    return reports


@pytest.fixture(scope="module")
def clean(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("clean"))
    yard.write("inbox/all.csv", fleet_in(yard).to_csv(index=False))
    yard.run()
    views = yard.views(HISTORY, SOURCES)
    assert all(views[name] for name in ("exceedances", "exceedance_stats", "comparisons", "wave_distributions"))
    return views


def test_any_split_repeat_or_order_of_arrival_gives_the_views_of_one_clean_load_and_of_a_rebuild(yard, clean):
    rng, reports = np.random.default_rng(0), fleet_in(yard)
    nights, files = 4, 9
    # Stretches of a track, or single reports strewn over the files.
    file_of = rng.integers(files, size=len(reports)).repeat(rng.choice([1, 7, 40]))[: len(reports)]
    night_of = rng.permutation(np.arange(files) % nights)
    for night in range(nights):
        for number in np.flatnonzero(night_of == night):
            yard.write(
                f"inbox/{number}.csv", reports[file_of == number].sample(frac=1, random_state=rng).to_csv(index=False)
            )
        arrived = night_of[file_of] <= night
        repeated = reports[arrived & (rng.random(len(reports)) < 0.2)]
        yard.write(f"inbox/again/{night}.csv", repeated.to_csv(index=False))
        if night < nights - 1:
            # Wrong originals, which later files correct; and a wrong version of a file that is still to come.
            mistaken = reports[~arrived & (rng.random(len(reports)) < 0.1)].assign(
                sea_height_m="9.5", wind_speed_kn="70"
            )
            yard.write(f"inbox/early/{night}.csv", mistaken.to_csv(index=False))
            yard.write(
                f"inbox/{np.flatnonzero(night_of == nights - 1)[0]}.csv",
                reports[file_of == np.flatnonzero(night_of == nights - 1)[0]]
                .assign(vessel="STRAY", wind_speed_kn="70")
                .to_csv(index=False),
            )
        yard.run()
    assert yard.views(HISTORY, SOURCES) == clean
    stored = yard.views()
    yard.rebuild()
    assert yard.views() == stored
