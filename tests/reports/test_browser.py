"""The pages in Chromium and in Firefox, opened as files, at the widths of a phone and of a desk."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from hindsea.reports.daily.report import as_page, daily_report
from hindsea.reports.page_files import voyage_page
from hindsea.reports.reading import Reader
from hindsea.warehouse.published import connect

WIDTHS = PHONE, DESK = 390, 1280

# Runs before each page's own script. A page may fetch nothing, so its policy reports every attempt.
WATCH = """() => {
    window.trouble = [];
    addEventListener("error", event => trouble.push(event.message));
    addEventListener("securitypolicyviolation", event => trouble.push(`refused ${event.blockedURI}`));
    window.alert = text => trouble.push(`alert ${text}`);
}"""
TROUBLE = """return [
    ...trouble,
    ...performance.getEntriesByType("resource").map(each => each.name),
    ...[...document.querySelectorAll("[src], link:not([href^='data:'])")].map(each => each.outerHTML),
]"""
OVERLAPS = """return [...document.querySelectorAll("svg")].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const placed = text => {  // Firefox pads getBoundingClientRect
        const {p1, p3} = DOMQuad.fromRect(text.getBBox());
        const [a, b] = [p1, p3].map(corner => corner.matrixTransform(text.getScreenCTM()));
        return new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y);
    };
    const texts = [...svg.querySelectorAll("text")].map(text => [text.textContent, placed(text)]);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
    return texts.flatMap(([name, box], i) => [
        ...(box.left < frame.left - 1 || box.right > frame.right + 1 ? [name] : []),
        ...texts.slice(0, i).filter(([, other]) => meet(box, other)).map(([other]) => `${name} over ${other}`),
    ]);
})"""
OFF_THE_SCREEN = """return [...document.querySelectorAll(arguments[0])]
    .filter(each => each.checkVisibility() && each.getBoundingClientRect().right > document.documentElement.clientWidth)
    .map(each => each.textContent)"""


def on_the_path(*names):
    """Given its driver, Selenium looks for none on the network."""
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"there is no {names[0]} on the PATH")


def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location, options.enable_bidi = on_the_path("chromium", "chromium-browser"), True
    for switch in ("headless", "disable-gpu", "disable-background-networking", "disable-component-update"):
        options.add_argument(f"--{switch}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it does not start as root with one
    return webdriver.Chrome(options, webdriver.ChromeService(on_the_path("chromedriver")))


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location, options.enable_bidi = on_the_path("firefox-esr", "firefox"), True
    options.add_argument("--headless")
    options.set_preference("network.dns.disabled", True)
    for service in ("network.captive-portal-service", "network.connectivity-service", "dom.push.connection"):
        options.set_preference(f"{service}.enabled", False)
    return webdriver.Firefox(options, webdriver.FirefoxService(on_the_path("geckodriver")))


class Tab:
    def __init__(self, driver, folder):
        self.driver, self.folder, self.run = driver, folder, driver.execute_script
        driver.script.pin(WATCH)

    def resize(self, width):
        self.driver.browsing_context.set_viewport(self.driver.current_window_handle, {"width": width, "height": 900})
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        assert self.run("return innerWidth") == width

    def open(self, page):
        self.driver.get((self.folder / page).as_uri())
        assert self.run(TROUBLE) == [], page

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        """Of the elements that are shown."""
        shown = "[...document.querySelectorAll(arguments[0])].filter(each => each.checkVisibility())"
        return self.run(f"return {shown}.map(each => each.textContent)", selector)


@pytest.fixture(scope="module", params=[chromium, firefox])
def browser(request, fleet):
    with request.param() as driver:
        yield Tab(driver, fleet.root / "reports")


@pytest.fixture(params=WIDTHS)
def tab(request, browser):
    """Fails the test if a page complains, raises a dialog, or asks for anything."""
    browser.resize(request.param)
    yield browser
    assert browser.run(TROUBLE) == []


def test_every_page_is_reached_by_links_and_fits_the_screen_with_no_label_over_another(browser):
    waiting, seen = {"index.html"}, set()
    while waiting:
        seen.add(page := waiting.pop())
        browser.open(page)
        assert browser.run("return document.scripts.length") == 1
        browser.run("for (const fold of document.querySelectorAll('details')) fold.open = true")
        # A figure that the edge of a phone cuts reads as another: 5 of 56 as 5 of 5.
        for width, whole in ((PHONE, "td, dd, p, li, h1"), (DESK, "#answer td, #verdicts td, #voyages td, dd, p, li")):
            browser.resize(width)
            assert browser.run(OFF_THE_SCREEN, whole) == [], (page, width)
            assert browser.run("return document.documentElement.scrollWidth <= innerWidth"), (page, width)
            assert browser.run(OVERLAPS) == [], (page, width)
        links = browser.run("return [...document.links].map(link => link.href.split('#')[0])")
        waiting |= {link.removeprefix(f"{browser.folder.as_uri()}/") for link in links} - seen
    assert seen == {page.relative_to(browser.folder).as_posix() for page in browser.folder.rglob("*.html")}


def test_a_page_can_fetch_nothing_and_run_no_other_script(browser):
    """Which also shows that the other tests would hear of an attempt."""
    browser.open("voyages/later.html")
    browser.run("document.body.insertAdjacentHTML('beforeend', `<p onclick='alert(1)'></p><audio src='data:,'>`)")
    browser.run("document.querySelector('[onclick]').click()")
    heard = "const done = arguments[0], ask = () => trouble.length > 1 ? done(trouble) : setTimeout(ask, 20); ask()"
    assert {each.split()[0] for each in browser.driver.execute_async_script(heard)} == {"refused"}


def test_a_ship_named_script_and_a_remark_stay_text(fleet, tab, hostile):
    passage = fleet.one("SELECT voyage FROM voyages WHERE vessel LIKE '<script>%'")
    for page, text in ((voyage_page(passage), hostile), ("voyages/east.html", f"=1+1 {hostile}")):
        tab.open(page)
        assert text in tab.run("return document.body.innerText")


@pytest.fixture(scope="module")
def daily(fleet, tmp_path_factory):
    page = tmp_path_factory.mktemp("mail") / "east-daily.html"
    with connect(fleet.root) as connection:
        page.write_text(as_page(daily_report(Reader(connection), "east")), encoding="utf-8")
    return page


def test_the_daily_report_stands_alone_fits_the_screen_and_tells_its_age(tab, daily):
    tab.open(daily)
    assert tab.run(OFF_THE_SCREEN, "td, p, svg") == []
    assert tab.texts(".age.old")[0].endswith(" days ago")


def test_a_click_on_a_heading_sorts_by_number_and_a_search_keeps_the_rows_with_every_word(tab):
    tab.open("index.html")
    table = "#voyages figure:nth-of-type(2)"
    heads = tab.texts(f"{table} th")

    def sorted_by(head):
        place = heads.index(head) + 1
        tab.find(f"{table} th:nth-child({place}) button").click()
        return tab.run(
            "return [...document.querySelectorAll(arguments[0])].map(cell => cell.textContent)",
            f"{table} td:nth-child({place})",
        )

    heights = [float(text.split()[0]) for text in sorted_by("Design wave")]
    assert heights == sorted(heights)
    assert heights[0] < 10 < heights[-1]  # so that the order of the text is another
    assert sorted_by("Highest logged") == ["3.00\xa0m", "7.50\xa0m", ""]
    assert sorted_by("Highest logged") == ["7.50\xa0m", "3.00\xa0m", ""]
    typed = "ship2 EAST 3.00 m"
    for keys, found in ((typed, ["East 2"]), (Keys.BACKSPACE * len(typed), ["east", "East 2", "later"])):
        tab.find(f"{table} input").send_keys(keys)
        assert tab.texts(f"{table} td:first-child") == found


def test_an_entry_of_the_register_opens_its_evidence(tab):
    def is_shown():
        return "inbox/east.csv, line 20" in tab.texts("#register dd")

    tab.open("voyages/east.html")
    assert not is_shown()
    tab.find("#register table a").click()
    assert is_shown()
    tab.find("#register details[open] > summary").click()
    assert not is_shown()
    tab.find("#register table a").click()
    assert is_shown(), "it opens again, though the address has not changed"
