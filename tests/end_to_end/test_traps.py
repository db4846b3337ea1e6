"""Situations that break a shortlist method. Each has an answer that is known by construction."""

import numpy as np
import oracle
import planted
import pytest

M, N = 20000, 12


@pytest.fixture
def rng():
    return np.random.default_rng(5)


@pytest.fixture
def ball(rng):
    a = rng.standard_normal((M, N))
    a /= np.linalg.norm(a, axis=1)[:, None]
    return dict(A=a, b=np.ones(M), c=rng.standard_normal(N))


def fit(basis, target):
    error = -np.ones((len(target), 1))
    a = np.block([[basis, error], [-basis, error]])
    return dict(A=a, b=np.r_[target, -target], c=np.eye(a.shape[1])[-1])


def few_sweeps(wedge, problem, status, most=10, **expected):
    answer = wedge.conclude(problem, status, **expected)
    assert answer["sweeps"] <= most
    return answer


def test_rounding_does_not_make_rows_block_again(wedge, ball, rng):
    x = 1e3 * rng.standard_normal(N)  # every row passes through this point
    few_sweeps(wedge, dict(ball, b=ball["A"] @ x), "optimal", objective=ball["c"] @ x)


def test_targets_do_not_wander_over_an_optimal_face(wedge, ball):
    few_sweeps(wedge, dict(ball, c=-ball["A"][5]), "optimal", objective=-1)


def test_no_objective_at_all(wedge, ball):
    few_sweeps(wedge, dict(ball, c=np.zeros(N), x0=np.full(N, 5)), "optimal", objective=0)


def test_uneven_scales_cost_no_sweeps(wedge, ball, rng):
    even = wedge.conclude(ball, "optimal")
    rows, columns = 10 ** rng.uniform(-4, 4, M), np.logspace(-4, 4, N)
    uneven = dict(A=ball["A"] * rows[:, None] * columns, b=rows, c=ball["c"] * columns)
    few_sweeps(wedge, uneven, "optimal", even["sweeps"] + 1, objective=even["objective"])


def test_uneven_scales_on_a_sparse_square_problem(wedge, rng):
    features = {"sparse", "scaled_rows", "scaled_columns", "bounds", "equalities", "degenerate"}
    problem, optimum = planted.optimal(rng, "linear", features, (70, 60))
    wedge.conclude(problem, "optimal", objective=optimum)


def test_the_search_for_a_start_is_itself_unbounded(wedge, rng):
    # The error may be as large as it likes. The best constant for values in [-1, 3] errs by 2.
    few_sweeps(
        wedge, fit(np.ones((M, 1)), np.r_[-1, 3, rng.uniform(-1, 3, M - 2)]), "optimal", objective=2
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_set_with_no_interior_is_feasible(wedge, seed):
    rng = np.random.default_rng(seed)
    problem, optimum = planted.optimal(rng, "linear", {"no_interior"}, (M, N))
    problem.pop("x0", None)
    few_sweeps(wedge, problem, "optimal", 15, objective=optimum)


def test_infeasibility_is_proved_as_soon_as_the_list_shows_it(wedge, ball):
    few_sweeps(wedge, dict(ball, b=np.full(M, -1e-3)), "infeasible", 2)


def test_one_row_among_many_makes_it_infeasible(wedge, ball):
    ball["A"][777], ball["b"][777] = -ball["A"][12345], -1.0001
    answer = few_sweeps(wedge, ball, "infeasible")
    assert answer["y"][777] < 0


@pytest.mark.parametrize(
    "noise, status", [(0, "optimal"), (1e-10, "optimal"), (1e-3, "infeasible")]
)
def test_many_dependent_equalities(wedge, rng, noise, status):
    a = rng.standard_normal((M, 7)) @ rng.standard_normal((7, N))
    b = a @ rng.random(N) + noise * rng.standard_normal(M)
    few_sweeps(wedge, dict(A=a, b=b, b_lower=b, c=np.ones(N), lower=0, upper=1), status, 3)


def test_one_independent_equality_hides_among_copies(wedge):
    a = np.tile([1.0, 1, 0], (M, 1))
    a[M - 7] = [0, 1, 1]
    wedge.conclude(
        dict(A=a, b=1, b_lower=1, c=np.array([1, 3, 1]), lower=0), "optimal", objective=2
    )


def test_an_all_zero_row_is_ignored_or_is_its_own_certificate(wedge, ball):
    ball["A"][::3], ball["b"][::3] = 0, 0
    wedge.conclude(dict(ball, x0=np.full(N, 9)), "optimal", objective=oracle.linear_optimum(ball))
    ball["b"][9999] = -1
    assert list(np.flatnonzero(wedge.conclude(ball, "infeasible")["y"])) == [9999]


@pytest.mark.parametrize("start", [None, np.eye(N)[0]])
@pytest.mark.parametrize("as_two_rows", [False, True])
def test_the_gradient_is_infinite_on_a_bound(wedge, ball, start, as_two_rows):
    ball["A"][:2], ball["b"][:2] = [[1], [-1]], [1, -1]
    entropy = " + ".join(f"x{j}*log(x{j})" for j in range(1, N + 1))
    problem = dict(ball, c=np.zeros(N), lower=0, objective=entropy)
    if not as_two_rows:
        problem["b_lower"] = np.r_[1, -1, np.full(M - 2, -np.inf)]
    if start is not None:
        problem["x0"] = start
    wedge.conclude(problem, "optimal", objective=-np.log(N))


@pytest.mark.parametrize("spread", [20, 60, 300])
def test_an_entropy_optimum_with_tiny_entries(wedge, rng, spread):
    c = spread * rng.random(40)
    entropy = " + ".join(f"x{j}*log(x{j})" for j in range(1, 41))
    problem = dict(A=np.ones((1, 40)), b=1, b_lower=1, lower=0, c=c, objective=entropy)
    wedge.conclude(problem, "optimal", objective=-np.log(np.exp(-c).sum()))


@pytest.mark.parametrize("distance", [1e3, 1e6, 1e9])
def test_a_far_optimum_needs_no_box(wedge, ball, distance):
    near = wedge.conclude(ball, "optimal")
    far = dict(ball, b=np.full(M, distance))
    few_sweeps(wedge, far, "optimal", objective=distance * near["objective"])


def test_a_line_in_the_feasible_set_is_no_ray(wedge, ball):
    optimum = wedge.conclude(ball, "optimal")["objective"]
    mix = np.c_[np.eye(N), np.full(N, 1 / 3), np.linspace(-1, 1, N)]
    lined = dict(ball, A=ball["A"] @ mix, c=ball["c"] @ mix)
    few_sweeps(wedge, lined, "optimal", objective=optimum)
    lined["c"][-1] += 1e-3
    few_sweeps(wedge, lined, "unbounded")


def test_a_degenerate_vertex_does_not_cycle(wedge):
    # Beale's example, on which the simplex method with the largest-coefficient rule cycles.
    a = np.array([[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]])
    problem = dict(A=a, b=np.array([0, 0, 1]), c=np.array([-0.75, 150, -0.02, 6]), lower=0)
    wedge.conclude(problem, "optimal", objective=-0.05)


def test_an_ill_conditioned_basis_gives_the_same_fit(wedge):
    t = np.linspace(-1, 1, M)
    stable = wedge.conclude(fit(np.polynomial.chebyshev.chebvander(t, 19), abs(t)), "optimal")
    powers = wedge.conclude(fit(np.vander(t, 20), abs(t)), "optimal")
    assert powers["objective"] == pytest.approx(stable["objective"], abs=1e-9)


@pytest.mark.parametrize("rows", [0, 1, 2])
def test_fewer_rows_than_ranks(wedge, rows):
    problem = dict(A=np.ones((rows, 2)), b=np.ones(rows), c=np.array([-1, -2]), lower=0, upper=2)
    wedge.conclude(problem, "optimal", objective=-2 if rows else -6, ranks=3)


def test_crossed_limits_are_named(wedge, ball):
    lower = np.where(np.arange(M) == M - 1, 2, -np.inf)
    answer = wedge.solve(dict(ball, b_lower=lower), ranks=3)
    assert answer["status"] == "infeasible" and f"r{M}" in answer["reason"]
    answer = wedge.solve("minimize width\nbounds\n3 <= width <= 2")
    assert answer["status"] == "infeasible" and "width" in answer["reason"]
