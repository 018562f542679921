"""The search and the URIs on a plain file host, in Chromium."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.browser import needs_chromium
from tests.web.publishing.hosts import hosted

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def url(under_a_path, tmp_path_factory):
    with hosted("plain", under_a_path.top, under_a_path.folder, tmp_path_factory.mktemp("host")) as address:
        yield f"{address}/id"


@pytest.fixture(scope="module")
def page(browser):
    return browser.new_page()


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("DVORAK antonin", "Dvořák, Antonín, 1841-1904"),
        ("Dvor\u030ca\u0301", "Dvořák, Antonín, 1841-1904"),
        ("aesop lodz", "Łódź, Æsop"),
        ("STRASSE obrien", "Straße, O'Brien"),
        ("толстои", "Толстой, Лев"),
        ("漱石", "夏目漱石"),
        ("ｶﾗｽ", "ガラス"),
        ("izmir οδός", "İzmir, ΟΔΟΣ"),
        ("quintus snod", "Twain, Mark, 1835-1910"),
        ("n  99000005", "Strauss, Johann, 1825-1899"),
        ("alloy 54", "Alloy 54"),
        ("roughing", "Roughing it"),
        ("<b>bold", "<b>Bold</b>"),
    ],
)
def test_search(page, url, query, first):
    page.goto(f"{url}/search.html?{urlencode({'q': query})}")
    expect(page.locator(".results a").first).to_have_text(first)


def test_from_the_search_box_to_a_record(browser, url, under_a_path):
    page, asked = browser.new_page(), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{url}/authorities/names/n99000001")
    expect(page.locator("h1")).to_have_text("Twain, Mark, 1835-1910")
    page.get_by_role("searchbox").fill("alloy")
    page.keyboard.press("Enter")
    for count in (20, 40):
        expect(page.locator(".results li")).to_have_count(count)
        page.get_by_role("button", name="Show more").click()
    expect(page.get_by_role("status")).to_have_text("55 records")
    expect(page.get_by_role("button", name="Show more")).to_be_hidden()
    assert sum("search-index" in one for one in asked) < len(list(under_a_path.folder.glob("search-index/*"))) / 10
    page.goto(f"{url}/search.html?q=oddity+number+9")
    page.locator(".results a").first.click()
    expect(page.locator("h1")).to_have_text("Oddity, Number 9")
    page.goto(f"{url}/search.html?q=mercury&scheme=subjects")
    expect(page.get_by_role("status")).to_have_text("1 record")
    page.goto(f"{url}/search.html?q=zzz")
    expect(page.get_by_role("status")).to_contain_text("Nothing was found")
