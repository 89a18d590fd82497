"""The card for the bridge: the highest seas by heading, period and speed, on one page and with no colour."""

import math
from importlib.metadata import version
from itertools import pairwise
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from ..analytics.limiting_seas import PERIODS_S, LimitingSeas
from ..analytics.voyage_case import VoyageCase
from ..models.core.plausible import HIGHEST_HS_M
from ..models.voyage.quantities import QUANTITIES
from . import words
from .rendering import typeset

_COLUMNS_S = list(pairwise(PERIODS_S[::2]))
_CURVES_S = list(pairwise((PERIODS_S[0], 8, 12, PERIODS_S[-1])))
_NAMED_BEARINGS = {0: "ahead", 90: "abeam", 180: "astern"}
_RIM_PER_DESIGN = 1.2
_MOST_ITEMS = 4


def card_pdf(case: VoyageCase, seas: LimitingSeas, sha256: str) -> bytes:
    return typeset("card.typ", card(case, seas, sha256))


def card(case: VoyageCase, seas: LimitingSeas, sha256: str) -> dict[str, Any]:
    """What the template sets. Of more than three speeds it has the lowest, the middle and the highest."""
    transport, table = case.transport, seas.table
    speeds_kn = sorted(set(table["speed_kn"]))
    shown_kn = sorted({speeds_kn[0], speeds_kn[(len(speeds_kn) - 1) // 2], speeds_kn[-1]})
    # The height at which a short sea breaks is no limit, and must not stand for the longer periods of its band.
    table = table.assign(
        hs_m=table["hs_m"].mask(table["governed_by"].isna() & (table["hs_m"] < HIGHEST_HS_M), math.inf)
    )
    by_speed = {speed: table[table["speed_kn"] == speed] for speed in shown_kn}
    lowest = {speed: [_lowest(own, *band) for band in _COLUMNS_S] for speed, own in by_speed.items()}
    governing = pd.concat([column for columns in lowest.values() for column in columns]).dropna(subset="governed_by")
    # Far above the design wave a figure would only mislead.
    rim_m = 2 * math.ceil(
        np.nanmin([_RIM_PER_DESIGN * seas.design_hs_m, governing["hs_m"].max() + 0.1, HIGHEST_HS_M]) / 2
    )
    governing = governing[~(governing["hs_m"] > rim_m)]
    letters = dict(zip(governing["governed_by"].value_counts().index, ascii_uppercase, strict=False))
    return {
        "title": transport.id,
        "subtitle": words.joined(" · ", transport.voyage.title, transport.vessel.name),
        "title_block": transport.voyage.document.entries,
        "simulated": case.settings.simulated,
        "basis": _basis(case, seas),
        "rim_m": rim_m,
        "ring_m": 2 if rim_m <= 12 else 4,
        "design_m": _finite(seas.design_hs_m),
        "columns": [_band(*band) for band in _COLUMNS_S],
        "curves": [f"{_band(*band)} s" for band in _CURVES_S],
        "panels": [
            {
                "speed": f"{speed:g} kn",
                "curves": [_curve(_lowest(own, *band), rim_m) for band in _CURVES_S],
                "safe": _curve(_lowest(own, PERIODS_S[0], PERIODS_S[-1]).fillna({"hs_m": 0}), rim_m),
                "rows": _rows(lowest[speed], letters, seas.design_hs_m, rim_m),
            }
            for speed, own in by_speed.items()
        ],
        "legend": [[letter, _check_name(name, governing)] for name, letter in letters.items()],
        "notes": _notes(case, seas),
        "version": version("hindsea"),
        "source": f"{transport.file}, SHA-256 {sha256[:12]}",
    }


def _lowest(table: pd.DataFrame, shortest_s: float, longest_s: float) -> pd.DataFrame:
    """For each heading from ahead, the row with the lowest height in a band of periods, or an unknown one."""
    own = table[table["period_s"].between(shortest_s, longest_s)]
    own = own.sort_values(["heading_deg", "hs_m"], ascending=[False, True], na_position="first")
    return own.drop_duplicates("heading_deg")


def _band(shortest_s: float, longest_s: float) -> str:
    return f"{shortest_s:g}\N{EN DASH}{longest_s:g}"


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None


def _curve(lowest: pd.DataFrame, rim_m: float) -> list[list[float | None]]:
    """Degrees off the bow, each with its height."""
    return [[180 - heading, _finite(min(hs_m, rim_m))] for heading, hs_m in lowest[["heading_deg", "hs_m"]].to_numpy()]


def _rows(columns: list[pd.DataFrame], letters: dict[str, str], design_m: float, rim_m: int) -> list[dict[str, Any]]:
    def cell(hs_m: float, name: str) -> dict[str, Any]:
        if hs_m > rim_m:
            return {"text": "\N{EN DASH}" if math.isinf(hs_m) else f"{rim_m}+", "letter": "", "restricts": False}
        text = "?" if math.isnan(hs_m) else f"{math.floor(10 * hs_m + 1e-6) / 10:.1f}"
        return {"text": text, "letter": letters.get(name, ""), "restricts": not hs_m >= design_m}

    by_column = [[cell(*each) for each in own[["hs_m", "governed_by"]].to_numpy().tolist()] for own in columns]
    bearings = (180 - columns[0]["heading_deg"]).astype(int).tolist()
    return [
        {"from": _NAMED_BEARINGS.get(bearing, f"{bearing}°"), "cells": cells}
        for bearing, *cells in zip(bearings, *by_column, strict=True)
    ]


def _check_name(name: str, governing: pd.DataFrame) -> str:
    items = sorted(set(governing.loc[governing["governed_by"] == name, "item"]) - {""})
    return QUANTITIES[name].label + (f" ({words.listed(items, _MOST_ITEMS)})" if items else "")


def _basis(case: VoyageCase, seas: LimitingSeas) -> list[str]:
    conditions = [each.voyage.condition for each in case.transport.conditions]
    stated = []
    for label, key in (("draft", "draft_m"), ("GM", "gm_m")):
        if known := [getattr(each, key) for each in conditions if each and getattr(each, key)]:
            stated.append(f"{label} {words.span(f'{min(known):g} m', f'{max(known):g} m')}")
    if len(conditions) > 1:
        stated.append(f"the worst of {len(conditions)} conditions")
    found = [words.upper(", ".join(stated))] if stated else []
    if math.isfinite(seas.wind_1min_kn):
        found.append(f"Wind {seas.wind_10min_kn:.0f} kn, {seas.wind_1min_kn:.0f} kn for a minute")
    if math.isfinite(seas.design_hs_m):
        found.append(f"Design wave {seas.design_hs_m:.1f} m")
    return found


def _notes(case: VoyageCase, seas: LimitingSeas) -> list[str]:
    checked = words.listed(dict.fromkeys(words.lower(QUANTITIES[name].label) for name, _ in seas.checks), 12)
    crests = "short-crested" if case.settings.motions.spreading else "long- or short-crested"
    notes = [
        f"For {case.settings.design.sea_state_h:g} h, with the wind from the worst side, in one {crests} sea.",
        "In crossing seas, take their combined height and the lower of their two limits.",
        "It leaves out parametric roll, broaching and green water. A height above the design wave approves nothing.",
        f"Checked: {checked}.",
        *(text.replace("`", "") for text in seas.warnings),
    ]
    if case.warnings:
        notes.append(f"Read with the {words.count(len(case.warnings), 'warning')} that hindsea limits prints.")
    return notes
