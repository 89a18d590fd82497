import numpy as np

from hindsea.models.seakeeping import roll_resonance
from hindsea.models.seakeeping.roll_oscillator import Oscillator
from hindsea.models.seakeeping.roll_resonance import LoggedRolls, resonance
from hindsea.models.seakeeping.spectra import Spectrum
from hindsea.models.seakeeping.wave_systems import WaveSystems
from hindsea.models.settings.engineering import MotionSettings

SPECTRUM = Spectrum.chosen(MotionSettings())


def random_rolls(count=600):
    rng = np.random.default_rng(0)
    hs_m, period_s, heading_deg = (rng.uniform(*ends, (count, 2)) for ends in ((0.5, 4), (4, 14), (0, 360)))
    hs_m[::3, 1], heading_deg[::10], speed_kn = 0, np.nan, rng.uniform(0, 15, count)
    waves = WaveSystems(hs_m, period_s, heading_deg)
    return LoggedRolls(rng.uniform(6, 22, count), rng.uniform(0.01, 0.1, count), waves, hs_m[:, 1] > 0, speed_kn)


def assert_same(found, expected):
    assert found.resonant.tolist() == expected.resonant.tolist()
    for name, values in vars(expected).items():
        assert getattr(found, name)[expected.resonant].tolist() == values[expected.resonant].tolist()


def test_the_first_few_periods_rule_out_no_roll_that_all_of_them_pass(monkeypatch):
    sifted = resonance(random_rolls(), Oscillator(), SPECTRUM)
    monkeypatch.setattr(roll_resonance, "_TELLING", roll_resonance._TRIED)
    assert 50 < sifted.resonant.sum() < 550
    assert_same(sifted, resonance(random_rolls(), Oscillator(), SPECTRUM))


def test_a_roll_is_judged_the_same_whatever_others_are_tested_with_it():
    rolls = random_rolls()
    together = resonance(rolls, Oscillator(), SPECTRUM)
    assert_same(resonance(rolls.take(np.arange(20)), Oscillator(), SPECTRUM), together.take(slice(20)))
