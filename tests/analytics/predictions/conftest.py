from dataclasses import replace

import pytest

from hindsea.analytics.predictions.rows import explained_values
from hindsea.analytics.predictions.values import predict_engineering
from hindsea.flows.project import open_voyage
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.settings import Settings
from hindsea.models.settings.design import Method
from hindsea.models.voyage.approved import Approved

BARGE = 'name = "HLV"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"\n'
BISCAY = "departure = 2025-01-10T00:00:00Z\nwaypoints = [[48, -8], [44, -20]]\n"
POINTS = """
[cargo.points]
top = { x_from_ap_m = 70, y_to_port_m = 15, z_above_base_m = 60 }
stern = { x_from_ap_m = 10, y_to_port_m = -20, z_above_base_m = 16 }
"""


class Office:
    """Writes voyages of one ship, and predicts them with the built-in climate."""

    def __init__(self, yard):
        self.yard = yard

    def file(self, more="", *, plan=BISCAY, vessel=BARGE):
        self.yard.write("vessels/hlv.toml", vessel)
        return self.yard.write("voyages/trip.toml", f'vessel = "HLV"\nspeed_kn = 12\n{plan}{more}')

    def transport(self, gm_m=6, gyradius_m=19, more=POINTS, **file):
        condition = f"[condition]\ndraft_m = 7.9\ngm_m = {gm_m}\nroll_gyradius_m = {gyradius_m}\nroll_damping = 0.06\n"
        return open_voyage(self.file(condition + more, **file))[0]

    @staticmethod
    def variant(transport, name="trip", method=None, **approved):
        changes = {"method": Method(name=method) if method else Method(), "design": Approved(**approved)}
        return replace(transport, id=name, voyage=transport.voyage.model_copy(update=changes))

    def values(self, transport, settings=None, **changes):
        """Those of the whole voyage, by quantity and item; and under "warnings", what is said of them."""
        settings = Settings.model_validate(settings or {})
        made = predict_engineering([self.variant(transport, **changes)], builtin_climate(), settings)
        found = {f"{row['quantity']} {row['item'] or ''}".strip(): row for row in explained_values(made)}
        return found | {"warnings": " ".join(made.warnings.get("trip", []))}


@pytest.fixture(scope="session")
def office(yard_at, tmp_path_factory):
    return Office(yard_at(tmp_path_factory.mktemp("office")))


@pytest.fixture(scope="session")
def barge(office):
    return office.transport()
