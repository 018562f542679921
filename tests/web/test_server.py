import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest

from madsrdf.errors import MadsrdfError
from madsrdf.site.sparql.pool import MAX_WAITING
from madsrdf.web.server import free_address
from tests.server import fetch, free_port, running
from tests.web.library import ENDLESS, RECORDS, TWAIN, loaded, sparql


def until(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.needs("posix")
@pytest.mark.parametrize("is_ctrl_c", [True, False], ids=["Ctrl-C", "SIGTERM"])
def test_a_server_full_of_slow_queries_answers_look_ups_and_stops_cleanly(tmp_path, is_ctrl_c):
    site = loaded(tmp_path / "site", *RECORDS, query_seconds=600, query_processes=1)
    port, log = free_port(), tmp_path / "log"
    url = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "madsrdf", "serve", "--site", str(site.directory), "--port", str(port)]
    with (
        ThreadPoolExecutor(MAX_WAITING + 2) as clients,
        log.open("w") as output,
        running(command, port, stdout=output, stderr=subprocess.STDOUT) as process,
    ):
        server = psutil.Process(process.pid)
        assert fetch(url + sparql("ASK {}")).status == 200
        slow = [clients.submit(fetch, url + sparql(ENDLESS)) for _ in range(MAX_WAITING + 2)]
        [refused] = until(lambda: [query.result() for query in slow if query.done()])
        assert (refused.status, b"too many queries" in refused.body) == (503, True)

        for path in (f"{TWAIN}.ttl", "/authorities/suggest2?q=twain", "/search?q=twain"):
            assert b"Twain" in fetch(url + path).body
        assert sum(query.done() for query in slow) == 1

        family = [server, *server.children(recursive=True)]
        listening = [found for member in family for found in member.net_connections() if found.status == "LISTEN"]
        assert {found.laddr.ip for found in listening} == {"127.0.0.1"}
        try:
            # A terminal sends Ctrl-C to every process of the job.
            for member in family if is_ctrl_c else [server]:
                member.send_signal(signal.SIGINT if is_ctrl_c else signal.SIGTERM)
            assert process.wait(90) == 0
            until(lambda: not any(map(is_alive, family)))
        finally:
            for member in filter(is_alive, family):
                member.kill()
    assert "Traceback" not in log.read_text()


def test_a_port_in_use_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(MadsrdfError, match="--port"):
        free_address("127.0.0.1", taken.getsockname()[1])


REPORTING_SERVER = """
import ctypes, sys
from madsrdf.web.server import serve

def report_heaps(environ, start_response):
    ctypes.CDLL(None).malloc_stats()
    start_response("200 OK", [])
    return []

def application():
    return report_heaps

if __name__ == "__main__":
    serve(application, "127.0.0.1", int(sys.argv[1]), 1)
"""


@pytest.mark.needs("glibc")
def test_the_threads_of_a_server_share_one_heap(tmp_path):
    script, log, port = tmp_path / "server.py", tmp_path / "log", free_port()
    script.write_text(REPORTING_SERVER)
    with log.open("w") as output, running([sys.executable, script, str(port)], port, stderr=output):
        assert fetch(f"http://127.0.0.1:{port}/").status == 200
    assert [line for line in log.read_text().splitlines() if line.startswith("Arena")] == ["Arena 0:"]
