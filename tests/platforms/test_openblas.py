"""Each of Debian's three builds of OpenBLAS: in threads, and under a cap on memory."""

import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = os.environ["DGWAVE"]
SCAN = [PROGRAM, "scan", "--method", "dirk33", "--vector", "scalar"]
IN_THREADS = """
import ctypes
from concurrent.futures import ThreadPoolExecutor
import dgwave

def solve(_):
    table = dgwave.scan("gauss-3", degree=9, wavenumber="0.1:3:2", vector="scalar")  # by zgeev
    return [repr(list(table[name])) for name in table]

alone = solve(0)
with ThreadPoolExecutor(4) as pool:
    wrong = sum(result != alone for result in pool.map(solve, range(12)))
print(ctypes.CDLL("libopenblas.so.0").openblas_get_parallel(), wrong)
print(ctypes.c_int.in_dll(ctypes.CDLL(None), "overlaps").value > 0)
"""
BUILDS = ["serial", "pthread", "openmp"]


def environment(build):
    (folder,) = Path(os.environ["OPENBLAS_BUILDS"]).glob(f"usr/lib/*/openblas-{build}")
    kept = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
    return kept | {"LD_LIBRARY_PATH": str(folder)}


def run(words, build, kind=resource.RLIMIT_AS, megabytes=None):
    def cap():
        if megabytes:
            resource.setrlimit(kind, (megabytes * 10**6,) * 2)

    return subprocess.run(
        words, env=environment(build), preexec_fn=cap, capture_output=True, text=True, timeout=120
    )


@pytest.mark.parametrize("build", BUILDS)
def test_threads_take_turns_on_the_serial_build_alone(build, tmp_path):
    counter = tmp_path / "counter.so"
    source = Path(__file__).with_name("count_overlaps.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", counter], check=True)
    done = run(["env", f"LD_PRELOAD={counter}", sys.executable, "-c", IN_THREADS], build)
    assert done.returncode == 0, done.stderr
    parallel, wrong, overlapped = done.stdout.split()
    assert (int(parallel), int(wrong)) == (BUILDS.index(build), 0)
    assert overlapped == str(build != "serial")


@pytest.mark.parametrize(
    "words, kind",
    [
        ([*SCAN, "--threads", "8"], resource.RLIMIT_AS),
        ([*SCAN, "--threads", "8"], resource.RLIMIT_DATA),
        ([PROGRAM, "verify", "--case", "two-speed", "--cells", "8"], resource.RLIMIT_AS),
    ],
)
@pytest.mark.parametrize("build", BUILDS)
def test_a_cap_gives_the_result_or_a_message(build, words, kind):
    expected = run(words, build).stdout
    enough = 450 if build == "openmp" else 300
    for megabytes in range(100, 701, 50):
        done = run(words, build, kind, megabytes)
        if done.returncode == 0 or megabytes >= enough:
            assert (done.returncode, done.stdout) == (0, expected), (megabytes, done.stderr)
        else:
            assert done.returncode == 1 and "ulimit" in done.stderr, (megabytes, done.stderr)


@pytest.mark.parametrize("build", BUILDS)
def test_a_scan_uses_as_many_threads_as_openmp_offers(build):
    """OpenBLAS's own pool is held at one thread, so the others are dgwave's."""
    variables = environment(build) | {"OMP_NUM_THREADS": "3", "OPENBLAS_NUM_THREADS": "1"}
    words = [*SCAN, "--wavenumber", "0:3:1e5", "--ratio", "1:9:100"]
    with subprocess.Popen(words, env=variables, stdout=subprocess.PIPE) as scan:
        scan.stdout.read(10**5)
        threads = len(os.listdir(f"/proc/{scan.pid}/task"))
        scan.kill()
    assert threads == 3
