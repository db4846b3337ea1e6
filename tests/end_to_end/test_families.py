"""Generated tall problems: their answers, and that ranks and kernels change no bit of them."""

import numpy as np
import oracle
import pytest
import scipy.sparse
import variants

FAMILIES = ["sphere", "minimax", "regression", "packing", "margin", "sparse", "entropy"]


def assert_same_run(first, second):
    assert first["status"] == second["status"] == "optimal"
    assert first["x"].tobytes() == second["x"].tobytes()
    assert (first["sweeps"], first["steps"]) == (second["sweeps"], second["steps"])


@pytest.mark.parametrize("family", FAMILIES)
def test_x_has_the_same_bits_on_any_number_of_ranks(wedge, family):
    problem = wedge.generate(family, 70001, 21)
    alone = wedge.conclude(problem, "optimal")
    assert alone["sweeps"] <= 20 and alone["scope"] == "global"
    assert alone["bound"] == pytest.approx(alone["objective"], abs=1e-7)
    for ranks in (2, 3):
        together = wedge.solve(wedge.folder / "problem.h5", ranks=ranks)
        assert together["ranks"] == ranks
        assert_same_run(alone, together)


def test_the_published_method_has_the_same_bits_too(wedge):
    problem = wedge.generate("sphere", 501, 6)
    options, optimum = ("--method", "cycle-1992"), oracle.linear_optimum(problem)
    alone = wedge.conclude(problem, "optimal", *options, objective=optimum)
    assert_same_run(alone, wedge.solve(problem, *options, ranks=3))


def test_kernels_and_ways_of_reading_change_no_bit(wedge):
    entries = wedge.generate("regression", 5000, 19)
    usual = wedge.conclude(entries, "optimal", objective=oracle.linear_optimum(entries))
    problem = wedge.folder / "problem.h5"
    assert_same_run(usual, wedge.solve(problem, "--kernel", "portable"))
    for mode in ("map", "collective", "independent"):
        assert_same_run(usual, wedge.solve(problem, "--read-mode", mode, ranks=2))


@pytest.mark.parametrize("family", ["sphere", "minimax", "regression", "packing", "sparse"])
def test_linear_families_agree_with_highs_without_a_start(wedge, family):
    problem = wedge.generate(family, 6000, 12, "--no-start", "--seed", 3)
    assert "x0" not in problem
    wedge.conclude(problem, "optimal", objective=oracle.linear_optimum(problem))


@pytest.mark.parametrize("family", FAMILIES)
def test_infeasible_and_unbounded_variants(wedge, family):
    problem = wedge.generate(family, 20000, 15)
    wedge.conclude(variants.infeasible(problem), "infeasible", ranks=2)
    wedge.conclude(variants.unbounded(problem), "unbounded")


@pytest.mark.parametrize("family", FAMILIES)
def test_generate_gives_the_same_problem_on_any_number_of_ranks(wedge, family):
    alone, together = (wedge.generate(family, 1001, 9, ranks=ranks) for ranks in (1, 3))
    assert alone.keys() == together.keys() and alone["A"].shape == (1001, 9)
    for name, entry in alone.items():
        differences = entry != together[name]
        assert differences.nnz == 0 if scipy.sparse.issparse(entry) else not np.any(differences)
    if "x0" in alone:
        oracle.assert_within(*oracle.stacked(alone), alone["x0"])


def test_the_seed_picks_the_problem(wedge):
    first, second = (wedge.generate("sphere", 50, 3, "--seed", seed)["A"] for seed in (1, 2))
    assert not np.any(first == second)
    assert np.linalg.norm(first, axis=1) == pytest.approx(1)
