import json
import tomllib

import pytest

from hindsea.flows import assess
from hindsea.reports.pages.assessment import is_replaced


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(entry)}" for key, entry in value.items()) + "}"
    return "[" + ", ".join(map(as_toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


@pytest.fixture
def example(repository):
    """An example file's keys and values, to change."""
    return lambda name: tomllib.loads((repository / "examples" / f"{name}.toml").read_text())


@pytest.fixture
def write(tmp_path):
    def save(sections, path=tmp_path / "case.toml"):
        path.write_text("\n".join(f"{key} = {as_toml(value)}" for key, value in sections.items()))
        return path

    return save


@pytest.fixture
def results(write):
    """Assesses some sections. Results are by name, or by name and item. Each must follow from its printed formula."""

    def run(sections, **options):
        found = assess(write(sections), **options)
        assert [each.name for each in found.unconverted if not each.working or is_replaced(each)] == []
        return {(result.name, result.item) if result.item else result.name: result for result in found.checks}

    return run
