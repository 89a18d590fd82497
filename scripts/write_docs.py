"""Write the pages of docs/ that are generated from declarations. A test fails when they are out of date."""

from pathlib import Path

from hindsea.flows.commands.manual import dictionary_page, settings_page

if __name__ == "__main__":
    docs = Path(__file__).parent.parent / "docs"
    (docs / "settings.md").write_text(settings_page(), encoding="utf-8")
    (docs / "data-dictionary.md").write_text(dictionary_page(), encoding="utf-8")
