"""Trims JPL's ephemerides into ephem-slim/ephemeris, and checks them against the full ones."""

from pathlib import Path

import numpy as np

from . import jpl, samples, slim
from .chebyshev import Array

METRES = 1000 * jpl.LIGHT_KM  # in a light-second

# In the order of the file. Quanta are in light-seconds.
TRIMS = {
    "earth": slim.Trim(days=16, terms=22, quantum=2**-39),
    "sun": slim.Trim(days=64, terms=18, quantum=2**-32),
    "venus": slim.Trim(days=256, terms=20, quantum=2**-20),
    "jupiter": slim.Trim(days=512, terms=12, quantum=2**-20),
    "saturn": slim.Trim(days=1024, terms=12, quantum=2**-20),
    "uranus": slim.Trim(days=1024, terms=12, quantum=2**-20),
    "neptune": slim.Trim(days=1024, terms=12, quantum=2**-20),
}

# The largest errors allowed, in m or m/s, and what each would cost.
LIMITS = {
    "earth": 0.01,  # 0.033 ns of Roemer delay
    "earth velocity": 7e-5,  # 0.05 ns of a 100 s dispersion delay
    "sun": 1.0,  # 0.02 ns of solar wind at the limb, at 100 MHz and 10 electrons/cm³
    "sun velocity": 0.01,
    **dict.fromkeys(jpl.PLANETS, 5000.0),  # 1.3 ps of Shapiro delay at Jupiter's limb
}


def generate(root: Path) -> None:
    folder = root / "ephem-slim/ephemeris"
    slim.clear(folder)
    for name, load in jpl.SOURCES.items():
        full = load()
        size, worst = 0, dict.fromkeys(LIMITS, 0.0)
        chunks = slim.chunks_within(*full["sun"].span())
        for first, last in chunks:
            chunk = {
                body: trim.apply(full[body].position, first, last) for body, trim in TRIMS.items()
            }
            for quantity, error in _errors(chunk, full, first, last).items():
                if not error <= LIMITS[quantity]:
                    raise SystemExit(f"{name} from MJD {first}: {quantity} is off by {error:.3g}")
                worst[quantity] = max(worst[quantity], error)
            size += slim.write(folder, name, first, last, list(chunk.values()))
        errors = ", ".join(f"{quantity} {error:.2g}" for quantity, error in worst.items())
        print(f"{name}: {size} bytes; largest errors in m and m/s: {errors}")
        _write_samples(root, name, full, chunks)


def _errors(
    chunk: dict[str, slim.Rounded], full: jpl.Ephemeris, first: int, last: int
) -> dict[str, float]:
    """Returns the largest error in each quantity of LIMITS, looking every hour."""
    times = slim.check_times(first, last, per_day=24)
    errors = {}
    for body, series in chunk.items():
        errors[body] = _longest(series.value(*times) - full[body].position(*times))
        if f"{body} velocity" in LIMITS:
            velocity = series.derivative().value(*times) / jpl.DAY
            errors[f"{body} velocity"] = _longest(velocity - full[body].velocity(*times))
    return errors


def _longest(vectors: Array) -> float:
    return float(np.linalg.norm(vectors, axis=0).max()) * METRES


def _write_samples(
    root: Path, name: str, full: jpl.Ephemeris, chunks: list[tuple[int, int]]
) -> None:
    times = samples.times(chunks)
    # Digits far below the limits would only make the files larger.
    columns = [
        full["earth"].position(*times).round(13),
        full["earth"].velocity(*times).round(16),
        full["sun"].position(*times).round(11),
        full["sun"].velocity(*times).round(14),
        *(full[planet].position(*times).round(7) for planet in jpl.PLANETS),
    ]
    heading = "then x y z in light-seconds or v/c: Earth, its velocity, Sun, its velocity, "
    samples.write(root, name, heading + ", ".join(jpl.PLANETS).title(), [*times, *columns])
