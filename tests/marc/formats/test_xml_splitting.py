from xml.sax.saxutils import escape

import pytest
from lxml import etree

from madsrdf.marc.formats.xml_parsing import parse_element
from tests.corpus import CORPUS, needs_corpus
from tests.marc.samples import (
    CLEAN,
    FIELDS,
    OAI_HEAD,
    OAI_TAIL,
    RECORDS,
    authority,
    file_of,
    joined,
    oai,
    read,
    written,
    xml,
)

MADS = "http://www.loc.gov/mads/v2"
DELETED = b'<record><header status="deleted"><identifier>oai:test:a&amp;b</identifier></header></record>'
DUBLIN_CORE = b"<record><header><identifier>oai:test:dc</identifier></header><metadata><dc/></metadata></record>"
PACKINGS = {
    "xml": lambda data: data,
    "string": lambda data: escape(data.decode(), {'"': "&quot;"}).encode(),
    "cdata": lambda data: b"<![CDATA[%s]]>" % data,
}


def sru(records):
    wrapped = b"".join(
        b"<s:record><s:recordData>%s</s:recordData><s:recordPosition>1</s:recordPosition></s:record>" % data
        for data in records
    )
    root = b's:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/"'
    return b"<%s><s:records>%s</s:records></s:searchRetrieveResponse>" % (root, wrapped)


def forms(data):
    return [(raw.form, raw.harvest_id) for raw in read(data).raw]


def test_a_harvest_with_a_deletion_and_a_record_of_another_kind():
    assert forms(joined("oai-pmh", [oai(RECORDS[0]), DELETED, DUBLIN_CORE, oai(RECORDS[1]), DELETED])) == [
        ("marcxml", "oai:test:a1"),
        ("deletion", "oai:test:a&b"),
        ("foreign", ""),
        ("marcxml", "oai:test:a2"),
        ("deletion", "oai:test:a&b"),
    ]


def test_a_deletion_that_carries_its_record_has_the_last_word():
    data = joined("oai-pmh", [oai(RECORDS[0]).replace(b"<header>", b'<header status="deleted">')])
    assert forms(data) == [("marcxml", "oai:test:a1"), ("deletion", "oai:test:a1")]


def test_a_record_never_takes_the_identifier_of_another():
    headless = oai(RECORDS[1]).replace(b"identifier", b"id")
    assert ("marcxml", "") in forms(joined("oai-pmh", [DUBLIN_CORE[:-30], headless]))


def test_answers_without_records_are_not_errors():
    assert forms(b'<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>') == []
    assert forms(sru([])) == []


def test_an_error_answer_is_refused():
    assert forms(b'<OAI-PMH><error code="badVerb"/></OAI-PMH>') == [("unreadable", "")]


@pytest.mark.parametrize("packing", PACKINGS)
def test_sru(packing):
    assert read(sru(map(PACKINGS[packing], written("marcxml")))).outcome == CLEAN


def test_string_packing_keeps_non_sort_marks():
    packed = PACKINGS["string"](xml(authority(1, "NAME"))).replace(b"NAME", b"&#152;The &#156;Owls")
    assert read(sru([packed])).name == "\x98The \x9cOwls"


@pytest.mark.parametrize("packing", PACKINGS)
def test_an_sru_answer_cut_anywhere_is_named(packing):
    data = sru(map(PACKINGS[packing], written("marcxml")[:2]))
    assert [cut for cut in range(1, len(data), 5) if not read(data[:cut]).rejections] == []


@pytest.mark.parametrize(
    "data",
    [
        file_of("marcxml").replace(b"</collection>", b""),
        file_of("marcxml").replace(b"collection", b"export").replace(b"</export>", b""),
        file_of("oai-pmh").removesuffix(OAI_TAIL),
        OAI_HEAD + oai(RECORDS[0]) + joined("oai-pmh", written("oai-pmh")[1:]),
        b"".join(written("marcxml")) + b"<rec",
    ],
    ids=["collection", "other root", "harvest", "first of two pages", "no root"],
)
def test_xml_that_breaks_off_between_records_is_named(data):
    reading = read(data)
    assert reading.fields == FIELDS
    assert ["breaks off between records" in cause for cause in reading.rejections] == [True]


def test_xml_that_breaks_off_inside_a_record_is_named_once():
    assert read(file_of("marcxml")[:-60]).outcome == (FIELDS[:2], [], ["the XML breaks off inside it"])


def test_comments_that_never_end_hide_no_records():
    assert read(file_of("marcxml").replace(b"<record>", b"<!--" * 20_000 + b"<record>", 1)).fields == FIELDS


def test_mads_keeps_its_namespaces_and_the_marc_in_its_extension():
    one = b'<m:mads><m:authority x:href="a"/><m:extension>%s</m:extension></m:mads>' % xml(RECORDS[0])
    head = f'<m:madsCollection xmlns:m="{MADS}" xmlns:x="http://www.w3.org/1999/xlink">'.encode()
    found = read(head + one * 2 + b"</m:madsCollection>").raw
    assert [(raw.form, raw.fault) for raw in found] == [("mads", "")] * 2
    assert etree.fromstring(found[1].data)[0].tag == f"{{{MADS}}}authority"


@needs_corpus
def test_the_mads_files_of_the_corpus():
    found = read(CORPUS / "mads").raw
    assert len(found) == len(list((CORPUS / "mads").iterdir()))
    assert {parse_element(raw.data, "", []).tag for raw in found} == {f"{{{MADS}}}mads"}


@needs_corpus
def test_a_real_sru_answer():
    path = CORPUS / "authorities/other/oclc-sru-response.xml"
    numbers = etree.parse(path).xpath("//*[local-name()='controlfield'][@tag='001']/text()")
    reading = read(path)
    assert ([record.control("001") for record in reading.records], reading.rejections) == (numbers, [])


def test_a_record_with_only_closing_tags_left_is_rejected_not_skipped():
    reading = read(joined("marcxml", [b"<record><le cover</subfield></datafield></record>", *written("marcxml")]))
    assert (reading.fields, len(reading.rejections)) == (FIELDS, 1)
