from types import SimpleNamespace

import pytest

from hindsea import flows
from hindsea.flows.project import open_voyage


def _write_voyage(workspace, lines="", *, file=None, speed="speed_kn = 10"):
    """A voyage's file with these lines, and with a route file of this content."""
    (folder := workspace / "voyages").mkdir(exist_ok=True)
    if file is not None:
        (folder / "plan").write_bytes(file if isinstance(file, bytes) else file.encode())
        lines += '\nroute = "plan"'
    path = folder / "trip.toml"
    path.write_text(f'vessel = "A"\ndeparture = 2020-01-01\n{speed}\n{lines}', encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def design(tmp_path_factory):
    """`flows.design` of such a voyage. A refusal is quick, but a whole design takes half a second."""
    return lambda *lines, **more: flows.design(_write_voyage(tmp_path_factory.mktemp("trip"), *lines, **more))


@pytest.fixture
def plan(tmp_path):
    """The route and warnings of such a voyage. Private: a design does not list a route's points.

    The route has the arrays `lat`, `lon`, `hours` and `legs_nm`, its `position` at any hours, and its points' `areas`.
    """

    def planned(*lines, **more):
        transport, project = open_voyage(_write_voyage(tmp_path, *lines, **more))
        route, warnings = transport.route, list(transport.warnings)
        if route is None:
            return None, warnings

        def areas():
            return project.climate.areas.locate(route.lat, route.lon, 600)[0].tolist()

        parts = {name: getattr(route, name) for name in ("lat", "lon", "hours", "legs_nm", "position")}
        return SimpleNamespace(**parts, areas=areas), warnings

    return planned
