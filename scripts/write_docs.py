"""Write the pages of docs/reference, which are generated from declarations. A test fails when one is out of date."""

from pathlib import Path

from reference import commands, keys, reading, results

FOLDER = Path(__file__).parent.parent / "docs/reference"
PAGES = {
    "commands.md": commands.commands_page,
    "voyage-keys.md": keys.voyage_page,
    "other-keys.md": keys.other_files_page,
    "settings.md": keys.settings_page,
    "quantities.md": results.quantities_page,
    "results.md": results.results_page,
    "data-dictionary.md": results.dictionary_page,
    "flags.md": reading.flags_page,
    "words.md": reading.words_page,
    "size-limits.md": reading.size_limits_page,
}

if __name__ == "__main__":
    for name, write in PAGES.items():
        (FOLDER / name).write_text(write(), encoding="utf-8", newline="\n")
