"""The pieces of a sweep join to the whole. The manual's recipes are run by test_manual.py."""

import numpy as np
import pytest


@pytest.mark.parametrize(
    "line, count",
    [
        ("scan --wavenumber 0:3:50 --gamma 0.3,0.5 --ratio 1:9:3", 7),
        ("scan --wavenumber 0:3:9 --gamma 0.3:0.9:5 --ratio 1:9:3 --reduce", 3),
        ("scan --wavenumber 1 --ratio 1:9:11", 4),
        ("modes --wavenumber 0:9:40 --degree 3", 3),
        ("modes --wavenumber 0:9:40 --degree 3 --physical", 3),
    ],
)
def test_uneven_pieces_join_to_the_whole(dgwave, line, count):
    texts = []
    for i in range(1, count + 1):
        texts.append(dgwave.run(f"{line} --part {i}/{count}").stdout.partition("\n"))
        dgwave.run(f"{line} --part {i}/{count} -o {i}.npy")
    assert "".join([*texts[0], *(rows for _, _, rows in texts[1:])]) == dgwave.run(line).stdout
    dgwave.run(f"{line} -o whole.npy")
    pieces = [np.load(dgwave.folder / f"{i}.npy") for i in range(1, count + 1)]
    assert np.concatenate(pieces).tobytes() == np.load(dgwave.folder / "whole.npy").tobytes()


def test_pieces_of_a_comparison_hold_all_its_rows(dgwave):
    line = "scan --method rk4 --method heun --wavenumber 0:3:7"
    rows = [row for i in (1, 2) for row in dgwave.rows(f"{line} --part 0{i}/2")]
    assert sorted(rows, key=lambda row: row["method"] == "heun") == dgwave.rows(line)
    assert "too few for 8 parts" in dgwave.refused(f"{line} --part 1/8")
