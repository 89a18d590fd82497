"""Nothing that a user writes can size work without a stated bound."""

from typing import get_args

import pytest

from hindsea.ingest.files import Source
from hindsea.ingest.files.documents import read_keys
from hindsea.models import InputError
from hindsea.models.climate.inputs import HindcastNotes, TableNotes
from hindsea.models.core.document import Record, limits_of
from hindsea.models.logs.mapping import LogMapping
from hindsea.models.logs.overrides import Overrides
from hindsea.models.settings import Settings
from hindsea.models.voyage.sections import Study
from hindsea.models.voyage.voyage import Voyage

WRITTEN = (Settings, Voyage, Study, LogMapping, Overrides, TableNotes, HindcastNotes)
SIZE_NOTHING = {"seed", "persistence_h", "raos_body", "header_line"}
"""A label, a place in a file, and a time whose exponential is safe at any size."""
GROW_WITH_THE_YEARS = {"files", "aliases", "withdraw", "accept", "reject"}
"""Their work is in proportion to the file, whose size is bounded."""


def records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
        parts = [field.annotation for field in annotation.model_fields.values()]
    else:
        parts = get_args(annotation)
    for part in parts:
        yield from records_in(part)


def declared(*roots):
    return {
        (field.alias or name, limits)
        for root in roots
        for record in records_in(root)
        for name, field in record.model_fields.items()
        for limits in limits_of(field)
    }


def test_every_list_and_whole_number_that_a_user_writes_has_an_upper_bound():
    unbounded = {key for key, limits in declared(*WRITTEN) if limits.kind is not float and limits.highest is None}
    assert unbounded - SIZE_NOTHING == GROW_WITH_THE_YEARS


def test_every_number_in_the_settings_has_two_bounds():
    numbers = [(key, limits) for key, limits in declared(Settings, LogMapping) if limits.kind in (int, float)]
    assert {key for key, limits in numbers if None in (limits.lowest, limits.highest)} <= SIZE_NOTHING


def test_the_limits_on_keys_and_numbers_leave_text_and_comments_alone(tmp_path):
    long = "a." * 50 + "9" * 500
    path = tmp_path / "a.toml"
    text = f'''# {long} "\na = "\\"{long}"\nb = '{long}'\nc = """\n"{long}\n""""\nd = \'\'\'{long}\n\'\'\'\ne = {[1.5] * 50}\n'''
    path.write_text(text)
    assert list(read_keys(Source("a.toml", path))) == list("abcde")
    path.write_text(f"{text}f = {'9' * 301}")
    with pytest.raises(InputError, match="line 10 has 301 characters"):
        read_keys(Source("a.toml", path))
