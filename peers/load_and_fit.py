"""Load a pulsar in PINT and fit it, for `make bench` to time: load_and_fit.py PAR TIM.

PINT runs without the clock tables that it would download, and takes one step. Both favour it.
"""

import io
import re
import sys
from pathlib import Path

import offline
import pint.fitter
import pint.models
import pint.observatory
import pint.toa
from pint.observatory.topo_obs import TopoObs


def main(par: Path, tim: Path) -> None:
    offline.prepare()
    for name in ("arecibo", "gbt", "parkes"):
        site = pint.observatory.get_observatory(name)
        place = [axis.to_value("m") for axis in site.earth_location_itrf().geocentric]
        TopoObs(name, itrf_xyz=place, aliases=site.aliases, apply_gps2utc=False, overwrite=True)
    text = re.sub(r"(?m)^(EPHEM|CLK|T2CMETHOD|TIMEEPH|DILATEFREQ)\s.*$", "", par.read_text())
    units = "" if re.search(r"(?m)^UNITS", text) else "UNITS TCB\n"
    text += f"\nEPHEM DE440\nCLK TT(TAI)\n{units}"
    model = pint.models.get_model(io.StringIO(text), allow_tcb=True, allow_T2=True)
    lines = tim.read_text()
    if "FORMAT 1" in lines:  # PINT takes an indented line to be in Parkes's format
        lines = re.sub(r"(?m)^ +", "", lines)
    toas = pint.toa.get_TOAs(io.StringIO(lines), model=model, include_bipm=False)
    model.find_empty_masks(toas, freeze=True)
    fitter = pint.fitter.GLSFitter if model.has_correlated_errors else pint.fitter.WLSFitter
    fitter(toas, model).fit_toas(maxiter=1)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
