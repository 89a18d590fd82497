from datetime import date, datetime

import openpyxl
import pytest

from hindsea.models import InputError

WEATHER = ("hs_m", "mean_periods_s", "wind_1min_kn")


def responses(voyage):
    """The approved values other than those of waves and wind."""
    return {key: value for key, value in voyage["design"].items() if value and key not in WEATHER}


def test_a_row_is_a_voyage_with_approved_values_and_no_route(history):
    first, second = history(
        "voyage,vessel,departed,arrived,from,to,cargo,hs_m,mean_periods_s,wind_1min_kn,roll_deg,gm_m,ballast,notes",
        "007,Mighty A,1987-08-15,1987-09-28 06:00,Gulf of Mexico,Exmouth,jack-up,11.2,8.2 12.5,70,,8,no,fine",
        ",Mighty B,1988-01-02,,,,,,,,,,yes,",
    )
    assert (first["id"], first["title"], first["origin"]) == ("007", "Gulf of Mexico to Exmouth", None)
    assert (first["departure"], first["arrived"]) == (datetime(1987, 8, 15), datetime(1987, 9, 28, 6))
    assert (first["design"]["hs_m"], first["design"]["mean_periods_s"], first["design"]["wind_1min_kn"]) == (
        11.2,
        (8.2, 12.5),
        70,
    )
    assert (responses(first), first["condition"]["gm_m"], first["cargo"]["type"]) == ({}, 8, "jack-up")
    assert (second["id"], second["ballast"], second["design"]["hs_m"]) == ("mighty-b-1988-01-02", True, None)


def test_a_european_spreadsheet_with_a_title_reads_the_same(history):
    (past,) = history(
        "Fleet history;;", "Ship;Departure;Hs (m);Mean periods (s);Roll (°);# Client", "A;2.1.1988;7,5;8,2 9,3;20;B"
    )
    assert (past["departure"], past["design"]["hs_m"], past["design"]["mean_periods_s"]) == (
        datetime(1988, 1, 2),
        7.5,
        (8.2, 9.3),
    )
    assert responses(past) == {"roll_deg": 20}


def test_a_workbook_is_read_too(history, tmp_path):
    book = openpyxl.Workbook()
    for row in (["voyage", "vessel", "departure", "hs_m"], [12, "A", date(1988, 1, 2), 7.5]):
        book.active.append(row)
    book.save(tmp_path / "voyages.xlsx")
    (past,) = history((tmp_path / "voyages.xlsx").read_bytes(), name="voyages.xlsx")
    assert (past["id"], past["departure"], past["design"]["hs_m"]) == ("12", datetime(1988, 1, 2), 7.5)


@pytest.mark.parametrize(
    ("departure", "arrived"),
    [
        ("02/01/1988 18:00", "15/01/1988"),
        ("1/2/1988 6:00 PM", "1/15/1988"),
        ("2 Jan 1988 18:00 UTC", '"January 15th, 1988"'),
        ("1988-01-02T20:00:00+02:00", "19880115"),
    ],
)
def test_the_order_of_day_and_month_is_taken_from_the_dates_that_can_tell(history, departure, arrived):
    (past,) = history("vessel,departure,arrived", f"A,{departure},{arrived}")
    assert (past["departure"], past["arrived"]) == (datetime(1988, 1, 2, 18), datetime(1988, 1, 15, 23, 59, 59))


def test_ports_with_a_speed_are_a_route_to_plan(history):
    (past,) = history(
        "vessel,departure,from,to,avoid,speed_kn,window_from,window_until",
        "A,1988-01-02,Galveston,AUPEX,suez; panama,12,1988-01-01,1988-01-31",
    )
    assert (past["destination"]["port"], past["avoid"]) == ("AUPEX", ("suez", "panama"))
    assert past["departure_window"][1] == datetime(1988, 1, 31, 23, 59, 59)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["name,day", "A,1988-01-02"], "no row of headings"),
        (["vessel,departure,hs_ft", "A,1988-01-02,20"], 'line 1: "hs_ft" is not a column .* Did you mean "hs_m"'),
        (["vessel,ship,departure", "A,A,1988-01-02"], "two columns for vessel"),
        (["vessel,departure", "A,02/01/1988"], 'line 2, "departure": .* day or the month first'),
        (["vessel,departure", "A,15 Marsh 1987"], '"15 Marsh 1987" is not a date'),
        (["vessel,departure,hs_m", "A,1988-01-02,high", "B,1988-01-02,70"], '(?s)line 2, "hs_m".*line 3, design.hs_m'),
        (["vessel,departure,hs_m", "A,1988-01-02,7,5"], "line 2: this row has 4 cells under 3 headings"),
        (["vessel,departure,mean_periods_s", "A,1988-01-02,8.2-12.5"], "is a range"),
        (
            ["id,vessel,departure", "v,A,1988-01-02", "V,B,1988-01-02"],
            "line 3: .* also the voyage of voyages.csv line 2",
        ),
        (["vessel,departure,arrived", "A,1988-01-02,1987-01-02"], "line 2: arrived .* must be later"),
    ],
)
def test_a_table_that_could_be_misread_is_refused_with_its_line(history, lines, message):
    with pytest.raises(InputError, match=message):
        history(*lines)


def test_a_day_of_arrival_lasts_to_its_end_or_to_the_ships_next_departure(history):
    rows = ("A,1988-01-02,1988-01-15", "a,1988-01-15 18:00,1988-01-15", "B,1988-01-02,1988-01-15 00:00")
    arrivals = [f"{past['arrived']:%d %H:%M}" for past in history("vessel,departure,arrived", *rows)]
    assert arrivals == ["15 18:00", "15 23:59", "15 00:00"]
