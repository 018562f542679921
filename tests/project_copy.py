"""A copy of the project, in which a test can make a contributor's change."""

import os
import shutil
import subprocess
import sys

from tests.corpus import ROOT, STANDARDS, STANDARDS_VARIABLE


class ProjectCopy:
    def __init__(self, folder):
        self.folder = folder
        for name in ("madsrdf", "templates", "docs", "tests", "data"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "pyproject.toml", folder)

    def write(self, path, text):
        (self.folder / path).write_text(text, "utf-8")

    def edit(self, path, change):
        before = (self.folder / path).read_text("utf-8")
        assert change(before) != before
        self.write(path, change(before))

    def python(self, *arguments):
        environment = os.environ | {"PYTHONPATH": str(self.folder), STANDARDS_VARIABLE: str(STANDARDS)}
        command = [sys.executable, "-X", "utf8", *arguments]
        return subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, encoding="utf-8")
