"""The rows' examples as records, and the pages that a site makes of them."""

from lxml import etree, html

import madsrdf
from tests.conversions import mads_collection, mads_record
from tests.records import authority, stream

HEADINGS = {
    "personal": "100 1 $aName",
    "family": "100 3 $aName family",
    "corporate": "110 2 $aName",
    "work": "130  0$aName",
}
PERSON = HEADINGS["personal"]
MADS_HEADING = '<authority><name type="personal"><namePart>Name</namePart></name></authority>'


def is_mads(row):
    return row.example.startswith("<")


def field(row):
    return row.example[:6].replace("_", " ") + row.example[7:]


def subfields(row):
    return [(part[0], part[1:]) for part in row.example.split("$")[1:]]


def text_of(row, codes):
    """The text of these subfields of the example, or of the last element in an example in MADS."""
    if is_mads(row):
        return list(etree.fromstring(row.example).itertext())[-1]
    return " ".join(text for code, text in subfields(row) if code in codes)


def record(row, number="a1", heading=PERSON, status="n"):
    if is_mads(row):
        return mads_record(MADS_HEADING + row.example, number)
    return authority(number, heading, field(row), status=status)


def sources(records):
    """A file of the records that are MARC, and one of those that are MADS."""
    marc, mads = ([text for text in records if text.startswith(start)] for start in "=<")
    return [stream(*marc)] * bool(marc) + [stream(mads_collection(*mads))] * bool(mads)


def published(folder, records):
    madsrdf.Site(folder).load(sources(records))
    return madsrdf.create_app(folder).test_client()


def page(client, number, scheme="local"):
    response = client.get(f"/authorities/{scheme}/{number}.html")
    assert response.status_code == 200, number
    return html.fromstring(response.text)


def words(element):
    return " ".join(element.text_content().split())


def listed(document, label):
    """The values on the line of the page that has this label."""
    return [words(value) for value in document.xpath(".//dl/div[dt = $label]/dd/div", label=label)]
