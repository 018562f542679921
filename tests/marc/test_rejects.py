import pytest

from madsrdf.marc.raw_records import UNREADABLE, RawRecord
from madsrdf.marc.rejects import Rejects
from tests.marc.samples import CLEAN, LAYOUTS, file_of, read, written


def keep(path, records):
    rejects = Rejects(path)
    for raw in records:
        rejects.keep(raw)
    rejects.close()
    return rejects.paths


@pytest.mark.parametrize("layout", LAYOUTS)
def test_rejects_can_be_loaded_again(layout, tmp_path):
    [path] = keep(tmp_path / "rejects", read(file_of(layout)).raw)
    assert read(path).outcome == CLEAN


@pytest.mark.parametrize("layout", ["iso2709", "mrk", "jsonl"])
def test_a_damaged_record_is_kept_as_received(layout, tmp_path):
    damaged = written(layout)[0][:-30] + b"\xff"
    [path] = keep(tmp_path / "rejects", read(damaged).raw)
    assert path.read_bytes().rstrip() == damaged


def test_each_format_has_its_own_file(tmp_path):
    paths = keep(tmp_path / "bad", read(file_of("mrk")).raw + read(file_of("marcxml")).raw)
    assert [path.name for path in paths] == ["bad", "bad.xml"]
    assert [read(path).outcome for path in paths] == [CLEAN, CLEAN]


def test_the_last_rejects_can_be_read_while_new_ones_are_kept(tmp_path):
    path = tmp_path / "rejects"
    path.write_bytes(file_of("mrk"))
    rejects = Rejects(path)
    assert read(path).outcome == CLEAN
    rejects.keep(RawRecord(UNREADABLE, b"", "the file is empty"))
    rejects.close()
    assert (path.read_bytes(), rejects.paths) == (b"", [])


def test_a_place_that_cannot_be_written_fails_at_once(tmp_path):
    with pytest.raises(FileNotFoundError):
        Rejects(tmp_path / "gone/rejects")
