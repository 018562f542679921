import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.records import authority, bib, stream
from tests.web.library import RECORDS, loaded, name, subject
from tests.web.publishing.hosts import published

AWKWARD_IDS = ["Case", "case", "CASE", "con", "nul.x", "index", "a:b", "a", "a.skos", "x.php", "é", "É", "y" * 230]
MADS_RECORD = b"""<mads xmlns="http://www.loc.gov/mads/v2"><authority><topic>From MADS</topic></authority>
<recordInfo><recordIdentifier>m1</recordIdentifier></recordInfo></mads>"""


class Copy(NamedTuple):
    site: object
    top: Path
    folder: Path
    prefix: str


def _copy(tmp_path_factory, prefix, records, is_plain):
    scratch = tmp_path_factory.mktemp("published")
    (scratch / "mads.xml").write_bytes(MADS_RECORD)
    place = name("99000010", "151   $aParis (France)")
    site = loaded(
        scratch / "site",
        *records,
        *(authority(odd, f"100 1 $aAwkward, Number {position}") for position, odd in enumerate(AWKWARD_IDS)),
        name("99000008", "151   $aRome (Italy)", "781  0$zItaly$zRome"),
        name("99000010", "151   $aParis (France)", "781  0$zFrance$zParis"),
        base=f"https://id.library.example{prefix}",
        files=[scratch / "mads.xml"],
    )
    site.load(stream(place))
    # Apache's user cannot read pytest's folders.
    with tempfile.TemporaryDirectory() as top:
        Path(top).chmod(0o755)
        published(site, folder := Path(top + prefix), is_plain)
        yield Copy(site, Path(top), folder, prefix)


@pytest.fixture(scope="package")
def at_the_root(tmp_path_factory):
    yield from _copy(tmp_path_factory, "", RECORDS, is_plain=False)


@pytest.fixture(scope="package")
def under_a_path(tmp_path_factory):
    """With lists of several pages, and with --plain."""
    many = [
        subject(f"99001{n:03}", f"150   $a{'Alloy' if n < 55 else 'Zinc'} {n}", "550   $wg$aMetals") for n in range(60)
    ]
    books = [bib(f"w{n}", "100 1 $aTwain, Mark,$d1835-1910$0(DLC)n99000001", f"245 10$aWork {n}") for n in range(22)]
    labels = ["Łódź, Æsop", "Straße, O'Brien", "Толстой, Лев", "夏目漱石", "ガラス", "İzmir, ΟΔΟΣ", "<b>Bold</b>"]
    scripts = [authority(f"s{n}", f"100 1 $a{label}") for n, label in enumerate(labels)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("madsrdf.web.publishing.search_index.NAMES_IN_A_FILE", 5)
        patch.setattr("madsrdf.web.routes.schemes.MEMBERS_IN_A_DOCUMENT", 10)
        yield from _copy(tmp_path_factory, "/id", [*RECORDS, *many, *books, *scripts], is_plain=True)
