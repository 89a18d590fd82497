"""The pages in Chromium, opened as files."""

import shutil

import pytest

from hindsea.reports.page_files import voyage_page


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def tab(browser):
    """Fails the test if a page complains, raises a dialog, or asks for anything but a file."""
    tab, trouble = browser.new_page(offline=True, viewport={"width": 1100, "height": 900}), []
    tab.on("console", lambda message: trouble.append(message.text))
    tab.on("pageerror", trouble.append)
    tab.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    tab.on("requestfailed", lambda request: trouble.append(request.url))
    tab.on("request", lambda request: request.url.startswith("file:") or trouble.append(request.url))
    yield tab
    tab.close()
    assert trouble == []


OVERLAPS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
    return texts.flatMap(([name, box], i) => [
        ...(box.left < frame.left - 1 || box.right > frame.right + 1 ? [name] : []),
        ...texts.slice(0, i).filter(([, other]) => meet(box, other)).map(([other]) => `${name} over ${other}`),
    ]);
})"""


def test_every_page_is_reached_by_links_and_loads_cleanly_with_no_label_over_another(fleet, tab):
    waiting, seen = {(fleet.root / "reports/index.html").as_uri()}, set()
    while waiting:
        seen.add(address := waiting.pop())
        tab.goto(address)
        assert tab.evaluate("document.scripts.length") == 1
        assert tab.evaluate(OVERLAPS) == [], address
        waiting |= set(tab.evaluate("[...document.links].map(link => link.href.split('#')[0])")) - seen
    assert seen == {page.as_uri() for page in fleet.root.glob("reports/**/*.html")}


def test_a_ship_named_script_stays_text(fleet, tab, hostile):
    passage = fleet.one("SELECT voyage FROM voyages WHERE vessel LIKE '<script>%'")
    for page in ("index.html", voyage_page(passage)):
        tab.goto((fleet.root / "reports" / page).as_uri())
        assert hostile in tab.inner_text("main")


def test_a_click_on_a_heading_sorts_by_number_and_a_search_keeps_the_rows_with_every_word(fleet, tab):
    tab.goto((fleet.root / "reports/index.html").as_uri())
    table = tab.locator("#voyages table").first

    def column(head):
        return table.locator(f"td:nth-child({table.locator('th').all_inner_texts().index(head) + 1})")

    designs, observed = column("Design wave"), column("Highest logged")
    table.get_by_role("button", name="Design wave").click()
    heights = [float(text.split()[0]) for text in designs.all_inner_texts()]
    assert heights == sorted(heights)
    assert heights[0] < 10 < heights[-1]  # so that the order of the text is another
    for expected in (["3.00\xa0m", "7.50\xa0m", ""], ["7.50\xa0m", "3.00\xa0m", ""]):
        table.get_by_role("button", name="Highest logged").click()
        assert observed.all_inner_texts() == expected
    for typed, found in (("ship2 EAST 3.00 m", ["East 2"]), ("", ["east", "East 2", "later"])):
        tab.locator("#voyages input").first.fill(typed)
        assert table.locator("td:first-child:visible").all_inner_texts() == found


def test_an_entry_of_the_register_opens_its_evidence(fleet, tab):
    tab.goto((fleet.root / "reports/voyages/east.html").as_uri())
    source = tab.get_by_text("inbox/east.csv, line 20", exact=True).first
    assert not source.is_visible()
    tab.locator("#register table a").first.click()
    source.wait_for(state="visible", timeout=10_000)
    tab.locator("#register details[open] > summary").click()
    assert not source.is_visible()
    tab.locator("#register table a").first.click()
    assert source.is_visible(), "it opens again, though the address has not changed"
