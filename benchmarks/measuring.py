"""Timing commands, and the memory of all their processes together."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import psutil

MADSRDF = str(Path(sys.executable).with_name("madsrdf"))

_BARE_READ = "import pymarc, sys\nfor record in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    published: float = 0.0
    """For a first load, the seconds until its site's URIs answered."""


def megabytes_of(process: psutil.Process) -> float:
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total / 2**20


def measured(*command: object, catalogue: Path | None = None) -> Run:
    started, peak, published = time.perf_counter(), 0.0, 0.0
    has_ended = threading.Event()

    def watch() -> None:
        nonlocal peak, published
        while not has_ended.wait(0.25):
            peak = max(peak, megabytes_of(process))
            if catalogue and not published and catalogue.exists():
                published = time.perf_counter() - started

    with psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        threading.Thread(target=watch, daemon=True).start()
    has_ended.set()
    if process.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} ended with status {process.returncode}")
    return Run(time.perf_counter() - started, peak, published)


def bare_read(path: Path) -> float:
    return measured(sys.executable, "-c", _BARE_READ, path).seconds


def two_bare_reads(path: Path) -> float:
    """The mean time of two at once. Virtual cores may slow each other down."""
    with ThreadPoolExecutor(2) as pool:
        return mean(pool.map(bare_read, [path, path]))


def quickest(*commands: list[str], times: int = 30) -> list[float]:
    """The best time of each, run in turn."""

    def once(command: list[str]) -> float:
        started = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - started

    rounds = [[once(command) for command in commands] for _ in range(times)]
    return [min(seconds) for seconds in zip(*rounds, strict=True)]


def typical(runs: list[Run]) -> Run:
    seconds, megabytes, published = zip(*runs, strict=True)
    return Run(mean(seconds), max(megabytes), mean(published))


def show(work: str, figure: str, ratio: float, most: float | None = None, least: float | None = None) -> None:
    holds = (most is None or ratio <= most) and (least is None or ratio >= least)
    target = f"at most {most:g}" if most is not None else f"at least {least:g}"
    print(f"{work:<52} {figure:<40} {ratio:>8.2f}  {target:<14} {'holds' if holds else 'MISSED'}", flush=True)
