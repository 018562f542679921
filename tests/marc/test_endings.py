"""A file of lines that is cut short, and a sound one that only lacks its last line end."""

import gzip
import zlib

import pytest

from madsrdf import Site
from madsrdf.marc.record import Field, Record
from tests.marc.samples import authority, file_of, iso, read, written
from tests.site.sites import dump, run

LAYOUTS = ("mrk", "aleph", "symphony", "yaz")
VARIANT = Field("400", "1 ", [("a", "Núñez Ortega, Zoë")])
NOTE = Field("667", "  ", [("a", "Not the painter")])


def with_true_leader(record):
    return Record(iso(record)[:24].decode(), record.fields)


def people(count, *more):
    return [authority(number, f"Person {number}", *more) for number in range(1, count + 1)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_cut_leaves_half_of_anything_but_a_note(layout):
    records = people(2, VARIANT, Field("999", "  ", [("c", "12345")]))
    data, whole = file_of(layout, records), [field for record in records for field in record.fields]
    for cut in range(len(written(layout, records)[0]), len(data)):
        halves = [field for fields in read(data[:cut]).fields for field in fields[1:] if field not in whole]
        assert {field.tag for field in halves} <= {"670"}, data[:cut][-40:]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_true_leaders_show_a_cut_even_at_a_line_end(layout):
    records = list(map(with_true_leader, people(2, VARIANT, NOTE)))
    data = file_of(layout, records).rstrip()
    shorter = data[: data.rindex(b"\n") + 1]
    reading = read(shorter)
    assert reading.fields == [records[0].fields] and "cut short, after 5 of its 6 fields" in reading.rejections[0]
    assert read(shorter + b"\n").fields == [records[0].fields, records[1].fields[:-1]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_stale_leader_is_no_sign_of_a_cut(layout):
    records = [Record(with_true_leader(one).leader, one.fields[:-1]) for one in people(2, VARIANT, NOTE)]
    assert read(file_of(layout, records).rstrip() + b"\n").outcome == ([one.fields for one in records], [], [])


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("records", [people(2, NOTE), list(map(with_true_leader, people(2, VARIANT)))])
def test_a_last_line_end_is_not_needed_after_a_note_or_where_the_leader_agrees(layout, records):
    reading = read(file_of(layout, records).rstrip())
    assert reading.outcome == ([record.fields for record in records], ["perhaps cut short"], [])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_record_in_which_a_compressed_file_breaks_off_is_rejected(layout):
    records = people(2, NOTE)
    data, packer = file_of(layout, records).rstrip(), zlib.compressobj(wbits=31)
    reading = read(packer.compress(data[: data.rindex(b"\n") + 1]) + packer.flush(zlib.Z_SYNC_FLUSH))
    assert reading.fields == [records[0].fields] and reading.rejections[0] == "the file breaks off in it"


@pytest.mark.parametrize("layout", [*LAYOUTS, "jsonl"])
def test_replace_refuses_a_file_that_is_cut_anywhere_in_a_record(tmp_path, layout):
    (tmp_path / "madsrdf.toml").write_text("embedded_store = false")
    site, path, data = Site(tmp_path), tmp_path / "export", file_of(layout, people(20))
    path.write_bytes(data)
    site.load(path)
    before, heading, note = dump(site), data.index(b"Person 19"), data.index(b"<19>")
    cuts = [data[:cut] for cut in (heading + 4, note, *(data.rfind(b"\n", 0, at) + 1 for at in (heading, note)))]
    for cut in [*cuts[: 2 if layout == "jsonl" else 4], gzip.compress(cuts[0])]:
        path.write_bytes(cut)
        assert "nothing was changed" in run("load", path, "--site", tmp_path, "--replace", status=1).stderr
    assert dump(site) == before
    path.write_bytes(file_of(layout, people(19)).rstrip() + b"\n")
    assert site.load(path, replace=True).deprecated == 1


def test_half_a_heading_is_rejected_again_when_the_rejects_are_loaded(tmp_path):
    data = file_of("mrk", people(2))
    cut = data[: data.index(b"Person 2") + 4]
    told = run("convert", "-", "--rejects", tmp_path / "rejects", input=cut, status=3)
    assert "Person 1" in told.stdout and '"Pers"' not in told.stdout
    assert "record 2: its last line (100) has no line end" in told.stderr
    assert not read(tmp_path / "rejects").records
