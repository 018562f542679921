import subprocess
import unicodedata

import pytest

from madsrdf.marc.encoding.marc8 import decode_marc8
from tests.corpus import CORPUS, needs_corpus
from tests.marc.samples import authority, iso, read

needs_yaz = pytest.mark.needs("yaz")


def by_yaz(path):
    command = ["yaz-marcdump", "-f", "utf8", "-t", "marc8lossless", "-o", "marc", "-l", "9=32", path]
    return subprocess.run(command, capture_output=True, check=True).stdout


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"Dvo\xe9r\xe2ak", "Dvořák"),
        (b"Vi\xf2\xe3et", "Việt"),
        (b"\xa1\xe2od\xe2z", "Łódź"),
        (b"\xebt\xecs", "t\ufe20s\ufe21"),
        (b"\x88The \x89end", "\x98The \x9cend"),
        (b"H\x1bb2\x1bsO x\x1bp2\x1bs \x1bga\x1bs", "H₂O x² α"),
        (b"\x1b(NMIR\x1b(B.", "мир."),
        (b"\x1b)N\xcd\xc9\xd2\x1b)!E\xe2e", "мирé"),
        (b"\x1b$1!0!\x1b(B", "一"),
        (b"\xe2&#x0259;", "ə\u0301"),
        (b"\x1b(NMIR\x1fbMIR", "мир\x1fbмир"),
        (b"\x1fa&#x0301;\xb2", "\x1fa\u0301ø"),
        (b"\x1f\x1b(3n\x1b(Ba\x1b(3e\x1b(B", "\x1fa\u064eم"),
        (b"\xe2e&#x001F;b", "é&#x001F;b"),
    ],
)
def test_decoding(data, text):
    assert decode_marc8(data) == text


@pytest.mark.parametrize("data", [b"a\xffb", b"a\x1bb\x1b", b"\x1b(Zabc", b"\x1b$1!0", b"Jos\xe9", b"Jos\xe9\x1fb"])
def test_what_means_nothing_becomes_a_replacement_character(data):
    assert "\ufffd" in decode_marc8(data)


@needs_yaz
@pytest.mark.parametrize(
    "name",
    [
        "Åsa Þórðardóttir, Łukasz Żółć, Nguyễn Thị Ơn",
        "Ершова, Зоя Ђурђевић Ґалаґан",
        "Παπαδάκη, Ελένη",
        "כהן, רחל",
        "حداد، ليلى پژوهش",
        "山田, 花子 ひらがな カタカナ",
        "김 하늘",
        "H₂O x² ©℗ ♭♯",
        "देवी 𠮷",
    ],
)
def test_each_script_as_yaz_writes_it(name, tmp_path):
    text = name if "김" in name else unicodedata.normalize("NFD", name)
    (tmp_path / "utf8.mrc").write_bytes(iso(authority(1, text)))
    reading = read(by_yaz(tmp_path / "utf8.mrc"))
    assert (reading.name, reading.kinds) == (name, [])


@needs_yaz
@needs_corpus
def test_the_name_file_in_marc8_is_never_misread_in_silence():
    path = CORPUS / "authorities/naf.mrc"
    originals = read(path).records
    warned = 0
    for original, data in zip(originals, by_yaz(path).split(b"\x1d")[:-1], strict=True):
        if data.isascii() and b"\x1b" not in data:
            continue
        reading = read(data + b"\x1d")
        warned += bool(reading.kinds)
        # MARC-8 has one alif, which Unicode records spell in two ways.
        assert reading.kinds or repr(reading.fields[0]) == repr(original.fields).replace("\u02be", "\u02bc")
    assert warned < len(originals) / 200
