import re
import subprocess

import pytest

from tests.corpus import ROOT
from tests.optional import NGINX
from tests.server import free_port

pytestmark = pytest.mark.needs("posix", "nginx")

# What Debian has under /var once nginx is installed, as far as nginx could use it.
FRESH_FOLDERS = ("var/cache", "var/lib/nginx", "var/log/nginx", "var/tmp", "var/www/html")


def checked_on_a_fresh_debian(configuration, root):
    """`nginx -t`, beside Debian's default server, with every path of /var moved into a root that has nothing else."""
    for folder in FRESH_FOLDERS:
        (root / folder).mkdir(parents=True)
    temporary = "".join(
        f"{kind}_temp_path /var/lib/nginx/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    default = "server { listen 80 default_server; root /var/www/html; server_name _; }"
    http = f"{temporary} access_log /var/log/nginx/access.log;\n{configuration}\n{default}"
    http = re.sub(r"(?<=\s)/var/", f"{root}/var/", http).replace("listen 80", f"listen 127.0.0.1:{free_port()}")
    (root / "nginx.conf").write_text(f"pid {root}/pid; events {{}} http {{ {http} }}")
    return subprocess.run([NGINX, "-t", "-e", "stderr", "-c", root / "nginx.conf"], capture_output=True, text=True)


def test_the_documented_configuration_passes_with_no_folder_made_by_hand(tmp_path):
    checked = checked_on_a_fresh_debian((ROOT / "docs/nginx.conf").read_text(), tmp_path)
    assert checked.returncode == 0, checked.stderr
    assert "[warn]" not in checked.stderr


def test_a_cache_in_a_folder_that_debian_lacks_would_not(tmp_path):
    checked = checked_on_a_fresh_debian("proxy_cache_path /var/cache/nginx/a keys_zone=a:1m;", tmp_path)
    assert checked.returncode == 1 and "No such file or directory" in checked.stderr
