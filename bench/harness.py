"""What the benchmarks share: running the command, timing, and one form of report."""

import csv
import io
import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

DGWAVE = Path(os.environ.get("DGWAVE", Path(__file__).parents[1] / "build" / "dgwave"))


def run(line: str) -> str:
    """The output of `dgwave LINE`. Its remarks are shown only if it fails."""
    command = [str(DGWAVE), *shlex.split(line)]
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"dgwave {line}\n{done.stderr}")
    return done.stdout


def rows(line: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(run(line))))


def run_helper(name: str, *arguments: str) -> str:
    """The output of the program built from bench/NAME.c."""
    command = [str(DGWAVE.parent / "bench" / name), *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(line: str) -> float:
    """Peak resident memory. GNU time measures it, since a child of Python inherits Python's."""
    with tempfile.NamedTemporaryFile("r") as record:
        command = ["time", "-f", "%M", "-o", record.name, str(DGWAVE), *shlex.split(line)]
        subprocess.run(command, check=True, capture_output=True)
        return int(record.read()) * 1024 / 1e6


def heading(title: str) -> None:
    print(f"\n{title}", flush=True)


def report(
    what: str, value: float, unit: str, at_least: float | None = None, at_most: float | None = None
) -> None:
    target = ""
    if at_least is not None:
        target = f"target >= {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    if at_most is not None:
        target = f"target <= {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    print(f"  {what:<62}{value:>10.4g} {unit:<9}{target}".rstrip(), flush=True)
