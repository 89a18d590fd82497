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
JSON = "JSON of "
NOT_FOLLOWED = {"refused", "designs"}
"""The first is keyed by users' files. The second repeats the JSON of `design`."""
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


def keys_in(value, place):
    if isinstance(value, list):
        for each in value:
            yield from keys_in(each, place)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield place, key
            if key not in NOT_FOLLOWED:
                yield from keys_in(each, f"{place}.{key}")


def json_keys(hindsea, cape, examples):
    """`sql` has the views' columns. A design has a key more for each further quantity, as `quantities` names it."""
    voyage, here = cape / "voyages/cape-1987.toml", ("-w", cape)
    other = voyage.with_name("other.toml")
    (table := cape.parent / "waves.csv").write_text("hs_m,count\n0-1,100\n1-2,300\n2-3,300\n3-4,150\n4-5,60\n5-6,20\n")
    other.write_text(voyage.read_text().replace("1987-08", "1988-08") + "\n[limits]\nhs_m = 9\n")
    lines = {
        "status": ("status", *here),
        "check": ("check", *cape.glob("inbox/*.csv")),
        "design": ("design", voyage, *here),
        "design --calendar": ("design", voyage, "--calendar"),
        "design A B": ("design", voyage, other),
        "assess": ("assess", examples / "jack-up.toml"),
        "limits": ("limits", other),
        "rao": ("rao", voyage),
        "climate show": ("climate", "show", "--area", 32, *here),
        "climate fleet": ("climate", "fleet", *here),
        "climate add": ("climate", "add", table, "--area", 32, "--months", "all", *here),
        "climate list": ("climate", "list", *here),
        "climate fetch": ("climate", "fetch", voyage, "--dry-run"),
    }
    found = {name: hindsea(*words, "--format", "json").json() for name, words in lines.items()}
    return {pair for name, result in found.items() for pair in keys_in(result, f"{JSON}{name}")}


def listed_names(*, of_json=False):
    lines = (line.split(": ") for line in LISTED.read_text().splitlines())
    return {(place, name) for place, names in lines if place.startswith(JSON) == of_json for name in names.split()}


def test_no_released_name_is_gone():
    assert listed_names() - public_names() == set()


def test_a_new_public_name_is_put_on_the_list_on_purpose():
    assert public_names() - listed_names() == set()


def test_the_commands_json_has_the_listed_keys_and_no_others(hindsea, cape, yard_at, repository):
    yard_at(cape).run()
    assert json_keys(hindsea, cape, repository / "examples") == listed_names(of_json=True)
