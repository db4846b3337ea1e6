#!/usr/bin/env python3
"""Write the design of a linear-phase low-pass filter as a wedge problem.

    examples/lowpass_filter.py filter.h5
    mpirun -n 2 build/wedge solve filter.h5 -o filter.json

The filter has 2 * order + 1 symmetric taps, and its response at frequency w is
a0 + a1 cos(w) + ... The problem minimizes the ripple: the largest distance of the response from 1
in the pass band and from 0 in the stop band, over a fine grid. The middle tap is a0, and the k-th
on either side is ak / 2.
"""

import argparse

import h5py
import numpy as np


def write_problem(path: str, order: int, pass_edge: float, stop_edge: float, points: int) -> None:
    passed = np.linspace(0, pass_edge, points // 2)
    stopped = np.linspace(stop_edge, 1, points // 2)
    response = np.cos(np.pi * np.outer(np.r_[passed, stopped], np.arange(order + 1)))
    wanted = np.r_[np.ones_like(passed), np.zeros_like(stopped)]
    ripple = np.ones((len(wanted), 1))
    with h5py.File(path, "w") as file:
        # response - wanted <= ripple, and wanted - response <= ripple
        file["A"] = np.block([[response, -ripple], [-response, -ripple]])
        file["b"] = np.r_[wanted, -wanted]
        file["c"] = np.r_[np.zeros(order + 1), 1]
        file["column_names"] = [f"a{k}" for k in range(order + 1)] + ["ripple"]


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a low-pass filter design for wedge.")
    parser.add_argument("path")
    parser.add_argument("--order", type=int, default=40)
    parser.add_argument("--pass-edge", type=float, default=0.3, help="as a fraction of Nyquist")
    parser.add_argument("--stop-edge", type=float, default=0.36, help="as a fraction of Nyquist")
    parser.add_argument("--points", type=int, default=200_000)
    given = parser.parse_args()
    write_problem(given.path, given.order, given.pass_edge, given.stop_edge, given.points)


if __name__ == "__main__":
    main()
