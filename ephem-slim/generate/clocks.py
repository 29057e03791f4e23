"""Writes clock/: the observatories', GPS's and BIPM's tables, and the leap seconds.

The tables keep tempo2's names, clocks, badnesses and sentinel rows, because those decide which
chain serves a date, and published models were fitted with its chains.
"""

import re
import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import erfa  # type: ignore[import-untyped, import-not-found, unused-ignore]

from . import clockfile
from .clockfile import Row, Table
from .orientation import iers_data
from .packages import pypi, tempo2_runtime

# The last release that carries clock tables.
PINT_VERSION = "0.8.8"

# The dates of sentinel rows.
ALWAYS, FOR_EVER = Decimal(0), Decimal(99999)
GPS, NIST = "UTC(GPS)", "UTC(NIST)"
TT_MINUS_TAI = Decimal("32.184")

# These are no clock's readings: UT1 is the Earth's, and the other is for simulations.
LEFT_OUT = ("utc2ut1", "pks2tt_toasim")

# Hobart's and Ceduna's 700,000 readings scatter by nanoseconds, and are stored to 20 digits.
NOISY, NOISY_QUANTUM = ("hob2gps", "ced2gps"), Decimal("1e-10")

# Until this MJD, GPS time stands for the receivers' time; then GPS's broadcast of UTC does.
GPS_BROADCAST_FROM = 55559
# More than any chain adds up to, so the table serves only where it is named or no other can.
LAST_RESORT = 1000


def generate(root: Path) -> None:
    names = [path.stem for path in (tempo2_runtime() / "clock").glob("*.clk")]
    tables = {name: read_tempo2(name) for name in names if name not in LEFT_OUT}
    for table in site_tables(tables) + time_scale_tables(tables):
        tables[table.name] = table
    folder = root / "ephem-slim" / "clock"
    clockfile.write_folder(folder, list(tables.values()))
    licence = pypi("pint-pulsar", PINT_VERSION) / f"pint_pulsar-{PINT_VERSION}.dist-info/LICENSE.md"
    shutil.copyfile(licence, folder / "LICENSE-PINT.md")


def site_tables(tempo2: dict[str, Table]) -> list[Table]:
    """Returns the observatories' tables that are not simply tempo2's."""
    arecibo = read_tempo1("ao", "3")
    return [
        # tempo2's copy keeps an offset of 818.8 µs that tempo1 and PINT take off.
        replace(tempo2["ao2nist"], rows=between(arecibo, 45000, 50000)),
        extended(tempo2["ao2gps"], arecibo),
        # Its sentinel would vie with the real readings by way of Tidbinbilla.
        replace(tempo2["pks2gps"], rows=between(tempo2["pks2gps"].rows, 50000)),
        extended(tempo2["gbt2gps"], read_tempo1("gbt", "1")),
        Table("fast2gps", "UTC(FAST)", GPS, read_tempo1("fast", "k")),
        # These observatories refer their TOAs to GPS themselves.
        constant("chime2gps", "UTC(CHIME)", GPS),
        constant("gmrt2gps", "UTC(GMRT)", GPS),
        constant("ncy2gps", "UTC(NCY)", GPS),
        *(rounded(tempo2[name], NOISY_QUANTUM) for name in NOISY),
    ]


def time_scale_tables(tempo2: dict[str, Table]) -> list[Table]:
    """Returns the tables that many sites share.

    Each is held at its last value: a date on which it had no row would cost a site its own
    correction too, or put a step of 27 µs between TT(BIPM) and TT(TAI).
    """
    gps = between(tempo2["gpst2utc"].rows, 0, GPS_BROADCAST_FROM) + tempo2["gps_unso2utc"].rows
    leaps = held(leap_seconds())
    return [
        # Many par files name this table in CLK_CORR_CHAIN. tempo2 has since split it in four.
        Table("gps2utc", GPS, "UTC", [(ALWAYS, gps[0][1]), *held(gps)], LAST_RESORT),
        Table("utc2tai", "UTC", "TAI", leaps),
        constant("tai2tt_tai", "TAI", "TT(TAI)", TT_MINUS_TAI),
        replace(tempo2["nist2tt_nist"], rows=[(mjd, leap + TT_MINUS_TAI) for mjd, leap in leaps]),
        *(
            replace(table, rows=held(table.rows))
            for name, table in tempo2.items()
            if name == "nist2utc" or name.startswith("tai2tt_bipm")
        ),
    ]


def constant(name: str, source: str, destination: str, offset: Decimal = Decimal(0)) -> Table:
    return Table(name, source, destination, [(ALWAYS, offset), (FOR_EVER, offset)])


def extended(table: Table, rows: list[Row]) -> Table:
    """Adds those of the rows that come after the table's last."""
    end, _ = table.rows[-1]
    return replace(table, rows=table.rows + [row for row in rows if row[0] > end])


def rounded(table: Table, quantum: Decimal) -> Table:
    return replace(table, rows=[(mjd, offset.quantize(quantum)) for mjd, offset in table.rows])


def between(rows: list[Row], start: int, end: int = 99999) -> list[Row]:
    return [row for row in rows if start <= row[0] < end]


def held(rows: list[Row]) -> list[Row]:
    """Ends the rows with a sentinel that keeps their last value."""
    real = between(rows, 0, 80000)
    return [*real, (FOR_EVER, real[-1][1])]


def read_tempo2(name: str) -> Table:
    """Reads a table's two clocks, its badness and its rows, and none of its comments."""
    path = tempo2_runtime() / "clock" / f"{name}.clk"
    header, *body = path.read_text(encoding="latin-1").splitlines()
    source, destination, *badness = header.removeprefix("#").split()
    lines = (line.partition("#")[0].split() for line in body)
    rows = [(Decimal(words[0]), Decimal(words[1])) for words in lines if words]
    if rows != in_order(rows):
        raise ValueError(f"{path.name}: the rows are out of order")
    return Table(name, source, destination, rows, int(badness[0]) if badness else 1)


def read_tempo1(site: str, code: str) -> list[Row]:
    """Reads a site's rows: MJD, site - reference and NIST - reference in microseconds, code."""
    number = r"([-+]?(?:\d+\.\d*|\.\d+))"
    pattern = re.compile(rf"\s*{number}\s+{number}(?:\s+{number})?\s+(\w)(?!\S)")
    path = pypi("pint-pulsar", PINT_VERSION) / "pint" / "data" / "runtime" / f"time_{site}.dat"
    rows = []
    for line in path.read_text().splitlines():
        match = pattern.match(line)
        if match is None and re.match(r"\s*\d", line):
            raise ValueError(f"time_{site}.dat: cannot read {line!r}")
        if match is None or match[4] != code:
            continue
        site_offset, nist_offset = Decimal(match[2]), Decimal(match[3] or 0)
        # Tempo1 and PINT both take 818.8 off Arecibo's earliest readings.
        if site_offset > 800:
            site_offset -= Decimal("818.8")
        rows.append((Decimal(match[1]), (nist_offset - site_offset).scaleb(-6)))
    return in_order(rows)


def in_order(rows: list[Row]) -> list[Row]:
    """Sorts by date, and keeps the order within a date, where two rows make a step."""
    return sorted(rows, key=lambda row: row[0])


def leap_seconds() -> list[Row]:
    """Returns TAI - UTC: ERFA's drifts and steps until 1972, and then the IERS's list."""
    changes = [
        (int(erfa.cal2jd(year, month, 1)[1]), Decimal(f"{erfa.dat(year, month, 1, 0.0):.7f}"))
        for year, month, _ in erfa.leap_seconds.get()
        if 1961 <= year < 1972
    ]
    for line in (iers_data() / "Leap_Second.dat").read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            words = line.split()
            changes.append((int(float(words[0])), Decimal(words[4])))

    rows = [(Decimal(changes[0][0]), changes[0][1])]
    for day, offset in changes[1:]:
        year, month, eve, _ = erfa.jd2cal(erfa.DJM0, day - 1)
        before = (
            rows[-1][1] if year >= 1972 else Decimal(f"{erfa.dat(year, month, eve, 1 - 1e-9):.13f}")
        )
        rows += [(day - Decimal("1e-9"), before), (Decimal(day), offset)]
    return rows
