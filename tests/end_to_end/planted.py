"""Random problems whose answer is planted, with the features that break solvers."""

import numpy as np
import scipy.sparse

FEATURES = (
    "degenerate duplicates zero_rows lines equalities no_interior not_unique scaled_rows "
    "scaled_columns bounds ranges sparse whole_numbers maximize"
).split()


def draw_features(rng):
    return {feature for feature in FEATURES if rng.random() < 0.3}


def draw_shape(rng):
    n = int(rng.choice([1, 2, 3, 5, 8, 13, 20, 40]))
    return int(rng.choice([n, 3 * n, 20 * n, 3000, 20000])) + 6, n


def draw_matrix(rng, m, n, features):
    a = rng.standard_normal((m, n))
    if "whole_numbers" in features:
        a = np.round(1.5 * a)
    if "sparse" in features:
        a *= rng.random((m, n)) < max(0.15, 2 / n)
    if "lines" in features and n > 2:
        a[:, -1] = a[:, 0] - 2 * a[:, 1]
    if "duplicates" in features:
        a[rng.integers(0, m, m // 3)] = a[rng.integers(0, m, m // 3)] * 2
    if "zero_rows" in features:
        a[rng.integers(0, m, 1 + m // 20)] = 0
    return a


def limit_rows(rng, a, x, features):
    """Return the rows, limits that x meets, and multipliers for them at x."""
    m, n = a.shape
    order = rng.permutation(m)
    active = order[: max(1, n // 2) if "not_unique" in features else n]
    tight = order[: max(len(active), m // 3)] if "degenerate" in features else active
    equal = order[-max(1, n // 4) - 2 :] if "equalities" in features and n > 1 else order[:0]
    if len(equal):
        a[equal[0]], a[equal[1]] = a[equal[2]] + a[equal[-1]], -3 * a[equal[2]]
    pinched = order[m // 2 : m // 2 + 3] if "no_interior" in features else order[:0]
    if len(pinched):
        a[pinched[0]] = -a[pinched[1]] - a[pinched[2]]
    value = a @ x
    lower, upper = np.full(m, -np.inf), value + rng.uniform(0.01, 3, m)
    if "ranges" in features:
        lower = np.where(rng.random(m) < 0.5, value - rng.uniform(0.01, 3, m), lower)
    for rows in (tight, equal, pinched):
        upper[rows] = value[rows]
    lower[equal] = value[equal]
    y = np.zeros(m)
    y[active] = -rng.uniform(0.1, 2, len(active))
    y[equal] = rng.standard_normal(len(equal))
    flip = rng.random(m) < 0.3
    a[flip], y[flip] = -a[flip], -y[flip]
    lower[flip], upper[flip] = -upper[flip], -lower[flip]
    return a, lower, upper, y


def limit_columns(rng, x, features):
    n = len(x)
    kind = rng.integers(0, 6, n) if "bounds" in features else np.zeros(n)
    lower = np.select([kind == 1, kind == 2, kind == 5], [x, x - 1, x], -np.inf)
    upper = np.select([kind == 2, kind == 3, kind == 5], [x + 2, x, x], np.inf)
    return lower, upper, rng.uniform(0, 1, n) * (1.0 * (kind == 1) - (kind == 3))


def disguise(rng, problem, features, expression=None):
    """Rescale and restate a problem without changing its optimal value but for the sign."""
    m, n = problem["A"].shape
    rows = 10 ** rng.uniform(-4, 4, m) if "scaled_rows" in features else np.ones(m)
    columns = 10 ** rng.uniform(-4, 4, n) if "scaled_columns" in features else np.ones(n)
    sign = -1 if "maximize" in features else 1
    problem["A"] = problem["A"] * rows[:, None] * columns
    problem["c"] = sign * problem["c"] * columns
    for name in ("b", "b_lower"):
        problem[name] = problem[name] * rows
    for name in {"lower", "upper", "x0"} & problem.keys():
        problem[name] = problem[name] / columns
    if "Q" in problem:
        problem["Q"] = sign * problem["Q"] * np.outer(columns, columns)
    if expression:
        names = [f"({float(columns[j])!r}*x{j + 1})" for j in range(n)]
        problem["objective"] = f"{sign}*({expression(names)})"
    if "sparse" in features:
        problem["A"] = scipy.sparse.csr_matrix(problem["A"])
    problem["sense"] = "maximize" if sign < 0 else "minimize"
    return sign


def draw_curvature(rng, x, kind):
    """Return Q, an expression's maker, and their value and gradient at x."""
    n = len(x)
    if kind == "quadratic":
        root = rng.standard_normal((rng.integers(1, n + 1), n))
        q = root.T @ root
        return q, None, x @ q @ x / 2, q @ x
    if kind == "smooth":

        def expression(names):
            return " + ".join(f"exp({v}/2) + ({v} - {names[0]})^4/8" for v in names)

        bend = (x - x[0]) ** 3 / 2
        gradient = np.exp(x / 2) / 2 + bend - np.eye(n)[0] * bend.sum()
        return None, expression, np.sum(np.exp(x / 2) + (x - x[0]) ** 4 / 8), gradient
    return None, None, 0.0, np.zeros(n)


def feasible_problem(rng, features, shape):
    m, n = shape or draw_shape(rng)
    x = rng.standard_normal(n)
    if "whole_numbers" in features:
        x = np.round(x)
    a, b_lower, b, y = limit_rows(rng, draw_matrix(rng, m, n, features), x, features)
    lower, upper, z = limit_columns(rng, x, features)
    problem = dict(A=a, b=b, b_lower=b_lower, lower=lower, upper=upper, c=a.T @ y + z)
    if rng.random() < 0.5:
        problem["x0"] = x + rng.choice([0, 1e-3, 1, 10]) * rng.standard_normal(n)
    return problem, x


def optimal(rng, kind, features, shape=None):
    """Return a convex problem and its optimal value."""
    problem, x = feasible_problem(rng, features, shape)
    q, expression, value, gradient = draw_curvature(rng, x, kind)
    problem["c"] = problem["c"] - gradient
    value += problem["c"] @ x
    if q is not None:
        problem["Q"] = q
    return problem, disguise(rng, problem, features, expression) * value


def infeasible(rng, features, shape=None):
    """Add a row that contradicts a positive combination of some others."""
    problem, _ = feasible_problem(rng, features, shape)
    a, b = problem["A"], problem["b"]
    limited = np.flatnonzero(np.isfinite(b))
    chosen = rng.permutation(limited)[: rng.integers(1, a.shape[1] + 2)]
    weights = rng.integers(1, 4, len(chosen))
    place = rng.integers(0, len(b))
    problem["A"] = np.insert(a, place, -weights @ a[chosen], axis=0)
    problem["b"] = np.insert(b, place, -weights @ b[chosen] - rng.choice([0.1, 1, 10]))
    problem["b_lower"] = np.insert(problem["b_lower"], place, -np.inf)
    disguise(rng, problem, features)
    return problem


def unbounded(rng, kind, features, shape=None):
    """Drop every limit that stands in the way of a ray along which the objective falls."""
    problem, x = feasible_problem(rng, features, shape)
    ray = rng.integers(-2, 3, len(x)).astype(float)
    ray[0] = 1
    rates = problem["A"] @ ray
    problem["b"][rates > 0], problem["b_lower"][rates < 0] = np.inf, -np.inf
    problem["upper"][ray > 0], problem["lower"][ray < 0] = np.inf, -np.inf
    problem["c"][0] -= problem["c"] @ ray + 1
    if kind == "quadratic":
        root = rng.integers(-2, 3, (len(x), len(x))).astype(float)
        root[:, 0] -= root @ ray
        problem["Q"] = root.T @ root
    disguise(rng, problem, features)
    return problem
