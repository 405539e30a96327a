"""The `dgwave` fixture runs the built command in a scratch folder."""

import csv
import io
import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("DGWAVE", str(ROOT / "build" / "dgwave"))


def typed(cell):
    if cell in ("", "true", "false"):
        return {"": None, "true": True, "false": False}[cell]
    try:
        return float(cell)
    except ValueError:
        return cell


class Command:
    program = PROGRAM
    root = ROOT
    data = ROOT / "tests" / "data"

    def __init__(self, folder):
        self.folder = folder

    def run(self, line, *words, status=0, **keywords):
        """`line` is split as a shell would; `words` are passed as they are."""
        done = subprocess.run(
            [PROGRAM, *shlex.split(line), *map(str, words)],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=300,
            **keywords,
        )
        assert done.returncode == status, done.stderr
        assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
        return done

    def rows(self, line, *words, **keywords):
        reader = csv.DictReader(io.StringIO(self.run(line, *words, **keywords).stdout))
        return [{name: typed(cell) for name, cell in row.items()} for row in reader]

    def row(self, line, *words, **keywords):
        (only,) = self.rows(line, *words, **keywords)
        return only

    def refused(self, line, *words, **keywords):
        """The message of a run that must exit 2 and write no result."""
        done = self.run(line, *words, status=2, **keywords)
        assert done.stdout == ""
        return done.stderr


@pytest.fixture
def dgwave(tmp_path):
    return Command(tmp_path)
