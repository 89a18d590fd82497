"""The records that every layer shares, and the science as pure functions."""

from .core.errors import HindseaError, InputError, WorkspaceError

__all__ = ["HindseaError", "InputError", "WorkspaceError"]
