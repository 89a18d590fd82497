from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from ..progress import showing_progress
from ..summary import show_summary


def command(
    folder: Path = Path("hindsea-demo"),
    /,
    *,
    seed: Annotated[int, Parameter(validator=validators.Number(gte=0))] = 1,
    direct: bool = False,
) -> int:
    """Build a workspace with a simulated fleet, run the nightly flow on it, and show the findings.

    Parameters
    ----------
    folder
        Where to build it.
    seed
        Another seed gives another fleet.
    direct
        Run the same steps without Prefect, which starts sooner.
    """
    from ...flows.commands.demo import demo

    with showing_progress() as progress:
        summary = demo(folder, seed=seed, direct=direct, progress=progress)
    return show_summary(summary, folder)
