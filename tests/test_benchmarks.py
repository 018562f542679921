import io
import os
import subprocess
import sys
from statistics import mean

import pytest

import madsrdf
from benchmarks import serving
from benchmarks.growing import Growth
from benchmarks.invented import Inventor
from madsrdf.marc.formats import iso2709
from tests.corpus import CORPUS, ROOT, needs_corpus
from tests.server import fetch, free_port, running
from tests.site.sites import rows


@pytest.fixture(scope="module")
def invented():
    return Growth(None)


def test_the_seed_decides_the_invented_records():
    assert Inventor(1).bibs(5) == Inventor(1).bibs(5) != Inventor(2).bibs(5)


def test_invented_records_load_without_a_warning(invented, tmp_path):
    summary = madsrdf.Site(tmp_path).load(io.BytesIO(b"".join(invented.records(1000))))
    assert (summary.added, summary.warning_kinds) == (1000, {})


def test_names_alone_are_all_in_the_scheme_of_names(invented, tmp_path):
    site = madsrdf.Site(tmp_path)
    site.load(io.BytesIO(b"".join(invented.names(40))))
    assert rows(site, "SELECT scheme, count(*) FROM records GROUP BY scheme") == [("names", 40)]


def test_there_are_enough_source_notes_to_change(invented):
    assert sum(b"t.p. (" in record for record in invented.records(1000)) > 100


@needs_corpus
@pytest.mark.parametrize("measure", [len, lambda record: record.count(iso2709.FIELD_END)], ids=["bytes", "fields"])
def test_invented_records_are_about_as_large_as_real_ones(invented, measure):
    own, real = (mean(map(measure, growth.records(8000))) for growth in (invented, Growth(CORPUS)))
    assert own == pytest.approx(real, rel=0.1)


def test_without_wrk_the_benchmark_says_what_it_left_out(tmp_path):
    command = [sys.executable, "-m", "benchmarks.run", "--parts", "serving"]
    output = subprocess.check_output(command, cwd=ROOT, env=os.environ | {"PATH": str(tmp_path)}, text=True)
    assert output.startswith("Left out: serving")


@pytest.mark.needs("posix", "wrk")
def test_wrk_counts_answers_and_failures(tmp_path):
    port = free_port()
    with running([sys.executable, ROOT / "benchmarks/empty_server.py", str(port)], port):
        url = f"http://127.0.0.1:{port}"
        assert fetch(url).status == 200
        rate = serving.wrk(url, ["/", "/absent"], tmp_path, connections=1, seconds=1)
    assert 0 < rate.failures < rate.requests
