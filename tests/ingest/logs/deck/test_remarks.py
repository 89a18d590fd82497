import pytest


@pytest.mark.parametrize(
    "header", ["Remarks", "REMARK:", "Master's comments", "Notes (if any)", "Remarks / events", "wx_remarks", "Uwagi"]
)
def test_a_column_of_remarks_is_known_by_its_first_or_last_word(inbox, header):
    read = inbox.cells(f"Sea (m);{header}", "1;Hove to, 9 m seas", "2;")
    assert (read["remarks"], read["sea_height_m"]) == (["Hove to, 9 m seas", None], [1, 2])


def test_a_header_that_only_points_to_a_note_holds_no_remarks(inbox):
    assert "remarks" not in inbox.cells("Sea (m);Visibility (see note)", "1;5").rows


def test_remarks_are_joined_tidied_and_bounded(inbox):
    cells = ["Rain;Fog", "nil;- - -", "None.;NTR", '"two\nlines";\x1b[31mred\u202e\x07', "ditto;n/a", f"{'la' * 900};x"]
    read = inbox.cells("Sea (m);Remarks;Comments", *(f"1;{each}" for each in cells))
    assert read["remarks"] == ["Rain | Fog", None, None, "two lines | red", "two lines", "la" * 498 + "l..."]


def test_a_mapping_names_or_ignores_remarks(inbox):
    inbox.put("own.toml", 'files = "*"\n[columns]\nStory = "remarks"\nNotes = "ignore"')
    assert inbox.cells("Sea (m);Story;Notes", "1;Hove to;private")["remarks"] == ["Hove to"]
