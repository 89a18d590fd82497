"""YAML's limits, checked on its stream of events: deep nesting crashes the loader, and aliases multiply a file."""

from .. import limits
from .printout import Printout

_REMEDY = "Save it from OrcaFlex again."


def check_yaml(printout: Printout, loader: type) -> None:
    import yaml

    values = repeated = 0
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(printout.text, Loader=loader):
        if isinstance(event, yaml.ScalarEvent):
            values += 1
            sizes[event.anchor] = 1
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            values += 1
            sizes[event.anchor] = limits.ALIASED_VALUES + 1  # an alias within its own anchor has no end
            limits.check_count(printout.name, len(opened), limits.DEPTH, "levels of nesting", _REMEDY)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = values - before
        elif isinstance(event, yaml.AliasEvent):
            size = sizes.get(event.anchor, 0)
            values, repeated = values + size, repeated + size
            limits.check_count(printout.name, repeated, limits.ALIASED_VALUES, "values that aliases repeat", _REMEDY)
