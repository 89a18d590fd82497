import io

import openpyxl
import pandas as pd
import pytest

from hindsea.models import InputError

TABLE = "Date,Time UTC,Lat,Lon,Sea (m)\n2024-03-15,06:00,1,2,3\n"


def test_the_example_log_gives_what_pandas_reads_from_it(inbox, repository):
    path = repository / "examples/cape/inbox/made-up-deck-log.csv"
    read, expected = inbox.read(path.read_bytes()), pd.read_csv(path)
    numbers = list(expected.columns[2:])
    pd.testing.assert_frame_equal(read.rows[numbers].reset_index(drop=True), expected[numbers].astype(float))
    assert (read.times[0], set(read["utc_offset_h"]), read.warnings) == ("1987-09-08 22:00", {2}, "")


def test_what_check_prints_reads_back(inbox, cape, hindsea):
    path = cape / "inbox/made-up-deck-log.csv"
    again, first = inbox.read(hindsea("check", path, "--format", "csv").out), inbox.read(path.read_bytes())
    columns = ["time_utc", "measured", *first.numbers]
    pd.testing.assert_frame_equal(again.rows[columns], first.rows[columns])
    assert not again.warnings


def test_parquet_gives_the_rows_of_the_csv(inbox, repository):
    path = repository / "examples/cape/inbox/made-up-deck-log.csv"
    table = pd.read_csv(path, parse_dates=["time"]).astype({"lat": "float32", "vessel": "category"})
    pd.testing.assert_frame_equal(inbox.read(table.to_parquet(), "a.parquet").rows, inbox.read(path.read_bytes()).rows)


def test_a_form_with_titles_grouped_headers_units_and_a_footer_accounts_for_every_row(inbox):
    read = inbox.read("""
        ACME HEAVY LIFT;;;;;;;;;;;
        Vessel:;Mighty Swan;;Voyage:;12;;;;;;;
        ;;;;;;;;;;;
        Date;Time;Position;;Wind;;Swell;;;Current;;Remarks
        ;;Lat;Long;Dir;Speed;Dir;Height;Period;Dir;Speed;
        ;UTC;;;;m/s;;ft;s;;kn;
        15.03.2024;0600;34 30 S;18 15 E;SW;10;225;10;12;90;1,5;
        Pilot off;;;;;;;;;;;
        ;;;;;;;;;;;
        Date;Time;Position;;Wind;;Swell;;;Current;;Remarks
        ;;Lat;Long;Dir;Speed;Dir;Height;Period;Dir;Speed;
        ;UTC;;;;m/s;;ft;s;;kn;
        15.03.2024;1200;35 00 S;19 00 E;W;5;270;5;11;90;1,0;"heavy rain;
        lashings checked"
        16.03.2024;0600;;;;;;;;;;
        Average;;;;;7,5;;7,5;;;;
        Master:;A. N. Other;Date:;16.03.2024;;;;;;;;
    """)
    assert (read["vessel"], read["source_line"], read["lat"]) == (["Mighty Swan"] * 2, [7, 13], [-34.5, -35])
    assert read["swell_height_m"] == pytest.approx([3.048, 1.524])
    assert read["wind_speed_kn"] == pytest.approx([19.438, 9.719], abs=1e-3)
    assert read["speed_kn"] == [None, None]
    assert read.summary.skipped == {
        "title or note": 4,
        "blank row": 1,
        "repeated header": 3,
        "row with no position or values": 1,
        "total or average": 1,
    }
    assert read.warnings.startswith('Unknown columns, not read: "Current Dir", "Current Speed kn"')


@pytest.mark.parametrize(
    "title",
    [
        *(
            "Vessel: Blue Swan",
            "Ship's name,Blue Swan",
            "M/V Blue Swan - Deck log",
            "Noon report MV Blue Swan, voyage 3",
        ),
        *("# vessel = Blue Swan", "Deck log of Blue Swan", "Vessel: Blue Swan   IMO: 9000001", "Blue Swan deck log"),
    ],
)
def test_the_ship_is_found_in_a_title(inbox, title):
    assert inbox.read(f"{title}\n{TABLE}")["vessel"] == ["Blue Swan"]


def test_the_folder_names_the_ship_as_a_last_resort(inbox):
    read = inbox.read(TABLE, "Blue Swan/2024/noon reports/log.csv")
    assert read["vessel"] == ["Blue Swan"]
    assert "folder's name" in read.warnings
    assert inbox.read(f"Vessel: Tern\n{TABLE}", "Blue Swan/log.csv")["vessel"] == ["Tern"]
    with pytest.raises(InputError, match="names no ship"):
        inbox.read(f"Acme Shipping noon report\n{TABLE}", "2024/log.csv")


def test_titles_and_footers_give_units_and_the_zone(inbox):
    read = inbox.read(
        "Vessel: Swan,ZD +4\nDate,Time,Sea,Wind\n2024-03-15,06:00,10,5\nHeights in feet. Wind in Beaufort.\n"
    )
    assert (read.times, read["sea_height_m"], read["wind_speed_kn"]) == (
        ["2024-03-15 10:00"],
        [pytest.approx(3.048)],
        [19],
    )
    assert "assumed" not in read.warnings


def test_a_second_header_or_title_starts_a_new_table(inbox):
    read = inbox.read(f"Vessel: Swan\n{TABLE}\nVessel: Tern\n2024-03-15,06:00,1,2,4\n"
                      "Sea (ft),Time UTC,Date\n10,12:00,2024-03-15\nMV Petrel passed to port\n5,18:00,2024-03-15\n")  # fmt: skip
    assert read["vessel"] == ["Swan", "Tern", "Tern", "Tern"]
    assert read["sea_height_m"] == pytest.approx([3, 4, 3.048, 1.524])


def test_a_unit_row_that_contradicts_the_header_or_a_forecast_group_is_not_passed_over(inbox):
    read = inbox.read("Ship,UTC,Lat,Lon,Sea (m)\n,,deg,deg,ft\nSwan,2024-03-15 06:00,1,2,3\n")
    assert (read["sea_height_m"], read["lat"]) == ([None], [1])
    read = inbox.read(",,Observed,Forecast\nShip,UTC,Sea (m),Swell (m)\nSwan,2024-03-15 06:00,1,2\n")
    assert (read["sea_height_m"], read["swell_height_m"]) == ([1], [None])


@pytest.mark.parametrize(
    "row", ["Swan,2024-03-15 09:00,1,5,2,", "Swan,2024-03-15 09:00,2,", ",2024-03-15 09:00,1,2,", "Swan,20"]
)
def test_a_row_whose_values_could_have_shifted_or_that_has_no_ship_is_rejected(inbox, row):
    good = [f"Swan,2024-03-15 0{hour}:00,1,2," for hour in range(4)]
    read = inbox.read("\n".join(["Ship,UTC,Sea (m),Swell (m),Wind (kn)", *good, row]))
    assert read.rejects[["source_line", "text"]].to_numpy().tolist() == [[6, row]]


def test_separators_that_end_every_row_and_remarks_that_are_left_out_do_no_harm(inbox):
    assert inbox.read("Ship,UTC,Sea (m)\nSwan,2024-03-15 06:00,1,\nSwan,2024-03-15 12:00,2,\n")["sea_height_m"] == [
        1,
        2,
    ]
    assert inbox.read("Ship,UTC,Sea (m),Remarks\nSwan,2024-03-15 06:00,1\nSwan,2024-03-15 12:00,2\n")[
        "sea_height_m"
    ] == [1, 2]


def test_a_blank_template_is_a_log_and_a_file_of_bad_rows_is_refused(inbox):
    assert inbox.read("vessel,time,lat,lon,sea_height_m\n").summary.stored == 0
    with pytest.raises(InputError, match=r"none of its 2 rows can be read. Line 2: The row has 4 cells"):
        inbox.read("Ship,UTC,Sea (m)\nSwan,2024-03-15 06:00,1,5\nSwan,2024-03-15 12:00,2,5\n")


def test_text_that_looks_like_code_stays_as_it_was_logged(inbox):
    names = ["=1+1", "<b>x</b>", "x'); DROP TABLE t;--", "#eval[x]"]
    rows = [f"{name},2024-03-15 06:00,1" for name in names]
    assert inbox.read("\n".join(["Ship,UTC,Sea (m)", *rows]))["vessel"] == names


def test_a_workbook_is_read_sheet_by_sheet_with_its_merged_cells(inbox):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Cover"
    book.active.append(["Vessel", "Swan"])
    for name, date in (("One", "04/03/2024"), ("Two", "14/03/2024"), ("Old", "15/03/2024"), ("Bad", "soon")):
        sheet = book.create_sheet(name)
        sheet.append([None, None, "Wind", None, None])
        sheet.append(["Date", "UTC", "Dir", "Force", "Speed\n(kn)"])
        sheet.merge_cells("C1:D1")
        sheet.append([date, 600, "N", 5, 12])
        sheet.append([date, 1200, "N", 5, 12])
    book["Old"].sheet_state = "hidden"
    book.save(content)
    read = inbox.read(content.getvalue(), "log.xlsx")
    assert read.times[::2] == ["2024-03-04 06:00", "2024-03-14 06:00"]
    assert (read["source_part"][::2], read["vessel"][0]) == (["One", "Two"], "Swan")
    assert (read["wind_speed_kn"][0], read["speed_kn"][0]) == (19, 12)
    assert read.rejects["source_part"].tolist() == ["Bad"]
    assert '"Cover", "Old" (hidden)' in read.warnings


def test_an_ovd_table_in_a_workbook_is_not_taken_for_a_deck_log(inbox):
    row = {"IMO": 9000001, "Date_UTC": "2024-03-15", "Time_UTC": "12:00", "Event": "Noon", "Swell_Force": 3}
    content = io.BytesIO()
    pd.DataFrame([row]).to_excel(content, index=False)
    read = inbox.read(content.getvalue(), "log.xlsx")
    assert "OVD" in read.summary.format
    assert read["swell_height_m"] == [3]


def test_a_noon_report_with_its_labels_down_the_side_is_read(inbox):
    read = inbox.read(
        "NOON REPORT\nVessel:,Swan\nDate:,15 March 2024\nZD:,-2\nLat:,34 30 S\nLong:,18 15 E\nSwell:,10,ft\n"
    )
    assert (read["vessel"], read.times, read["lat"]) == (["Swan"], ["2024-03-15 10:00"], [-34.5])
    assert read["swell_height_m"] == [pytest.approx(3.048)]
