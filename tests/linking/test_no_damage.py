"""An export differs from its input only in the controlled subfields of linked fields, and in their numbers."""

import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import madsrdf
from benchmarks.own_links import without_numbers
from tests.corpus import CORPUS, needs_corpus
from tests.linking.library import Library, book, line_of, name
from tests.records import stream

ALWAYS_THE_BIBS = "ei4u3568"

# By kind: an authority's heading and its variant, the tags that may have them, and what a bib may add to the heading.
KINDS = [
    ("100 1 ", "$aMöller, Édith,$d1901-1980", "$aMiller, Edie", "100 600 700 800", ["$jSchool of", "$tOdes$lDutch"]),
    ("110 2 ", "$aFen Mills.$bArchive", "$aFMA", "110 610 710 810", ["$tReport"]),
    ("111 2 ", "$aEel Fair", "$aFair of Eels", "111 611 711", ["$n(2nd :$d1950 :$cEly)"]),
    ("130  0", "$aReed papers", "$aPapers on reeds", "130 440 630 730 830", ["$lDutch"]),
    ("150   ", "$aSalt marshes", "$aSaltings", "650 655", []),
    ("151   ", "$aÉly (England)", "$aIsle of Eels", "651 710", []),
]
SPELLINGS = [str, str.upper, str.lower, lambda text: text.translate(str.maketrans("öÉ", "oE"))]


@st.composite
def fields(draw):
    """A field's tag, its indicators and its subfields, and those of them that must come back as they are."""
    number = draw(st.integers(0, len(KINDS) - 1))
    _, heading, variant, tags, additions = KINDS[number]
    tag = draw(st.sampled_from(tags.split()))
    form = draw(st.sampled_from([heading, heading, variant, "$aSomeone else", "$aСолончаки"]))
    spelt = draw(st.sampled_from(SPELLINGS))
    text = "".join(f"${part[0]}{spelt(part[1:])}" for part in form.split("$")[1:])
    before = draw(st.sampled_from(["", "", "$6880-01", "$3Part 2", "$iBased on:"]))
    after = draw(st.sampled_from(["", *additions])) if tag[0] != "1" or number == 3 else ""
    if tag[0] == "6":
        after += draw(st.sampled_from(["", "$xHistory", "$zPeru$vMaps"]))
    elif tag[0] in "48":
        after += draw(st.sampled_from(["", "$vno. 3", "$x1234-5679$v7"]))
    elif number != 3:
        after += draw(st.sampled_from(["", "$jhost" if number == 2 else "$etranslator", "$4trl", "$uFen College"]))
    is_fast = tag[0] == "6" and draw(st.booleans())
    after += "$2fast" * is_fast + draw(st.sampled_from(["", "$0(XX)9", "$1http://x.example/9", "$5FEN", "$81.1"]))
    link = draw(st.sampled_from(["", f"$0n0000000{number}"]))
    indicators = "10"[number == 3] + ("7" if is_fast else "0" if tag[0] in "468" else " ")
    line = f"{tag} {indicators}{before}{text}{after}{link}"
    keeps_its_words = is_fast or form not in (heading, variant) or (form == variant and not link)
    return line, before + text * keeps_its_words + after + link, keeps_its_words


def words(text):
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())


def is_within(kept, subfields):
    rest = iter(subfields)
    return all(subfield in rest for subfield in kept)


# Each example loads a site, so shrinking one would take minutes; the failure names its field instead.
@settings(max_examples=8, phases=[Phase.generate])
@given(st.lists(fields(), min_size=40, max_size=40))
def test_generated_fields_keep_all_that_is_their_own(drawn):
    authorities = [
        name(f"n0000000{number}", start + heading, f"4{start[1:]}{variant}")
        for number, (start, heading, variant, *_) in enumerate(KINDS)
    ]
    parallel = "880 1 $6100-01$aМёллер, Эдит"
    bibs = [book(line, parallel, "500   $aA note.", number=f"b{n}") for n, (line, *_) in enumerate(drawn)]
    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder) / "site").load(*authorities, *bibs)
        library.links("auto", "--by-heading")
        library.links("update", "--all")
        pairs = zip(madsrdf.read(stream(*bibs)), madsrdf.read(library.export()), drawn, strict=True)
        for before, after, (line, kept, keeps_its_words) in pairs:
            assert [field.tag for field in after.fields] == [field.tag for field in before.fields]
            assert [str(one) for one in after.fields if one.tag != line[:3]] == [
                str(one) for one in before.fields if one.tag != line[:3]
            ]
            written = line_of(after[line[:3]])
            assert is_within(kept.split("$")[1:], written.split("$")[1:]), (line, written)
            assert written[5] == line[5] and (written[4] == line[4] or not keeps_its_words)


@needs_corpus
@pytest.mark.parametrize("has_numbers", [True, False])
def test_a_real_librarys_bibs_lose_nothing_and_change_no_word_unseen(library, has_numbers):
    def bibs():
        return CORPUS / "koha" / "bibs.mrc" if has_numbers else without_numbers(CORPUS / "koha" / "bibs.mrc")

    library.site.load(CORPUS / "koha" / "authorities.mrc", bibs())
    library.links("auto", "--by-heading")
    library.links("update", "--all")
    changed = 0
    for before, after in zip(madsrdf.read(bibs()), madsrdf.read(library.export()), strict=True):
        for old, new in zip(before.fields, after.fields, strict=True):
            if str(old) != str(new):
                changed += 1
                assert (new.tag, new.indicators) == (old.tag, old.indicators)
                assert is_within([one for one in old.subfields if one.code in ALWAYS_THE_BIBS + "0129"], new.subfields)
                assert [(code, words(text)) for code, text in new.subfields if code != "9"] == [
                    (code, words(text)) for code, text in old.subfields if code != "9"
                ]
    assert len({(row["bib"], row["field"].partition(".")[0]) for row in library.table("log")}) == changed > 20
