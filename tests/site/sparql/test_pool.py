import subprocess
import sys

import psutil
import pytest

from madsrdf.errors import QueryError
from madsrdf.site.settings import Settings
from madsrdf.site.sparql.pool import QueryPool
from madsrdf.site.sparql.worker import Request


def numbers(digits):
    """A pattern with ten to the power of `digits` solutions."""
    return " ".join(f"VALUES ?v{number} {{ 0 1 2 3 4 5 6 7 8 9 }}" for number in range(digits))


def run(pool, query, snapshot=""):
    return pool.run(Request(query, "http://example.org/", snapshot, "text/csv", "application/n-triples"))[1]


def pool_and_worker(**settings):
    pool, before = QueryPool(Settings(**settings)), set(psutil.Process().children())
    assert run(pool, "ASK {}") == b"true"
    [worker] = set(psutil.Process().children()) - before
    return pool, worker


@pytest.mark.parametrize(
    ("settings", "query", "words"),
    [
        ({"query_seconds": 2}, f"SELECT (COUNT(*) AS ?n) {{ {numbers(14)} }}", "time limit of 2 seconds"),
        (
            {"query_memory_mb": 150, "query_seconds": 120},
            f'SELECT * {{ {numbers(9)} BIND(CONCAT(STR(?v0), "{"x" * 2000}") AS ?long) }} ORDER BY ?long',
            "memory limit of 150 MB",
        ),
    ],
    ids=["time", "memory"],
)
def test_a_query_past_a_limit_is_ended_and_the_next_runs(settings, query, words):
    pool, worker = pool_and_worker(**settings)
    with pytest.raises(QueryError, match=words) as stopped:
        run(pool, query)
    assert stopped.value.status == 503
    assert not worker.is_running()
    assert run(pool, "ASK {}") == b"true"


def test_a_result_is_whole_or_refused():
    pool, worker = pool_and_worker(query_result_mb=1)

    def rows(count):
        return f'SELECT ("{"x" * 1022}" AS ?{"v" * 1022}) {{ {numbers(4)} }} LIMIT {count}'

    assert len(run(pool, rows(1023))) == 2**20
    for query in (rows(1024), f"SELECT * {{ {numbers(14)} }}", f"CONSTRUCT {{ [] <a:p> ?v0 }} {{ {numbers(14)} }}"):
        with pytest.raises(QueryError, match="limit of 1 MB") as refused:
            run(pool, query)
        assert refused.value.status == 413
    assert worker.is_running()


def test_a_query_that_overflows_the_stack_harms_no_other():
    pool = QueryPool(Settings())
    with pytest.raises(QueryError, match="deeply nested"):
        run(pool, "ASK { FILTER" + "(" * 49_000 + "1" + ")" * 49_000 + "}")
    assert run(pool, "ASK {}") == b"true"


def test_a_missing_store_says_what_to_do(tmp_path):
    with pytest.raises(QueryError, match="madsrdf rebuild") as refused:
        run(QueryPool(Settings()), "ASK {}", str(tmp_path / "gone"))
    assert refused.value.status == 503


def test_a_worker_that_cannot_start_is_not_blamed_on_the_query(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with pytest.raises(QueryError, match="cannot be started") as refused:
        run(QueryPool(Settings()), "ASK {}")
    assert refused.value.status == 503


@pytest.mark.needs("posix")
def test_a_worker_starts_under_a_server_of_low_priority():
    program = "import os; os.nice(6); from madsrdf.site.sparql.worker import main; main()"
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        assert worker.stdout.readline() == b"\n"
    assert worker.returncode == 0
