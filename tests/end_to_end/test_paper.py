"""The five examples of Vermeulen and Snyman (1992), and the cases on which their method stalls."""

import csv

import numpy as np
import oracle
import pytest

# Each line is cycle, x1, x2, x3, f, and the row that the step met (0 for none). Misprints are
# corrected: x3 on the first line of example 3 and the second of example 4, and the row of example
# 5's first projection. Example 3 has a step of length zero that the paper shows only in example 5.
TABLES = {
    1: """1 2.5000 2.5000 2.5000 7.5000 1
          1 2.2129 0.8267 2.9060 5.9456 2
          1 3.4554 0.0000 2.1277 5.5831 4""",
    2: """1 1.0909 2.0000 0.4545 5.3967 4
          1 1.0000 2.0269 0.4167 5.2820 3
          1 1.0139 2.0408 0.2390 5.2500 0""",
    3: """1 5.220 3.659  5.902 76.252 1
          1 6.598 1.906  7.135 65.133 0
          2 5.848 1.255  7.049 49.496 1
          2 5.324 0.000  9.352 42.373 4
          3 5.324 0.000  9.352 42.373 1
          3 5.087 0.557  9.719 41.386 0
          4 4.905 0.497  9.692 39.342 1
          4 3.431 1.356 11.783 34.958 0
          4 1.500 0.250 16.750 27.563 0""",
    4: """1 11.000 11.000 11.000 -1331.0 6
          1 17.351  6.351 17.351 -1911.9 0
          2 18.207  8.690 18.207 -2880.5 1
          2 18.998 10.751 14.762 -3015.1 0
          3 19.139 11.000 14.943 -3145.9 6
          3 19.567 10.726 15.491 -3251.1 1
          3 20.000 10.693 15.258 -3263.1 5""",
    5: """1 5.204 3.612  5.980 69.89 1
          1 6.645 1.760  7.465 57.55 0
          2 5.752 1.050  7.447 40.48 1
          2 4.492 0.000 11.015 25.16 4
          3 4.492 0.000 11.015 25.16 1
          3 4.224 0.597 11.576 24.02 0
          4 3.971 0.490 11.569 21.59 1
          4 0.602 0.987 17.810  9.61 0
          4 0.166 0.029 19.640  6.68 0""",
}
OPTIMA = {
    1: (3.8, [2.6, 0, 1.2]),
    2: (5, [1, 2, 0]),
    3: (27.5625, [1.5, 0.25, 16.75]),
    4: (-3300, [20, 11, 15]),
    5: (6.677453, [0.1693, 0.0282, 19.6333]),
}
ZIGZAG = """minimize (x1 + 1)^2 + 2*(x2 + 2)^2 + (x3 - 3)^2/2
x1 + x2 + x3 <= 20
bounds
x1, x2, x3 >= 0
start x1 = 2, x2 = 1, x3 = 9"""


def solve_example(wedge, number, *options):
    objective, x = OPTIMA[number]
    path = wedge.root / "examples" / "paper" / f"example{number}.model"
    answer = wedge.conclude(path, "optimal", *options, objective=objective, ranks=2)
    assert answer["x"] == pytest.approx(x, abs=1e-4)
    return answer


@pytest.mark.parametrize("number", TABLES)
def test_the_published_method_reproduces_the_table(wedge, number):
    answer = solve_example(wedge, number, "--method", "cycle-1992", "--trace", "trace.csv")
    with open(wedge.folder / "trace.csv") as file:
        steps = [line for line in csv.DictReader(file) if line["kind"] in ("cycle", "projection")]
    table = [line.split() for line in TABLES[number].splitlines()]
    # The paper ends example 5 at a projected gradient that is not yet zero.
    assert answer["steps"] == len(steps) == len(table) or number == 5
    for step, (cycle, *numbers, row) in zip(steps[: len(table)], table, strict=True):
        assert (step["cycle"], step["row"] or "0") == (cycle, row)
        for name, printed in zip(("x1", "x2", "x3", "objective"), numbers, strict=True):
            last_digit = 10.0 ** -len(printed.split(".")[1])
            assert float(step[name]) == pytest.approx(float(printed), abs=last_digit)


@pytest.mark.parametrize("number", TABLES)
def test_the_default_method_reaches_the_same_optimum(wedge, number):
    assert solve_example(wedge, number)["method"] == "cycle"


@pytest.mark.parametrize(
    "family, columns", [("sphere", 100), ("minimax", 100), ("regression", 100), ("packing", 20)]
)
def test_the_default_method_solves_what_stalls_the_published_one(wedge, family, columns):
    problem = wedge.generate(family, 2000, columns)
    answer = wedge.conclude(problem, "optimal", objective=oracle.linear_optimum(problem), ranks=2)
    assert answer["sweeps"] <= 20


@pytest.mark.parametrize("method", ["cycle", "cycle-1992"])
def test_an_optimum_on_an_edge(wedge, method):
    answer = wedge.conclude(ZIGZAG, "optimal", "--method", method, objective=9)
    assert answer["x"] == pytest.approx([0, 0, 3], abs=1e-6)


def test_the_published_stop_with_a_wrong_sign_is_not_optimal(wedge):
    # From here the cycles project on the row and find its minimum, but f falls away from the row.
    model = "minimize x^2 + 4*y^2\n x + 5*y >= -0.1\n start x = -4, y = 1"
    wedge.conclude(model, "failed", "--method", "cycle-1992", objective=0.04 / 29)
    wedge.conclude(model, "optimal", objective=0)


@pytest.mark.parametrize("seed", range(6))
def test_the_published_method_solves_small_linear_problems_from_any_start(wedge, seed):
    problem = wedge.generate("sphere", 60, 4, "--seed", seed)
    problem["x0"] = np.full(4, 3.0 * (seed % 2))
    if seed >= 4:
        problem["b_lower"] = np.r_[0.2, np.full(59, -np.inf)]
        problem["b"][0] = 0.2
    optimum = oracle.linear_optimum(problem)
    wedge.conclude(problem, "optimal", "--method", "cycle-1992", objective=optimum)


def test_the_published_method_gives_certificates_too(wedge):
    problem = dict(A=np.array([[1.0, -1], [-1, 1]]), b=np.array([1.0, 1]), c=np.array([-1.0, -1]))
    wedge.conclude(problem, "unbounded", "--method", "cycle-1992")
    wedge.conclude({**problem, "b": np.array([1.0, -2])}, "infeasible", "--method", "cycle-1992")
