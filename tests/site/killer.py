"""Runs a command on copies of a site, and kills each run at another step of the writer's work.

Usage: killer.py FOLDER RUNS ARGUMENT... copies FOLDER/site, if there is one, to FOLDER/killed/STEP.
"""

import os
import shutil
import signal
import sys
from pathlib import Path

import madsrdf.cli.terminal  # noqa: F401 - imported once, and not again by each run
from madsrdf.cli import main

WATCHED_FILES = ("writing.py", "flushing.py", "transactions.py")
WATCHED_FUNCTIONS = {
    "add_or_overlay",
    "flush",
    "resolve",
    "share_files",
    "remove",
    "insert",
    "pending",
    "stage_base",
    "use_staged",
}


def run(folder, name, arguments, fatal_step=None):
    site = folder / "killed" / name
    if (folder / "site").exists():
        shutil.copytree(folder / "site", site)
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    steps = []

    def step(frame, event, _):
        code = frame.f_code
        is_watched = code.co_filename.endswith(WATCHED_FILES) or code.co_name in WATCHED_FUNCTIONS
        if event == "return" and is_watched and code.co_name not in steps[-1:]:
            if len(steps) == fatal_step:
                os.kill(os.getpid(), signal.SIGKILL)
            steps.append(code.co_name)

    try:
        sys.setprofile(step)
        main([*arguments, "--workers", "1", "--site", str(site)], standalone_mode=False)
        sys.setprofile(None)
        (folder / "steps").write_text("\n".join(steps))
    finally:
        os._exit(0)


if __name__ == "__main__":
    folder, runs, arguments = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]
    run(folder, "never", arguments)
    steps = (folder / "steps").read_text().split("\n")
    commit = len(steps) - 1 - steps[::-1].index("transaction")
    for number in {*range(0, len(steps), max(len(steps) // runs, 1)), *range(commit - 3, commit + 2)}:
        assert run(folder, str(number), arguments, number) == -signal.SIGKILL
