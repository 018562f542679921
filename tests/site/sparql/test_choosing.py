import shutil

import pytest

import madsrdf
from madsrdf.site.lock import locked
from tests.records import stream
from tests.site.sites import run, topics

OFFERING = ("/", "/openapi.json", "/.well-known/void", "/authorities/local.ttl", "/authorities/local/t1.html")


def client_of(folder, settings=""):
    (folder / "madsrdf.toml").write_text(settings)
    madsrdf.Site(folder).load(stream(*topics(2)))
    return madsrdf.create_app(folder).test_client()


@pytest.mark.parametrize("has_store", [True, False])
def test_sparql_is_offered_only_with_a_store(tmp_path, has_store):
    client = client_of(tmp_path, f"embedded_store = {str(has_store).lower()}")
    pages = [client.get(path, follow_redirects=True) for path in OFFERING]
    assert [(page.status_code, "/sparql" in page.text) for page in pages] == [(200, has_store)] * len(OFFERING)
    assert client.get("/health").json["sparql"] == ("embedded" if has_store else "off")


def test_a_site_with_no_store_says_so(tmp_path):
    client = client_of(tmp_path, "embedded_store = false")
    for address in ("/sparql", "/sparql?query=ASK{}"):
        for accept in ("text/html", "*/*"):
            answer = client.get(address, headers={"Accept": accept})
            assert (answer.status_code, "does not offer SPARQL" in answer.text) == (404, True)
    assert "does not offer SPARQL" in run("query", "ASK {}", "--site", tmp_path, status=1).stderr
    with pytest.raises(madsrdf.SiteError, match="embedded_store = false"):
        _ = madsrdf.Site(tmp_path).graph


def test_a_store_that_is_being_built_is_waited_for_and_a_lost_one_is_a_fault(tmp_path):
    client = client_of(tmp_path)
    shutil.rmtree(tmp_path / "triples")
    with locked(tmp_path):
        page, health = client.get("/sparql", headers={"Accept": "text/html"}), client.get("/health")
    assert (page.status_code, page.mimetype, page.headers["Retry-After"]) == (503, "text/html", "30")
    assert "still being built" in page.text
    assert "<textarea" not in page.text
    assert (health.status_code, health.json["sparql"]) == (200, "building")
    assert client.get("/health").status_code == 503
    assert "Retry-After" not in client.get("/sparql?query=ASK{}").headers
