import pytest

from madsrdf.web.editor import undoing
from tests.linking.library import TWAIN, TWAIN_ID, TWAIN_RENAMED, book
from tests.web.editor.cataloguer import texts, words

SHOUTED = "700 1 $aTWAIN, MARK,$d1835-1910.$uSecret"


@pytest.fixture
def linked(signed_in):
    """Run 1 has linked two fields by heading."""
    return signed_in(TWAIN, book(SHOUTED), book(SHOUTED, number="b2"))


def test_a_run_is_shown_in_pages_and_put_back_with_its_text(linked, monkeypatch):
    monkeypatch.setattr(undoing, "PAGE_SIZE", 1)
    library, cataloguer = linked
    log = cataloguer.follow(cataloguer.open("/links"), "Log")
    [run] = texts(log, "//li[@data-run]")
    assert run.startswith("Run 1: linked 2 fields") and "command line" in run
    page = cataloguer.follow(log, "See the changes")
    assert texts(page, "//dd[@class='after']") == ["1# $a TWAIN, MARK, $d 1835-1910."]
    assert texts(page, "//dd[@class='link']") == ["No authority"] and "Book b2" in words(
        cataloguer.follow(page, "Next →")
    )
    assert SHOUTED not in library.fields()
    log = cataloguer.press(page, "Undo the run")
    assert texts(log, "//*[@role='status']") == ["Run 2: put back 2 fields."] and "See the changes" not in words(log)
    assert library.fields() == [SHOUTED] * 2
    assert cataloguer.send(page, "Undo the run").status_code == 409
    assert "undone already" in words(cataloguer.open("/links/undo?run=1"))


def test_a_field_that_has_changed_since_is_shown_as_left_and_is_left(linked):
    library, cataloguer = linked
    library.links("remove", "b2", "700/1")
    page = cataloguer.open("/links/undo?run=1")
    assert ["will not be changed" in text for text in texts(page, "//li[@data-field]")] == [False, True]
    cataloguer.press(page, "Undo the run")
    assert [line.startswith("700 1 $aTWAIN") for line in library.fields()] == [True, False]
    assert not cataloguer.open("/links/undo?run=1").xpath("//main//button")


def test_a_fields_changes_are_undone_one_by_one_from_the_bibs_log(linked):
    library, cataloguer = linked
    library.load(TWAIN_RENAMED).links("update")
    page = cataloguer.follow(cataloguer.open("/bibs/b1.html"), "Undo…")
    assert texts(page, "//dd[@class='link']") == ["Twain, M., 1835-1910"]
    bib = cataloguer.press(page, "Undo the change")
    assert library.fields()[0].startswith("700 1 $aTwain, Mark,") and library.states()["700/1"][1] == TWAIN_ID
    assert cataloguer.send(page, "Undo the change").status_code == 409
    bib = cataloguer.press(cataloguer.follow(bib, "Undo…"), "Undo the change")
    assert library.fields()[0] == SHOUTED and library.fields()[1].startswith("700 1 $aTwain, M.,")
    assert not bib.xpath("//a[contains(@href, 'links/undo')]")


def test_the_removal_of_a_link_whose_field_is_gone_can_be_undone(linked):
    library, cataloguer = linked
    library.load(book())
    bib = cataloguer.press(cataloguer.open("/bibs/b1.html"), "Remove the link")
    cataloguer.press(cataloguer.follow(bib, "Undo…"), "Undo the change")
    assert library.states()["700/1"][:2] == ("inconsistent", TWAIN_ID)


def test_a_forged_stale_or_wrong_form_undoes_nothing(linked):
    library, cataloguer = linked
    run, change = cataloguer.open("/links/undo?run=1"), cataloguer.open("/links/undo?bib=b1&field=700/1")
    for changes, status in [({"token": ""}, 403), ({"seen": "x"}, 409), ({"run": "9"}, 409), ({"run": "x"}, 400)]:
        assert cataloguer.send(run, "Undo the run", **changes).status_code == status
    assert cataloguer.send(change, "Undo the change", field="100/1").status_code == 409
    library.links("remove", "b1", "700/1")
    assert cataloguer.send(change, "Undo the change").status_code == 409
    assert [row["action"] for row in library.table("log")] == ["link", "link", "unlink"]
    for query in ("run=9", "bib=b9&field=700/1", "bib=b1&field=100/1", ""):
        assert cataloguer.client.get(f"/links/undo?{query}").status_code == 404
