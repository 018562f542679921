from itertools import permutations

from tests.linking.library import AUSTEN, AUSTEN_ID, CATS, CATS_ID, TWAIN, TWAIN_ID, TWAIN_RENAMED, book


def test_decisions_follow_their_fields_through_every_order_and_a_rebuild(library):
    expected = {
        "700 1 $aMark.": ("linked", TWAIN_ID, ""),
        f"700 1 $aAusten, Jane,$d1775-1817.$0{AUSTEN_ID}": ("unlinked", "", "unlinked by hand"),
        "700 1 $aNobody.": ("unlinked", "", "no $0"),
    }
    library.load(TWAIN, AUSTEN, book(*expected))
    library.links("add", "b1", "700/1", TWAIN_ID)
    library.links("remove", "b1", "700/2")
    for order in permutations(expected):
        assert list(library.load(book(*order)).states().values()) == [expected[field] for field in order]
    library.assert_stable()


def test_a_link_by_hand_keeps_its_text_and_number_when_the_bibs_own_subfields_change(library):
    library.load(TWAIN, AUSTEN, book(f"700 1 $aMark.$0{AUSTEN_ID}")).links("add", "b1", "700", TWAIN_ID)
    library.load(book(f"700 1 $aMark,$eeditor.$0{AUSTEN_ID}"))
    assert library.states() == {"700/1": ("linked", TWAIN_ID, "")}
    assert library.fields(with_added_numbers=True) == [f"700 1 $aTwain, Mark,$d1835-1910,$eeditor.$0(DLC){TWAIN_ID}"]


def test_a_link_does_not_pass_to_a_neighbour_when_its_field_goes(library):
    library.load(TWAIN, book("700 1 $aTwain, M.", "700 1 $aTwain, Shania.")).links("add", "b1", "700/1", TWAIN_ID)
    library.load(book("700 1 $aTwain, Shania.")).assert_stable()
    assert [(row["status"], row["reason"]) for row in library.table("report")] == [
        ("inconsistent", "field was removed"),
        ("unlinked", "no $0"),
    ]
    assert library.said() == set()


def test_a_link_does_not_pass_to_the_same_subject_in_another_thesaurus(library):
    library.load(CATS, book("650  0$aCats.", "650  7$aCats.$2fast")).links("auto", "--by-heading")
    library.load(book("650  7$aCats.$2fast"))
    assert [(row["status"], row["authority"][-10:]) for row in library.table("report")] == [
        ("inconsistent", CATS_ID),
        ("unlinked", ""),
    ]


def test_a_new_name_with_its_own_number_is_a_new_field(library):
    library.load(TWAIN, AUSTEN, book(f"100 1 $aTwain, Mark,$d1835-1910.$0{TWAIN_ID}"))
    library.load(book(f"100 1 $aAusten, Jane,$d1775-1817.$0{AUSTEN_ID}"))
    assert [(row["reason"], row["authority"][-9:]) for row in library.table("report")] == [
        ("field was removed", TWAIN_ID),
        ("", AUSTEN_ID),
    ]


def test_a_field_that_takes_the_new_heading_keeps_its_link(library):
    library.load(TWAIN, book("700 1 $aClemens, Samuel,$d1835-1910.")).links("accept", "b1", "700")
    library.load(TWAIN_RENAMED, book("700 1 $aOther.", "700 1 $aTwain, M.,$d1835-1910."))
    assert library.states() == {"700/1": ("unlinked", "", "no $0"), "700/2": ("linked", TWAIN_ID, "")}
