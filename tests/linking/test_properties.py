import pytest

from madsrdf.standards.relators import relators
from tests.linking.library import AUSTEN, AUSTEN_ID, BASE, TWAIN, TWAIN_ID, Library, book, name

PERSON, BODY, MEETING, TITLE = "100 1 $aX", "110 2 $aX", "111 2 $aX", "130  0$aX"
WORK = "100 1 $aX.$tY"
ROWS = [
    *((f"{heading[:3]} 1 $aX", heading, "creator") for heading in (PERSON, BODY, MEETING)),
    *((f"7{heading[1:3]} 1 $aX", heading, "contributor") for heading in (PERSON, BODY, MEETING)),
    ("100 1 $aX,$eauthor,$eillustrator.$4trl", PERSON, "creator aut ill trl"),
    ("711 2 $aX,$jhost institution.", MEETING, "contributor his"),
    *((f"6{one[1:3]} 10$aX$4dpc", one, "subject") for one in (PERSON, BODY, MEETING, TITLE, "150   $aX", "151   $aX")),
    ("655  0$aX", "155   $aX", "genreForm"),
    *((f"8{heading[1:3]} 1 $aX", heading, "isPartOf") for heading in (PERSON, BODY, MEETING, TITLE)),
    ("130 0 $aX", TITLE, "relation"),
    ("730 0 $aX", TITLE, "relation"),
    ("240 10$aY", WORK, "relation"),
    ("700 1 $aX,$eauthor.$tY", WORK, "relation"),
]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    pairs = [(name(f"n{n:08}", row[1]), book(f"{row[0]}$0n{n:08}", number=f"b{n}")) for n, row in enumerate(ROWS)]
    return Library(tmp_path_factory.mktemp("triples") / "site").load(*(record for pair in pairs for record in pair))


@pytest.mark.parametrize("n", range(len(ROWS)), ids=[row[0] for row in ROWS])
def test_the_property_and_object_of_each_field(published, n):
    properties = ROWS[n][2].split()
    folder = "rwo/agents" if properties[0] in ("creator", "contributor") else "authorities/names"
    assert published.said(f"b{n}") == {(word, f"{BASE}/{folder}/n{n:08}") for word in properties}


@pytest.mark.parametrize(
    "statement",
    [
        "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://purl.org/dc/terms/BibliographicResource>",
        '<http://purl.org/dc/terms/title> "Book b6',
        '<http://purl.org/dc/terms/identifier> "b6"',
        '<http://purl.org/dc/terms/date> "1999"',
        "<http://purl.org/dc/terms/creator> <",
        "<http://id.loc.gov/vocabulary/relators/aut> <",
    ],
)
def test_a_bib_has_a_type_title_identifier_and_date(published, statement):
    assert f"<{BASE}/bibs/b6> {statement}" in published.dump()


def test_triples_keep_in_step_with_each_change(library):
    library.load(book(f"100 1 $aTwain, Mark,$d1835-1910.$0(DLC){TWAIN_ID}"))
    assert library.said() == {("creator", f"http://id.loc.gov/authorities/names/{TWAIN_ID}")}
    assert library.states()["100/1"][0] == "unlinked"
    assert library.load(TWAIN, AUSTEN).said() == {("creator", f"{BASE}/rwo/agents/{TWAIN_ID}")}
    library.links("add", "b1", "100", AUSTEN_ID)
    assert library.said() == {("creator", f"{BASE}/rwo/agents/{AUSTEN_ID}")}
    library.links("remove", "b1", "100")
    assert library.said() == set()


def test_only_a_known_outside_scheme_gives_a_triple(library):
    library.load(
        book(
            "650  7$aX$2fast$0(OCoLC)fst01919741",
            "651  0$aX$0https://id.loc.gov/authorities/subjects/sh85001531.",
            "655  7$aX$0(XX)1$0http://other.example/1",
            "700 1 $aX$0http://id.loc.gov/rwo/agents/n00000001",
        )
    )
    assert library.said() == {
        ("subject", "http://id.worldcat.org/fast/1919741"),
        ("subject", "http://id.loc.gov/authorities/subjects/sh85001531"),
        ("contributor", "http://id.loc.gov/rwo/agents/n00000001"),
    }


def test_linking_by_heading_does_not_cost_a_whole_string_its_outside_uri(library):
    library.load(TWAIN, book("600 10$aTwain, Mark,$d1835-1910$xHomes.$0sh99999999")).links("auto", "--by-heading")
    assert library.said() == {("subject", "http://id.loc.gov/authorities/subjects/sh99999999")}


@pytest.mark.parametrize(
    ("tag", "code", "text", "codes"),
    [
        ("700", "e", "Editor and translator.", ["edt", "trl"]),
        ("700", "e", "joint author.", ["aut"]),
        ("700", "e", "writer of afterword.", ["waw"]),
        ("700", "e", "letterer.", ["ltr"]),
        ("700", "e", "tea maker.", []),
        ("700", "4", "http://id.loc.gov/vocabulary/relators/pht", ["pht"]),
        ("700", "4", "http://other.example/aut", []),
        ("711", "e", "Editor", []),
    ],
)
def test_relators(tag, code, text, codes):
    assert relators(tag, [("a", "X"), (code, text)]) == codes
