"""Installs dgwave three ways from its source archive, and then removes the source."""

import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LEADS_BACK_TO_CHECKOUT = ("MAKE", "MFLAGS", "BUILD", "DGWAVE", "PYTHONPATH", "GIT_")

# Without optimisation, and through ccache, the three builds cost little more than one.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(LEADS_BACK_TO_CHECKOUT)} | {
    "CC": "ccache cc" if shutil.which("ccache") else "cc",
    "CFLAGS": "-O0",
    "LDCONFIG": "true",
    "MPLBACKEND": "agg",
    "PIP_DISABLE_PIP_VERSION_CHECK": "1",
}


def shell(script, folder, status=0, **variables):
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        env=ENVIRONMENT | {name: str(value) for name, value in variables.items()},
        capture_output=True,
        text=True,
    )
    assert done.returncode == status, f"{script}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done.stdout if status == 0 else done.stderr


PYTHON = shlex.quote(sys.executable)
UNPACK = "mkdir source && tar -xzf dist/*.tar.gz -C source --strip-components=1"
NEW_ENVIRONMENTS = f"""
    for name in from-wheel from-git; do
        {PYTHON} -m venv --without-pip $name
        {PYTHON} -m pip --python $name install --quiet --no-compile numpy matplotlib pandas xarray
    done"""
MAKE_INSTALL = """
    home=$PWD && cd source
    make -j"$(nproc)" install PREFIX="$home/prefix"
    make install PREFIX='/opt/my tools' DESTDIR="$home/staged"
    cp -a ../staged ../emptied
    make uninstall PREFIX='/opt/my tools' DESTDIR="$home/emptied"
    make dist DIST="$home/dist-again"
    cp -r examples .."""
FROM_WHEEL = f"""
    make -C source -o {PYTHON} wheel PYTHON={PYTHON} DIST="$PWD/wheels"
    {PYTHON} -m pip --python from-wheel install --quiet wheels/*.whl"""
REPOSITORY = """
    cp -r source repository && cd repository && git init -q && git add -A
    git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm ."""
FROM_GIT = f'{PYTHON} -m pip --python from-git install --quiet "git+file://$PWD/repository"'


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    shell('make dist DIST="$DIST"', ROOT, DIST=home / "dist")
    shell(UNPACK + REPOSITORY, home)
    with ThreadPoolExecutor() as pool:
        list(pool.map(shell, [MAKE_INSTALL, NEW_ENVIRONMENTS], [home, home]))
        list(pool.map(shell, [FROM_WHEEL, FROM_GIT], [home, home]))
    shutil.rmtree(home / "source")
    shutil.rmtree(home / "repository")
    return home


@pytest.fixture
def run(home, tmp_path):
    """Runs a script in an empty folder, where the installed copy is the one found."""
    prefix = home / "prefix"
    return lambda script, status=0: shell(
        script,
        tmp_path,
        status,
        INSTALLED=home,
        PATH=f"{prefix}/bin:{os.environ['PATH']}",
        PKG_CONFIG_PATH=prefix / "lib" / "pkgconfig",
        LD_LIBRARY_PATH=prefix / "lib",
    )
