"""What stands out in the fleet's record, in plain sentences. The threshold allows for every comparison made."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
import pandas as pd
import scipy

from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from .calibration import Population
from .ratios import Crew, checked_crews

_AGAINST = {
    "climate": "the climate's mean for the same areas and months",
    "as_logged": "what is calculated from the logged waves, heading and speed",
    "calculated": "what is calculated from the logged waves for the worst heading",
}
_REFERENCES = {"instrument": "those measured beside them", "hindcast": "the hindcast's"}
_WOULD_TELL = "A hindcast or measured waves would tell which."
_TAIL_POWER = 10
"""A Weibull chance P falls as the level to the power shape x -ln P: about this, for a shape of 2 and one in 150."""


@dataclass(frozen=True)
class _Finding:
    kind: str
    population: str
    quantity: str
    subject: str | None
    estimate: float
    ci_low: float
    ci_high: float
    voyages: int
    p_value: float
    finding: str


def analyse(
    sums: pd.DataFrame, readings: pd.DataFrame, rates: pd.DataFrame, settings: Settings
) -> dict[str, pd.DataFrame]:
    """The tables of calibration and `findings`, from the voyages' sums and crews' readings.

    Bonferroni's rule shares the false alarms among the comparisons.
    """
    rated = rates[
        (rates["level"] == "voyage") & (rates["n"] >= settings.study.min_voyages) & (rates["expected_rate"] > 0)
    ]
    tables = {str(name): own for name, own in sums.groupby("population")}
    crews = {name: checked_crews(readings[readings["population"] == name], settings) for name in tables}
    populations = {name: Population(own, crews[name], settings) for name, own in tables.items()}
    comparisons = len(rated) + sum(own.tests + len(crews[name]) for name, own in populations.items())
    significance = settings.study.false_alarms / max(comparisons, 1)
    factors, by_height, by_area, found = [], [], [], []
    for name, own in populations.items():
        made = own.calibrate(significance)
        factors.append(made.factors.drop(columns=["unchecked", "stands_out"]).assign(population=name))
        by_height.append(made.by_height.assign(population=name))
        by_area.append(made.by_area.assign(population=name))
        standing_out = made.factors[made.factors["stands_out"]].sort_values("p_value", kind="stable")
        for row in standing_out[standing_out["finding"]].to_dict("records"):
            found.append(_of_the_fleet(row, name) if pd.isna(row["vessel"]) else _of_a_vessel(row, name))
        for row in standing_out[~standing_out["finding"]].drop_duplicates("vessel").to_dict("records"):
            found.append(_of_crew_or_ship(row, name))
        found += _of_crews(crews[name], name, significance, settings)
    found += _of_rates(rated, significance, settings.study.resolution)
    findings = pd.DataFrame(map(asdict, found), columns=[field.name for field in fields(_Finding)])
    return {
        "calibration": pd.concat(factors or [pd.DataFrame()], ignore_index=True),
        "calibration_by_height": pd.concat(by_height or [pd.DataFrame()], ignore_index=True),
        "calibration_by_area": pd.concat(by_area or [pd.DataFrame()], ignore_index=True),
        "findings": findings.assign(comparisons=comparisons),
    }


def _times(estimate: float, low: float, high: float) -> str:
    return f"{estimate:.2f} times ({low:.2f} to {high:.2f})"


def _of_the_fleet(row: Mapping[Any, Any], population: str) -> _Finding:
    figures = row["factor"], row["ci_low"], row["ci_high"]
    label, against = QUANTITIES[row["quantity"]].label.lower(), _AGAINST[row["basis"]]
    text = f"The fleet's logged {label} is {_times(*figures)} {against}."
    if row["basis"] == "climate":
        text += f" That may be routing{', how the crews judge it' if _may_be_misjudged(row) else ''} or the climate."
    elif row["unchecked"]:
        text += f" Either the model is off, or the crews misjudge the waves. {_WOULD_TELL}"
    return _Finding("fleet", population, row["quantity"], None, *figures, row["voyages"], row["p_value"], text)


def _may_be_misjudged(row: Mapping[Any, Any]) -> bool:
    return row["unchecked"] or row["quantity"] != "wave_height"


def _of_a_vessel(row: Mapping[Any, Any], population: str) -> _Finding:
    vessel, figures = row["vessel"], (row["relative"], row["relative_low"], row["relative_high"])
    label, against = QUANTITIES[row["quantity"]].label.lower(), _AGAINST[row["basis"]]
    if row["basis"] == "climate":
        verb, cause = (
            ("logged", "routing, or how it is judged on board") if _may_be_misjudged(row) else ("met", "routing")
        )
        text = (
            f"The {label} that {vessel} {verb} is {_times(*figures)} the other vessels', against {against}. "
            f"That may be {cause}, and says nothing of how she moves."
        )
    else:
        text = f"{vessel}'s logged {label} is {_times(*figures)} the other vessels' in like seas, against {against}."
    return _Finding("vessel", population, row["quantity"], vessel, *figures, row["voyages"], row["p_value"], text)


def _of_crew_or_ship(row: Mapping[Any, Any], population: str) -> _Finding:
    """A crew that reads high and a steady ship leave the same log."""
    vessel, figures = row["vessel"], (1 / row["relative"], 1 / row["relative_high"], 1 / row["relative_low"])
    text = (
        f"For the same motions, {vessel} logs waves {_times(*figures)} as high as the other vessels do. "
        f"The logs cannot show whether that is how waves are judged or the ship herself. {_WOULD_TELL}"
    )
    return _Finding("crew_or_ship", population, "wave_height", vessel, *figures, row["voyages"], row["p_value"], text)


def _of_crews(
    crews: Mapping[str, Crew], population: str, significance: float, settings: Settings
) -> Iterator[_Finding]:
    resolution = settings.study.resolution
    for vessel, crew in crews.items():
        if (chance := crew.reading.p_value(resolution)) < significance:
            figures = crew.reading.value, *crew.reading.interval(settings.comparison.confidence, resolution)
            text = (
                f"{vessel}'s crew logs wave heights {_times(*figures)} {_REFERENCES[crew.reference]}. "
                "Her calibration factors are corrected for that."
            )
            yield _Finding("crew", population, "wave_height", vessel, *figures, crew.voyages, chance, text)


def _of_rates(rates: pd.DataFrame, significance: float, resolution: float) -> Iterator[_Finding]:
    """Only an excess is a finding: weather that persists, and masters who avoid it, both give fewer than expected."""
    exceeded, n = rates["exceeded"].to_numpy(dtype=np.int64), rates["n"].to_numpy(dtype=np.int64)
    # Rounding lifts more values over a design value than it drops below it, since there are more just below.
    allowed = 1 - (1 - rates["expected_rate"].to_numpy(dtype=float)) ** ((1 + resolution) ** _TAIL_POWER)
    chance = scipy.special.bdtrc(exceeded - 1, n, allowed)
    for row in rates.assign(p_value=chance)[chance < significance].to_dict("records"):
        subject = None if row["grouping"] == "all" else f"{row['grouping'].replace('_', ' ')} {row['group_name']}"
        text = (
            f"{QUANTITIES[row['quantity']].label} exceeded its design value on {row['exceeded']} of {row['n']} voyages"
            f"{f' ({subject})' if subject else ''}, where the climate leads one to expect {row['expected_rate']:.0%}."
        )
        figures = row["rate"], row["ci_low"], row["ci_high"]
        yield _Finding("rate", row["population"], row["quantity"], subject, *figures, row["n"], row["p_value"], text)
