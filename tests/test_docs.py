"""The manual's generated pages and its links. tests/reports/test_walkthroughs.py runs its commands."""

import re
import runpy
from collections import Counter

import pytest

_CODE = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)
_LINK = re.compile(r"\]\(([^)\s]+)\)")


@pytest.fixture(scope="module")
def pages(repository):
    """The text of each, without its blocks of code."""
    paths = [path for pattern in ("*.md", "docs/**/*.md", "examples/*/*.md") for path in repository.glob(pattern)]
    return {path.resolve(): _CODE.sub("", path.read_text(encoding="utf-8")) for path in paths}


def anchors(text):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}


def links(pages):
    """Each page, the file that it leads to, and the anchor."""
    for page, text in pages.items():
        for link in _LINK.findall(text):
            name, _, anchor = link.partition("#")
            if "://" not in link:
                yield page, (page.parent / name).resolve() if name else page, anchor


def test_the_generated_pages_are_current(repository, monkeypatch):
    monkeypatch.syspath_prepend(repository / "scripts")
    script = runpy.run_path(str(repository / "scripts/write_docs.py"))
    assert {path.name for path in script["FOLDER"].iterdir()} == set(script["PAGES"])
    for name, write in script["PAGES"].items():
        assert (script["FOLDER"] / name).read_text(encoding="utf-8") == write(), f"{name}: run `make docs`"


def test_every_link_leads_to_a_file_and_a_heading(pages):
    found = {page: anchors(text) for page, text in pages.items()}
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page, target, anchor in links(pages)
        if not target.exists() or (anchor and anchor not in found.get(target, ()))
    ]
    assert broken == []


def test_the_readme_lists_every_page_and_every_picture_is_used(repository, pages):
    docs, readme = (repository / "docs").resolve(), (repository / "README.md").resolve()
    assert set(docs.rglob("*.md")) - {target for page, target, _ in links(pages) if page == readme} == set()
    assert set(docs.glob("images/*")) - {target for _, target, _ in links(pages)} == set()


def test_every_path_that_the_manual_names_and_every_page_that_the_code_names_is_there(repository, pages):
    own = r"`((?:analytics|benchmarks|cli|docs|examples|flows|ingest|models|scripts|tests|warehouse)/[\w./-]*)`"
    named = {path for text in pages.values() for path in re.findall(own, text)}
    for folder in ("analytics", "benchmarks", "cli", "flows", "ingest", "models", "reports", "scripts", "warehouse"):
        for source in (repository / folder).rglob("*.py"):
            named |= set(re.findall(r"\bdocs/[\w/-]+\.md", source.read_text(encoding="utf-8")))
    assert "docs/validation.md" in named
    assert [path for path in sorted(named) if not (repository / path).exists()] == []
