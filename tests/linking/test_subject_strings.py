"""Subjects whose parts have numbers or links of their own, and other headings that only begin with an authority's."""

import pytest

from tests.linking.library import BASE, CATS, CATS_ID, NAMES, SUBJECTS, TWAIN, TWAIN_ID, book, name, subject

LC = "http://id.loc.gov/authorities/subjects"
HISTORY_ID = "sh99005024"
HISTORY = subject(HISTORY_ID, "180   $xHistory")
NUMBERED = f"650  0$aCats$0{LC}/{CATS_ID}$xHistory.$0{LC}/{HISTORY_ID}"


def strings(library):
    query = """PREFIX m: <http://www.loc.gov/mads/rdf/v1#>
        PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        SELECT ?label ?first ?second { ?bib <http://purl.org/dc/terms/subject> ?string .
            ?string a m:ComplexSubject; m:authoritativeLabel ?label; m:componentList ?list .
            ?list rdf:first ?first; rdf:rest/rdf:first ?second }"""
    return [tuple(map(str, row)) for row in library.site.graph.query(query)]


@pytest.mark.parametrize("held", [[], [CATS], [HISTORY], [CATS, HISTORY]], ids=["none", "first", "last", "both"])
def test_a_number_for_each_part_gives_the_whole_string_as_the_subject(library, held):
    library.load(book(NUMBERED))
    for record in held:
        library.load(record)
    parts = [
        f"{SUBJECTS if record in held else LC}/{number}" for record, number in [(CATS, CATS_ID), (HISTORY, HISTORY_ID)]
    ]
    assert strings(library) == [("Cats--History", *parts)]
    assert library.said() == set()
    library.links("update", "--all")
    assert library.fields() == [NUMBERED]
    library.assert_stable()


def test_a_subdivision_is_controlled_by_its_own_record(library):
    library.load(CATS, HISTORY, book("650  0$acats$xhistory$zPeru.")).links("auto", "--by-heading")
    assert library.fields() == ["650  0$aCats$xHistory$zPeru."]
    rows = library.table("report", "--subdivisions")
    assert [(row["field"], row["authority"][-10:]) for row in rows] == [("650/1", CATS_ID), ("650/1.1", HISTORY_ID)]
    assert library.said() == {("subject", f"{SUBJECTS}/{CATS_ID}")}
    library.assert_stable()


def test_a_rejected_link_stays_away_when_the_field_comes_back_with_another_subdivision(library):
    library.load(CATS, HISTORY, book(NUMBERED.replace("Cats", "Eels"))).links("reject", "b1", "650")
    library.load(subject(HISTORY_ID, "180   $xChronicles")).links("update")
    library.site.load(library.export())
    assert library.states() == {"650/1": ("unlinked", "", "unlinked by hand")}


def test_a_link_that_nobody_saw_keeps_the_code_of_a_subdivision(library):
    field = "650  0$aCats$vBiography."
    library.load(subject(CATS_ID, "150   $aCats$xBiography"), book(field)).links("auto", "--by-heading")
    assert (library.states()["650/1"][:2], library.fields()) == (("linked", CATS_ID), [field])
    library.assert_stable()


@pytest.mark.parametrize("tag", ["647", "648"])
def test_events_and_periods_are_subjects(library, tag):
    library.load(book(f"{tag}  7$aX$2fast$0(OCoLC)fst01919741"))
    assert library.said() == {("subject", "http://id.worldcat.org/fast/1919741")}


@pytest.mark.parametrize("tag", ["100", "700"])
@pytest.mark.parametrize("held", [[], [TWAIN]], ids=["outside", "held"])
def test_the_master_did_not_make_a_followers_work(library, tag, held):
    field = f"{tag} 1 $aTwain, Mark,$d1835-1910,$jFollower of,$eauthor.$0http://id.loc.gov/authorities/names/{TWAIN_ID}"
    library.load(*held, book(field)).links("update", "--all")
    assert {word for word, _ in library.said()} == {"relation"}
    assert library.fields() == [field]


def test_the_name_of_a_name_title_heading_is_controlled_and_its_title_kept(library):
    library.load(TWAIN, book("700 12$aTWAIN, MARK,$d1835-1910.$tSketches.$lFrench.")).links("auto", "--by-heading")
    assert library.fields() == ["700 12$aTwain, Mark,$d1835-1910.$tSketches.$lFrench."]
    assert library.said() == {("relation", f"{NAMES}/{TWAIN_ID}")}


def test_a_subordinate_unit_outlasts_a_link_to_its_parent_and_the_parents_new_name(library):
    library.load(name("n00000001", "110 2 $aFen Mills"), book("710 2 $aFen Mills.$bSales Office.$0n00000001"))
    library.links("accept", "b1", "710")
    library.load(name("n00000001", "110 2 $aFenland Mills")).links("update")
    assert library.fields() == ["710 2 $aFenland Mills.$bSales Office.$0n00000001"]
    library.assert_stable()


@pytest.mark.parametrize(
    "record",
    [subject(CATS_ID, "151   $aCats"), subject(CATS_ID, "150   $aCats", status="d")],
    ids=["wrong kind", "deleted"],
)
def test_an_authority_that_cannot_be_linked_takes_no_statement_away(library, record):
    library.load(book(f"650  0$aCats.$0{LC}/{CATS_ID}")).load(record)
    assert library.said() == {("subject", f"{LC}/{CATS_ID}")}
    assert BASE not in library.fields()[0]
