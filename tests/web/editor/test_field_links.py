import pytest

from tests.corpus import DATA
from tests.linking.library import AUSTEN, AUSTEN_ID, TWAIN, TWAIN_ID, TWAIN_RENAMED, book, name
from tests.web.editor.cataloguer import sent_by, texts, words

SEARCH = "/links/search?bib=b1&field=700/1"
ANNE = "700 1 $aBrontë, Anne,$d1820-1849,$eauthor."


def test_a_sister_is_no_match_is_linked_only_after_asking_and_anne_comes_back(signed_in):
    library, cataloguer = signed_in(files=[DATA], by_heading=False)
    before, log = library.fields(), library.table("log")
    page = cataloguer.open("/links/search?bib=ex-b004&field=700/1")
    assert not page.xpath("//*[@id='matches']") and "None of these authorities has the field’s heading" in words(page)
    [charlotte] = page.xpath("//*[@id='others']//li[.//input[@value='authorities/samplenames/ex-p002']]")
    assert "another heading" in words(charlotte)
    assert texts(charlotte, ".//del") == ["Anne", "1820", "1849"]
    assert texts(charlotte, ".//ins")[:3] == ["Charlotte", "1816", "1855"]

    asking = cataloguer.press(charlotte, "Link…")
    assert texts(asking, "//h1") == ["Change the words of this heading?"] and "another heading" in words(asking)
    assert library.table("log") == log
    bib = cataloguer.press(asking, "Change the heading")
    assert ANNE not in library.fields()

    undoing = cataloguer.follow(bib.xpath("//li[@data-field='700/1']")[0], "Undo the last change…")
    assert texts(undoing, "//dd[@class='after']") == ["1# $a Brontë, Anne, $d 1820-1849, $e author."]
    assert ANNE not in library.fields()
    assert "Brontë, Anne" in texts(cataloguer.press(undoing, "Undo the change"), "//li[@data-field='700/1']")[0]
    assert library.fields() == before and ANNE in before
    assert library.states("ex-b004")["700/1"][:2] == ("unlinked", "")


@pytest.mark.parametrize(
    ("text", "section", "button"),
    [
        ("$aTwain, Mark,$d1835-1910.", "matches", "Link"),
        ("$aTWAIN, MARK$d(1835-1910)", "matches", "Link"),
        ("$aTwain, Märk,$d1835-1910.", "matches", "Link…"),
        ("$aClemens, Samuel,$d1835-1910.", "matches", "Link…"),
        ("$aTwain, Shania.", "others", "Link…"),
    ],
)
def test_only_a_match_that_keeps_its_words_is_linked_at_once(signed_in, text, section, button):
    library, cataloguer = signed_in(TWAIN, book(f"700 1 {text}$uSecret"), by_heading=False)
    [found] = cataloguer.open(SEARCH).xpath(f"//*[@id='{section}']//li")
    cataloguer.press(found, button)
    assert library.states()["700/1"][0] == ("linked" if button == "Link" else "unlinked")


def test_a_program_that_posts_a_link_gets_it_at_once(signed_in):
    library, cataloguer = signed_in(TWAIN, book("700 1 $aTwain, Shania."))
    action, data = sent_by(cataloguer.open(SEARCH), "Link…")
    released = {key: data[key] for key in ("token", "action", "bib", "field", "authority", "seen")}
    assert cataloguer.client.post(action, data=released).headers["Location"] == "/bibs/b1.html#fields"
    assert library.states()["700/1"][:2] == ("linked", TWAIN_ID)


def test_an_update_asks_first(signed_in):
    library, cataloguer = signed_in(TWAIN, book(f"700 1 $aTwain, Mark,$d1835-1910.$0{TWAIN_ID}"))
    library.load(TWAIN_RENAMED)
    asking = cataloguer.press(cataloguer.open("/bibs/b1.html"), "Take the authority’s text")
    assert (texts(asking, "//dd//del"), texts(asking, "//dd//ins")) == (["Mark"], ["M."])
    assert library.states()["700/1"][0] == "inconsistent"
    cataloguer.press(asking, "Change the heading")
    assert library.fields() == [f"700 1 $aTwain, M.,$d1835-1910.$0{TWAIN_ID}"]


@pytest.mark.parametrize("loaded", [TWAIN_RENAMED, book("700 1 $aOther."), book("700 1 $aTwain, S.", number="b3")])
def test_what_is_confirmed_is_only_ever_what_was_shown(signed_in, loaded):
    library, cataloguer = signed_in(TWAIN, book("700 1 $aTwain, S."), book("700 1 $aTwain, S.", number="b2"))
    asking = cataloguer.press(cataloguer.open(SEARCH), "Link…")
    library.load(loaded)
    assert cataloguer.send(asking, "Change all 2 fields").status_code == 409
    assert library.table("log") == []


def test_a_field_with_more_against_the_link_is_shown_as_left_and_is_left(signed_in):
    text = "700 1 $aTwain, S."
    library, cataloguer = signed_in(TWAIN, book(text), book(text + "$0(DLC)n00000009", number="b2"))
    asking = cataloguer.press(cataloguer.open(SEARCH), "Link…")
    assert "different numbers" in texts(asking, "//p[span='will not be changed']")[0]
    cataloguer.press(asking, "Change all 2 fields")
    assert [row["status"] for row in library.table("report")] == ["linked", "unlinked"]


def test_the_work_list_gives_a_uniform_title_with_its_author(signed_in):
    _, cataloguer = signed_in(AUSTEN, book("100 1 $aAusten, Jane,$d1775-1817.", "240 10$aNovels"))
    assert texts(cataloguer.open("/links/unmatched"), "//*[@class='lead']/bdi") == ["Austen, Jane, 1775-1817. Novels"]


def test_a_change_that_cannot_be_made_is_not_offered(signed_in):
    _, cataloguer = signed_in(name("n00000001", "110 2 $aBody"), book("700 1 $aBody"))
    for query, status in [
        ("authority=n00000001", 404),
        ("authority=x", 404),
        ("action=update", 404),
        ("action=x", 400),
    ]:
        assert cataloguer.client.get(f"/links/confirm?bib=b1&field=700/1&{query}").status_code == status


@pytest.mark.parametrize(("button", "linked"), [("Change the heading", 1), ("Change all 2 fields", 2)])
def test_the_work_list_leads_to_one_decision_for_a_heading(signed_in, button, linked):
    bibs = [book("700 1 $aAusten, Jane.$uSecret", number=number) for number in ("b2", "b3")]
    library, cataloguer = signed_in(AUSTEN, book("650  0$aHerons."), *bibs)
    page = cataloguer.follow(cataloguer.open("/links"), "Work list")
    assert texts(page, "//*[@class='lead']/*[@class='count']") == ["2 fields", "1 field"]
    assert texts(page, "//*[@class='near']/a[1]") == ["Austen, Jane, 1775-1817"]
    page = cataloguer.press(cataloguer.follow(page, "Compare"), button)
    assert texts(page, "//h1") == ["Headings without an authority"]
    assert sum(row["authority"].endswith(AUSTEN_ID) for row in library.table("report")) == linked


def test_an_edit_leads_back_to_the_page_that_has_its_field(signed_in, monkeypatch):
    monkeypatch.setattr("madsrdf.web.pages.long_lists.ON_A_PAGE", 1)
    _, cataloguer = signed_in(TWAIN, book(ANNE, "700 1 $aTwain, Mark,$d1835-1910."))
    second = cataloguer.open("/bibs/b1.html?page-fields=2")
    assert cataloguer.press(second, "Unlink").xpath("//li[@class='unlinked']/@data-field") == ["700/2"]
