import pytest

from tests.linking.library import AUSTEN, AUSTEN_ID, CATS, TWAIN, TWAIN_ID, TWAIN_RENAMED, book

FIELDS = [
    "650  0$acats.",
    "700 1 $aBrontë, Anne,$eauthor.",
    f"700 1 $aTwain, Mark,$d1835-1910.$0{TWAIN_ID}",
    "700 1 $aFelix, Nobody.$0n79032879",
    "650  0$aFelis catus.",
]


def everything(library):
    states = [state[:2] for state in library.states().values()]
    return states, library.table("review"), library.said(), library.fields(with_added_numbers=True)


@pytest.mark.parametrize(
    "command",
    [
        ["add", "b1", "700/1", AUSTEN_ID],
        ["add", "b1", "700/2", AUSTEN_ID],
        ["accept", "b1", "650/2"],
        ["reject", "b1", "650/2"],
        ["reject", "b1", "700/3"],
        ["remove", "b1", "700/2"],
        ["update"],
    ],
    ids=" ".join,
)
def test_undo_puts_back_link_text_and_triples(library, command):
    library.load(TWAIN, AUSTEN, CATS, book(*FIELDS)).load(TWAIN_RENAMED).links("auto", "--by-heading")
    before = everything(library)
    library.links(*command)
    changed = everything(library)
    library.links("undo", "--dry-run")
    assert everything(library) == changed != before
    library.links("undo")
    assert everything(library) == before
    library.site.rebuild()
    assert everything(library) == before


def test_runs_are_undone_one_after_another_back_to_the_input(library):
    library.load(AUSTEN, CATS, book(*FIELDS[:2])).links("auto", "--by-heading")
    library.links("add", "b1", "700", AUSTEN_ID)
    library.links("remove", "b1", "700")
    for _ in range(3):
        library.links("undo")
    assert (library.fields(with_added_numbers=True), library.said()) == (FIELDS[:2], set())
    assert "left to undo" in library.links("undo", status=1).stderr


def test_one_field_of_a_run_is_undone_by_itself(library):
    library.load(TWAIN, CATS, book("650  0$acats.", "700 1 $atwain, mark,$d1835-1910.")).links("auto", "--by-heading")
    library.links("undo", "b1", "650")
    assert library.fields() == ["650  0$acats.", "700 1 $aTwain, Mark,$d1835-1910."]


def test_what_a_load_changed_is_in_the_log_and_no_later_load_redoes_it(library):
    field = f"700 1 $aClemens, Samuel,$d1835-1910.$0{TWAIN_ID}"
    [entry] = library.load(TWAIN, book(field)).table("log")
    assert (entry["origin"], "Clemens" in entry["before"], "Twain" in entry["after"]) == ("load", True, True)
    library.links("undo", "--run", entry["run"])
    assert library.load(TWAIN_RENAMED, book(field, "500   $aNew.")).fields() == ["500   $aNew.", field]


def test_the_old_text_comes_back_even_after_the_catalogue_has_taken_the_export(library):
    library.load(AUSTEN, book(FIELDS[1])).links("add", "b1", "700", AUSTEN_ID)
    library.site.load(library.export())
    library.links("undo")
    assert (library.fields(with_added_numbers=True), library.said()) == ([FIELDS[1]], set())
    library.assert_stable()


def test_a_change_that_a_later_one_overtook_is_left_and_reported(library):
    library.load(TWAIN, AUSTEN, book(FIELDS[1])).links("add", "b1", "700", AUSTEN_ID)
    [first] = library.table("log")
    library.links("add", "b1", "700", TWAIN_ID)
    [row] = library.table("undo", "--run", first["run"])
    assert row["action"].startswith("left: ")
    assert library.states()["700/1"][1] == TWAIN_ID
