"""What the history blames for a change."""

from types import SimpleNamespace

from hindsea.flows.nightly.fingerprints import cause, climate_parts, fingerprint, override_part


def sailed(reports, areas, tables, **more):
    climate = SimpleNamespace(areas=SimpleNamespace(digest="outlines"), digests=tables)
    return fingerprint(reports=reports, **climate_parts(climate, areas), **more)


def test_the_climate_is_blamed_when_it_changes_and_not_when_the_route_does():
    tables = {23: "a", 24: "b"}
    before = sailed(1, [23, 24], tables)
    assert cause(before, sailed(2, [23], tables)) == cause(sailed(2, [23], tables), before) == "changed: its reports"
    assert cause(before, sailed(1, [23, 24], tables | {24: "c"})) == "changed: the climate"
    assert cause(before, sailed(2, [23], tables | {23: "c"})) == "changed: its reports; the climate"


def test_an_override_is_blamed_when_it_comes_or_goes_and_not_while_it_stands():
    part = override_part("reject", "Misread")
    without, with_it, later = sailed(1, [], {}), sailed(2, [], {}, **{part: 1}), sailed(3, [], {}, **{part: 1})
    assert cause(without, with_it, {part: "misread"}) == "changed: its reports; misread"
    assert cause(with_it, later, {part: "misread"}) == "changed: its reports"
    assert cause(with_it, without) == "changed: its reports; an override no longer applies"
