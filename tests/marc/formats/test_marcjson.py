import json

import pytest

from tests.marc.samples import CLEAN, FIELDS, RECORDS, as_json, file_of, joined, read, written

OBJECTS = [as_json(record) for record in RECORDS]
LINES = file_of("jsonl")


@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize("sort_keys", [False, True])
@pytest.mark.parametrize(
    "value",
    [
        OBJECTS,
        {"total": 3, "records": OBJECTS},
        {"records": [{"_id": {"oid": "1"}, "id": 7, **found} for found in OBJECTS], "next": None},
        [{"id": "x", "parsedRecord": {"content": found}, "state": "ACTUAL"} for found in OBJECTS],
    ],
    ids=["array", "wrapped", "other members", "each wrapped"],
)
def test_layouts(value, indent, sort_keys):
    assert read(json.dumps(value, indent=indent, sort_keys=sort_keys).encode()).outcome == CLEAN


def test_one_record_alone():
    assert read(json.dumps(OBJECTS[0]).encode()).outcome == (FIELDS[:1], [], [])


def test_an_object_that_is_no_record_is_counted():
    assert [raw.form for raw in read(b'{"exported": "today"}\n' + LINES).raw] == ["foreign"] + ["json"] * 3


def test_a_repeated_key_loses_nothing():
    reading = read(LINES.replace(b'{"d": "1901-1977"}', b'{"c": "Dame", "c": "Dr."}'))
    assert reading.records[0].tagged("100")[0].values("c") == ["Dame", "Dr."]


def test_a_number_keeps_its_digits():
    assert read(LINES.replace(b'"1901-1977"', b"1.50")).records[0].first("100", "d") == "1.50"


def test_an_unknown_member_of_a_field_is_warned_of():
    assert read(LINES.replace(b'"ind1"', b'"a": "x", "ind1"', 1)).kinds == ["text outside a subfield"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"leader": "x", "fields": [}', "JSON is broken"),
        (b"server error", "JSON is broken"),
        (b'{"leader": "x"}', "not MARC-in-JSON"),
        (b'{"fields": {"001": "x"}}', "not MARC-in-JSON"),
        (b'{"fields": [{"100": {"subfields": [{"a": ["x"]}]}}]}', "not MARC-in-JSON"),
        (b'{"fields": ' + b"[" * 100_000 + b"]" * 100_000 + b"}", "nested too deeply"),
        (b'{"fields": ' + b'{"a":' * 20_000 + b"1" + b"}" * 20_001, "nested too deeply"),
    ],
    ids=range(7),
)
def test_a_bad_line_is_rejected_alone(line, cause):
    first, *rest = written("jsonl")
    reading = read(joined("jsonl", [first, line, *rest]))
    assert reading.fields == FIELDS
    assert [cause in found for found in reading.rejections] == [True]


def test_an_array_that_never_closes_is_named():
    reading = read(file_of("json").rstrip(b"]\n"))
    assert reading.fields == FIELDS
    assert "breaks off between records" in reading.rejections[0]


def test_half_a_surrogate_pair_reaches_neither_record_nor_message():
    line = LINES.replace(b"cover", b"\\ud800", 1).replace(b'"100": {"ind1": "1"', b'"\\udc00": {"ind1": "12"', 1)
    reading = read(line)
    assert reading.records[0].first("670", "b").startswith("\ufffd")
    assert all(text.isprintable() for problem in reading.problems for text in problem)


def test_a_record_damaged_out_of_recognition_is_rejected_not_skipped():
    reading = read(b'{"le | {"b": "cover"}]}}]}\n{xx}\n' + LINES)
    assert (reading.fields, bool(reading.rejections)) == (FIELDS, True)
    assert "foreign" not in [raw.form for raw in reading.raw]
