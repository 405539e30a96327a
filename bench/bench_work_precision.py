"""Error against time for dirk33 and ssprk3 on euler-wave, as the sound speed grows."""

import subprocess
from pathlib import Path

import numpy as np
from harness import DGWAVE, heading, report, rows

KAPPAS = range(7)
# The implicit step follows the material speed. Its error falls with the step as well as the mesh,
# so it is run at a shorter step than the case's own, and on more meshes.
IMPLICIT = ("--method dirk33 --dt-over-h 0.4", (8, 16, 32, 64, 128))
# The explicit scheme gets the same flux, which is the more accurate one here.
EXPLICIT = ("--method ssprk3 --ratio 1 --viscosity material", (8, 16, 32))
FOLDER = DGWAVE.parent / "bench"
SOURCES = Path(__file__).resolve().parents[1]

Curve = list[tuple[float, float]]  # error and seconds, from coarse to fine


def measure(kappa: int, scheme: str, meshes: tuple[int, ...]) -> Curve:
    curve = []
    for cells in meshes:
        line = f"solve --summary --case euler-wave --kappa {kappa} --cells {cells} {scheme}"
        runs = [rows(f"{line} --limiter none")[0] for _ in range(3 if kappa < 5 else 1)]
        curve.append((float(runs[0]["l1_error"]), min(float(run["seconds"]) for run in runs)))
    return curve


def seconds_at(curve: Curve, error: float) -> float:
    """By interpolation in the logarithms; NaN outside the measured range."""
    errors, seconds = np.log(curve[::-1]).T
    return float(np.exp(np.interp(np.log(error), errors, seconds, left=np.nan, right=np.nan)))


def draw(pairs: list[tuple[Curve, Curve]]) -> Path:
    FOLDER.mkdir(exist_ok=True)
    blocks = ["".join(f"{e},{s}\n" for e, s in curve) for pair in pairs for curve in pair]
    (FOLDER / "work_precision.csv").write_text("\n\n".join(blocks))
    scripts = [SOURCES / "plots" / "assets" / "style.gp", SOURCES / "bench" / "work_precision.gp"]
    size = "format = 'png'; width = 6; height = 3.8; dpi = 200; typeface = 'sans'; points = 9"
    subprocess.run(["gnuplot", "-d", "-e", size, *scripts], cwd=FOLDER, check=True)
    return FOLDER / "work_precision.png"


def main() -> None:
    heading("euler-wave: explicit time over implicit time, at the error of ssprk3 on 32 cells")
    pairs = [(measure(kappa, *IMPLICIT), measure(kappa, *EXPLICIT)) for kappa in KAPPAS]
    for kappa, (implicit, explicit) in zip(KAPPAS, pairs, strict=True):
        error, seconds = explicit[-1]
        target = 10 if kappa == KAPPAS[-1] else None
        report(f"kappa = {kappa}", seconds / seconds_at(implicit, error), "x", at_least=target)
    print(f"  The plot is {draw(pairs)}")


if __name__ == "__main__":
    main()
