"""Problems as dicts of HDF5 entries, and checks of answers that share nothing with wedge."""

import h5py
import numpy as np
import scipy.optimize
import scipy.sparse

TOLERANCE = 1e-7
ATTRIBUTES = ("sense", "wedge_format")


def write(path, problem, **storage):
    """`storage` applies to every array, as h5py's create_dataset takes it."""
    with h5py.File(path, "w") as file:
        for name, entry in problem.items():
            if name in ATTRIBUTES:
                file.attrs[name] = entry
            elif scipy.sparse.issparse(entry):
                for part in ("indptr", "indices", "data"):
                    file.create_dataset(f"{name}/{part}", data=getattr(entry, part), **storage)
                file[name].attrs["shape"] = entry.shape
            else:
                file.create_dataset(name, data=entry, **(storage if np.ndim(entry) else {}))
    return path


def read_entry(node):
    if isinstance(node, h5py.Group):
        parts = node["data"][()], node["indices"][()], node["indptr"][()]
        return scipy.sparse.csr_matrix(parts, shape=tuple(node.attrs["shape"]))
    return node.asstr()[()] if node.dtype == object else node[()]


def read(path):
    with h5py.File(path) as file:
        return {**{name: read_entry(node) for name, node in file.items()}, **file.attrs}


def read_vectors(path):
    with h5py.File(path) as file:
        return {name: node[()] for name, node in file.items()}


def stacked(problem):
    """Return the rows with the bounds as rows under them, and their lower and upper limits."""
    a = scipy.sparse.csr_matrix(problem["A"], dtype=float)
    m, n = a.shape

    def side(row_name, column_name, none):
        rows, columns = problem.get(row_name, none), problem.get(column_name, none)
        return np.r_[np.broadcast_to(rows, m), np.broadcast_to(columns, n)]

    rows = scipy.sparse.vstack([a, scipy.sparse.identity(n)]).tocsr()
    return rows, side("b_lower", "lower", -np.inf), side("b", "upper", np.inf)


def value(problem, x):
    """The objective, also at a complex point."""
    total = problem.get("offset", 0) + np.sum(problem.get("c", 0) * x)
    if "Q" in problem:
        total += x @ (problem["Q"] @ x) / 2
    names = {f"x{j}": entry for j, entry in enumerate(x, 1)}
    return total + eval(problem.get("objective", "0").replace("^", "**"), vars(np).copy(), names)


def gradient(problem, x):
    return np.array([value(problem, x + 1e-100j * unit).imag * 1e100 for unit in np.eye(len(x))])


def assert_within(rows, lower, upper, x):
    room = TOLERANCE * (1 + abs(rows) @ abs(x))
    assert np.all(rows @ x >= lower - room) and np.all(rows @ x <= upper + room)


def check(problem, answer):
    """Assert that an answer's vectors prove its status."""
    rows, lower, upper = stacked(problem)
    sign = -1 if problem.get("sense") == "maximize" else 1
    if answer["status"] != "infeasible":
        assert_within(rows, lower, upper, answer["x"])
    if answer["status"] == "unbounded":
        ray = answer["ray"]
        assert_within(
            rows, np.where(np.isinf(lower), lower, 0), np.where(np.isinf(upper), upper, 0), ray
        )
        assert sign * gradient(problem, answer["x"]) @ ray < 0
        assert (
            "Q" not in problem or sign * ray @ problem["Q"] @ ray <= 1e-12 * abs(problem["Q"]).max()
        )
    if answer["status"] in ("optimal", "infeasible"):
        multipliers = np.r_[answer["y"], answer["z"]]
        used = np.flatnonzero(multipliers)
        rows, multipliers = rows[used], multipliers[used]
        on_lower = multipliers * (sign if answer["status"] == "optimal" else 1) > 0
        limits = np.where(on_lower, lower[used], upper[used])
    if answer["status"] == "infeasible":
        assert abs(rows.T @ multipliers).max() < TOLERANCE * (multipliers @ limits)
    if answer["status"] == "optimal":
        slope, objective = gradient(problem, answer["x"]), value(problem, answer["x"])
        terms = 1 + abs(slope) + abs(rows.T) @ abs(multipliers)
        assert np.all(abs(slope - rows.T @ multipliers) <= TOLERANCE * terms)
        slackness = abs(multipliers) @ abs(rows @ answer["x"] - limits)
        assert slackness + abs(answer["objective"] - objective) <= TOLERANCE * (1 + abs(objective))


def linear_optimum(problem, integrality=None):
    """The optimal value of a linear problem, by SciPy's HiGHS."""
    rows, lower, upper = stacked(problem)
    sign = -1 if problem.get("sense") == "maximize" else 1
    constraints = scipy.optimize.LinearConstraint(rows, lower, upper)
    result = scipy.optimize.milp(
        sign * problem["c"],
        constraints=constraints,
        bounds=(-np.inf, np.inf),
        integrality=integrality,
    )
    assert result.success
    return sign * result.fun
