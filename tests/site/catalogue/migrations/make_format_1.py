"""Makes format-1.zip. Run it with the Python of an installation of commit d8a84e6, from the root of that checkout.

The archive holds `site/`, and in `published/` what that release said of the site. Later releases must say the same.
"""

import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from click.testing import CliRunner

import madsrdf
from madsrdf.cli import main
from tests.records import authority, bib, stream

COMMANDS = {
    "dump.nt": ("dump", "--to", "nt"),
    "dump.xml": ("dump", "--to", "mads"),
    "report.csv": ("links", "report", "--to", "csv"),
    "log.csv": ("links", "log", "--to", "csv"),
    "export.mrk": ("links", "export", "--to", "mrk", "-o", "-"),
    "check.csv": ("check", "--to", "csv"),
}
ADDRESSES = {
    "feed.json": "/activitystreams/feed/1",
    "suggest.json": "/authorities/suggest2?q=ma&count=50",
    "health.json": "/health",
}


def person(number, heading, *more, **options):
    return authority(number, f"100 1 $a{heading}", *more, **options)


def book(number, *lines, **options):
    return bib(number, f"245 10$aBook {number}", *lines, **options)


FIRST = [
    *(person(f"p{n}", f"Marsh, Ida,$d19{n}0-") for n in range(1, 9)),
    person("w1", "Marsh, Ida,$d1910-$tTide songs"),
    authority("t1", "150   $aSluices", "450   $aWater gates"),
    book("plain", "100 1 $aMarsh, Ida,$d1910-$0p1", "240 10$aTide songs$0w1", "650  4$aWater gates$xRepair"),
    book("renamed", "700 1 $aMarsh, Ida,$d1920-$0p2"),
    book("deleted-authority", "700 1 $aMarsh, Ida,$d1930-$0p3", "710 2 $aNobody$0nothing"),
    book("loses-field", "700 1 $aMarsh, Ida,$d1940-$0p4", "700 1 $aMarsh, Ida,$d1950-$0p5"),
    book("edited", "700 1 $aMarsh, Ida,$d1960-$0p6"),
    book("doubtful", "700 1 $aReed, Tom$0p7", "650  0$aSluices", "650  4$aWeirs", "651  4$aSluices$0t1"),
    book("broken", "700 1 $aMarsh, Ida,$d1980-$0p8"),
    book("by-hand", "700 1 $aMarsh, I.,$eeditor of $5 books", "700 1 $aMarsh, Ida,$d1980-$0p8"),
]
SECOND = [
    person("p2", "Marsh, Ida,$d1920-1999"),
    person("p3", "Marsh, Ida,$d1930-", status="d"),
    book("loses-field"),
    book("edited", "700 1 $aMarsh, Otto$0p6"),
]
THIRD = [person("p7", "Marsh, Ida,$d1970-", "010   $azz 00000001"), person("p1", "Marsh, Ida,$d1910-2001")]


def run(site, *arguments):
    result = CliRunner().invoke(main, [*arguments, "--site", str(site)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout_bytes


def published(site):
    found = {name: run(site, *arguments) for name, arguments in COMMANDS.items()}
    client = madsrdf.create_app(site).test_client()
    return found | {name: client.get(address).data for name, address in ADDRESSES.items()}


def make(folder):
    site = madsrdf.Site(folder / "site")
    site.load("data", stream(*FIRST))
    run(site.directory, "links", "auto", "--by-heading")
    run(site.directory, "links", "add", "by-hand", "700/1", "p1")
    site.load(stream(book("broken", "700 1 $aMarsh, Ida,$d1980-$0p7")))
    run(site.directory, "links", "remove", "--broken")
    site.load(stream(*SECOND))
    run(site.directory, "links", "update")
    run(site.directory, "links", "remove", "deleted-authority", "700/1")
    run(site.directory, "links", "remove", "loses-field", "700/1")
    # These are the names in format 1's release.
    with import_module("madsrdf.site.directory").SiteDirectory(site.directory).changing() as change:
        jobs = import_module("madsrdf.site.link_jobs").LinkJobs(change, "browser at 192.0.2.7")
        jobs.remove(jobs.bib("by-hand"), "700/2")
    site.load(stream(*THIRD))
    (folder / "published").mkdir()
    for name, data in published(site.directory).items():
        (folder / "published" / name).write_bytes(data)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        make(Path(name))
        snapshots = sorted(Path(name).glob("site/triples/*"), key=lambda path: int(path.name.partition("-")[0]))
        shutil.rmtree(snapshots[0])  # it is kept only for queries that were running
        for log in snapshots[1].glob("LOG*"):
            log.unlink()
        shutil.make_archive(sys.argv[1].removesuffix(".zip"), "zip", name)
