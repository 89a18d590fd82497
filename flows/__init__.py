"""One plain function per command. Importing this imports no Prefect."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .commands.run import run

__all__ = ["run"]


def __getattr__(name: str) -> Any:
    # On demand, so that a light command does not wait for what the nightly run imports.
    if name in __all__:
        return getattr(import_module(".commands.run", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
