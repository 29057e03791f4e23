"""Remake testdata/terms: for each term of the model, a pulsar that has it and a peer's residuals.

    sh peers/run --script peers/terms.py [CASE...]

Tactus takes no part. The peer itself moves the TOAs onto the pulses, and they then scatter by 1 µs.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import offline
import pint
import programs
from numpy.typing import NDArray
from pint.observatory.topo_obs import TopoObs

FOLDER = offline.ROOT / "testdata" / "terms"
TOAS = 90
FREQUENCIES = (430, 820, 1400)

# PINT's cases are at the geocentre, where the site's part of the Einstein delay does not enter.
# The list of sites puts it a metre off centre, which is 3 ns, so PINT is given the same place.
GEOCENTRE, GEOCENTRE_ITRF = "coe", (0.0, 1.0, 0.0)

PULSAR = """PSRJ SIMULATED
F0 218.81184391573821
F1 -4.083889e-16
PEPOCH 55000
POSEPOCH 55000
DMEPOCH 55100
DM 15.99
CLK TT(TAI)
PLANET_SHAPIRO N
CORRECT_TROPOSPHERE N
MODE 1
"""

AS_PINT = """RAJ 12:00:31.2345678; DECJ -15:07:11.123456
    EPHEM DE440; UNITS TDB; TIMEEPH FB90; DILATEFREQ N; """

# This release of tempo2 reads the ephemeris at a float64 Julian date, which is up to 20 µs out.
# That is 2 ns of Roemer delay on the ecliptic, so its pulsar is near the pole.
AS_TEMPO2 = "RAJ 06:00:31.2345678; DECJ -62:07:11.123456; EPHEM DE405; UNITS TCB; "

# An orbit fast enough to show whether a delay is taken off before it or after.
ORBIT = "BINARY DD; PB 0.41; A1 2.4; T0 55000.3; OM 71; ECC 0.09"
CIRCLE = "PB 0.2505; A1 0.836; TASC 55000.1"
ORBIT_WAVES = """ORBWAVE_OM 6.5e-8; ORBWAVE_EPOCH 54900.5
    ORBWAVEC0 0.0136; ORBWAVES0 -0.114; ORBWAVEC1 -0.0091; ORBWAVES1 0.037"""


def waves(stem: str, size: float) -> str:
    """Return two of PINT's sinusoids, of about the given amplitude."""
    return f"""{stem}EPOCH 54800
        {stem}FREQ_0001 0.0011; {stem}SIN_0001 {size:g}; {stem}COS_0001 {-0.6 * size:g}
        {stem}FREQ_0002 0.0173; {stem}SIN_0002 {0.3 * size:g}; {stem}COS_0002 {0.8 * size:g}"""


def ranges(stem: str) -> str:
    """Return two ranges that overlap, and leave some TOAs out."""
    return f"{stem}R1_0001 54300; {stem}R2_0001 55000; {stem}R1_0002 54900; {stem}R2_0002 55600"


BY_PINT = {
    "ell1k": f"""BINARY ELL1k; {CIRCLE}; EPS1 4e-4; EPS2 -7e-4
        OMDOT 41.6; LNEDOT 0.02; M2 0.3; SINI 0.9""",
    "ell1-third-order": f"""# PINT_version: {pint.__version__}
        BINARY ELL1H; PB 6.72; A1 23.2; TASC 55000.1; EPS1 2e-3; EPS2 -3e-3
        H3 7.3e-6; H4 4.4e-6; NHARMS 7""",
    "orbit-waves": f"BINARY ELL1; {CIRCLE}; EPS1 1e-6; EPS2 -2e-6; {ORBIT_WAVES}",
    "orbit-waves-dd": f"""BINARY DD; FB0 4.62e-5; FB1 2e-20; A1 0.836; T0 55000.3; OM 71; ECC 0.09
        {ORBIT_WAVES}""",
    "size-rates": f"BINARY ELL1; {CIRCLE}; EPS1 1e-6; EPS2 -2e-6; A1DOT 2e-13; A1DOT2 3e-20",
    "triple": f"{ORBIT}; BINARY2 BT; PB_2 327.26; A1_2 74.67; T0_2 55090.1; OM_2 95.7; ECC_2 0.035",
    "orbit-pieces": """BINARY BT_piecewise; PB 0.41; A1 2.4; T0 55000.3; OM 71; ECC 0.09
        XR1_0000 54300; XR2_0000 54700; T0X_0000 55000.30001; A1X_0000 2.4002
        XR1_0001 55100; XR2_0001 55500; T0X_0001 55000.29998; A1X_0001 2.3999""",
    "piecewise": f"""{ORBIT}
        PWEP_1 54600; PWSTART_1 54400; PWSTOP_1 55000
        PWPH_1 0.01; PWF0_1 2e-6; PWF1_1 -3e-15; PWF2_1 1e-22
        PWEP_2 55300; PWSTART_2 54900; PWSTOP_2 55500
        PWPH_2 -0.2; PWF0_2 1e-9; PWF1_2 0; PWF2_2 0""",
    "wavex": f"{ORBIT}; {waves('WX', 0.02)}",
    "dmwavex": f"{ORBIT}; {waves('DMWX', 0.02)}",
    "cmwavex": f"{ORBIT}; TNCHROMIDX 4; CM 0; {waves('CMWX', 3000)}",
    "cmx": f"{ORBIT}; TNCHROMIDX 3.5; CM 0; CMX_0001 200; CMX_0002 -90; {ranges('CMX')}",
    "cm-pint": f"{ORBIT}; TNCHROMIDX 4.4; CM 4e4; CM1 9e3; CM2 -5e3; CMEPOCH 54700",
    "fdjumpdm": f"{ORBIT}; FDJUMPDM MJD 54500 55200 0.01",
    "wind-rates": "NE_SW 6; NE_SW1 1.5; NE_SW2 -0.8; SWEPOCH 54700",
    "wind-power": f"{ORBIT}; NE_SW 30; SWM 1; SWP 2.6",
    "wind-shallow": "NE_SW 9; SWM 1; SWP 1.15",
    "swx": f"""{ORBIT}; {ranges("SWX")}
        SWXDM_0001 1e-3; SWXP_0001 2; SWXDM_0002 3e-3; SWXP_0002 2.9""",
    "expdip": f"""{ORBIT}; EXPDIPEPS 12; EXPDIPFREF 1000
        EXPDIPEP_1 54760; EXPDIPAMP_1 1e-4; EXPDIPIDX_1 -1.9; EXPDIPTAU_1 112""",
    "chromgauss": f"""{ORBIT}; CHROMGAUSS_FREF 1000; CHROMGAUSS_EPOCH_1 54900
        CHROMGAUSS_LOGAMP_1 -4.3; CHROMGAUSS_LOGSIG_1 2.1
        CHROMGAUSS_CHROMIDX_1 2.5; CHROMGAUSS_SIGN_1 -1""",
}

BY_TEMPO2 = {
    "cm-tempo2": f"{ORBIT}; TNChromIdx 4.4; CM 4e-6; CM1 9e-7; CM2 -5e-7; DM_SERIES TAYLOR",
    "chromx": f"{ORBIT}; TNChromIdx 3.5; CHROMX_0001 9e-6; CHROMX_0002 -4e-6; {ranges('CHROMX')}",
    "gauss": f"{ORBIT}; GAUSEP_1 54900; GAUSAMP_1 5e-5; GAUSSIG_1 130; GAUSINDEX_1 -1.3",
    "interpulse": "IPERHARM 3",
    "dmmodel": f"""{ORBIT}; DMMODEL DM 0
        DMOFF 54400 0.01 0; DMOFF 54800 -0.02 0; DMOFF 55100 0.015 0; DMOFF 55600 0.004 0""",
}

Column = NDArray[np.float64]


def write_case(
    name: str, term: str, residuals: Callable[[Path, Path], Column]
) -> tuple[Path, Path]:
    """Write a case's par and tim files."""
    par, tim = FOLDER / name / "model.par", FOLDER / name / "toas.tim"
    par.parent.mkdir(parents=True, exist_ok=True)
    lines = [line.strip() for line in term.replace(";", "\n").splitlines()]
    if "NE_SW" not in term:
        lines.append("NE_SW 0")
    par.write_text(PULSAR + "\n".join(lines) + "\n")

    random = np.random.default_rng(1)
    days = np.sort(random.choice(np.arange(54200, 55800), TOAS, replace=False))
    fractions, scatter = random.uniform(0.1, 0.9, TOAS), random.normal(0, 1e-6, TOAS)

    site = GEOCENTRE if name in BY_PINT else offline.SITE

    def write_toas() -> None:
        rows = [
            f"t{i} {FREQUENCIES[i % 3]} {day}{f'{fraction:.16f}'[1:]} 1 {site}\n"
            for i, (day, fraction) in enumerate(zip(days, fractions, strict=True))
        ]
        tim.write_text("FORMAT 1\n" + "".join(rows))

    write_toas()
    for _ in range(2):
        fractions -= (residuals(par, tim) - scatter) / 86400
        write_toas()
    return par, tim


def remake(name: str) -> None:
    if name in BY_TEMPO2:
        par, tim = write_case(name, AS_TEMPO2 + BY_TEMPO2[name], programs.tempo2_residuals)
        columns = [programs.tempo2_residuals(par, tim)]
        header = "tempo2's residual (s)"
    else:
        par, tim = write_case(name, AS_PINT + BY_PINT[name], programs.pint_residuals)
        model, toas = offline.load(par, tim)
        columns = [programs.pint_residuals(par, tim), model.total_dm(toas).value]
        header = f"PINT {pint.__version__}'s residual (s) and total DM (pc/cm^3)"
    np.savetxt(par.parent / "residuals.txt", np.column_stack(columns), "%.13f", header=header)


if __name__ == "__main__":
    offline.prepare()
    TopoObs(GEOCENTRE, itrf_xyz=GEOCENTRE_ITRF, apply_gps2utc=False, overwrite=True)
    for case in sys.argv[1:] or [*BY_PINT, *BY_TEMPO2]:
        remake(case)
        print(case, flush=True)
