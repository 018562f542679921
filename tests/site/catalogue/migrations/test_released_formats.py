"""A site stored by each released format version must open, whole. These archives are never made again.

format-1.zip is the sample library, after which: ex-p001 was loaded again with an LCCN, ex-g004 was deleted,
ex-b002's 655 was linked by hand to ex-n002, and ex-b001's 655 was unlinked by hand.
"""

import json
import zipfile
from pathlib import Path

import pytest

import madsrdf
from tests.records import authority, stream
from tests.site.sites import run

NAMES = "http://localhost:8000/authorities/samplenames/"


@pytest.mark.parametrize("then", ["nothing", "a load", "a rebuild"])
def test_format_1_opens_whole(tmp_path, then):
    zipfile.ZipFile(Path(__file__).with_name("format-1.zip")).extractall(tmp_path)
    site = madsrdf.Site(tmp_path)
    if then == "a load":
        assert site.load(stream(authority("new1", "150   $aOwls"))).added == 1
    elif then == "a rebuild":
        site.rebuild()
    client = madsrdf.create_app(tmp_path).test_client()

    def holds(pattern):
        return json.loads(client.get("/sparql", query_string={"query": f"ASK {{ {pattern} }}"}).text)["boolean"]

    assert holds(f'<{NAMES}ex-p001> identifiers:lccn "zz 00000001" ; skos:prefLabel "Austen, Jane, 1775-1817"')
    assert holds(f"<{NAMES}ex-g004> a madsrdf:DeprecatedAuthority")
    assert holds("<bibs/ex-b002> bf:genreForm <authorities/samplegenres/ex-n002>")
    assert not holds("<bibs/ex-b001> bf:genreForm ?genre")
    assert client.get("/authorities/label/Austen, Jane, 1775-1817").headers["X-URI"] == NAMES + "ex-p001"
    assert "ex-p001.html" in client.get("/search?q=остин").text
    first_load = client.get("/activitystreams/feed/1").json["orderedItems"][:79]
    assert all(client.get(item["object"]["id"] + ".nt").status_code == 200 for item in first_load)
    assert len({item["object"]["id"] for item in first_load}) == 79
    log = json.loads(run("links", "log", "--to", "json", "--site", tmp_path).stdout)
    assert [(row["action"], row["bib"], row["field"]) for row in log] == [
        ("link", "ex-b002", "655/1"),
        ("unlink", "ex-b001", "655/1"),
    ]
