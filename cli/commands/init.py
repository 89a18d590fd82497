from pathlib import Path

from ..output import show


def command(folder: Path, /) -> None:
    """Make an empty workspace, with commented templates and a blank deck log.

    Parameters
    ----------
    folder
        Where to make it. Files that are already there stay as they are.
    """
    from ...flows.commands.init import init

    for path in init(folder):
        show(f"Wrote {path}")
    show(f"Put ships' logs in {folder / 'inbox'}, then: hindsea run -w {folder}")
