from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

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


def test_a_table_as_people_type_it(history, repository):
    first, second = history((repository / "tests/cases/tables/voyages-as-typed.csv").read_bytes())
    assert (first["departure"], first["design"]["hs_m"], responses(first)) == (
        datetime(2024, 3, 1),
        8.5,
        {"roll_deg": 12},
    )
    assert (second["departure"], second["design"]["hs_m"]) == (datetime(1987, 8, 15), 9)

    voyages = history(
        "Voyage No.;Ship name;Client;Date sailed;Arrival date;Design Hs (ft);1-min wind;Draught;Max roll",
        "1987",
        "Total;Swan;Acme;15 Aug 1987;tbc;30;35 m/s;8 m;20°",
        'A-2;";Acme;1 Oct 1987;—;8,5 m;30;9;n.a.',
        "Average;;;;;29;;;",
        "Values are from the approved manuals",
    )
    assert [(each["id"], each["vessel"], each["arrived"]) for each in voyages] == [
        ("Total", "Swan", None),
        ("A-2", "Swan", None),
    ]
    values = [
        (each["design"]["hs_m"], each["design"]["wind_1min_kn"], each["condition"]["draft_m"]) for each in voyages
    ]
    assert values == [pytest.approx((9.144, 68.03, 8), rel=1e-4), pytest.approx((8.5, 58.315, 9), rel=1e-4)]
    assert list(map(responses, voyages)) == [{"roll_deg": 20}, {}]


def test_a_workbook_is_read_too(history, tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (["voyage", "vessel", "departure", "hs_m"], [12, "A", date(1988, 1, 2), 7.5], [13, "A", 43906, 7]):
        book.active.append(row)
    book.save(tmp_path / "voyages.xlsx")
    past, later = history((tmp_path / "voyages.xlsx").read_bytes(), name="voyages.xlsx")
    assert later["departure"] == datetime(2024, 3, 17)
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
        (["vessel,departure,hz_m", "A,1988-01-02,20"], 'line 1: "hz_m" is not a column .* Did you mean "hs_m"'),
        (["vessel,departure,exclde", "A,1988-01-02,towed"], 'Did you mean "exclude"'),
        (["vessel,departure,Hs", "A,1988-01-02,12"], '"Hs": its numbers have no unit'),
        (["vessel,departure,Hs (m)", ",,ft", "A,1988-01-02,12"], 'the heading says m, and the row below it "ft"'),
        (["vessel,departure,Hs (m)", "A,1988-01-02,12 kn"], 'line 2, "Hs .m.": "kn" cannot be converted to m'),
        (["vessel,departure", ",LT", "A,1988-01-02 06:00"], "not in UTC"),
        (["voyage,vessel,departure", "A-1,,", "A-2,A,1988-01-02"], "line 2"),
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
