"""Measures each target of docs/performance.md beside its baseline: python -m benchmarks.run --records 100000"""

import argparse
import compileall
import filecmp
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from statistics import mean

import madsrdf
from benchmarks import (
    own_links,
    queries,
    reconciliation_quality,
    serving,
    serving_shortcuts,
    shortcuts,
    tenfold,
    updates,
)
from benchmarks.growing import AUTHORITY_FILES, Growth
from benchmarks.measuring import MADSRDF, Run, bare_read, measured, quickest, show, two_bare_reads, typical

PARTS = (
    "start",
    "convert",
    "names",
    "load",
    "catalogue",
    "updates",
    "linking",
    "own-links",
    "reconciling",
    "queries",
    "serving",
    "tenfold",
    "shortcuts",
)
CORPUS = Path("../shared/corpus")
SMALL, MIDDLE = 10_000, 100_000
ROUNDS = 3
SHARES = {
    "a document fetched before": 0.5,
    "Turtle, never fetched": 0.45,
    "label": 0.5,
    "suggest2": 0.4,
    "SPARQL by label": 0.1,
}


@dataclass
class Figures:
    """The file and the site of one size, with what the chosen parts have measured there."""

    records: int
    marc: Path
    site: Path
    runs: dict[str, Run] = field(default_factory=dict)
    update: float = 0.0
    kilobytes: float = 0.0


def at_size(growth: Growth, records: int, folder: Path, parts: set[str], is_shown: bool) -> Figures:
    figures = Figures(records, growth.write(folder / f"{records}.mrc", records), folder / f"site-{records}")
    if is_shown and parts & {"convert", "load"}:
        against_the_bare_read(figures, parts)
    elif "convert" in parts:
        figures.runs["convert"] = converted(figures.marc, 2)
    if parts - {"convert", "names"} and "load" not in figures.runs:
        figures.runs["load"] = loaded(figures.marc, figures.site)
    for output in folder.glob("*.nt"):
        output.unlink()
    site = figures.site
    files = {"catalogue": site.glob("*.sqlite*"), "triple store": site.glob("triples/*/*"), "MARC": [figures.marc]}
    kilobytes = {name: sum(file.stat().st_size for file in found) / records / 1000 for name, found in files.items()}
    disk = ", ".join(f"{name} {size:.1f} kB" for name, size in kilobytes.items() if size)
    times = ", ".join(f"{name} {run.seconds:.0f} s" for name, run in figures.runs.items())
    print(f"({records:,} records: {times}; for each record, {disk})", flush=True)
    if is_shown and "catalogue" in parts:
        show(f"the catalogue, kB for each record at {records:,}", "", kilobytes["catalogue"], most=2.5)
    figures.kilobytes = kilobytes["catalogue"] + kilobytes["triple store"]
    if "updates" in parts:
        figures.update = updates.a_hundred_records(growth, site)
    if is_shown and "linking" in parts:
        link_by_heading(growth, figures, folder)
    return figures


def converted(marc: Path, workers: int) -> Run:
    return measured(MADSRDF, "convert", marc, "-o", marc.with_name(f"{workers}.nt"), "--workers", workers)


def loaded(marc: Path, site: Path) -> Run:
    shutil.rmtree(site, ignore_errors=True)
    return measured(MADSRDF, "load", marc, "--site", site, "--workers", 2, catalogue=site / "catalogue.sqlite")


def against_the_bare_read(figures: Figures, parts: set[str]) -> None:
    """A shared machine's speed drifts, so all is run in turn, several times over, and the means are compared."""
    marc = figures.marc
    reads, pairs, ones, twos, loads = [], [], [], [], []
    for _ in range(ROUNDS):
        reads.append(bare_read(marc))
        if "convert" in parts:
            ones.append(converted(marc, 1))
            reads.append(bare_read(marc))
            twos.append(converted(marc, 2))
            pairs.append(two_bare_reads(marc))
            if not filecmp.cmp(marc.with_name("1.nt"), marc.with_name("2.nt"), shallow=False):
                raise SystemExit("one worker and two wrote different files")
        if "load" in parts:
            loads.append(loaded(marc, figures.site))
        for output in marc.parent.glob("*.nt"):
            output.unlink()
    read = mean(reads)
    print(f"At {figures.records:,} records, which pymarc reads in {read:.1f} s ({min(reads):.1f} to {max(reads):.1f}):")
    if "convert" in parts:
        one = typical(ones)
        two = figures.runs["convert"] = typical(twos)
        show("convert --to nt, one worker", f"{one.seconds:.1f} s", one.seconds / read, most=6)
        show("two workers against one", f"{two.seconds:.1f} s", one.seconds / two.seconds, least=1.7)
        print(f"(two bare reads at once do {2 * read / mean(pairs):.2f} times the work of one)")
    if "load" in parts:
        load = figures.runs["load"] = typical(loads)
        show("load until URIs answer, two cores", f"{load.published:.1f} s", load.published / read, most=5)
        show("load with its triple store", f"{load.seconds:.1f} s", load.seconds / read, most=8)


def names_rows(growth: Growth, records: int, folder: Path) -> None:
    names = Figures(records, folder / "names.mrc", folder / "no-site")
    with names.marc.open("wb") as file:
        file.writelines(growth.names(records))
    print("Names alone:")
    against_the_bare_read(names, {"convert"})


def link_by_heading(growth: Growth, figures: Figures, folder: Path) -> None:
    bibs = folder / "bibs.mrc"
    with bibs.open("wb") as file:
        file.writelines(record for record in growth.records(figures.records) if record[6:7] != b"z")
    before = bare_read(bibs)
    linking = measured(MADSRDF, "links", "auto", "--by-heading", "--site", figures.site).seconds
    read = mean([before, bare_read(bibs)])
    figure = f"{linking:.1f} s against {read:.1f} s"
    show(f"linking bibs by heading, at {figures.records:,}", figure, linking / read, most=6)


def linking_rows(growth: Growth, sizes: list[int], folder: Path) -> None:
    """As many bibs as authorities, at each size."""
    runs, marc, site = [], folder / "pair.mrc", folder / "site-pair"
    for size in sizes:
        with marc.open("wb") as file:
            file.writelines(chain(*growth.authorities_and_bibs(size)))
        load = loaded(marc, site)
        runs.append(measured(MADSRDF, "links", "auto", "--by-heading", "--site", site, "--workers", 2))
    shutil.rmtree(site)
    first, last = runs[0], runs[-1]
    figure = f"{last.seconds:.0f} s against {load.seconds:.0f} s"
    show(f"linking {size:,} bibs against loading them and theirs", figure, last.seconds / load.seconds, most=1)
    figure = f"{last.megabytes:.0f} MB against {first.megabytes:.0f} MB"
    show(f"its memory, {size:,} against {sizes[0]:,}", figure, last.megabytes / first.megabytes, most=1.5)


def growth_rows(name: str, most_megabytes: int, smaller: Figures, largest: Figures) -> None:
    scale = f"{largest.records:,} against {smaller.records:,}"
    run, before = largest.runs[name], smaller.runs[name]
    each, each_before = run.seconds / largest.records * 1e6, before.seconds / smaller.records * 1e6
    show(f"{name}, {scale}", f"{each:.0f} against {each_before:.0f} µs a record", each / each_before, most=1.15)
    if run.published:
        ratio = run.published / largest.records / (before.published / smaller.records)
        show(f"until URIs answer, {scale}", f"{run.published:.0f} s against {before.published:.0f} s", ratio, most=1.15)
    show(f"{name}, MB in all processes at {largest.records:,}", "", run.megabytes, most=most_megabytes)


def update_row(smallest: Figures, largest: Figures) -> None:
    scale = f"{largest.records:,} against {smallest.records:,}"
    figure = f"{largest.update:.2f} s against {smallest.update:.2f} s"
    show(f"100 changed records, {scale}", figure, largest.update / smallest.update, most=3)


def serving_rows(smallest: Figures, largest: Figures, folder: Path) -> None:
    small, large = serving.look_ups(smallest.site, folder), serving.look_ups(largest.site, folder)
    print(f"At {largest.records:,} records, against an empty Flask route:")
    for name, share in SHARES.items():
        rate, empty = large[name]
        show(name, f"{rate.per_second:,.0f} against {empty:,.0f} a second", rate.per_second / empty, least=share)
    for name, (rate, _) in large.items():
        before = small[name].rate.p99_ms
        figure = f"{rate.p99_ms:.1f} ms against {before:.1f} ms at {smallest.records:,}"
        show(f"99th percentile: {name}", figure, rate.p99_ms / before, most=3)
    for name, seconds in serving.first_searches(largest.site).items():
        show(f"{name}, the slowest at first, s", "", seconds, most=1)
    rate, memory = serving.mixed_load(largest.site, folder)
    figure = f"of {rate.requests:,}; 99th percentile {rate.p99_ms:.0f} ms"
    show("a minute of mixed load: look-ups that failed", figure, rate.failures, most=0)
    early, late = max(memory[20:40]), max(memory[40:])
    figure = f"{late:.0f} MB against {early:.0f} MB"
    show("the server's memory, last third against middle", figure, late / early, most=1.1)


def start_row() -> None:
    own, click = quickest([MADSRDF, "--help"], [sys.executable, "-c", "import click"])
    show("madsrdf --help", f"{own * 1000:.0f} ms against {click * 1000:.0f} ms", own / click, most=1.5)


def record_rows(corpus: Path | None, most_records: int, parts: set[str]) -> None:
    if corpus:
        print(f"The records are grown from the corpus at {corpus}.", flush=True)
    else:
        print("The records are grown from invented ones, not from the corpus, so compare only like with like.")
    growth, shown = Growth(corpus), min(MIDDLE, most_records)
    counts = {shown} if parts <= {"catalogue", "linking"} else {SMALL, shown, most_records}
    with tempfile.TemporaryDirectory(prefix="madsrdf-bench-") as name:
        folder = Path(name)
        sizes = [at_size(growth, records, folder, parts, records == shown) for records in sorted(counts)]
        for part, most_megabytes in (("convert", 500), ("load", 2048)):
            if part in parts:
                growth_rows(part, most_megabytes, sizes[-2], sizes[-1])
        if "load" in parts:
            show(f"the whole site, kB for each record at {sizes[-1].records:,}", "", sizes[-1].kilobytes, most=9)
        if "names" in parts:
            names_rows(growth, shown // 2, folder)
        if "updates" in parts:
            update_row(sizes[0], sizes[-1])
            updates.single_records_row(growth, sizes[-1].site)
        if "linking" in parts:
            linking_rows(growth, [min(shown, 2 * SMALL), shown], folder)
        if "queries" in parts:
            queries.rows(sizes[-2].site, sizes[-1].site)
        if "serving" in parts:
            serving_rows(sizes[0], sizes[-1], folder)
        if "shortcuts" in parts:
            print(f"How many times as long the plain way takes, at {sizes[0].records:,} records or fewer:")
            shortcuts.work_rows(growth, sizes[0].site)
            if sys.platform == "linux":
                from benchmarks import small_cache

                small_cache.row(growth)
            if shutil.which("wrk"):
                serving_shortcuts.rows(sizes[-1].site, folder)
            else:
                print("Left out: the server's shortcuts, because wrk is not on PATH.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=MIDDLE, help=f"the largest size, more than {SMALL:,}")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="measure only these")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--corpus", type=Path, help=f"the corpus, if it is not at {CORPUS}")
    source.add_argument("--invented", action="store_true", help="use invented records even if the corpus is there")
    arguments = parser.parse_args()
    if arguments.records <= SMALL:
        parser.error(f"--records must be more than {SMALL:,}, the size that it is compared with")
    corpus = arguments.corpus or (CORPUS if CORPUS.is_dir() and not arguments.invented else None)
    if corpus and (missing := [name for name in (*AUTHORITY_FILES, "bibs") if not (corpus / name).exists()]):
        parser.error(f"{corpus} is not the corpus: it has no {missing[0]}")
    lacks_wrk = "serving" in arguments.parts and not shutil.which("wrk")
    parts = set(arguments.parts) - ({"serving"} if lacks_wrk else set())
    # As pip does when it installs. Without bytecode, each start of a process would compile the source again.
    compileall.compile_dir(Path(madsrdf.__file__).parent, quiet=1)
    if "start" in parts:
        start_row()
    if "own-links" in parts and corpus:
        own_links.rows(corpus / "koha")
    elif "own-links" in parts:
        print("Left out: own-links, because it needs a real library's records from the corpus.")
    if "reconciling" in parts:
        reconciliation_quality.rows(corpus)
    if "tenfold" in parts:
        tenfold.rows()
    if parts := parts - {"start", "own-links", "reconciling", "tenfold"}:
        record_rows(corpus, arguments.records, parts)
    if lacks_wrk:
        print("Left out: serving (look-ups and the mixed load), because wrk is not on PATH.")
        print("On Debian or Ubuntu: sudo apt-get install wrk")


if __name__ == "__main__":
    main()
