"""What a night keeps of the earlier ones, and what it warns of."""


def test_the_rates_follow_a_vessel_that_changes_and_one_that_goes(yard):
    rate = (
        "SELECT n, exceeded FROM exceedance_stats "
        "WHERE quantity = 'wave_height' AND level = 'voyage' AND grouping = 'all' AND population = 'detected'"
    )
    for ship in "ABC":
        yard.log(f"{ship}.csv", vessel=ship, sea_height_m={5: 14.0} if ship == "A" else {})
    yard.log("later.csv", vessel="D", start="2021-01-01", count=2)
    yard.run()
    assert yard.one(rate) == (3, 1)
    yard.log("B.csv", vessel="B", sea_height_m={5: 14.0})
    yard.run()
    assert yard.one(rate) == (3, 2)
    yard.write("overrides.toml", '[[withdraw]]\nfile = "A.csv"\nreason = "Another fleet\'s."\n')
    yard.run()
    assert yard.one(rate) == (2, 1)


def test_an_instrument_that_names_no_ship_has_a_warning_until_it_has_her_folder(yard):
    rows = [f"2024-03-05T00:00:{second:02}Z,{(-1) ** second}" for second in range(60)]
    for name in ("inbox/sensor.csv", "inbox/Swan/sensor.csv"):
        yard.write(name, "\n".join(["time,roll_deg", *rows]))
    yard.run()
    assert yard.rows("SELECT source_file FROM warnings WHERE warning LIKE '%join no voyage%'") == [
        ("inbox/sensor.csv",)
    ]
