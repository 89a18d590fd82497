import pyarrow as pa

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.assembly import declared
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.nightly import compare, load, predict, track
from hindsea.flows.project import Project
from hindsea.ingest.files import DiskFiles
from hindsea.warehouse.store import Store
from hindsea.warehouse.workspace import Workspace


def test_many_batches_over_two_nights_give_the_views_of_one_batch(yard_at, tmp_path, monkeypatch):
    def sail(yard, ships):
        for ship in ships:
            yard.voyage(ship, vessel=ship)
            yard.log(f"{ship}.csv", vessel=ship, sea_height_m={5: 14.0, 6: 14.5} if ship in "AD" else {})
        yard.run()

    def results(yard):
        views = yard.views(without=("report_id",))
        names = ("observations", "comparisons", "exceedances", "exceedance_stats", "crossings", "findings")
        return {name: views[name] for name in names}

    whole, cut = yard_at(tmp_path / "whole"), yard_at(tmp_path / "cut")
    sail(whole, "ABCD")
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    for step, limit in ((track, "REPORTS"), (predict, "VOYAGES"), (compare, "REPORTS")):
        monkeypatch.setattr(step, f"_BATCH_{limit}", 1)
    monkeypatch.setattr(load, "BATCH_BYTES", 1)
    monkeypatch.setattr(declared, "_MOST_UNPACKED", 1)
    sail(cut, "ABC")
    sail(cut, "D")
    assert results(whole)["exceedances"]
    assert results(cut) == results(whole)


def test_inserted_rows_leave_memory_before_their_transaction_ends(yard):
    yard.write("hindsea.toml", "")
    with Store.open(Workspace(yard.root)) as store, store.transaction():
        before = pa.total_allocated_bytes()
        store.insert("store.stamps", {"path": ["x" * 1000] * 10_000})
        assert pa.total_allocated_bytes() - before < 1_000_000


def test_a_loading_condition_counts_towards_a_batch_only_where_it_first_occurs(tmp_path):
    counts = {}
    for own in (False, True):
        fleet = SimulatedFleet(tmp_path / str(own), FleetOptions(voyages=8, own_conditions=own))
        fleet.write_plans()
        transports = Project(DiskFiles(fleet.root)).transports
        counts[own] = transports.new_conditions([*transports, "a passage"])
        assert sum(counts[own].values()) == len({each.voyage.condition for each in transports.values()})
    assert [*counts[True].values()] == [1] * 8 + [0]
    assert sum(counts[False].values()) <= 6


def test_the_details_of_a_design_value_do_not_depend_on_the_voyages_beside_it(tmp_path):
    fleet = SimulatedFleet(tmp_path, FleetOptions(voyages=2))
    fleet.write_plans()
    plan = "vessel = 'Simulated Alpha'\ndeparture = 2020-01-01T00:00:00Z\nspeed_kn = 10\nwaypoints = {}\n[condition]\n"
    plan += "displacement_t = 39390\ndraft_m = 7.9\ngm_m = 10\nroll_gyradius_m = 14\nroll_damping = 0.07\n"
    routes = {"rough": [[45, -40], [50, -15]], "calm": [[27, 51], [26, 53]]}
    for name, waypoints in routes.items():
        (tmp_path / f"voyages/{name}.toml").write_text(plan.format(waypoints))
    project = Project(DiskFiles(tmp_path))

    def details(*voyages):
        values = project.predict([project.transports[name] for name in voyages]).values
        return values.query("quantity == 'roll' and area == -1").set_index("voyage")["details"].to_dict()

    together = details(*routes)
    assert sum("parametric_roll_period_s" in text for text in together.values()) == 1
    assert together == details("rough") | details("calm")
