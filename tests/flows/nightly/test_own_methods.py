"""A voyage's own fit and hindcast, through the nightly steps."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

WAVES = "FROM voyage_comparisons WHERE quantity = 'wave_height'"


def test_the_expected_chance_follows_the_voyages_own_fit(yard):
    """The table is Weibull's with scale 2.5 m and shape 2, so that fit returns it."""
    below = 1 - np.exp(-((np.arange(9) / 2.5) ** 2))
    rows = [f"{low}-{low + 1},{share:.8f}" for low, share in enumerate(np.diff(below, append=1))]
    yard.write("climate/all.csv", "\n".join(["Areas 23 and 24 and 25: all year", "Hs,share", *rows]))
    yard.write("hindsea.toml", "[climate]\nlongest_season_months = 12")
    for fit in ("gumbel", "weibull"):
        yard.voyage(fit, f'method = {{ fit = "{fit}" }}\n[design]\nhs_m = 7', vessel=fit)
        yard.log(f"{fit}.csv", vessel=fit)
    yard.run()
    (gumbel, _), (weibull, count) = yard.rows(f"SELECT expected_chance, usable_values {WAVES} ORDER BY voyage")
    assert weibull == pytest.approx(1 - below[7] ** count, rel=0.01)
    assert gumbel > 2 * weibull


def test_a_rebuild_keeps_what_was_simulated_through_a_hindcast_that_is_gone(yard):
    times = pd.date_range("2019-01-01", "2019-06-01", freq="6h")
    grid = {"time": times, "latitude": [30.0, 35, 40], "longitude": np.arange(-75.0, 0, 5)}
    path = yard.write("climate/made-up/a.nc", "")
    xr.Dataset({"swh": (tuple(grid), np.full((len(times), 3, 15), 3.0), {"units": "m"})}, grid).to_netcdf(path)
    yard.voyage(more='method = { name = "simulation", hindcast = "made-up", voyages = 200 }')
    yard.log(count=9)
    yard.run()
    path.unlink()
    yard.rebuild()
    assert yard.rows("SELECT revision, hs_m FROM revisions") == [(1, pytest.approx(3))]

    yard.run(reports=True)
    assert 'no hindcast "made-up"' in yard.one("SELECT reason FROM rejects WHERE source_file = 'voyages/east.toml'")
    assert yard.rows("SELECT revision, hs_m FROM revisions") == [(1, pytest.approx(3))]
    assert yard.one(f"SELECT engineering, sailed {WAVES}") == (pytest.approx(3), None)
