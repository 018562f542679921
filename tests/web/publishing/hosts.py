"""A published folder behind nginx, Apache or a plain file host, on loopback."""

import sys
from contextlib import contextmanager

from madsrdf.site.summary import Reporter
from madsrdf.web.publishing.publisher import publish
from tests.optional import APACHE, NGINX
from tests.server import free_port, running

_APACHE_MODULES = ("mpm_event", "authz_core", "dir", "mime", "headers", "negotiation", "rewrite")


def published(site, folder, is_plain=False):
    return publish(site.directory, folder, Reporter(), is_plain)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "writer.lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def _nginx(top, folder, scratch, port):
    paths = "".join(f"{kind}_temp_path {scratch};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    server = f"listen 127.0.0.1:{port}; set $madsrdf_folder {folder}; include {folder}/nginx.conf;"
    (scratch / "conf").write_text(
        f"daemon off; master_process off; pid {scratch}/pid; events {{}}"
        f"http {{ access_log off; {paths} server {{ {server} }} }}"
    )
    return [NGINX, "-e", "stderr", "-c", scratch / "conf"]


def _apache(top, folder, scratch, port):
    lines = [f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so" for name in _APACHE_MODULES]
    lines += [f"Listen 127.0.0.1:{port}", "ServerName 127.0.0.1", f"PidFile {scratch}/pid", "TypesConfig /dev/null"]
    lines += ["User nobody", "Group nogroup", f"ErrorLog {scratch}/errors", f"DocumentRoot {top}"]
    lines += [f"<Directory {top}>", "Options FollowSymLinks MultiViews", "AllowOverride All", "</Directory>"]
    (scratch / "conf").write_text("\n".join(lines) + "\n")
    return [APACHE, "-DFOREGROUND", "-d", scratch, "-f", scratch / "conf"]


def _plain(top, folder, scratch, port):
    return [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "--directory", top, str(port)]


@contextmanager
def hosted(kind, top, folder, scratch):
    """`top` is the folder of the host's root, in which `folder` lies."""
    port = free_port()
    command = {"nginx": _nginx, "apache": _apache, "plain": _plain}[kind](top, folder, scratch, port)
    with running(command, port, start_new_session=True):
        yield f"http://127.0.0.1:{port}"
