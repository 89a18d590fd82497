import datetime as dt
import zipfile

import openpyxl
import pytest

from hindsea import flows
from hindsea.models import InputError


@pytest.mark.parametrize(
    "text",
    [
        "a,b c\n1.5,2.5\n",
        "Title, with a comma\na;b c\n1,5;2,5\n",
        "a\tb c\r1,5\t2,5",
        "a | b c\r\n1.5 | 2.5\r\n",
        "a    b c\n1.5  2.5\n",
        'a "b c"\n 1,5 2,5\n',
        "sep=~\na~b c\n1.5~2.5\n",
        "Made, by, us\n\na;b c\n34°12'N;1'\n1,5;2,5\n",
        '"a", "b c"\n"1,5", "2,5"\n',
        "```csv\na,b c\n1.5,2.5\n```\n",
    ],
)
def test_the_separator_is_found(sheet_of, text):
    sheet = sheet_of(text)
    assert ("a", "b c") in sheet.cells
    assert sheet.last_numbers == [1.5, 2.5]


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        *[(name, "Skjærgård") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")],
        *[("cp1252", word) for word in ("Swan", "Åsa", "São João", "Müller 1½")],
        ("cp1251", "Академик Федоров"),
        ("gb18030", "新光华"),
        ("cp932", "さくら丸"),
    ],
)
def test_the_encoding_is_found(sheet_of, encoding, word):
    sheet = sheet_of(f"ship,lat,lon\n{word},34°12,18°30\n".encode(encoding))
    assert sheet.cells == [("ship", "lat", "lon"), (word, "34°12", "18°30")]


@pytest.mark.parametrize("encoding", ["cp850", "mac_roman"])
def test_a_code_page_that_garbles_the_degree_sign_is_refused(sheet_of, encoding):
    with pytest.raises(InputError, match=r"table\.csv.*give its encoding"):
        sheet_of("ship,lat\nCôte,34°12\nCôte,34º15\n".encode(encoding))


def test_rows_that_windows_added_to_utf8_do_not_garble_the_others(sheet_of):
    assert sheet_of("Côte\n".encode() + "Côte\n".encode("cp1252")).cells == [("Côte",)] * 2


def test_quotes_that_never_close_do_not_hold_up_the_search_for_the_separator(sheet_of):
    assert sheet_of(("a;b;" + ' "x' * 30_000 + "\n") * 10).separator == ";"


def test_rows_keep_their_lines_past_blank_rows_breaks_in_cells_and_stray_quotes(sheet_of):
    sheet = sheet_of('a,b\n\n1,"two\nlines"\n3,"stray\n4,x\n5\n6,7,8\n', columns=2)
    expected = [(3, ("1", "two\nlines")), (5, ("3", '"stray')), (6, ("4", "x")), (7, ("5",)), (8, ("6", "7", "8"))]
    assert sheet.rows[1:] == expected
    assert sheet.lines == [3, 5, 6, 7, 8]
    assert sheet.columns[1] == ["two\nlines", '"stray', "x", "", "7"]
    assert sheet.misfits == {3: 1, 4: 3}


def test_two_stray_quotes_do_not_swallow_the_rows_between_them(sheet_of):
    assert len(sheet_of('1,2,3,4,"5\n1,2,3,4,5\n1,2,3,4,5"\n').rows) == 3
    assert len(sheet_of('1,"2,3,4,5\n1,2",3,4,5\n').rows) == 2


def test_a_workbook_gives_text_on_the_lines_that_a_spreadsheet_shows(sheet_of, tmp_path):
    book = openpyxl.Workbook()
    for column, value in enumerate([0.1 + 0.2, 12, dt.datetime(2024, 3, 1, 6), dt.time(6, 30), " x "], 2):
        book.active.cell(3, column, value)
    book.create_sheet("empty")
    book.save(tmp_path / "book.xlsx")
    sheet = sheet_of((tmp_path / "book.xlsx").read_bytes(), "book.xlsx")
    assert sheet.rows == [(3, ("", "0.3", "12", "2024-03-01 06:00:00", "06:30:00", "x"))]
    assert sheet.place == 'book.xlsx, sheet "Sheet"'


def test_a_far_off_cell_is_refused_and_does_not_end_the_process(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=r"far from the others|columns"):
        flows.read_log(tmp_path / "book.xlsx", workspace=tmp_path)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, lower_limits):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 20_000)
    lower_limits(table_bytes=10_000)
    with pytest.raises(InputError, match="unpacked, holds 20 kB, and the limit is 10 kB"):
        flows.read_log(tmp_path / "book.xlsx", workspace=tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (bytes(range(256)) * 9, "neither text nor a workbook"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"a,b\n" + b"x" * 100_001, "line 2 is longer than the limit of 100 kB"),
        (b"a," * 1000 + b"a", "1,001 columns"),
    ],
    ids=range(7),
)
def test_what_is_no_table_is_refused_with_the_cause(sheet_of, content, message):
    with pytest.raises(InputError, match=message):
        sheet_of(content)
