"""The answer that a rate gives, an area's factor, and warnings by cause."""

import pandas as pd
import pytest
from matplotlib.text import Text

from hindsea.analytics.motions.passage import beyond_limit
from hindsea.analytics.statistics.calibration import Population
from hindsea.flows.summary import RunSummary, troubles
from hindsea.models.settings import Settings
from hindsea.models.voyage.quantities import QUANTITIES
from hindsea.reports.causes import by_cause
from hindsea.reports.charts.fleet import distribution_chart
from hindsea.reports.pages.answers import answer, so_far_sentences
from hindsea.reports.reading import Basis, Row


@pytest.mark.parametrize(
    ("verdict", "with_doubts", "said"),
    [
        ("below", 0, "conservative"),  # 0 of 72 reaches 4.99%
        ("below", 1, "the logs cannot tell"),
        ("consistent with", 3, "too few voyages to tell"),
        ("above", 12, "not conservative"),
    ],
)
def test_a_doubt_never_yields_conservative(verdict, with_doubts, said):
    rate = Row(verdict=verdict, n=72, exceeded_with_doubts=with_doubts, nominal_rate=0.05)
    assert answer(rate, Basis({"comparison.confidence": 0.95}, {}, {})) == said


def test_too_few_voyages_still_say_which_way_each_quantity_leans():
    def rate(quantity, exceeded, with_doubts):
        counts = {"n": 56, "rate": exceeded / 56, "exceeded_with_doubts": with_doubts, "voyages_to_settle": 16}
        return Row(quantity=quantity, verdict="consistent with", nominal_rate=0.05, **counts)

    rates = [rate("waves", 5, 5), rate("wind", 0, 0), rate("roll", 0, 1), rate("pitch", 2, 2)]
    assert list(so_far_sentences(rates, Basis({}, {}, {}), "voyage")) == [
        "No design value was exceeded for wind: 16 more such voyages would show that to be conservative.",
        "The rate is higher than the design accepts for waves, but that may yet be chance.",
    ]


def test_the_axis_of_a_share_ends_at_100():
    whole = {"class_low": 2, "class_high": 3, "observations": 4, "observed_share": 1.0, "climate_share": 0.3}
    labels = [each.get_text() for each in distribution_chart([Row(variable="wave_height", **whole)]).findobj(Text)]
    assert max(int(label) for label in labels if label.isdigit()) == 100


def test_failing_checks_are_one_cause_in_the_readers_words_and_an_unknown_warning_is_its_own():
    failing = [beyond_limit(name) for name in QUANTITIES]
    assert not any("_" in text for text in failing)
    assert by_cause([*failing, "Its track jumps by 20 nm.", "Its track jumps by 30 nm."], str) == [
        ("Its track jumps by 20 nm.", ["Its track jumps by 20 nm.", "Its track jumps by 30 nm."]),
        ("A check fails in the design's own weather.", failing),
    ]


def test_an_area_has_the_factor_and_interval_that_the_fleet_would_from_its_reports_alone():
    rows = [
        (str(voyage), area, band, 10, 20.0 * factor + voyage, 20.0)
        for voyage in range(5)
        for area, factor in ((9, 0.5), (4, 1.4))
        for band in (0, 2)
    ]
    sums = pd.DataFrame(rows, columns=["voyage", "area", "hs_from_m", "n", "observed", "predicted"]).assign(
        vessel="A", quantity="wave_height", basis="climate", hs_to_m=4, visual=0.0
    )
    both, alone = (Population(own, {}, Settings()).calibrate(0.05) for own in (sums, sums[sums["area"] == 9]))
    assert both.by_area.set_index("area")["factor"].to_dict() == pytest.approx({9: 0.6, 4: 1.5})
    assert both.factors["factor"].iloc[0] == pytest.approx(1.05)
    figures = ["voyages", "n", "factor", "ci_low", "ci_high"]
    of_the_area = both.by_area.set_index("area")[figures].loc[9]
    assert of_the_area.tolist() == pytest.approx(alone.factors[figures].iloc[0].tolist())


def test_a_summary_gives_a_shared_cause_one_line_and_never_lets_it_hide_a_rare_one():
    common = [f"v{number:02}: Roll is near resonance: its period is {number}.5 s." for number in range(40)]
    assert troubles(RunSummary(1, warnings=[*common, "z: Its track jumps."])) == [
        "Warning: z: Its track jumps.",
        f"Warning: {common[0]} (39 more like it, on v01, v02, v03 and 36 more: see the view `warnings`.)",
    ]
