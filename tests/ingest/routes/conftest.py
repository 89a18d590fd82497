import pytest

from hindsea.ingest.files import DiskFiles, Source
from hindsea.ingest.files.documents import read_document
from hindsea.ingest.routes.planning import planned_route
from hindsea.models.voyage.voyage import Voyage


@pytest.fixture
def plan(tmp_path):
    """The route and warnings of a voyage with these lines, and with a route file of this content."""

    def planned(lines="", *, file=None, speed="speed_kn = 10"):
        if file is not None:
            (tmp_path / "plan").write_bytes(file if isinstance(file, bytes) else file.encode())
            lines += '\nroute = "plan"'
        source = Source("trip.toml", tmp_path / "trip.toml")
        source.path.write_text(f'vessel = "A"\ndeparture = 2020-01-01\n{speed}\n{lines}', encoding="utf-8")
        return planned_route(read_document(source, Voyage), source, DiskFiles(tmp_path))

    return planned
