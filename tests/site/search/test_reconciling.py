import pytest

import madsrdf
from benchmarks.reconciliation_quality import UNTIDY, measure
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
    authority("initials", "046   $f1931", "100 1 $aMoss, K. L."),
    authority("living", "100 1 $aEk, Bo,$d1950-"),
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
        ("Moss, K. L.", {}, "initials", False),
        ("Moss, K. L.", {"birthYear": ["1931"]}, "initials", True),
        ("Withdrawn, Name", {}, "gone", False),
        ("1984", {}, "1984", False),
        ("1984", {"identifier": ["absent"]}, "1984", False),
        ("1984", {"identifier": ["series"]}, "series", True),
        ("Mercury", {}, "1984", False),
    ],
)
@pytest.mark.parametrize("limit", [1, 10])
def test_match_is_true_only_beyond_doubt(view, text, narrowing, first, is_match, limit):
    best, *others = candidates(view, text, narrowing.get("type", []), narrowing, limit)
    assert (best.description.record.identifier, best.is_match) == (first, is_match)
    assert not any(other.is_match for other in others)


def answer(view, text, properties, limit=10):
    return [(one.description.record.identifier, one.is_match) for one in candidates(view, text, [], properties, limit)]


@pytest.mark.parametrize("properties", [{"birthYear": ["1950"]}, {"deathYear": ["1950"]}, {"scheme": ["names"]}])
def test_a_property_that_disagrees_leaves_the_heading_as_a_candidate(view, properties):
    assert answer(view, "Twain, Mark, 1835-1910", properties) == [("twain", False)]


def test_the_number_of_another_record_neither_hides_the_heading_nor_is_matched(view):
    assert answer(view, "Twain, Mark, 1835-1910", {"identifier": ["elder"]}) == [("elder", False), ("twain", False)]


def test_the_heading_keeps_a_place_among_namesakes_that_a_property_prefers(tmp_path):
    namesakes = [authority(f"p{n}", "046   $f1900", f"100 1 $aBrown, Ann$c(Writer {n})") for n in range(70)]
    site = madsrdf.Site(tmp_path)
    site.load(stream(*namesakes, authority("plain", "046   $f1800", "100 1 $aBrown, Ann")))
    with Views(site.directory).view() as view:
        found = answer(view, "Brown, Ann", {"birthYear": ["1900"]}, 3)
    assert (len(found), found[-1], found[0][1]) == (3, ("plain", False), False)


def test_a_relator_after_dates_does_not_prevent_a_match(view):
    assert answer(view, "Twain, Mark, 1835-1910, author, illustrator.", {}) == [("twain", True)]
    assert answer(view, "Twain, Mark, 1835-1910. Editor", {}) == [("twain", False)]
    assert answer(view, "Twain, Mark, 1835-1910, (Spirit)", {}) == [("twain", False)]
    assert answer(view, "Ek, Bo, 1950- editor", {}) == [("living", True)]


@pytest.mark.parametrize("text", ["Ek, Bo, 1950- (Actor)", "Ek, Bo, 1950- Witness"])
def test_a_qualifier_or_a_title_that_looks_like_a_relator_is_not_matched(view, text):
    assert answer(view, text, {}) == [("living", False)]


def assert_untidy_names_are_found(figures):
    shares = {name: figure.share for name, figure in figures.items() if name.startswith(UNTIDY)}
    assert len(shares) > 10 and min(shares.values()) >= 0.95, shares
    assert figures["untidy, no wrong record matched"].misses == figures["untidy and held out, not matched"].misses == []


def test_quality_on_a_sample_of_invented_names(tmp_path):
    assert_untidy_names_are_found(measure(None, tmp_path, sample=300, most_untidy=100))


@needs_corpus
def test_quality_on_a_sample_of_lc_names(tmp_path):
    figures = measure(CORPUS, tmp_path, sample=500, most_untidy=200)
    assert min(figure.queries for figure in figures.values()) > 20
    assert_untidy_names_are_found(figures)
    for name in ("headings", "no wrong record matched", "held out, not matched"):
        assert figures[name].misses == []
    for name in ("variants that one record fits", "direct order that one record fits"):
        assert figures[name].share >= 0.97
