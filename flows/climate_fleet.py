"""`hindsea climate fleet`: what the fleet has observed against the climate, and a snapshot of it to predict from."""

from pathlib import Path

import pandas as pd

from ..ingest.climate.inventory import FLEET_FILE
from ..ingest.definitions import load_settings
from ..ingest.files import DiskFiles
from ..ingest.layout import writable
from ..models.records.climate_files import FleetFactor, FleetSnapshot
from ..models.records.errors import InputError
from ..warehouse.durable import replacing
from ..warehouse.published import connect
from ..warehouse.statements import query_text


def fleet_factors(workspace: Path) -> pd.DataFrame:
    """The view `fleet_climate` as of the last run, with the digest of each area's `prior`."""
    with connect(workspace) as connection:
        return connection.sql(query_text("fleet_factors")).to_arrow_table().to_pandas()


def use_factors(workspace: Path, factors: pd.DataFrame, *, raise_only: bool) -> Path:
    """Write the snapshot, in the place of any earlier one."""
    if factors.empty:
        raise InputError("The warehouse holds no usable reports at sea. Add logs, and run `hindsea run`.")
    kept = factors[factors["factor"] > 1] if raise_only else factors
    rounded = kept[list(FleetFactor.model_fields)].round({"factor": 3, "effective_reports": 1})
    snapshot = FleetSnapshot(
        until=factors["last_report_utc"].max().to_pydatetime(),
        simulated=load_settings(DiskFiles(workspace)).simulated,
        factors=tuple(map(FleetFactor.model_validate, rounded.to_dict("records"))),
    )
    with replacing(path := writable(workspace, FLEET_FILE)) as draft:
        draft.write_text(snapshot.model_dump_json(indent=1) + "\n", encoding="utf-8")
    return path
