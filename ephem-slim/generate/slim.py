"""Writes the slim format, which ephem-slim/README.md describes."""

import math
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .chebyshev import Array, Function, Series, fit

VERSION = 1
FIRST, LAST = 36912, 73488  # MJD: 1959 December 10 to 2060 January 30, all that Debian has of DE200
CHUNK_DAYS = 4096
CHUNKS = [(first, min(first + CHUNK_DAYS, LAST)) for first in range(FIRST, LAST, CHUNK_DAYS)]


def chunks_within(start: float, end: float) -> list[tuple[int, int]]:
    """Returns as much of CHUNKS as a source covers."""
    cut = [(max(first, math.ceil(start)), min(last, math.floor(end))) for first, last in CHUNKS]
    return [(first, last) for first, last in cut if first < last]


@dataclass(frozen=True)
class Trim:
    """How finely a quantity is kept."""

    days: int  # the longest a record may be
    terms: int
    quantum: float  # coefficients are rounded to a multiple of this

    def apply(self, function: Function, first: int, last: int) -> "Rounded":
        exact = fit(function, first, last, math.ceil((last - first) / self.days), self.terms)
        rounded = np.rint(exact.coefficients / self.quantum) * self.quantum
        return Rounded(exact.first, exact.step, rounded, self.quantum)


@dataclass(frozen=True)
class Rounded(Series):
    """A series exactly as a reader will have it."""

    quantum: float  # a power of two


def clear(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.slim"):
        old.unlink()


def write(folder: Path, name: str, first: int, last: int, contents: list[Rounded]) -> int:
    """Writes one chunk, and returns its size in bytes."""
    data = bytearray(
        struct.pack("<4sI8siiI", b"SLIM", VERSION, name.encode(), first, last, len(contents))
    )
    for series in contents:
        data += struct.pack("<IIId", *series.coefficients.shape, series.quantum)
        for count in (series.coefficients / series.quantum).ravel().tolist():
            data += varint(int(count))
    data += struct.pack("<I", zlib.crc32(data))
    return (folder / f"{name}-{first}-{last}.slim").write_bytes(data)


def check_times(first: int, last: int, per_day: int) -> tuple[Array, Array]:
    """Returns evenly spaced two-part MJDs, with every record's start and the chunk's end."""
    ticks = np.arange((last - first) * per_day + 1)
    return (first + ticks // per_day).astype(np.float64), ticks % per_day / per_day


def varint(number: int) -> bytearray:
    """Encodes as Go's binary.AppendVarint does."""
    rest = 2 * number if number >= 0 else -2 * number - 1
    encoded = bytearray()
    while rest >= 0x80:
        encoded.append(rest & 0x7F | 0x80)
        rest >>= 7
    encoded.append(rest)
    return encoded
