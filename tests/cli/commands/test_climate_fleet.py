import numpy as np
import pytest
from scipy import special

from hindsea.flows.project import Project
from hindsea.ingest.files import DiskFiles
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.design.weather import persistent_normals

RARE = np.array(0.001)


def test_the_fleet_scales_the_climate_only_when_asked_and_only_once(yard, hindsea):
    yard.log(sea_height_m=5.0, wind_speed_kn=10.0)
    yard.voyage()
    yard.run()
    rows = hindsea("climate", "fleet", "-w", yard.root, "--format", "json").json()
    waves, wind = rows[:2]
    area, builtin = waves["area"], builtin_climate()
    assert not (yard.root / "climate").exists()

    # The mean of n values of an AR(1) process, by generalised least squares, has the variance 1 / sum(R^-1).
    steps = np.arange(wind["reports"])
    effective = np.linalg.inv(np.exp(-6 / 24 * np.abs(steps[:, None] - steps))).sum()
    ratio = 10 * 1852 / 3600 / builtin.wind[area, 3].mean_ms
    assert (wind["effective_reports"], wind["observed_over_climate"]) == pytest.approx((effective, ratio))
    assert wind["factor"] == pytest.approx((25 + effective * ratio) / (25 + effective))
    assert waves["factor_low"] < waves["factor"] < waves["factor_high"]

    assert "unsafe side" in hindsea("climate", "fleet", "--use", "--also-lower", "-w", yard.root).err
    assert any("lowers the climate" in warning for warning in yard.run().warnings)
    assert hindsea("climate", "fleet", "-w", yard.root, "--format", "json").json() == [*map(pytest.approx, rows)]
    climate = Project(DiskFiles(yard.root)).climate
    scaled = climate.waves[area, 7].height_m(RARE) / builtin.waves[area, 7].height_m(RARE)
    assert scaled == pytest.approx(waves["factor"], abs=1e-3)
    assert climate.waves[area, 7].source == f"fleet to 2020-03-11 (x{waves['factor']:.2f}) and built-in"

    for words in (["--use"], ["--use", "--raise-only"]):
        assert "leaves out the factors below 1" in hindsea("climate", "fleet", *words, "-w", yard.root).err
        assert Project(DiskFiles(yard.root)).climate.wind[area, 3] == builtin.wind[area, 3]

    yard.write("climate/own.csv", f"Area {area} annual\nHs,n\n0.5,300\n1.5,400\n2.5,200\n3.5,10\n")
    climate = Project(DiskFiles(yard.root)).climate
    assert climate.waves[area, 7].source.startswith("climate/own.csv (all year), scaled")
    assert f"not applied to area {area}," in climate.warnings[-1]


def test_a_simulated_sea_a_quarter_above_the_climate_is_found_within_the_interval(yard):
    [area], _ = builtin_climate().areas.locate(np.array([35.0]), np.array([-35.0]), 0)
    random, count = np.random.default_rng(5), 29
    for number in range(120):
        waves = builtin_climate().waves[area, number % 12 + 1]
        normals = persistent_normals(random, 6.0 * np.arange(count), 24, 1)[:, 0]
        heights = (1.25 * waves.height_m(special.ndtr(normals))).round(1)
        start, lon = f"{2000 + number // 12}-{number % 12 + 1:02}-01", -39 + 0.25 * np.arange(count)
        yard.log(f"{number}.csv", start=start, count=count, lon=lon, sea_height_m=heights)
    yard.run()
    low, high = yard.one("SELECT factor_low, factor_high FROM fleet_climate WHERE quantity = 'wave_height'")
    assert 1.1 < low < 1.25 < high < 1.4
    assert yard.rows("SELECT area FROM store.areas WHERE southern AND area IN (23, 90)") == [(90,)]
