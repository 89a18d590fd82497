"""The design roll of the Cape example at several GMs. Its RAOs and roll period fit one GM only, so both go."""

from pathlib import Path

from hindsea import flows

voyage = Path(__file__).parent / "cape/voyages/cape-1987.toml"
from_the_hull = {"condition.raos": None, "condition.roll_period_s": None, "condition.roll_damping": 0.05}
for gm_m in (4, 8, 12):
    design = flows.design(voyage, changes={**from_the_hull, "condition.gm_m": gm_m})
    roll_deg = design.values.set_index("quantity").loc["roll", "value"]
    print(f"GM {gm_m} m: roll {roll_deg:.1f} deg", *design.warnings, sep="\n  ")
