"""A warehouse's calibration factors, beside a design's values. They are shown, and never applied."""

from pathlib import Path

from ...analytics.predictions.rows import Row
from ...models.core.errors import WorkspaceError
from ...warehouse.published import connect
from ...warehouse.tables import query_text


def calibrated(values: list[Row], vessel: str, workspace: Path) -> tuple[list[Row], list[str]]:
    """A row for each computed value and basis that has a factor in the design height's own band, and warnings."""
    hs_m = next((value["value"] for value in values if value["quantity"] == "wave_height"), None)
    if hs_m is None:
        return [], ["No calibration factors are shown: they go by wave height, and this voyage has no design height."]
    try:
        with connect(workspace) as connection:
            if ("calibration_by_height",) not in connection.sql("SHOW TABLES").fetchall():
                return [], [f"No calibration factors are shown: {workspace} has none by height yet. Run it again."]
            found = connection.sql(query_text("design_calibration"), params={"vessel": vessel, "hs_m": round(hs_m, 6)})
            factors = found.to_arrow_table().to_pylist()
            known = connection.view("calibration").filter("population = 'declared'").select("quantity").fetchall()
            simulated = dict(connection.view("settings").fetchall()).get("simulated") == "true"
    except WorkspaceError as error:
        return [], [f"No calibration factors are shown. {error}"]
    computed = [value for value in values if value["value"] is not None and not value["approved"] and not value["item"]]
    rows = [
        {
            **factor,
            "item": value["item"],
            "value": value["value"],
            "unit": value["unit"],
            "times_factor": value["value"] * factor["factor"],
            "helps": _helps(factor),
            "simulated": simulated,
        }
        for value in computed
        for factor in factors
        if factor["quantity"] == value["quantity"]
    ]
    elsewhere = {quantity for (quantity,) in known} - {row["quantity"] for row in rows}
    warnings = []
    if lacking := [value["quantity"] for value in computed if value["quantity"] in elsewhere]:
        warnings.append(
            f"No calibration factor is shown for {', '.join(lacking)}: the band of the design height, {hs_m:.1f} m, "
            "has none. A factor from other seas says little of that one."
        )
    elif not rows:
        warnings.append(
            f"No calibration factors are shown: {workspace} has none from declared voyages for these values."
        )
    if rows and simulated:
        warnings.append("The calibration factors come from SIMULATED DATA.")
    return rows, warnings


def _helps(factor: Row) -> bool | None:
    """Whether the other voyages' factor lessened the error in a voyage's mean. None where too few can tell."""
    if factor["error_with"] is None or factor["error_without"] is None:
        return None
    return factor["error_with"] < factor["error_without"]
