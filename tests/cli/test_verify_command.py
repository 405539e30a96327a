"""The analysis against both solvers, as typed."""

import json
import math
import random

import pytest

FAMILIES = [
    "dg",
    "fr:c=0.01",
    "sd",
    "dgsem",
    "cg",
    "sem",
    "central-6",
    "upwind-5",
    "compact-10",
    "tam-webb",
]
BLOCKS = {"blocks": {"-1": [[0, 2], [0, 0]], "0": [[-2, 0], [2, -2]]}, "nodes": [0.25, 0.75]}
PLANE = {"blocks": {"-1,0": 0.8, "0,-1": 0.6, "0,0": -1.4}, "velocity": [0.8, 0.6]}


def check(dgwave, line, *words):
    rows = dgwave.rows(f"verify {line}", *words)
    assert len(rows) > 1
    for row in rows:
        assert row["agrees"] and row["deviation"] < 1e-11, (line, row)
        assert row.get("mode_residual", 0) < 1e-11, (line, row)
    return rows


@pytest.mark.parametrize("space", FAMILIES)
def test_each_family_with_an_explicit_and_an_implicit_method(dgwave, space):
    for row in check(dgwave, f"--space {space} --method rk4 --method sdirk54 --cells 15"):
        for name in ("omega_re", "omega_im", "m_diss", "m_disp", "energy"):
            assert row[f"{name}_simulated"] == pytest.approx(row[f"{name}_predicted"], abs=1e-9)


@pytest.mark.parametrize(
    "line",
    [
        "--method ars443 --peclet 5 --diffusion br1,br2,ldg,sipg",
        "--method dirk33 --peclet 0 --space dgsem --diffusion br1,br2,ldg,sipg",
        "--method ars222 --peclet 3 --space cg --space compact-6",
        "--method bdf2 --method ab3 --method gauss-3 --method exact",
        "--method ader --degree 1:3",
        "--method dirk33 --method ars222 --mach 0.01 --viscosity upwind,full,material",
        "--method rk4 --space fr:c=plus --ratio 90% --flux 2",
        "--method rk4 --matrix 1,2;3,-1 --space upwind-3",
        "--method heun --method dirk22 --mesh quad,triangle --angle 0.4",
        "--method heun --method dirk22 --mesh quad,triangle --angle 0.4 --law acoustics",
        "--method ars222 --mesh triangle --peclet 2 --diffusion br2,ldg,sipg --courant 0.1",
        "--method dirk22 --mesh hex --angle 0.4 --elevation 0.3",
    ],
)
def test_one_step(dgwave, line):
    check(dgwave, f"{line} --cells {4 if 'mesh' in line else 12}")


@pytest.mark.parametrize("space", ["dg", "cg", "upwind-3", "dg --law acoustics"])
@pytest.mark.parametrize("ratio", ["1e6", "1e12"])
def test_a_very_stiff_step_keeps_its_digits(dgwave, space, ratio):
    check(dgwave, f"--method dirk33 --ratio {ratio} --cells 7 --space {space}")


@pytest.mark.parametrize("stencil", [BLOCKS, PLANE])
def test_a_users_stencil(dgwave, tmp_path, stencil):
    (tmp_path / "s.json").write_text(json.dumps(stencil))
    check(dgwave, "--space s.json --method ssprk3 --method dirk22 --ratio 0.3 --cells 5")
    check(dgwave, "--space s.json --method dirk22 --packet --cells 12")


@pytest.mark.parametrize(
    "line",
    [
        "--case packet --cells 40 --space cg --method bdf2 --ratio 1.3",
        "--case packet --cells 40 --speed -2 --diffusivity 0.01 --method ars222",
        "--case packet --cells 40 --space fr:c=plus --method rk4 --ratio 90%",
        "--case two-speed --cells 40 --viscosity full",
        "--packet --mach 0.01 --method ars222 --cells 10",
        "--packet --mesh triangle --angle 0.5 --method heun --cells 8",
        "--packet --mesh quad --angle 0.5 --law acoustics --degree 2 --cells 8",
    ],
)
def test_whole_runs(dgwave, line):
    rows = check(dgwave, line)
    assert max(abs(row["simulated"]) for row in rows) > 0.01


def test_a_matrix_from_another_code_runs_like_the_built_in_scheme(dgwave):
    folder = dgwave.data / "matrices"
    files = ("--space", folder / "quadratic.mtx", "--mass", folder / "quadratic-mass.mtx")
    run = "solve --method rk4 --courant 0.1 --cells 20 --time 0.7"
    theirs = dgwave.rows(f"{run} --cell-width 0.1 --nodes 0,0.5", *files)[1::2]
    ours = dgwave.rows(f"{run} --space cg --degree 2")
    for column in ("x", "u"):
        wanted = [row[column] for row in ours]
        assert [row[column] for row in theirs] == pytest.approx(wanted, abs=1e-12)


def test_random_models(dgwave):
    draw = random.Random(13)
    for _ in range(25):
        space = draw.choice(FAMILIES)
        mesh = draw.choice(["line", "line", "quad"] + ["triangle"] * 3 * (space == "dg"))
        law = draw.choice(["--law advection", "--law acoustics", f"--mach {draw.uniform(0, 2)}"])
        line = f"--space {space} --mesh {mesh} {law} --flux {draw.uniform(0, 2)}"
        line += f" --viscosity {draw.choice(['upwind', 'full'])} --degree {draw.randint(1, 2)}"
        if mesh != "line":
            line += f" --angle {draw.uniform(-3, 3)} --aspect {draw.uniform(0.5, 2)}"
        methods = ["dirk33", "bdf2", "radau2a-2", "exact"]
        if draw.random() < 0.5:
            line += f" --peclet {draw.uniform(5, 50)}"
            methods += ["ars222"] * (mesh == "line")
        check(dgwave, f"{line} --method {draw.choice(methods)} --courant 0.05 --cells 3")


def test_an_unstable_step_is_named(dgwave):
    for line in ("verify --cells 4", "solve --steps 1", "verify --case smooth --time 0.01"):
        done = dgwave.run(f"{line} --method rk4 --space dgsem --degree 2 --courant 0.6")
        assert "unstable" in done.stderr and "0.513896" in done.stderr


def test_quinpi_has_a_limit(dgwave):
    assert "unstable" in dgwave.run("solve --scheme quinpi --method sspdirk23 --steps 1").stderr


def test_shares_of_the_limit(dgwave):
    limit = dgwave.row("cfl --method rk4 --space sd --degree 3")["r_max"]
    rows = dgwave.rows("converge --method rk4 --space sd --ratio 50%,90% --cells 8,16")
    assert [row["r"] / limit for row in rows] == pytest.approx([0.5, 0.5, 0.9, 0.9])
    heat = "--method euler --space central-2 --speed 0 --diffusivity 3 --cells 20 --steps 1"
    inputs = dgwave.row(f"solve {heat} --diffusion-number 80% --show inputs")
    assert inputs["dt"] == pytest.approx(0.8 * 0.1**2 / (2 * 3))


@pytest.mark.parametrize("space", ["dg", "dgsem", "upwind-5"])
def test_a_designed_method_is_stable_up_to_its_step(dgwave, space):
    scheme = f"--space {space} --degree 2"
    design = dgwave.row(f"optimize --kind explicit --stages 5 --order 3 {scheme} --save m.json")
    run = f"solve --case step --limiter none --cells 64 --steps 3000 --method m.json {scheme}"
    below = dgwave.row(f"{run} --summary --courant {0.99 * design['courant_max']}")
    assert below["max"] < 1.3
    above = dgwave.run(f"{run} --courant {1.02 * design['courant_max']}", status=1)
    assert "blew up" in above.stderr


@pytest.mark.parametrize("kappa", [0, 2, 4])
@pytest.mark.parametrize("viscosity", ["material", "full"])
def test_the_nonlinear_error_of_a_small_wave_is_predicted(dgwave, kappa, viscosity):
    amplitude, cells = 1e-4, 12
    sound = math.sqrt(1.4 * 10**kappa)
    scheme = f"--case euler-wave --kappa {kappa} --viscosity {viscosity} --method dirk33"
    scheme += f" --degree 1 --courant {0.4 * (1 + sound)}"
    wave = f"--wave slow --wavenumber {2 * math.pi / cells} --distance 1"
    predicted = dgwave.row(f"resolve {scheme} {wave}")
    data = f"--initial '1+{amplitude}*sin(2*pi*x),1,10^kappa' --cells {cells}"
    solved = dgwave.row(f"solve {scheme} {data} --steps {predicted['steps']:.0f} --summary")
    # The analysis measures from the projected wave, whose own error is orthogonal to the rest.
    projected = dgwave.row(f"solve {scheme} {data} --steps 0 --summary")
    relative = math.sqrt(2 * (solved["l2_error"] ** 2 - projected["l2_error"] ** 2)) / amplitude
    assert relative == pytest.approx(predicted["total_error"], rel=0.02)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --case sod --space sd", "nonlinear law"),
        ("solve --space cg --boundary open", "open ends"),
        ("solve --method bdf2 --limiter frozen", "limiter"),
        ("solve --method ars222", "no stiff part"),
        ("solve --method dirk22 --ratio 90%", "no limit"),
        ("solve --space sd --nonlinear jfnk", "does not apply"),
        ("solve --peclet 1,2", "one value"),
        ("solve --peclet 1 --diffusivity 1", "not both"),
        ("solve --space central-4 --means", "only at its nodes"),
        ("solve --mesh hex --cells 1000", "limit"),
        ("converge --case step --diffusivity 0.01 --cells 4,8", "too rough"),
        ("converge --method rk4 --ratio 50%,0.5", "percent"),
        ("verify --time 1", "needs --case"),
        ("verify --case smooth --packet", "own data"),
        ("cfl --case euler-wave --mach 0.1", "together"),
    ],
)
def test_refusals(dgwave, line, words):
    assert words in dgwave.refused(line)


def test_what_cannot_fit_in_memory_is_refused_at_once(dgwave):
    done = dgwave.run("verify --mesh hex --degree 7 --cells 100 --method exact", status=1)
    assert "memory" in done.stderr and "--cells" in done.stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("verify --mesh triangle --angle 0.5 --ratio 0.2,0.3 --cells 5", "simulated"),
        ("solve --mesh quad --method heun --cells 5 --time 0.1", "computed"),
    ],
)
def test_maps_are_drawn(dgwave, tmp_path, line, words):
    dgwave.run(f"{line} --plot f.svg")
    assert words in (tmp_path / "f.svg").read_text()
