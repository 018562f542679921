import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import madsrdf
from madsrdf.site.read.view import Views
from madsrdf.site.search.reconciling import candidates
from tests.records import authority, stream

RECORDS = [
    # More than one question reads, and loaded first, so that they come first in the index of words.
    *(authority(f"w{n}", f"100 1 $aHolm, Karin,$d1950-$tSonatas,$nno. {n}") for n in range(520)),
    *(authority(f"k{n}", f"100 1 $aAalto{n}, Karin") for n in range(520)),
    authority("holm", "100 1 $aHolm, Karin,$d1950-"),
    authority("older", "100 1 $aHolm, Karin,$d1801-1870"),
    authority("other", "100 1 $aHolm, Anders"),
    authority("lindqvist", "100 1 $aLindqvist, Karin"),
    authority("singer", "100 1 $aSinger, Judith"),
    authority("lord", "100 1 $aLord, Judith"),
    authority("mare", "100 1 $aDe la Mare, Walter"),
    authority("tolstoy", "100 1 $aTolstoy, Leo", "400 1 $aТолстой, Лев Николаевич"),
    authority("soseki", "100 1 $a夏目漱石"),
    authority("stacey", "100 1 $aStaceyson, A. M."),
    authority("society", "110 2 $aFenland Drainage Society"),
]


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    site = madsrdf.Site(tmp_path_factory.mktemp("untidy"))
    site.load(stream(*RECORDS))
    with Views(site.directory).view() as view:
        yield view


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Holm, Karin, 1950-2021", "holm"),
        ("Dr. Karin Holm (1950-2021)", "holm"),
        ("Karin Hlom 1950-", "holm"),
        ("Holm, K., 1801-1870", "older"),
        ("Prof. Dr. A. Holm", "other"),
        ("Holm, Anders B.", "other"),
        ("Holm, Anders, Ph.D.", "other"),
        ("Holm, Anders, Herausgeber und Übersetzer", "other"),
        ("Holm, Anders, sudarytojas", "other"),
        ("Karin Lindkvits", "lindqvist"),
        ("Kairn Kindqvist", "lindqvist"),
        ("Singer, Judith, singer", "singer"),
        ("Dr. Judith Singer", "singer"),
        ("Lord, Judith, ed.", "lord"),
        ("Delamare, Walter", "mare"),
        ("Толстой, Л. Н., автор", "tolstoy"),
        ("Талстой, Лев Никалаевич", "tolstoy"),
        ("夏目漱石 著", "soseki"),
        ("Stacyesn, A. M.", "stacey"),
        ("The Fenland Drainage Society, issuing body", "society"),
        ("Fenlnd Dranage Society", "society"),
    ],
)
def test_an_untidy_name_finds_its_record_first_but_is_not_matched(view, text, meant):
    first = candidates(view, text, [], {}, 3)[0]
    assert (first.description.record.identifier, first.is_match) == (meant, False)


@pytest.mark.parametrize("text", ["Dr. Nobody Atall, editor", "Quigley, K., 1950-", "1066-1087, author"])
def test_additions_initials_and_years_alone_make_no_candidate(view, text):
    assert candidates(view, text, [], {}, 3) == []


def test_a_type_and_a_year_apply_to_untidy_names_too(view):
    assert candidates(view, "Dr. Karin Holm", ["CorporateName"], {}, 3) == []
    assert (
        candidates(view, "Dr. Karin Holm", [], {"birthYear": ["1801"]}, 1)[0].description.record.identifier == "older"
    )


PIECES = st.sampled_from(["Holm", "K.", "dr", "ed.", "1950-", ",", "(", '"', "*", "OR", "著", "$", "é", "x" * 30])


@settings(max_examples=100)
@given(st.lists(PIECES | st.text(max_size=3), max_size=8).map(" ".join))
def test_any_text_gets_candidates_in_order(view, text):
    scores = [one.score for one in candidates(view, text, [], {}, 5)]
    assert scores == sorted(scores, reverse=True)
