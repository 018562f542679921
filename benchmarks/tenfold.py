"""Records of awkward shapes, at one size and at ten times that: python -m benchmarks.tenfold [WORDS OF A ROW]"""

import gc
import io
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from xml.sax.saxutils import escape

import madsrdf
from benchmarks.measuring import show
from tests.records import BIB_008, LOCAL_008
from tests.site.sites import run

SMALL = 200
MOST = 15

Steps = Iterator[tuple[str, Callable[[], object]]]
"""Pieces of work by their names. They are done in turn, on one site."""

_DOCUMENTS = ("ttl", "nt", "rdf", "json", "marcxml.xml")


def _record(kind: str, fixed: str, number: str, lines: Iterable[str]) -> str:
    """Each line is a tag, two indicators and subfields, as in `100 1_ $aBerg, Ada`."""
    fields = "".join(
        f'<datafield tag="{line[:3]}" ind1="{line[4]}" ind2="{line[5]}">'.replace("_", " ")
        + "".join(f'<subfield code="{text[0]}">{escape(text[1:])}</subfield>' for text in line.split("$")[1:])
        + "</datafield>"
        for line in lines
    )
    leader = f"<leader>00000n{kind} a2200000n  4500</leader>"
    control = f'<controlfield tag="001">{number}</controlfield><controlfield tag="008">{fixed}</controlfield>'
    return f"<record>{leader}{control}{fields}</record>"


def authority(number: str, *lines: str) -> str:
    return _record("z ", LOCAL_008, number, lines)


def bib(number: str, *lines: str) -> str:
    return _record("am", BIB_008, number, ["245 10 $aHarbours", *lines])


def load(site: madsrdf.Site, records: Iterable[str]) -> None:
    """As MARCXML, since ISO 2709 cannot hold a record of thousands of fields."""
    text = f'<collection xmlns="http://www.loc.gov/MARC21/slim">{"".join(records)}</collection>'
    site.load(io.BytesIO(text.encode()), workers=1)


def _check(site: madsrdf.Site) -> None:
    run("check", "--to", "csv", "--site", site.directory)


def _link(site: madsrdf.Site) -> None:
    run("links", "auto", "--by-heading", "--workers", 1, "--site", site.directory)


def _documents(site: madsrdf.Site, path: str, *others: str) -> Steps:
    client = madsrdf.create_app(site.directory).test_client()

    def get(*suffixes: str) -> None:
        for suffix in suffixes:
            if (status := client.get(f"{path}.{suffix}").status_code) != 200:
                raise SystemExit(f"{path}.{suffix} answers {status}")

    client.get(f"{path}.html?warm")  # compiles the templates
    yield "its page", partial(get, "html")
    yield ".jsonld", partial(get, "jsonld")
    yield "its other documents", partial(get, *_DOCUMENTS, *others)


def narrower_terms(site: madsrdf.Site, size: int) -> Steps:
    terms = [authority(f"t{n}", f"150 __ $aBoats of class {n}", "550 __ $wg$aBoats") for n in range(size)]
    yield "load", partial(load, site, [authority("top", "150 __ $aBoats"), *terms])
    yield from _documents(site, "/authorities/local/top", "skos.ttl", "madsxml.xml")


def variants_and_notes(site: madsrdf.Site, size: int) -> Steps:
    fields = ("400 1_ $aBerg{}, A.", "500 1_ $aDahl{}, Eva", "670 __ $aLetter {}$bsigned", "680 __ $iNote {}")
    lines = [field.format(n) for field in fields for n in range(size // 2)]
    others = [authority(f"b{n}", f"100 1_ $aBerg{n}, A") for n in range(size // 2)]
    yield "load", partial(load, site, [authority("a", "100 1_ $aBerg, Ada", *lines), *others])
    yield "check", partial(_check, site)
    yield from _documents(site, "/authorities/local/a", "skos.ttl", "madsxml.xml")


def fields_of_a_bib(site: madsrdf.Site, size: int) -> Steps:
    terms = [authority(f"t{n}", f"150 __ $aBoats{n}") for n in range(size // 2)]
    lines = [line for n in range(size // 2) for line in (f"650 _4 $aBoats{n}$vMaps", f"700 1_ $aBerg{n}, Ada")]
    yield "load", partial(load, site, [*terms, authority("maps", "185 __ $vMaps"), bib("b", *lines)])
    yield "linking", partial(_link, site)
    yield "load in reverse", partial(load, site, [bib("b", *reversed(lines))])
    yield from _documents(site, "/bibs/b")


def one_heading(site: madsrdf.Site, size: int) -> Steps:
    lines = ("150 __ $aBoats", "550 __ $wg$aBoats")
    bibs = [bib(f"b{n}", f"650 _4 $aBoats$xClass {n}") for n in range(size)]
    yield "load", partial(load, site, [*(authority(f"t{n}", *lines) for n in range(size)), *bibs])
    yield "check", partial(_check, site)
    yield "load of one more", partial(load, site, [authority("last", *lines)])
    yield "linking", partial(_link, site)


def one_number(site: madsrdf.Site, size: int) -> Steps:
    number = "(OCoLC)77"
    terms = [
        authority(f"t{n}", f"035 __ $a{number}", f"150 __ $aBoats{n}", f"550 __ $aShips$0{number}") for n in range(size)
    ]
    bibs = [bib(f"b{n}", f"650 _4 $aBoats{n}$0{number}") for n in range(size)]
    yield "load", partial(load, site, [*terms, *bibs])
    yield "check", partial(_check, site)


def one_variant(site: madsrdf.Site, size: int) -> Steps:
    terms = [authority(f"t{n}", f"150 __ $aBoats{n}", "450 __ $aShips", "550 __ $aShips") for n in range(size)]
    bibs = [bib(f"b{n}", f"650 _4 $aShips$0t{n}", "650 _4 $aShips$vMaps") for n in range(size)]
    yield "load", partial(load, site, [*terms, *bibs])
    yield "linking", partial(_link, site)


SHAPES = (narrower_terms, variants_and_notes, fields_of_a_bib, one_heading, one_number, one_variant)


def _cpu_seconds(shape: Callable[[madsrdf.Site, int], Steps], size: int) -> dict[str, float]:
    seconds = {}
    with tempfile.TemporaryDirectory(prefix="madsrdf-bench-", ignore_cleanup_errors=True) as folder:
        for name, work in shape(madsrdf.Site(folder), size):
            gc.collect()
            started = time.process_time()
            work()
            seconds[name] = time.process_time() - started
    return seconds


def rows(only: str = "", size: int = SMALL) -> None:
    print(f"CPU time at {10 * size:,} against {size:,}:")
    for shape in SHAPES:
        if only in (name := shape.__name__.replace("_", " ")):
            _cpu_seconds(shape, 2)  # imports what the work needs
            small, large = _cpu_seconds(shape, size), _cpu_seconds(shape, 10 * size)
            for work, seconds in large.items():
                # Windows counts CPU time in steps of 16 ms.
                ratio = seconds / (small[work] or 0.016)
                show(f"{name}: {work}", f"{seconds:.2f} s against {small[work]:.3f} s", ratio, most=MOST)


if __name__ == "__main__":
    rows(" ".join(sys.argv[1:]))
