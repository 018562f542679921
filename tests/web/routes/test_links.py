import csv
import io

import pytest
from lxml import html

import madsrdf
from tests.linking.library import AUSTEN, AUSTEN_ID, TWAIN, TWAIN_ID, Library, book

WORKS = 410
TEXT = f"$aTwain, Mark,$d1835-1910.$0{TWAIN_ID}"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("links") / "site")
    library.configure('withhold = ["650", "700$u"]')
    first = book(f"600 10{TEXT}", "650  0$aSecret.", f"700 1 $aWho <b>$uSecret$0{AUSTEN_ID}", "710 2 $a=Nobody.")
    return library.load(TWAIN, AUSTEN, first, *(book(f"100 1 {TEXT}", number=f"w{n}") for n in range(WORKS)))


@pytest.fixture(scope="module")
def client(library):
    return madsrdf.create_app(library.path).test_client()


def page(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return html.fromstring(response.text)


def words(elements):
    return [" ".join(element.text_content().split()) for element in elements]


def test_the_report_has_counts_and_pages(client):
    totals = page(client, "/links").xpath("//ul[contains(@class, 'totals')]/li")
    assert words(totals) == [f"{WORKS + 1} linked", "1 inconsistent", "1 unlinked"]
    seen, following = [], ["/links"]
    while following:
        shown = page(client, following[0])
        seen += [tuple(words(row)[:2]) for row in shown.xpath("//tbody/tr")]
        following = shown.xpath("//a[@rel='next']/@href")
    assert len(set(seen)) == len(seen) == WORKS + 3


@pytest.mark.parametrize(
    ("query", "fields"),
    [("status=inconsistent", ["700/1"]), ("tag=600", ["600/1"]), ("reason=no+$0", ["710/1"]), ("tag=600&status=x", [])],
)
def test_filters_apply_to_the_page_and_the_download(client, query, fields):
    assert words(page(client, f"/links?{query}").xpath("//tbody/tr/td[2]")) == fields
    with client.get(f"/links.csv?{query}") as download:
        assert [row["field"] for row in csv.DictReader(io.StringIO(download.text))] == fields


def test_a_bibs_page_shows_each_state_and_what_is_controlled(client):
    shown = page(client, "/bibs/b1.html")
    fields = {field.get("data-field"): field for field in shown.xpath("//li[@data-field]")}
    states = {name: field.get("class") for name, field in fields.items()}
    assert states == {"600/1": "linked", "700/1": "inconsistent", "710/1": "unlinked"}
    assert words(fields["600/1"].xpath(".//*[contains(@class, 'controlled')]/b")) == ["$a", "$d"]
    assert "Who <b>" in fields["700/1"].text_content() and "Austen, Jane" in fields["700/1"].text_content()
    assert not shown.xpath("//li[@data-field]//form")


@pytest.mark.parametrize("path", ["/links", "/links.csv", "/bibs/b1.html", "/bibs/b1.ttl"])
def test_nothing_withheld_is_shown(client, path):
    with client.get(path) as response:
        assert response.status_code == 200 and "Secret" not in response.text


def test_an_authoritys_document_does_not_grow_with_its_bibs(client, tmp_path):
    alone = madsrdf.create_app(Library(tmp_path / "site").load(TWAIN).path).test_client()
    path = f"/authorities/names/{TWAIN_ID}"
    assert client.get(f"{path}.ttl").text == alone.get(f"{path}.ttl").text
    assert len(client.get(f"{path}.html").data) < len(alone.get(f"{path}.html").data) + 6000


def test_an_authoritys_page_lists_works_by_and_about_it_in_pages(client):
    path = f"/authorities/names/{TWAIN_ID}.html"
    assert page(client, path).xpath("//*[@id='about']//li/a/@href") == ["/bibs/b1.html"]
    seen, following = [], [path]
    while following:
        [works] = page(client, following[0].partition("#")[0]).xpath("//*[@id='by']")
        seen += works.xpath(".//li/a/@href")
        following = works.xpath(".//a[@rel='next']/@href")
    assert seen == [f"/bibs/w{n}.html" for n in range(WORKS)]
