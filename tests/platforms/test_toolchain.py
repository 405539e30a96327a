"""Other compilers, flags and places for the libraries."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FROM_OUTER_MAKE = ("MAKE", "MFLAGS", "BUILD", "CC", "CFLAGS")


def run(*words, status=0):
    variables = {k: v for k, v in os.environ.items() if not k.startswith(FROM_OUTER_MAKE)}
    done = subprocess.run(
        list(map(str, words)), cwd=ROOT, env=variables, capture_output=True, text=True
    )
    assert done.returncode == status, done.stderr[-3000:]
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Installed by clang, with the fall-backs for macOS, and a cJSON that only this prefix has."""
    prefix = tmp_path_factory.mktemp("prefix")
    private = prefix / "private"
    private.mkdir()
    library = Path(run("cc", "-print-file-name=libcjson.so").strip()).read_bytes()
    (private / "libcjsoX.so.1").write_bytes(library.replace(b"libcjson.so.1", b"libcjsoX.so.1"))
    (private / "libcjson.so").symlink_to("libcjsoX.so.1")
    build = ROOT / "build" / "clang"  # its objects are kept, but all is linked anew
    for linked in [*build.glob("libdgwave.*"), build / "dgwave", build / "link-flags"]:
        linked.unlink(missing_ok=True)
    run(
        *("make", f"-j{os.environ.get('JOBS', os.cpu_count())}", "install", "LDCONFIG=true"),
        "CC=ccache clang" if shutil.which("ccache") else "CC=clang",
        "CFLAGS=-O0 -Werror=implicit-function-declaration",
        "PLATFORM_FLAGS=-include support/portable.h",
        *(f"BUILD={build}", f"PREFIX={prefix}", f"LDFLAGS=-L{private}"),
    )
    return prefix


@pytest.mark.parametrize("name", ["bin/dgwave", "lib/libdgwave.so"])
def test_every_library_and_symbol_is_found(prefix, name):
    found = run("ldd", "-r", prefix / name)
    assert f"{prefix}/private/libcjsoX.so.1" in found
    assert "undefined" not in found and "not found" not in found


def test_clangs_command_gives_the_published_limit(prefix):
    header, row = run(prefix / "bin/dgwave", "cfl", "--method", "ssprk3", "--degree", 2).split()
    limit = dict(zip(header.split(","), row.split(","), strict=True))["courant_max"]
    assert float(limit) == pytest.approx(0.209, abs=1e-3)  # Cockburn and Shu


def test_the_library_calls_nothing_that_only_glibc_has(prefix):
    used = {name.split("@")[0] for name in run("nm", "-Duj", prefix / "lib/libdgwave.so").split()}
    used |= {name.split("@")[0] for name in run("nm", "-Duj", prefix / "bin/dgwave").split()}
    gnu = "memrchr reallocarray strerrordesc_np strchrnul exp10 qsort_r mempcpy pipe2"
    assert "calloc" in used and not used & {*gnu.split(), "sched_getaffinity", "rawmemchr"}


def test_macos_gets_the_flags_of_its_linker(tmp_path):
    commands = run("make", "-n", "SYSTEM=Darwin", f"BUILD={tmp_path}", "shared")
    assert "-dynamiclib" in commands and "libdgwave.dylib" in commands
    assert "-soname" not in commands and "--version-script" not in commands


@pytest.mark.parametrize("flags", ["CFLAGS=-Ofast", "CFLAGS=-O2 -ffast-math", "LDFLAGS=-Ofast"])
def test_fast_math_is_refused(tmp_path, flags):
    assert "would give wrong results" in run("make", f"BUILD={tmp_path}", flags, status=2)


def test_lapacke_inside_openblas_is_enough(tmp_path):
    (tmp_path / "libopenblas.so").write_text("INPUT(liblapacke.so.3 libopenblas.so.0)")
    (tmp_path / "liblapacke.so").write_text("INPUT(absent)")
    run("make", f"BUILD={tmp_path}", f"LDFLAGS=-L{tmp_path}", tmp_path / "link-flags")
    assert "-llapacke" not in (tmp_path / "link-flags").read_text()


def test_a_missing_cblas_header_is_named(tmp_path):
    (tmp_path / "cblas.h").write_text("#error absent")
    message = run("make", f"BUILD={tmp_path}/build", f"CPPFLAGS=-I{tmp_path}", status=2)
    assert "<cblas.h>" in message and "apt-get install libopenblas-dev\n" in message
