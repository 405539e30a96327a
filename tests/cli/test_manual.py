"""Every command that the help or the manual shows is run as it is typed there."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT

pytestmark = pytest.mark.slow

OVERVIEW = subprocess.run([PROGRAM, "--help"], capture_output=True, text=True).stdout
COMMANDS = re.findall(r"^  (?!dgwave)([a-z]+) ", OVERVIEW, re.MULTILINE)
PAGES = [path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if path.exists()]


def blocks(page):
    """Blocks marked sh are run; those that build, install or need other tools are marked shell."""
    found = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [
        block for block in found if not re.search(r"^(sudo |make|pip |cc )", block, re.MULTILINE)
    ]


def run_script(folder, script):
    (folder / "build").mkdir()
    (folder / "build" / "dgwave").symlink_to(PROGRAM)
    path = f"{Path(PROGRAM).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", script],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_help_examples(dgwave, command):
    examples = dgwave.run(f"{command} --help").stdout.split("Examples:\n")[1]
    assert f"dgwave {command}" in examples
    assert run_script(dgwave.folder, examples) or len(list(dgwave.folder.iterdir())) > 1


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_manual_pages(dgwave, page):
    assert (
        run_script(dgwave.folder, "\n".join(blocks(page))) or len(list(dgwave.folder.iterdir())) > 1
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text()):
        assert (page.parent / target).exists(), target
