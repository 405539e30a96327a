"""How the cost of `verify` grows with the mesh, and the linear solver beside modal DG."""

from functools import partial

from harness import best_seconds, heading, report, rows, run


def seconds(line: str) -> float:
    return best_seconds(partial(run, f"{line} -o /dev/null"), 1)


def stepping_seconds(options: str) -> float:
    line = f"solve --case two-speed --degree 2 --steps 300 --summary {options}"
    return min(float(rows(line)[0]["seconds"]) for _ in range(3))


def main() -> None:
    heading("verify")
    coarse = seconds("verify --degree 20 --cells 500")
    fine = seconds("verify --degree 20 --cells 2000")
    report("p = 20 on 2000 cells", fine, "s")
    report("the same, over 500 cells (4 is linear, 16 quadratic)", fine / coarse, "x", at_most=6)
    packet = "verify --packet --mesh quad --law acoustics --angle 0.5 --method dirk33 --degree 2"
    report("an implicit acoustic packet on quads", seconds(packet), "s")

    heading("the linear solver over modal DG, on the same problem")
    for method in ("ssprk3", "dirk33"):
        general = stepping_seconds(f"--method {method} --viscosity upwind")
        report(method, general / stepping_seconds(f"--method {method}"), "x")


if __name__ == "__main__":
    main()
