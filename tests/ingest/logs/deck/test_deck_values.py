import pytest
from pytest import approx  # noqa: PT013

from hindsea.models import InputError


def test_every_column_is_read_under_its_own_name_with_no_warning(inbox):
    values = {name: 1 + index / 8 for index, name in enumerate(inbox.cells("Sea (m)", "1").numbers)}
    read = inbox.cells(
        ";".join(values) + ";measured", ";".join(map(str, values.values())).rpartition(";")[0] + ";2;true"
    )
    assert read.numbers.iloc[0].to_dict() == values | {"utc_offset_h": 2}
    assert (read.times, read["measured"], read.warnings) == (["2024-03-01 00:00"], [True], "")


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("List (deg)", "-2.5", "heel_deg", -2.5),
        ("List", "1.5° port", "heel_deg", -1.5),
        ("Max transverse acc (g)", "-0.5", "acceleration_y_max_ms2", 4.903),
        ("Peak acceleration X (m/s²)", "1.2", "acceleration_x_max_ms2", 1.2),
        ("Max vertical acc (mg)", "200", "acceleration_z_max_ms2", 1.961),
        ("Max vertical acc (g)", "1.2", "acceleration_z_max_ms2", 1.961),
        ("acceleration_z_max_ms2", "11", "acceleration_z_max_ms2", 11),
        ("Wind (Bft)", "5", "wind_speed_kn", 19),
        ("Wind force", "5-6", "wind_speed_kn", 22),
        ("Wind force", "7/8", "wind_speed_kn", 34),
        ("Beaufort", "12", "wind_speed_kn", 64),
        ("Wind force (kts)", "8", "wind_speed_kn", 8),
        ("Wind speed [m/s]", "10", "wind_speed_kn", 19.438),
        ("wind_speed_ms", "10", "wind_speed_kn", 19.438),
        ("WindSpeed km/h", "100", "wind_speed_kn", 53.996),
        ("Wind (kn)", "F8", "wind_speed_kn", 37),
        ("Wind (kn)", "10 m/s", "wind_speed_kn", 19.438),
        ("Wind (kn)", "Near gale", "wind_speed_kn", 30.5),
        ("Wind (kn)", "calm", "wind_speed_kn", 0),
        ("Wind Dir/Force", "NW 6", "wind_speed_kn", 24.5),
        ("Wind Dir/Force", "NW 6", "wind_from_deg", 315),
        ("Wind (kn)", "270/15", "wind_from_deg", 270),
        ("Gusts (kt)", "40-45", "wind_max_kn", 45),
        ("Swell Ht ft", "10", "swell_height_m", 3.048),
        ("Swell Ht ft", "6'", "swell_height_m", 1.8288),
        ("Swell (m)", "2-3", "swell_height_m", 2.5),
        ("Swell (m)", "1,5 \u2013 2,5 m", "swell_height_m", 2),
        ("Swell (m)", "nil", "swell_height_m", 0),
        ("Swell (m)", "1,250", "swell_height_m", 1.25),
        ("2nd swell height (m)", "1", "swell2_height_m", 1),
        ("Sea state", "5", "sea_height_m", 3.25),
        ("Sea (Douglas)", "rough", "sea_height_m", 3.25),
        ("Sea height (m)", "55", "sea_height_m", 55),
        ("Wind wave period", "6 s", "sea_period_s", 6),
        ("Hs (m)", "4", "total_height_m", 4),
        ("Wave height (m)", "4", "total_height_m", 4),
        ("Wave height (m);Swell (m)", "4;2", "sea_height_m", 4),
        ("Hs (m);Swell (m)", "4;2", "total_height_m", 4),
        ("Swell dir", "WSW", "swell_from_deg", 247.5),
        ("Swell dir", "NE by N", "swell_from_deg", 33.75),
        ("Swell dir", "South-west", "swell_from_deg", 225),
        ("Swell dir", "350-010", "swell_from_deg", 0),
        ("Swell dir", "045°", "swell_from_deg", 45),
        ("Swell dir (towards)", "90", "swell_from_deg", 270),
        ("Course;Swell dir (rel)", "350;30", "swell_from_deg", 20),
        ("Course;Swell dir", "10;30 port", "swell_from_deg", 340),
        ("Course;Swell dir", "10;stbd beam", "swell_from_deg", 100),
        ("Course", "114", "heading_deg", 114),
        ("COG;Heading", "114;110", "heading_deg", 110),
        ("COG;Heading", "114;", "heading_deg", 114),
        ("SOG (kn)", "12,5", "speed_kn", 12.5),
        ("Roll max", "12", "roll_max_deg", 12),
        ("Max. roll (double ampl.)", "12", "roll_max_deg", 6),
        ("Roll peak-to-peak", "12", "roll_deg", 6),
        ("Roll (double)", "±12", "roll_deg", 12),
        ("Roll", "5P/7S", "roll_deg", 7),
        ("Max roll port;Max roll stbd", "-9;7", "roll_max_deg", 9),
        ("Pitch period (sec)", "9", "pitch_period_s", 9),
        *[("Lat;Lon;Sea (m)", f"1;1;{word}", "sea_height_m", None) for word in ("-", "n/a", "N/A", "NaN", " ", "///")],
    ],
)
def test_a_cell_is_read_in_hindseas_unit(inbox, header, cell, column, value):
    read = inbox.cells(header, cell)
    assert read[column] == [value and approx(value, abs=1e-3)]
    assert "unreadable" not in read.flags["code"].tolist()
    assert "Unknown" not in read.warnings


@pytest.mark.parametrize(
    "header",
    [
        *("Sea temp", "Wind chill", "Forecast wave height", "Current speed", "Engine speed", "Pitch (%)", "ETA"),
        *("Swell height (fathoms)", "Heading (magnetic)", "Min roll", "Swell state", "Sea height m (ft)", "Wind (m)"),
    ],
)
def test_a_column_that_only_resembles_one_of_ours_is_listed_and_not_read(inbox, header):
    read = inbox.cells(f"lat;lon;{header}", "1;2;3")
    assert f'Unknown columns, not read: "{header}"' in read.warnings
    assert read.numbers.count(axis=1).tolist() == [2]


@pytest.mark.parametrize(
    "cell", ["2..5", "say 2", "1/2", ">", "inf", "1e308", "2 kn", "1 5", "#REF!", "2024-03-02", "1\x005"]
)
def test_an_unreadable_cell_is_missing_and_flagged_and_its_row_is_kept(inbox, cell):
    read = inbox.cells("Sea (m);Swell (m)", f"{cell};3", "1;2")
    assert (read["sea_height_m"], read["swell_height_m"]) == ([None, 1], [3, 2])
    assert read.flags[["column_name", "code"]].to_numpy().tolist() == [["sea_height_m", "unreadable"]]
    assert read.flags["detail"][0].startswith(f'"Sea (m)": "{cell[0]}')


def test_a_force_over_twelve_is_unreadable_and_a_column_of_them_refuses_the_file(inbox):
    read = inbox.cells("Wind (Bft)", "34", "6")
    assert read["wind_speed_kn"] == [None, 24.5]
    assert '"34" is not a Beaufort force (0 to 12). If the column holds knots' in read.flags["detail"].str.cat()
    with pytest.raises(InputError, match=r'line 3, "Wind force": "18" is not a Beaufort force'):
        inbox.cells("Wind force", "10", "18", "25", "30", "12")


def test_classes_ranges_and_variable_directions_are_flagged_as_such(inbox):
    read = inbox.cells("Wind dir;Wind (Bft);Sea (m)", "var;2;2-3", class_value="upper")
    assert (read["wind_from_deg"], read["wind_speed_kn"], read["sea_height_m"]) == ([None], [6], [3])
    assert sorted(read.flags["code"]) == ["from_class", "from_class", "no_direction"]


def test_a_missing_unit_is_the_settings_and_is_reported(inbox):
    read = inbox.cells("Sea height;Swell (m);Wind", "10;2;10", height_unit="ft", wind_unit="m/s")
    assert (read["sea_height_m"], read["swell_height_m"]) == ([approx(3.048)], [2])
    assert 'No unit is given for "Sea height": assumed ft (the setting logs.height_unit)' in read.warnings
    assert 'No unit is given for "Wind": assumed m/s' in read.warnings
    assert "No unit" not in inbox.cells("Sea height", "2 m").warnings
    assert "if they are Beaufort forces" in inbox.cells("Wind", "5", "7").warnings


def test_apparent_wind_becomes_true_wind(inbox):
    # 3-4-5: a true wind of 16 kn on the beam of a ship making 12 kn is felt as 20 kn, 53.13 degrees off the bow.
    read = inbox.cells("Heading;Speed (kn);Rel wind dir;Rel wind speed (kn)", "40;12;53.1301;20", ";12;53;20")
    assert read["wind_speed_kn"] == [approx(16, abs=1e-3), None]
    assert read["wind_from_deg"] == [approx(130, abs=1e-3), None]
    assert set(read.flags["code"]) == {"unreadable"}


def test_two_columns_that_claim_one_value_and_differ_refuse_the_file(inbox):
    with pytest.raises(InputError, match=r"columns 3 and 4.* both read as swell_height_m"):
        inbox.cells("Swell (m);Swell (m)", "1;2")


@pytest.mark.parametrize(
    ("header", "cells", "lat", "lon"),
    [
        ("Lat;Lon", "-34,5;18,25", -34.5, 18.25),
        ("Lat;Long", "34°12.6'S;018°30.0'E", -34.21, 18.5),
        ("Lat;Lon", "34º12,6\u2019 S;018º30\u2019.0 W", -34.21, -18.5),
        ("Lat;Lon", "S 34 12 36;E 18 30 00", -34.21, 18.5),
        ("Lat;Lon", "34°12'36\"S;18°30'00\"E", -34.21, 18.5),
        ("Lat;Lon", "34-12.6 South;18.30.0 West", -34.21, -18.5),
        ("Lat;Lon", "3412.6S;01830.0E", -34.21, 18.5),
        ("Lat;Lon", "3412.6S;30.0W", -34.21, -0.5),
        ("Lat;Lon", "341236S;0183000E", -34.21, 18.5),
        ("Lat;Lon", "-0 30;-4 30", -0.5, -4.5),
        ("Lat;Lon", "34.5-;(18.25)", -34.5, -18.25),
        ("Lat;Lon", "10;350", 10, -10),
        ("Lat (°S);Lon (°W)", "34.5;18.25", -34.5, -18.25),
        ("Lat deg;Lat min;N/S;Lon deg;Lon min;E/W", "34;12,6;S;0;30;W", -34.21, -0.5),
        ("Lat deg;Lat min;Lon deg;Lon min", "-0;30;-4;30", -0.5, -4.5),
        ("N/S;Lat;E/W;Lon", "S;34.5;W;18", -34.5, -18),
        ("Lat;N/S;Lon;E/W", "3412.6;S;01830.0;E", -34.21, 18.5),
        ("Latitude;;;Longitude;;", "34;12.6;S;18;30;E", -34.21, 18.5),
        ("Position", "34°12.6'S 018°30.0'E", -34.21, 18.5),
        ("Position", "S34 12.6 / W018 30.0", -34.21, -18.5),
        ("Position", "-34.21, 18.5", -34.21, 18.5),
        ("Lat;Lon;Sea (m)", ";;1", None, None),
        ("Lat deg;Lat min;N/S;Lon deg;Lon min;E/W;Sea (m)", ";;N;;;E;1", None, None),
    ],
)
def test_positions_are_read_in_every_form(inbox, header, cells, lat, lon):
    read = inbox.cells(header, cells)
    assert (read["lat"], read["lon"]) == ([lat and approx(lat)], [lon and approx(lon)])
    assert not read.warnings


@pytest.mark.parametrize("lat", ["34 72.0 S", "34 12 E", "-34 12 N", "95 00 S", "at sea", "34 12-", "34.5 12 S"])
def test_a_position_that_cannot_be_rejects_its_row(inbox, lat):
    read = inbox.cells("Lat;Lon", "34 10 S;18 E", f"{lat};18 E", "34 14 S;18 E")
    assert (read["source_line"], read.rejects["source_line"].tolist()) == ([2, 4], [3])


def test_a_position_over_three_cells_that_lacks_one_is_rejected_and_not_shifted(inbox):
    read = inbox.cells("Lat;min;N/S;Lon;min;E/W", "34;10;S;18;0;E", ";12;S;18;0;E", "34;14;;18;0;E")
    assert read.rejects["source_line"].tolist() == [3, 4]


def test_minutes_typed_as_decimals_are_suspected(inbox):
    cells = [f"{30 + i // 8}.{i * 7 % 60:02};{10 + i // 5}.{i * 11 % 60:02}" for i in range(20)]
    assert '"dd.mm"' in inbox.cells("Lat;Lon", *cells).warnings
