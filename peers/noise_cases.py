"""Remake testdata/noise: what tempo2 or PINT fits to one set of TOAs under each noise process.

Usage: sh peers/run --script peers/noise_cases.py ./tactus [CASE...]

The command only places the pulses. The noise in the TOAs is numpy's, and every answer is a peer's.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import offline
import programs
from numpy.typing import NDArray
from pint.fitter import GLSFitter

FOLDER = offline.ROOT / "testdata" / "noise"
TIM = FOLDER / "toas.tim"
FREQS = (400, 820, 1400)
FIRST_MJD, EPOCHS, CADENCE = 53800, 80, 30.0

MODEL = """\
PSRJ J1200-0500
RAJ 12:00:31.2345678 1
DECJ -05:07:11.123456 1
F0 218.81184391573821 1
F1 -4.083889e-16 1
PEPOCH 55000
POSEPOCH 55000
DMEPOCH 55000
DM 15.99 1
EPHEM DE440
CLK TT(TAI)
UNITS TDB
TIMEEPH FB90
DILATEFREQ N
PLANET_SHAPIRO N
CORRECT_TROPOSPHERE N
NE_SW 0
MODE 1
"""
PINT_HEADER = "# PINT_version: 1.1.8\n"
# tempo2 would otherwise add the quadratic of each realisation to the spin and the DM.
NO_POLYNOMIAL = "TNsubtractPoly 0\n"


@dataclass(frozen=True)
class Case:
    """Lines to add to MODEL. The Go test shows that the answer depends on each key of `tests`."""

    program: str
    tests: str
    lines: str
    peer_lines: str = ""  # the same noise in the peer's keys, where it lacks ours


def power_law(stem: str, amplitude: float, index: float, harmonics: int) -> str:
    return f"{stem}Amp {amplitude}\n{stem}Gam {index}\n{stem}C {harmonics}\n"


def offsets(key: str, first: float, step: float, count: int) -> str:
    return "".join(f"{key} {first + step * i} 0 0\n" for i in range(count))


def ifuncs(count: int) -> str:
    step = (EPOCHS + 1) * CADENCE / (count - 1)
    samples = (f"IFUNC{i + 1} {FIRST_MJD - 10 + step * i} 0 0\n" for i in range(count))
    return "SIFUNC 2 1\n" + "".join(samples)


RED = power_law("TNRed", -12.6, 4.5, 15)
DM = power_law("TNDM", -11.2, 3.5, 12)
PINT_DM = power_law("TNDM", -12.8, 3.5, 12)
CHROMATIC = power_law("TNChrom", -13.6, 3.5, 10)
GROUP = "TNGroupNoise -group B -12.4 3 8\n"
DMMODEL = "DMMODEL DM 1\n" + offsets("DMOFF", FIRST_MJD - 10, 152, 17)

CASES = {
    "red-flow": Case("tempo2", "TNRedFLow", RED + "TNRedFLow -0.30103\n"),
    "red-flow-flog": Case(
        "tempo2",
        "TNRedFLow TNRedFLog TNRedFLog_factor",
        RED + "TNRedFLow -0.1\nTNRedFLog 3\nTNRedFLog_factor 1.5\n",
    ),
    "dm": Case("tempo2", "TNDMAmp", DM),
    "chromatic": Case("tempo2", "TNChromAmp TNChromIdx", CHROMATIC + "TNChromIdx 4.4\n"),
    "band": Case("tempo2", "TNBandNoise", "TNBandNoise 0 1000 -12.3 3 9\n"),
    "two-bands": Case(
        "tempo2", "TNBandNoise", "TNBandNoise 0 500 -12 2 9\nTNBandNoise 700 2000 -12.6 4 5\n"
    ),
    "group": Case("tempo2", "TNGroupNoise", GROUP + "TNGroupNoise -group A -12.8 2 5\n"),
    "all-of-tempo2": Case(
        "tempo2",
        "TNRedAmp TNDMAmp TNChromAmp TNBandNoise TNGroupNoise",
        RED + DM + CHROMATIC + "TNChromIdx 4\nTNBandNoise 0 1000 -12.3 3 9\n" + GROUP,
    ),
    "dmmodel": Case("tempo2", "DMOFF", DMMODEL + "CONSTRAIN DMMODEL\n"),
    "dmmodel-dm1": Case("tempo2", "CONSTRAIN", DMMODEL + "DM1 0 1\nCONSTRAIN DMMODEL_DM1\n"),
    "ifunc": Case("tempo2", "CONSTRAIN", ifuncs(16) + "CONSTRAIN IFUNC\n"),
    "pint-red-flog": Case(
        "PINT", "TNRedFLog TNRedFLog_factor", RED + "TNRedFLog 4\nTNRedFLog_factor 1.6\n"
    ),
    "pint-red-span": Case("PINT", "TNRedTSpan", RED + "TNRedTSpan 11\n"),
    "pint-dm-flog": Case(
        "PINT",
        "TNDMAmp TNDMFLog TNDMFLog_factor",
        PINT_DM + "TNDMFLog 3\nTNDMFLog_factor 3\n",
    ),
    "pint-chromatic": Case(
        "PINT",
        "TNChromAmp TNChromFLog",
        CHROMATIC + "TNChromIdx 4\nTNChromFLog 2\nTNChromFLog_factor 2\nCM 0\n",
    ),
    "pint-solar-wind": Case("PINT", "TNSWAmp", power_law("TNSW", -5.5, 2, 12)),
    # MeerKAT's version of PINT is in no registry. Its two processes are PINT's under other names.
    "meerkat-background": Case(
        "PINT", "TNGWAmp", power_law("TNGW", -12.7, 4.33, 9), power_law("TNRed", -12.7, 4.33, 9)
    ),
    "meerkat-solar-wind": Case(
        "PINT", "SWAmp", power_law("SW", -5.7, 1.5, 20), power_law("TNSW", -5.7, 1.5, 20)
    ),
}


def wander(random: np.random.Generator, days: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return a red function of time whose rms is about 1."""
    cycles = np.arange(1, 21)[:, None] / (1.5 * np.ptp(days))
    sizes = random.normal(size=cycles.shape) * (cycles / cycles[0]) ** -1.5
    phases = random.uniform(0, 2 * np.pi, cycles.shape)
    return np.array((sizes * np.sin(2 * np.pi * cycles * days + phases)).sum(axis=0))


def write_toas(tactus: Path, par: Path) -> None:
    """Write TOAs with white, red, DM and chromatic noise. Group B starts a third of the way in."""
    random = np.random.default_rng(4)
    epochs = FIRST_MJD + np.arange(EPOCHS, dtype=np.float64) * CADENCE
    epochs += random.integers(0, 20, EPOCHS)
    days, freqs = np.repeat(epochs, len(FREQS)), np.tile(FREQS, EPOCHS)
    groups = np.where((np.arange(len(days)) % 2 == 1) & (days > FIRST_MJD + 800), "B", "A")
    noise = random.normal(0, 1e-6, len(days))
    for size, power in ((3e-6, 0), (5e-7, 2), (2e-8, 4)):
        noise += size * wander(random, days) * (1400 / freqs) ** power
    fractions = random.uniform(0.1, 0.9, len(days))
    for _ in range(4):
        lines = [
            f"toa {freq} {day:.0f}{f'{fraction:.15f}'[1:]} 1 {offline.SITE} -group {group}"
            for freq, day, fraction, group in zip(freqs, days, fractions, groups, strict=True)
        ]
        TIM.write_text("\n".join(["FORMAT 1", *lines, ""]))
        fractions -= (offline.column(tactus, par, TIM, "residual") - noise) / 86400


def fitted_by_tempo2(par: Path) -> str:
    programs.tempo2("-norescale", "-nobs", "1000", "-newpar", "-f", par, TIM, folder=par.parent)
    return (par.parent / "new.par").read_text()


def fitted_by_pint(par: Path) -> str:
    model, toas = offline.load(par, TIM)
    fitter = GLSFitter(toas, model)
    fitter.fit_toas(maxiter=2)
    return str(fitter.model.as_parfile())


def answers(fitted: str) -> str:
    """Return a table of a par file's fitted values, with their uncertainties."""
    rows = ["name\tvalue\tsigma"]
    offset = 0
    for words in (line.split() for line in fitted.splitlines()):
        if words[:1] == ["DMOFF"]:
            offset += 1
            rows.append(f"DMOFF#{offset}\t{words[2]}\t{words[3]}")
        elif len(words) == 4 and words[0].startswith("IFUNC"):
            rows.append(f"{words[0]}\t{words[2]}\t{words[3]}")
        elif len(words) == 4 and words[2] == "1":
            rows.append(f"{words[0]}\t{words[1]}\t{words[3]}")
    return "\n".join([*rows, ""])


def main() -> None:
    tactus, names = Path(sys.argv[1]).resolve(), sys.argv[2:]
    offline.prepare()
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        par = Path(scratch) / "model.par"
        par.write_text(MODEL)
        write_toas(tactus, par)
        for name in names or CASES:
            case = CASES[name]
            by_pint = case.program == "PINT"
            model = PINT_HEADER + MODEL if by_pint else MODEL + NO_POLYNOMIAL
            (FOLDER / f"{name}.par").write_text(f"# tests {case.tests}\n{model}{case.lines}")
            par.write_text(model + (case.peer_lines or case.lines))
            fitted = fitted_by_pint(par) if by_pint else fitted_by_tempo2(par)
            (FOLDER / f"{name}.tsv").write_text(answers(fitted))


if __name__ == "__main__":
    main()
