"""Writes the time ephemerides, Teph - TT at the geocentre, into ephem-slim/time."""

from pathlib import Path

import erfa  # type: ignore[import-untyped]
import numpy as np

from . import jpl, samples, slim
from .chebyshev import Array, Function, fit

# Irwin & Fukushima (1999).
L_C = 1.48082686742e-8
NEWTONIAN_L_C = 1.48082685594e-8  # less the post-Newtonian and asteroid parts
T0 = -65.564518e-6  # s
EPOCH = (43144.0, 0.0003725)  # MJD

TRIM = slim.Trim(days=32, terms=26, quantum=2**-42)
OFFSET_LIMIT = 5e-12  # s
RATE_LIMIT = 1e-14  # 2 ps of a 100 s dispersion delay


def generate(root: Path) -> None:
    folder = root / "ephem-slim/time"
    slim.clear(folder)
    for name, full in (("IF99", irwin_fukushima()), ("FB90", fairhead_bretagnon)):
        size, offset_error, rate_error = 0, 0.0, 0.0
        for first, last in slim.CHUNKS:
            series = TRIM.apply(full, first, last)
            times = slim.check_times(first, last, per_day=3)
            offset = np.abs(series.value(*times) - full(*times)).max()
            rate = np.abs(series.derivative().value(*times) / jpl.DAY - _rate(full, *times)).max()
            if not (offset <= OFFSET_LIMIT and rate <= RATE_LIMIT):
                raise SystemExit(
                    f"{name} from MJD {first} is off by {offset:.3g} s, its rate by {rate:.3g}"
                )
            offset_error, rate_error = max(offset_error, offset), max(rate_error, rate)
            size += slim.write(folder, name, first, last, [series])
        print(f"{name}: {size} bytes; largest error {offset_error:.2g} s, in rate {rate_error:.2g}")
        times = samples.times(slim.CHUNKS)
        columns = [full(*times).round(14), _rate(full, *times).round(17)]
        samples.write(root, name, "Teph - TT in seconds, its rate", [*times, *columns])


def irwin_fukushima() -> Function:
    """Integrates the geocentre's time dilation over DE405."""
    bodies = jpl.de405()
    masses = _masses(jpl.constants("de405"))

    def dilation(day: Array, fraction: Array) -> Array:
        earth = bodies["earth"].position(day, fraction)
        total = _squared(bodies["earth"].velocity(day, fraction)) / 2
        for name, mass in masses.items():
            total += mass / np.sqrt(_squared(bodies[name].position(day, fraction) - earth))
        return (total - NEWTONIAN_L_C)[np.newaxis] * jpl.DAY

    # Records of four days, as the Moon's are, and a margin for _rate.
    first, last = slim.FIRST - 4, slim.LAST + 4
    integral = fit(dilation, first, last, records=(last - first) // 4, terms=10).integral()
    at_epoch = integral.value(np.array(EPOCH[:1]), np.array(EPOCH[1:]))

    def offset(day: Array, fraction: Array) -> Array:
        return T0 + (integral.value(day, fraction) - at_epoch) / (1 - L_C)

    return offset


def fairhead_bretagnon(day: Array, fraction: Array) -> Array:
    """Evaluates the series of Fairhead & Bretagnon (1990) at the geocentre."""
    return np.asarray(erfa.dtdb(jpl.MJD_ZERO + day, fraction, 0.0, 0.0, 0.0, 0.0))[np.newaxis]


def _masses(header: dict[str, float]) -> dict[str, float]:
    """Returns GM/c³ in seconds for every body but the Earth."""
    keys = {"sun": "S", "mercury": "1", "venus": "2", "mars": "4", "jupiter": "5"}
    keys |= {"saturn": "6", "uranus": "7", "neptune": "8", "pluto": "9"}
    gm = {name: header[f"GM{key}"] for name, key in keys.items()}  # AU³/day²
    gm["moon"] = header["GMB"] / (1 + header["EMRAT"])
    seconds = (header["AU"] / jpl.LIGHT_KM) ** 3 / jpl.DAY**2
    return {name: value * seconds for name, value in gm.items()}


def _squared(vectors: Array) -> Array:
    x, y, z = vectors
    return np.asarray(x * x + y * y + z * z)


def _rate(offset: Function, day: Array, fraction: Array) -> Array:
    """Differentiates over 45 minutes, which is good to 2e-17."""
    half = 1 / 64
    return (offset(day, fraction + half) - offset(day, fraction - half)) / (2 * half * jpl.DAY)
