import pytest
from playwright.sync_api import expect

from tests.browser import needs_chromium
from tests.linking.library import AUSTEN, CATS, PASSWORD, TWAIN, Library, book
from tests.optional import AXE
from tests.server import running_server

pytestmark = needs_chromium

LINES = ["700 1 $aClemens, Samuel,$d1835-1910,$eeditor."] * 4 + ["650  0$aFelis catus."] * 2
LINES += ["700 1 $aAusten, Jane."] * 2 + ["700 1 $aTWAIN, MARK,$d1835-1910."]


@pytest.fixture
def served(tmp_path, quick_passwords):
    library = Library(tmp_path / "site")
    library.load(TWAIN, AUSTEN, CATS, *(book(line, number=f"b{n}") for n, line in enumerate(LINES, 1)))
    library.links("auto", "--by-heading")
    library.run("password", input=PASSWORD + "\n")
    with running_server(library.path) as url:
        yield library, url


@pytest.fixture
def open_review(browser, served):
    contexts, errors = [], []

    def opened(**options):
        contexts.append(browser.new_context(base_url=served[1], **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.goto("/links/review")
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url("**/links/review*")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert errors == []


def at(page, bib):
    expect(page.locator(f'form[data-bib="{bib}"]')).to_be_focused()


def press_and_load(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)


def linked(library):
    return [row["bib"] for row in library.table("report") if row["status"] == "linked"]


def test_the_queue_is_worked_through_with_single_keys(served, open_review):
    page = open_review()
    expect(page.locator(".keys")).to_contain_text("a accept")
    for key, bib in [("j", "b1"), ("j", "b2"), ("k", "b1")]:
        page.keyboard.press(key)
        at(page, bib)
    for key, bib in [("a", "b2"), ("r", "b3"), ("g", "b5")]:
        press_and_load(page, key)
        at(page, bib)
    assert linked(served[0]) == ["b1", "b3", "b4", "b9"]

    press_and_load(page, "u")
    expect(page.get_by_role("button", name="Undo the run")).to_be_focused()
    press_and_load(page, "Enter")
    at(page, "b3")
    assert linked(served[0]) == ["b1", "b9"]
    press_and_load(page, "x")
    at(page, "b5")
    press_and_load(page, "x")
    expect(page.get_by_text("Nothing waits for review")).to_be_visible()


def test_keys_do_nothing_while_typing_with_a_modifier_held_down_or_turned_off(open_review):
    page = open_review()
    page.evaluate("sent = 0; addEventListener('submit', (event) => { sent++; event.preventDefault(); })")
    page.keyboard.press("a")
    page.get_by_role("combobox").press_sequentially("jar")
    expect(page.get_by_role("combobox")).to_have_value("jar")
    page.locator("form.match").first.focus()
    for modifier in ("Control", "Alt", "Meta", "Shift"):
        page.keyboard.press(f"{modifier}+a")
    page.locator("form.match").first.dispatch_event("keydown", {"key": "a", "repeat": True})
    page.get_by_label("Keyboard shortcuts").uncheck()
    page.locator("form.match").first.press("a")
    assert page.evaluate("sent") == 0
    page.get_by_label("Keyboard shortcuts").check()
    page.locator("form.match").first.press("a")
    assert page.evaluate("sent") == 1


def test_without_a_script_tab_and_enter_do_it_and_the_focus_still_goes_on(served, open_review):
    page = open_review(java_script_enabled=False)
    expect(page.locator(".keys")).to_be_hidden()
    page.get_by_role("button", name="Accept", exact=True).first.focus()
    press_and_load(page, "Enter")
    at(page, "b2")
    for _ in ("the bib", "the authority", "the button"):
        page.keyboard.press("Tab")
    press_and_load(page, "Enter")
    at(page, "b3")
    assert linked(served[0]) == ["b1", "b2", "b9"]


@pytest.mark.needs("axe")
@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_no_page_of_the_editor_has_a_violation_or_scrolls_sideways(open_review, width, scheme):
    page = open_review(viewport={"width": width, "height": 800}, color_scheme=scheme, bypass_csp=True)
    faults = []
    for path in [
        *("/links", "/links/review?done=1&at=1", "/links/unmatched", "/links/log?done=1", "/bibs/b9.html"),
        *("/links/undo?run=1", "/links/undo?bib=b9&field=700/1", "/links/search?bib=b7&field=700/1"),
        "/links/confirm?bib=b7&field=700/1&authority=n79032879",
    ]:
        assert page.goto(path).ok
        page.evaluate(AXE.read_text())
        violations = page.evaluate("axe.run().then(results => results.violations)")
        faults += [(path, found["id"], found["nodes"][0]["html"]) for found in violations]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append((path, "scrolls sideways"))
    assert faults == []
