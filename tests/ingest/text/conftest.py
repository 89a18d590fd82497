from types import SimpleNamespace

import pandas as pd
import pytest
from pydantic import TypeAdapter

from hindsea.ingest.climate.hindcasts.series import series_fields
from hindsea.ingest.climate.tables.reading import read_tables
from hindsea.ingest.files import Source
from hindsea.models import InputError
from hindsea.models.climate.builtin import builtin_areas
from hindsea.models.climate.inputs import HindcastNotes, TableNotes
from hindsea.models.core.measures import Length, Speed


@pytest.fixture
def read(tmp_path, read_inbox, history):
    """For each kind of file, a function from its lines to the values of its first row.

    The commands show only statistics of a hindcast, and take seconds to, so its reader is called directly.
    """
    path = tmp_path / "inbox/a.csv"
    path.parent.mkdir()

    def write(lines):
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return Source(path.name, path)

    def log(kind, *lines):
        found = read_inbox(write(lines).name)
        assert found.summary.format == kind
        if len(found.rejects):
            raise InputError(found.rejects["reason"][0])
        return found.rows.iloc[0]

    def hindcast(*lines):
        fields = series_fields(write(lines), HindcastNotes(files=("*",)))[0]
        time = pd.Timestamp(round(3600 * fields[0].hours[0]), unit="s")
        return {"time": time} | {field.quantity: field.read(0, 0, 0).item() for field in fields}

    return SimpleNamespace(
        log=log,
        hindcast=hindcast,
        voyage=lambda *lines: history(*lines)[0],
        mean_wind_ms=lambda *lines: read_tables(write(lines), TableNotes(), builtin_areas(), 0.9995).wind[0].mean_ms,
        toml_speed_kn=TypeAdapter(Speed).validate_python,
        toml_length_m=TypeAdapter(Length).validate_python,
    )
