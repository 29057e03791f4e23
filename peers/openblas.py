"""Time SciPy's OpenBLAS for `make bench`: openblas.py ROUTINE/SIZE...

The jobs are those of engine/internal/kernel/bench_test.go. This prints each one's GFLOP/s, less
the time that Python takes to make the call. Set OPENBLAS_NUM_THREADS=1 first.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lapack

NEW_ROWS = 192  # that tpqrt folds into its triangle
REFLECTORS = 16  # in each of its panels
ROUNDS = 5  # through all the jobs, since a shared machine is slow for seconds at a time
BATCHES = 3  # in a round
BATCH_SECONDS = 500e-6

Array = NDArray[np.float64]
Job = tuple[Callable[[], object], float]


def job(routine: str, n: int) -> Job:
    """Return a call, and its arithmetic."""
    random = np.random.default_rng(1)

    def dense(rows: int) -> Array:
        return np.asfortranarray(random.uniform(-1, 1, (rows, n)))

    a, b, c, rows = dense(n), dense(n), dense(n), dense(NEW_ROWS)
    x, y = random.uniform(-1, 1, (2, n))
    triangle = np.asfortranarray(np.triu(a) + (2 + n**0.5) * np.eye(n))
    definite = np.asfortranarray(triangle.T @ triangle)
    spoiled_rows = rows.copy(order="F")

    def fresh(work: Array, source: Array) -> Array:
        work[:] = source
        return work

    jobs: dict[str, Job] = {
        "dot": (lambda: blas.ddot(x, y), 2 * n),
        "axpy": (lambda: blas.daxpy(x, y, n, 1e-3), 2 * n),
        "gemv": (lambda: blas.dgemv(1, a, x, 1, y, trans=1, overwrite_y=1), 2 * n**2),
        "gemm": (lambda: blas.dgemm(1, a, b, 1, c, overwrite_c=1), 2 * n**3),
        "syrk": (lambda: blas.dsyrk(1, a, 1, c, overwrite_c=1), n**3),
        "potrf": (
            lambda: lapack.dpotrf(fresh(c, definite), lower=1, clean=0, overwrite_a=1),
            n**3 / 3,
        ),
        "trsm": (lambda: blas.dtrsm(1, triangle, fresh(c, b), side=1, overwrite_b=1), n**3),
        "trtri": (lambda: lapack.dtrtri(fresh(c, triangle), overwrite_c=1), n**3 / 3),
        "tpqrt": (
            lambda: lapack.dtpqrt(
                0,
                min(REFLECTORS, n),
                triangle,
                fresh(spoiled_rows, rows),
                overwrite_a=1,
                overwrite_b=1,
            ),
            2 * NEW_ROWS * n**2,
        ),
    }
    return jobs[routine]


def fastest(run: Callable[[], object]) -> float:
    """Return the seconds that a call takes in the quickest of some batches."""

    def timed(calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            run()
        return time.perf_counter() - start

    run()
    calls = 1
    while min(timed(calls), timed(calls)) < BATCH_SECONDS:
        calls *= 2
    return min(timed(calls) for _ in range(BATCHES)) / calls


def main(names: list[str]) -> None:
    calls = dict.fromkeys(names, float("inf"))
    overheads = calls.copy()
    flops: dict[str, float] = {}
    for _round in range(ROUNDS):
        for name in names:
            routine, size = name.split("/")
            run, flops[name] = job(routine, int(size))
            empty, _ = job(routine, 1)
            calls[name] = min(calls[name], fastest(run))
            overheads[name] = min(overheads[name], fastest(empty))
    for name in names:
        print(name, flops[name] / (calls[name] - overheads[name]) / 1e9)


if __name__ == "__main__":
    main(sys.argv[1:])
