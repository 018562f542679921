import pytest

from tests.linking.library import (
    ANY_USE,
    AUSTEN,
    AUSTEN_ID,
    BASE,
    CATS,
    CATS_ID,
    TWAIN_ID,
    Library,
    book,
    name,
    subject,
)
from tests.records import AUTHORITY_008, authority

OTHER_THESAURUS = ANY_USE.replace("aza", "azz")
NUMBERED = [
    authority(
        "4711",
        "010   $an  79021164 $zn  50000001$zn  79032879",
        "024 7 $a0000000121324854$2isni",
        "035   $a(OCoLC)oca00254964",
        "100 1 $aTwain, Mark",
        fixed=ANY_USE,
    ),
    AUSTEN,
    authority("fst01919741", "040   $ffast", "100 1 $aFast, Ann", fixed=OTHER_THESAURUS),
    authority("g1", "035   $a(DE-588)118624822", "040   $fgnd", "100 1 $aGnd, Ann", fixed=OTHER_THESAURUS),
    name("n00000009", "100 1 $aGone, Ann", status="d"),
]
LC = "id.loc.gov/authorities/names/n79021164"
SPELLINGS = {
    **dict.fromkeys(["n79021164", "n  79021164 ", "n79-21164", "(DLC)n 79021164", "n79021164."], TWAIN_ID),
    **dict.fromkeys([f"(uri)http://{LC}", f"http://{LC}", f"https://{LC}", LC], TWAIN_ID),
    **dict.fromkeys([f"http://{LC}/", f"http://{LC}.html", f"http://{LC}."], TWAIN_ID),
    **dict.fromkeys([f"{BASE}/authorities/names/{TWAIN_ID}", f"{BASE}/rwo/agents/{TWAIN_ID}"], TWAIN_ID),
    **dict.fromkeys(["4711", "(OCoLC)oca00254964", "(isni)0000000121324854", "0000000121324854"], TWAIN_ID),
    **dict.fromkeys(["(XX)1$0n79021164", f"n79021164$0http://{LC}", "n50000001"], TWAIN_ID),
    **dict.fromkeys(["(OCoLC)fst01919741", "http://id.worldcat.org/fast/1919741"], "fst01919741"),
    **dict.fromkeys(["(DE-588)118624822", "https://d-nb.info/gnd/118624822"], "g1"),
    AUSTEN_ID: AUSTEN_ID,
    **dict.fromkeys(["(XX)n79021164", "http://other.example/names/n79021164", "(XX)118624822"], "no such number"),
    **dict.fromkeys(["oca00254964", "http://viaf.org/viaf/4711", "n99999999"], "no such number"),
    f"n79021164$0{AUSTEN_ID}": "several matches",
    "n00000009": "authority is deleted",
}


@pytest.fixture(scope="module")
def by_number(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("numbers") / "site")
    library.load(*NUMBERED, book(*(f"700 1 $aX$0{number}" for number in SPELLINGS)))
    return dict(zip(SPELLINGS, library.states().values(), strict=True))


@pytest.mark.parametrize("number", SPELLINGS)
def test_every_spelling_of_a_number(by_number, number):
    _, found, reason = by_number[number]
    assert (found or reason) == SPELLINGS[number]


PERSONS = {
    "n00000001": ["Dvořák, Antonín"],
    "n00000002": ["Толстой, Лев"],
    "n00000003": ["夏目, 漱石"],
    "n00000004": ["Καζαντζάκης, Νίκος"],
    "n00000005": ["مَحفوظ, نجيب"],
    "n00000006": ["Ærø, Þór Łuđ"],
    "n00000007": ["O'Neil, Saʻid [Jo]"],
    "n00000008": ["Lee, Ann-Marie"],
    "n00000009": ["Real, Name", "Pen, Name", "Shared, Variant"],
    "n00000010": ["Pen, Name", "Shared, Variant", "Only, Variant"],
    "n00000011": ["Twin, Al"],
    "n00000012": ["Twin, Al"],
    "n00000013": ["???"],
    "n00000014": ["Poe, Ed,$d1809-1849"],
    "n00000015": ["Poe, Ed,$d1809-1849.$tTales"],
    "n00000016": ["김, 소월"],
}
HELD = [
    *(name(n, f"100 1 $a{forms[0]}", *(f"400 1 $a{form}" for form in forms[1:])) for n, forms in PERSONS.items()),
    name("n00000020", "100 1 $aSmith, John", fixed=ANY_USE.replace("a aaa", "a aba")),
    name("n00000018", "100 1 $aWas, Shared", fixed=ANY_USE.replace("a aaa", "a aba"), status="d"),
    name("n00000019", "100 1 $aWas, Shared"),
    name("n00000021", "100 1 $aGone, Ann", status="d"),
    name("n00000022", "130  0$aNo series", fixed=AUTHORITY_008),
    name("n00000023", "110 2 $aNo subject", fixed=ANY_USE.replace("nnaaa", "nnaba")),
    name("n00000024", "110 1 $aOhio.$bSenate"),
    subject("sh00000001", "100 3 $aRoe family"),
    subject("sh00000002", "150   $aC++"),
    subject("sh00000003", "150   $aCats$xBehavior"),
    subject("sh00000004", "150   $aSonatas in B♭"),
    CATS,
    name("n00000025", "151   $aMarsh County (Ohio)"),
    name("n00000026", "130  0$aField notes"),
    authority("u1", "150   $aUncoded", fixed=" " * 40),
    authority("u2", "100 1 $aUncoded, Una", fixed="200101" + "|" * 34),
    authority("fst1", "040   $ffast", "147   $aBig Flood$d(1950)", fixed=OTHER_THESAURUS),
    authority("fst2", "040   $ffast", "148   $a1900-1999", fixed=OTHER_THESAURUS),
    authority("s1", "040   $bswe", "100 1 $aBäck, Åsa", fixed=ANY_USE),
    authority("m1", "150   $aNeoplasms", fixed=ANY_USE.replace("aza", "azc")),
    authority("gf1", "040   $flcgft", "155   $aNovels", fixed=OTHER_THESAURUS),
]
NONE, WAITS = "no such heading", "waits for review"
FIELDS = {
    "700 1 $aDVORAK, ANTONIN,$ecomposer.$4cmp": "n00000001",
    "700 1 $aТОЛСТОЙ, ЛЕВ.": "n00000002",
    "700 1 $aТолстой, Алексей.": NONE,
    "700 1 $a夏目, 漱石.": "n00000003",
    "700 1 $a森, 鴎外.": NONE,
    "700 1 $aΚΑΖΑΝΤΖΑΚΗΣ, ΝΙΚΟΣ": "n00000004",
    "700 1 $aمحفوظ, نجيب": "n00000005",
    "700 1 $a김, 소월.": "n00000016",
    "700 1 $aAero, Thor Lud": "n00000006",
    "700 1 $aONeil, Said Jo": "n00000007",
    "700 1 $aLee, Ann Marie,": "n00000008",
    "700 1 $aLee Ann, Marie": NONE,
    "700 1 $aPen, Name.": "n00000010",
    "700 1 $aOnly, Variant.": WAITS,
    "700 1 $aShared, Variant.": "several matches",
    "700 1 $aTwin, Al.": "several matches",
    "700 1 $a!!!": NONE,
    "700 1 $aPoe, Ed.": NONE,
    "700 1 $aPoe, Ed,$d1809-": NONE,
    "700 1 $aLee, Ann-Marie,$d1950-": NONE,
    "700 12$aPoe, Ed,$d1809-1849.$tTales.": "n00000015",
    "700 12$aPoe, Ed,$d1809-1849.$tTales.$lFrench.": "n00000014 partial",
    "800 1 $aPoe, Ed,$d1809-1849.$tTales ;$v2.": "n00000015",
    "700 1 $aSmith, John.": "undifferentiated name",
    "700 1 $aWas, Shared.": "undifferentiated name",
    "700 1 $aGone, Ann.": "authority is deleted",
    "700 1 $aLee, Ann-Marie.$0n99999999": WAITS,
    "700 1 $aLee, Ann-Marie.$0(XX)1": "n00000008",
    "710 2 $aLee, Ann-Marie.": NONE,
    "710 1 $aOhio.$bSenate.": "n00000024",
    "710 1 $aOhio Senate.": NONE,
    "710 1 $aOhio.$bSenate.$bLibrary.": NONE,
    "730 0 $aNo series.": "n00000022",
    "830  0$aNo series ;$v1.": "heading is not for this use",
    "610 20$aNo subject.": "heading is not for this use",
    "700 3 $aRoe family.": "heading is not for this use",
    "600 30$aRoe family.": "sh00000001",
    "600 10$aPoe, Ed,$d1809-1849$xHomes.": "n00000014 partial",
    "650  0$aC++.": "sh00000002",
    "650  0$aC.": NONE,
    "650  0$aSonatas in B.": NONE,
    "650  0$aCats$xBehavior.": "sh00000003",
    "650  0$aCats$xBehavior$zPeru$vMaps.": "sh00000003 partial",
    "650  0$aCats$zPeru$xBehavior.": f"{CATS_ID} partial",
    "650  0$aFelis catus$zPeru.": WAITS,
    "650  0$aCats$zPeru.$0sh99999999": "only part of the heading is held",
    "650  7$aCats.$2lcsh": CATS_ID,
    "650  7$aCats.$2fast": WAITS,
    "650  7$aFelis catus.$2fast": "heading is in another thesaurus",
    "650  2$aCats.": WAITS,
    "650  2$aNeoplasms.": "m1",
    "650  4$aCats.": CATS_ID,
    "650  0$aUncoded.": "u1",
    "700 1 $aUncoded, Una.": "u2",
    "710 1 $aMarsh County (Ohio),$eissuing body.": "n00000025",
    "610 10$aMarsh County (Ohio)$xHistory.": "n00000025 partial",
    "710 2 $aMarsh County (Ohio)": NONE,
    "710 1 $aMarsh County (Ohio).$bSheriff.": NONE,
    "655  0$aCats.": CATS_ID,
    "440  0$aField notes ;$v3": "n00000026",
    "440  4$aThe field notes ;$v3": "n00000026",
    "647  7$aBig Flood$d(1950)$2fast": "fst1",
    "648  7$a1900-1999$2fast": "fst2",
    "700 1 $aLee, Ann-Marie.$tOdes.": "n00000008 partial",
    "700 1 $aLee, Ann-Marie,$jFollower of.": NONE,
    "700 1 $aBäck, Åsa.": "s1",
    "700 1 $aBack, Asa.": WAITS,
    "655  7$aNovels.$2lcgft": "gf1",
    "655  7$aNovels.$2gsafd": WAITS,
}


@pytest.fixture(scope="module")
def by_heading(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("headings") / "site")
    library.load(*HELD, *(book(field, number=f"b{n}") for n, field in enumerate(FIELDS)))
    library.links("auto")
    assert {row["status"] for row in library.table("report")} == {"unlinked"}
    library.links("auto", "--by-heading")
    return library, dict(zip(FIELDS, library.table("report"), strict=True))


@pytest.mark.parametrize("field", FIELDS)
def test_by_heading(by_heading, field):
    row = by_heading[1][field]
    linked = f"{row['authority'].rpartition('/')[2]} {row['reason'].partition(':')[0]}".strip()
    assert (linked if row["status"] == "linked" else row["reason"].partition("; ")[2]) == FIELDS[field]


def test_links_and_reasons_by_heading_outlast_a_rebuild_and_a_load(by_heading):
    by_heading[0].assert_stable()


@pytest.mark.parametrize(("author", "found"), [("Poe, Ed,$d1809-1849,$eauthor.", "n00000015"), ("Pen, Name.", "")])
def test_a_240_is_compared_together_with_the_1xx(library, author, found):
    library.load(*HELD, book(f"100 1 $a{author}", "240 10$aTales"))
    library.links("auto", "--by-heading")
    assert library.states()["240/1"][1] == found


def test_a_number_outranks_the_thesaurus_and_the_report_says_so(library):
    library.load(CATS, book(f"650  7$aCats.$2fast$0{CATS_ID}"))
    assert library.states() == {"650/1": ("linked", CATS_ID, "field names another thesaurus")}
    assert library.fields() == [f"650  7$aCats.$2fast$0{CATS_ID}"]
