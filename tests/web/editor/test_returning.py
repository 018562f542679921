"""Signing in leads back to the page that it left, and never out of the site."""

import pytest
from lxml import html

import madsrdf
from madsrdf.site import access
from madsrdf.web.editor.editing import COOKIE
from tests.linking.library import AUSTEN, AUSTEN_ID, PASSWORD, Library, book
from tests.web.editor.cataloguer import sent_by, texts


class Browser:
    def __init__(self, library, root):
        self.root, self.client = root, madsrdf.create_app(library.path).test_client()
        self.headers = {"Accept": "text/html,*/*;q=0.8", "X-Forwarded-Prefix": root}

    def open(self, address):
        return html.fromstring(self.client.get(address, headers=self.headers, follow_redirects=True).text)

    def send(self, page, label, headers=None, **changes):
        action, data = sent_by(page, label)
        return self.client.post(action, data=data | changes, headers=self.headers | (headers or {}))

    def sign_in(self, address, **changes):
        return self.send(self.open(address), "Sign in", password=PASSWORD, **changes).location


@pytest.fixture
def library(tmp_path, quick_passwords):
    field = f"100 1 $aAusten, Jane,$d1775-1817$0{AUSTEN_ID}"
    library = Library(tmp_path / "site").load(AUSTEN, book(field), book(field, number="é 5%"))
    library.run("password", input=PASSWORD + "\n")
    return library


@pytest.fixture(params=["", "/id"])
def browser(request, library):
    return Browser(library, request.param)


@pytest.mark.parametrize("path", ["/", "/?lang=fi", "/search?q=%C3%A9+%26&page=1", "/bibs/b1.html?lang=fi", "/nothing"])
def test_the_link_on_a_page_leads_back_to_it(browser, path):
    [link] = browser.open(browser.root + path).xpath("//nav//a[.='Sign in']/@href")
    assert browser.sign_in(link) == browser.root + path


def test_a_page_whose_address_is_escaped_is_found_again(browser):
    [address] = browser.open(f"{browser.root}/links").xpath("//main//a[contains(@href, '%25')]/@href")
    page = browser.open(address)
    back = browser.sign_in(page.xpath("//nav//a[.='Sign in']/@href")[0])
    assert texts(browser.open(back), "//h1") == texts(page, "//h1") == ["Book é 5%."]


def test_an_editors_page_comes_after_signing_in_though_the_first_try_was_wrong(browser):
    address = f"{browser.root}/links/search?bib=b1&field=100/1&q=%C3%A9+%26"
    refused = browser.send(browser.open(address), "Sign in", password="wrong")
    assert browser.send(html.fromstring(refused.text), "Sign in", password=PASSWORD).location == address


def test_nothing_leads_out_of_the_site(browser):
    outside = ["//other.example", "https://other.example", "/\\other.example", ".//other.example", "../x", "a\tb"]
    climbing = ["a/../../x", "a/%2e%2E/.%2e/x", "a\\..\\..\\x", "a/../..", "a/../..?b", "a/../.. ", "./../x"]
    for page in [*outside, *climbing, "sign-in?next=x", "sign-out", "é", "a" * 2000]:
        assert browser.sign_in(f"{browser.root}/sign-in", next=page) == f"{browser.root}/links", page


@pytest.mark.parametrize(
    ("referrer", "back"),
    [
        ("http://localhost{}/bibs/b1.html?lang=fi", "/bibs/b1.html?lang=fi"),
        ("http://other.example{}/search", "/bibs/b1.html"),
        ("http://[", "/bibs/b1.html"),
        ("", "/bibs/b1.html"),
    ],
)
def test_a_form_whose_session_has_ended_changes_nothing_and_leads_back(library, browser, monkeypatch, referrer, back):
    browser.sign_in(f"{browser.root}/sign-in")
    page = browser.open(f"{browser.root}/bibs/b1.html")
    with monkeypatch.context() as later:
        later.setattr(access, "SESSION_SECONDS", -60)
        answer = browser.send(page, "Unlink", {"Referer": referrer.format(browser.root)})
    assert "Set-Cookie" not in answer.headers
    assert "nothing was changed" in texts(browser.open(answer.location), "//*[@role='alert']")[0]
    assert browser.sign_in(answer.location) == browser.root + back
    assert library.table("log") == []


def test_forms_that_outlast_the_cookie_lead_on(browser):
    browser.sign_in(f"{browser.root}/sign-in")
    page = browser.open(f"{browser.root}/sign-in?next=dumps")
    browser.client.delete_cookie(COOKIE, path=f"{browser.root}/")
    assert browser.send(page, "Sign out").location == f"{browser.root}/"
    again = browser.send(page, "Sign in", password=PASSWORD).location
    assert "had expired" in texts(browser.open(again), "//*[@role='alert']")[0]
    assert browser.sign_in(again) == f"{browser.root}/dumps"


def test_a_browser_does_not_keep_a_visitors_page_for_an_editor(library):
    client = madsrdf.create_app(library.path).test_client()
    assert ["Cookie" in client.get(f"/bibs/b1.{suffix}").vary for suffix in ("html", "ttl")] == [True, False]
