"""The files that we write give our residuals in tempo2 and PINT, or a note names the program.

Each simulated pulsar goes through a fit and through each conversion, in TCB and again in TDB.
A plain one takes each set of lines in trip_keys.py. A note must also be true: the program refuses
the file, or is as far from our residuals as the note says.

TACTUS_TRIPS in the environment keeps only the trips whose names match it, as a regular expression.
"""

import functools
import json
import multiprocessing
import os
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import offline
import pint.logging
import pint.models
import pint.toa
import programs
import trip_keys
from numpy.typing import NDArray
from pint.residuals import Residuals

SIMULATED = offline.ROOT / "testdata" / "simulated"
TERMS = offline.ROOT / "testdata" / "terms"
FAULTS = offline.ROOT / "testdata" / "faults"

AGREES = 10e-9  # seconds
FLOOR = 4e-9  # what the programs' own rounding and time ephemerides come to

PLAIN = "UNITS TDB; TIMEEPH FB90; DILATEFREQ N; NE_SW 0; PLANET_SHAPIRO N; CORRECT_TROPOSPHERE N"


@dataclass(frozen=True)
class Trip:
    """A par file and a tim file, and the commands that rewrite them in turn."""

    name: str
    par: str
    tim: str
    commands: tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    """What one program made of one trip."""

    program: str
    kind: str  # agrees, refuses or differs
    gap: float
    fault: str  # empty if all is as it should be


def edited(par: str, changes: str) -> str:
    """Put lines in place of those with the same keys. A key alone only removes."""
    lines = par.splitlines()
    for change in filter(None, map(str.strip, changes.split(";"))):
        key = change.split()[0]
        if key not in trip_keys.REPEATED:
            lines = [line for line in lines if line.split()[:1] != [key]]
        if change != key:
            lines.append(change)
    return "\n".join([*lines, ""])


def files_in(folder: Path) -> tuple[str, str]:
    """Return a pulsar's files, with the one ephemeris that PINT has here, and no indents."""
    par = edited((folder / "model.par").read_text(), "EPHEM DE440")
    return par, re.sub(r"(?m)^ +", "", (folder / "toas.tim").read_text())


def commands_for(par: str) -> Iterator[str]:
    keys = {line.split()[0] for line in par.splitlines() if line.strip()}
    lacking = ["F3", "DM2"]
    lacking += ["XDOT"] if "A1" in keys else []
    lacking += ["EPS1DOT"] if "EPS1" in keys else []
    yield "fit --fit " + ",".join(lacking)
    yield "transform --epoch 54321"
    if keys & {"RAJ", "ELONG"}:
        yield "transform --frame " + ("equatorial" if "ELONG" in keys else "ecliptic")
    if "BINARY" in keys:
        yield from (f"transform --binary {model}" for model in ("bt", "dd", "ell1"))


def trips() -> Iterator[Trip]:
    for folder in sorted(SIMULATED.iterdir()):
        par, tim = files_in(folder)
        scales = ["transform --units tcb", "transform --units tdb"]
        for scale in scales:
            yield Trip(f"{folder.name}: {scale}", par, tim, (scale,))
            for command in commands_for(par):
                yield Trip(f"{folder.name}: {scale}, {command}", par, tim, (scale, command))
    for folder in sorted(TERMS.iterdir()):
        command = "transform --units tdb --epoch 55600"
        yield Trip(f"term: {folder.name}", *files_in(folder), (command,))
    par, tim = files_in(SIMULATED / "isolated")
    par, unchanged = edited(par, PLAIN), ("transform --units tdb",)
    for lines in trip_keys.CASES:
        yield Trip(f"keys: {lines}", edited(par, lines), tim, unchanged)
    for flags in trip_keys.FLAGS:
        yield Trip(f"flags: {flags}", par, tim.replace("-be A", f"-be A {flags}"), unchanged)
    yield Trip("names like commands", par, tim.replace("obs00", "sim00"), unchanged)
    yield Trip("fake", par, tim, ("fake", *unchanged))
    for fault, command in trip_keys.FAULTS.items():
        par, tim = ((FAULTS / fault / f"a.{kind}").read_text() for kind in ("par", "tim"))
        yield Trip(f"fault: {fault}", edited(par, "EPHEM DE440"), tim, (command,))


def rewrite(tactus: Path, command: str, par: Path, tim: Path) -> list[dict[str, Any]]:
    """Put the files that a command writes in place of the old ones, and return its warnings."""
    words = command.split()
    if words[0] == "fake":
        plan = ["--site", offline.SITE, "--start", "54000", "--end", "55000"]
        tim.write_text(offline.run(tactus, "fake", par, *plan))
        return []
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "fitted.par") if words[0] == "fit" else Path(folder)
        report = offline.run(tactus, *words, par, tim, "--out", out, "--format", "json")
        for written in Path(folder).iterdir():
            if written.suffix in (".par", ".tim"):
                (par if written.suffix == ".par" else tim).write_text(written.read_text())
    return list(json.loads(report)["warnings"])


@functools.cache
def pint_toas(text: str) -> Any:
    with tempfile.NamedTemporaryFile("w", suffix=".tim") as file:
        file.write(text)
        file.flush()
        return pint.toa.get_TOAs(file.name, ephem="DE440", planets=True, include_bipm=False)


def pint_residuals(par: Path, tim: Path) -> NDArray[np.float64]:
    """As programs.pint_residuals, but many trips share the TOAs."""
    try:
        residuals = Residuals(pint_toas(tim.read_text()), pint.models.get_model(str(par)))
        seconds = residuals.calc_time_resids(calctype="modelF0")  # as tempo2 turns phase to time
        return np.array(seconds.to_value("s"), dtype=np.float64)
    except Exception as error:  # PINT refuses files with errors of many types
        raise programs.RefusedError(f"{type(error).__name__}: {error}") from error


READERS: dict[str, Callable[[Path, Path], NDArray[np.float64]]] = {
    "tempo2": programs.tempo2_residuals,
    "pint": pint_residuals,
}


def gap_between(ours: NDArray[np.float64], theirs: NDArray[np.float64], period: float) -> float:
    """Return the largest difference about the mean, apart from whole turns."""
    if ours.shape != theirs.shape:
        return float("inf")
    turns = np.round((ours - theirs - (ours[0] - theirs[0])) / period)
    return programs.largest_gap(ours, theirs + turns * period)


def judge(program: str, gap: float, why: str, notes: dict[str, Any], period: float) -> Outcome:
    """Hold the notes to a program's gap, which is infinite if it could not use the files."""
    refuses, differs = notes.get(f"{program}-refuses"), notes.get(f"{program}-differs")
    seen = why or f"{gap * 1e9:.1f} ns"
    if refuses:
        unusable = gap > period / 10  # it may read garbage, and not stop
        return Outcome(program, "refuses", gap, "" if unusable else f"{seen}, yet {refuses}")
    if not differs:
        return Outcome(program, "agrees", gap, "" if gap < AGREES else f"{seen}, with no note")
    effect = differs.get("effect", 0)
    true = gap > FLOOR and not why
    if 0 < effect < period / 4:  # beyond that the residuals wrap
        true = true and abs(gap - effect) < FLOOR + effect / 4
    return Outcome(program, "differs", gap, "" if true else f"{seen}, yet {differs}")


def travel(tactus: Path, trip: Trip) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        par, tim = Path(folder, "a.par"), Path(folder, "a.tim")
        par.write_text(trip.par)
        tim.write_text(trip.tim)
        try:
            for command in trip.commands:
                warnings = rewrite(tactus, command, par, tim)
        except AssertionError as error:
            if re.search("no counterpart|nearly circular orbits", str(error)):
                return []
            return [Outcome("tactus", "refuses", 0, str(error)[-300:])]
        notes = {warning.get("code", ""): warning for warning in warnings}
        ours = offline.column(tactus, par, tim, "residual")
        period = 1 / float(re.findall(r"(?m)^F0 +(\S+)", par.read_text())[0])
        outcomes = []
        for program, reader in READERS.items():
            try:
                theirs = reader(par, tim)
                why = "" if np.isfinite(theirs).all() else "NaN"
                gap = gap_between(ours, theirs, period)
            except programs.RefusedError as error:
                gap, why = float("inf"), str(error)[:200]
            outcomes.append(judge(program, gap, why, notes, period))
        return outcomes


def check(tactus: Path) -> None:
    wanted = os.environ.get("TACTUS_TRIPS", "")
    chosen = [trip for trip in trips() if re.search(wanted, trip.name)]
    pint.logging.setup(level="CRITICAL")  # it logs each refusal
    counts: Counter[tuple[str, str]] = Counter()
    worst = dict.fromkeys(READERS, 0.0)
    faults = 0
    with multiprocessing.get_context("fork").Pool() as pool:
        results = pool.imap(functools.partial(travel, tactus), chosen, chunksize=4)
        for trip, outcomes in zip(chosen, results, strict=True):
            for outcome in outcomes:
                counts[outcome.program, outcome.kind] += 1
                if outcome.fault:
                    faults += 1
                    print(f"     {trip.name}: {outcome.program}: {outcome.fault}", flush=True)
                elif outcome.kind == "agrees":
                    worst[outcome.program] = max(worst[outcome.program], outcome.gap)
    pint.logging.setup(level="ERROR")
    for program, gap in worst.items():
        print(
            f"     {program}: {counts[program, 'agrees']} files within {gap * 1e9:.1f} ns;", end=" "
        )
        print(f"notes that it refuses {counts[program, 'refuses']},", end=" ")
        print(f"and differs on {counts[program, 'differs']}")
    assert counts, "no trip was made"
    assert not faults, f"{faults} files lack a note, or have a false one"
