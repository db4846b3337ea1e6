"""Infeasible and unbounded variants of any tall problem."""

import numpy as np
import scipy.sparse


def like(original, matrix):
    return matrix.tocsr() if scipy.sparse.issparse(original) else matrix.toarray()


def infeasible(problem):
    """Append a row that contradicts the sum of three others, far apart."""
    a, b = scipy.sparse.csr_matrix(problem["A"]), problem["b"]
    chosen = [len(b) // 7, len(b) // 2 + 3, len(b) - 5]
    row = scipy.sparse.csr_matrix(-a[chosen].sum(0))
    variant = dict(problem, A=like(problem["A"], scipy.sparse.vstack([a, row])))
    variant["b"] = np.r_[b, -b[chosen].sum() - 0.1]
    if "b_lower" in problem:
        variant["b_lower"] = np.r_[problem["b_lower"], -np.inf]
    return variant


def unbounded(problem):
    """Append a variable that pays, and that loosens every row which has only an upper limit."""
    m, n = problem["A"].shape
    column = -np.linspace(0.5, 1, m) * np.isinf(problem.get("b_lower", -np.inf))
    a = scipy.sparse.hstack([scipy.sparse.csr_matrix(problem["A"]), column[:, None]])
    variant = dict(problem, A=like(problem["A"], a))
    variant["c"] = np.r_[
        problem.get("c", np.zeros(n)), 1 if problem.get("sense") == "maximize" else -1
    ]
    for name in {"lower", "x0"} & problem.keys():
        variant[name] = np.r_[problem[name], 0]
    if "Q" in problem:
        variant["Q"] = np.pad(problem["Q"], (0, 1))
    return variant
