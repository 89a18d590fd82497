"""The workspace's paths, archive and journal, and its DuckDB database."""

from typing import TYPE_CHECKING

__all__ = ["connect"]

if TYPE_CHECKING:
    from .published import connect
else:

    def __getattr__(name: str) -> object:
        # On demand, so that a command which only needs a workspace's paths does not wait for DuckDB.
        if name != "connect":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .published import connect

        return connect

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
