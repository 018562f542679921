"""Many libraries run RHEL 8, with SQLite 3.26, or RHEL 9, with 3.34."""

import subprocess
import sys

import pytest

from tests.corpus import DATA, ROOT
from tests.old_sqlite import environment_with_sqlite, needs_old_sqlite
from tests.site.sites import COMMAND

pytestmark = needs_old_sqlite

# Between them, these run every statement of the catalogue.
TESTS = [
    *("site/catalogue/migrations", "site/catalogue/test_compression.py", "site/test_directory.py"),
    *("site/load/test_updates.py", "site/load/test_overlay.py", "site/links/test_commands.py", "site/search"),
    *("site/links/test_states.py", "checks", "web/routes/test_browsing.py", "web/routes/test_lookups.py"),
    *("web/routes/test_links.py", "web/routes/test_feed.py", "web/pages/test_pages.py"),
    *("web/routes/test_schemes.py", "web/lookups/test_limits.py"),
    *("site/links/test_undo.py", "site/links/test_unmatched.py", "site/reverting"),
]


def python(version, *arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment_with_sqlite(version), cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize("version", ["3.26.0", "3.34.0"])
def test_the_catalogues_tests_pass(version, tmp_path):
    assert python(version, "-c", "import sqlite3; print(sqlite3.sqlite_version)").stdout.strip() == version
    options = ["-q", "-x", "-p", "no:cacheprovider", "--basetemp", tmp_path, "-k", "not kill"]
    result = python(version, "-m", "pytest", *options, *(f"tests/{name}" for name in TESTS))
    assert result.returncode == 0, result.stdout[-3000:]


@pytest.mark.parametrize("command", [["convert", DATA], ["load", DATA]])
def test_an_older_one_is_refused_by_name(command, tmp_path):
    environment = environment_with_sqlite("3.25.3")
    result = subprocess.run([*COMMAND, *command], env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "needs SQLite 3.26 or later" in result.stderr and "has SQLite 3.25.3" in result.stderr
    assert "Traceback" not in result.stderr and not list(tmp_path.iterdir())
