"""Follows docs/tutorial.md as a reader would, and compares what happens with what the page shows.

The page is read in order:

- A `console` block has commands after `$ `, each with its whole output. `...` stands for anything.
- Any other block is a file, and the sentence before it ends in "as `NAME`:" or "to the end of `NAME`:".
- In the text, each <http://localhost:8000/...> is opened, and "press Ctrl-C" stops the server.

The one liberty taken is that the server has a free port in place of 8000.
"""

import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from contextlib import ExitStack

import pytest

from tests.corpus import DATA, ROOT
from tests.server import fetch, free_port, running

PAGE = (ROOT / "docs/tutorial.md").read_text("utf-8")
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n", re.S | re.M)
ADDRESS = "http://localhost:8000"
MADSRDF = shutil.which("madsrdf", path=sysconfig.get_path("scripts"))


def fits(shown, printed):
    pattern = ".*".join(map(re.escape, shown.strip().split("...")))
    return re.fullmatch(pattern, "\n".join(line.rstrip() for line in printed.strip().splitlines()), re.S) is not None


class Reader:
    """Someone at a terminal in an empty folder, who does what the page says."""

    def __init__(self, folder, server):
        self.folder, self.server = folder, server
        self.port = free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self.environment = os.environ | {"PYTHONIOENCODING": "utf-8", "no_proxy": "127.0.0.1"}
        self.commands_run = 0

    def follow(self, page):
        *parts, closing_text = BLOCK.split(page)
        for text, kind, block in zip(parts[0::3], parts[1::3], parts[2::3], strict=True):
            self.read(text)
            if kind == "console":
                before, *commands = re.split(r"^\$ ", block, flags=re.M)
                assert not before, f"output without a command: {before}"
                for command in commands:
                    self.type(*command.split("\n", 1))
            else:
                self.save(text, block)
        self.read(closing_text)

    def read(self, text):
        for path in re.findall(f"<{ADDRESS}(.*?)>", text):
            answer = fetch(self.address + path, headers={"Accept": "text/html"})
            if answer.status == 303:
                answer = fetch(self.address + path + ".html")
            assert (answer.status, answer.headers.get_content_type()) == (200, "text/html"), path
        if "press Ctrl-C" in text:
            self.server.close()

    def save(self, text, content):
        instruction = re.search(r"(as|to the end of) `([^`]+)`:$", " ".join(text.split()))
        assert instruction, f"the page does not say what to do with this block:\n{content}"
        with open(self.folder / instruction[2], "w" if instruction[1] == "as" else "a", encoding="utf-8") as file:
            file.write(content)

    def type(self, command, shown):
        program, *arguments = shlex.split(command)
        if program == "curl":
            printed = self.run(["curl", *(argument.replace(ADDRESS, self.address) for argument in arguments)])
        else:
            assert program == "madsrdf", f"this test cannot run {command}"
            start = self.serve if arguments[0] == "serve" else self.run
            printed = start([MADSRDF, *arguments])
        self.compare(command, shown, printed.replace(f"site{os.sep}", "site/").replace(f"backups{os.sep}", "backups/"))
        self.commands_run += 1

    def compare(self, command, shown, printed):
        assert fits(shown, printed), f"$ {command}\nThe page shows:\n{shown}\nIt printed:\n{printed}"

    def run(self, command):
        # Unbuffered, so that data and messages come in the order that a terminal shows.
        environment = self.environment | {"PYTHONUNBUFFERED": "1"}
        done = subprocess.run(
            command, cwd=self.folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300
        )
        assert done.returncode == 0, done.stdout.decode()
        return done.stdout.decode()

    def serve(self, command):
        log = self.folder / "server.log"
        with open(log, "wb") as output:
            options = {"cwd": self.folder, "env": self.environment, "stdout": output, "stderr": output}
            self.server.enter_context(running([*command, "--port", str(self.port)], self.port, **options))
        assert fetch(f"{self.address}/health").status == 200
        return log.read_text("utf-8").replace(f":{self.port}/", ":8000/")


@pytest.mark.needs("curl")
def test_every_command_of_the_tutorial_prints_what_the_page_shows(tmp_path):
    shutil.copytree(DATA, tmp_path / "data")
    with ExitStack() as server:
        reader = Reader(tmp_path, server)
        reader.follow(PAGE)
    assert reader.commands_run == len(re.findall(r"^\s*\$ ", PAGE, re.M)) > 15


def test_no_command_stands_where_it_would_not_be_run():
    text = BLOCK.sub("", PAGE)
    assert [line for line in text.splitlines() if line.startswith(("    ", "\t")) or "```" in line] == []


def test_only_the_dots_in_shown_output_are_left_open():
    assert fits("Read 1 record.\n...\nDone.\n", "Read 1 record.\r\nMore.\r\nDone.\r\n")
    assert not fits("Read 1 record.\n", "Read 1 record.\nMore.\n")
    assert not fits("Read 1 record.\n", "Read 2 records.\n")
