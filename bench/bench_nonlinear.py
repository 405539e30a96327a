"""Newton with exact Jacobians against Jacobian-free Newton-GMRES, and each nonlinear paper case."""

from harness import heading, report, rows

# jfnk needs minutes for the whole of collision, so only its first steps are compared.
SHORT_TUBES = [
    "expansion --method dirk22 --cells 100 --domain -0.5:0.5",
    "expansion --method dirk33 --cells 66 --domain -0.5:0.5",
    "collision --method dirk22 --cells 250 --domain -1.25:1.25 --steps 4",
    "collision --method dirk33 --cells 166 --domain -1.25:1.25 --steps 3",
]
LONG_TUBE = "expansion --method dirk22 --cells 400"
PAPER_CASES = [
    *(f"{case} --method dirk43" for case in ("step", "sine-step", "burgers-sine", "burgers-step")),
    "euler-wave --method dirk33 --kappa 2 --cells 320",
    LONG_TUBE,
    "expansion --method dirk33 --cells 266",
    "expansion --method ssprk3 --cells 266",
    "collision --method dirk22 --cells 1000",
    "collision --method dirk33 --cells 666",
    "collision --method ssprk3 --cells 666",
]


def summary(case: str, repeats: int = 3) -> dict[str, str]:
    runs = [rows(f"solve --summary --case {case}")[0] for _ in range(repeats)]
    return min(runs, key=lambda row: float(row["seconds"]))


def compare(case: str) -> None:
    direct, jfnk = summary(case), summary(f"{case} --nonlinear jfnk", repeats=1)
    heading(f"direct against jfnk: {case}")
    report("speed-up", float(jfnk["seconds"]) / float(direct["seconds"]), "x", at_least=5)
    report(
        "ratio of the errors", float(direct["l1_error"]) / float(jfnk["l1_error"]), "", None, 1.01
    )
    report(
        "GMRES iterations a solve", int(jfnk["gmres_iterations"]) / int(jfnk["gmres_solves"]), ""
    )


def main() -> None:
    for case in [*SHORT_TUBES, LONG_TUBE]:
        compare(case)
    heading("The paper's limited and nonlinear cases")
    for case in PAPER_CASES:
        report(case, float(summary(case)["seconds"]), "s", at_most=1)


if __name__ == "__main__":
    main()
