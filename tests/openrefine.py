"""A real OpenRefine on loopback, which keeps its data in a given folder and can look up no other host."""

import json
import socket
import subprocess
from contextlib import contextmanager
from urllib.parse import urlencode

from tests.optional import OPENREFINE
from tests.server import fetch, free_port, running


class OpenRefine:
    def __init__(self, url):
        self.url = url

    def get(self, command, **parameters):
        return fetch(f"{self.url}/command/core/{command}?{urlencode(parameters)}").body

    def post(self, command, data, headers=None, **parameters):
        parameters["csrf_token"] = json.loads(self.get("get-csrf-token"))["token"]
        return fetch(f"{self.url}/command/core/{command}?{urlencode(parameters)}", data, headers)

    def know_only(self, service):
        """While it knows of no service, its pages add Wikidata's."""
        known = json.loads(fetch(service).body) | {"url": service, "name": "Known already"}
        known["ui"] = {"handler": "ReconStandardServicePanel", "access": "json"}
        value = urlencode({"value": json.dumps(json.dumps([known]))}).encode()
        self.post("set-preference", value, name="reconciliation.standardServices")
        assert [one["url"] for one in self.services()] == [service]

    def services(self):
        return json.loads(json.loads(self.get("get-preference", name="reconciliation.standardServices"))["value"])

    def project_of(self, tsv):
        """Returns its id. The page for making projects is never opened, because it checks for an update."""
        options = json.dumps({"encoding": "UTF-8", "separator": "\t"})
        parts = {'"project-file"; filename="names.tsv"': tsv, '"project-name"': "names", '"options"': options}
        body = "".join(f"--part\r\nContent-Disposition: form-data; name={n}\r\n\r\n{v}\r\n" for n, v in parts.items())
        headers = {"Content-Type": "multipart/form-data; boundary=part"}
        answer = self.post("create-project-from-upload", f"{body}--part--\r\n".encode(), headers)
        return answer.headers["Location"].rpartition("=")[2]


@contextmanager
def openrefine(folder):
    """Java is started directly, since Debian's script takes 1.4 GB, writes in the home folder and opens a browser."""
    port = free_port()
    folder.mkdir()
    (folder / "hosts").write_text(f"127.0.0.1 localhost {socket.gethostname()}\n")
    properties = {
        "refine.headless": "true",
        "refine.interface": "127.0.0.1",
        "refine.host": "127.0.0.1",
        "refine.port": port,
        "refine.webapp": OPENREFINE / "webapp",
        "refine.data_dir": folder / "data",
        "user.home": folder,
        "java.io.tmpdir": folder,
        "python.cachedir": folder / "jython",
        "jdk.net.hosts.file": folder / "hosts",
    }
    options = ["-Xmx400m", "-XX:TieredStopAtLevel=1", *(f"-D{name}={value}" for name, value in properties.items())]
    command = ["java", "-cp", str(OPENREFINE / "server/*"), *options, "com.google.refine.Refine"]
    with (folder / "log").open("w") as log, running(command, port, cwd=folder, stdout=log, stderr=subprocess.STDOUT):
        yield OpenRefine(f"http://127.0.0.1:{port}")
