"""All that some tests need and a machine may lack. A test names a row: `@pytest.mark.needs("yaz")`."""

import os
import platform
import shutil
import sqlite3  # noqa: F401 - loads the library that sqlite_library() looks for
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.corpus import CORPUS, STANDARDS, STANDARDS_VARIABLE

TOOLS = Path(sys.prefix)
AXE = TOOLS / "node_modules/axe-core/axe.min.js"
# Those of RHEL 8 and RHEL 9, and one that is too old.
OLD_SQLITES = {version: TOOLS / "sqlite" / version for version in ("3.26.0", "3.34.0", "3.25.3")}

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
APACHE = shutil.which("apache2") or shutil.which("apache2", path="/usr/sbin")
OPENREFINE = Path("/usr/share/openrefine")
ONTOLOGY = next((path for path in sorted(STANDARDS.glob("madsrdf*")) if path.suffix in (".rdf", ".nt", ".nq")), None)


@dataclass(frozen=True)
class Need:
    what: str
    is_met: bool
    how_to_get: str = "It depends on the platform, so there is nothing to install."
    is_of_platform: bool = False
    debian_package: str = ""


def _program(what, path, package):
    return Need(what, bool(path), f"On Debian or Ubuntu: sudo apt-get install {package}", debian_package=package)


def _standard(what, is_met, files):
    return Need(what, is_met, f"Put {files} in a folder, and set {STANDARDS_VARIABLE} to that folder's path.")


def _platform(what, is_met):
    return Need(what, is_met, is_of_platform=True)


def _has(*names):
    return all((STANDARDS / name).exists() for name in names)


def _can_make_links():
    with tempfile.TemporaryDirectory() as folder:
        try:
            Path(folder, "link").symlink_to("nowhere")
        except OSError:
            return False
    return True


def sqlite_library():
    """The shared library from which this Python takes SQLite, if it takes it from one on Linux."""
    mapped = psutil.Process().memory_maps() if sys.platform == "linux" else []
    return next((region.path for region in mapped if Path(region.path).name.startswith("libsqlite3.so")), None)


NEEDS = {
    "corpus": Need(
        "the corpus of real records",
        CORPUS.is_dir(),
        "It is the project's private test material, kept at ../shared/corpus, and you cannot download it."
        " The project's own CI runs these tests.",
    ),
    "mads-schema": _standard(
        "the MADS 2.1 schema",
        _has("mads-2-1.xsd", "xlink.xsd", "xml.xsd"),
        "mads-2-1.xsd from the Library of Congress (https://www.loc.gov/standards/mads/),"
        " and the xlink.xsd and xml.xsd that it imports,",
    ),
    "marcxml-schema": _standard(
        "the MARCXML schema",
        _has("MARC21slim.xsd"),
        "MARC21slim.xsd from the Library of Congress (https://www.loc.gov/standards/marcxml/)",
    ),
    "ontology": _standard(
        "the MADS/RDF ontology",
        bool(ONTOLOGY),
        "the ontology from the Library of Congress (https://www.loc.gov/standards/mads/rdf/),"
        " saved as madsrdf.rdf or madsrdf.nt,",
    ),
    "sparql-protocol": _standard(
        "the W3C's SPARQL protocol suite (most of its cases count as one test here)",
        _has("sparql-protocol/manifest.ttl"),
        "the SPARQL 1.1 protocol tests of the W3C's repository rdf-tests, as sparql-protocol/,",
    ),
    "reconciliation-schemas": _standard(
        "the JSON schemas of the Reconciliation Service API",
        _has("reconciliation-0.2/manifest.json"),
        "the schemas of version 0.2 of that specification, as reconciliation-0.2/,",
    ),
    "chromium": _program("the browser Chromium", CHROMIUM, "chromium"),
    "curl": _program("the web client curl", shutil.which("curl"), "curl"),
    "nginx": _program("the web server nginx", NGINX, "nginx-light"),
    "openrefine": _program("the data cleaner OpenRefine", shutil.which("openrefine"), "openrefine"),
    "apache": _program("the web server Apache", APACHE, "apache2-bin"),
    "rapper": _program("the RDF parser rapper", shutil.which("rapper"), "raptor2-utils"),
    "virtuoso": _program("the triple store Virtuoso", shutil.which("virtuoso-t"), "virtuoso-opensource-7-bin"),
    "wrk": _program("the load generator wrk", shutil.which("wrk"), "wrk"),
    "yaz": _program("the MARC converter yaz-marcdump", shutil.which("yaz-marcdump"), "yaz"),
    "axe": Need(
        "the accessibility checker axe-core",
        AXE.exists(),
        "Install npm, and run `make test-tools`, which puts it in .venv.",
    ),
    "old-sqlite": Need(
        f"SQLite {', '.join(OLD_SQLITES)}",
        all((folder / "lib").is_dir() for folder in OLD_SQLITES.values()),
        "Install micromamba, and run `make test-tools`, which puts conda-forge's builds in .venv.",
    ),
    "posix": _platform("Unix signals, terminals and limits", os.name == "posix"),
    "glibc": _platform("the GNU C library", platform.libc_ver()[0] == "glibc"),
    "symlinks": _platform("the right to make symbolic links", _can_make_links()),
    "shared-sqlite": _platform("a Python on Linux that takes SQLite from a shared library", bool(sqlite_library())),
}

checks_left_out = set()
"""The rows for lack of which the running test has checked less."""


def can_check_with(name):
    """For a check within a test that is worth running without it. The end of the run reports each False."""
    if not NEEDS[name].is_met:
        checks_left_out.add(name)
    return NEEDS[name].is_met
