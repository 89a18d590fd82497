"""Which failures may pass by themselves, so that a step is worth trying again."""

import errno

import duckdb

from ...models.core.errors import InputError, WorkspaceError

DELAYS_S = (2.0, 10.0)
"""Before each further try of `hindsea run`, for which a person may be waiting."""

SCHEDULED_DELAYS_S = (10.0, 60.0, 300.0)

_LASTING = (
    *(errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EACCES, errno.EPERM),
    *(errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EEXIST, errno.ENAMETOOLONG, errno.ELOOP, errno.EINVAL),
)


def is_transient(error: BaseException) -> bool:
    """A share or network that faltered, memory that ran short, a file that another program holds.

    Bad input, a damaged workspace and a fault in Hindsea would only fail again.
    """
    if isinstance(error, InputError):
        return False
    if isinstance(error, WorkspaceError):
        cause = error.__cause__
        return isinstance(cause, PermissionError) or (isinstance(cause, duckdb.IOException) and "lock" in str(cause))
    if isinstance(error, OSError):
        return error.errno not in _LASTING
    return isinstance(error, MemoryError | duckdb.IOException | duckdb.OutOfMemoryException)
