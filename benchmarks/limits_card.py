"""The time of `hindsea limits --pdf` over that of `hindsea design`, each as a command with nothing cached."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import report

EXAMPLES = Path(__file__).parent.parent / "examples"
VOYAGES = {"cape": "cape-1987.toml", "hull-loads": "module.toml"}
"""With imported RAOs, and with strip theory and a hull girder."""
LIMITS = "\n[limits]\nhs_m = { 180 = 12, 90 = 8, 0 = 10 }\nroll_deg_by_period_s = { 8 = 12, 16 = 18 }\npitch_deg = 7\n"
REPEATS = 2


def cpu_seconds(example: str, *words: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        root = shutil.copytree(EXAMPLES / example, Path(folder, example), ignore=shutil.ignore_patterns(".hindsea"))
        file = root / "voyages" / VOYAGES[example]
        file.write_text(file.read_text() + LIMITS)
        before = os.times()
        subprocess.run([sys.executable, "-m", "hindsea.cli", *words, str(file)], check=True, capture_output=True)
        after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> int:
    met = []
    for example in VOYAGES:
        design_s, card_s = (
            min(cpu_seconds(example, *words) for _ in range(REPEATS)) for words in (["design"], ["limits", "--pdf"])
        )
        met.append(report(f"{example}: card {card_s:.1f} s over design {design_s:.1f} s", card_s / design_s, at_most=2))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
