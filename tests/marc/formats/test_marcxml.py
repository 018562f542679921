import pytest
from lxml import etree

from madsrdf.marc.formats import marcxml
from tests.corpus import STANDARDS
from tests.marc.samples import CLEAN, FIELDS, RECORDS, SLIM, authority, file_of, read, xml

DATA = file_of("marcxml")


@pytest.mark.parametrize(
    ("head", "prefix", "tail"),
    [
        (f'<m:collection xmlns:m="{SLIM}">', "m:", "</m:collection>"),
        ("<collection>", "", "</collection>"),
        ("<export><batch>", "", "</batch></export>"),
        ("", "", ""),
        ("", "marc:", ""),
        ('<collection xmlns="not a uri" xmlns:x="a&b">', "", "</collection>"),
        ("<collection><!-- <record><leader/></record> -->", "", "</collection><!-- <collection> -->"),
    ],
)
def test_any_prefix_and_any_root(head, prefix, tail):
    assert read(head.encode() + b"".join(xml(record, prefix) for record in RECORDS) + tail.encode()).outcome == CLEAN


def test_indented_xml():
    tree = etree.fromstring(DATA)
    etree.indent(tree)
    data = etree.tostring(tree).replace(b"<leader>", b"<leader>\n      ").replace(b"</leader>", b"\n  </leader>")
    reading = read(data)
    assert reading.outcome == CLEAN
    assert reading.records[0].leader == RECORDS[0].leader


@pytest.mark.parametrize(
    ("text", "name", "kinds"),
    [
        (b"<![CDATA[a </record> & b]]>", "a </record> & b", []),
        (b"a<!-- note -->b", "ab", []),
        (b"a <i>b</i> c", "a b c", []),
        (b"Zo&#235; &amp;#x014D;", "Zoë ō", []),
        (b"A & B", "A & B", ["ill-formed XML"]),
        (b"Zo&euml;", "Zoë", ["ill-formed XML"]),
        (b"a\x0bb&#31;c", "abc", ["ill-formed XML"]),
    ],
)
def test_text(text, name, kinds):
    reading = read(xml(authority(1, "NAME")).replace(b"NAME", text))
    assert (reading.name, reading.kinds) == (name, kinds)


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (b"</subfield>", b"</subfield>lost", "text outside a subfield"),
        (b"</datafield>", b'</datafield><subfield code="a">lost</subfield>', "text outside a subfield"),
        (b"</datafield>", b"</datafield><dataField>lost</dataField>", "text outside a subfield"),
        (b'ind2=" "', b'ind2="10"', "odd indicator"),
    ],
)
def test_what_is_left_out_is_warned_of(old, new, kind):
    assert read(DATA.replace(old, new, 1)).outcome == (FIELDS, [kind], [])


def test_two_records_run_together_are_not_merged():
    reading = read(DATA.replace(b"</record>\n<record>", b"", 1))
    assert reading.outcome == (FIELDS[2:], [], ["it has two leaders: two records have run together"])


@pytest.mark.parametrize(("declared", "actual"), [("windows-1251", "cp1251"), ("ISO-8859-1", "utf-8")])
def test_a_declared_encoding_is_believed_unless_the_bytes_are_utf8(declared, actual):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + xml(authority(1, "Ершова")).decode()
    assert read(text.encode(actual)).name == "Ершова"


def test_an_unknown_declared_encoding_is_named():
    data = DATA.replace(b'"1.0"', b'"1.0" encoding="x-odd"')
    assert 'unknown encoding "x-odd"' in read(data).rejections[0]
    assert read(data, "utf-8").outcome == CLEAN


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    laughs = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    outside = f'<!ENTITY outside SYSTEM "{(tmp_path / "private.txt").as_uri()}">'
    doctype = f'<!DOCTYPE collection [<!ENTITY e0 "ha">{laughs}{outside}]><collection'.encode()
    data = DATA.replace(b"<collection", doctype).replace(b"cover", b"&e9;", 1).replace(b"cover", b"&outside;", 1)
    reading = read(data)
    assert reading.fields == FIELDS[2:]
    assert ["never read" in cause for cause in reading.rejections] == [True, True]


def test_an_external_dtd_is_never_read(tmp_path):
    (tmp_path / "marc.dtd").write_text('<!ENTITY word "cover">')
    doctype = f'<!DOCTYPE collection SYSTEM "{(tmp_path / "marc.dtd").as_uri()}"><collection'.encode()
    assert read(DATA.replace(b"<collection", doctype).replace(b"cover", b"&word;", 1)).fields == FIELDS[1:]


def test_deep_nesting_is_refused():
    reading = read(DATA.replace(b"cover", b"<i>" * 50_000 + b"</i>" * 50_000, 1))
    assert reading.outcome == (FIELDS[1:], [], ["its XML is nested more than 256 deep, which is the limit"])


@pytest.mark.needs("marcxml-schema")
def test_what_is_written_is_valid():
    schema = etree.XMLSchema(file=str(STANDARDS / "MARC21slim.xsd"))
    written = marcxml.HEAD + b"".join(map(marcxml.write, RECORDS)) + marcxml.TAIL
    assert schema.validate(etree.fromstring(written)), schema.error_log
