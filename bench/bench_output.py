"""What it costs to write a large scan as text."""

import tempfile
from functools import partial

from harness import best_seconds, heading, report, run

SCAN = "scan --wavenumber 0:3:200 --gamma 0.25:1:100 --ratio 1:50:100 --degree 1 --threads 1"
ROWS = 200 * 100 * 100


def main() -> None:
    heading(f"A scan of {ROWS:.0e} rows on one thread, written to a file")
    with tempfile.TemporaryDirectory() as folder:
        csv, npy = (
            best_seconds(partial(run, f"{SCAN} -o {folder}/scan.{form}")) for form in ("csv", "npy")
        )
    report("as CSV", ROWS / csv / 1e6, "M rows/s")
    report("time as CSV over time as .npy", csv / npy, "x")


if __name__ == "__main__":
    main()
