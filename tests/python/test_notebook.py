"""The tour runs in a real Jupyter kernel."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

TOUR = Path(__file__).resolve().parents[2] / "examples" / "tour.ipynb"


@pytest.mark.slow
def test_each_cell_shows_its_result_once(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(TOUR, as_version=4)
    later = "from matplotlib import pyplot\nassert pyplot.isinteractive()"
    notebook.cells.append(nbformat.v4.new_code_cell(later))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"][1:-1]
    shown = [[output for output in cell.outputs if "data" in output] for cell in cells]
    for cell, (output,) in zip(cells, shown, strict=True):
        assert ("image/png" if cell.source.endswith(".plot()") else "text/html") in output.data
    text = "\n".join(output.data["text/plain"] for (output,) in shown)
    # FLEXI's limit for DGSEM at degree 3, and Cockburn and Shu's for the SSP method at degree 2.
    assert re.search(r"^dgsem .* 0\.40[67]$", text, re.M) and " 0.209" in text
    matrix, built_in = re.findall(r"^ *mine +0 +(?:matrix|upwind-3) .*?(1\.6\d+)", text, re.M)
    assert matrix == built_in
