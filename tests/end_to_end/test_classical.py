"""The penalty, barrier and augmented Lagrangian methods, as users run them."""

import csv
import math
import sys

import numpy as np
import pytest
import scipy.optimize

METHODS = ["penalty", "barrier", "augmented-lagrangian"]

# Hock and Schittkowski's problem 71, with its published optimum.
HS71 = """
minimize x1*x4*(x1 + x2 + x3) + x3
subject to
  x1*x2*x3*x4 >= 25
  x1^2 + x2^2 + x3^2 + x4^2 = 40
bounds
  1 <= x1 <= 5
  1 <= x2 <= 5
  1 <= x3 <= 5
  1 <= x4 <= 5
start x1 = 1, x2 = 5, x3 = 5, x4 = 1
"""


def least_value(function, starts):
    options = dict(xatol=1e-10, fatol=1e-12)
    return min(
        scipy.optimize.minimize(function, start, method="Nelder-Mead", options=options).fun
        for start in starts
    )


def problem_5_on_its_rows(free):
    x2, x3 = free
    x1 = 3 * math.sqrt(2) - 2 - x2**2 - x3**3
    x4, x5 = 2 * math.sqrt(2) - 2 - x2 - x3**2, -2 / x1
    return (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x2 - x3) ** 2 + (x3 - x4) ** 4 + (x4 - x5) ** 4


# The rows are solved for some variables, and what is left is minimized by hand or by SciPy.
NON_CONIC_OPTIMA = {
    # x2 = x1^2
    1: least_value(lambda x: (x[0] - 2) ** 4 + (x[0] - 2 * x[0] ** 2) ** 2, [[-1], [1]]),
    # x2 = sqrt(x1^2 + 4), the branch of the start
    3: least_value(lambda x: (x[0] - 2) ** 2 + (x[0] - 2 * math.hypot(x[0], 2)) ** 2, [[0]]),
    4: 1,  # the objective is the row
    5: least_value(problem_5_on_its_rows, [[a, b] for a in (-1, 0, 1) for b in (-1, 0, 1)]),
    7: 5 / 12,  # (x2 + 1)^2 / 2 + 5 x2^2 / 2 is least at x2 = -1/6
    8: 1,  # 2 x1^2 + 1
    9: (1 - 4 ** (1 / 3)) ** 2,  # x1^2 + (x1 - 1)^3 + 4 rises with x1, from where x2 = 0
}


def non_conic(wedge, number):
    return wedge.root / "examples" / "non_conic" / f"problem{number}.model"


def read_trace(wedge):
    with open(wedge.folder / "trace.csv") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("direction", ["conic", "nonconic"])
@pytest.mark.parametrize("number", NON_CONIC_OPTIMA)
def test_the_problems_of_the_non_conic_paper(wedge, number, direction):
    options = "--method", "penalty", "--direction", direction
    answer = wedge.conclude(non_conic(wedge, number), "optimal", *options)
    assert answer["objective"] == pytest.approx(NON_CONIC_OPTIMA[number], rel=3e-7)


@pytest.mark.parametrize("direction", ["conic", "nonconic"])
def test_its_problem_2_is_infeasible_and_6_has_no_multiplier(wedge, direction):
    options = "--method", "penalty", "--direction", direction
    wedge.conclude(non_conic(wedge, 2), "infeasible", *options)
    answer = wedge.conclude(non_conic(wedge, 6), "optimal", *options, objective=1)
    assert answer["x"] == pytest.approx([1, 0], abs=1e-6)
    assert "warning" in answer["messages"] and "multipliers" in answer["messages"]


def test_the_comparison_with_that_paper_runs(wedge):
    script = wedge.root / "tests" / "bench" / "non_conic.py"
    run = wedge.run(script, "--wedge", wedge.build / "wedge", "--only", 7, program=sys.executable)
    assert run.returncode == 0 and "| 7 | optimal | 0.4166" in run.stdout, run.stderr


@pytest.mark.parametrize("method", METHODS)
def test_the_water_tank_of_iqbal_s_example_7_5(wedge, method):
    """Its objective outgrows any quadratic penalty, so only a local minimum will do."""
    model = "maximize d^2*l\nsubject to\n d^2 + 4*d*l = 1\nstart d = 1, l = 1"
    d = 1 / math.sqrt(3)
    answer = wedge.conclude(model, "optimal", "--method", method, objective=d**3 / 2)
    assert [*answer["x"], *answer["y"]] == pytest.approx([d, d / 2, d / 4], abs=1e-6)


@pytest.mark.parametrize(("method", "ranks"), list(zip(METHODS, [1, 1, 2], strict=True)))
def test_rows_and_bounds_of_every_kind(wedge, method, ranks):
    answer = wedge.conclude(HS71, "optimal", "--method", method, objective=17.0140173, ranks=ranks)
    assert answer["method"] == method
    assert answer["x"] == pytest.approx([1, 1.3794082, 4.7429994, 3.8211503], abs=1e-5)


def test_a_direction_alone_chooses_the_augmented_lagrangian_and_is_traced(wedge):
    model = "minimize 0.1*x^2 + y^2\nstart x = 5, y = 1"
    options = "--direction", "steepest", "--line-search", "golden", "--trace", "trace.csv"
    answer = wedge.conclude(model, "optimal", *options, objective=0)
    step = read_trace(wedge)[1]
    assert (answer["method"], step["kind"]) == ("augmented-lagrangian", "steepest")
    assert [float(step["x"]), float(step["y"])] == pytest.approx([4.39, -0.22], abs=1e-3)


DISC = "minimize x + y\nsubject to\n x^2 + y^2 <= 2\n x - y <= 9\nstart x = 30, y = -4"


def traced_disc(wedge, method):
    options = "--method", method, "--trace", "trace.csv"
    answer = wedge.conclude(DISC, "optimal", *options, objective=-2)
    assert answer["y"][0] == 0 and answer["y"][1] == pytest.approx(-0.5)
    return np.array([float(row["x"]) ** 2 + float(row["y"]) ** 2 for row in read_trace(wedge)])


def test_barrier_finds_the_interior_and_stays_there(wedge):
    inside = traced_disc(wedge, "barrier") < 2
    assert not inside[0] and inside[-1] and list(inside) == sorted(inside)


def test_penalty_comes_from_outside(wedge):
    assert traced_disc(wedge, "penalty")[-1] > 2


def test_barrier_takes_inequalities_with_no_interior(wedge):
    model = "minimize (x - 3)^2 + y^2\nsubject to\n x + y <= 1\n x + y >= 1\n x^2 <= 1"
    wedge.conclude(model, "optimal", "--method", "barrier", objective=4)


def test_barrier_is_not_drawn_off_by_a_slack_that_can_grow_for_ever(wedge):
    model = "minimize (x - 1)^2\nsubject to\n x <= 0\n y >= 0"
    assert wedge.conclude(model, "optimal", "--method", "barrier", objective=1)["x"][1] < 1e3


@pytest.mark.parametrize("method", [*METHODS, "subfeasible"])
class TestEachMethod:
    def test_leaves_a_start_at_which_every_gradient_vanishes(self, wedge, method):
        model = "minimize x^2 + 2*y^2\nsubject to\n x^2 + y^2 >= 1\nstart x = 0, y = 0"
        wedge.conclude(model, "optimal", "--method", method, objective=1)

    def test_keeps_within_the_domain(self, wedge, method):
        model = "minimize x*log(x) + y*log(y)\nsubject to\n x + 2*y <= 0.01\n x = y"
        x = 0.01 / 3
        options = "--method", method
        wedge.conclude(
            model + "\nbounds\n x >= 0\n y >= 0\nstart x = 9, y = 1",
            "optimal",
            *options,
            objective=2 * x * math.log(x),
        )

    def test_finds_rows_that_contradict_each_other(self, wedge, method):
        model = "minimize x\nsubject to\n x^2 + y^2 <= 1\n x + y >= 3"
        wedge.conclude(model, "infeasible", "--method", method)

    def test_proves_linear_rows_infeasible(self, wedge, method):
        rows = [[1.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, -1.0]]
        problem = dict(A=rows, b=[1.0, -1.0, -1.0, 0.0], c=np.array([1.0, 2.0, 300.0]))
        wedge.conclude(problem, "infeasible", "--method", method)

    def test_finds_a_ray(self, wedge, method):
        problem = dict(A=[[1.0, -1.0]], b=[1.0], c=np.array([-1.0, -1.0]), lower=0)
        wedge.conclude(problem, "unbounded", "--method", method)

    def test_stops_at_the_step_limit_and_resumes(self, wedge, method):
        options = "--method", method, "--checkpoint", "state.h5"
        assert wedge.conclude(HS71, "stopped", *options, "--step-limit", 4)["steps"] == 4
        wedge.conclude(HS71, "optimal", *options, "--resume", objective=17.0140173)

    def test_takes_many_rows(self, wedge, method):
        angles = np.linspace(0, 2 * np.pi, 20000, endpoint=False)
        rows = np.c_[np.cos(angles), np.sin(angles)]
        problem = dict(A=rows, b=1, c=np.array([-3.0, -4.0]), x0=[5, -7])
        wedge.conclude(problem, "optimal", "--method", method, objective=-5)
