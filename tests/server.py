"""A real server on loopback, for tests."""

import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from typing import NamedTuple

import psutil


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(command, port, **options):
    """A process that is ready when it accepts connections. It and its children end with the block."""
    process = subprocess.Popen(command, **options)
    try:
        deadline = time.monotonic() + 120
        while True:
            assert process.poll() is None, f"{command} ended with status {process.returncode}"
            assert time.monotonic() < deadline, f"{command} did not start"
            with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                break
            time.sleep(0.05)
        yield process
    finally:
        with suppress(psutil.Error):
            for member in [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]:
                with suppress(psutil.Error):
                    member.kill()
        process.wait()


@contextmanager
def server_process(site, *arguments, port=None):
    port = port or free_port()
    command = [sys.executable, "-m", "madsrdf", "serve", "--site", str(site), "--port", str(port), *map(str, arguments)]
    with running(command, port) as process:
        yield f"http://127.0.0.1:{port}", process


@contextmanager
def running_server(site, *arguments, port=None):
    with server_process(site, *arguments, port=port) as (url, _):
        yield url


class Answer(NamedTuple):
    status: int
    headers: object
    body: bytes


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *arguments):
        return None


def fetch(url, data=None, headers=None, method=None):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), _NoRedirects)
    try:
        answer = opener.open(urllib.request.Request(url, data, headers or {}, method=method), timeout=120)
    except urllib.error.HTTPError as error:
        answer = error
    with answer:
        return Answer(answer.status, answer.headers, answer.read())
