"""Each row of the table of states."""

import pytest

from tests.linking.library import (
    AUSTEN,
    AUSTEN_ID,
    CATS,
    CATS_ID,
    NAMES,
    TWAIN,
    TWAIN_ID,
    TWAIN_RENAMED,
    book,
    name,
    subject,
)

TEXT = "700 1 $aTwain, Mark,$d1835-1910."
FIELD = f"{TEXT}$0{TWAIN_ID}"
LINKED = ("linked", TWAIN_ID, "")
LC_NAMES = "http://id.loc.gov/authorities/names"
DELETED = name(TWAIN_ID, "100 1 $aTwain, Mark,$d1835-1910", status="d")
SUCCESSOR = name("n00000002", "100 1 $aClemens, S.", lccn=f"n00000002$z{TWAIN_ID}")
RENUMBERED = name(TWAIN_ID, "100 1 $aTwain, Mark,$d1835-1910", lccn=f"n00000003$z{TWAIN_ID}")
DOUBTFUL = "doubtful: the text is another heading"


def flagged(reason, authority=TWAIN_ID):
    return ("inconsistent", authority, reason)


@pytest.mark.parametrize("order", [1, -1])
def test_a_load_links_by_number_whichever_came_first(library, order):
    for record in [TWAIN, book(FIELD)][::order]:
        library.load(record)
    assert library.states() == {"700/1": LINKED}
    assert library.fields(with_added_numbers=True) == [FIELD]


def test_each_form_of_the_heading_takes_the_authoritys_text(library):
    forms = [
        "Roe, A.$q(Ann),$d1900-",
        "Roe, A.,$d1900-1980.",
        "Roe, A.,$d1900-",
        "Roe, A.,$db. 1900.",
        "Doe, Ann$gpoet.",
    ]
    roe = name("n00000001", "100 1 $aRoe, A.$q(Ann),$d1900-1980", "400 1 $aDoe, Ann$gpoet")
    library.load(roe, book(*(f"100 1 $a{form}$0n00000001" for form in forms)))
    assert library.fields() == ["100 1 $aRoe, A.$q(Ann),$d1900-1980.$0n00000001"] * len(forms)
    assert set(library.states().values()) == {("linked", "n00000001", "")}


def test_another_heading_is_doubtful_and_keeps_its_text_until_it_is_confirmed(library):
    field = f"700 1 $aTwain, Shania.$0{TWAIN_ID}"
    library.load(TWAIN, book(field))
    library.links("update")
    assert library.states() == {"700/1": flagged(DOUBTFUL)}
    assert library.fields(with_added_numbers=True) == [field]
    library.assert_stable()
    library.links("add", "b1", "700/1", TWAIN_ID)
    assert (library.states(), library.fields()) == ({"700/1": LINKED}, [FIELD])


def test_a_doubt_clears_when_the_authority_gains_the_form(library):
    library.load(name(TWAIN_ID, "100 1 $aTwain, M.,$d1835-1910"), book(FIELD)).load(TWAIN_RENAMED)
    assert library.states() == {"700/1": LINKED}


def test_unlinked_by_hand_keeps_the_text_and_is_never_linked_again(library):
    variant = f"700 1 $aClemens, Samuel,$d1835-1910.$0{TWAIN_ID}"
    library.load(TWAIN, book(variant))
    library.links("remove", "b1", "700/1")
    assert library.fields(with_added_numbers=True) == [FIELD]
    library.assert_stable()
    for later in (TWAIN_RENAMED, book(), book("700 1 $aOther.", variant)):
        library.load(later)
    library.links("auto", "--by-heading")
    assert library.states()["700/2"] == ("unlinked", "", "unlinked by hand")
    assert library.said() == set()


CHANGES = {
    "field was removed": book(),
    "bib was deleted": book(FIELD, status="d"),
    "field's text changed": book(f"700 1 $aTwain, Shania.$0{TWAIN_ID}"),
    "field's $0 changed": book(f"{TEXT}$0{AUSTEN_ID}"),
    "authority's heading changed": TWAIN_RENAMED,
    "authority's kind of heading changed": name(TWAIN_ID, "110 2 $aTwain Company"),
    "authority's number changed": RENUMBERED,
    "authority was deleted": DELETED,
}
BROKEN = {"field was removed", "bib was deleted", "field's $0 changed", "authority was deleted"}


@pytest.mark.parametrize("reason", CHANGES)
def test_a_load_flags_the_link_and_agreeing_again_clears_the_flag(library, reason):
    library.load(TWAIN, AUSTEN, book(FIELD)).load(CHANGES[reason])
    assert library.states() == {"700/1": flagged(reason)}
    library.assert_stable()
    library.load(TWAIN, book(FIELD))
    assert library.states() == {"700/1": LINKED}


@pytest.mark.parametrize("reason", CHANGES)
def test_remove_broken_takes_only_the_broken(library, reason):
    library.load(TWAIN, AUSTEN, book(FIELD)).load(CHANGES[reason])
    assert len(library.table("remove", "--broken")) == (reason in BROKEN)
    assert (flagged(reason) in library.states().values()) == (reason not in BROKEN)


@pytest.mark.parametrize("numbers", ["", "$0n99999999", f"$0{AUSTEN_ID}$0{NAMES}/{TWAIN_ID}"])
def test_a_lost_unknown_or_rival_number_is_flagged(library, numbers):
    library.load(TWAIN, AUSTEN, book(FIELD)).load(book(TEXT + numbers))
    assert library.states() == {"700/1": flagged("field's $0 changed")}


def test_after_a_broken_link_is_removed_only_links_auto_links_the_field(library):
    library.load(TWAIN, AUSTEN, book(FIELD)).load(book(f"{TEXT}$0{AUSTEN_ID}"))
    library.links("remove", "--broken")
    assert library.load(book(f"{TEXT}$0{AUSTEN_ID}", "500   $aNew.")).states()["700/1"][0] == "unlinked"
    library.links("auto")
    assert library.states() == {"700/1": flagged(DOUBTFUL, AUSTEN_ID)}


@pytest.mark.parametrize(
    "change",
    [
        book(f"700 1 $aTwain, Mark,$d1835-1910,$eauthor.$0{LC_NAMES}/{TWAIN_ID}$0(XX)1"),
        name(TWAIN_ID, "100 1 $6880-01$aTwain, Mark,$d1835-1910.$0(XX)1$1http://x.example/1", "670   $aA source"),
    ],
)
def test_a_change_to_neither_heading_nor_number_flags_nothing(library, change):
    assert library.load(TWAIN, book(FIELD)).load(change).states() == {"700/1": LINKED}


@pytest.mark.parametrize("heading", ["1 $aTwáin, Mark,$d1835-1910", "0 $aTwain, Mark,$d1835-1910"])
def test_an_accent_or_an_indicator_is_a_change_of_heading(library, heading):
    library.load(TWAIN, book(FIELD)).load(name(TWAIN_ID, f"100 {heading}"))
    assert (library.states(), library.fields()) == ({"700/1": flagged("authority's heading changed")}, [FIELD])
    library.load(book(f"700 {heading}.$0{TWAIN_ID}"))
    assert library.states() == {"700/1": LINKED}


def test_update_reports_before_and_after_and_a_dry_run_changes_nothing(library):
    library.load(TWAIN, book(FIELD)).load(TWAIN_RENAMED)
    [edit] = library.table("update", "--dry-run")
    assert "Twain, Mark," in edit["before"] and "Twain, M.," in edit["after"]
    assert (library.fields(), library.table("log")) == ([FIELD], [])
    assert library.table("update") == [edit]
    assert library.states() == {"700/1": LINKED}
    assert library.fields() == [f"700 1 $aTwain, M.,$d1835-1910.$0{TWAIN_ID}"]
    library.assert_stable()


def test_update_overwrites_an_edited_field_only_with_all(library):
    library.load(TWAIN, book(FIELD)).load(book(f"700 1 $aTwain.$0{TWAIN_ID}"), TWAIN_RENAMED)
    assert library.table("update") == []
    assert len(library.table("update", "--all")) == 1
    assert library.states() == {"700/1": LINKED}


@pytest.mark.parametrize("text", ["Twain, Shania.", "Twain, Mark,$d1935-", "Austen, Jane."])
def test_update_never_gives_a_field_the_heading_of_what_may_be_someone_else(library, text):
    field = f"700 1 $a{text}$0{TWAIN_ID}"
    [edit] = library.load(TWAIN, book(field)).table("update", "--all")
    assert edit["action"].startswith("left: ")
    assert (library.states(), library.fields()) == ({"700/1": flagged(DOUBTFUL)}, [field])


@pytest.mark.parametrize("reloads_export", [False, True])
def test_update_moves_to_the_one_successor_and_rewrites_the_number(library, reloads_export):
    library.load(TWAIN, book(FIELD + "$0(XX)1")).load(DELETED, SUCCESSOR)
    if reloads_export:
        library.site.load(library.export())
    library.links("update")
    assert library.states() == {"700/1": ("linked", "n00000002", "")}
    assert library.fields(True) == ["700 1 $aClemens, S.$0(XX)1$0(DLC)n00000002"]
    library.assert_stable()


@pytest.mark.parametrize("successors", [[], [SUCCESSOR, SUCCESSOR.replace("n00000002", "n00000004")]])
def test_update_never_chooses_a_successor(library, successors):
    library.load(TWAIN, book(FIELD)).load(DELETED, *successors)
    assert [edit["after"] for edit in library.table("update", "--all")] == [""]
    assert library.states() == {"700/1": flagged("authority was deleted")}


def test_update_keeps_a_number_that_still_names_the_record(library):
    library.load(TWAIN, book(FIELD)).load(RENUMBERED)
    library.links("update")
    assert (library.states(), library.fields()) == ({"700/1": LINKED}, [FIELD])
    library.assert_stable()


def test_a_number_that_the_authority_no_longer_gives_is_flagged(library):
    cited = name(TWAIN_ID, "024 7 $a50566653$2viaf", "100 1 $aTwain, Mark,$d1835-1910")
    library.load(cited, book(f"{TEXT}$0(viaf)50566653")).load(TWAIN)
    assert library.states() == {"700/1": flagged("authority's number changed")}
    library.links("update")
    assert library.states() == {"700/1": LINKED}


def test_a_cancelled_number_that_turns_out_to_be_live_is_flagged(library):
    library.load(SUCCESSOR, book(f"700 1 $aClemens, S.$0{TWAIN_ID}")).load(TWAIN)
    assert library.states() == {"700/1": flagged("field's $0 now names another record", "n00000002")}


def test_a_load_never_drops_a_number_that_it_does_not_know(library):
    assert library.load(TWAIN, book(FIELD + "$0n99999999")).fields() == [FIELD + "$0n99999999"]


def test_update_replaces_the_subdivisions_of_the_old_heading_for_good(library):
    field = f"650  0$aCats$xHabits$zPeru.$0{CATS_ID}"
    library.load(subject(CATS_ID, "150   $aCats$xHabits"), book(field))
    library.load(subject(CATS_ID, "150   $aCats$xBehavior")).links("update")
    library.load(book(field + "$9new"))
    assert library.fields() == [f"650  0$aCats$xBehavior$zPeru.$0{CATS_ID}$9new"]
    assert library.states() == {"650/1": ("linked", CATS_ID, "partial: subdivisions are the bib's own")}


def test_update_drops_a_subfield_that_only_the_old_heading_had(library):
    library.load(name(TWAIN_ID, "100 1 $aTwain$gpilot"), book(f"100 1 $aTwain$gpilot.$0{TWAIN_ID}")).load(TWAIN)
    library.links("update")
    assert library.fields() == [FIELD.replace("700", "100", 1)]


def test_the_number_of_a_whole_string_survives_a_link_by_hand_to_its_first_part(library):
    library.load(CATS, book("650  0$aCats$zPeru.$0sh99999999")).links("add", "b1", "650", CATS_ID)
    assert library.fields() == ["650  0$aCats$zPeru.$0sh99999999"]
    library.assert_stable()


WORK = name("n00000005", "100 1 $aTwain, Mark,$d1835-1910.$tSketches")
TITLE = "240 10$aSketches$0n00000005"


def test_a_240_under_another_name_stays_doubtful(library):
    library.load(WORK, book("100 1 $aAusten, Jane.", TITLE)).assert_stable()
    library.links("update", "--all")
    assert library.states()["240/1"] == flagged(DOUBTFUL, "n00000005")


def test_a_240_is_flagged_when_the_1xx_becomes_someone_else(library):
    library.load(WORK, AUSTEN, book("100 1 $aTwain, Mark,$d1835-1910.", TITLE))
    library.load(book(f"100 1 $aAusten, Jane,$d1775-1817.$0{AUSTEN_ID}", TITLE)).assert_stable()
    assert library.states()["240/1"] == flagged("field's text changed", "n00000005")


def test_a_240_is_not_flagged_when_its_1xx_only_takes_its_authoritys_text(library):
    library.load(TWAIN, WORK, book(f"100 1 $aTwain, Mark,$d1835-1910.$0{TWAIN_ID}", TITLE)).load(TWAIN_RENAMED)
    library.links("update")
    library.assert_stable()
    assert library.states()["240/1"] == ("linked", "n00000005", "")
