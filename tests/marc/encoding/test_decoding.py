import pytest

from madsrdf.marc.encoding.decoding import MARC8, WINDOWS, choose_encoding, known_encoding
from tests.corpus import CORPUS, needs_corpus
from tests.marc.samples import iso_named, read

IN_MARC8 = {
    "Müller": b"M\xe8uller",
    "Peña": b"Pe\xe4na",
    "Hašek": b"Ha\xe9sek",
    "Søren": b"S\xb2ren",
    "Émile": b"\xe2Emile",
    "Tōkyō": b"T\xe5oky\xe5o",
    "François": b"Fran\xf0cois",
    "Wałęsa": b"Wa\xb1\xf1esa",
    "43°12ʹ": b"43\xc012\xa7",
    "мир": b"\x1b(NMIR\x1b(B",
}
IN_WINDOWS = ["Müller", "Peña", "José", "Pérez", "Søren", "Émile", "François", "São Tomé", "O’Neil", "école"]


@pytest.mark.parametrize("name", IN_MARC8)
@pytest.mark.parametrize(("label", "kinds"), [(" ", []), ("a", ["wrong encoding label"])])
def test_marc8_under_either_label(name, label, kinds):
    reading = read(iso_named(IN_MARC8[name], label))
    assert (reading.name, reading.kinds) == (name, kinds)


@pytest.mark.parametrize("name", IN_MARC8)
@pytest.mark.parametrize(("label", "kinds"), [("a", []), (" ", ["wrong encoding label"])])
def test_utf8_under_either_label(name, label, kinds):
    reading = read(iso_named(name.encode(), label))
    assert (reading.name, reading.kinds) == (name, kinds)


@pytest.mark.parametrize("name", IN_WINDOWS)
@pytest.mark.parametrize("label", "a ")
def test_windows_1252_under_either_label(name, label):
    reading = read(iso_named(name.encode("cp1252"), label))
    assert (reading.name, reading.kinds) == (name, ["wrong encoding label"])


@pytest.mark.parametrize(("label", "name"), [(" ", "Pošie"), ("a", "Poésie")])
def test_where_both_readings_are_words_the_label_decides_and_a_warning_says_so(label, name):
    reading = read(iso_named(b"Po\xe9sie", label))
    assert (reading.name, reading.kinds) == (name, ["uncertain encoding"])


@pytest.mark.parametrize(("name", "encoding"), [("Ершова", "cp1251"), ("Müller", "cp850"), ("René", "mac_roman")])
def test_a_third_code_page_is_warned_of_and_can_be_named(name, encoding):
    data = iso_named(name.encode(encoding), " ")
    assert read(data).kinds
    assert (read(data, encoding).name, read(data, encoding).kinds) == (name, [])


def test_one_bad_byte_does_not_cost_the_rest_of_a_utf8_record():
    reading = read(iso_named("Núñez Zo".encode() + b"\xc3", "a"))
    assert (reading.name, reading.kinds) == ("Núñez Zo\ufffd", ["undecodable text"])


def test_a_named_encoding_that_does_not_fit_is_warned_of():
    assert read(iso_named(b"Jos\xe9", "a"), "utf-8").kinds == ["undecodable text"]


@pytest.mark.parametrize(
    ("name", "known"),
    [("MARC8", "marc-8"), ("UTF8", "utf-8"), ("utf-8-sig", "utf-8"), ("Windows-1252", "cp1252")],
)
def test_names_of_encodings(name, known):
    assert known_encoding(name) == known


@needs_corpus
def test_the_name_file_in_windows_1252_labelled_marc8():
    outcomes = []
    for raw in read(CORPUS / "authorities/naf.mrc").raw:
        text = repr(read(raw.data).fields) if not raw.data.isascii() else ""
        data = text.encode("cp1252", "ignore")
        if text and not text.isascii() and len(data) == len(text):
            problems = []
            outcomes.append((choose_encoding(data, MARC8, problems) == WINDOWS, bool(problems)))
    assert outcomes.count((True, True)) > 0.97 * len(outcomes)
    assert outcomes.count((False, False)) < 0.005 * len(outcomes)
