"""A wrong year or month, in a lone report or a short file."""

from pathlib import Path

HISTORY = Path(__file__).parents[2] / "cases/history"
VOYAGE = (HISTORY / "v1.toml").read_text()
HEADER, *ROWS = (HISTORY / "swan.csv").read_text().splitlines()
STRAYS = "SELECT source_file, count(*) FROM observation_flags WHERE code = 'stray_date' GROUP BY 1"


def send(yard, name, vessel, rows, month="2024-03"):
    yard.write(f"inbox/{name}.csv", "\n".join([HEADER, *rows]).replace("Swan", vessel).replace("2024-03", month))


def test_a_misdated_report_is_flagged_and_named_and_changes_nothing_else(yard):
    # By ship: whether her voyage is declared, how many rows have come, and the month and count of the next ones.
    ships = {
        "LastYear": (True, 32, "2023-03", 1),
        "NextMonth": (True, 32, "2024-04", 1),
        "LastMonth": (True, 32, "2024-02", 3),
        "Passage": (False, 32, "2025-03", 4),
        "PassageMonth": (False, 32, "2024-05", 2),
        "Outnumbered": (True, 3, "2025-03", 5),
        "AllWeek": (True, 12, "2025-03", 14),
        "FirstReport": (True, 0, "2025-03", 1),
    }
    for vessel, (declared, count, _, _) in {"Swan": (True, 32, "", 0), **ships}.items():
        if declared:
            yard.write(f"voyages/{vessel}.toml", VOYAGE.replace("Swan", vessel))
        if count:
            send(yard, vessel, vessel, ROWS[:count])
    yard.run()
    of_the_reports = (
        "runs",
        "alerts",
        "files",
        "observations",
        "observation_flags",
        "warnings",
        "data_quality",
        "vessels",
    )
    before = yard.views(of_the_reports)

    yard.write("inbox/noon-wrong-year.csv", (HISTORY / "noon-wrong-year.csv").read_text())
    for vessel, (_, count, month, more) in ships.items():
        calm = [",".join([*row.split(",")[:4], "1.0", "20"]) for row in ROWS[count : count + more]]
        send(yard, f"{vessel}-next", vessel, calm, month)
    summary = yard.run()
    expected = {"inbox/noon-wrong-year.csv": 1} | {f"inbox/{name}-next.csv": each[3] for name, each in ships.items()}
    assert dict(yard.rows(STRAYS)) == expected
    assert sorted(warning.partition(":")[0] for warning in summary.warnings) == sorted(expected)
    assert yard.views(of_the_reports) == before


def test_true_dates_stand_and_a_misdated_storm_is_not_lost(yard):
    def returning(row):
        cells = row.split(",")
        return ",".join([*cells[:3], f"{2 * 77.2 - float(cells[3]):.2f}", *cells[4:]])

    for vessel in ("Storm", "Back", "Elsewhere", "Accepted", "Swapped"):
        send(yard, vessel, vessel, ROWS[:30] if vessel == "Storm" else ROWS[:32])
    yard.write("voyages/Storm.toml", VOYAGE.replace("Swan", "Storm"))
    send(yard, "storm-next", "Storm", ROWS[30:31], "2025-03")
    send(yard, "back-next", "Back", map(returning, ROWS[32:36]), "2024-04")
    send(yard, "elsewhere-next", "Elsewhere", [ROWS[0].replace("40.00", "60.00")], "2024-06")
    send(yard, "elsewhere-later", "Elsewhere", [ROWS[32].replace("-35,", "-10,")], "2025-03")
    send(yard, "accepted-next", "Accepted", ROWS[32:33], "2025-03")
    send(yard, "swapped-next", "Swapped", [ROWS[32].replace("03-09", "09-03")])
    moored = [row.replace(row.split(",")[3], "57.50").replace("-35,", "-20.15,") for row in ROWS[:12]]
    send(yard, "moored", "Moored", moored)
    send(yard, "moored-again", "Moored", moored[4:6], "2025-03")
    yard.write("overrides.toml", '[[accept]]\nfile = "accepted-next.csv"\nline = 2\nreason = "She did come back"')
    yard.run()
    wrong = STRAYS.replace("GROUP", "AND severity = 'wrong' GROUP")
    assert dict(yard.rows(wrong)) == {"inbox/storm-next.csv": 1, "inbox/swapped-next.csv": 1}
    verdict = (
        "SELECT verdict, unknown_because FROM voyage_comparisons WHERE voyage = 'Storm' AND quantity = 'wave_height'"
    )
    assert yard.one(verdict)[0] == "unknown"
    assert "2025-03-08 15:00" in yard.one(verdict)[1]
