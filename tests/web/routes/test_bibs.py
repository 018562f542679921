import random
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from lxml import html

import madsrdf
from madsrdf.site.read.view import Views
from madsrdf.site.search import bibs as bib_search
from madsrdf.site.summary import Reporter
from madsrdf.site.upgrading import upgrade
from madsrdf.web.routes import bibs as bibs_page
from tests.records import authority, bib, stream
from tests.site.catalogue import migrations
from tests.web.library import BASE, ODD_IDS, client_of, loaded, sparql

RECORDS = [
    authority("a1", "100 1 $aAusten, Jane"),
    bib(
        "b1",
        "020   $a0-14-143951-3 (pbk.)",
        "100 1 $aAusten, Jane,$eauthor.",
        "245 10$aPride and prejudice /$cedited by Vivien Jones.",
        "264  1$bPenguin,",
        "650  0$aCourtship.",
    ),
    bib("b2", "245 04$aThe mill on the Floss", "246 3 $aSister Maggie", "700 1 $aBrontë, Anne."),
    bib("b3", "022   $a0028-0836", "245 02$aA companion to Pride and prejudice"),
    bib("b4", "245 00$6880-01$aHong lou meng", "880 00$6245-01$a紅樓夢"),
    bib("b5", "245 00$aPride lost", status="d"),
    bib("b6", "245 00$a<b>Zebras</b> & co"),
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return client_of(loaded(tmp_path_factory.mktemp("bibs"), *RECORDS))


def page_of(client, path="/bibs", **query):
    response = client.get(path, query_string=query or None)
    assert response.status_code == 200, response.text
    return html.fromstring(response.text)


def ids_on(page):
    return [
        link.removeprefix("/bibs/").removesuffix(".html") for link in page.xpath("//ol[@class='results bibs']//a/@href")
    ]


def found(client, text):
    return ids_on(page_of(client, q=text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pride and PREJUDICE", ["b1", "b3"]),
        ("prejudice", ["b3", "b1"]),
        ("austen pride", ["b1"]),
        ("vivien jones", ["b1"]),
        ("bronte", ["b2"]),
        ("the mill", ["b2"]),
        ("sister maggie", ["b2"]),
        ("compan", ["b3"]),
        ("紅樓", ["b4"]),
        ("0141439513", ["b1"]),
        ("ISBN 0-14-143951-3", ["b1"]),
        ("0028-0836", ["b3"]),
        ("b2", ["b2"]),
        (f"{BASE}/bibs/b2", ["b2"]),
        ("b5", ["b5"]),
        *((text, []) for text in ("lost", "courtship", "author", "a1", f"{BASE}/authorities/local/a1")),
    ],
)
def test_a_bib_is_found_by_its_titles_names_and_numbers(client, text, expected):
    assert found(client, text) == expected


def test_the_list_files_live_bibs_without_their_articles_and_cites_them(client):
    assert ids_on(page_of(client, **{"from": "C"})) == ["b3", "b4", "b2", "b1"]
    page = page_of(client, **{"from": "p"})
    assert "Austen, Jane · Penguin" in page.text_content() and page.xpath("//a[@rel='prev']")
    assert "<b>Zebras</b> & co" in page_of(client).text_content()
    assert client.get("/bibs?after=nothing").status_code == 404


def test_no_text_is_an_error(client):
    chance = random.Random(3)
    pieces = [*"\"'*^:(){}-+,.\\/%_&#$ \0é猫", "AND", "NOT", "NEAR", "pride", "12345678"]
    for _ in range(150):
        page_of(client, **{chance.choice(["q", "from"]): "".join(chance.choices(pieces, k=chance.randint(1, 5)))})


def test_paging_reaches_every_bib_once_in_both_directions_though_titles_are_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr(bibs_page, "BIBS_ON_A_PAGE", 4)
    client = client_of(loaded(tmp_path, *(bib(odd, f"245 00$aPoems {len(odd) % 2}") for odd in ODD_IDS)))

    def walk(page, relation):
        following = page.xpath(f"//a[@rel='{relation}']/@href")
        return [page, *(walk(page_of(client, following[0]), relation) if following else [])]

    forwards = walk(page_of(client), "next")
    listed = [one for page in forwards for one in ids_on(page)]
    assert len(set(listed)) == len(listed) == len(ODD_IDS)
    assert list(map(ids_on, walk(forwards[-1], "prev"))) == list(map(ids_on, forwards))[::-1]
    assert [one for page in walk(page_of(client, q="poems"), "next") for one in ids_on(page)] == listed


def test_a_search_that_is_cut_short_says_so(client, monkeypatch):
    monkeypatch.setattr(bib_search, "MOST_FOUND", 1)
    page = page_of(client, q="pride")
    assert ids_on(page) == ["b1"] and "More than 1 records match" in page.text_content()


def test_the_index_follows_loads_rebuilds_and_what_is_withheld(tmp_path):
    site = loaded(tmp_path, *RECORDS)
    site.load(stream(bib("b1", "245 10$aPersuasion"), bib("b3", "245 02$aA companion", status="d")))
    client = client_of(site)
    assert [found(client, text) for text in ("pride", "persuasion", "bronte")] == [[], ["b1"], ["b2"]]
    path = site.directory / "madsrdf.toml"
    path.write_text('withhold = ["246"]\n' + path.read_text(encoding="utf-8"), encoding="utf-8")
    site.rebuild()
    assert [found(client, text) for text in ("maggie", "persuasion", "companion")] == [[], ["b1"], []]


def test_the_main_search_leads_to_bibs_and_look_ups_have_none(client):
    page = page_of(client, "/search", q="austen")
    assert page.xpath("//a[@href='/bibs?q=austen']/text()") == ["See 1 matching bibliographic record"]
    assert ids_on(page) == [] and ids_on(page_of(client, "/search", q="floss")) == ["b2"]
    assert client.get("/authorities/suggest2?q=pride&searchtype=keyword").json["hits"] == []
    assert client.get("/search/suggestions?q=pride").json == []
    assert client.get(sparql('ASK { ?s text:query "pride" }')).json["boolean"] is False


@pytest.mark.parametrize("archive", ["format-1.zip", "format-3.zip"])
def test_an_upgraded_site_lists_what_a_rebuilt_one_does(tmp_path, archive):
    with zipfile.ZipFile(Path(migrations.__path__[0], archive)) as stored:
        stored.extractall(tmp_path)
    site = madsrdf.Site(tmp_path / "site")
    upgrade(site.directory, Reporter())
    with closing(Views(site.directory)) as views, views.view() as view:
        upgraded = bib_search.listed(view, "", 100).ids
        first = view.record_with_id(upgraded[0])
        assert len(upgraded) == view.counts()[""].live.total()
        assert first.id in bib_search.search(view, first.label).ids
    site.rebuild()
    with closing(Views(site.directory)) as views, views.view() as view:
        assert bib_search.listed(view, "", 100).ids == upgraded
