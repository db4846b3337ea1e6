"""Checkpoints and signals, through the command. The library's tests stop after every sweep."""

import json
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import oracle
import pytest
from slurm import wait_for

SLOW = ("--method", "cycle-1992")
RESUME = ("--checkpoint", "state.h5", "--resume")
ALWAYS = (*RESUME, "--checkpoint-every", 0)


def assert_same(answer, whole):
    assert np.array_equal(answer["x"], whole["x"])
    assert [answer[key] for key in ("status", "sweeps", "steps")] == [
        whole[key] for key in ("status", "sweeps", "steps")
    ]


def stop_early(wedge, problem, sweeps=1):
    assert wedge.solve(problem, *RESUME, "--sweep-limit", sweeps)["status"] == "stopped"
    return wedge.folder / "state.h5"


def ranks_of(launcher):
    children = Path(f"/proc/{launcher.pid}/task").glob("*/children")
    return sorted(int(child) for path in children for child in path.read_text().split())


def begin_endless_solve(wedge, ranks):
    """The published cycle takes tens of thousands of sweeps on this one."""
    wedge.generate("regression", 20000, 100)
    process = wedge.start(
        "solve", "generated.h5", *SLOW, *ALWAYS, "--json", "-o", "best.h5", ranks=ranks
    )
    wait_for((wedge.folder / "state.h5").exists)
    return process


@pytest.mark.parametrize(("method", "rows", "ranks"), [("cycle", 30000, 3), ("cycle-1992", 300, 1)])
def test_stopped_on_two_ranks_and_resumed_on_others(wedge, method, rows, ranks):
    problem = wedge.generate("sphere", rows, 6, "--no-start")
    whole = wedge.conclude(problem, "optimal", "--method", method)
    stopped = wedge.solve(problem, "--method", method, *RESUME, "--sweep-limit", 1, ranks=2)
    assert stopped["sweeps"] == 1 and "starting afresh" in stopped["messages"]
    assert_same(wedge.solve(problem, *RESUME, ranks=ranks), whole)
    assert_same(wedge.solve(problem, *RESUME), whole)


@pytest.mark.parametrize(
    ("objective", "status"), [("-x1^2 - 2*x2^2 + x1*x3", "optimal"), ("log(x1 - 5)^2", "failed")]
)
def test_a_box_and_fresh_guesses_are_saved_too(wedge, objective, status):
    problem = {**wedge.generate("sphere", 3000, 3), "objective": objective}
    whole = wedge.conclude(problem, status, "--method", "cycle")
    limit = ("--method", "cycle", "--sweep-limit", max(1, whole["sweeps"] // 5))
    while (answer := wedge.solve(problem, *RESUME, *limit))["status"] == "stopped":
        pass
    assert_same(answer, whole)


def test_killed_at_fifty_moments(wedge):
    """Each run is killed a seeded time after it has first replaced the checkpoint."""
    wedge.generate("sphere", 3000, 24, "--no-start")
    problem, state = wedge.folder / "generated.h5", wedge.folder / "state.h5"
    whole = wedge.conclude(problem, "optimal", *SLOW)
    moments, kills = random.Random(1), 0

    def stamp():
        return state.exists() and state.stat().st_mtime_ns

    while kills < 50:
        before = stamp()
        process = wedge.start("solve", problem, *SLOW, *ALWAYS, "--quiet")
        while stamp() == before and process.poll() is None:
            time.sleep(0.001)
        time.sleep(moments.uniform(0, 0.02))
        process.kill()
        messages = process.communicate()[1]
        assert process.returncode in (0, -signal.SIGKILL), messages
        kills += process.returncode != 0
        if process.returncode == 0 or kills % 10 == 0:
            shutil.copy(state, wedge.folder / "copy.h5")
            assert_same(wedge.solve(problem, "--checkpoint", "copy.h5", "--resume"), whole)
        if process.returncode == 0:
            state.unlink()
    assert_same(wedge.solve(problem, *RESUME), whole)
    assert not list(wedge.folder.glob(".wedge-*"))


@pytest.mark.parametrize(
    ("number", "ranks", "target"),
    [
        (signal.SIGTERM, 1, None),
        (signal.SIGINT, 1, None),
        (signal.SIGUSR1, 2, None),
        (signal.SIGTERM, 3, -1),
    ],
)
def test_a_signal_stops_with_a_checkpoint_and_the_best_point(wedge, number, ranks, target):
    process = begin_endless_solve(wedge, ranks)
    os.kill(process.pid if target is None else ranks_of(process)[target], number)
    output, messages = process.communicate(timeout=30)
    answer = json.loads(output)
    assert (process.returncode, answer["feasible"]) == (75, True), messages
    assert "signal" in answer["reason"]
    assert wedge.run("verify", "generated.h5", "best.h5").returncode == 0
    with h5py.File(wedge.folder / "state.h5") as state:
        assert state.attrs["sweeps"] == answer["sweeps"]


def test_a_signal_on_another_rank_reaches_rank_0_between_sweeps(wedge):
    wedge.generate("sphere", 6000, 1000)
    process = wedge.start("solve", "generated.h5", "--method", "cycle", *ALWAYS, "--json", ranks=2)
    wait_for((wedge.folder / "state.h5").exists)
    os.kill(ranks_of(process)[-1], signal.SIGUSR1)
    answer = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, answer["sweeps"]) == (75, 0)


def test_a_killed_rank_ends_the_run_and_spares_the_checkpoint(wedge):
    process = begin_endless_solve(wedge, 2)
    os.kill(ranks_of(process)[-1], signal.SIGKILL)
    assert "signal 9" in process.communicate(timeout=30)[1] and process.returncode != 0
    assert stop_early(wedge, wedge.folder / "generated.h5").exists()


def test_a_mapped_file_that_is_cut_short_ends_the_run_with_a_message(wedge):
    process = begin_endless_solve(wedge, 1)
    os.truncate(wedge.folder / "generated.h5", 10000)
    assert "cut short" in process.communicate(timeout=30)[1] and process.returncode == 1


def test_a_damaged_checkpoint_is_refused_and_left_alone(wedge):
    problem = wedge.file(wedge.generate("sphere", 5000, 5))
    state = stop_early(wedge, problem)
    good, places = state.read_bytes(), random.Random(2)
    cases = [b"", good[:100], good[:-1], good + b"\n", problem.read_bytes()]
    for place in [0, len(good) - 2, *places.sample(range(len(good)), 6)]:
        cases.append(good[:place] + bytes([good[place] ^ 4]) + good[place + 1 :])
    for k, content in enumerate(cases):
        state.write_bytes(content)
        wedge.refuse("solve", problem, *RESUME, saying=["state.h5"], ranks=2 if k == 6 else 1)
        assert state.read_bytes() == content


@pytest.mark.parametrize("entry", ["A", "b", "c", "lower", "order"])
def test_a_checkpoint_of_another_problem_is_refused(wedge, entry):
    problem = {**wedge.generate("sphere", 5000, 5), "lower": np.full(5, -9.0)}
    before = stop_early(wedge, problem).read_bytes()
    if entry == "order":
        problem["A"][[7, 8]], problem["b"][[7, 8]] = problem["A"][[8, 7]], problem["b"][[8, 7]]
    else:
        problem[entry].flat[-1] = np.nextafter(problem[entry].flat[-1], 9)
    wedge.refuse("solve", wedge.file(problem), *RESUME, saying=["state.h5", "another problem"])
    assert (wedge.folder / "state.h5").read_bytes() == before


def test_the_size_of_a_checkpoint_does_not_follow_the_rows(wedge):
    sizes = []
    for rows in (5000, 500000):
        wedge.run("generate", "sphere", rows, 10, "tall.h5")
        assert wedge.run("solve", "tall.h5", "--checkpoint", "state.h5").returncode == 0
        sizes.append((wedge.folder / "state.h5").stat().st_size)
    assert sizes[1] < 1.3 * sizes[0]


def test_usage_that_cannot_work_is_refused_before_the_solve(wedge):
    problem = wedge.file(wedge.generate("sphere", 5000, 5))
    wedge.refuse("solve", problem, "--resume", saying=["--checkpoint"])
    wedge.refuse(
        "solve", problem, "--checkpoint", "missing/state.h5", saying=["missing/state.h5"], ranks=2
    )
    wedge.refuse("solve", problem, "--checkpoint", "/proc/state.h5", saying=["cannot write"])
    wedge.refuse("solve", problem, "--checkpoint", problem, saying=["would replace"])
    wedge.refuse("solve", problem, "--checkpoint", "a.h5", "-o", "./a.h5", saying=["would replace"])
    stop_early(wedge, problem)
    wedge.refuse("solve", problem, *RESUME, *SLOW, saying=["written by cycle,"])


def test_a_checkpoint_past_the_quota_is_a_warning_and_the_last_stays_whole(wedge):
    problem = wedge.file(wedge.generate("sphere", 5000, 5))
    before = stop_early(wedge, problem).read_bytes()
    run = wedge.run(
        "solve",
        problem,
        *ALWAYS,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)),
    )
    assert run.returncode == 0 and run.stderr.count("warning: the checkpoint was not saved") == 1
    assert (wedge.folder / "state.h5").read_bytes() == before
    assert not list(wedge.folder.glob(".wedge-*"))


def test_a_full_disk_spares_the_last_checkpoint_and_solution(wedge):
    disk = wedge.folder / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=256k", "none", disk]).returncode != 0:
        pytest.skip("no small disk can be mounted")
    try:
        problem = wedge.file(wedge.generate("sphere", 5000, 5))
        files = ("--checkpoint", disk / "state.h5", "--resume", "-o", disk / "best.h5")
        assert wedge.run("solve", problem, *files, "--sweep-limit", 1).returncode == 75
        with pytest.raises(OSError, match="No space"):
            (disk / "filler").write_bytes(bytes(1 << 20))
        before = {path: path.read_bytes() for path in disk.iterdir()}
        run = wedge.run("solve", problem, *files, ranks=2)
        assert run.returncode == 1 and "optimal" in run.stdout
        assert run.stderr.count("No space left") == 2
        assert before == {path: path.read_bytes() for path in disk.iterdir()}
    finally:
        subprocess.run(["umount", disk], check=True)


# Each released checkpoint, as METHOD or METHOD_VARIANT, and the problem that it was stopped on.
RELEASED = {
    **dict.fromkeys(["cycle", "cycle-1992"], "resumable"),
    **dict.fromkeys(["simplex", "interior-point", "lemke"], "small"),
    **dict.fromkeys(["branch-and-bound", "enumeration"], "binary"),
    **dict.fromkeys(["branch-and-bound_tall", "cutting-plane"], "tall"),
    **dict.fromkeys(["interior-point_scalapack", "sqp", "slp"], "tall"),
    **dict.fromkeys(["subfeasible", "penalty", "barrier", "augmented-lagrangian"], "tall"),
}


@pytest.mark.parametrize("name", RELEASED)
def test_checkpoints_of_format_1_resume(wedge, name):
    stored, method = wedge.root / "tests" / "data" / "format_1", name.split("_")[0]
    path = stored / f"{RELEASED[name]}.h5"
    problem = oracle.read(path)
    is_continuous = method not in ("branch-and-bound", "cutting-plane", "enumeration")
    relax = ["--relax"] if is_continuous and "integer" in problem else []
    shutil.copy(stored / f"{name}_checkpoint.h5", wedge.folder / "state.h5")
    with h5py.File(wedge.folder / "state.h5") as state:
        assert len(state["state"]) > 0
        steps = state.attrs["steps"]
    optimum = oracle.linear_optimum(problem, None if relax else problem.get("integer"))
    answer = wedge.conclude(path, "optimal", *RESUME, *relax, objective=optimum)
    assert answer["method"] == method and answer["steps"] >= steps > 0
    assert "resuming" in answer["messages"]
    if is_continuous:
        oracle.check(problem, answer)


def test_every_method_has_a_released_checkpoint(wedge):
    listed = wedge.refuse("solve", "any.h5", "--method", "none", saying=["auto, "])
    methods = set(re.findall(r"[\w-]+", listed.split("auto, ")[1])) - {"or", "and"}
    assert methods == {name.split("_")[0] for name in RELEASED}


@pytest.mark.parametrize(
    "method",
    ["simplex", "interior-point", "lemke", "sqp", "slp", "subfeasible", "barrier", "penalty"],
)
def test_the_other_methods_go_on_from_their_checkpoints(wedge, method):
    problem = wedge.generate("packing", 60, 6)
    stopped = wedge.solve(problem, "--method", method, *RESUME, "--step-limit", 2)
    assert (stopped["status"], stopped["steps"]) == ("stopped", 2)
    resumed = wedge.conclude(problem, "optimal", *RESUME)
    assert resumed["method"] == method and resumed["steps"] > 2
