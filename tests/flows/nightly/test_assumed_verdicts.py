"""From a log that leaves something unsaid to its voyage's verdicts."""

import numpy as np

SUBJECTS = [
    # The header, its unit, the column that it replaces, the quantity, and a quiet and a stormy cell.
    ("Wind", "Bft", "wind_speed_kn", "wind_speed", 4, 12),
    ("Wind", "m/s", "wind_speed_kn", "wind_speed", 14.5, 36.5),
    ("Wind", "km/h", "wind_speed_kn", "wind_speed", 30, 215),
    ("Sea", "Douglas", "sea_height_m", "wave_height", 3, 8),
    ("Sea", "ft", "sea_height_m", "wave_height", 6, 33),
    ("Swell", "cm", "sea_height_m", "wave_height", 200, 950),
]
APPROVED = "[design]\nhs_m = 8\nwind_10min_kn = 55\n"


def test_taking_a_unit_a_zone_or_a_rows_date_away_never_turns_exceeded_into_within(yard):
    rng = np.random.default_rng(13)
    for number, (header, unit, column, _, quiet, storm) in enumerate(SUBJECTS):
        row = 4 * int(rng.integers(1, 9)) + 2
        cells = [storm if step == row else quiet * (1 + step % 2) for step in range(41)]
        for form in ("stated", "bare", "misdated"):
            ship, label = f"{form}{number}", f"{header} ({unit})" if form == "stated" else header
            blown = {"wind_speed_kn": {row: 50}} if column == "sea_height_m" else {}
            log = yard.log(f"{ship}.csv", vessel=ship, **blown, **{column: cells})
            lines = log.read_text().replace(column, label).replace("Z,", "," if form == "bare" else "Z,").splitlines()
            if form == "misdated":
                lines[row + 1] = lines[row + 1].replace("2020-03-", "2020-33-")
            log.write_text("\n".join(lines))
            yard.voyage(ship, APPROVED, vessel=ship)
    yard.run()
    verdicts = {row[:2]: row[2] for row in yard.rows("SELECT voyage, quantity, verdict FROM voyage_comparisons")}
    for number, (_, unit, _, quantity, _, _) in enumerate(SUBJECTS):
        assert verdicts[f"stated{number}", quantity] == "exceeded", unit
        assert verdicts[f"bare{number}", quantity] != "within", unit
        assert verdicts[f"misdated{number}", quantity] != "within", unit
