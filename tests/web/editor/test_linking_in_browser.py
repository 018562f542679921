import pytest

from tests.browser import needs_chromium
from tests.linking.library import AUSTEN, AUSTEN_ID, PASSWORD, TWAIN, TWAIN_ID, TWAIN_RENAMED, Library, book
from tests.server import running_server

pytestmark = needs_chromium

FIELDS = [f"100 1 $aTwain, Mark,$d1835-1910,$eauthor.$0{TWAIN_ID}", "700 1 $aAusten, Jane,$eeditor."]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("browser") / "site")
    library.load(TWAIN, AUSTEN, book(*FIELDS), book(*FIELDS, number="b2")).load(TWAIN_RENAMED)
    library.run("password", input=PASSWORD + "\n")
    with running_server(library.path) as url:
        yield library, url


@pytest.fixture
def page(browser, served):
    context = browser.new_context(base_url=served[1])
    context.set_default_timeout(120_000)
    yield context.new_page()
    context.close()


def field(page, name, status):
    found = page.locator(f'li.{status}[data-field="{name}"]')
    found.wait_for()
    return found


def test_a_cataloguer_signs_in_links_unlinks_and_resolves_a_flag(served, page):
    library = served[0]
    page.goto("/bibs/b1.html")
    page.get_by_role("link", name="Sign in to do so").click()
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()

    field(page, "700/1", "unlinked").get_by_role("link", name="Find an authority").click()
    assert page.get_by_label("Heading or identifier").input_value() == "Austen, Jane"
    page.get_by_role("button", name="Link…").click()
    page.get_by_role("button", name="Change the heading").click()
    assert "1775-1817" in field(page, "700/1", "linked").locator(".controlled").nth(1).inner_text()
    assert library.states()["700/1"] == ("linked", AUSTEN_ID, "")

    field(page, "700/1", "linked").get_by_role("button", name="Unlink").click()
    assert "1775-1817" in field(page, "700/1", "unlinked").inner_text()
    assert field(page, "700/1", "unlinked").locator(".controlled").count() == 0

    flagged = field(page, "100/1", "inconsistent")
    assert "Twain, Mark," in flagged.inner_text() and "Twain, M.," in flagged.inner_text()
    flagged.get_by_role("button", name="Take the authority’s text").click()
    page.get_by_role("button", name="Change the heading").click()
    assert "Twain, Mark," not in field(page, "100/1", "linked").inner_text()
    assert library.states() == {"100/1": ("linked", TWAIN_ID, ""), "700/1": ("unlinked", "", "unlinked by hand")}


def test_a_visitor_can_do_none_of_it(served, page):
    library = served[0]
    before = library.table("report")
    page.goto("/bibs/b2.html")
    assert field(page, "100/1", "inconsistent").locator("button").count() == 0
    assert page.get_by_role("link", name="Find an").count() == 0

    page.goto("/links/search?bib=b2&field=700/1")
    assert "/sign-in" in page.url
    page.get_by_label("Password").fill("not the password")
    page.get_by_role("button", name="Sign in").click()
    assert "not the password" in page.get_by_role("alert").inner_text()

    token = page.locator("input[name=token]").input_value()
    for action, name in [("link", "700/1"), ("unlink", "100/1"), ("update", "100/1")]:
        form = {"token": token, "bib": "b2", "field": name, "action": action, "authority": AUSTEN_ID}
        assert page.request.post("/links/edit", form=form).status == 403
    assert library.table("report") == before


def test_an_editor_signs_in_by_name_and_comes_back_to_a_form_that_outlasted_the_session(served, page):
    def sign_in():
        page.get_by_label("Name").fill("Ида Рид")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("**/bibs/b3.html?lang=en")

    library = served[0].load(book(*FIELDS, number="b3"))
    library.run("editors", "add", "Ида Рид", input=PASSWORD + "\n")
    page.goto("/bibs/b3.html?lang=en")
    page.get_by_role("link", name="Sign in", exact=True).click()
    sign_in()
    page.context.clear_cookies()
    page.get_by_role("button", name="Unlink").click()
    assert "nothing was changed" in page.get_by_role("alert").inner_text()
    sign_in()
    page.get_by_role("button", name="Unlink").click()
    assert page.locator("main .editor").inner_text() == "Ида Рид"
    library.run("editors", "remove", "Ида Рид")
