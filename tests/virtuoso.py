"""A real Virtuoso on loopback, for the tests of the external store."""

import subprocess
from contextlib import contextmanager

import pytest

from tests.server import free_port, running

needs_virtuoso = pytest.mark.needs("virtuoso")

MAX_ROWS = 5000
PASSWORD = "dba"


class Virtuoso:
    def __init__(self, folder, max_rows=MAX_ROWS, buffers=2000):
        self.folder, self.port, self.sql_port = folder, free_port(), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        (folder / "virtuoso.ini").write_text(
            f"[Parameters]\nServerPort = 127.0.0.1:{self.sql_port}\nDisableUnixSocket = 1\nDirsAllowed = .\n"
            f"NumberOfBuffers = {buffers}\nMaxDirtyBuffers = {buffers * 3 // 4}\n"
            f"[HTTPServer]\nServerPort = 127.0.0.1:{self.port}\nServerThreads = 10\n"
            f"[SPARQL]\nResultSetMaxRows = {max_rows}\n"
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

    def load_files(self, name, graph):
        """With the bulk loader, from a folder within its own, as docs/scaling.md tells."""
        script = f"ld_dir('{name}', '*.nq.gz', '{graph}'); rdf_loader_run(); checkpoint;"
        command = ["isql-vt", f"127.0.0.1:{self.sql_port}", "dba", PASSWORD, f"exec={script}"]
        subprocess.run(command, check=True, capture_output=True)

    @contextmanager
    def up(self):
        (self.folder / "virtuoso.lck").unlink(missing_ok=True)
        command = ["virtuoso-t", "-f", "-c", "virtuoso.ini"]
        with running(command, self.port, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            yield self
