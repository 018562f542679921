import pytest
from lxml import html

import madsrdf
from tests.records import authority, bib
from tests.web.library import loaded
from tests.web.publishing.hosts import published

COUNT = 7
LINES = ("450   $aVariant {}", "550   $aRelated {}", "670   $aSource {}", "680   $iNote {}")
LISTS = [
    ("authorities/local/a.html", "page-variants", "Variant"),
    ("authorities/local/a.html", "page-sources", "Source"),
    ("authorities/local/a.html", "page-marc", "Note"),
    ("bibs/b.html", "page-fields", "Subject"),
    ("bibs/b.html", "page-publisher", "Press"),
]


@pytest.fixture(autouse=True)
def short_pages(monkeypatch):
    monkeypatch.setattr("madsrdf.web.pages.long_lists.ON_A_PAGE", 3)
    monkeypatch.setattr("madsrdf.web.pages.facts.MAX_LISTED", 3)
    monkeypatch.setattr("madsrdf.web.pages.record_page._MOST_EMBEDDED", 3)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    def many(*lines):
        return [line.format(n) for line in lines for n in range(COUNT)]

    book = bib("b", "020   $a9780306406157", "245 10$aHarbours", *many("264  1$bPress {}", "650  4$aSubject {}"))
    return loaded(tmp_path_factory.mktemp("long") / "site", authority("a", "150   $aBoats", *many(*LINES)), book)


def walked(read, address, list_id):
    """The text of a list on each of its pages."""
    texts = []
    while address:
        page = html.fromstring(read(address))
        texts.append(page.get_element_by_id(list_id).text_content())
        following = page.xpath(f'//a[@rel="next"][contains(@href, "#{list_id}")]/@href')
        address = following and following[0].partition("#")[0]
    return texts


def test_every_value_is_on_one_page_when_served_and_when_published(site, tmp_path):
    client = madsrdf.create_app(site.directory).test_client()
    published(site, tmp_path / "out", False)
    for path, list_id, word in LISTS:
        file = tmp_path / "out" / path
        served = walked(lambda address: client.get(address).text, f"/{path}", list_id)
        static = walked(lambda name, file=file: file.with_name(name).read_text(encoding="utf-8"), file.name, list_id)
        for texts in (served, static):
            assert len(texts) >= 3
            assert [sum(f"{word} {n}" in text for text in texts) for n in range(COUNT)] == [1] * COUNT


def test_notes_and_related_terms_are_paged_and_not_cut_short(site):
    client = madsrdf.create_app(site.directory).test_client()
    text = client.get("/authorities/local/a.html").text
    ids = html.fromstring(text).xpath('//dl[@class="facts"]/div/@id')
    whole = " ".join(
        part for one in ids for part in walked(lambda at: client.get(at).text, "/authorities/local/a.html", one)
    )
    assert all(f"{word} {n}" in whole for word in ("Related", "Note") for n in range(COUNT))


def test_a_page_past_the_end_is_the_last_and_a_word_is_refused(site):
    client = madsrdf.create_app(site.directory).test_client()
    assert "7 to 7 of 7" in client.get("/authorities/local/a.html?page-variants=9").text
    assert client.get("/authorities/local/a.html?page-variants=x").status_code == 400


def test_a_bib_too_long_to_embed_still_shows_its_standard_number(site):
    assert "ISBN 9780306406157" in madsrdf.create_app(site.directory).test_client().get("/bibs/b.html").text
