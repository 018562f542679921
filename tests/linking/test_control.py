import pytest

from tests.linking.library import Library, book, name

TWAIN, OPEN, SERIES = "100 1 $aTwain, Mark,$d1835-1910", "100 1 $aRoe, Ann,$d1950-", "130  0$aField notes"

# The authority's heading, a field, and that field once it is linked by hand.
CASES = [
    (TWAIN, "100 0 $aMark.", "100 1 $aTwain, Mark,$d1835-1910."),
    (TWAIN, "100 1 $aX,$eauthor.$4aut", "100 1 $aTwain, Mark,$d1835-1910,$eauthor.$4aut"),
    (TWAIN, "700 12$6880-01$iBy:$aX.$5DLC$9own", "700 12$6880-01$iBy:$aTwain, Mark,$d1835-1910.$5DLC$9own"),
    (
        TWAIN,
        "700 1 $aX.$0(DE-588)1$1http://x.example/1",
        "700 1 $aTwain, Mark,$d1835-1910.$0(DE-588)1$1http://x.example/1",
    ),
    (TWAIN, "700 1 $6880-01$eauthor.", "700 1 $6880-01$aTwain, Mark,$d1835-1910,$eauthor."),
    (TWAIN, "600 00$aX$xHomes$vMaps.", "600 10$aTwain, Mark,$d1835-1910$xHomes$vMaps."),
    (TWAIN, "600 17$aX$2fast", "600 17$aX$2fast"),
    (OPEN, "700 1 $aX,$eeditor.", "700 1 $aRoe, Ann,$d1950-$eeditor."),
    (OPEN, "700 1 $aX.", "700 1 $aRoe, Ann,$d1950-"),
    ("100 1 $aRoe, Ann.", "700 1 $aX,$eeditor.", "700 1 $aRoe, Ann,$eeditor."),
    ("100 1 $aRoe, A.", "700 1 $aX,$eeditor.", "700 1 $aRoe, A.,$eeditor."),
    ("110 2 $aTools Assn.", "710 2 $aTools Assn.,$eauthor.", "710 2 $aTools Assn.,$eauthor."),
    ("100 1 $aRoe, Ann$gpoet$0(X)1$6880-01", "100 1 $aX.", "100 1 $aRoe, Ann$gpoet."),
    ("110 1 $aOhio.$bSenate", "710 2 $aX.", "710 1 $aOhio.$bSenate."),
    ("111 2 $aFair$d(1900)", "711 2 $aX$eUnit,$jhost.", "711 2 $aFair$d(1900),$jhost."),
    (SERIES, "830  4$aThe notes ;$vno. 3.", "830  0$aField notes ;$vno. 3."),
    (SERIES, "830  0$aX,$x1234-5678 ;$v3.", "830  0$aField notes,$x1234-5678 ;$v3."),
    ("130  4$aThe notes", "730 02$aX.", "730 42$aThe notes."),
    ("100 1 $aRoe, Ann.$tPoems.$lFrench", "240 14$aThe verse", "240 10$aPoems.$lFrench"),
    ("100 1 $aRoe, Ann.$tPoems", "800 1 $aX.$tY ;$v2.", "800 1 $aRoe, Ann.$tPoems ;$v2."),
    ("150   $aCats$xHistory", "650  0$aX$xHistory$zPeru.", "650  0$aCats$xHistory$zPeru."),
    ("150   $aCats.", "650  0$aX$zPeru.", "650  0$aCats$zPeru."),
    ("151   $aLima (Peru)", "651  0$aX.", "651  0$aLima (Peru)"),
]


@pytest.fixture(scope="module")
def linked(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("control") / "site")
    for_cases = [(name(f"n{n:08}", case[0]), book(case[1], number=f"b{n}")) for n, case in enumerate(CASES)]
    library.load(*(record for pair in for_cases for record in pair))
    for n, (_, field, _) in enumerate(CASES):
        library.links("add", f"b{n}", field[:3], f"n{n:08}")
    return library, library.fields()


@pytest.mark.parametrize("n", range(len(CASES)), ids=[case[2] for case in CASES])
def test_controlled_text_indicator_and_punctuation(linked, n):
    assert linked[1][n] == CASES[n][2]


def test_the_written_text_agrees_with_its_authority(linked):
    assert {row["status"] for row in linked[0].table("report")} == {"linked"}
    linked[0].assert_stable()


def test_a_bib_without_isbd_punctuation_gets_none(library):
    library.load(name("n00000001", TWAIN), book("100 1 $aX$eauthor").replace(" i 4500", " c 4500"))
    library.links("add", "b1", "100", "n00000001")
    assert library.fields() == ["100 1 $aTwain, Mark,$d1835-1910$eauthor"]
