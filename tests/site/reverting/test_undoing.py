"""Undoing the last load."""

import json

from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st

from madsrdf import Site, create_app
from tests.records import authority, bib, stream
from tests.site.remote.servers import Catalogue, serving
from tests.site.sites import BASE, counts, dump, labels, log, of_records, rows, run, tables, topics, whole_dump

MARSH = authority("a1", "100 1 $aMarsh, Ada")
RENAMED = authority("a1", "100 1 $aMarsh, Ada Jane", "400 1 $aMarsh, Ada")
REED = authority("a2", "100 1 $aReed, Tom")
BOOK = bib("b1", "100 1 $aMarsh, Ada$0a1", "245 10$aFens", "700 1 $aReed, Tom$0a2")


def loaded(folder, *loads):
    site = Site(folder / "site")
    for records in loads:
        site.load(stream(*records))
    return site


def undo(site, *arguments, status=0):
    return run("undo", "--site", site.directory, "--workers", 1, *arguments, status=status).stderr


def links(site, *arguments):
    return run("links", *arguments, "--site", site.directory).stdout


def linked(site):
    return rows(site, "SELECT field_name, path FROM links JOIN records ON id = authority WHERE state = 'linked'")


def held(site):
    """All that is published or decided, less the records that are gone."""
    found = tables(site, ("links", "fields", "keys", "cited_keys", "resolved_references", "top_terms", "names"))
    found["records"] = [row[:10] + row[11:] for row in rows(site, "SELECT * FROM records WHERE type != 'Gone'")]
    found["parallels"] = [row[1:] for row in rows(site, "SELECT * FROM parallel_records ORDER BY id")]
    found["counts"] = rows(site, "SELECT * FROM counts WHERE count")
    return found, of_records(dump(site)), dump(site, "mads"), links(site, "export", "-o", "-")


def test_changed_deprecated_and_added_records_are_taken_back_by_a_further_change(tmp_path):
    site = loaded(tmp_path, [MARSH, authority("a3", "100 1 $aSedge, Una"), BOOK])
    before, logged = held(site), log(site)
    site.load(stream(RENAMED, REED, authority("a3", status="d")))
    logged_by_both = log(site)
    assert "2 records restored, 1 removed, and the links of 1 bib restored" in undo(site)
    assert held(site) == before
    assert labels(site) == {"authorities/local/a1": "Marsh, Ada", "authorities/local/a3": "Sedge, Una"}
    assert logged != logged_by_both
    assert log(site) == [*logged_by_both, ("Update", "a1"), ("Update", "a3"), ("Update", "b1"), ("Delete", "a2")]
    run("verify", "--site", site.directory, "--workers", 1)
    assert "no load to undo" in undo(site, status=1)


def test_a_removed_record_answers_410_and_is_deleted_for_consumers(tmp_path):
    site = loaded(tmp_path, [MARSH], [REED, BOOK])
    undo(site)
    client = create_app(site.directory).test_client()
    for path in ("authorities/local/a2", "authorities/local/a2.nt", "rwo/local/a2", "bibs/b1", "bibs/b1.html"):
        assert client.get(f"/{path}").status_code == 410
    assert client.get("/authorities/local/a9").status_code == 404
    assert [item["type"] for item in client.get("/activitystreams/feed/1").json["orderedItems"][-2:]] == ["Delete"] * 2
    assert client.get("/oai?verb=ListRecords&metadataPrefix=marc21").text.count('status="deleted"') == 2
    one = client.get(f"/oai?verb=GetRecord&metadataPrefix=mads&identifier={BASE}/authorities/local/a2")
    assert 'status="deleted"' in one.text
    for page in ("", "search?q=Reed", "authorities/local.html", "links", "links/log", "quality", "sitemap-1.xml"):
        answer = client.get(f"/{page}", headers={"Accept": "text/html"})
        assert answer.status_code < 500 and "local/a2" not in answer.text
    run("publish", tmp_path / "static", "--site", site.directory)
    assert {file.name.partition(".")[0] for file in (tmp_path / "static").rglob("[ab][12].*")} == {"a1"}


def test_a_removed_record_captures_no_number_and_its_uri_can_be_used_again(tmp_path):
    site = loaded(tmp_path, [MARSH], [authority("a2", "005 20300101000000.0", "150   $aThe wrong file")])
    undo(site)
    site.load(stream(BOOK, bib("b2", "245 10$aPeat", f"650  4$aThe wrong file$0{BASE}/authorities/local/a2")))
    site.rebuild()
    assert linked(site) == [("100/1", "authorities/local/a1")]
    assert counts(site.load(stream(authority("a2", "005 20200101000000.0", "100 1 $aReed, Tom")))) == {"added": 1}
    assert labels(site)["authorities/local/a2"] == "Reed, Tom"
    assert ("700/1", "authorities/local/a2") in linked(site)
    assert [activity for activity, name in log(site) if name == "a2"] == ["Create", "Delete", "Create", "Update"]
    undo(site)
    assert "authorities/local/a2" not in labels(site)


def test_a_first_load_keeps_nothing_and_undoing_it_leaves_no_record(tmp_path):
    site = loaded(tmp_path, [*topics(3), BOOK])
    assert not any(tables(site, ("overwritten_records", "overwritten_links")).values())
    assert "That was the first load" in undo(site)
    assert of_records(whole_dump(site)) == b""
    assert create_app(site.directory).test_client().get("/").status_code == 200


def test_only_the_last_load_that_changed_anything_is_kept_and_a_dry_run_changes_nothing(tmp_path):
    site = loaded(tmp_path, [MARSH, REED], [authority("a2", "100 1 $aReed, Thomas")], [RENAMED], [RENAMED])
    assert rows(site, "SELECT record FROM overwritten_records") == [(1,)]
    before = tables(site)
    assert "Would undo" in undo(site, "--dry-run")
    assert tables(site) == before
    undo(site)
    assert labels(site) == {"authorities/local/a1": "Marsh, Ada", "authorities/local/a2": "Reed, Thomas"}


def test_a_later_decision_is_kept_if_it_can_stand_and_is_never_dropped_unseen(tmp_path):
    bibs = bib("b1", "245 10$aFens", "700 1 $aMarsh, Ada"), bib("b2", "245 10$aPeat", "700 1 $aReed, Tom")
    site = loaded(tmp_path, [MARSH, *bibs], [REED])
    links(site, "auto", "--by-heading")
    before = tables(site)
    refusal = undo(site, status=1)
    assert "bibs/b2 700/1" in refusal and "bibs/b1" not in refusal
    assert tables(site) == before
    assert "1 kept, 1 dropped" in undo(site, "--force")
    assert linked(site) == [("700/1", "authorities/local/a1")]
    assert [entry["undone"] for entry in json.loads(links(site, "log", "--to", "json"))] == ["", "yes"]
    whole_dump(site)


def test_a_decision_that_was_itself_undone_is_no_obstacle(tmp_path):
    site = loaded(tmp_path, [MARSH, bib("b2", "245 10$aPeat", "700 1 $aReed, Tom")], [REED])
    links(site, "auto", "--by-heading")
    links(site, "undo")
    undo(site)
    assert rows(site, "SELECT * FROM links") == []


def test_the_next_harvest_asks_again_for_what_was_undone(tmp_path):
    site, catalogue = loaded(tmp_path, [MARSH]), Catalogue(topics(2))
    with serving(catalogue) as source:
        run("harvest", source.url + "/oai", "--site", site.directory)
        harvested = labels(site)
        undo(site)
        assert rows(site, "SELECT * FROM meta WHERE name LIKE 'harvest-%'") == []
        run("harvest", source.url + "/oai", "--site", site.directory)
    assert labels(site) == harvested and len(harvested) == 3


_NUMBERS, _WORDS = st.integers(1, 4), st.sampled_from(["Fens", "Peat", "Reeds", "Sedges"])
_STATUSES = st.sampled_from("nnnd")


def _topic(number, word, broader, control, status):
    lines = f"010   $ash8500000{number}", f"150   $a{word}", f"550   $wg$a{broader}"
    return authority(f"{control}{number}", *lines, status=status)


def _in_language(language, word, status):
    own = "024 7 $ahttp://example.org/p1$2uri", f"040   $b{language}"
    return authority("", *own, f"150   $a{word} {language}", status=status)


def _book(number, word, cited, other, status):
    return bib(f"b{number}", "245 10$aTitle", f"650  4$a{word}$0t{cited}", f"650  4$a{other}", status=status)


_LOADS = st.lists(
    st.builds(_topic, _NUMBERS, _WORDS, _WORDS, st.sampled_from("ttu"), _STATUSES)
    | st.builds(_in_language, st.sampled_from(["fin", "swe", "eng"]), _WORDS, _STATUSES)
    | st.builds(_book, st.integers(1, 2), _WORDS, _NUMBERS, _WORDS, _STATUSES),
    min_size=5,
    max_size=10,
)


@seed(17)
@settings(max_examples=8, deadline=None, database=None, phases=[Phase.generate])
@given(_LOADS, _LOADS, st.booleans())
def test_an_undo_gives_the_site_before_and_the_load_again_the_site_after(tmp_path_factory, first, second, replace):
    site = loaded(tmp_path_factory.mktemp("undo"), first)
    links(site, "auto", "--by-heading")
    before = held(site)
    site.load(stream(*second, REED), replace=replace, force=replace)
    after = held(site)
    undo(site)
    assert held(site) == before
    whole_dump(site)
    site.load(stream(*second, REED), replace=replace, force=replace)
    assert held(site) == after
    whole_dump(site)
