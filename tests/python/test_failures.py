"""Errors, warnings, Ctrl-C, threads and processes."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import dgwave
import numpy as np
import pytest


@pytest.mark.parametrize(
    "method, options, words",
    [
        ("dirk222", {}, "did you mean 'dirk22'"),
        ("dirk22", {"degre": 2}, "^degre is not an option here; did you mean 'degree'"),
        ("dirk22", {"ratio": 1, "courant": 1}, "give ratio or courant"),
        ("dirk22", {"space": "nothing"}, r"^space: .* dgwave.spaces\(\)"),
        ("dirk22", {"degree": 1.5}, "degree must be a whole number"),
        ("dirk22", {"wavenumber": []}, "wavenumber: the list is empty"),
        ("dirk22", {"wavenumber": [1, np.nan]}, "^wavenumber"),
        ("dirk22", {"wavenumber": np.ones((2, 2))}, "^wavenumber"),
        ("dirk22", {"wavenumber": np.array([1j])}, "not a real number"),
        ("dirk22", {"ratio": "1\0 5"}, "NUL"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_keyword(method, options, words):
    with pytest.raises(ValueError, match=words) as caught:
        dgwave.scan(method, **options)
    assert caught.type is dgwave.InputError


def test_a_run_that_blows_up_keeps_its_last_good_state():
    unstable = pytest.warns(dgwave.ResultWarning, match="unstable")
    with unstable, pytest.raises(dgwave.ComputationError) as caught:
        dgwave.solve("smooth", "euler", degree=1, cells=4, ratio=6, steps=2000)
    assert 0 < caught.value.table.parts["summary"].row()["steps"] < 2000


def test_warnings_point_at_the_caller():
    with pytest.warns(dgwave.ResultWarning) as caught:
        table = dgwave.properties(gamma=0.2499999)
    assert tuple(str(warning.message) for warning in caught) == table.warnings
    assert caught[0].filename == __file__


def test_progress_is_reported_and_may_stop_the_work():
    seen = []
    dgwave.solve("smooth", cells=40, ratio=1, progress=seen.append)
    assert seen and seen == sorted(seen) and seen[0] >= 0 and seen[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        dgwave.solve("smooth", progress=lambda _: 1 / 0)


def raise_timeout(number, frame):
    raise TimeoutError


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.filterwarnings("ignore::dgwave.ResultWarning")
@pytest.mark.parametrize(
    "number, handler, raised",
    [
        (signal.SIGINT, signal.default_int_handler, KeyboardInterrupt),
        (signal.SIGALRM, raise_timeout, TimeoutError),
        (signal.SIGTERM, lambda *_: sys.exit(3), SystemExit),
    ],
)
def test_any_signal_handler_stops_a_run_that_would_take_hours(number, handler, raised):
    started = threading.Event()

    def send():
        started.wait()
        time.sleep(0.02)  # so that it arrives while C is running
        os.kill(os.getpid(), number)

    before = signal.signal(number, handler)
    threading.Thread(target=send, daemon=True).start()
    with pytest.raises(raised):
        dgwave.solve("smooth", cells=20_000, steps=10**7, progress=lambda _: started.set())
    assert signal.signal(number, before) is handler


@pytest.mark.filterwarnings("error")
def test_a_warning_comes_before_the_work_and_may_stop_it():
    seen = []
    with pytest.raises(dgwave.ResultWarning, match="unstable"):
        dgwave.solve("smooth", "rk4", ratio=2, cells=50, steps=10**4, progress=seen.append)
    assert not any(seen)


def worst_dispersion(method):
    return dgwave.scan(method, ratio="1:15:300", threads=2)["m_disp"].max()


def test_threads_share_a_method():
    method = dgwave.Method("dirk33")
    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(worst_dispersion, [method] * 4)) == {worst_dispersion(method)}


def test_a_forked_process_can_use_threads_after_its_parent_did():
    method = dgwave.Method("dirk33")
    expected = worst_dispersion(method)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(worst_dispersion, [method]).get(timeout=60) == expected


def test_a_missing_library_is_named_with_its_package(tmp_path):
    """Loads a library that needs a SLEEF which is not there."""
    link = ["cc", "-shared", "-x", "c", os.devnull, "-Wl,--no-as-needed"]
    subprocess.run([*link, "-Wl,-soname,libsleef.so.999", "-o", tmp_path / "libx.so"], check=True)
    subprocess.run([*link, f"-L{tmp_path}", "-lx", "-o", tmp_path / "libdgwave.so"], check=True)
    done = subprocess.run(
        [sys.executable, "-c", "import dgwave"],
        env=os.environ | {"DGWAVE_LIBRARY": str(tmp_path / "libdgwave.so")},
        capture_output=True,
        text=True,
    )
    assert "ImportError: dgwave cannot load libsleef.so.999" in done.stderr
    assert "apt-get install" in done.stderr and "libsleef3" in done.stderr
