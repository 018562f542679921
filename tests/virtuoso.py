"""A real Virtuoso on loopback, for the tests of the external store."""

import subprocess
from contextlib import contextmanager

import pytest

from tests.server import free_port, running

needs_virtuoso = pytest.mark.needs("virtuoso")

MAX_ROWS = 5000
PASSWORD = "dba"


class Virtuoso:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        (folder / "virtuoso.ini").write_text(
            f"[Parameters]\nServerPort = 127.0.0.1:{free_port()}\nDisableUnixSocket = 1\n"
            f"[HTTPServer]\nServerPort = 127.0.0.1:{self.port}\nServerThreads = 10\n"
            f"[SPARQL]\nResultSetMaxRows = {MAX_ROWS}\n"
        )

    def settings(self, graph):
        return {
            "query": f"{self.url}/sparql",
            "update": f"{self.url}/sparql-auth",
            "graph_store": f"{self.url}/sparql-graph-crud-auth",
            "graph": graph,
            "user": "dba",
            "auth": "digest",
        }

    @contextmanager
    def up(self):
        (self.folder / "virtuoso.lck").unlink(missing_ok=True)
        command = ["virtuoso-t", "-f", "-c", "virtuoso.ini"]
        with running(command, self.port, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            yield self
