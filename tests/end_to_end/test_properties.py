"""Seeded properties: plant an answer and find it; permute and rescale, and find it again."""

import numpy as np
import planted
import pytest


def draw(seed):
    rng = np.random.default_rng(seed)
    return rng, planted.draw_features(rng)


@pytest.mark.parametrize("kind", ["linear", "quadratic", "smooth"])
@pytest.mark.parametrize("seed", range(20))
def test_a_planted_optimum_is_found(wedge, kind, seed):
    rng, features = draw([seed, len(kind)])
    problem, optimum = planted.optimal(rng, kind, features)
    wedge.conclude(problem, "optimal", objective=optimum)


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_every_difficulty_at_once(wedge, kind):
    rng = np.random.default_rng(1)
    problem, optimum = planted.optimal(rng, kind, set(planted.FEATURES), (20000, 25))
    alone = wedge.conclude(problem, "optimal", objective=optimum)
    assert wedge.solve(problem, ranks=3)["x"].tobytes() == alone["x"].tobytes()


@pytest.mark.parametrize("seed", range(15))
def test_a_planted_contradiction_is_found(wedge, seed):
    wedge.conclude(planted.infeasible(*draw(seed)), "infeasible")


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
@pytest.mark.parametrize("seed", range(8))
def test_a_planted_ray_is_found(wedge, kind, seed):
    rng, features = draw(seed)
    wedge.conclude(planted.unbounded(rng, kind, features), "unbounded")


@pytest.mark.parametrize("seed", [107, 1085, 1415])
def test_a_ray_that_runs_along_many_rows(wedge, seed):
    rng, features = draw(seed)
    assert (
        wedge.conclude(planted.unbounded(rng, "quadratic", features), "unbounded")["sweeps"] <= 20
    )


@pytest.mark.parametrize("family", ["sphere", "regression", "packing"])
def test_permuting_and_rescaling_leaves_the_optimum(wedge, family):
    problem = wedge.generate(family, 20000, 12)
    before = wedge.conclude(problem, "optimal")
    rng = np.random.default_rng(0)
    rows, columns = rng.permutation(20000), rng.permutation(12)
    row_scale, scale = 10 ** rng.uniform(-4, 4, 20000), np.logspace(-4, 4, 12)
    problem["A"] = problem["A"][rows][:, columns] * row_scale[:, None] * scale
    problem["b"], problem["c"] = problem["b"][rows] * row_scale, problem["c"][columns] * scale
    for name in {"x0", "lower"} & problem.keys():
        problem[name] = problem[name][columns] / scale
    after = wedge.conclude(problem, "optimal", objective=before["objective"])
    assert after["x"] * scale == pytest.approx(before["x"][columns], abs=1e-7)
    assert after["sweeps"] <= before["sweeps"] + 3


def test_the_roomiest_start_lies_where_the_objective_overflows(wedge):
    rng, features = draw(10400)
    problem, optimum = planted.optimal(rng, "smooth", features)
    wedge.conclude(problem, "optimal", objective=optimum)
