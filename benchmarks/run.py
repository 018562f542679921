"""Measures each target of docs/performance.md beside its baseline: python -m benchmarks.run --records 100000"""

import argparse
import filecmp
import shutil
import sys
import tempfile
from itertools import islice
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from benchmarks import serving
from benchmarks.growing import Growth
from benchmarks.measuring import MADSRDF, Run, bare_read, measured, quickest, show

SMALL, MIDDLE = 10_000, 100_000
SHARES = {
    "a document fetched before": 0.5,
    "Turtle, never fetched": 0.1,
    "label": 0.3,
    "suggest2": 0.2,
    "SPARQL by label": 0.1,
}


class Figures(NamedTuple):
    records: int
    site: Path
    convert: Run
    load: Run
    update: float


def at_size(growth: Growth, records: int, folder: Path, is_shown: bool) -> Figures:
    marc, site = growth.write(folder / f"{records}.mrc", records), folder / f"site-{records}"
    one, two = folder / "one.nt", folder / "two.nt"
    # A shared machine's speed drifts, so the baseline is taken between the runs that it is compared with.
    reads = [bare_read(marc)] if is_shown else []
    alone = measured(MADSRDF, "convert", marc, "-o", one, "--workers", 1) if is_shown else None
    reads += [bare_read(marc)] if is_shown else []
    convert = measured(MADSRDF, "convert", marc, "-o", two, "--workers", 2)
    load = measured(MADSRDF, "load", marc, "--site", site, "--workers", 2)
    if alone:
        read = mean([*reads, bare_read(marc)])
        print(f"At {records:,} records, which pymarc reads in {read:.1f} s:")
        show("convert --to nt, one worker", f"{alone.seconds:.1f} s", alone.seconds / read, most=6)
        show("two workers against one", f"{convert.seconds:.1f} s", alone.seconds / convert.seconds, least=1.7)
        if not filecmp.cmp(one, two, shallow=False):
            raise SystemExit("one worker and two wrote different files")
        show("load, two cores", f"{load.seconds:.1f} s", load.seconds / read, most=8)
    two.unlink()
    sizes = {
        name: sum(file.stat().st_size for file in site.glob(pattern))
        for name, pattern in (("catalogue", "*.sqlite"), ("triple store", "triples/*/*"))
    }
    disk = ", ".join(
        f"{name} {size / records / 1000:.1f} kB" for name, size in (sizes | {"MARC": marc.stat().st_size}).items()
    )
    print(
        f"({records:,} records: convert {convert.seconds:.0f} s, load {load.seconds:.0f} s; for each record, {disk})",
        flush=True,
    )
    return Figures(records, site, convert, load, median(update(growth, site, folder, turn) for turn in range(3)))


def update(growth: Growth, site: Path, folder: Path, turn: int) -> float:
    """Loads a hundred records with a changed source note."""
    cited = (record for record in growth.records(SMALL) if record[6:7] == b"z" and b"t.p. (" in record)
    changed = folder / "changed.mrc"
    changed.write_bytes(b"".join(record.replace(b"t.p. (", b"p. %d (" % turn) for record in islice(cited, 100)))
    return measured(MADSRDF, "load", changed, "--site", site).seconds


def link_by_heading(growth: Growth, figures: Figures, folder: Path) -> None:
    bibs = folder / "bibs.mrc"
    with bibs.open("wb") as file:
        file.writelines(record for record in growth.records(figures.records) if record[6:7] != b"z")
    before, linking = (
        bare_read(bibs),
        measured(MADSRDF, "links", "auto", "--by-heading", "--site", figures.site).seconds,
    )
    read = mean([before, bare_read(bibs)])
    show(
        f"linking bibs by heading, at {figures.records:,}",
        f"{linking:.1f} s against {read:.1f} s",
        linking / read,
        most=6,
    )


def growth_rows(smallest: Figures, smaller: Figures, largest: Figures) -> None:
    scale = f"{largest.records:,} against {smaller.records:,}"
    for name, most in (("convert", 500), ("load", 2048)):
        run, before = getattr(largest, name), getattr(smaller, name)
        each, each_before = run.seconds / largest.records * 1e6, before.seconds / smaller.records * 1e6
        show(f"{name}, {scale}", f"{each:.0f} against {each_before:.0f} µs a record", each / each_before, most=1.3)
        show(f"{name}, MB in all processes at {largest.records:,}", "", run.megabytes, most=most)
    figure = f"{largest.update:.2f} s against {smallest.update:.2f} s"
    show(
        f"100 changed records, {largest.records:,} against {smallest.records:,}",
        figure,
        largest.update / smallest.update,
        most=3,
    )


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
    rate, memory = serving.mixed_load(largest.site, folder)
    show(
        "a minute of mixed load: look-ups that failed",
        f"of {rate.requests:,}; 99th percentile {rate.p99_ms:.0f} ms",
        rate.failures,
        most=0,
    )
    early, late = max(memory[20:40]), max(memory[40:])
    show(
        "the server's memory, last third against middle",
        f"{late:.0f} MB against {early:.0f} MB",
        late / early,
        most=1.1,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=MIDDLE)
    parser.add_argument("--corpus", type=Path, default=Path("../shared/corpus"))
    arguments = parser.parse_args()
    if not shutil.which("wrk") or not arguments.corpus.is_dir() or arguments.records <= SMALL:
        parser.error(f"the benchmark needs wrk on PATH, the corpus, and more than {SMALL:,} records")
    own, click = quickest(MADSRDF, "--help"), quickest(sys.executable, "-c", "import click")
    show("madsrdf --help", f"{own * 1000:.0f} ms against {click * 1000:.0f} ms", own / click, most=1.5)
    growth, shown = Growth(arguments.corpus), min(MIDDLE, arguments.records)
    with tempfile.TemporaryDirectory(prefix="madsrdf-bench-") as name:
        folder, sizes = Path(name), []
        for records in sorted({SMALL, shown, arguments.records}):
            sizes.append(at_size(growth, records, folder, records == shown))
            if records == shown:
                link_by_heading(growth, sizes[-1], folder)
        growth_rows(sizes[0], sizes[-2], sizes[-1])
        serving_rows(sizes[0], sizes[-1], folder)


if __name__ == "__main__":
    main()
