import json
from urllib.parse import quote

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator
from lxml import html
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.corpus import STANDARDS
from tests.records import authority
from tests.web.library import BASE, TWAIN, client_of, loaded

ID = "names/n99000001"


def valid(value, name):
    folder = STANDARDS / "reconciliation-0.2"
    schemas = {path.stem: json.loads(path.read_bytes()) for path in folder.glob("*.json")}
    swagger = {"definitions": {"securityDefinitions": {"additionalProperties": {}}}}
    known = {schema["$id"]: schema for schema in schemas.values()} | {"http://swagger.io/v2/schema.json": swagger}
    registry = Registry().with_resources((uri, DRAFT7.create_resource(schema)) for uri, schema in known.items())
    Draft7Validator(schemas[name], registry=registry).validate(value)
    return value


def post(client, **values):
    return client.post("/reconcile", data={name: json.dumps(value) for name, value in values.items()})


@pytest.mark.needs("reconciliation-schemas")
def test_everything_that_the_manifest_offers_works(library_client):
    def get(service, **parameters):
        answer = library_client.get(service["service_url"] + service["service_path"], query_string=parameters)
        assert answer.headers["Access-Control-Allow-Origin"] == "*"
        return answer.json

    manifest = valid(library_client.get("/reconcile").json, "manifest")
    assert manifest["identifierSpace"] + ID == BASE + TWAIN
    assert library_client.get(manifest["view"]["url"].replace("{{id}}", ID)).status_code == 303
    preview = library_client.get(manifest["preview"]["url"].replace("{{id}}", ID))
    assert "Twain, Mark" in preview.text
    assert "frame-ancestors" not in preview.headers["Content-Security-Policy"]
    for kind, plural, prefix, first in [
        ("entity", "entities", "mark twa", ID),
        ("type", "types", "pers", "PersonalName"),
        ("property", "properties", "year of b", "birthYear"),
    ]:
        found = valid(get(manifest["suggest"][kind], prefix=prefix), f"suggest-{plural}-response")
        assert found["result"][0]["id"] == first
        service = manifest["suggest"][kind]
        flyout = library_client.get(service["service_url"] + service["flyout_service_path"].replace("${id}", first))
        assert flyout.json["id"] == first
        assert html.fromstring(flyout.json["html"]).findtext("h1/bdi") == found["result"][0]["name"]
    pages = [get(manifest["suggest"]["entity"], prefix="oddity", cursor=cursor)["result"] for cursor in (0, 10)]
    assert len({entity["id"] for page in pages for entity in page}) == 20

    proposal = get(manifest["extend"]["propose_properties"], type="PersonalName")
    properties = [{"id": found["id"]} for found in valid(proposal, "data-extension-property-proposal")["properties"]]
    query = valid({"ids": [ID, "subjects/sh99000001", "absent"], "properties": properties}, "data-extension-query")
    rows = valid(post(library_client, extend=query).json, "data-extension-response")["rows"]
    assert rows[ID]["uri"] == [{"str": BASE + TWAIN}]
    assert (rows[ID]["birthYear"], rows[ID]["birthDate"]) == ([{"int": 1835}], [{"str": "1835-11-30"}])
    assert rows[ID]["occupation"] == [{"str": "Humorists"}]
    assert rows["subjects/sh99000001"]["broader"] == [{"id": "subjects/sh99000002", "name": "Metals"}]
    assert not any(rows["absent"].values())


@pytest.mark.needs("reconciliation-schemas")
def test_a_batch(library_client):
    queries = {
        "heading": {"query": "Twain, Mark, 1835-1910"},
        "id": {"query": ID},
        "uri": {"query": BASE + TWAIN},
        "namesakes": {"query": "Johann Strauss"},
        "limited": {"query": "Johann Strauss", "limit": 1},
        "year": {"query": "Johann Strauss", "properties": [{"pid": "birthYear", "v": 1825}]},
        "type": {"query": "Mercury", "type": "Topic"},
        "scheme": {"query": "Mercury", "properties": [{"pid": "scheme", "v": "names"}]},
        "nothing": {"query": "zzzzzz"},
    }
    answer = post(library_client, queries=valid(queries, "reconciliation-query-batch")).json
    assert library_client.get("/reconcile", query_string={"queries": json.dumps(queries)}).json == answer
    valid(answer, "reconciliation-result-batch")
    assert {key: [(one["id"], one["match"]) for one in found["result"]] for key, found in answer.items()} == {
        "heading": [(ID, True)],
        "id": [(ID, True)],
        "uri": [(ID, True)],
        "namesakes": [("names/n99000004", False), ("names/n99000005", False)],
        "limited": [("names/n99000004", False)],
        "year": [("names/n99000005", True), ("names/n99000004", False)],
        "type": [("subjects/sh99000001", True)],
        "scheme": [("names/n99000007", True), ("subjects/sh99000001", False)],
        "nothing": [],
    }
    elder = answer["namesakes"]["result"][0]
    assert (elder["type"][0]["id"], "Violinists" in elder["description"]) == ("PersonalName", True)


def test_the_preview_keeps_variants_apart_and_cites_only_sources_with_data(tmp_path):
    """MARC 21: 670 is Source Data Found, and 675 Source Data Not Found."""
    variants = ["أوستن، جين، 1775-1817", "Остин, Джейн"]
    fields = ["100 1 $aAusten, Jane", *(f"400 1 $a{text}" for text in variants), "670   $aEmma", "675   $aWho's who"]
    client = client_of(loaded(tmp_path, authority("p1", *fields)))
    preview = html.fromstring(client.get("/reconcile/preview?id=local/p1").text)
    assert [cited.text_content() for cited in preview.iter("cite")] == ["Emma"]
    assert set(variants) <= {isolated.text for isolated in preview.iter("bdi")}


@pytest.mark.parametrize(("number", "entity_id"), [("å1", "local/%C3%A51"), ("5%+a&b", "local/5%25%2Ba%26b")])
@pytest.mark.parametrize("encodings", [0, 1])
def test_an_id_with_percent_signs_works_whether_or_not_it_is_encoded_again(tmp_path, number, entity_id, encodings):
    client = client_of(loaded(tmp_path, authority(number, "100 1 $aLind, <b>Eva</b>")))
    sent, manifest = quote(entity_id) if encodings else entity_id, client.get("/reconcile").json
    assert client.get("/reconcile/suggest/entity?prefix=lind").json["result"][0]["id"] == entity_id
    for template in (manifest["view"]["url"], manifest["preview"]["url"]):
        page = client.get(template.replace("{{id}}", sent), headers={"Accept": "text/html"}, follow_redirects=True)
        assert (page.status_code, "Lind, &lt;b&gt;Eva" in page.text) == (200, True)
    assert "Lind, &lt;b&gt;Eva" in client.get(f"/reconcile/flyout/entity?id={sent}").json["html"]
    rows = post(client, extend={"ids": [sent], "properties": [{"id": "uri"}]}).json["rows"]
    assert rows == {sent: {"uri": [{"str": f"{BASE}/authorities/{entity_id}"}]}}
    assert post(client, queries={"q": {"query": sent}}).json["q"]["result"][0]["id"] == entity_id


def test_an_id_is_first_taken_as_it_is(tmp_path):
    client = client_of(loaded(tmp_path, authority("a+b", "150   $aPlus"), authority("a%2Bb", "150   $aPercent")))
    query = {"ids": ["local/a%2Bb", "local/a%252Bb"], "properties": [{"id": "label"}]}
    assert [row["label"][0]["str"] for row in post(client, extend=query).json["rows"].values()] == ["Plus", "Percent"]


def test_a_source_without_data_does_not_describe_a_candidate(tmp_path):
    namesakes = [authority(f"p{tag}", "100 1 $aAusten, Jane", f"{tag}   $aWho's who") for tag in ("670", "675")]
    found = client_of(loaded(tmp_path, *namesakes)).get("/search/suggestions?q=austen").json
    assert [suggestion["brief"] for suggestion in found] == ["Source consulted: Who's who", "Person"]


def test_the_preview_of_a_deprecated_record_leads_to_its_successor(library_client):
    preview = html.fromstring(library_client.get("/reconcile/preview?id=samplenames/ex-p013").text)
    assert preview.xpath("//dt[.='Use instead']/../dd//a/@href") == ["/authorities/samplenames/ex-p002.html"]


@pytest.mark.parametrize(
    ("values", "status", "words"),
    [
        ({"queries": {str(key): {"query": "a"} for key in range(101)}}, 413, "at most 100"),
        ({"queries": []}, 400, "JSON object"),
        ({"queries": {"a": {"query": "a", "limit": -1}}}, 400, "limit of query a"),
        ({"queries": {"a": {"query": "a", "properties": [{"v": 1}]}}}, 400, "pid"),
        ({"extend": {"ids": [ID] * 501, "properties": []}}, 413, "at most 500"),
        ({"extend": {"ids": [ID], "properties": [{"id": "colour"}]}}, 400, '"colour" is not a property'),
    ],
)
def test_a_refusal_says_why(library_client, values, status, words):
    answer = post(library_client, **values)
    assert (answer.status_code, words in answer.text) == (status, True)


TEXTS = st.sampled_from(["strauss", ID, "Topic", "1825", "\ud800", "", "-0"]) | st.text(max_size=5)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXTS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "name"]), inner),
    max_leaves=3,
)
PIDS = st.sampled_from(["birthYear", "scheme", "identifier", "occupation", "other"])
PROPERTIES = st.lists(st.fixed_dictionaries({"pid": PIDS, "v": VALUES}), max_size=2)
QUERIES = st.fixed_dictionaries(
    {"query": TEXTS | VALUES}, optional={"type": VALUES, "limit": VALUES, "properties": PROPERTIES | VALUES}
)


@settings(max_examples=150)
@given(TEXTS, QUERIES)
@example("\ud800", None)
def test_no_query_causes_an_error(library_client, key, query):
    data = {"queries": json.dumps({key: query})}
    assert library_client.post("/reconcile", data=data, headers={"Accept": "text/html"}).status_code in (200, 400)
