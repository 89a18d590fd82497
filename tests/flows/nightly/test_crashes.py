import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

STATE = """SELECT
    (SELECT count(*) FROM observations), (SELECT sum(observed) FROM comparisons), (SELECT count(*) FROM revisions),
    (SELECT sum(exceeded) FROM exceedance_stats), (SELECT count(*) FROM files)"""


def news_of(summary):
    logs = {path: log.stored for path, log in summary.logs.items()}
    return vars(summary) | {"run": None, "warehouse": None, "logs": logs}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and resource limits")
def test_a_run_that_is_killed_or_cannot_write_leaves_a_whole_warehouse_and_the_next_ends_as_if_undisturbed(
    yard, yard_at, tmp_path, hindsea
):
    yard.voyage(more="[design]\nhs_m = 4")
    yard.voyage("later", vessel="SHIP2")
    yard.log()
    yard.run()
    old = yard.one(STATE)
    yard.log(sea_height_m={6: 4.5}, wind_speed_kn={6: 30})
    yard.log("second.csv", vessel="SHIP2", count=20)
    yard.voyage(more="[design]\nhs_m = 5")
    yard.write("inbox/junk.txt", "no log")

    command = [sys.executable, Path(__file__).with_name("disturbed.py"), yard.root, tmp_path]
    forks = subprocess.run(command, capture_output=True, text=True, check=True, timeout=500)
    outcomes = [json.loads(line) for line in forks.stdout.splitlines()]
    assert "fault in Hindsea" not in forks.stderr
    assert "Check the disk's free space" in forks.stderr
    assert {name.split(":")[0] for name, *_ in outcomes} >= {
        "collect",
        "define",
        "load",
        "track",
        "predict",
        "compare",
        "statistics",
        "publish",
    }

    undisturbed = yard_at(tmp_path / "undisturbed")
    new, wanted = undisturbed.one(STATE), undisturbed.views(without=["run"])
    news, seen = news_of(yard.run()), set()
    assert (len(news["logs"]), news["new_exceedances"], len(news["refused"])) == (2, 1, 1)
    assert news["warnings"]
    assert [status for name, _, status in outcomes if name.startswith("full")] == [1] * 4
    assert {status for name, _, status in outcomes if not name.startswith("full")} == {None, -9}
    for root, name in {root: name for name, root, _ in outcomes}.items():
        disturbed = yard_at(Path(root))
        seen.add(disturbed.one(STATE))
        assert hindsea("status", "-w", root).status == (0 if "begin: torn" in name else 1), name
        assert news_of(disturbed.run()) == news, name
        assert disturbed.one("SELECT count(*) FROM alerts WHERE kind = 'failed'") == ("begin: torn" not in name), name
        assert disturbed.views(without=["run"]) == wanted, name
    assert seen == {old, new}
