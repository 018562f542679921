"""Whatever the history of a site, it ends as a rebuild or a fresh load would make it."""

import tempfile
from pathlib import Path

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from madsrdf import Site
from tests.records import authority, bib, stream
from tests.site.sites import DERIVED, counts, dump, log, rows, said, tables, topics, whole_dump

# Shrinking a history of real loads takes minutes, so a failure is shown as it was found.
FEW = settings(max_examples=15, phases=[Phase.generate])

numbers = st.integers(1, 4)
words = st.sampled_from(["Ash", "Élm", "Oak"])
kinds = st.sampled_from(["50  ", "50  ", "50  ", "001 ", "51  "])
zeros = st.just("") | numbers.map("$0a{}".format) | numbers.map("$0(DLC)sh8500000{}".format)


def heading(first_digit, kind, word, rest=""):
    return f"{first_digit}{kind[:2]} {kind[2:]}$a{word}{rest}"


references = st.one_of(
    st.builds(heading, st.just(5), kinds, words, st.builds("{}{}".format, st.sampled_from(["", "$wg", "$wh"]), zeros)),
    st.builds(heading, st.just(5), st.just("50  "), words, st.just("$wg")),
    st.builds(heading, st.just(4), kinds, words),
    st.builds("682   $iSee$a{}{}".format, words, zeros),
    st.builds("372   $a{}{}".format, words, zeros),
    st.builds("750  0$a{}{}".format, words, zeros),
)


@st.composite
def authorities(draw):
    """A record's id and text. Records 3 and 4 are LC's, so that a cancelled number can name them."""
    number = draw(numbers)
    lines = [heading(1, draw(kinds), draw(words), draw(st.sampled_from(["", "", "$xAsh"])))]
    if number > 2:
        lines.append(f"010   $ash8500000{number}" + draw(st.sampled_from(["", f"$zsh8500000{7 - number}"])))
    lines += draw(st.lists(references, max_size=3))
    return f"a{number}", authority(f"a{number}", *lines, status=draw(st.sampled_from("nnnd")))


@st.composite
def bibs(draw):
    tags = st.sampled_from(["100 1 ", "650  0", "650  4", "651  4", "700 1 "])
    fields = draw(st.lists(st.builds("{}$a{}{}".format, tags, words, zeros), max_size=3))
    number = f"b{draw(st.integers(1, 2))}"
    return number, bib(number, "245 10$aTrees", *fields, status=draw(st.sampled_from("nnnd")))


deletions = numbers.map(lambda number: (f"a{number}", None))


def histories(records):
    return st.lists(st.lists(records, min_size=1, max_size=5), min_size=2, max_size=4)


def as_file(load):
    return stream(*(text or authority(number, status="d") for number, text in load))


def search_index(site):
    return {word: rows(site, f"SELECT rowid FROM name_words('{word}')") for word in ("ash", "elm", "oak")}


FIRST = authority("a0", "150   $aTrees", "550   $wh$aOak")


@FEW
@given(histories(authorities() | authorities() | bibs() | deletions))
def test_any_history_ends_as_a_rebuild_does(history):
    with tempfile.TemporaryDirectory() as folder:
        site = Site(folder)
        site.load(stream(FIRST))
        for load in history:
            assert sum(counts(site.load(as_file(load))).values()) == len(load)
        before = whole_dump(site), tables(site, (*DERIVED, "changes")), search_index(site)
        site.rebuild()
        assert (whole_dump(site), tables(site, (*DERIVED, "changes")), search_index(site)) == before


@FEW
@given(histories(authorities() | authorities() | deletions), st.randoms(use_true_random=False))
def test_any_history_of_authorities_ends_as_a_fresh_load_does(history, random):
    final = {"a0": FIRST}
    with tempfile.TemporaryDirectory() as folder:
        site, fresh = Site(Path(folder, "old")), Site(Path(folder, "fresh"))
        site.load(stream(FIRST))
        for load in history:
            site.load(as_file(load))
            for number, text in load:
                if text or number in final:
                    final[number] = text or final[number].replace("00000nz", "00000dz")
        fresh.load(stream(*random.sample(list(final.values()), len(final))))
        assert whole_dump(site) == dump(fresh)


def test_a_change_mends_the_records_around_it_and_no_others(tmp_path):
    site = Site(tmp_path)
    site.load(stream(*topics(7)))
    site.load(stream(authority("t1", "150   $aRenamed", "550   $wg$aTopic 0")))
    assert said(site, "hasNarrowerAuthority") == {
        "authorities/local/t0": "authorities/local/t1 | authorities/local/t2",
        "authorities/local/t2": "authorities/local/t5 | authorities/local/t6",
    }
    assert log(site)[7:] == [("Update", "t1"), ("Update", "t3"), ("Update", "t4")]


def test_a_bib_is_linked_whichever_came_first(tmp_path):
    records = authority("a1", "150   $aOwls"), bib("b1", "245 10$aNight", "650  4$aOwls$0a1")
    dumps = []
    for order in (1, -1):
        site = Site(tmp_path / str(order))
        assert [site.load(stream(record)).linked for record in records[::order]] == [0, 1]
        dumps.append(whole_dump(site))
    assert dumps[0] == dumps[1]
    assert any(b"/bibs/b1>" in line and b"/local/a1>" in line for line in dumps[0].splitlines())


def test_a_load_that_meets_new_settings_ends_as_a_rebuild_does(tmp_path):
    site = Site(tmp_path)
    site.load(stream(authority("a1", "150   $aTrees"), authority("a2", "150   $aOak", "550   $wg$0a1")))
    (tmp_path / "madsrdf.toml").write_text('language = "eng"')
    summary = site.load(stream(authority("a1", "150   $aWoody plants"), authority("a3", "150   $aAsh")))
    assert counts(summary) == {"changed": 1, "added": 1}
    assert log(site)[2:] == [("Update", "a1"), ("Update", "a2"), ("Create", "a3")]
    before = whole_dump(site), tables(site, DERIVED)
    assert b'"Oak"@en' in before[0]
    site.rebuild()
    assert (whole_dump(site), tables(site, DERIVED)) == before


def test_a_rebuild_does_not_move_a_link_to_a_field_that_had_none(tmp_path):
    site = Site(tmp_path)
    site.load(stream(authority("a1", "150   $aOak"), bib("b1", "245 10$aTrees", "650  4$aAsh$0a1", "650  4$aOak")))
    site.load(stream(bib("b1", "245 10$aTrees", "650  4$aOak")))
    before = whole_dump(site), tables(site, DERIVED)
    site.rebuild()
    assert (whole_dump(site), tables(site, DERIVED)) == before
