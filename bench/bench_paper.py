"""The time to reproduce the whole paper, and whether a second run gives the same data."""

import tempfile
from functools import partial
from pathlib import Path

from harness import best_seconds, heading, report, run


def data_files(folder: Path) -> dict[str, bytes]:
    """PDF files are left out, since they hold the time at which they were made."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".pdf"}


def main() -> None:
    heading("paper: 16 figures, 7 tables and the claims")
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch) / name for name in ("first", "second")]
        times = [best_seconds(partial(run, f"paper --threads 2 -o '{f}'"), 1) for f in folders]
        first, second = map(data_files, folders)
    changed = [name for name in first | second if first.get(name) != second.get(name)]
    report("the whole set on two threads, slower of two runs", max(times), "s", at_most=60)
    report(f"files of {len(first)} that differ between the runs", len(changed), "", at_most=0)


if __name__ == "__main__":
    main()
