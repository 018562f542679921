import io
import json
from datetime import datetime

import pytest
from lxml import etree

from madsrdf.errors import UnencodableError
from madsrdf.marc.changes import Change, changed, with_new_005
from madsrdf.marc.reading import parse, records_in
from madsrdf.marc.record import Field
from madsrdf.marc.repair import well_formed
from madsrdf.marc.writing import OUTPUTS, Survey, Writer
from tests.marc.samples import (
    FIELDS,
    LAYOUTS,
    LEADER,
    OAI_HEAD,
    OAI_TAIL,
    RECORDS,
    SLIM,
    file_of,
    iso_named,
    raw_iso,
    read,
    xml,
)

TIME = datetime(2024, 2, 3, 16, 5, 6)
MARC8_LEADER = LEADER[:9] + " " + LEADER[10:]


def unchanged(record):
    return []


def renamed(name):
    def changes(record):
        [(position, field)] = [found for found in enumerate(record.fields) if found[1].tag == "100"]
        return [Change(position, field, Field("100", field.indicators, [("a", name), *field.subfields[1:]]))]

    return changes


def renamed_now(record):
    return with_new_005(record, renamed("Zoë")(record), TIME)


def each_written(files, output, changes=unchanged, encoding="", read_as=""):
    raws = list(records_in(map(io.BytesIO, files), read_as))
    writer = Writer(OUTPUTS[output], encoding, lambda: Survey(raws))
    records = [well_formed(parse(raw, [])) for raw in raws]
    return [writer.write(raw, record, changes(record)) for raw, record in zip(raws, records, strict=True)]


def written(data, output, *arguments, **options):
    files = data if isinstance(data, list) else [data]
    return b"".join(OUTPUTS[output].joined(one.data for one in each_written(files, output, *arguments, **options)))


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_format_is_written_in_every_other(layout, output):
    assert read(written(file_of(layout), output)).outcome == (FIELDS, [], [])
    expected = [changed(record, renamed_now(record)).fields for record in RECORDS]
    assert read(written(file_of(layout), output, renamed_now)).outcome == (expected, [], [])


@pytest.mark.parametrize(
    ("leader", "odd", "name"),
    [
        (LEADER, "e\u0301 é ü".encode() + b"\xff", "Zoë".encode()),
        (MARC8_LEADER, b"\x1b(NMIR\x1bs \xe2e \xaf", b"Zo\xe8e"),
        (LEADER, b"P\xe9rez Mu\xf1oz caf\xe9", b"Zo\xeb"),
    ],
    ids=["utf-8", "marc-8", "cp1252"],
)
def test_a_changed_iso_2709_record_keeps_every_other_byte(leader, odd, name):
    def record(name, *added):
        fields = [("001", b"a1"), *added, ("100", b"1#\x1fa" + name + b"\x1fe" + odd), ("670", b"x\x1f\x1fa" + odd)]
        return raw_iso(fields, leader[:20] + "45e0")

    assert written(record(b"Zoe"), "mrc") == record(b"Zoe")
    assert written(record(b"Zoe"), "mrc", renamed_now) == record(name, ("005", b"20240203160506.0"))


def test_a_subfield_that_leant_on_an_earlier_escape_is_encoded_again():
    data = raw_iso([("100", b"1 \x1fa\x1b(NMIR\x1feMIR\x1b(B")], MARC8_LEADER)
    expected = raw_iso([("100", b"1 \x1faMir\x1fe\x1b(NMIR\x1b(B")], MARC8_LEADER)
    assert written(data, "mrc", renamed("Mir")) == expected


@pytest.mark.parametrize("place", [0, 12, 27], ids=["length", "base address", "directory"])
def test_wrong_lengths_are_made_right_and_the_text_is_kept(place):
    data = iso_named(b"Dvo\xe9r\xe2ak", " ")
    assert written(data[:place] + b"0099" + data[place + 4 :], "mrc") == data


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("label", "name"), [("a", "Zoë"), ("\\", "Zo{uml}e")])
def test_a_changed_mrk_record_keeps_every_other_byte(label, name, line_end):
    def record(name, *added):
        lines = [f"=LDR  00000nz\\\\{label}2200000n\\\\4500", "=001  a1", *added, "=040  \\\\$aOn two", "  lines"]
        lines += [f"=100  1\\$a{name}$e{{eacute}}d.", "=670 #\\$a{acute}e {odd} {U+0259}", "", ""]
        return line_end.join(lines).encode()

    assert written(record("Zoe"), "mrk") == record("Zoe")
    assert written(record("Zoe"), "mrk", renamed_now) == record(name, "=005  20240203160506.0")


def test_mrk_files_that_end_without_a_blank_line_do_not_run_together():
    first, second = (f"=LDR  {LEADER}\n=001  {number}\n=100  1\\$aName\n=667  \\\\$aNote".encode() for number in "12")
    assert written([first, second + b"\n", first], "mrk") == b"\n\n".join([first, second, first])


def test_a_changed_xml_record_keeps_every_other_byte():
    def record(name, added=""):
        return f"""<m:record xmlns:m="{SLIM}" type='Authority'>
          <m:leader>{LEADER}</m:leader><!-- <m:datafield tag="500"/> -->{added}
          <m:datafield tag="100" ind1="1" ind2=" " id="n">
            <m:subfield code="a">{name}</m:subfield>
          </m:datafield>
          <m:datafield ind2='' ind1='#' tag='670'><m:subfield code='a'>&#233;<![CDATA[<]]></m:subfield></m:datafield>
        </m:record>""".encode()

    added = '\n          <m:controlfield tag="005">20240203160506.0</m:controlfield>'
    assert each_written([record("Zoe")], "xml")[0].data == record("Zoe")
    assert each_written([record("Zoe")], "xml", renamed_now)[0].data == record("Zoë", added)


@pytest.mark.parametrize(
    "data",
    [
        xml(RECORDS[0]),
        xml(RECORDS[0], attributes=' xmlns=""'),
        xml(RECORDS[0], "marc:"),
        xml(RECORDS[0]).replace(b"&amp;", b"&"),
        xml(RECORDS[0]).decode().encode("cp1252"),
        OAI_HEAD + b"<record><metadata>" + xml(RECORDS[0]) + b"</metadata></record>" + OAI_TAIL,
    ],
    ids=["no namespace", "empty namespace", "undeclared prefix", "bare ampersand", "cp1252", "namespace of OAI-PMH"],
)
def test_xml_is_always_well_formed_utf_8_in_the_marc_namespace(data):
    result = written(data, "xml")
    assert {etree.QName(element).namespace for element in etree.fromstring(result).iter()} == {SLIM}
    assert read(result).outcome == (FIELDS[:1], [], [])


def test_json_is_strict_and_keeps_members_that_are_not_marc():
    data = file_of("jsonl", RECORDS[:1]).replace(b"{", b'{"id": "x", ', 1)
    assert written(data, "jsonl") == data
    assert json.loads(written(data, "json", renamed_now))[0]["id"] == "x"
    assert (
        "Tides\t"
        in json.loads(written(data.replace(b"Tides", b"Tides\t"), "jsonl"))["fields"][3]["670"]["subfields"][0]["a"]
    )
    assert [json.loads(line)["leader"] for line in written(file_of("json"), "jsonl").splitlines()] == [LEADER] * 3


@pytest.mark.parametrize(
    ("old", "encoding", "new"),
    [
        ((b"P\xe2erez &#x0259;", " "), "utf-8", ("Pérez ə".encode(), "a")),
        ((b"Plain &#x0259;", " "), "utf-8", ("Plain ə".encode(), "a")),
        (("Pérez".encode(), " "), "utf-8", ("Pérez".encode(), "a")),
        (("Pérez ə".encode(), "a"), "marc-8", (b"P\xe2erez &#x0259;", " ")),
        (("Pe\u0301rez".encode(), "a"), "cp1252", (b"P\xe9rez", " ")),
    ],
)
def test_an_encoding_that_is_asked_for_is_stated_in_the_leader(old, encoding, new):
    assert written(iso_named(*old), "mrc", encoding=encoding) == iso_named(*new)


@pytest.mark.parametrize("output", ["mrc", "mrk"])
def test_a_stray_control_character_keeps_its_one_position_in_marc_8(output):
    assert b"24\x000102" in written(raw_iso([("008", b"24\x000102")]), output, encoding="marc-8")


@pytest.mark.parametrize(("tag", "text"), [("008", "24\xa00102"), ("100", "1\xa0\x1faName"), ("100", "1 \x1f\xa0Name")])
def test_marc_8_never_shifts_a_position_an_indicator_or_a_code(tag, text):
    with pytest.raises(UnencodableError, match=rf"its {tag} has U\+00A0"):
        written(raw_iso([(tag, text.encode())]), "mrc", encoding="marc-8")


def test_the_encoding_that_a_load_insisted_on_is_the_records_own():
    data = iso_named(b"Name", " ")
    assert written(data, "mrc", renamed("Мир"), read_as="cp1251") == iso_named(b"\xcc\xe8\xf0", " ")


@pytest.mark.parametrize(
    ("neighbour", "name"),
    [(b"Plain", b"Zo\xe8e"), (b"Jos\xe9 Mu\xf1oz", b"Zo\xeb"), ("José".encode(), "Zoë".encode())],
    ids=["by its label", "cp1252", "utf-8"],
)
def test_an_ascii_record_takes_the_encoding_of_those_labelled_like_it(neighbour, name):
    files = [iso_named(b"Zoe", " "), iso_named(neighbour, " "), *[iso_named("Пётр".encode(), "a")] * 2]
    assert each_written(files, "mrc", renamed("Zoë"))[0].data == iso_named(name, " ")


@pytest.mark.parametrize(("encoding", "name", "point"), [("cp1252", "Dvořák", "0159"), ("shift_jis", "¥5", "00A5")])
@pytest.mark.parametrize("output", ["mrc", "mrk"])
def test_a_code_page_never_gets_a_substitute(output, encoding, name, point):
    with pytest.raises(UnencodableError, match=rf"its 100 has .*U\+{point}"):
        written(iso_named(name.encode(), "a"), output, encoding=encoding)


def test_what_another_format_loses_is_warned_of():
    [result] = each_written([iso_named("éé\x07".encode() + b"\xff", "a")], "xml")
    assert [warning.split(";")[0] for warning in result.warnings] == [
        "its 100 has bytes that cannot be decoded",
        "its 100 has control characters or line ends",
    ]
