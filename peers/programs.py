"""Run tempo2 and PINT on a par file and a tim file.

peers/run says where tempo2 is, through TACTUS_PEERS_TEMPO2. Call offline.prepare() before PINT.
"""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import offline
from numpy.typing import NDArray
from pint.residuals import Residuals

ROW = "@row"  # marks general2's rows among tempo2's other output


class RefusedError(Exception):
    """A program did not load the files."""


def runtime_without_sites(prefix: Path, folder: Path) -> Path:
    """Link tempo2's data into a folder, less the sites' clock tables, which take it 5 s to read."""
    full, slim = prefix / "share" / "tempo2", folder / "runtime"
    (slim / "clock").mkdir(parents=True)
    for part in full.iterdir():
        if part.name != "clock":
            (slim / part.name).symlink_to(part)
    for table in ("leap.sec", "ut1.dat", "utc2tai.clk", "tai2tt_tai.clk"):
        (slim / "clock" / table).symlink_to(full / "clock" / table)
    return slim


def tempo2(*args: str | Path, folder: Path | None = None) -> str:
    """Return tempo2's standard output. The files that it writes go to folder, or are dropped.

    Every site's clock counts as UTC, and CLK must be TT(TAI).
    """
    prefix = Path(os.environ["TACTUS_PEERS_TEMPO2"]).resolve()
    words = [str(arg.resolve()) if isinstance(arg, Path) else arg for arg in args]
    with tempfile.TemporaryDirectory() as scratch:
        runtime = runtime_without_sites(prefix, Path(scratch))
        done = subprocess.run(
            [prefix / "bin" / "tempo2", *words],
            cwd=folder or scratch,
            env=os.environ | {"TEMPO2": str(runtime), "OMP_NUM_THREADS": "1"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    if done.returncode != 0:
        last = (done.stdout + done.stderr).strip().splitlines()[-1:]
        raise RefusedError(f"tempo2 exits with {done.returncode}: {''.join(last)}")
    return done.stdout


def tempo2_columns(par: Path, tim: Path, *names: str) -> NDArray[np.float64]:
    """Return general2's columns of the given names, with a row for each TOA, and no fit."""
    layout = " ".join([ROW, *(f"{{{name}}}" for name in names)]) + "\n"
    room = str(max(tim.read_bytes().count(b"\n") + 100, 1000))  # the default is slow to allocate
    if b"INCLUDE" in tim.read_bytes():
        room = "100000"
    sizes = ["-npsr", "1", "-nobs", room]
    output = tempo2("-output", "general2", "-s", layout, "-nofit", *sizes, "-f", par, tim)
    rows = [line.split()[1:] for line in output.splitlines() if line.startswith(ROW)]
    if not rows:
        raise RefusedError("tempo2 gives no rows")
    return np.array(rows, dtype=np.float64)


def tempo2_residuals(par: Path, tim: Path) -> NDArray[np.float64]:
    """Return tempo2's residuals in seconds, in file order."""
    return tempo2_columns(par, tim, "pre")[:, 0]


def pint_residuals(par: Path, tim: Path) -> NDArray[np.float64]:
    """Return PINT's residuals in seconds, in file order. See offline.load for what it needs."""
    try:
        model, toas = offline.load(par, tim)
        return np.array(Residuals(toas, model).time_resids.to_value("s"), dtype=np.float64)
    except Exception as error:  # PINT refuses files with errors of many types
        raise RefusedError(f"PINT raises {type(error).__name__}: {error}") from error


def largest_gap(ours: NDArray[np.float64], theirs: NDArray[np.float64]) -> float:
    """Return the largest difference about its mean; infinity for a NaN or a missing row."""
    if ours.shape != theirs.shape or not np.isfinite(theirs).all():
        return float("inf")
    gaps = ours - theirs
    return float(np.abs(gaps - gaps.mean()).max())
