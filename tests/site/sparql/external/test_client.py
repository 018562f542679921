import base64
import time

import pytest
import trustme

import madsrdf
from madsrdf.errors import ExternalStoreError
from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE, ExternalClient
from madsrdf.site.sparql.external.query import ExternalQuery
from tests.server import free_port
from tests.site.sites import BASE, run
from tests.site.sparql.external.pairs import Pair, topics
from tests.site.sparql.external.relay import Relay
from tests.virtuoso import needs_virtuoso


@pytest.mark.parametrize(
    ("table", "cause"), [('password = "x"', PASSWORD_VARIABLE), ('query = "http://127.0.0.1/"', "update must be given")]
)
def test_bad_settings_are_named(tmp_path, table, cause):
    (tmp_path / "madsrdf.toml").write_text(f"[external_store]\n{table}\n")
    with pytest.raises(madsrdf.SiteError, match=cause):
        madsrdf.Site(tmp_path).load(topics([1]))


@needs_virtuoso
def test_a_private_certificate_authority_can_be_named(tmp_path, virtuoso):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    with Relay(virtuoso, tmp_path / "server.pem").up() as relay:
        settings, query = relay.settings("urn:tls"), "SELECT (1 AS ?n) {}"
        assert ExternalClient(settings | {"ca_file": str(tmp_path / "ca.pem")}).select(query) == ["1"]
        for wrong in ({}, {"ca_file": str(tmp_path / "missing.pem")}):
            with pytest.raises(ExternalStoreError, match="ca_file"):
                ExternalClient(settings | wrong).select(query)


@needs_virtuoso
@pytest.mark.parametrize(("password", "encoding"), [("пароль€", "utf-8"), ("clé", "latin-1")])
@pytest.mark.parametrize("auth", ["basic", "digest"])
def test_any_password_is_sent(virtuoso, monkeypatch, auth, password, encoding):
    monkeypatch.setenv(PASSWORD_VARIABLE, password)
    with Relay(virtuoso).up() as relay, pytest.raises(ExternalStoreError, match="answered 401"):
        ExternalClient(relay.settings("urn:password") | {"auth": auth}).update("CLEAR SILENT GRAPH <urn:password>")
    scheme, _, sent = relay.seen[-1][0]["Authorization"].partition(" ")
    assert scheme.lower() == auth
    assert auth == "digest" or base64.b64decode(sent) == f"dba:{password}".encode(encoding)


@needs_virtuoso
@pytest.mark.parametrize(("refused", "timeout"), [(b"", ["30000"]), (b"DEFINE", None)])
def test_only_virtuoso_is_given_its_timeout_in_milliseconds(virtuoso, refused, timeout):
    with Relay(virtuoso).up() as relay:
        relay.refuses = refused
        assert ExternalQuery(ExternalClient(relay.settings("urn:timeout")), "ASK {}", BASE, 30, 0).result()
    assert relay.seen[-1][1].get("timeout") == timeout


@needs_virtuoso
def test_a_stalled_store_is_logged_and_the_embedded_one_answers(tmp_path, virtuoso, caplog):
    with Relay(virtuoso).up() as relay:
        Pair(tmp_path, relay, "query_seconds = 3").site.load(topics([1]))
        client = madsrdf.create_app(tmp_path).test_client()
        deadline = time.monotonic() + 120
        while client.get("/health").json["sparql"] != "external":
            assert time.monotonic() < deadline
            time.sleep(0.1)
        relay.stalls_on = b"ASK"
        answer = client.get("/sparql", query_string={"query": 'ASK { ?s skos:prefLabel "Topic 1" }'})
    assert (answer.headers["X-Store"], answer.json["boolean"]) == ("embedded", True)
    assert f"a query failed on the external store at {relay.url}" in caplog.text


def test_a_store_that_is_down_is_reported_by_the_log_the_health_check_and_the_command(tmp_path, caplog):
    url = f"http://127.0.0.1:{free_port()}/"
    table = "".join(f'{key} = "{url}"\n' for key in ("query", "update", "graph_store", "graph"))
    (tmp_path / "madsrdf.toml").write_text(f"embedded_store = false\n[external_store]\n{table}")
    madsrdf.Site(tmp_path).load(topics([1]))
    caplog.clear()
    client = madsrdf.create_app(tmp_path).test_client()
    answer, health = client.get("/sparql?query=ASK{}"), client.get("/health")
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "10")
    assert "does not answer" in answer.text
    assert url not in answer.text + health.text
    assert (health.status_code, health.json["sparql"], health.json["external_store"]["state"]) == (
        200,
        "waiting",
        "down",
    )
    assert f"{url} does not answer" in run("sync", "--check", "--site", tmp_path, status=1).stderr
    assert f"{url} does not answer" in caplog.text
