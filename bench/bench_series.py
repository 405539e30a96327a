"""Exact series, and the time to design a method and to rank the catalogue."""

from functools import partial

from harness import best_seconds, heading, report, run

SERIES = "series --method dirk33 --degree 8 --order 20"
DESIGN = "optimize --require l-stable --ratio 15 --wavenumber 0.005:0.5:100 --save -"


def seconds(line: str, repeats: int = 3) -> float:
    return best_seconds(partial(run, line), repeats)


def main() -> None:
    heading("series: all four quantities")
    report("p = 8 to order 20, C and gamma as symbols", seconds(SERIES), "s", at_most=1)
    irrational = seconds(f"{SERIES} --gamma default --digits 100")
    report("p = 8 to order 20, irrational tableau, 100 digits", irrational, "s", at_most=1)
    report("p = 8 to order 20, central flux", seconds(f"{SERIES} --flux 0"), "s", at_most=1)
    report("p = 2 to order 40", seconds("series --method dirk33 --order 40", 1), "s")

    heading("optimize and advise")
    report("best gamma of dirk22", seconds("optimize --method dirk22"), "s")
    report("design: 4 stages, order 3", seconds(f"{DESIGN} --stages 4 --order 3"), "s")
    largest = seconds(f"{DESIGN} --stages 6 --order 4 --kind dirk", 1)
    report("design: 6 stages, order 4, free diagonal", largest, "s")
    report("advise: the catalogue at six degrees", seconds("advise --ratio 15"), "s")


if __name__ == "__main__":
    main()
