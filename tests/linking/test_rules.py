import pytest

from madsrdf.errors import SiteError
from madsrdf.linking.rules import rules_with
from tests.linking.library import NAMES, TWAIN, TWAIN_ID, Library, book, name

HEADINGS = {
    "n00000100": "100 1 $aPerson",
    "n00000110": "110 2 $aBody",
    "n00000111": "111 2 $aMeeting",
    "n00000130": "130  0$aTitle",
    "n00000147": "147   $aEvent",
    "n00000148": "148   $aPeriod",
    "n00000150": "150   $aTopic",
    "n00000151": "151   $aPlace",
    "n00000155": "155   $aGenre",
    "n00001100": "100 1 $aPerson.$tWork",
    "n00001110": "110 2 $aBody.$tWork",
    "n00001111": "111 2 $aMeeting.$tWork",
}
TABLE = {
    "100": ("100", "abcdjq"),
    "110": ("110 151", "abcdgn"),
    "111": ("111", "acdegnq"),
    "240": ("1100 1110 1111", "adfghklmnoprs"),
    **dict.fromkeys(["600", "700", "800"], ("100 1100", "abcdfghjklmnopqrst")),
    **dict.fromkeys(["610", "710"], ("110 151 1110", "abcdfghklmnoprst")),
    "810": ("110 1110", "abcdfghklmnoprst"),
    **dict.fromkeys(["611", "711", "811"], ("111 1111", "acdefghklnpqst")),
    **dict.fromkeys(["130", "440", "630", "730", "830"], ("130", "adfghklmnoprst")),
    "647": ("147", "acdg"),
    "648": ("148", "a"),
    "650": ("150", "abg"),
    "651": ("151", "ag"),
    "655": ("150 155", "a"),
}
AUTHORITIES = [name(number, heading) for number, heading in HEADINGS.items()]


def allowed(tag):
    return [f"n{int(number):08}" for number in TABLE[tag][0].split()]


@pytest.fixture(scope="module")
def every_pair(tmp_path_factory):
    bibs = [book(*(f"{tag} 10$aX$0{number}" for number in HEADINGS), number=tag) for tag in [*TABLE, "720"]]
    return Library(tmp_path_factory.mktemp("pairs") / "site").load(*AUTHORITIES, *bibs)


@pytest.mark.parametrize("tag", TABLE)
def test_a_tag_links_only_to_the_headings_of_its_row(every_pair, tag):
    assert [authority for _, authority, _ in every_pair.states(tag).values() if authority] == allowed(tag)


@pytest.mark.parametrize(
    ("bib", "field", "authority", "reason"),
    [
        ("100", "100/2", "n00000110", "wrong kind of heading"),
        ("100", "100/10", "n00001100", "authority has a title"),
        ("110", "110/11", "n00001110", "authority has a title"),
        ("111", "111/12", "n00001111", "authority has a title"),
        ("240", "240/1", "n00000100", "authority has no title"),
        ("650", "650/8", "n00000151", "wrong kind of heading"),
    ],
)
def test_a_refusal_says_why_in_the_report_and_by_hand(every_pair, bib, field, authority, reason):
    assert reason in every_pair.links("add", bib, field, authority, status=1).stderr
    assert every_pair.states(bib)[field] == ("unlinked", "", reason)


def test_a_tag_outside_the_table_cannot_be_linked(every_pair):
    assert every_pair.states("720") == {}
    assert "720" in every_pair.links("add", "720", "720/1", "n00000100", status=1).stderr


def test_a_row_controls_no_subfield_but_its_own(library):
    letters = "abcdefghijklmnopqrstuvwxyz"
    subfields = "".join(f"${code}own" for code in letters + "145689")
    library.load(*AUTHORITIES, *(book(f"{tag} 10{subfields}$0{allowed(tag)[0]}", number=tag) for tag in TABLE))
    for tag in TABLE:
        library.links("add", tag, tag, allowed(tag)[0])
    kept = {line[:3]: {part[0] for part in line.split("$")[1:] if part[1:] == "own"} for line in library.fields()}
    for tag, (_, controlled) in TABLE.items():
        assert kept[tag] >= set(letters + "145689") - set(controlled), tag
        assert "a" not in kept[tag], tag


def test_an_authority_needs_an_a_and_so_does_a_field_linked_automatically(library):
    library.load(TWAIN, name("n00000001", "100 1 $d1900-"), book("700 1 $aX$0n00000001", f"700 1 $eauthor$0{TWAIN_ID}"))
    assert [state[2] for state in library.states().values()] == ["authority has no $a", "field has no $a"]


def test_a_field_has_one_link_and_an_authority_many(library):
    library.load(TWAIN, *AUTHORITIES, *(book(f"700 1 $aX$0{TWAIN_ID}", number=number) for number in ("b1", "b2", "b3")))
    library.links("add", "b3", "700/1", "n00000100")
    assert [row["authority"] for row in library.table("report")] == [f"{NAMES}/{TWAIN_ID}"] * 2 + [f"{NAMES}/n00000100"]


def test_a_site_adds_a_tag_widens_a_row_and_narrows_control(library):
    library.configure(
        '[linking.751]\nauthority = ["151"]\n[linking.710]\nauthority = ["110", "151"]\n[linking.700]\ncontrolled = "a"'
    )
    library.load(*AUTHORITIES, book("700 1 $aOther,$cSir.", "710 1 $aPlace.", "751   $aPlace$0n00000151"))
    library.links("auto", "--by-heading")
    library.links("add", "b1", "700", "n00000100")
    assert library.states() == {
        "700/1": ("linked", "n00000100", ""),
        "710/1": ("linked", "n00000151", ""),
        "751/1": ("linked", "n00000151", ""),
    }
    assert "$cSir." in library.fields()[0]
    library.assert_stable()


def test_a_tag_turned_off_keeps_its_decisions_for_when_it_is_turned_on(library):
    library.load(TWAIN, book(f"100 1 $aX$0{TWAIN_ID}", "700 1 $aMark"))
    library.links("add", "b1", "700/1", TWAIN_ID)
    library.configure("[linking]\n700 = false")
    library.links("remove", "--broken")
    assert list(library.states()) == ["100/1"]
    library.configure("")
    assert library.states()["700/1"] == ("linked", TWAIN_ID, "")


@pytest.mark.parametrize(
    "changes",
    [
        {"70": {}},
        {"700": True},
        {"751": {}},
        {"700": {"authority": ["245"]}},
        {"700": {"authority": 100}},
        {"700": {"controlled": "$a"}},
        {"700": {"title": "maybe"}},
        {"700": {"colour": "red"}},
    ],
)
def test_a_bad_rule_is_refused_by_name(changes):
    with pytest.raises(SiteError, match=f"linking.{next(iter(changes))}"):
        rules_with(changes)
