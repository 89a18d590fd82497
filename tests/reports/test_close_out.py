"""What stands before a close-out's signatures, and what goes to its appendices."""

from hindsea.reports.document import Cell, Document, Head, Items, PageTable, Section, Text
from hindsea.reports.pages.close_out import close_out


def split(*sections):
    report = close_out(Document("Voyage close-out", "east", "", [], [], list(sections), simulated=False))
    return ({each.anchor: each.blocks for each in part} for part in (report.sections, report.appendices))


def loads(ratios):
    rows = [[Cell(str(ratio), tone="exceeded" if ratio > 1 else "", bar=ratio)] for ratio in ratios]
    return PageTable([Head("Ratio", numeric=True, prose=False)], rows)


def test_a_long_table_keeps_its_first_rows_and_its_worst_and_is_whole_in_the_appendix():
    whole, fold = loads([0.1] * 4 + [0.2] * 10 + [0.5] * 11 + [1.1]), Section("Every item", [Text("All")], kind="fold")
    body, appendices = split(Section("Loads", [whole, fold], "limits"), Section("Method", [Text("How")], "method"))
    [short] = body.pop("limits")
    assert [row[0].bar for row in short.rows] == [0.1] * 4 + [0.5] * 11 + [1.1]
    assert short.caption == "16 of 26 rows."
    assert (body, appendices) == ({}, {"limits": [whole, fold], "method": [Text("How")]})


def test_exceedances_and_warnings_that_find_no_room_are_counted():
    warnings = Items(list("abcdefg"))
    body, appendices = split(
        Section("Loads", [loads([1.5] * 19)], "limits"), Section("Warnings", [warnings], "warnings")
    )
    assert body["limits"][0].caption == "16 of 19 rows. Of the others, 3 also show an exceedance."
    assert body["warnings"] == [Items([*"abcde", "And 2 more."])]
    assert appendices["warnings"] == [warnings]


def test_what_is_short_stands_once():
    assert list(split(Section("Loads", [loads([0.5])], "limits"))) == [{"limits": [loads([0.5])]}, {}]
