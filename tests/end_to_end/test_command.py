"""Options, limits, warm starts, progress and exit codes."""

import json
import os
import pty
import re

import numpy as np
import pytest


@pytest.fixture
def tall(wedge):
    return wedge.generate("sphere", 50000, 30)


@pytest.mark.parametrize("method", ["cycle", "cycle-1992"])
@pytest.mark.parametrize("limit, count", [("sweep", 0), ("sweep", 1), ("step", 0), ("step", 20)])
def test_a_limit_stops_with_a_feasible_point(wedge, tall, method, limit, count):
    answer = wedge.conclude(tall, "stopped", "--method", method, f"--{limit}-limit", count)
    assert answer[f"{limit}s"] == count and limit in answer["reason"]
    assert answer["feasible"] and answer["objective"] <= 0


def test_a_stop_brackets_the_optimum(wedge, tall):
    optimum = wedge.conclude(tall, "optimal")["objective"]
    answer = wedge.conclude(tall, "stopped", "--sweep-limit=1", ranks=2)
    assert answer["bound"] < optimum < answer["objective"] < 0
    assert wedge.run("verify", "problem.h5", "solution.h5").returncode == 0


def test_a_stop_before_any_feasible_point_says_so(wedge, tall):
    answer = wedge.solve(dict(tall, x0=np.full(30, 9)), "--time-limit", "0.000001")
    assert (answer["status"], answer["feasible"]) == ("stopped", False) and "time" in answer[
        "reason"
    ]


def test_a_warm_start_saves_steps(wedge, tall):
    cold = wedge.conclude(tall, "optimal")
    again = wedge.conclude(
        tall, "optimal", "--start", "solution.h5", objective=cold["objective"], ranks=2
    )
    assert (again["sweeps"], again["steps"]) == (1, 0)
    for change in (dict(c=tall["c"] + 0.002), dict(b=tall["b"] * 0.99)):
        warm = wedge.conclude({**tall, **change}, "optimal", "--start", "solution.h5")
        assert warm["steps"] < cold["steps"] / 2


def test_a_start_from_another_problem(wedge, tall):
    wedge.conclude(tall, "optimal")
    fewer = dict(tall, A=tall["A"][:900], b=tall["b"][:900])
    wedge.conclude(fewer, "optimal", "--start", "solution.h5")
    wedge.refuse("solve", wedge.file("min x"), "--start", "solution.h5", saying=["30 variables"])


def test_cycles_open_the_solve_unless_switched_off(wedge, tall):
    with_cycles, without = (wedge.conclude(tall, "optimal", "--opening-cycles", k) for k in (3, 0))
    assert with_cycles["cycles"] > 0 and without["cycles"] == 0
    assert with_cycles["objective"] == pytest.approx(without["objective"])


def test_the_tolerance_decides_what_counts_as_verified(wedge, tall):
    assert max(wedge.conclude(tall, "optimal", "--tolerance", 1e-12)["residuals"].values()) <= 1e-12
    assert "tolerance" in wedge.solve(tall, "--tolerance", 1e-30)["reason"]


def test_progress_is_plain_lines_in_a_log(wedge, tall):
    answer = wedge.solve(tall, ranks=2)
    line = r"sweep (\d+) +objective \S+ +bound \S+ +listed \d+ +[\d.]+ s\n"
    assert re.fullmatch(f"({line})+", answer["messages"])
    assert re.findall(line, answer["messages"])[-1] == str(answer["sweeps"])


def test_progress_is_one_line_on_a_terminal(wedge, tall):
    screen, terminal = pty.openpty()
    wedge.run("solve", wedge.file(tall), stderr=terminal)
    shown = os.read(screen, 10000).decode()
    os.close(terminal)
    os.close(screen)
    assert shown.count("\rsweep") >= 2 and shown.count("\n") == 1


def test_the_result_names_the_first_twenty_of_each(wedge, tall):
    names = dict(
        column_names=[f"tap{j}" for j in range(30)], row_names=[f"case{i}" for i in range(50000)]
    )
    run = wedge.run("solve", wedge.file({**tall, **names}), ranks=2)
    assert run.stdout.startswith("status     optimal") and run.stdout.count("and 10 more") == 2
    assert (run.stdout.count("  tap"), run.stdout.count("  case")) == (20, 20)


def test_inspect_describes_the_problem(wedge):
    path = wedge.file("max x*y\n x + y = 1\n 0 <= 5x <= 2\n x^2 <= 3\nbounds\n y >= 0")
    facts = json.loads(wedge.run("inspect", path, "--json", ranks=3).stdout)
    expected = dict(rows=2, columns=2, nonzeros=3, equalities=1, ranges=1, nonlinear_rows=1)
    assert expected.items() <= facts.items() and facts["objective"] == "quadratic"
    assert "sense: maximize\n" in wedge.run("inspect", path).stdout


@pytest.mark.parametrize(
    "arguments, saying",
    [
        ("", "usage"),
        ("slove p.model", "unknown command 'slove'"),
        ("solve", "wedge solve FILE"),
        ("solve p.model extra", "unexpected 'extra'"),
        ("solve p.model --tolerence 1", "nearest is '--tolerance'"),
        ("solve p.model --time 1", "nearest is '--time-limit'"),
        ("solve p.model -json", "nearest is '--json'"),
        ("solve p.model --method cycel", "nearest is 'cycle'"),
        ("solve p.model --tolerance", "needs a value"),
        ("solve p.model --tolerance 0", "not '0'"),
        ("solve p.model --time-limit nan", "not 'nan'"),
        ("solve p.model --sweep-limit 1.5", "whole number"),
        ("solve p.model --step-limit -1", "not '-1'"),
        ("solve p.model --seed 1", "not an option of solve"),
        ("solve p.model -o out.txt", ".json"),
        ("solve p.model -o nowhere/out.h5", "nowhere/out.h5: cannot write"),
        ("solve p.model --trace nowhere/t.csv", "nowhere/t.csv: cannot write"),
        ("solve p.model --trace ./p.model", "would replace"),
        ("solve p.model --trace .", "not a regular file"),
        ("solve p.model --start none.h5", "none.h5: cannot read"),
        ("generate spheer 10 2 out.h5", "nearest is 'sphere'"),
        ("generate sphere ten 2 out.h5", "'ten'"),
        ("generate sphere 0 2 out.h5", "at least 1 row"),
        ("generate sphere 1e15 100 out.h5", "too large"),
    ],
)
def test_bad_usage(wedge, arguments, saying):
    (wedge.folder / "p.model").write_text("min x^2")
    wedge.refuse(*arguments.split(), saying=[saying])
    assert [path.name for path in wedge.folder.iterdir()] == ["p.model"]


def test_bad_usage_is_reported_once_on_many_ranks(wedge):
    wedge.refuse("solve", "p.model", "--quite", saying=["--quiet"], ranks=3)


def test_help_and_version(wedge):
    assert re.fullmatch(r"wedge \d+\.\d+\.\d+\n", wedge.run("--version", ranks=2).stdout)
    documented = (wedge.root / "docs" / "reference" / "command.md").read_text()
    for option in set(re.findall(r"--[a-z-]+", wedge.run("solve", "--help").stdout)):
        assert option in documented


def test_the_help_names_every_family(wedge):
    """The command cannot see the library's table of them, so its help lists them by hand."""
    table = (wedge.root / "src" / "model" / "family.c").read_text()
    families = re.findall(r'^    \{"(\w+)"', table, re.MULTILINE)
    listed = re.search("test problem: (.*)", wedge.run("generate", "--help").stdout)[1]
    assert re.split(", | or ", listed) == families
