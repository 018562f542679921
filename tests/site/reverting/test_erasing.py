"""Erasing a record for good."""

import gzip
import sqlite3
from contextlib import closing

import pytest
import zstandard

from madsrdf import Site, create_app
from madsrdf.site.catalogue import compression
from tests.records import authority, bib, stream
from tests.site.sites import BASE, counts, dump, labels, log, rows, run, tables, topics, whole_dump

PATH = "authorities/local/p1"
# Its heading, an earlier version's note, and a see-also that only the quality report and the keys keep.
WORDS = (b"zyxwvut", b"qjkqjkq", b"vxzvxzv")


PERSON = authority("p1", "100 1 $aZyxwvut, Ada,$d1970-", "400 1 $aPenname, Ada", "500 1 $aVxzvxzv, Bo")
EARLIER = authority("p1", "100 1 $aZyxwvut, Ada", "400 1 $aPenname, Ada", "678 0 $aLives in Qjkqjkq.")
BOOK = bib("b1", "100 1 $aPenname, Ada$0p1", "245 10$aFens")


def erase(site, *arguments, **options):
    return run("erase", "--site", site.directory, "--workers", 1, *arguments, **options)


def places_with_the_words(site):
    """In the bytes of every file, and in every value that is compressed."""
    found = {
        file.relative_to(site.directory).as_posix(): file.read_bytes()
        for file in site.directory.rglob("*")
        if file.is_file() and file.suffix != ".lock"
    }
    found |= {name: gzip.decompress(data) for name, data in found.items() if name.endswith(".gz")}
    dictionaries = dict(rows(site, "SELECT id, data FROM dictionaries"))
    found["dictionaries"] = b"".join(dictionaries.values())
    for table, column in (
        *(("sources", "data"), ("overwritten_records", "data")),
        *(("descriptions", name) for name in ("triples", "refs", "keys")),
    ):
        found[f"{table}.{column}"] = b"".join(
            zstandard.ZstdDecompressor(zstandard.ZstdCompressionDict(dictionaries[number])).decompress(data)
            for number, data in rows(
                site, f"SELECT dictionary, {column} FROM {table} WHERE dictionary AND length({column})"
            )
        )
    # A full-text index leaves out the letters that a word shares with the one before.
    return {name.partition("/")[0] for name, data in found.items() if any(word[1:] in data.lower() for word in WORDS)}


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path / "site")
    site.load(stream(PERSON, BOOK))
    return site


def test_its_text_is_in_no_file_and_no_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(compression, "RECORDS_TO_TRAIN_ON", 4)
    site = Site(tmp_path / "site")
    site.load(stream(EARLIER, *topics(4), BOOK))
    client = create_app(site.directory).test_client()
    with closing(sqlite3.connect(site.directory / "catalogue.sqlite")) as reader:  # it keeps the write-ahead log
        reader.execute("SELECT 1 FROM meta").fetchall()
        site.load(stream(PERSON))
        assert client.get("/dumps/all.nt.gz").data
        assert "Zyxwvut" in client.get(f"/{PATH}.nt").text
        for folder, name, text in (
            ("fetched", "harvest-1", PERSON),
            ("refreshes", "1.csv", f'record,heading\n{PATH},Qjkqjkq\nx/n1,"Zyxwvut, Ada"\nx/n2,Other\n'),
        ):
            (site.directory / folder).mkdir()
            (site.directory / folder / name).write_text(text, "utf-8")
        old_snapshots = set((site.directory / "triples").iterdir())
        old_tables = {table.read_bytes() for table in (site.directory / "triples").rglob("*.sst")}
        assert places_with_the_words(site) >= {
            *("catalogue.sqlite", "quality.sqlite", "dumps", "fetched", "refreshes"),
            *("dictionaries", "sources.data", "descriptions.triples", "overwritten_records.data"),
        }
        assert "Zyxwvut" in str(rows(site, "SELECT * FROM edits"))

        erase(site, "p1", "--yes")

        assert places_with_the_words(site) == set()
    # The store compresses its files, so it is shown to be a new one, made from what is published.
    assert old_snapshots.isdisjoint((site.directory / "triples").iterdir())
    assert old_tables.isdisjoint(table.read_bytes() for table in (site.directory / "triples").rglob("*.sst"))
    assert b"Zyxwvut" not in whole_dump(site) + dump(site, "mads")
    assert (site.directory / "refreshes/1.csv").read_text("utf-8-sig").split() == ["record,heading", "x/n2,Other"]
    for path in (PATH, f"{PATH}.nt", "rwo/local/p1"):
        assert client.get(f"/{path}").status_code == 410
    assert "Topic 1" in client.get("/authorities/local/t1.nt").text
    assert "Penname, Ada" in client.get("/bibs/b1.nt").text
    assert ("Delete", "p1") in log(site)
    assert 'status="deleted"' in client.get(f"/oai?verb=GetRecord&metadataPrefix=mads&identifier={BASE}/{PATH}").text
    run("verify", "--site", site.directory, "--workers", 1)
    assert "no load to undo" in run("undo", "--site", site.directory, status=1).stderr


def test_it_lists_the_records_that_have_the_name_and_asks_first(site):
    site.load(stream(authority("p2", "100 1 $aReed, Tom", "670   $aLetter from Ada Zyxwvut"), *topics(1)))
    before = tables(site)
    asked = erase(site, f"{BASE}/{PATH}", input="n\n", status=1)
    assert asked.stdout.splitlines()[:2] == ["bibs/b1\t100", "authorities/local/p2\t670"]
    assert "t0" not in asked.stdout and "1 bib" in asked.stderr
    erase(site, PATH, "--dry-run")
    assert "no record" in erase(site, "p9", status=1).stderr
    assert tables(site) == before
    assert "backups, replicas" in erase(site, "p1", input="y\n").stderr
    assert tables(site)["sources"][1:] == before["sources"][1:]


def test_a_load_does_not_bring_it_back_until_that_is_allowed(tmp_path):
    site, own = Site(tmp_path / "site"), ("010   $an 99000001", "100 1 $aZyxwvut, Ada")
    site.load(stream(authority("p1", *own)))
    [path] = labels(site)
    assert "has not been erased" in erase(site, "--allow", path, status=1).stderr
    for _ in range(2):
        erase(site, path, "--yes")
    site.rebuild()
    versions = authority("p1", *own), authority("renumbered", *own), authority("p1", own[1])
    assert counts(site.load(stream(*versions, *topics(1)), force=True)) == {"skipped": 3, "added": 1}
    assert places_with_the_words(site) == set()
    erase(site, "--allow", path)
    site.load(stream(versions[0]))
    assert labels(site)[path] == "Zyxwvut, Ada"


def test_a_bib_and_a_record_in_mads_can_be_erased(tmp_path, site):
    other = Site(tmp_path / "other")
    other.load(stream(dump(site, "mads").decode()))
    other.load(stream(authority("p2", "100 1 $aZyxwvut, Ada"), BOOK))
    assert f"{PATH}\tauthority" in erase(other, "p2", "--dry-run").stdout
    erase(other, "p1", "p2", "b1", "--yes")
    assert places_with_the_words(other) == set()
    assert create_app(other.directory).test_client().get("/bibs/b1").status_code == 410
