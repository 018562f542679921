from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import madsrdf
from madsrdf.site.access import Access
from tests.browser import needs_chromium
from tests.corpus import DATA
from tests.optional import AXE
from tests.server import running_server

pytestmark = needs_chromium

PASSWORD = "for the tests only"
PAGES = [
    "/",
    "/search?q=bronte",
    "/authorities/samplenames/ex-p001.html",
    "/authorities/samplenames/ex-p013.html",
    "/authorities/sampletopics/ex-t004.html",
    "/authorities/samplenames.html",
    "/browse/samplenames",
    "/browse/sampletopics/hierarchy",
    "/bibs/ex-b008.html",
    "/bibs",
    "/bibs?q=austen",
    "/links",
    "/links/search?bib=ex-b008&field=100/1&q=dumas",
    "/dumps",
    "/search",
    "/vocabulary.html",
    "/authorities/sampletopics/collection_AuthorizedHeadings.html",
    "/sparql?query=" + quote("SELECT * { ?s skos:prefLabel ?label } LIMIT 5"),
    "/sparql?query=SELECT",
    "/reconcile/preview?id=samplenames/ex-p001",
    "/sign-in",
    "/nowhere",
]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    site = tmp_path_factory.mktemp("browser")
    madsrdf.Site(site).load(DATA)
    Access(site).set_password(PASSWORD)
    with running_server(site) as url:
        yield url


@pytest.fixture
def open_page(browser, address):
    contexts, outside, errors = [], [], []

    def opened(**options):
        contexts.append(browser.new_context(base_url=address, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda request: request.url.startswith(address) or outside.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        page.goto("/")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert (outside, errors) == ([], [])


def test_typing_and_the_keyboard_lead_from_a_suggestion_to_the_record(open_page):
    page = open_page(permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("combobox").press_sequentially("jane aus")
    expect(page.get_by_role("option").first).to_contain_text("Austen, Jane, 1775-1817")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Austen, Jane, 1775-1817")
    page.get_by_role("button", name="Copy the URI", exact=True).click()
    expect(page.get_by_text("Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == "http://localhost:8000/authorities/samplenames/ex-p001"


@pytest.mark.parametrize("has_script", [True, False])
def test_search_shows_the_variant_that_matched_and_leads_to_the_record(open_page, has_script):
    page = open_page(java_script_enabled=has_script)
    page.locator("[name=q]").fill("остин")
    page.keyboard.press("Enter")
    expect(page.locator(".results li").first).to_contain_text("Matched the variant Остин, Джейн")
    page.locator(".results a").first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Austen, Jane, 1775-1817")


def test_browsing_by_letter_and_down_the_hierarchy(open_page):
    page = open_page(java_script_enabled=False)
    page.get_by_role("link", name="Browse A to Z in sampletopics").click()
    page.get_by_role("link", name="S", exact=True).click()
    expect(page.locator(".entries")).to_contain_text("Survival of the fittest see Natural selection")
    page.get_by_role("link", name="Hierarchy").click()
    for term in ("Science", "Biology", "Evolution (Biology)"):
        page.get_by_role("link", name=f"narrower terms of {term}").click()
    page.get_by_role("link", name="Natural selection").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Natural selection")


@pytest.mark.parametrize("has_script", [True, False])
def test_a_query_shows_its_error_and_then_linked_results_to_download_and_share(open_page, has_script):
    page = open_page(java_script_enabled=has_script)
    page.get_by_role("link", name="SPARQL", exact=True).click()
    page.get_by_label("Query").fill("SELECT ?s {\n  ?s skos:prefLabel ; \n}")
    page.get_by_role("button", name="Run the query").click()
    expect(page.get_by_role("alert")).to_contain_text("Error at line 2")
    expect(page.locator("mark")).to_have_text(" ; ")
    page.get_by_label("Query").fill('SELECT ?s { ?s skos:prefLabel "Austen, Jane, 1775-1817" }')
    page.get_by_role("button", name="Run the query").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    downloaded = Path(download.value.path()).read_text()
    assert downloaded.split() == ["s", "http://localhost:8000/authorities/samplenames/ex-p001"]
    page.goto(page.get_by_role("link", name="Link to share").get_attribute("href"))
    page.locator("td a").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Austen, Jane, 1775-1817")


def test_on_a_phone_the_uri_is_on_the_first_screen_and_no_result_is_cut_off(open_page):
    page = open_page(viewport={"width": 360, "height": 640})
    for path in ("authorities/samplenames/ex-p001", "bibs/ex-b008", "vocabulary"):
        page.goto(f"/{path}.html")
        uri = page.get_by_text(f"http://localhost:8000/{path}", exact=True).first
        expect(uri).to_be_in_viewport(ratio=1)
    page.goto("/search?q=bronte")
    expect(page.locator(".results li").first).to_be_in_viewport(ratio=1)
    page.goto("/sparql?query=" + quote("SELECT * { ?s ?p ?o ; skos:prefLabel ?label } LIMIT 5"))
    assert page.locator(".scroller").evaluate("table => table.scrollWidth <= table.clientWidth")


@pytest.mark.needs("axe")
@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_no_page_has_a_serious_violation_or_scrolls_sideways(open_page, width, scheme):
    page = open_page(viewport={"width": width, "height": 800}, color_scheme=scheme, bypass_csp=True)
    page.goto("/sign-in")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("**/links")
    faults = []
    for path in PAGES:
        page.goto(path)
        page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
        page.evaluate(AXE.read_text())
        violations = page.evaluate("axe.run().then(results => results.violations)")
        faults += [
            (path, found["id"], found["nodes"][0]["html"])
            for found in violations
            if found["impact"] in ("serious", "critical")
        ]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append((path, "scrolls sideways"))
    assert faults == []
