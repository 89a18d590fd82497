"""Made-up files, each of a kind that real ships' instruments write."""

from pathlib import Path

import numpy as np
import pytest

CASES = Path(__file__).parents[3] / "cases/instruments"
ROLLS = {"roll_max_deg": 5, "roll_period_s": 12}
RIGHT = {
    "two-receivers.nmea": ("2024-03-05", ROLLS),
    "gps-week-rollover.nmea": ("2024-03-05", ROLLS),
    "moored-hdg.nmea": ("2024-03-05", {"heading_deg": 290, "wind_speed_kn": 20, "wind_from_deg": 269}),
    "xdr-suffixed-names.nmea": ("2024-03-05", ROLLS | {"pitch_max_deg": 2.5}),
    "scs-logger-prefix.raw": ("2024-03-15", ROLLS),
    "trajectory.nc": ("2024-03-15", ROLLS | {"lat": -35.2}),
    "heading-unit-with-remark.nc": ("2024-03-15", ROLLS | {"heading_deg": 90}),
    "date-and-hour.csv": ("2024-03-05", ROLLS | {"speed_kn": np.nan}),
    "gns-ths-mda.nmea": ("2024-03-05", {"lat": -35.2, "heading_deg": 95, "wind_speed_kn": 30, "wind_from_deg": 230}),
    "vwr.nmea": ("2024-03-05", {"wind_speed_kn": 30, "wind_from_deg": 90}),
    "inclinometer-hrm.nmea": ("2024-03-05", ROLLS),
    "wind-only.nc": ("2024-03-15", {"wind_speed_kn": 29.16, "wind_from_deg": 230}),
}


@pytest.mark.parametrize("name", RIGHT)
def test_each_case_gives_one_measured_report(read, name):
    (day, values), log = RIGHT[name], read(CASES / name)
    row = log.only
    assert (f"{row['time_utc']:%Y-%m-%d %H}", row["measured"], log.rejects) == (f"{day} 10", True, {})
    assert row[list(values)].to_dict() == pytest.approx(values, abs=0.01, nan_ok=True)
    assert row["vessel"] == ("Test Carrier" if name.endswith((".nc", ".csv")) else "SHIP")
