"""Hindsea from Python: the functions that the commands call. Importing this imports no Prefect."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["assess", "climate", "design", "raos", "read_log", "run"]

_COMMANDS = {"raos": "rao", "read_log": "check"}
"""The modules that are not named after their function."""

if TYPE_CHECKING:
    from .commands.assess import assess
    from .commands.check import read_log
    from .commands.climate import climate
    from .commands.design import design
    from .commands.rao import raos
    from .commands.run import run
else:

    def __getattr__(name: str) -> object:
        # On demand, so that a design does not wait for what the nightly run imports.
        if name in __all__:
            return getattr(import_module(f".commands.{_COMMANDS.get(name, name)}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
