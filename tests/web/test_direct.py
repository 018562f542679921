import pytest
from flask import abort, request, request_started

import madsrdf
from madsrdf.site.read.view import View
from tests.records import authority
from tests.web.library import DVORAK, GONE, RECORDS, TWAIN, client_of, loaded
from tests.web.routes.test_languages import RECORDS as IN_LANGUAGES

ANSWERED = [
    *(f"{path}.{suffix}" for path in (TWAIN, DVORAK, GONE, "/bibs/b1") for suffix in ("ttl", "jsonld", "rdf")),
    "/authorities/label/Dvořák, Antonín, 1841-1904",
    "/authorities/names/label/AC/DC (Musical group)",
    "/authorities/label/Mercury?rdftype=Topic",
    "/authorities/label/Shared",
    "/authorities/label/Nobody",
    "/authorities/nowhere/suggest2?q=a",
    "/suggest?q=str&lang=sv",
    "/suggest2?q=tw&more=all",
    "/suggest2?q=tw&memberOf=http://localhost/authorities/names/collection_NamesAuthorizedHeadings",
    "/suggest2?q=mark&searchtype=keyword",
    "/suggest2?q=a&count=many",
]


@pytest.fixture(scope="module", params=[(), IN_LANGUAGES], ids=["one language", "several"])
def site(request, tmp_path_factory):
    sharing = [authority(f"t{number}", f"150   $aTopic {number}", "450   $aShared") for number in (1, 2)]
    return loaded(tmp_path_factory.mktemp("direct") / "site", *RECORDS, *sharing, *request.param)


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize("headers", [{}, {"X-Forwarded-Prefix": "/id", "Accept-Language": "sv", "Accept": "text/html"}])
def test_an_answer_is_the_same_with_flask_as_without(site, method, headers):
    def answers(app):
        started = []
        with request_started.connected_to(lambda _: started.append(request.path), app):
            each = [app.test_client().open(path, method=method, headers=headers) for path in ANSWERED]
        return [(answer.status, sorted(answer.headers), answer.data) for answer in each], len(started)

    hooked = madsrdf.create_app(site.directory)
    hooked.before_request(lambda: None)
    expected, through_flask = answers(hooked)
    assert through_flask == len(ANSWERED)
    assert {status[:3] for status, _, _ in expected} == {"200", "300", "302", "400", "404"}
    assert answers(madsrdf.create_app(site.directory)) == (expected, 0)


def test_a_hook_that_is_added_to_the_app_guards_every_look_up(site):
    app = madsrdf.create_app(site.directory)
    app.before_request(lambda: abort(401))
    assert {app.test_client().get(path).status_code for path in ANSWERED} == {401}


def test_a_fault_gives_500_and_leaves_the_next_request_its_own_view(tmp_path, monkeypatch):
    site = loaded(tmp_path, authority("a", "150   $aAsh"))
    client = client_of(site)
    with monkeypatch.context() as patch:
        patch.setattr(View, "triples", lambda *_: 1 / 0)
        assert client.get("/authorities/local/a.ttl").status_code == 500
    assert client.get("/authorities/label/Birch").status_code == 404
    loaded(tmp_path, authority("b", "150   $aBirch"))
    assert client.get("/authorities/label/Birch").status_code == 302
