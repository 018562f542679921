"""OAI-PMH, by its specification and as Sickle harvests it."""

import io
import itertools
import shutil
import threading

import pytest
from lxml import etree
from sickle import Sickle
from sickle.iterator import OAIResponseIterator

import madsrdf
from madsrdf.site import stamping
from madsrdf.site.catalogue.tables import changes
from madsrdf.site.load.change import Change
from madsrdf.web.oai import verbs
from tests.corpus import STANDARDS
from tests.optional import can_check_with
from tests.records import authority, bib, stream
from tests.web.library import BASE, GONE, RECORDS, TWAIN, client_of, loaded

NAMES = {"o": "http://www.openarchives.org/OAI/2.0/", "dc": "http://purl.org/dc/elements/1.1/"}
DAYS = [f"2030-01-0{day}T12:00:00Z" for day in range(1, 10)]


@pytest.fixture
def clock(monkeypatch):
    """Pages of three, and a time that the test sets."""
    now = [DAYS[0]]
    monkeypatch.setattr(stamping, "_now", lambda: now[0])
    monkeypatch.setattr(verbs, "HEADERS_ON_A_PAGE", 3)
    monkeypatch.setattr(verbs, "RECORDS_ON_A_PAGE", 3)
    return now


def person(number, name="Person", **options):
    return authority(f"p{number}", f"100 1 $a{name} {number}", **options)


def site_of(folder, *records):
    folder.mkdir(exist_ok=True)
    (folder / "madsrdf.toml").write_text("embedded_store = false\n")
    return loaded(folder, *records)


def ask(client, **arguments):
    answer = client.get("/oai", query_string={name.strip("_"): value for name, value in arguments.items()})
    assert (answer.status_code, answer.content_type) == (200, "text/xml; charset=utf-8")
    return etree.fromstring(answer.data)


def texts(root, path):
    return root.xpath(f"{path}/text()", namespaces=NAMES)


def pages(client, verb="ListIdentifiers", metadataPrefix="marc21", **arguments):
    yield (page := ask(client, verb=verb, metadataPrefix=metadataPrefix, **arguments))
    while token := texts(page, "//o:resumptionToken"):
        yield (page := ask(client, verb=verb, resumptionToken=token[0]))


def headers(found):
    return [
        (header[0].text.rpartition("/")[2], header[1].text, header.get("status"))
        for page in found
        for header in page.iterfind(".//o:header", NAMES)
    ]


def ids(client, **arguments):
    return sorted(name for name, _, _ in headers(pages(client, **arguments)))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=identify", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&set=bibs", "badArgument"),
        ("verb=Identify&%00%3C%EF%BF%BF=1", "badArgument"),
        ("verb=GetRecord&metadataPrefix=mads", "badArgument"),
        ("verb=GetRecord&metadataPrefix=mads&identifier=%01", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&metadataPrefix=mads", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&resumptionToken=a", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&from=2020-02-30", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&from=2020-02-01T00:00:00", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&from=2020-02-02&until=2020-02-01", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mads&from=2020-02-01&until=2099-02-01T00:00:00Z", "badArgument"),
        ("verb=ListRecords&resumptionToken=junk%22%3C%C3%A9", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=a", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
        (f"verb=GetRecord&metadataPrefix=mads&identifier={BASE}/bibs/b1", "cannotDisseminateFormat"),
        ("verb=GetRecord&metadataPrefix=mads&identifier=bibs/b1", "idDoesNotExist"),
        (f"verb=ListMetadataFormats&identifier={BASE}/bibs/none", "idDoesNotExist"),
        ("verb=ListRecords&metadataPrefix=mads&set=bibs", "noRecordsMatch"),
        ("verb=ListRecords&metadataPrefix=mads&set=none", "noRecordsMatch"),
        ("verb=ListRecords&metadataPrefix=mads&until=1999-01-01", "noRecordsMatch"),
        ("verb=ListIdentifiers&metadataPrefix=mads&from=2999-01-01", "noRecordsMatch"),
    ],
)
def test_errors(library_client, query, code):
    form = "application/x-www-form-urlencoded"
    for answer in (library_client.get(f"/oai?{query}"), library_client.post("/oai", data=query, content_type=form)):
        _, request, error = etree.fromstring(answer.data)
        assert (answer.status_code, error.get("code")) == (200, code)
        assert bool(request.attrib) == (code not in ("badVerb", "badArgument"))


def test_a_site_with_no_records_has_no_sets(tmp_path):
    site = site_of(tmp_path, "=LDR  00000nx  a2200000n  4500\n=001  holdings\n\n")
    assert ask(client_of(site), verb="ListSets")[2].get("code") == "noSetHierarchy"
    assert ask(client_of(site), verb="ListRecords", metadataPrefix="mads")[2].get("code") == "noRecordsMatch"


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_reads_every_verb(library_url, method):
    sickle = Sickle(f"{library_url}/oai", http_method=method)
    about = sickle.Identify()
    assert (about.baseURL, about.protocolVersion, about.deletedRecord) == (f"{library_url}/oai", "2.0", "persistent")
    assert {"authorities", "authorities:names", "authorities:subjects", "bibs"} <= {
        one.setSpec for one in sickle.ListSets()
    }
    of_a_bib = sickle.ListMetadataFormats(identifier=f"{library_url}/bibs/b1")
    assert [one.metadataPrefix for one in of_a_bib] == ["marc21", "marcxml", "oai_dc"]
    twain = sickle.GetRecord(identifier=library_url + TWAIN, metadataPrefix="oai_dc")
    assert twain.metadata["title"] == ["Twain, Mark, 1835-1910"]
    assert twain.header.setSpecs == ["authorities:names"]
    book = sickle.GetRecord(identifier=f"{library_url}/bibs/b1", metadataPrefix="oai_dc").metadata
    assert (book["title"], book["creator"], book["date"]) == (["Roughing it"], ["Twain, Mark, 1835-1910"], ["1999"])
    every = list(sickle.ListRecords(metadataPrefix="marc21"))
    assert len(every) == len(RECORDS)
    assert [one.header.identifier for one in every if one.deleted] == [library_url + GONE]
    for one in every:
        assert sickle.GetRecord(identifier=one.header.identifier, metadataPrefix="marc21").raw == one.raw
    assert len(list(sickle.ListIdentifiers(metadataPrefix="mads", set="authorities:subjects"))) == 2


@pytest.mark.parametrize(("prefix", "parts"), [("marc21", ("authorities/", "bibs/")), ("mads", ("authorities/",))])
def test_a_harvest_loads_as_the_same_records(library_url, tmp_path, prefix, parts):
    sickle = Sickle(f"{library_url}/oai", iterator=OAIResponseIterator)
    copy = madsrdf.Site(tmp_path / "copy")
    copy.load([io.BytesIO(page.http_response.content) for page in sickle.ListRecords(metadataPrefix=prefix)])
    original = site_of(tmp_path / "original", *RECORDS)

    def lines(site):
        dumped = b"".join(site.dump("nt")).decode().splitlines()
        return {line for line in dumped if line.startswith(tuple(f"<{BASE}/{part}" for part in parts))}

    assert len(lines(copy)) > 300
    assert lines(copy) == {line for line in lines(original) if not line.startswith(f"<{BASE}{GONE}>")}


@pytest.mark.parametrize(
    ("prefix", "need", "schema"), [("marc21", "marcxml-schema", "MARC21slim.xsd"), ("mads", "mads-schema", "")]
)
def test_records_name_their_schemas(library_client, prefix, need, schema):
    found = [page.xpath("//o:metadata/*", namespaces=NAMES) for page in pages(library_client, "ListRecords", prefix)]
    for record in found[0][:5]:
        namespace, address = record.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split()
        assert namespace == etree.QName(record).namespace and address.endswith(".xsd")
        if schema and can_check_with(need):
            etree.XMLSchema(file=str(STANDARDS / schema)).assertValid(record)


def test_datestamps_and_periods(tmp_path, clock):
    site = site_of(tmp_path, *map(person, range(8)), bib("b1", "245 10$aOne"))
    client = client_of(site)
    for clock[0], records in zip(
        DAYS[1:4],
        [
            [person(1, "Second"), person(2, "Second"), person(8)],
            [person(2, "Third"), person(3, status="d"), bib("b2", "245 10$aTwo")],
            [person(number, "Fourth") for number in (4, 5, 6, 7)],
        ],
        strict=True,
    ):
        site.load(stream(*records))
    days = {"p0": 0, "b1": 0, "p1": 1, "p8": 1, "p2": 2, "p3": 2, "b2": 2, "p4": 3, "p5": 3, "p6": 3, "p7": 3}
    expected = [(name, DAYS[day], "deleted" if name == "p3" else None) for name, day in sorted(days.items())]
    assert sorted(headers(pages(client, "ListRecords"))) == expected
    for first, last in itertools.combinations_with_replacement(range(5), 2):
        for length, (chosen, letters) in itertools.product((10, 20), [({}, "pb"), ({"set": "bibs"}, "b")]):
            within = sorted(name for name, day in days.items() if first <= day <= last and name[0] in letters)
            assert ids(client, from_=DAYS[first][:length], until=DAYS[last][:length], **chosen) == within
    last_page = list(pages(client))[-1]
    assert last_page.find(".//o:resumptionToken", NAMES).text is None


@pytest.mark.parametrize("since", [DAYS[0], DAYS[1]])
def test_a_load_between_two_pages_loses_nothing(tmp_path, clock, since):
    site = site_of(tmp_path, *(person(number) for number in range(10, 30)))
    clock[0] = DAYS[1]
    site.load(stream(*(person(number, "Second") for number in range(10, 20))))
    first = next(pages(client_of(site), from_=since))
    clock[0] = DAYS[2]
    site.load(stream(person(0), person(10, "Third"), person(18, status="d")))
    rest, client = [first], client_of(site)
    while token := texts(rest[-1], "//o:resumptionToken"):
        rest.append(ask(client, verb="ListIdentifiers", resumptionToken=token[0]))
    expected = {f"p{number}": DAYS[number < 20] for number in range(10, 30 if since == DAYS[0] else 20)}
    assert {name: time for name, time, _ in headers(rest)} == expected | dict.fromkeys(("p0", "p10", "p18"), DAYS[2])


def test_a_harvest_during_a_load_finds_it_next_time(tmp_path, clock, monkeypatch):
    site = site_of(tmp_path, person(1))
    client, seen = client_of(site), []
    monkeypatch.setattr(stamping, "PATIENCE_SECONDS", 0)

    def harvest_before(owner, name):
        original = getattr(owner, name)

        def meanwhile(*arguments):
            clock[0] = DAYS[len(seen) + 2]
            visit = threading.Thread(target=lambda: seen.append(client.get("/oai?verb=Identify")))
            visit.start()
            visit.join()
            return original(*arguments)

        monkeypatch.setattr(owner, name, meanwhile)

    harvest_before(Change, "resolve")
    harvest_before(changes, "log")
    site.load(stream(person(2)))
    while_loading, while_saving = seen
    assert (while_saving.status_code, while_saving.headers["Retry-After"]) == (503, "10")
    assert texts(etree.fromstring(while_loading.data), "o:responseDate") == [DAYS[2]]
    assert ids(client, from_=DAYS[2]) == ["p2"]
    (tmp_path / stamping.SAVING_FILE).touch()  # as a writer that was killed leaves it
    assert ids(client) == ["p1", "p2"]


def test_a_restored_site_refuses_later_tokens_and_forgets_later_changes(tmp_path, clock):
    site = site_of(tmp_path / "site", *map(person, range(5)))
    shutil.copytree(site.directory, tmp_path / "backup")
    clock[0] = DAYS[1]
    site.load(stream(person(1, "Second")))
    client = client_of(site)
    [token] = texts(next(pages(client)), "//o:resumptionToken")
    restored = client_of(madsrdf.Site(tmp_path / "backup"))
    restored.application.extensions["oai"] = client.application.extensions["oai"]
    assert ask(restored, verb="ListIdentifiers", resumptionToken=token)[2].get("code") == "badResumptionToken"
    assert {time for _, time, _ in headers(pages(restored))} == {DAYS[0]}


def test_withheld_fields_are_absent(tmp_path):
    record = authority("w1", "150   $aTopic", "680   $iSecret note")
    for withhold, is_there in (([], True), (["680"], False)):
        client = client_of(loaded(tmp_path / str(is_there), record, withhold=withhold))
        for prefix in ("marc21", "mads", "oai_dc"):
            assert (b"Secret" in etree.tostring(next(pages(client, "ListRecords", prefix)))) == is_there
