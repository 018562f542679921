"""Makes format-3.zip. Run it with the Python of an installation of commit 9d5cc0e, from the root of that checkout.

It has a password, and a log with changes from the command line and from a browser, one of which was undone.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from madsrdf.linking.codes import Origin
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.links.jobs import LinkJobs
from tests.linking.library import AUSTEN, AUSTEN_ID, CATS, PASSWORD, TWAIN, TWAIN_ID, Library, book

RECORDS = [TWAIN, AUSTEN, CATS, book("100 1 $aClemens, S.", "700 1 $aAusten, J.", "650  0$aCats.", "650  0$aOwls.")]

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        library = Library(Path(name, "site")).load(*RECORDS)
        library.run("password", input=PASSWORD + "\n")
        library.links("auto", "--by-heading")
        library.links("add", "b1", "100/1", TWAIN_ID)
        library.links("undo")
        with SiteDirectory(library.path).changing() as change:
            jobs = LinkJobs(change, Origin.BROWSER, "192.0.2.7")
            jobs.add(jobs.bib("b1"), "700/1", AUSTEN_ID)
        for command in ("log", "report"):
            Path(name, f"{command}.json").write_text(library.links(command, "--to", "json").stdout, "utf-8")
        for log in Path(name).glob("site/triples/*/LOG*"):
            log.unlink()
        shutil.make_archive(sys.argv[1].removesuffix(".zip"), "zip", name)
