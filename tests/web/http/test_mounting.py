import re

import pytest

from tests.server import fetch
from tests.web.library import RECORDS, TWAIN, client_of, loaded


@pytest.fixture(scope="module", params=["/id", "/authorities", "/a/b"])
def under(request, tmp_path_factory):
    base = f"https://example.org{request.param}"
    return request.param, client_of(loaded(tmp_path_factory.mktemp("mounted"), RECORDS[0], base=base))


def test_a_base_with_a_path_works_however_the_request_arrives(under):
    prefix, client = under
    passed_on = client.get(prefix + TWAIN)
    stripped = client.get(TWAIN, headers={"X-Forwarded-Host": "example.org"})
    direct = client.get(TWAIN)
    assert passed_on.location == stripped.location == f"{prefix}{TWAIN}.ttl"
    assert direct.location == f"{TWAIN}.ttl"
    for answer in (passed_on, stripped, direct):
        assert answer.headers["X-URI"] == f"https://example.org{prefix}{TWAIN}"
    assert client.get(passed_on.location).status_code == 200


@pytest.mark.parametrize("path", ["", "/", "/authorities/names.html", "/sparql", "/dumps", f"{TWAIN}.html"])
def test_links_on_pages_stay_under_the_path(under, path):
    prefix, client = under
    page = client.get(prefix + path, headers={"Accept": "text/html"})
    links = re.findall(r'(?:href|src|action)="(/[^"]*)', page.text)
    assert page.status_code == 200
    assert links
    assert [link for link in links if not link.startswith(prefix + "/")] == []


def test_absolute_addresses_are_those_of_the_proxy(library_client):
    proxy = {"X-Forwarded-Host": "lib.example, inner", "X-Forwarded-Proto": "https", "X-Forwarded-Prefix": "/ld/"}
    assert library_client.get(TWAIN, headers=proxy).location == f"/ld{TWAIN}.ttl"
    for path in ("/reconcile", "/activitystreams/feed", "/sitemap.xml", "/robots.txt", "/openapi.json", "/sparql"):
        assert "https://lib.example/ld" in library_client.get(path, headers=proxy).text, path


def test_a_wsgi_server_may_mount_the_app(library_client):
    assert library_client.get(TWAIN, base_url="http://localhost/my app").location == f"/my%20app{TWAIN}.ttl"


@pytest.mark.parametrize("prefix", ["//other.example", "http://other.example", "/a/../b", '/"><b>', "/\\other"])
def test_a_malformed_prefix_is_ignored(library_client, prefix):
    assert library_client.get(TWAIN, headers={"X-Forwarded-Prefix": prefix}).location == f"{TWAIN}.ttl"


@pytest.mark.parametrize("header", ["Host", "X-Forwarded-Host"])
@pytest.mark.parametrize("host", ["a b", 'a"<b>', "[::::]", "a:99999999", "a:b", "ü", ""])
def test_a_malformed_host_is_ignored(library_url, header, host):
    for path in ("/sparql", "/sitemap.xml", "/reconcile"):
        answer = fetch(library_url + path, headers={header: host, "Accept": "application/rdf+xml"})
        assert (answer.status, library_url in answer.body.decode()) == (200, True), path
