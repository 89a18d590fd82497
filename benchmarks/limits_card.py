"""The time of `hindsea limits --pdf` over that of `hindsea design`, each as a command with nothing cached."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import report

EXAMPLES = Path(__file__).parent.parent / "examples"
PLAN = 'vessel = "Example Carrier"\ndeparture = 2020-03-01\nspeed_kn = 12\nwaypoints = [[35, -69], [35, -20]]\n'
REPEATS = 2


def imported_raos(root: Path) -> Path:
    file = _copied("cape", root) / "voyages/cape-1987.toml"
    file.write_text(f"{file.read_text()}\n[limits]\nroll_deg_by_period_s = {{ 8 = 12, 16 = 18 }}\npitch_deg = 7\n")
    return file


def hull_girder(root: Path) -> Path:
    return _copied("hull-loads", root) / "voyages/module.toml"


def secured_rig(root: Path) -> Path:
    """The example's study as a voyage. Its cribbing and its seafastenings are solved anew in every sea."""
    sections = re.split(r"\n(?=\[)", (EXAMPLES / "jack-up.toml").read_text())[1:]
    checks = [each for each in sections if not each.startswith(("[vessel]", "[motions]", "[wind]"))]
    for name, text in {"vessels": sections[0].removeprefix("[vessel]"), "voyages": "\n".join([PLAN, *checks])}.items():
        (root / name).mkdir(parents=True)
        (root / name / "rig.toml").write_text(text)
    return root / "voyages/rig.toml"


def _copied(example: str, root: Path) -> Path:
    return shutil.copytree(EXAMPLES / example, root, ignore=shutil.ignore_patterns(".hindsea"))


def cpu_seconds(voyage: Callable[[Path], Path], *words: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        file, before = voyage(Path(folder, "workspace")), os.times()
        subprocess.run([sys.executable, "-m", "hindsea.cli", *words, str(file)], check=True, capture_output=True)
        after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> int:
    met = []
    for voyage in (imported_raos, hull_girder, secured_rig):
        design_s, card_s = (
            min(cpu_seconds(voyage, *words) for _ in range(REPEATS)) for words in (["design"], ["limits", "--pdf"])
        )
        name = f"{voyage.__name__}: card {card_s:.1f} s over design {design_s:.1f} s"
        met.append(report(name, card_s / design_s, at_most=2))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
