"""Writes values from the full sources, for the Go tests to check the trimmed files against."""

import random
from pathlib import Path

import numpy as np

from .chebyshev import Array


def times(chunks: list[tuple[int, int]]) -> tuple[Array, Array]:
    """Returns two-part MJDs: at each chunk's edges, a second inside them, and at random."""
    second = 1 / 86400
    start, end = chunks[0][0], chunks[-1][1]
    chosen = [(end, 0.0)]
    for first, last in chunks:
        chosen += [(first, 0.0), (first, second), (last, -second)]
    draw = random.Random(1).random
    for _ in range(200):
        chosen.append((start + int(draw() * (end - start)), round(draw(), 6)))
    day, fraction = np.array(sorted(chosen)).T
    return day, fraction


def write(root: Path, name: str, heading: str, columns: list[Array]) -> None:
    """Writes one row for each time. The first two columns are its day and fraction."""
    rows = np.vstack(columns).T.tolist()
    lines = [f"# day, fraction, {heading}", *(" ".join(map(repr, row)) for row in rows)]
    folder = root / "engine/internal/ephem/testdata"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.txt").write_text("\n".join(lines) + "\n")
