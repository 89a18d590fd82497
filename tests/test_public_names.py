"""The names that later releases keep. The views' are with the workspaces in tests/formats."""

import dataclasses
import importlib
import inspect
import typing
from pathlib import Path

from pydantic import BaseModel

from hindsea import flows, warehouse
from hindsea.cli.app import build_app
from hindsea.flows.summary import RunSummary
from hindsea.ingest.logs.tables import LogSummary
from hindsea.models.climate.inputs import HindcastNotes, TableNotes
from hindsea.models.logs.mapping import LogMapping
from hindsea.models.logs.overrides import Overrides
from hindsea.models.settings import Settings
from hindsea.models.ship.vessel import Vessel
from hindsea.models.voyage.quantities import QUANTITIES
from hindsea.models.voyage.sections import Study
from hindsea.models.voyage.voyage import Voyage

LISTED = Path(__file__).with_name("public_names.txt")
FILES = {
    "settings": Settings,
    "voyage": Voyage,
    "vessel": Vessel,
    "overrides": Overrides,
    "mapping": LogMapping,
    "study": Study,
    "table": TableNotes,
    "hindcast": HindcastNotes,
}


def commands(app, words):
    if app.default_command:
        yield (
            words,
            [
                name
                for argument in app.assemble_argument_collection(default_parameter=build_app().default_parameter)
                for name in argument.names
            ],
        )
    for name in app:
        if not name.startswith("-"):
            yield from commands(app[name], f"{words} {name}")


def records_in(kind):
    if inspect.isclass(kind) and issubclass(kind, BaseModel):
        yield kind
    for inner in typing.get_args(kind):
        yield from records_in(inner)


def keys(record, place):
    fields = {field.alias or name: field.annotation for name, field in record.model_fields.items()}
    yield place, list(fields)
    for key, kind in fields.items():
        for inner in records_in(kind):
            yield from keys(inner, f"{place}.{key}")


def public_names():
    places = [*commands(build_app(), "hindsea"), ("quantities", list(QUANTITIES))]
    places += [place for name, record in FILES.items() for place in keys(record, name)]
    for folder in ("cli", "flows", "reports", "analytics", "ingest", "warehouse", "models"):
        places.append((f"hindsea.{folder}", importlib.import_module(f"hindsea.{folder}").__all__))
    functions = [*(getattr(flows, name) for name in flows.__all__), warehouse.connect]
    places += [(f"{each.__name__}()", list(inspect.signature(each).parameters)) for each in functions]
    places += [(each.__name__, [field.name for field in dataclasses.fields(each)]) for each in (RunSummary, LogSummary)]
    return {(place, name) for place, names in places for name in names}


def listed_names():
    lines = (line.split(": ") for line in LISTED.read_text().splitlines())
    return {(place, name) for place, names in lines for name in names.split()}


def test_no_released_name_is_gone():
    assert listed_names() - public_names() == set()


def test_a_new_public_name_is_put_on_the_list_on_purpose():
    assert public_names() - listed_names() == set()
