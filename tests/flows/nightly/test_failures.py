"""What cannot be computed for one voyage leaves the others, and her own logged values, to be judged."""

import errno

import numpy as np

from hindsea.analytics import responses
from hindsea.flows.assembly import transports
from hindsea.flows.nightly import compare, log_reading, predict, statistics, track_batch
from hindsea.reports.document import Document


def test_a_voyage_whose_responses_cannot_be_computed_does_not_stop_the_night(yard, monkeypatch):
    def singular(passage):
        if passage.transport.id == "second":
            raise np.linalg.LinAlgError("Singular matrix")
        return ()

    for name in ("first", "second", "third"):
        yard.voyage(
            name, "[cargo]\nweight_t = 500\n[long_term]\nlevels = { roll = 9 }\n[design]\nhs_m = 6", vessel=name
        )
    yard.run()
    for name in ("first", "second", "third"):
        yard.log(f"{name}.csv", vessel=name, count=9, sea_height_m={4: 6.5})
    yard.write("hindsea.toml", "[design]\nrisk = 0.02")
    with monkeypatch.context() as patched:
        patched.setattr(responses, "FUNCTIONS", (singular,))
        summary = yard.run()
        assert list(summary.refused) == ["voyages/second.toml"]
        assert "Singular matrix" in summary.refused["voyages/second.toml"]
        assert yard.run().refused == {}
        assert yard.one("SELECT source_file FROM rejects") == "voyages/second.toml"
    revisions = "SELECT voyage, max(revision) FROM revisions GROUP BY 1 ORDER BY 1"
    assert yard.rows(revisions) == [("first", 2), ("second", 1), ("third", 2)]
    waves = "SELECT engineering, verdict FROM voyage_comparisons WHERE quantity = 'wave_height'"
    assert yard.rows(waves) == [(6, "exceeded")] * 3
    in_areas = "SELECT unknown_because FROM comparisons WHERE voyage = 'second' AND quantity = 'wave_height'"
    assert {"Singular matrix" in reason for (reason,) in yard.rows(in_areas)} == {True}


def test_a_table_that_can_no_longer_be_read_lowers_no_design_value(yard):
    rows = "Hs,share\n0-2,0.1\n2-4,0.3\n4-6,0.3\n6-8,0.15\n8-10,0.1\n10-12,0.04\n12-14,0.01\n"
    yard.write("climate/rough.csv", "March\n" + rows)
    notes = yard.write("climate/rough.csv.toml", "area = 24")
    yard.voyage()
    yard.run()
    notes.unlink()
    yard.voyage("later", vessel="SHIP2")
    summary = yard.run()
    assert list(summary.refused) == ["climate/rough.csv"]
    assert yard.rows("SELECT voyage, revision FROM revisions") == [("east", 1)]
    assert sum("while climate/rough.csv is refused" in warning for warning in summary.warnings) == 2


def test_any_error_in_any_step_refuses_only_its_voyage_and_a_full_disk_fails_the_run(yard, monkeypatch, hindsea):
    def fail(module, name, applies, error):
        real = getattr(module, name)

        def failing(*given, **named):
            if applies(*given):
                raise error
            return real(*given, **named)

        patched.setattr(module, name, failing)

    names = ("sound", "read", "tracked", "planned", "sailed", "compared", "tallied", "ahead")
    for name in names:
        yard.voyage(name, "[long_term]\nlevels = { wave_height = 5 }\n[design]\nhs_m = 6", vessel=name)
        yard.log(f"{name}.csv", vessel=name, count=9, sea_height_m={4: 6.5})
    yard.log("large.csv", vessel="large", count=3)
    exceeded = "SELECT voyage FROM voyage_comparisons WHERE verdict = 'exceeded' AND quantity = 'wave_height'"
    short = MemoryError()
    with monkeypatch.context() as patched:
        fail(transports, "planned_route", lambda voyage, *_: voyage.vessel == "read", RecursionError("too deep"))
        fail(log_reading, "read_log", lambda source, _: "large" in source.name, short)
        fail(
            track_batch,
            "track_vessels",
            lambda reports, *_: (reports["vessel"] == "tracked").any(),
            RuntimeError("lost"),
        )
        fail(predict, "_planned", lambda _, voyages: "planned" in voyages, OSError("a library's own"))
        fail(predict, "predict_sailed", lambda visits, *_: (visits["voyage"] == "sailed").any(), short)
        fail(compare, "compare_voyages", lambda seen, own, *_: own and "compared" in {*seen.voyages["voyage"]}, short)
        fail(compare, "tallies", lambda case, *_: case.transport.id == "tallied", short)
        fail(statistics, "chances_ahead", lambda case, *_: case.transport.id == "ahead", short)
        refused = yard.run().refused
    files = {f"voyages/{name}.toml" for name in names if name not in ("sound", "tracked")}
    assert set(refused) == {*files, "tracked", "inbox/large.csv"}
    assert "RecursionError: too deep" in refused["voyages/read.toml"]
    assert {"sound", "compared", "tallied", "ahead"} <= {voyage for (voyage,) in yard.rows(exceeded)}
    assert yard.one("SELECT reports FROM voyages WHERE voyage = 'tracked'") == 0

    # With no file changed, each is tried again.
    assert yard.run().refused == {}
    assert yard.rows("FROM rejects") == []
    assert sorted(yard.rows(exceeded)) == sorted((name,) for name in names)
    assert yard.one("SELECT count(*) FROM observations") == 9 * len(names) + 3

    yard.voyage("later", vessel="later")
    with monkeypatch.context() as patched:
        fail(transports, "planned_route", lambda *_: True, OSError(errno.ENOSPC, "No space left on device"))
        full = hindsea("run", "-w", yard.root, "--direct", "--no-reports")
    assert (full.status, "No space left" in full.err) == (1, True)


def test_a_page_that_cannot_be_drawn_says_so_and_the_others_are_drawn(yard, monkeypatch, hindsea):
    def report(data, basis):
        if data.voyage.voyage == "bad":
            raise OverflowError("too many cells")
        return Document("Voyage report", "Drawn well", "", [], [], [], simulated=False)

    for name in ("bad", "good"):
        yard.voyage(name, vessel=name)
    monkeypatch.setattr("hindsea.reports.pages.voyage.voyage_report", report)
    for name in ("area.area_report", "fleet.fleet_report"):
        monkeypatch.setattr(f"hindsea.reports.pages.{name}", lambda *_: 1 / 0)
    refused = yard.run(reports=True).refused
    assert "too many cells" in refused.pop("bad")
    assert {page.split("/")[1] for page in refused} == {"index.html", "areas"}
    assert all("division by zero" in (yard.root / page).read_text() for page in refused)
    assert "too many cells" in (yard.root / "reports/voyages/bad.html").read_text()
    assert "Drawn well" in (yard.root / "reports/voyages/good.html").read_text()
    assert hindsea("report", "-w", yard.root).status == 3
    assert hindsea("report", "-w", yard.root, "--voyage", "bad").status == 1
