"""The text and the authority of each of a bib's headings, as its links come and go."""

import pytest

from madsrdf import create_app
from tests.corpus import CORPUS, needs_corpus
from tests.linking.library import AUSTEN, AUSTEN_ID, CATS, CATS_ID, NAMES, SUBJECTS, TWAIN, TWAIN_ID, book, name
from tests.site.sites import quads, run, saved, whole_dump

LC = "http://id.loc.gov/authorities"
CLEMENS = "700 1 $aClemens, Samuel,$d1835-1910."
MARK_TWAIN = "Twain, Mark, 1835-1910"


def headings(library):
    """Each label with its authority, once the triple store is known to agree with the dump."""
    whole_dump(library.site)
    query = """SELECT ?label ?authority { ?bib a dcterms:BibliographicResource; (!rdf:type)/bf:agent? ?heading .
        ?heading rdfs:label ?label FILTER isBlank(?heading)
        OPTIONAL { ?heading madsrdf:isIdentifiedByAuthority ?authority } }"""
    return sorted((str(label), str(authority or "")) for label, authority in library.site.graph.query(query))


def test_a_heading_has_the_text_that_the_bib_has_now(library):
    library.load(TWAIN, AUSTEN, CATS, book(CLEMENS, "650  0$acats.", "653   $apets"))
    received = [("Clemens, Samuel, 1835-1910", ""), ("cats", ""), ("pets", "")]
    assert headings(library) == received
    library.links("auto", "--by-heading")
    cats = ("Cats", f"{SUBJECTS}/{CATS_ID}")
    assert headings(library) == [cats, received[0], received[2]]
    library.links("add", "b1", "700", TWAIN_ID)
    assert headings(library) == [cats, (MARK_TWAIN, f"{NAMES}/{TWAIN_ID}"), received[2]]
    library.links("undo", "b1", "700")
    assert headings(library) == [cats, received[0], received[2]]
    library.links("remove", "b1", "650")
    assert headings(library) == [("Cats", ""), received[0], received[2]]
    library.assert_stable()


def test_a_uniform_title_follows_the_name_that_goes_before_it(library):
    library.load(TWAIN, book(f"100{CLEMENS[3:]}$0(DLC){TWAIN_ID}", "240 10$aRoughing it"))
    assert headings(library) == [(MARK_TWAIN, f"{NAMES}/{TWAIN_ID}"), (f"{MARK_TWAIN}. Roughing it", "")]


@pytest.mark.parametrize("number", [f"$0(DLC){TWAIN_ID}", f"$1http://id.loc.gov/rwo/agents/{TWAIN_ID}"])
def test_an_agent_is_identified_by_an_authority_however_it_is_numbered(library, number):
    library.load(book(f"100 1 $aTwain, Mark,$d1835-1910.{number}"))
    assert headings(library) == [(MARK_TWAIN, f"{LC}/names/{TWAIN_ID}")]
    assert headings(library.load(TWAIN)) == [(MARK_TWAIN, f"{NAMES}/{TWAIN_ID}")]


@pytest.mark.parametrize(
    ("line", "label"),
    [
        (f"100 1 $aTwain, Mark,$d1835-1910,$jFollower of.$0(DLC){TWAIN_ID}", f"{MARK_TWAIN}, Follower of"),
        (f"700 12$aTwain, Mark,$d1835-1910.$tSketches.$0(DLC){TWAIN_ID}", f"{MARK_TWAIN}. Sketches"),
        (f"650  0$aCats$xHistory.$0(DLC){CATS_ID}", "Cats--History"),
        (f"600 10$aТвен, Марк$xКритика.$0(DLC){TWAIN_ID}", "Твен, Марк--Критика"),
    ],
)
def test_the_authority_for_a_part_of_a_heading_never_identifies_it(library, line, label):
    assert headings(library.load(book(line))) == [(label, "")]
    assert headings(library.load(TWAIN, CATS)) == [(label, "")]


def test_a_follower_is_identified_by_the_followers_own_record(library):
    heading = "100 0 $aRembrandt,$jFollower of"
    library.load(name("n00000001", heading), book(f"{heading}.$0(DLC)n00000001"))
    assert headings(library) == [("Rembrandt, Follower of", f"{NAMES}/n00000001")]


@pytest.mark.parametrize("number", ["", f"$0(DLC){TWAIN_ID}"])
def test_what_is_withheld_stays_out_and_makes_no_master_a_contributor(library, number):
    library.configure('withhold = ["600", "610$b", "653", "700$j", "710$a", "856", "264$b"]')
    hidden = ["600 10$aSecret, A.", "653   $aSecret", "710 2 $aSecret.$bSecret.", "856 40$uhttps://secret.example/"]
    follower = f"700 1 $aTwain, Mark,$d1835-1910,$jSecret follower of.{number}"
    library.load(TWAIN, book("264  1$bSecret", "610 20$aNavy.$bSecret.", follower, *hidden))
    assert headings(library) == [("Navy", "")]
    assert "secret" not in library.dump().lower() and "/contribut" not in library.dump()


def test_a_tag_that_the_site_does_not_link_has_its_text(library):
    library.configure("[linking]\n650 = false")
    library.load(TWAIN, CATS, book(f"{CLEMENS}$0(DLC){TWAIN_ID}", f"650  0$aCats.$0(DLC){CATS_ID}"))
    assert headings(library) == [("Cats", ""), (MARK_TWAIN, f"{NAMES}/{TWAIN_ID}")]


def test_a_conversion_has_the_headings_that_a_site_has(library, tmp_path):
    bibs = book(CLEMENS), book(f"100 1 $aAusten, J.$0(DLC){AUSTEN_ID}", "653   $apets", number="b2")
    converted = run("convert", saved(tmp_path / "in.mrk", AUSTEN, *bibs), "--to", "nt").stdout_bytes
    assert b"Clemens" in converted and quads(converted) <= quads(whole_dump(library.load(AUSTEN, *bibs).site))


@needs_corpus
def test_a_real_librarys_authorities_cost_its_bibs_no_heading_and_no_link(library):
    def said():
        query = "SELECT ?bib ?p (COUNT(*) AS ?n) { ?bib a dcterms:BibliographicResource; ?p ?o } GROUP BY ?bib ?p"
        return {(bib, predicate): int(count) for bib, predicate, count in library.site.graph.query(query)}

    library.site.load(CORPUS / "koha" / "bibs.mrc")
    before = said()
    library.site.load(CORPUS / "koha" / "authorities.mrc")
    after = said()
    assert [key for key, count in before.items() if after.get(key, 0) < count] == []


def test_the_page_shows_how_a_bib_was_published(library):
    addresses = "856 40$uhttps://example.org/a?b&c$ujavascript:alert(1)"
    library.load(book("020   $a0-306-40615-2", "264  1$bChatto <&> Windus,", addresses))
    page = create_app(library.path).test_client().get("/bibs/b1.html").text
    section = page.partition('id="publication"')[2].partition("</section>")[0]
    for shown in (
        "Chatto &lt;&amp;&gt; Windus",
        "ISBN 0306406152",
        'href="https://example.org/a?b&amp;c"',
        ">English<",
    ):
        assert shown in section
    assert 'href="javascript' not in page
