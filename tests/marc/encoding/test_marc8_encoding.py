import subprocess
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc.marc8_mapping import CODESETS

from madsrdf.marc.encoding.marc8 import decode_marc8
from madsrdf.marc.encoding.marc8_encoding import encode_marc8
from madsrdf.marc.encoding.mnemonics import read_mnemonics, write_marc8_mnemonics
from madsrdf.marc.formats import iso2709
from madsrdf.standards.text import without_references
from tests.corpus import CORPUS, needs_corpus
from tests.marc.samples import authority

REPERTOIRE = {
    name: sorted({chr(point) for point, _ in table.values() if point >= 32}) for name, table in CODESETS.items()
}
# The marks that span two letters come back as their halves.
ANY_CHARACTER = st.characters(exclude_categories=["Cs"], exclude_characters="\0\u0360\u0361")
TEXTS = st.lists(st.one_of(ANY_CHARACTER, *map(st.sampled_from, REPERTOIRE.values())), max_size=12).map("".join)


def composed(text):
    return unicodedata.normalize("NFC", text)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("Dvořák", b"Dvo\xe9r\xe2ak"),
        ("Dvor\u030ca\u0301k", b"Dvo\xe9r\xe2ak"),
        ("Việt", b"Vi\xf2\xe3et"),
        ("Phở", b"Ph\xe0\xbc"),
        ("Łódź", b"\xa1\xe2od\xe2z"),
        ("t\ufe20s\ufe21", b"\xebt\xecs"),
        ("t\u0361s", b"\xebt\xecs"),
        ("\x98The \x9cend", b"\x88The \x89end"),
        ("H₂O x²", b"H\x1bb2\x1bsO x\x1bp2\x1bs"),
        ("мир.", b"\x1b(NMIR\x1b(B."),
        ("й", b"\x1b(NJ\x1b(B"),
        ("ά", b"\x1b(S\xe2a\x1b(B"),
        ("一", b"\x1b$1!0!\x1b(B"),
        ("ə\u0301", b"&#x0259;&#x0301;"),
        ("\u0301a", b"&#x0301;a"),
        ("𠀀\x1f", b"&#x20000;&#x001F;"),
    ],
)
def test_text_is_spelled_as_the_code_tables_have_it(text, data):
    assert encode_marc8(text) == data


@given(TEXTS)
def test_any_text_comes_back_and_leaves_the_default_sets_in_force(text):
    decoded = decode_marc8(encode_marc8(text) + b"\x1fae\xe2e")
    assert composed(without_references(decoded)) == composed(text) + "\x1faeé"


@given(TEXTS)
def test_any_text_comes_back_from_mnemonics(text):
    spelled = write_marc8_mnemonics(text)
    assert spelled.isascii() and spelled.isprintable() and not {"$", "\\"} & set(spelled)
    assert composed(without_references(read_mnemonics(spelled))) == composed(text)


def read_by_yaz(texts, tmp_path):
    path = tmp_path / "marc8.mrc"
    path.write_bytes(b"".join(iso2709.write(authority(1, text), "marc-8", " ") for text in texts))
    command = ["yaz-marcdump", "-f", "marc8", "-t", "utf8", "-o", "marc", "-l", "9=97", path]
    records = subprocess.run(command, capture_output=True, check=True).stdout.split(b"\x1d")[:-1]
    return [composed(without_references(iso2709.parse(data + b"\x1d", "", []).first("100", "a"))) for data in records]


@pytest.mark.needs("yaz")
def test_yaz_reads_every_script(tmp_path):
    texts = ["Nguyễn Thị Phở", "Ђорђе Ґонта, Йёжик", "Ὅμηρος ᾠδή", "שָׁלוֹם עליכם", "پژوهش گل، آب", "魯迅 がっこう 한국"]
    texts += ["H₂O²α₃я", "ə\u0301 “€5” ß", "t\u0361svet"]
    assert read_by_yaz(texts, tmp_path) == list(map(composed, texts))


@needs_corpus
def test_real_records_are_encoded_as_yaz_encoded_them():
    folder = CORPUS / "same-records"
    clean, by_yaz = ((folder / name).read_bytes().split(b"\x1d")[:-1] for name in ("clean.mrc", "marc8.mrc"))
    for ours, theirs in zip(clean, by_yaz, strict=True):
        written = iso2709.write(iso2709.parse(ours + b"\x1d", "", []), "marc-8", " ")
        assert iso2709.parse(written, "", []).fields == iso2709.parse(theirs + b"\x1d", "", []).fields
        assert b"\x1b" in theirs or written == theirs + b"\x1d"
