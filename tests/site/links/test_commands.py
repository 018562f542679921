import re
import subprocess

import pytest

import madsrdf
from tests.linking.library import (
    AUSTEN,
    AUSTEN_ID,
    BASE,
    CATS,
    CATS_ID,
    NAMES,
    TWAIN,
    TWAIN_ID,
    Library,
    book,
    name,
    subject,
)


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    others = [name("n00000001", "100 1 $aTwain, Shania"), name("n00000002", "110 2 $aTwain, Mark (Firm)")]
    fields = [f"100 1 $aWho?$0{AUSTEN_ID}", "700 1 $aTwain, Mark,$d1835-1911,$eauthor.", "700 1 $eauthor."]
    fields += ["700 1 $aClemens, Samuel$0n99999999", "650  0$a.$xHistory$0sh99999999"]
    return Library(tmp_path_factory.mktemp("shelf") / "site").load(TWAIN, AUSTEN, *others, book(*fields))


@pytest.mark.parametrize(
    ("field", "expected"),
    [("100/1", [AUSTEN_ID]), ("700/1", [TWAIN_ID, "n00000001"]), ("700/2", []), ("700/3", [TWAIN_ID]), ("650", [])],
)
def test_suggest_goes_by_number_or_else_by_nearness_within_the_kind(shelf, field, expected):
    assert [row["authority"] for row in shelf.table("suggest", "b1", field)] == [f"{NAMES}/{one}" for one in expected]


def test_the_report_has_a_row_for_each_field(shelf):
    first, *rest = shelf.table("report")
    assert list(first) == ["bib", "field", "status", "reason", "heading", "authority", "authorized_heading"]
    assert (first["heading"], first["authorized_heading"]) == ("Who?", "Austen, Jane, 1775-1817")
    assert [row["field"] for row in rest] == ["650/1", "700/1", "700/2", "700/3"]
    assert shelf.table("report", "--status", "inconsistent") == [first]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["add", "b9", "700/1", TWAIN_ID], 1, "no bib"),
        (["add", "b1", "700", TWAIN_ID], 1, "say which"),
        (["add", "b1", "700/9", TWAIN_ID], 1, "no linkable field"),
        (["add", "b1", "700/" + "9" * 5000, TWAIN_ID], 1, "not a field"),
        (["add", "b1", "245/1", TWAIN_ID], 1, "rules"),
        (["add", "b1", "700/1", "nobody"], 1, "no authority"),
        (["remove", "b1", "700/1"], 1, "not linked"),
        (["remove"], 2, "--broken"),
        (["remove", "b1", "700/1", "--broken"], 2, "--broken"),
    ],
)
def test_a_mistake_gets_a_message(shelf, arguments, status, words):
    assert words in shelf.links(*arguments, status=status).stderr


def test_each_change_is_logged_with_its_time(library):
    library.load(TWAIN, book("700 1 $aMark.")).links("add", f"{BASE}/bibs/b1", "700/1", f"{NAMES}/{TWAIN_ID}")
    library.links("remove", "b1", "700/1")
    log = library.table("log")
    changes = [(row["action"], row["bib"], row["field"]) for row in log]
    assert changes == [("link", "b1", "700/1"), ("unlink", "b1", "700/1")]
    assert all(re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:]{8}Z", row["time"]) for row in log)


def test_a_mistaken_link_leaves_none_of_its_subdivisions_in_the_next(library):
    library.load(CATS, subject("sh00000001", "150   $aDogs$xTraining"), book("650  0$aKittens$zPeru."))
    for number in ("sh00000001", CATS_ID):
        library.links("add", "b1", "650", number)
    assert library.fields() == ["650  0$aCats$zPeru."]


@pytest.mark.parametrize("suffix", ["mrc", "xml", "mrk"])
def test_an_export_loads_again_as_the_same_state(library, tmp_path, suffix):
    fields = ["100 1 $aClemens, Samuel,$d1835-1910,$eauthor.", "500   $aCosts {dollar}5 & <more>, é 漢."]
    fields += ["650  0$aFelis catus$zPeru.", "700 1 $aJane.", "955   $aWithheld"]
    library.load(TWAIN, AUSTEN, CATS, book(*fields)).links("auto", "--by-heading")
    library.links("accept", "b1", "100")
    library.links("accept", "b1", "650")
    library.links("add", "b1", "700", AUSTEN_ID)
    report, first = library.table("report"), library.export(suffix).read_bytes()
    library.site.load(library.export(suffix))
    assert (library.table("report"), library.export(suffix).read_bytes()) == (report, first)
    assert library.fields() == [
        "100 1 $aTwain, Mark,$d1835-1910,$eauthor.",
        "500   $aCosts $5 & <more>, é 漢.",
        "650  0$aCats$zPeru.",
        "700 1 $aAusten, Jane,$d1775-1817.",
        "955   $aWithheld",
    ]
    fresh = Library(tmp_path / "fresh").load(TWAIN, AUSTEN, CATS)
    fresh.site.load(library.export(suffix))
    assert fresh.said() == library.said()
    assert {row["status"] for row in fresh.table("report")} == {"linked"}


@pytest.mark.parametrize("notes", [["x" * 10_000], ["x" * 9_000] * 12], ids=["field", "record"])
def test_a_record_too_long_for_iso_2709_is_reported_and_left_out(library, tmp_path, notes):
    library.load(book(*(f"500   $a{note}" for note in notes)), book(number="b2"))
    assert "bibs/b1" in library.links("export", "-o", tmp_path / "out.mrc", status=3).stderr
    assert [record["001"].data for record in madsrdf.read(tmp_path / "out.mrc")] == ["b2"]
    assert [record["001"].data for record in madsrdf.read(library.export("xml"))] == ["b1", "b2"]


@pytest.mark.needs("yaz")
@pytest.mark.parametrize(("suffix", "form"), [("mrc", "marc"), ("xml", "marcxml")])
def test_yaz_reads_an_export_without_complaint(library, suffix, form):
    library.load(TWAIN, book(f"100 1 $aClemens, Samuel,$d1835-1910.$0{TWAIN_ID}", "500   $aé 漢"))
    dumped = subprocess.run(["yaz-marcdump", "-i", form, library.export(suffix)], capture_output=True, check=True)
    lines = dumped.stdout.decode().strip().splitlines()
    assert (dumped.stderr, [line[:3] for line in lines[1:]]) == (b"", ["001", "008", "100", "245", "500"])
    assert lines[3].endswith(f"$a Twain, Mark, $d 1835-1910. $0 {TWAIN_ID}")


@pytest.mark.parametrize("rule", ["600", "600$a"])
def test_what_is_withheld_is_in_no_report_log_or_triple(library, rule):
    library.load(TWAIN, AUSTEN, book("600 10$aSecret.", "700 1 $aJane,$eillustrator.$uSecret."))
    library.links("add", "b1", "600", TWAIN_ID)
    library.links("add", "b1", "700", AUSTEN_ID)
    library.configure(f'withhold = ["{rule}", "700$e$u"]')
    assert list(library.states()) == ["700/1"]
    assert library.said() == {("contributor", f"{BASE}/rwo/agents/{AUSTEN_ID}")}
    assert not re.search("Secret|Twain|illustrator", str(library.table("log") + library.table("report")))
