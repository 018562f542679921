import io

import pytest
from rdflib.graph import ModificationException

from madsrdf import InputError, Site, SiteError
from tests.records import authority, stream
from tests.site.sites import counts, dump, labels, said, saved, site_of_topics, tables, topics, whole_dump

HEADLESS = authority("t3", "670   $aNo heading")


@pytest.fixture
def site(tmp_path):
    return site_of_topics(tmp_path, 20)


def test_loading_again_changes_nothing(site):
    before = tables(site)
    assert counts(site.load(stream(*topics(20)))) == {"unchanged": 20}
    assert tables(site) == before


def test_replace_deprecates_what_the_files_lack_and_leaves_the_bibs(site):
    assert site.load(stream(*topics(18)), replace=True).deprecated == 2
    assert said(site, "deprecatedLabel") == {"authorities/local/t18": "Topic 18", "authorities/local/t19": "Topic 19"}
    assert site.load(stream(*topics(18)), replace=True).deprecated == 0
    assert counts(site.load(stream(*topics(20)))) == {"unchanged": 18, "changed": 2}
    assert len(labels(site)) == 20


def test_replace_needs_force_for_more_than_a_tenth(site):
    before = tables(site)
    with pytest.raises(SiteError, match=r"3 of 20 records.*--force"):
        site.load(stream(*topics(17, "Other")), replace=True)
    assert tables(site) == before
    assert site.load(stream(*topics(17)), replace=True, force=True).deprecated == 3


def test_replace_spares_a_record_that_is_rejected(site):
    summary = site.load(stream(*topics(3), HEADLESS, *topics(20)[4:]), replace=True)
    assert (summary.rejected, summary.deprecated) == (1, 0)


def test_replace_does_not_trust_files_that_are_partly_unreadable(site):
    with pytest.raises(SiteError, match="unreadable"):
        site.load(stream(*topics(19)), io.BytesIO(b"%PDF-1.7"), replace=True)


def test_a_dry_run_tells_what_the_load_then_does(site):
    records = [*topics(18), authority("t18", "150   $aRenamed"), authority("new", "150   $aNew")]
    before = tables(site)
    foretold = site.load(stream(*records), replace=True, dry_run=True)
    assert tables(site) == before
    assert (counts(foretold), foretold.deprecated) == ({"unchanged": 18, "changed": 1, "added": 1}, 1)
    assert site.load(stream(*records), replace=True) == foretold


def test_a_dry_run_makes_no_site(tmp_path):
    assert Site(tmp_path / "site").load(stream(*topics(2)), dry_run=True).added == 2
    assert not list(tmp_path.iterdir())


def test_a_refused_first_load_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match="PDF"):
        Site(tmp_path / "new" / "site").load(io.BytesIO(b"%PDF-1.7"))
    assert not list(tmp_path.iterdir())


def test_paths_streams_and_lists_of_them_all_load(tmp_path):
    files = [saved(tmp_path / f"{n}.mrk", record) for n, record in enumerate(topics(5))]
    sources = files[0], [str(files[1]), files[2]], tmp_path.glob("3.*"), stream(topics(5)[4])
    summary = Site(tmp_path / "site").load(*sources)
    assert counts(summary) == {"added": 5}


def test_bytes_are_not_taken_for_a_list(tmp_path):
    with pytest.raises(TypeError, match="BytesIO"):
        Site(tmp_path).load(b"00000nz")


@pytest.mark.parametrize("name", ["site", "."])
def test_a_site_inside_the_folder_being_loaded_is_not_read(tmp_path, name):
    (tmp_path / "dumps" / "march").mkdir(parents=True)
    export = saved(tmp_path / "dumps" / "march" / "topics.mrk", *topics(3))
    assert counts(Site(tmp_path / name).load(tmp_path)) == {"added": 3}
    assert counts(Site(tmp_path / name).load(tmp_path)) == {"unchanged": 3}
    assert export.exists()


@pytest.mark.needs("symlinks")
def test_a_broken_link_in_a_folder_is_named_and_the_rest_load(tmp_path, caplog):
    (tmp_path / "in").mkdir()
    saved(tmp_path / "in" / "topics.mrk", *topics(2))
    (tmp_path / "in" / "lost.mrc").symlink_to("nowhere")
    assert counts(Site(tmp_path / "site").load(tmp_path / "in")) == {"added": 2, "rejected": 1}
    assert "lost.mrc: the file cannot be opened" in caplog.text


def test_rejects_can_be_mended_and_loaded(site, tmp_path):
    rejects = tmp_path / "rejects.mrk"
    assert site.load(stream(HEADLESS, topics(1)[0]), rejects=rejects).rejects_files == [str(rejects)]
    saved(rejects, rejects.read_text().replace("=670", "=150"))
    with pytest.raises(InputError, match="would be overwritten"):
        site.load(rejects, rejects=rejects)
    assert counts(site.load(rejects)) == {"changed": 1}


def test_the_graph_is_the_dump_and_cannot_be_changed(site):
    graph = site.graph
    assert len(graph) == len(dump(site).splitlines())
    with pytest.raises(ModificationException):
        graph.remove((None, None, None))


def test_the_graph_of_no_site_says_how_to_make_one(tmp_path):
    with pytest.raises(SiteError, match="is not a site; make one with"):
        len(Site(tmp_path / "site").graph)
    assert not list(tmp_path.iterdir())


PERSON = authority("p1", "100 1 $aClare, John", "371   $a1 Green Lane$bHelpston", "375   $aMales", "952   $aShelf 9")


def test_the_summary_tells_what_is_withheld_unmapped_and_sensitive(tmp_path):
    summary = Site(tmp_path).load(stream(PERSON, authority("p2", "100 1 $aOther", "299   $aUnheard of")))
    assert (summary.withheld, summary.unmapped, summary.sensitive) == ({"952": 1}, {"299": 1}, {"371": 1, "375": 1})


def test_a_new_withhold_holds_from_the_next_command(tmp_path):
    site = Site(tmp_path)
    site.load(stream(PERSON))
    published = whole_dump(site)
    assert b"Green Lane" in published and b"Males" in published and b"Shelf" not in published
    (tmp_path / "madsrdf.toml").write_text('withhold = ["9XX", "375", "371$a"]')
    for data in (dump(site, "mads"), whole_dump(site)):
        assert b"Helpston" in data and b"Green Lane" not in data and b"Males" not in data
    (tmp_path / "madsrdf.toml").write_text('withhold = ["9XX"]')
    assert whole_dump(site) == published
