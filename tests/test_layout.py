"""The rules of the layout that import-linter cannot see."""

import ast
import re
from collections import defaultdict

import pytest

LAYERS = ("analytics", "cli", "flows", "ingest", "models", "reports", "warehouse")


@pytest.fixture(scope="module")
def sources(repository):
    paths = (path for layer in LAYERS for path in (repository / layer).rglob("*.py"))
    return {path.relative_to(repository).as_posix(): ast.parse(path.read_bytes()) for path in paths}


def test_no_two_classes_share_a_name(sources):
    files = defaultdict(list)
    for file, tree in sources.items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                files[node.name].append(file)
    assert len(files) > 100
    assert {name: own for name, own in files.items() if len(own) > 1} == {}


def test_only_the_warehouse_names_a_private_table(sources):
    naming = {
        file
        for file, tree in sources.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and re.search(r"(^|FROM |JOIN )(store|journal)\.", str(node.value))
    }
    assert {file.partition("/")[0] for file in naming} == {"warehouse"}
