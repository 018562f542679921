import pytest

import madsrdf
from benchmarks.reconciliation_quality import measure
from madsrdf.site.read.view import Views
from madsrdf.site.search.reconciling import candidates
from tests.corpus import CORPUS, needs_corpus
from tests.records import AUTHORITY_008, authority, stream

UNDIFFERENTIATED = AUTHORITY_008[:32] + "b" + AUTHORITY_008[33:]
RECORDS = [
    authority("elder", "046   $f1804$g1849", "100 1 $aStrauss, Johann,$d1804-1849", "374   $aViolinists"),
    authority("younger", "100 1 $aStrauss, Johann,$d1825-1899", "374   $aConductors"),
    authority("twain", "100 1 $aTwain, Mark,$d1835-1910", "400 1 $aSnodgrass, Quintus,$d1835-1910", "400 0 $aJosh"),
    authority("plain", "100 1 $aBrown, Ann"),
    authority("dated", "100 1 $aBrown, Ann,$d1900-1980"),
    authority("many", "100 1 $aLee, J.", fixed=UNDIFFERENTIATED),
    authority("gone", "100 1 $aWithdrawn, Name", status="d"),
    authority("series", "130  0$aCollected sermons (Oxford)", "430  0$aSermons.$f1984"),
    authority("1984", "150   $aMercury"),
    authority("town", "151   $aMercury", fixed=AUTHORITY_008),
]


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    site = madsrdf.Site(tmp_path_factory.mktemp("reconciling"))
    site.load(stream(*RECORDS))
    with Views(site.directory).view() as view:
        yield view


@pytest.mark.parametrize(
    ("text", "narrowing", "first", "is_match"),
    [
        ("Twain, Mark, 1835-1910", {}, "twain", True),
        ("twain mark 1835 1910.", {}, "twain", True),
        ("Snodgrass, Quintus, 1835-1910", {}, "twain", True),
        ("elder", {}, "elder", True),
        ("Anyone", {"identifier": ["younger"]}, "younger", True),
        ("Johann Strauss", {"birthYear": ["1825"]}, "younger", True),
        ("Johann Strauss", {"deathYear": ["25 September 1849"]}, "elder", True),
        ("Mercury", {"type": ["Geographic"]}, "town", True),
        ("Mercury", {"scheme": ["local"]}, "1984", True),
        ("Mercury", {"scheme": ["naf"]}, "town", True),
        ("Mark Twain", {}, "twain", False),
        ("Josh", {}, "twain", False),
        ("Sermons. 1984", {}, "series", False),
        ("Twian, Mark, 1835-1910", {}, "twain", False),
        ("Johann Strauss", {}, "elder", False),
        ("Johann Strauss", {"occupation": ["conductor"]}, "younger", False),
        ("Brown, Ann", {}, "plain", False),
        ("Ann Brown", {"birthYear": ["1900"]}, "dated", False),
        ("Lee, J.", {}, "many", False),
        ("Withdrawn, Name", {}, "gone", False),
        ("1984", {}, "1984", False),
        ("Mercury", {}, "1984", False),
    ],
)
@pytest.mark.parametrize("limit", [1, 10])
def test_match_is_true_only_beyond_doubt(view, text, narrowing, first, is_match, limit):
    best, *others = candidates(view, text, narrowing.get("type", []), narrowing, limit)
    assert (best.description.record.identifier, best.is_match) == (first, is_match)
    assert not any(other.is_match for other in others)


def test_a_year_that_disagrees_rules_a_record_out(view):
    assert candidates(view, "Twain, Mark, 1835-1910", [], {"birthYear": ["1950"]}, 10) == []


@needs_corpus
def test_quality_on_a_sample_of_lc_names(tmp_path):
    figures = measure(CORPUS, tmp_path, sample=500)
    assert min(figure.queries for figure in figures.values()) > 100
    for name in ("headings", "no wrong record matched", "held out, not matched"):
        assert figures[name].misses == []
    for name in ("variants that one record fits", "direct order that one record fits"):
        assert figures[name].share >= 0.97
