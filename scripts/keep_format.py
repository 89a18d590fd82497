"""Keep a small workspace of the current format version as text, in tests/formats/, for every later release to open.

Usage: python scripts/keep_format.py

Once a format version is released, what this wrote for it is never changed.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import duckdb

from hindsea import flows, warehouse
from hindsea.flows.commands.adopt import adopt
from hindsea.warehouse.tables import identifier, literal
from hindsea.warehouse.views import views
from hindsea.warehouse.workspace import FORMAT_VERSION

REPOSITORY = Path(__file__).parent.parent

_FORGET = """
UPDATE store.state SET views = NULL;
DELETE FROM store.climate;
DELETE FROM store.fleet_priors;
DELETE FROM store.fingerprints WHERE step IN ('define', 'fleet_priors')"""

VOYAGE = """# Made up, like its log.
vessel = "Example Carrier"
departure = 1987-09-08T22:00:00Z
speed_kn = 12
waypoints = [[-33.95, 14.48], [-35.21, 18.54], [-35.13, 21.47], [-33.51, 29.95], [-31.17, 34.93]]

[design]
hs_m = {hs_m}
roll_deg = 9
"""


def live_a_little(root: Path) -> None:
    """Some of each kind of history: a frozen prediction, an adoption, new versions, a refusal and a withdrawal."""
    cape = REPOSITORY / "examples/cape"
    for folder in ("inbox", "voyages", "vessels"):
        (root / folder).mkdir(parents=True)
    shutil.copy(cape / "vessels/example-carrier.toml", root / "vessels")
    log, voyage = (cape / "inbox/made-up-deck-log.csv").read_text(), root / "voyages/round-the-cape.toml"
    voyage.write_text(VOYAGE.format(hs_m=6))
    flows.run(root, direct=True, reports=False)
    (root / "inbox/log.csv").write_text(log.replace("1987-09-10T06", "1987-09-40T06"))
    (root / "inbox/passage.csv").write_text(log.replace("EXCA1", "MADEUP"))
    (root / "inbox/mistake.csv").write_text(log.replace("EXCA1", "MISTAKE"))
    flows.run(root, direct=True, reports=False)
    (root / "inbox/log.csv").write_text(log + "EXCA1,no time" + "," * 21 + "\n")
    (root / "inbox/passage.csv").unlink()
    (root / "inbox/letter.txt").write_text("This is no log.\n")
    (root / "overrides.toml").write_text('[[withdraw]]\nfile = "mistake.csv"\nreason = "Sent by mistake"\n')
    voyage.write_text(VOYAGE.format(hs_m=6.2))
    adopt(voyage, reason="The manual's second edition", reports=False)


def keep(root: Path, target: Path) -> None:
    made = shutil.ignore_patterns("*.duckdb", "published", "cache", "*lock*", "prefect")
    shutil.copytree(root, target / "workspace", ignore=made)
    (target / "workspace/.hindsea").rename(target / "workspace/private")
    with duckdb.connect(root / ".hindsea/writer.duckdb") as connection:
        # The views and the climate's tables are most of the text, and any run makes them again.
        for view in reversed(views()):
            connection.execute(f"DROP VIEW {identifier(view.name)}")
        connection.execute(_FORGET)
        connection.execute(f"EXPORT DATABASE {literal(str(target / 'database'))} (FORMAT json)")
    (target / "database/load.sql").unlink()  # it holds this computer's paths
    for table in (target / "database").glob("*.json"):
        if table.stat().st_size == 0:
            table.unlink()
    with warehouse.connect(root) as connection:
        columns = {
            name: dict(connection.sql(f"SELECT column_name, column_type FROM (DESCRIBE {identifier(name)})").fetchall())
            for (name,) in connection.sql("SHOW TABLES").fetchall()
        }
        counts = {name: len(connection.view(name).fetchall()) for name in columns}
    (target / "views.json").write_text(json.dumps({"columns": columns, "rows": counts}, indent=1) + "\n")


if __name__ == "__main__":
    if (target := REPOSITORY / "tests/formats" / str(FORMAT_VERSION)).exists():
        sys.exit(f"{target} exists. A released format's workspace is never written again.")
    with tempfile.TemporaryDirectory() as scratch:
        live_a_little(Path(scratch))
        keep(Path(scratch), target)
