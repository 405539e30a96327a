"""These tests use the `dgwave` fixture of tests/cli."""

import runpy
from pathlib import Path

dgwave = runpy.run_path(str(Path(__file__).parents[1] / "cli" / "conftest.py"))["dgwave"]
