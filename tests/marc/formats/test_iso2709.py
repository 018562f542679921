import pymarc
import pytest

from madsrdf.errors import RecordError
from madsrdf.marc.formats import iso2709
from madsrdf.marc.record import Field, from_pymarc
from tests.corpus import CORPUS, needs_corpus
from tests.marc.samples import CLEAN, FIELDS, FIXED, RECORDS, authority, iso, raw_iso, read, written

FIRST, SECOND, THIRD = written("iso2709")


@pytest.mark.parametrize("filler", [b"\n", b"\r\n", b"\0" * 50, b"   ", b"\x1d", b"\x1a"])
def test_filler_between_records(filler):
    assert read(FIRST + filler + SECOND + filler + THIRD + filler).outcome == CLEAN


@pytest.mark.parametrize("length", [b"00000", b"99999", b"00030", b"     ", b"  100", b"?????"])
def test_a_wrong_record_length(length):
    assert read(FIRST + length + SECOND[5:] + THIRD).outcome == (FIELDS, ["wrong lengths"], [])


@pytest.mark.parametrize("numbers", [b"000000000", b"999999999", b"-00199999", b"abcdefghi"])
def test_wrong_numbers_in_the_directory(numbers):
    assert read(FIRST[:39] + numbers + FIRST[48:]).outcome == (FIELDS[:1], ["wrong lengths"], [])


def test_two_entries_that_point_at_one_field_do_not_hide_the_other():
    data = raw_iso([("400", b"1 \x1faAnn"), ("500", b"1 \x1faEve")]).replace(b"500000800008", b"500000800000")
    assert [field.first("a") for field in read(data).fields[0]] == ["Ann", "Eve"]


def test_fields_may_lie_in_another_order_than_the_directory():
    reading = read(FIRST[:48] + FIRST[60:72] + FIRST[48:60] + FIRST[72:])
    assert reading.outcome == ([[FIELDS[0][place] for place in (0, 1, 3, 2)]], [], [])


def test_records_without_terminators():
    assert read(FIRST[:-1] + SECOND[:-1] + THIRD[:-1]).fields == FIELDS


def test_a_stray_terminator_inside_a_field():
    reading = read(FIRST.replace(b"cover", b"co\x1der") + SECOND)
    assert reading.records[0].first("670", "b").startswith("coer")
    assert (reading.fields[1], reading.kinds) == (FIELDS[1], ["control characters"])


def test_a_record_wrapped_into_lines():
    wrapped = b"\r\n".join(SECOND[start : start + 80] for start in range(0, len(SECOND), 80))
    assert read(FIRST + wrapped + THIRD).outcome == (FIELDS, ["line ends inside a record"], [])


@pytest.mark.parametrize(("size", "count"), [(9_000, 12), (12_000, 1), (120_000, 2)])
def test_lengths_that_overflow(size, count):
    record = authority(2, "Long", *[Field("667", "  ", [("a", "x" * size)])] * count)
    reading = read(FIRST + iso(record) + THIRD)
    assert reading.outcome == ([FIELDS[0], record.fields, FIELDS[2]], ["wrong lengths"], [])
    assert reading.records[1].leader[5:10] == "nz  a"


def test_a_record_cut_short():
    assert read(FIRST + SECOND[:-20]).rejections == ["the record is cut short, after 3 of its 4 fields"]


def test_a_lost_field_terminator():
    reading = read(FIRST.replace(b"1977\x1e", b"1977") + SECOND)
    assert reading.outcome == (FIELDS[1:2], [], ["its directory lists 4 fields, but it holds 3"])


def test_a_moved_field_terminator_does_not_put_text_under_another_tag():
    reading = read(FIRST.replace(b"1977\x1e", b"1977").replace(b"cover", b"\x1ecover"))
    assert reading.outcome == ([], [], ["its directory does not fit its fields"])


def test_a_control_field_written_with_a_subfield():
    reading = read(raw_iso([("001", b"  \x1fa123"), ("008", FIXED.encode())]))
    assert (reading.records[0].control("001"), reading.kinds) == ("123", ["odd tag"])


def test_writing_follows_the_standard():
    assert [iso2709.write(record) for record in RECORDS] == [FIRST, SECOND, THIRD]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([Field("667", "  ", [("a", "x" * 9_995)])], "allows 9,999"),
        ([Field("667", "  ", [("a", "x" * 9_000)])] * 12, "allows 99,999"),
        ([Field("6677", "  ", [("a", "x")])], "cannot be written"),
        *(([Field("667", "  ", [("a", f"x{byte}by")])], "cannot be written") for byte in "\x1d\x1e\x1f"),
    ],
)
def test_what_the_format_cannot_hold_is_not_written(fields, cause):
    with pytest.raises(RecordError, match=cause):
        iso2709.write(authority(1, "Name", *fields))


@needs_corpus
def test_the_corpus_is_read_as_pymarc_reads_it_and_written_back_unchanged():
    for data in (CORPUS / "authorities/naf.mrc").read_bytes().split(b"\x1d")[:500]:
        record = iso2709.parse(data + b"\x1d", "", [])
        assert record == from_pymarc(pymarc.Record(data + b"\x1d"))
        assert iso2709.write(record) == data + b"\x1d"
