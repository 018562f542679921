import gzip
import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

import psutil
import pytest
from lxml import html

import madsrdf
from tests.corpus import DATA, ROOT
from tests.optional import NGINX
from tests.server import fetch, free_port, running, server_process

pytestmark = pytest.mark.needs("posix", "nginx")

AUSTEN = "/authorities/samplenames/ex-p001"


def nginx_configuration(folder, port, replica_ports):
    """The documented configuration, on this test's ports and folders."""
    documented = (ROOT / "docs/nginx.conf").read_text().replace("listen 80", f"listen 127.0.0.1:{port}")
    for given, own in zip((8001, 8002), replica_ports, strict=True):
        documented = documented.replace(f":{given};", f":{own};")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    log = f"log_format replica $upstream_addr; access_log {folder}/replicas replica;"
    http = temporary + log + documented.replace("/var/cache/madsrdf-nginx", f"{folder}/cache")
    return f"daemon off; pid {folder}/pid; events {{}} http {{ {http} }}"


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    port, replica_ports, sites = free_port(), [free_port(), free_port()], tmp_path_factory.mktemp("replicas")
    base = f"http://127.0.0.1:{port}/id"
    madsrdf.Site(sites / "primary").load(DATA, base_uri=base)
    with ExitStack() as stack:
        servers = []
        for name, own in zip("ab", replica_ports, strict=True):
            backup = [sys.executable, "-m", "madsrdf", "backup", sites / name, "--site", sites / "primary"]
            subprocess.run(backup, check=True)
            with (sites / name / "madsrdf.toml").open("a") as settings:
                settings.write("read_only = true\ncache_seconds = 300\n")
            servers.append(stack.enter_context(server_process(sites / name, port=own)))
        # nginx's workers run as another user, who cannot enter pytest's folders.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        os.chmod(folder, 0o755)
        (folder / "nginx.conf").write_text(nginx_configuration(folder, port, replica_ports))
        stack.enter_context(running([NGINX, "-e", "stderr", "-c", folder / "nginx.conf"], port))
        yield base, servers, folder / "replicas", sites / "a"


def test_uris_pages_queries_and_dumps_work_under_the_sub_path(deployment):
    base = deployment[0]
    for accept, suffix in [("text/turtle", "ttl"), ("text/html", "html")] * 2:
        answer = fetch(base + AUSTEN, headers={"Accept": accept})
        assert (answer.status, answer.headers["Location"]) == (303, f"/id{AUSTEN}.{suffix}")
    links = html.fromstring(fetch(base + AUSTEN + ".html").body).xpath("//@href | //@src | //@action")
    assert all(link.startswith(("/id/", "#", "http")) for link in links)
    assert json.loads(fetch(base + "/reconcile").body)["view"]["url"] == base + "/authorities/{{id}}"
    ask = quote(f"ASK {{ <{base}{AUSTEN}> a skos:Concept }}")
    assert json.loads(fetch(f"{base}/sparql?query={ask}").body)["boolean"]
    assert f"<{base}{AUSTEN}>".encode() in gzip.decompress(fetch(base + "/dumps/all.nt.gz").body)


def test_replicas_agree_on_validators_so_either_can_resume_or_revalidate(deployment):
    (first, _), (second, _) = deployment[1]
    assert fetch(first + "/id/health").body == fetch(second + "/id/health").body
    for path in (AUSTEN + ".ttl", AUSTEN + ".jsonld", AUSTEN + ".html"):
        etag = fetch(f"{first}/id{path}").headers["ETag"]
        assert fetch(f"{second}/id{path}", headers={"If-None-Match": etag}).status == 304
    whole = fetch(first + "/id/dumps/all.ttl.gz")
    rest = fetch(second + "/id/dumps/all.ttl.gz", headers={"Range": "bytes=100-", "If-Range": whole.headers["ETag"]})
    assert (rest.status, rest.body) == (206, whole.body[100:])


def test_the_proxy_keeps_documents_but_not_the_health_check(deployment):
    base = deployment[0]
    assert [fetch(base + "/bibs/ex-b001.nt").headers["X-Cache"] for _ in range(2)] == ["MISS", "HIT"]
    assert [fetch(base + "/health").headers["X-Cache"] for _ in range(2)] == ["MISS", "MISS"]


def test_a_replica_cannot_be_changed(deployment):
    with pytest.raises(madsrdf.SiteError, match="read-only replica"):
        madsrdf.Site(deployment[3]).load(DATA)


def test_both_replicas_share_the_load_and_one_is_enough(deployment):
    base, servers, log, _ = deployment
    assert [fetch(base + "/health").status for _ in range(6)] == [200] * 6
    assert {url.removeprefix("http://") for url, _ in servers} <= set(log.read_text().split())
    lost = psutil.Process(servers[0][1].pid)
    for process in (lost, *lost.children(recursive=True)):
        process.kill()
    assert [fetch(base + "/health").status for _ in range(6)] == [200] * 6
