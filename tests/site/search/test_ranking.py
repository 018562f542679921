import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import madsrdf
from madsrdf.site.catalogue.tables.hits import Wording
from madsrdf.site.read.view import Views
from madsrdf.site.search.names import Names
from madsrdf.site.search.ranking import Found, best_first, search
from madsrdf.site.search.scoring import score
from madsrdf.site.search.words import words_of
from tests.records import AUTHORITY_008, authority, stream

RECORDS = [
    authority("museum", "110 2 $aJane Austen Museum"),
    authority("work", "100 1 $aAusten, Jane,$d1775-1817.$tEmma"),
    authority(
        "austen",
        "100 1 $aAusten, Jane,$d1775-1817",
        "400 1 $aОстин, Джейн,$d1775-1817",
        "400 1 $aأوستن، جين",
        "400 1 $a奥斯汀, 简",
    ),
    authority(
        "dvorak", "010   $an  99000002 $zn  99000900", "100 1 $aDvořák, Antonín,$d1841-1904", fixed=AUTHORITY_008
    ),
    authority("lem", "100 1 $aŁęcki, Øystein"),
    authority("obrien", "100 1 $aO'Brien, Flann,$d1911-1966"),
    authority("tolkien", "100 1 $aTolkien, J. R. R.$q(John Ronald Reuel),$d1892-1973"),
    authority(
        "murasaki", "100 0 $aMurasaki Shikibu", "400 0 $a紫式部", "400 0 $aムラサキシキブ", "400 0 $a무라사키 시키부"
    ),
    authority("peterson", "100 1 $aPeterson, Al"),
    authority("peter", "100 0 $aPeter$bI,$cEmperor of Russia,$d1672-1725"),
    authority("hobbit", "130  4$aThe hobbit"),
    authority("quicksilver", "150   $aQuicksilver", "450   $aMercury"),
    authority("planet", "151   $aMercury (Planet)"),
    authority("mercury", "150   $aMercury"),
    authority("c", "150   $aC (Computer program language)"),
    authority("cpp", "150   $aC++ (Computer program language)"),
    authority("band", "110 2 $a!!!"),
    authority("gate", "150   $aNOT gates"),
    authority("old", "150   $aAeroplanes", status="d"),
    authority("new", "150   $aAeroplanes."),
    *(authority(f"s{number}", f"100 1 $aSmith, John Q{number}") for number in range(1010)),
    authority("smith", "100 1 $aSmith, John,$d1580-1631"),
    authority("little", "100 0 $aLittle John"),
    authority("smiths", "150   $aSmithing"),
    authority("amour", "130  2$aL'amour"),
]


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    site = madsrdf.Site(tmp_path_factory.mktemp("search"))
    site.load(stream(*RECORDS))
    with Views(site.directory).view() as view:
        yield view


def found(view, text, schemes=(), types=()):
    results = search(Names(view, schemes, types), text).found
    return [view.records([one.name.record])[0].identifier for one in results]


@pytest.mark.parametrize(
    ("first", "texts"),
    [
        ("austen", ["Austen, Jane, 1775-1817", "AUSTEN jane", "Jane Austen", "austen, ja", "Ａｕｓｔｅｎ Ｊａｎｅ"]),
        ("austen", ["остин", "Джейн Остин", "Остен Джейн", "اوستن", "جين أُوسْتن", "奥斯汀", "简·奥斯汀"]),
        ("austen", ["Jane Austin", "Jane Asuten", "Jane Ausen", "Jane Austten", "Jnae Austen"]),
        ("n99000002", ["dvorak", "Antonin Dvorak", "Dvor\u030ca\u0301k", "dvor"]),
        ("n99000002", ["n99000002", "n  99000002", "n99-2", "(DLC)n  99000002", "n99000900"]),
        ("lem", ["oystein lecki", "lem", "http://localhost:8000/authorities/local/lem"]),
        ("obrien", ["Flann O’Brien", "obrien"]),
        ("tolkien", ["J.R.R. Tolkien", "John Ronald Reuel Tolkien"]),
        ("murasaki", ["紫式部", "式部", "ムラサキ", "무라사키", "Shikibu Murasaki"]),
        ("peter", ["Peter"]),
        ("hobbit", ["The Hobbit", "hobbit"]),
        ("mercury", ["Mercury", "mercury."]),
        ("cpp", ["C++ (Computer program language)", "c++ computer program language"]),
        ("c", ["C (Computer program language)", "c computer program language"]),
        ("band", ["!!!"]),
        ("gate", ["NOT gates", '"not" (gates*']),
        ("new", ["aeroplanes"]),
        ("smith", ["John Smith", "Smith, John", "Smith, John, 1580-1631"]),
    ],
)
def test_the_record_that_is_meant_comes_first(view, first, texts):
    assert {text: found(view, text)[:1] for text in texts} == {text: [first] for text in texts}


def test_a_heading_comes_before_a_variant_and_each_record_once(view):
    assert found(view, "Mercury") == ["mercury", "quicksilver", "planet"]
    assert sorted(found(view, "1775")) == ["austen", "work"]


def test_the_variant_that_matched_is_known(view):
    [(name, _)] = search(Names(view), "джейн").found
    assert (name.label, name.is_heading) == ("Остин, Джейн, 1775-1817", False)


def test_filters(view):
    assert found(view, "mercury", types=["Geographic"]) == ["planet"]
    assert found(view, "dvorak", ["names"]) == ["n99000002"]
    assert found(view, "dvorak", ["local"]) == found(view, "n99000002", ["local"]) == []


def test_results_say_when_they_are_cut_or_approximate(view):
    results = {text: search(Names(view), text) for text in ("smith", "smiht", "tolkein", "tolkien", "zzzzzz")}
    assert {text: (one.total, one.is_cut, one.is_approximate) for text, one in results.items()} == {
        "smith": (1012, True, False),
        "smiht": (1011, True, True),
        "tolkein": (1, False, True),
        "tolkien": (1, False, False),
        "zzzzzz": (0, False, False),
    }


@pytest.mark.parametrize("text", ["john", "jonh", "smi"])
def test_the_best_is_first_though_a_thousand_that_fit_were_loaded_before_it(view, text):
    # The fewer other words a name has, the more it scores.
    assert found(view, text)[0] == ("smiths" if text == "smi" else "little")


@pytest.mark.parametrize("most", [1, 2, 7, 150])
@pytest.mark.parametrize("text", ["john", "smith john", "s", "a", "jane", "language", "computer", "j", "式"])
def test_the_first_few_are_those_that_scoring_every_name_would_give(view, text, most):
    names, query = Names(view), Wording(text, text, text.split())
    fitting = [
        name
        for name in names.with_ids(names.ids_beginning("", 10**6))
        if name.filing.startswith(text) or set(query.words) <= set(words_of(name.words))
    ]
    expected = best_first(names, [Found(name, score(query, name)) for name in fitting])
    results = search(names, text, enough=0, most=most)
    assert expected
    assert (results.found, results.total) == (expected[:most], len(expected))


SYNTAX = [*'"*():^-+$_%\\\x00 ', "NEAR", "AND", "OR", "&#xD800;", "aus"]


@given(st.lists(st.sampled_from(SYNTAX) | st.text(st.characters(), max_size=4), max_size=12).map("".join))
@example("a " * 500)
@example("\ud800")
@example("http://[")
@example("ﷺ" * 1000)
@example("a＄b ＂c＂ ℀")
def test_no_input_causes_an_error(view, text):
    records = [one.name.record for one in search(Names(view), text).found]
    assert len(records) == len(set(records))
