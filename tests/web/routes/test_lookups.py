import json
from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from loc_authorities.api import LocAPI, NameEntity, SubjectEntity

from madsrdf.site.search import suggesting
from tests.corpus import CORPUS, needs_corpus
from tests.records import AUTHORITY_008, authority
from tests.web.library import BASE, DVORAK, GONE, TWAIN, client_of, loaded


def suggest2(client, path="/authorities/suggest2", **parameters):
    return client.get(path, query_string=parameters).json


@pytest.mark.parametrize(
    ("asked", "path"),
    [
        ("label/Twain, Mark, 1835-1910", TWAIN),
        ("names/label/TWAIN, mark, 1835-1910", TWAIN),
        ("label/Snodgrass, Quintus Curtius, 1835-1910", TWAIN),
        ("label/DVOR\u030cÁK, Antonín, 1841-1904", DVORAK),
        ("label/Withdrawn, Name", GONE),
        ("names/label/AC/DC (Musical group)", "/authorities/names/n99000006"),
        ("names/label/Mercury", "/authorities/names/n99000007"),
        ("subjects/label/Mercury", "/authorities/subjects/sh99000001"),
    ],
)
def test_a_whole_label_is_found(library_client, asked, path):
    answer = library_client.get("/authorities/" + quote(asked))
    assert (answer.status_code, answer.location, answer.headers["X-URI"]) == (302, path, BASE + path)


@pytest.mark.parametrize("asked", ["label/Twain, Mark", "subjects/label/Twain, Mark, 1835-1910", "x/label/Mercury"])
def test_anything_less_is_404(library_client, asked):
    assert library_client.get("/authorities/" + quote(asked)).status_code == 404


def test_a_variant_of_two_records_picks_neither(tmp_path):
    client = client_of(loaded(tmp_path, *(authority(name, f"110 2 $a{name}", "410 2 $aRAS") for name in "ab")))
    assert client.get("/authorities/label/RAS").status_code == 300


def test_suggest_gives_authorised_labels(library_client):
    for text in ("twain, m", "Snodgr"):
        expected = [text, ["Twain, Mark, 1835-1910"], ["1 result"], [BASE + TWAIN]]
        assert library_client.get(f"/authorities/names/suggest/?q={text}").json == expected
    assert len(library_client.get("/authorities/suggest?q=oddity").json[1]) == 10
    assert len(library_client.get("/authorities/suggest?q=oddity&count=3").json[1]) == 3


@needs_corpus
@pytest.mark.parametrize("searchtype", ["left-anchored", "keyword"])
def test_suggest2_has_the_shape_of_lcs(library_client, searchtype):
    theirs = json.loads((CORPUS / f"lc-published/suggest2-{searchtype}.json").read_bytes())
    ours = suggest2(library_client, "/authorities/suggest2/", q="dvorak", searchtype=searchtype)
    assert {name: type(value) for name, value in ours.items()} == {name: type(value) for name, value in theirs.items()}
    for name in ("sortmethod", "searchtype", "start"):
        assert ours[name] == theirs[name]
    for name in ("suggestLabel", "uri", "aLabel", "vLabel", "sLabel", "code", "token", "rank", "more"):
        assert type(ours["hits"][0][name]) is type(theirs["hits"][0][name]), name


@needs_corpus
def test_details_are_those_that_lc_gives_for_the_same_record(tmp_path):
    hits = json.loads((CORPUS / "lc-published/suggest2-left-anchored.json").read_bytes())["hits"]
    theirs = next(hit["more"] for hit in hits if hit["token"] == "n79043402")
    lines = ["010   $an  79043402", "046   $f1706-01-17$g1790-04-17$2edtf", "100 1 $aFranklin, Benjamin,$d1706-1790"]
    lines += ["377   $aeng", "500 1 $aSaunders, Richard,$d1706-1790"]
    client = client_of(loaded(tmp_path, authority("1", *lines, fixed=AUTHORITY_008)))
    [ours] = [hit["more"] for hit in suggest2(client, q="franklin", more="all")["hits"]]
    for key in ("birthdates", "deathdates", "languages", "marcKeys", "collections", "rdftypes", "gacs", "broaders"):
        assert sorted(ours[key]) == sorted(theirs[key]), key
    assert ours["relateds"] == theirs["relateds"][:1]


def test_a_hit_on_a_variant(library_client):
    [hit] = suggest2(library_client, "/authorities/subjects/suggest2", q="quick")["hits"]
    assert hit["suggestLabel"] == "Quicksilver (USE Mercury)"
    assert (hit["aLabel"], hit["vLabel"], hit["token"]) == ("Mercury", "Quicksilver", "sh99000001")


@pytest.mark.parametrize(
    ("parameters", "tokens"),
    [
        ({"q": "mark twain"}, []),
        ({"q": "mark twain", "searchtype": "keyword"}, ["n99000001"]),
        ({"q": "mercury", "rdftype": "Topic"}, ["sh99000001"]),
        ({"q": "mercury", "rdftype": "SimpleType"}, ["n99000007", "sh99000001"]),
        ({"q": "mercury", "rdftype": "Nothing"}, []),
        ({"q": "strauss", "offset": 0}, ["n99000004", "n99000005"]),
        ({"q": "strauss", "offset": 1}, ["n99000004", "n99000005"]),
        ({"q": "strauss", "offset": 2}, []),
        ({"q": "withdrawn", "rdftype": "Authority"}, []),
        ({"q": "withdrawn", "rdftype": "DeprecatedAuthority"}, ["n99000003"]),
        ({"q": "twain", "rdftype": "DeprecatedAuthority"}, []),
        ({"q": "mercury", "rdftype": ["SimpleType", "http://www.loc.gov/mads/rdf/v1#Topic"]}, ["sh99000001"]),
        ({"q": "n99000001", "path": "/suggest2/"}, ["n99000001"]),
        ({"q": "n 99-1"}, ["n99000001"]),
        ({"q": ""}, []),
    ],
)
def test_suggest2_parameters(library_client, parameters, tokens):
    assert [hit["token"] for hit in suggest2(library_client, **parameters)["hits"]] == tokens


def test_pages_give_each_record_once_however_many_variants_it_has(tmp_path, monkeypatch):
    monkeypatch.setattr(suggesting, "MAX_COUNTED", 4)
    records = [
        authority(f"r{number}", f"150   $aAz {9 - number}", *(f"450   $aAb {number} {letter}" for letter in "abcdefgh"))
        for number in range(10)
    ]
    client = client_of(loaded(tmp_path, *records))
    pages = [suggest2(client, q="a", count=3, offset=offset) for offset in range(0, 12, 3)]
    assert [hit["token"] for page in pages for hit in page["hits"]] == [f"r{number}" for number in range(10)]
    assert [page["count"] >= page["start"] + 3 for page in pages] == [True, True, True, False]


def test_the_count_is_of_all_the_records_that_fit_and_not_of_their_labels(tmp_path):
    records = [authority(f"r{number}", f"150   $aAz {number}", f"450   $aAb {number}") for number in range(40)]
    answer = suggest2(client_of(loaded(tmp_path, *records, authority("b", "150   $aBz"))), q="a", count=2)
    assert (answer["count"], len(answer["hits"])) == (40, 2)


@pytest.mark.parametrize(
    "query", ["count=x", "count=-1", "offset=10001", "memberOf=a&" * 21, "q=" + "a" * 1001], ids=lambda text: text[:12]
)
def test_a_bad_parameter_is_named(library_client, query):
    answer = library_client.get(f"/authorities/suggest2?{query}")
    assert (answer.status_code, answer.text.split()[0]) == (400, query.partition("=")[0])


def test_a_count_above_the_most_is_lowered(library_client):
    assert suggest2(library_client, q="a", count=5000)["pagesize"] == 1000


@settings(max_examples=50)
@given(st.text(max_size=20))
def test_no_text_causes_an_error(library_client, text):
    for path in ("/search", "/search/suggestions", "/authorities/suggest", "/authorities/suggest2", "/browse/names"):
        arguments = {"q": text, "from": text, "searchtype": "keyword"}
        assert library_client.get(path, query_string=arguments).status_code == 200
    assert library_client.get("/authorities/label/" + quote(text, safe="")).status_code in (302, 404)


def test_the_loc_authorities_client(library_url, monkeypatch):
    folders = {"uri": "authorities", "lcnaf": "authorities/names", "lcsh": "authorities/subjects", "rwo": "rwo/agents"}
    for name, folder in folders.items():
        monkeypatch.setattr(LocAPI, f"{name}_base", f"{library_url}/{folder}/")
    [found] = LocAPI().search("mark twain", "names")
    assert (found.uri, found.label) == (library_url + TWAIN, "Twain, Mark, 1835-1910")
    person = NameEntity(found.loc_id)
    assert (str(person.authoritative_label), person.birthyear, person.deathyear) == (found.label, 1835, 1910)
    [found] = LocAPI().suggest("quicksil", "subjects")
    topic = SubjectEntity(found.loc_id)
    assert str(topic.authoritative_label) == "Mercury"
    assert topic.scheme_membership.endswith("/authorities/subjects")
