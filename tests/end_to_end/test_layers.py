"""The rules of the source tree, as docs/architecture.md states them."""

import collections
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
FILES = {
    str(path.relative_to(ROOT / "src")): path.read_text() for path in ROOT.glob("src/**/*.[ch]")
}

# From the bottom up. Folders on one level do not include each other.
LEVELS = """core rows model comm distributed,linalg sweep run engines tall methods,io verify
    analysis driver api"""
LEVEL = {folder: k for k, level in enumerate(LEVELS.split()) for folder in level.split(",")}


def top(name):
    return name.split("/")[0]


def includes(name):
    return re.findall(r'#include "([^"]*)"', FILES[name])


def code(name):
    """The text without its comments, strings and characters."""
    return re.sub(
        r"""/\*.*?\*/|"(\\.|[^"\\])*"|'(\\.|[^'\\])'""", " ", FILES[name], flags=re.DOTALL
    )


def files_with(pattern):
    return {name for name in FILES if re.search(pattern, code(name))}


def reached_from(folder):
    """Every header that the files of a folder include, directly or not."""
    found, waiting = set(), [name for name in FILES if name.startswith(folder)]
    while waiting:
        new = set(includes(waiting.pop())) - found
        found |= new
        waiting += new
    return found


def test_a_folder_includes_only_folders_below_it():
    assert {top(name) for name in FILES} == {*LEVEL, "cli"}
    for name in FILES:
        for folder in set(map(top, includes(name))) - {top(name)}:
            assert top(name) != "cli" and LEVEL[folder] < LEVEL[top(name)], name


def test_the_verifier_uses_only_the_rows_the_model_and_linear_algebra():
    reached = reached_from("verify/")
    assert set(map(top, reached)) == {
        "verify",
        "linalg",
        "distributed",
        "comm",
        "model",
        "rows",
        "core",
    }
    assert {name for name in reached if top(name) == "distributed"} == {
        "distributed/gather.h",
        "distributed/validation.h",
    }


def test_the_engines_know_nothing_of_ranks():
    assert set(map(top, reached_from("engines/"))) == {"engines", "linalg", "model", "rows", "core"}


def test_a_method_includes_no_other_method():
    shared = ("methods/method.h", "methods/nonlinear/", "methods/integer/", "methods/sumt/")
    for name in FILES:
        for header in includes(name) if top(name) == "methods" else []:
            is_own = Path(header).parent == Path(name).parent
            assert top(header) != "methods" or is_own or header.startswith(shared), name


def test_only_rows_and_the_makers_of_blocks_know_how_rows_are_stored():
    makers = ("io/", "api/problem.c", "analysis/dual_problem.c", "distributed/validation.c")
    for name in FILES:
        knows = any(header.startswith("rows/source/") for header in includes(name))
        assert not knows or name.startswith(("rows/", *makers)), name
    assert set(map(top, files_with(r"(\.|->)blocks\b|->source->(row|multiply)\("))) == {"rows"}


def test_mpi_is_called_only_in_comm_and_at_start_up():
    for name in files_with(r"\bMPI_(?!Wtime)\w+\("):
        assert top(name) == "comm" or name == "cli/main.c"


def test_the_library_never_prints_exits_or_takes_signals():
    forbidden = r"\b(printf|fprintf|puts|perror|exit|abort|assert|signal|sigaction|MPI_Abort)\("
    assert set(map(top, files_with(forbidden))) == {"cli"}


def test_no_tag_is_used_twice():
    tags = [tag for name in FILES for tag in re.findall(r"\b(?:struct|enum) (\w+) \{", code(name))]
    assert [tag for tag, count in collections.Counter(tags).items() if count > 1] == []


def test_a_bool_is_an_answer_and_never_an_error():
    """The exceptions answer "no" after an error, which they leave for a later check to find."""
    exceptions = {"interrupt_poll", "domain_tighten", "block_cyclic_factor", "factor", "may_step"}
    exceptions |= {"mps_recognizes", "hdf5_recognizes", "plan_resume"}  # these ignore it
    everywhere = set(re.findall(r"^success (\w+)\(", "".join(FILES.values()), re.MULTILINE))
    found = set()
    for name in (name for name in FILES if top(name) != "cli"):
        fallible = everywhere | set(re.findall(r"\bsuccess (\w+)\(", code(name))) | {"TRY", "FAIL"}
        answers = re.findall(
            r"^(?:\w+ )*bool (\w+)\([^;{]*\{(.*?)^\}", code(name), re.DOTALL | re.MULTILINE
        )
        found |= {
            f for f, body in answers if fallible & set(re.findall(r"(?<![\w>.])(\w+)\(", body))
        }
    assert found == exceptions


def test_the_solvers_take_their_tolerances_from_one_place():
    drawing = ("analysis/picture/", "io/svg/", "model/polygon.c")
    times_and_ranges = ("comm/interrupt.c", "core/clock.h", "core/options.c")
    trial_lengths = ("methods/nonlinear/refit.c", "methods/nonlinear/negative_curvature.c")
    for name in files_with(r"\de-\d"):
        assert name.startswith(("core/tolerances/", *drawing, *times_and_ranges, *trial_lengths))


def test_the_manual_points_at_files_and_functions_that_exist():
    pointers = 0
    for page in ROOT.glob("docs/**/*.md"):
        text = page.read_text()
        for name in re.findall(r"`(?:src/)?((?:\w+/)+\w+\.[ch])`", text):
            assert name in FILES or (ROOT / name).exists(), (page, name)
        for function, name in re.findall(r"`(\w+)` in `(?:src/)?([\w/]+\.[ch])`", text):
            assert re.search(rf"\b{function}\(", code(name)), (page, function)
            pointers += 1
    assert pointers > 0
