import shutil
import subprocess
import sys

import pytest

from tests.corpus import DATA, ROOT, STANDARDS_VARIABLE
from tests.old_sqlite import environment_with_sqlite, needs_old_sqlite
from tests.optional import OLD_SQLITES

LACKING = """
import pytest

@pytest.mark.needs("marcxml-schema", "ontology")
def test_lacks_two(): 1 / 0

@pytest.mark.needs("marcxml-schema")
def test_lacks_one(): 1 / 0
"""
UNVALIDATED = f"""
from pathlib import Path
from tests.conversions import mads_of, marc_records

def test_converts(): assert mads_of(marc_records(Path({str(DATA / "names.mrk")!r}))[0]).find("m:authority")
def test_converts_nothing(): pass
"""
UNLISTED = "import pytest\npytest.importorskip('no_such_module')"
OF_PLATFORM = """
import pytest
from tests.optional import NEEDS, Need

NEEDS["vms"] = Need("VMS", False, is_of_platform=True)

@pytest.mark.needs("vms", "ontology")
def test_elsewhere(): 1 / 0
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs some tests under the suite's own conftest.py, on a machine that has none of the standards."""
    monkeypatch.setenv(STANDARDS_VARIABLE, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PYTHONUTF8", "1")
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    shutil.copy(ROOT / "tests/conftest.py", tmp_path)
    (tmp_path / "test_plain.py").write_text("def test_plain(): pass")

    def run(source, *options):
        (tmp_path / "test_some.py").write_text(source, encoding="utf-8")
        command = [sys.executable, "-m", "pytest", *options]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return result.returncode, " ".join(result.stdout.split())

    return run


def test_a_run_ends_with_each_cause_its_cost_and_its_remedy(run):
    status, output = run(LACKING + UNVALIDATED, "-n", "1")
    assert status == 0, output
    assert "Missing: the MARCXML schema. 2 tests were skipped. Put MARC21slim.xsd" in output
    assert "Missing: the MADS/RDF ontology. 1 test was skipped." in output
    assert "Missing: the MADS 2.1 schema. 1 test ran WITHOUT validating" in output


@pytest.mark.parametrize(
    ("source", "processes", "expected", "words"),
    [
        pytest.param(LACKING, "1", 1, "The run fails", id="skipped"),
        pytest.param(UNVALIDATED, "0", 1, "The run fails", id="unvalidated"),
        pytest.param(UNLISTED, "1", 1, "no_such_module", id="unlisted"),
        pytest.param(OF_PLATFORM, "0", 0, "Missing: VMS. 1 test was skipped.", id="platform"),
    ],
)
def test_no_skips_excuses_only_the_platform(run, source, processes, expected, words):
    status, output = run(source, "--no-skips", "-n", processes)
    assert (status, words in output) == (expected, True), output


@needs_old_sqlite
@pytest.mark.parametrize("version", OLD_SQLITES)
def test_a_child_process_runs_on_the_old_sqlite(version):
    program = "import sqlite3; print(*sqlite3.connect('').execute('SELECT sqlite_version()').fetchone())"
    found = subprocess.check_output([sys.executable, "-c", program], env=environment_with_sqlite(version), text=True)
    assert found.strip() == version
