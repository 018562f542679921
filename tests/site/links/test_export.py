import io
import json
import re
from datetime import datetime, timedelta

import pytest

import madsrdf
from tests.corpus import CORPUS, needs_corpus
from tests.linking.library import book, name
from tests.marc.samples import raw_iso, read

BRONTE = name("n79018706", "100 1 $aBrontë, Anne")
DVORAK = name("n80045273", "100 1 $aDvořák, Antonín")
OLD_005 = b"20010101000000.0"


def iso_book(number, label, note, author=b"Nobody", cited=b"", stamp=OLD_005):
    fields = [("001", number), *([("005", stamp)] if stamp else [])]
    fields += [("100", b"1 \x1fa" + author + (cited and b"\x1f0(DLC)" + cited)), ("245", b"10\x1faBook.")]
    return raw_iso([*fields, ("500", b"  \x1fa" + note)], f"00000nam {label}2200000 i 4500")


def by_bronte(number, label="a", note=b"Note", **options):
    return iso_book(number, label, note, b"Bronte, Anne", b"n79018706", **options)


def loaded(library, *records):
    library.load(BRONTE, DVORAK).site.load(io.BytesIO(b"".join(records)))
    return library


def exported(library, *options, status=0):
    return library.links("export", "-o", "-", *options, status=status)


@pytest.mark.parametrize(
    ("label", "note", "author", "title"),
    [
        ("a", "Cafe\u0301".encode(), "Brontë".encode(), "UTF-8"),
        (" ", b"Dvo\xe9r\xe2ak", b"Bront\xe8e", "MARC-8"),
        ("a", b"Jos\xe9 Mu\xf1oz", b"Bront\xeb", "Windows-1252"),
    ],
)
def test_a_changed_bib_stays_in_its_own_encoding(library, label, note, author, title):
    result = exported(loaded(library, by_bronte(b"b1", label, note)))
    assert result.stdout_bytes[9:10] == label.encode()
    assert result.stdout_bytes.endswith(b"\x1fa" + note + b"\x1e\x1d")
    assert author.replace("ë".encode(), b"e") in result.stdout_bytes.replace("ë".encode(), b"e").replace(
        b"\xcc\x88", b""
    )
    assert read(result.stdout_bytes).name.startswith("Brontë, Anne")
    assert result.stderr == f"Exported 1 bib as ISO 2709 in {title}: 1 changed; 0 left out.\n"


@pytest.mark.parametrize(
    ("file", "options", "start"),
    [
        ("out", [], b"=LDR"),
        ("out.dat", [], b"=LDR"),
        ("out.mrc", [], b"00"),
        ("out.XML", [], b"<?xml"),
        ("out.json", [], b"[\n{"),
        ("out.jsonl", ["--to", "json"], b'{"leader"'),
        ("out.mrc", ["--to", "json"], b"[\n{"),
    ],
)
def test_the_format_is_the_one_asked_for_or_else_that_of_most_bibs(library, tmp_path, file, options, start):
    loaded(library, iso_book(b"b1", "a", b"Note")).load(book(number="b2"), book(number="b3"))
    library.links("export", "-o", tmp_path / file, *options)
    assert (tmp_path / file).read_bytes().startswith(start)
    assert [record["001"].data for record in madsrdf.read(tmp_path / file)] == ["b1", "b2", "b3"]


def test_a_site_without_bibs_gives_an_empty_file(library):
    library.load(BRONTE)
    assert exported(library).stdout_bytes == b""
    assert json.loads(exported(library, "--to", "json").stdout) == []


def test_mixed_encodings_are_kept_and_counted(library):
    records = [
        iso_book(b"b1", " ", b"Caf\xe2e"),
        *(iso_book(number, "a", "Café".encode()) for number in (b"b2", b"b3")),
    ]
    result = exported(loaded(library, *records))
    assert result.stdout_bytes == b"".join(records)
    assert "in UTF-8 (2) and MARC-8 (1): 0 changed" in result.stderr and "--encoding utf-8" in result.stderr
    records[0] = iso_book(b"b1", "a", "Café".encode())
    assert exported(library, "--encoding", "UTF8").stdout_bytes == b"".join(records)


def test_a_bib_that_its_code_page_cannot_hold_is_named_and_left_out(library):
    note = b"Jos\xe9 Mu\xf1oz"
    other = iso_book(b"b2", " ", note)
    loaded(library, iso_book(b"b1", " ", note, b"Dvorak, Antonin", b"n80045273"), other)
    result = exported(library, status=3)
    assert result.stdout_bytes == other
    message = "bibs/b1: its 100 has 'ř' (U+0159), which Windows-1252 cannot hold; left out. --encoding utf-8 gets it"
    assert message in result.stderr
    assert message in library.links("export", "--dry-run", status=3).stderr
    assert read(exported(library, "--encoding", "utf-8").stdout_bytes).name.startswith("Dvořák, Antonín")


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ([], 2, "-o OUT, or use --dry-run"),
        (["-o", "-", "--encoding", "utf-16"], 2, 'cannot be written in "utf-16"'),
        (["-o", "-", "--encoding", "klingon"], 2, 'cannot be written in "klingon"'),
        (["-o", "-", "--encoding", "marc-8", "--to", "xml"], 1, "MARCXML is always written in UTF-8"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(library, options, status, words):
    result = library.load(book()).links("export", *options, status=status)
    assert words in result.stderr and not result.stdout


def test_changed_writes_only_the_bibs_that_differ(library):
    result = exported(loaded(library, iso_book(b"b1", "a", b"Note"), by_bronte(b"b2")), "--changed")
    assert [record.control("001") for record in read(result.stdout_bytes).records] == ["b2"]
    library.site.load(io.BytesIO(result.stdout_bytes))
    assert exported(library, "--changed").stdout_bytes == b""


def test_005_is_renewed_only_on_request_and_only_in_changed_bibs(library):
    same = iso_book(b"b1", "a", b"Note")
    loaded(library, same, by_bronte(b"b2"), by_bronte(b"b3", stamp=b""))
    stamps = [record.control("005") for record in read(exported(library).stdout_bytes).records]
    assert stamps == [OLD_005.decode(), OLD_005.decode(), ""]
    data = exported(library, "--renew-005").stdout_bytes
    assert data.startswith(same)
    _, *renewed = read(data).records
    assert [[field.tag for field in record.fields] for record in renewed] == [["001", "005", "100", "245", "500"]] * 2
    [stamp] = {record.control("005") for record in renewed}
    assert len(stamp) == 16 and abs(datetime.now() - datetime.strptime(stamp, "%Y%m%d%H%M%S.0")) < timedelta(minutes=5)


def test_a_dry_run_shows_before_and_after_and_writes_nothing(library, tmp_path):
    loaded(library, iso_book(b"b1", "a", b"Note"), by_bronte(b"b2"))
    result = library.links("export", "--dry-run", "--renew-005", "-o", tmp_path / "out.mrc")
    head, _, stamp, author = (re.split(r"  +", line) for line in result.stdout.splitlines())
    assert head == ["bib", "field", "before", "after"]
    assert stamp[:3] == ["b2", "005/1", OLD_005.decode()] and stamp[3] > stamp[2]
    assert author[:3] == ["b2", "100/1", "1# $a Bronte, Anne $0 (DLC)n79018706"]
    assert author[3].startswith("1# $a Brontë, Anne")
    assert result.stderr.startswith("Would export 2 bibs as ISO 2709 in UTF-8: 1 changed")
    assert not list(tmp_path.glob("out*"))


@needs_corpus
@pytest.mark.parametrize(
    "file", ["koha/bibs.mrc", "bibs/gpo-changed.mrc", "bibs/gpo-covid19.mrc", "bibs/gpo-nbs-marc8.mrc"]
)
def test_with_nothing_linked_a_real_file_comes_back_byte_for_byte(library, file):
    library.site.load(CORPUS / file)
    assert exported(library).stdout_bytes == (CORPUS / file).read_bytes()


def as_bibs(file):
    """The corpus has its many forms only of authorities, which leader/06 alone makes bibs."""
    data = (CORPUS / "same-records" / file).read_bytes()
    return re.sub(rb"(\d{5}[a-z])z([ \\]{2}[a \\]22)", rb"\1a\2", data)


@needs_corpus
@pytest.mark.parametrize(
    ("file", "expected"),
    [
        *((file, file) for file in ("marc8.mrc", "marc8-labelled-utf8.mrc", "utf8-labelled-marc8.mrc", "marcedit.mrk")),
        ("marc-in-json-lines.jsonl", "marc-in-json-lines.jsonl"),
        ("wrong-lengths.mrc", "clean.mrc"),
        ("bom-and-line-ends.mrc", "clean.mrc"),
    ],
)
def test_each_form_of_the_same_records_comes_back_byte_for_byte(library, file, expected):
    library.site.load(io.BytesIO(as_bibs(file)))
    assert library.export(file.rpartition(".")[2]).read_bytes() == as_bibs(expected).removeprefix(b"\xef\xbb\xbf")


@needs_corpus
@pytest.mark.parametrize("file", ["marcxml.xml", "marcxml-no-namespace.xml", "oai-pmh.xml"])
def test_real_xml_comes_back_byte_for_byte_from_leader_to_last_field(library, file):
    def contents(data):
        return re.findall(rb"<(?:\w+:)?leader>.*?</(?:\w+:)?record>", data, re.S)

    library.site.load(io.BytesIO(as_bibs(file)))
    assert len(contents(as_bibs(file))) == 8
    assert contents(exported(library).stdout_bytes) == contents(as_bibs(file))
