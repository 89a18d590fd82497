"""A workspace's `climate/`, through `flows.climate`, and what that does not show."""

import json
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest
import shapely
import tomli_w

from hindsea import flows
from hindsea.flows.project import Project
from hindsea.ingest.climate.hindcasts.catalogue import find_hindcasts
from hindsea.ingest.climate.hindcasts.statistics import derive_statistics
from hindsea.ingest.climate.inventory import take_inventory
from hindsea.ingest.files import DiskFiles
from hindsea.models.climate.areas import Area, Areas

_TABLE_PARTS = ("hs_edges_m", "heights", "period_edges_s", "period", "cells", "periods", "below", "top_m", "mean_hs_m")


def _write(path, content):
    """Text, a workbook as rows by sheet, or a dataset."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, str):
        path.write_text(content, encoding="utf-8")
    elif isinstance(content, dict):
        book = openpyxl.Workbook()
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    elif path.suffix == ".zarr":
        content.to_zarr(path, consolidated=False, encoding={"swh": {"chunks": (5, 4, 4)}})
    else:
        content.to_netcdf(path)


class ClimateFolder:
    """Files to write into a workspace's `climate/`, and what Hindsea makes of them, as plain values."""

    def __init__(self, root):
        self.root = root

    def write(self, files, **settings):
        """`settings` are the sections of hindsea.toml."""
        (self.root / "climate").mkdir(exist_ok=True)
        for name, content in files.items():
            _write(self.root / "climate" / name, content)
        if settings:
            _write(self.root / "hindsea.toml", tomli_w.dumps(settings))
        return self

    def climate(self):
        return flows.climate(self.root)

    # The rest is private: no command prints these, or not in the few milliseconds that hundreds of cases allow.

    def _project(self):
        return Project(DiskFiles(self.root))

    def tables(self):
        """The `waves` and `wind` as they were read, with one entry for each table and area, and the `warnings`."""
        project = self._project()
        found = take_inventory(project.files, project.settings)
        waves = [_plain(each, "area", "months", table=_plain(each.table, *_TABLE_PARTS)) for each in found.waves]
        wind = [_plain(each, "area", "months", "mean_ms", "std_ms") for each in found.wind]
        return SimpleNamespace(waves=tuple(waves), wind=tuple(wind), warnings=tuple(found.warnings))

    def areas_at(self, *positions):
        lat, lon = np.array(positions, dtype=float).T
        return self._project().climate.areas.locate(lat, lon, 0)[0].tolist()

    def digests(self):
        """By area. The voyages that cross an area are predicted again when its digest changes."""
        return dict(self._project().climate.digests)

    def period_shares(self, area, month, hs_m):
        return self._project().climate.waves[area, month].period_shares(np.array(hs_m))

    def data_top_m(self, area, month, fit):
        return self._project().climate.with_fit(fit).waves[area, month].data_top_m

    def hindcast(self):
        """The only one: its `span_h`, a `sample` of its weather, and its `statistics` for boxes by area number."""
        project = self._project()
        [hindcast] = find_hindcasts(project.files, project.settings)

        def sample(lat, lon, hours):
            return _plain(hindcast.sample(lat, lon, hours), "hs_m", "tz_s", "wind_ms")

        def statistics(boxes):
            areas = Areas(Area(number, f"Area {number}", shapely.box(*box)) for number, box in boxes.items())
            stored = derive_statistics(hindcast, areas).model_dump_json()
            return json.loads(stored, object_hook=lambda keys: SimpleNamespace(**keys))

        return SimpleNamespace(span_h=hindcast.span_h, sample=sample, statistics=statistics)


def _plain(record, *names, **more):
    return SimpleNamespace(**{name: getattr(record, name) for name in names}, **more)


@pytest.fixture
def folder(tmp_path):
    return ClimateFolder(tmp_path)


@pytest.fixture
def limit_blocks(monkeypatch):
    """Makes a hindcast be read so many values at a time, as only a very large one is."""
    return lambda values: monkeypatch.setattr("hindsea.ingest.climate.hindcasts.layers.BLOCK_VALUES", values)
