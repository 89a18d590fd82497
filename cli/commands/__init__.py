"""The commands, and the options that they share. Each keeps its heavy imports inside it, so that help is quick."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from ...models.core.errors import HindseaError
from ..output import Format

WorkspaceOption = Annotated[
    Path, Parameter(name=["--workspace", "-w"], env_var="HINDSEA_WORKSPACE", help="The workspace's folder.")
]
FormatOption = Annotated[Format, Parameter(name="--format", help="How rows are printed.")]


class UsageError(HindseaError):
    """Options that do not go together."""


def check_usage(rules: Mapping[str, object]) -> None:
    """Raise the first of the messages whose condition is true."""
    for message, is_broken in rules.items():
        if is_broken:
            raise UsageError(message)
