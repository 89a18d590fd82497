from hindsea.flows.commands.check import check


def test_a_swell_that_counts_without_its_wrong_sea_is_doubtful(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text(
        "vessel,time,lat,lon,sea_height_m,sea_period_s,swell_height_m,total_height_m\n"
        "Swan,2024-03-15T06:00Z,-40,10,7,4,2,\n"
        "Swan,2024-03-15T09:00Z,-40,10.5,7,4,2,7.5\n"
        "Swan,2024-03-15T12:00Z,-40,11,3,6,2,\n"
    )
    flags = check(log, tmp_path).flags.query("code == 'partial_waves'")
    assert flags[["source_line", "column_name", "severity"]].to_numpy().tolist() == [[2, "swell_height_m", "doubtful"]]
