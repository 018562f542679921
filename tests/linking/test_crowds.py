"""Many records that share a heading, a variant or a number."""

from madsrdf.mads.model.authority_file import CROWD
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.links.review import proposals_for
from madsrdf.site.read.view import Views
from tests.linking.library import book, subject
from tests.records import authority
from tests.site.sites import said


def crowd(*lines, **options):
    return [authority(f"t{n}", *(line.format(n) for line in lines), **options) for n in range(CROWD + 5)]


def test_the_one_live_record_is_found_behind_a_crowd_of_deleted_ones(library):
    citing = authority("yachts", "150   $aYachts", "550   $wg$aBoats")
    library.load(*crowd("150   $aBoats", status="d"), authority("z", "150   $aBoats"), citing, book("650  4$aBoats"))
    library.links("auto", "--by-heading")
    assert library.states()["650/1"][:2] == ("linked", "z")
    assert "authorities/local/z" in str(said(library.site, "hasBroaderAuthority"))


def test_the_one_of_the_fields_thesaurus_is_found_behind_a_crowd(library):
    library.load(*crowd("150   $aBoats"), subject("sh85015165", "150   $aBoats"), book("650  0$aBoats"))
    library.links("auto", "--by-heading")
    assert library.states()["650/1"][:2] == ("linked", "sh85015165")


def test_a_crowd_gives_no_link_and_all_of_it_is_proposed(library):
    records = crowd("035   $a(OCoLC)77", "150   $aBoats {}", "450   $aShips")
    library.load(*records, book("650  4$aShips", "650  4$aBoats 54$0(OCoLC)77"))
    library.links("auto", "--by-heading")
    assert {status for status, _, _ in library.states().values()} == {"unlinked"}
    views = Views(library.path)
    with views.view() as view:
        [bib] = view.linker().open([view.record("bibs/b1").id])
        assert [len(proposals_for(bib, found)) for found in bib.fields] == [len(records)] * 2
    views.close()


def test_a_load_reads_a_crowd_once_however_many_batches_cite_it(library, monkeypatch):
    read, hits_where = [], StoredAuthorities._hits_where
    monkeypatch.setattr("madsrdf.site.load.change._RESOLVED_AT_ONCE", 5)
    monkeypatch.setattr("madsrdf.site.quality.keeping.SMALL_SITE", 0)
    monkeypatch.setattr(
        StoredAuthorities, "_hits_where", lambda *given: read.extend(rows := hits_where(*given)) or rows
    )
    library.load(*(records := crowd("150   $aBoats", "550   $aBoats")))
    assert len(read) == len(records)
