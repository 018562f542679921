import re

import pytest

from madsrdf.marc.record import Field
from tests.marc.samples import CLEAN, FIELDS, authority, file_of, joined, mrk, read, written

DATA = file_of("mrk")
FIRST, SECOND, THIRD = written("mrk")


@pytest.mark.parametrize(
    "data",
    [
        DATA.replace(b"\r\n\r\n", b"\r\n"),
        DATA.replace(b"\r\n", b"\r\n\r\n"),
        DATA.replace(b"=LDR", b"=000"),
        DATA.replace(b"nz  a22", b"nz\\\\a22"),
        DATA.replace(b"  \\\\$a", b"    $a"),
        DATA.replace(b"\n=", b"\n  ="),
        DATA + b"\x1a",
    ],
    ids=["no blank lines", "double spaced", "000", "leader blanks", "plain blanks", "indented", "DOS end"],
)
def test_ways_of_saving(data):
    assert read(data).outcome == CLEAN


def test_records_without_leaders():
    assert read(re.sub(rb"=LDR.*\n", b"", DATA)).outcome == (FIELDS, ["damaged leader"] * 3, [])


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (b"Tides & ", b"Tides\r\n & ", "line ends inside a field"),
        (b"\n=670", b"\n670", "odd tag"),
        (b"\n=670", b"\n\r\n=670", "blank line inside a record"),
    ],
)
def test_slips_of_editing_are_mended(old, new, kind):
    assert read(DATA.replace(old, new, 1)).outcome == (FIELDS, [kind], [])


@pytest.mark.parametrize(
    "rest",
    [
        b"=LDX" + SECOND[4:],
        SECOND[1:],
        SECOND[SECOND.index(b"=100") :],
        b"=L",
        SECOND[SECOND.index(b"1977") :],
    ],
)
def test_a_record_that_lost_its_beginning_does_not_join_the_one_before(rest):
    found = read(joined("mrk", [FIRST, rest, THIRD])).fields
    assert (found[0], found[-1]) == (FIELDS[0], FIELDS[2])


def test_a_line_without_a_tag_rejects_its_record():
    reading = read(DATA.replace(b"=670", b"=67", 1))
    assert reading.fields == FIELDS[1:]
    assert "has no tag of three characters" in reading.rejections[0]


def test_a_note_may_speak_of_a_leader():
    record = authority(1, "Name", Field("667", "  ", [("a", "See the =LDR line")]))
    assert read(mrk(record)).outcome == ([record.fields], [], [])


def test_backslashes_are_blanks_in_an_lccn_only():
    record = read(FIRST + b"=010  \\\\$an\\\\79000001\\\r\n=667  \\\\$aC:\\files\r\n").records[0]
    assert (record.first("010", "a"), record.first("667", "a")) == ("n  79000001", "C:\\files")


def test_an_unknown_mnemonic_is_warned_of():
    assert read(FIRST.replace(b"cover", b"{acutte}e")).kinds == ["unknown mnemonic"]


def test_raw_marc8():
    assert read(FIRST.replace("Núñez, Zoë".encode(), b"N\xe2u\xe4nez, Zo\xe8e")).fields == FIELDS[:1]


def test_a_last_line_without_its_end_is_warned_of():
    assert read(DATA.rstrip()).outcome == (FIELDS, ["perhaps cut short"], [])
