"""What cannot be computed for one voyage leaves the others, and her own logged values, to be judged."""

import numpy as np

from hindsea.analytics.quantities import responses


def test_a_voyage_whose_responses_cannot_be_computed_does_not_stop_the_night(yard, monkeypatch):
    def singular(transport, situations, known, settings):
        if transport.id == "second":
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
