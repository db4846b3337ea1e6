"""The examples, the benchmark and the manual."""

import json
import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
import scipy.signal
import scipy.sparse


def test_the_library_exports_the_header_s_functions_and_no_others(wedge):
    symbols = wedge.run("-D", "--defined-only", wedge.build / "libwedge.so", program="nm").stdout
    header = (wedge.root / "include" / "wedge" / "wedge.h").read_text()
    assert set(re.findall(r" T (\w+)", symbols)) == set(
        re.findall(r"WEDGE_API .*?(wedge_\w+)\(", header)
    )


def test_the_program_that_makes_its_own_rows(wedge):
    run = wedge.run(program=wedge.build / "own_rows", ranks=3)
    assert (
        run.stdout
        == "optimal: 5.000000 at (0.6000, 0.8000)\noptimal: 13.000000 at (0.3846, 0.9231)\n"
    )


def test_the_filter_design_agrees_with_parks_mcclellan(wedge):
    script = wedge.root / "examples" / "lowpass_filter.py"
    subprocess.run([sys.executable, script, wedge.folder / "f.h5", "--points", "20000"], check=True)
    assert wedge.run("solve", "f.h5", "-o", "f.json", ranks=2).returncode == 0
    x = json.loads((wedge.folder / "f.json").read_text())["x"]
    taps = scipy.signal.remez(81, [0, 0.3, 0.36, 1], [1, 0], fs=2, grid_density=256)
    assert [x[f"a{k}"] for k in range(41)] == pytest.approx(
        np.r_[taps[40], 2 * taps[41:]], abs=1e-6
    )


def test_the_benchmark_runs(wedge):
    script = wedge.root / "tests" / "bench" / "passes.py"
    sizes = ["--rows", 2000, "--columns", 5, "--repeats", 1]
    run = wedge.run(script, "--wedge", wedge.build / "wedge", *sizes, program=sys.executable)
    assert run.returncode == 0 and run.stdout.count("\n| ") == 7, run.stderr


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_the_commands_that_a_newcomer_types(wedge, page):
    (wedge.folder / "examples").symlink_to(wedge.root / "examples")
    pattern = r"^    (?:mpirun -n (\d) )?(build/wedge|python3) (.*)"
    commands = re.findall(pattern, (wedge.root / page).read_text(), re.MULTILINE)
    assert len(commands) >= 4
    for ranks, name, arguments in commands:
        program = sys.executable if name == "python3" else wedge.build / "wedge"
        run = wedge.run(*arguments.split(), ranks=int(ranks or 1), program=program)
        assert run.returncode == (75 if "-limit" in arguments else 0), run.stderr


def test_the_ways_to_write_a_large_problem(wedge):
    page = (wedge.root / "docs" / "how-to" / "large-problems.md").read_text()
    dense, sparse = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    angles = np.arange(150_000) * (2 * np.pi / 150_000)
    a, path = np.c_[np.cos(angles), np.sin(angles)], wedge.folder / "problem.h5"
    names = dict(h5py=h5py, m=len(a), n=2, c=[-3, 0], make_rows=lambda rows: (a[rows], 1))
    exec(dense.replace('"problem.h5"', repr(str(path))), names)
    wedge.conclude(path, "optimal", objective=-3)
    with h5py.File(path, "a") as file:
        del file["A"]
        exec(sparse, dict(file=file, matrix=scipy.sparse.csr_matrix(2 * a)))
    wedge.conclude(path, "optimal", objective=-1.5)


def test_every_link_in_the_manual_leads_somewhere(wedge):
    for page in [
        wedge.root / "README.md",
        *wedge.root.glob("docs/**/*.md"),
        wedge.root / "examples" / "README.md",
    ]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / (name or page.name)
            assert target.exists(), (page, name)
            titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles}
            assert not anchor or anchor in anchors, (page, name, anchor)


def test_every_option_is_used_by_a_test(wedge):
    tests = "".join(path.read_text() for path in (wedge.root / "tests").glob("end_to_end/*.py"))
    options = set(re.findall(r"--[a-z-]+", wedge.run("--help").stdout))
    assert {option for option in options if option not in tests} == set()
