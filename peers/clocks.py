"""Compare the built-in clock corrections with tempo2's, for each site and each TT(BIPM).

Both programs correct the same TOAs, spread over the dates on which they have the same readings.
"""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

LIMIT = 1e-10  # s; Hobart's readings are stored to this
DATES = 400  # for each site

# The first and last MJD. Outside these, Arecibo and Green Bank have other readings than tempo2's.
SITES = {
    "ao": (50200, 58830),
    "gbt": (49000, 58900),
    **dict.fromkeys(("pks", "jb", "jbafb", "jb42", "jbmk2", "ncyobs", "gb140"), (45000, 60600)),
    **dict.fromkeys(("jbdfb", "jbroach", "jbmk2dfb", "jbmk2roach", "jbm4"), (50000, 60600)),
    **dict.fromkeys(("eff", "effix", "leap", "wsrt", "srt", "vla"), (48000, 60600)),
    "gb853": (48000, 58500),
    **dict.fromkeys(("mo", "meerkat", "hob", "ncy"), (53000, 60600)),
}
TIME_SCALES = (
    "UTC(NIST)",
    *(f"TT(BIPM{year})" for year in (2011, 2013, 2015, *range(2017, 2024))),
)
MODEL = (
    "PSRJ J0000+00\nRAJ 12:00:00\nDECJ 10:00:00\nF0 1\nPEPOCH 55000\nDM 1\nEPHEM DE440\nEPHVER 5\n"
)


def runtime_for(sites: list[str], prefix: Path, folder: Path) -> Path:
    """Link tempo2's data into a folder, less the two long tables unless their sites are wanted."""
    full, runtime = prefix / "share" / "tempo2", folder / "runtime"
    (runtime / "clock").mkdir(parents=True)
    slow = {f"{site}2gps.clk" for site in ("hob", "ced") if site not in sites}
    for part in [*full.iterdir(), *(full / "clock").iterdir()]:
        if part.name != "clock" and part.name not in slow:
            (runtime / part.relative_to(full)).symlink_to(part)
    return runtime


def output_of(command: list[str | Path], folder: Path, **variables: str) -> list[str]:
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=True,
    )
    return done.stdout.splitlines()


def gaps(tactus: Path, clock: str, spans: dict[str, tuple[int, int]]) -> NDArray[np.float64]:
    """Return the size of each difference in seconds, with a row for each site."""
    toas = [
        f" t 1400 {mjd + 0.123:.6f} 1 {site}\n"
        for site, span in spans.items()
        for mjd in np.linspace(*span, DATES)
    ]
    prefix = Path(os.environ["TACTUS_PEERS_TEMPO2"]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "a.par").write_text(f"{MODEL}CLK {clock}\n")
        (folder / "a.tim").write_text("FORMAT 1\n" + "".join(toas))
        ours = output_of(
            [
                tactus,
                "residuals",
                "a.par",
                "a.tim",
                "--built-in",
                "--columns=clock",
                "--format=tsv",
            ],
            folder,
        )
        general2 = ["-output", "general2", "-s", "@row {tt}\n", "-nofit", "-f", "a.par", "a.tim"]
        theirs = output_of(
            [prefix / "bin" / "tempo2", "-npsr", "1", "-nobs", str(len(toas) + 100), *general2],
            folder,
            TEMPO2=str(runtime_for(list(spans), prefix, folder)),
        )
    wanted = np.array([float(line.split()[1]) for line in theirs if line.startswith("@row")])
    found = np.array([float(line) for line in ours[1:]])
    return np.array(np.abs(found - wanted).reshape(len(spans), DATES), dtype=np.float64)


def check(tactus: Path) -> None:
    largest = dict(zip(SITES, gaps(tactus, "TT(TAI)", SITES).max(axis=1), strict=True))
    for clock in TIME_SCALES:
        last = 56000 if clock == "TT(BIPM2011)" else 56600 if clock == "TT(BIPM2013)" else 57300
        largest[clock] = gaps(tactus, clock, {"pks": (51000, last)}).max()
    print("clocks, in ns:", ", ".join(f"{name} {gap * 1e9:.3f}" for name, gap in largest.items()))
    beyond = [name for name, gap in largest.items() if not gap <= LIMIT]
    assert not beyond, f"the corrections differ from tempo2's for {', '.join(beyond)}"
