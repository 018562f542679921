"""Damaged headers, OAI-PMH pages and tokens, and search texts: an answer or a refusal, and never a traceback."""

import base64
import sqlite3
from contextlib import closing, suppress
from http.client import HTTPMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from madsrdf.errors import QueryError
from madsrdf.site.remote.client import Answer, BadAnswerError, RemoteError
from madsrdf.site.remote.oai import _reply
from madsrdf.site.sparql.planning.lucene import search_in
from madsrdf.web.http.negotiation import best
from madsrdf.web.oai import verbs
from tests.fuzz.damage import TEXTS, damaged, damaged_text, examples
from tests.site.remote.servers import Catalogue
from tests.site.sites import topics
from tests.web.library import client_of, loaded

ACCEPTS = ['text/turtle;charset=utf-8, application/ld+json;profile="a,b";q=0.5, */*;q=0.1', "sv-FI, en;q=0.8, *;q=0"]
SEARCHES = ['(jane OR emily) AND aust* NOT "mark twain"', "+cats -wild\\-life 猫 Brontë"]
PAGE = Catalogue(topics(3))("/oai", {"verb": "ListRecords", "metadataPrefix": "marc21"})[2]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "madsrdf.toml").write_text("embedded_store = false")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verbs, "HEADERS_ON_A_PAGE", 2)
        yield client_of(loaded(folder, *topics(5)))


def as_header(text):
    return text.encode().decode("latin-1").replace("\r", "").replace("\n", "")


@examples(60)
@given(damaged_text(ACCEPTS))
def test_a_damaged_accept_header_is_answered(client, text):
    headers = {"Accept": as_header(text), "Accept-Language": as_header(text)}
    assert client.get("/authorities/local/t1", headers=headers).status_code in (200, 303, 406)
    assert client.get("/authorities/local/t1.html", headers=headers).status_code == 200
    assert best(f"application/x-ours, {text}", ["application/x-ours"])


@examples(100)
@given(damaged(PAGE))
def test_a_damaged_page_of_a_harvest_is_read_or_refused(page):
    with suppress(BadAnswerError, RemoteError):
        reply = _reply(Answer(200, HTTPMessage(), page), "ListRecords", "page 1")
        assert reply.error_code or reply.all("ListRecords")
        assert reply.list_size >= 0 and reply.kinds <= {"authority", "bib", "other"}
        assert reply.time is None or reply.time.tzinfo


@examples(60)
@given(data=st.data())
def test_a_damaged_resumption_token_gets_a_list_or_one_of_the_protocol_s_errors(client, data):
    first = etree.fromstring(client.get("/oai?verb=ListIdentifiers&metadataPrefix=marc21").data)
    token = first.findtext(".//{*}resumptionToken")
    inside = damaged(base64.urlsafe_b64decode(token + "==")).map(base64.urlsafe_b64encode)
    sent = data.draw(inside.map(lambda encoded: encoded.decode().rstrip("=")) | damaged_text([token]))
    answer = client.get("/oai", query_string={"verb": "ListIdentifiers", "resumptionToken": sent})
    assert answer.status_code == 200
    assert etree.fromstring(answer.data)[2].tag.rpartition("}")[2] in ("error", "ListIdentifiers")


@examples(150)
@given(damaged_text(SEARCHES) | TEXTS)
def test_a_search_text_is_refused_or_is_one_that_the_index_takes(text):
    with closing(sqlite3.connect(":memory:")) as database, suppress(QueryError):
        search, label = search_in(text), "jane austen cats"
        database.execute("CREATE VIRTUAL TABLE labels USING fts5(words, tokenize=ascii, detail=none)")
        database.execute("INSERT INTO labels VALUES (?)", (label,))
        hits = database.execute("SELECT rowid FROM labels WHERE labels MATCH ?", (search.expression,)).fetchall()
        assert hits or not search.found_in(label.split())
