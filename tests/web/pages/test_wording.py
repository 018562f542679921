import pytest
from lxml import html

from tests.records import authority, bib
from tests.web.library import client_of, loaded, sparql

FAST, VIAF = "http://id.worldcat.org/fast/1202395", "http://viaf.org/viaf/4711"
LCSH = "http://id.loc.gov/authorities/subjects/sh85033455"
SOURCES = {
    "670   $aWork cat.: (csc)173: Norman's cronies, c2002.": "Source consulted: Norman's cronies, c2002.",
    "670   $aWork cat.: 2009025223: Wasik, J. Help, 2009:$bt.p.": "Source consulted: Wasik, J. Help, 2009",
    "670   $aWork catalogued by hand": "Source consulted: Work catalogued by hand",
    "670   $aMachine generated authority record.": "Person",
    "670   $a" + "Lengthy " * 30: "Source consulted:" + " Lengthy" * 17 + "…",
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    records = [
        *(authority(f"s{number}", f"100 1 $aSource{number}, A.", line) for number, line in enumerate(SOURCES)),
        authority("p1", "100 1 $aSmith, Bessie", "670   $aIts jacket"),
        bib(
            "b1",
            "100 1 $aSmith, Bessie$0p1",
            "245 10$aEmpress of the blues",
            "650  7$aCommunication.$2fast$0(OCoLC)fst01202395",
            f"650  0$aCourtship$0{LCSH}$zEngland$0http://id.loc.gov/authorities/names/n82068148",
            f"700 1 $aOther, A.$0{VIAF}",
            "700 1 $aUnknown, B.$0(XX)77",
            "700 1 $aScript, C.$0javascript:alert(1)",
        ),
    ]
    return client_of(loaded(tmp_path_factory.mktemp("wording"), *records))


def page_of(client, path):
    return html.fromstring(client.get(path, headers={"Accept": "text/html"}).text)


@pytest.mark.parametrize(("number", "expected"), list(enumerate(SOURCES.values())))
def test_a_result_says_that_a_670_is_a_source_and_leaves_out_the_cataloguers_own_notes(client, number, expected):
    assert client.get(f"/search/suggestions?q=source{number}").json[0]["brief"] == expected


def test_a_linked_work_describes_a_result_before_its_670_does(client):
    [result] = page_of(client, "/search?q=bessie").xpath("//ol[@class='results']/li")
    assert "Named in “Empress of the blues”" in result.text_content() and "jacket" not in result.text_content()


def test_a_number_in_another_file_is_a_link_on_the_bibs_page(client):
    page = page_of(client, "/bibs/b1.html")
    fields = {field.get("data-field"): field for field in page.xpath("//li[@data-field]")}
    for name, uri in [("650/1", FAST), ("650/2", LCSH), ("700/1", VIAF)]:
        assert uri in fields[name].xpath(".//a/@href") and "outside link" in fields[name].text_content()
    for name in ("700/2", "700/3"):
        assert "$0 names no record of this site" in fields[name].text_content() and not fields[name].xpath(".//a")
    assert "no such number" not in page.text_content()


def test_it_is_a_link_in_the_report_whose_csv_keeps_its_words(client):
    page = page_of(client, "/links?reason=no+such+number")
    assert {FAST, LCSH} <= set(page.xpath("//td//a/@href")) and "no such number" not in page.text_content()
    assert "b1,650/1,unlinked,no such number," in client.get("/links.csv").text


def test_the_query_page_gives_the_cause_as_a_sentence_and_marks_the_place(client):
    [alert] = page_of(client, sparql("SELECT * {\r\n\t?s madsrfd:see ?o }")).xpath("//*[@role='alert']")
    assert [line.text_content() for line in alert.xpath("p")] == [
        "Error at line 2, column 5.",
        "The prefix madsrfd: is not declared; did you mean madsrdf:?",
    ]
    assert alert.xpath(".//mark/text()") == ["madsrfd:see ?o }"]
