import os
import subprocess
import sys
import zipfile

from tests.corpus import DATA, ROOT

MAIN_JOB = """
import sys, madsrdf
assert madsrdf.__file__.startswith(sys.argv[1]), madsrdf.__file__
madsrdf.Site("site").load(sys.argv[2])
client = madsrdf.create_app("site").test_client()
for path in ("/", "/static/site.css", "/authorities/samplenames/ex-p001.html", "/sparql?query=ASK{}"):
    assert client.get(path).status_code == 200, path
assert "People born between" in client.get("/sparql", headers={"Accept": "text/html"}).text
"""


def test_the_wheel_runs_the_main_job_from_another_directory(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    [wheel] = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(unpacked := tmp_path / "unpacked")
    job = subprocess.run(
        [sys.executable, "-c", MAIN_JOB, unpacked, DATA],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(unpacked)},
        capture_output=True,
        text=True,
    )
    assert job.returncode == 0, job.stderr


def test_help_imports_none_of_the_heavy_libraries():
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "madsrdf", "--help"], capture_output=True, text=True, check=True
    )
    imported = {line.rpartition("|")[2].strip() for line in imports.stderr.splitlines()}
    assert "click" in imported
    assert imported.isdisjoint({"lxml", "rdflib", "flask", "pyoxigraph", "pymarc", "rich", "sqlite3"})
