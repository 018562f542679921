"""Installs what tests/optional.py lists: `python -m tests.install_tools`.

It writes only into the virtual environment, unless it is told to use apt-get.
"""

import argparse
import os
import shutil
import subprocess
import sys

from tests.optional import NEEDS, OLD_SQLITES, TOOLS

ACTIONLINT = TOOLS / "actionlint"


def from_debian():
    packages = [need.debian_package for need in NEEDS.values() if need.debian_package and not need.is_met]
    packages += [] if NEEDS["axe"].is_met or shutil.which("npm") else ["npm"]
    if packages:
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
        subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, check=True)


def install(what, program, *arguments):
    """Returns whether it could."""
    if not (path := shutil.which(program)):
        print(f"{what} was not installed, because {program} is not on PATH.", file=sys.stderr)
        return False
    print(f"Installing {what} in {TOOLS}", flush=True)
    return subprocess.run([path, *arguments]).returncode == 0


def from_npm():
    options = ["--silent", "--no-audit", "--no-fund", "--no-save", "--prefix", TOOLS]
    return NEEDS["axe"].is_met or install("axe-core", "npm", "install", *options, "axe-core@4")


def from_conda_forge(package, folder):
    options = ["--yes", "--quiet", "--root-prefix", TOOLS / "micromamba", "--override-channels", "-c", "conda-forge"]
    is_there = (folder / "bin").is_dir()
    return is_there or install(package, "micromamba", "create", *options, "--prefix", folder, package)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--apt", action="store_true", help="also install Debian's packages, which takes root")
    if parser.parse_args().apt:
        from_debian()
    installed = [from_npm(), from_conda_forge("actionlint", ACTIONLINT)]
    if NEEDS["shared-sqlite"].is_met:
        installed += [from_conda_forge(f"sqlite={version}", folder) for version, folder in OLD_SQLITES.items()]
    sys.exit(not all(installed))


if __name__ == "__main__":
    main()
