"""Writes a folder of clock tables, in the formats that clock/README.md describes."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from .orientation import write_gzip
from .slim import varint

Row = tuple[Decimal, Decimal]  # MJD, seconds

# A longer table is packed, which makes it a third of the size and far quicker to read.
MOST_TEXT_ROWS = 2000
PACKED_MAGIC = b"ROWS\x01"
DATE_DECIMALS, OFFSET_DECIMALS = 9, 12  # at most: 0.1 ms and 1 ps


@dataclass(frozen=True)
class Table:
    name: str
    source: str
    destination: str
    rows: list[Row]
    badness: int = 1


def write_folder(folder: Path, tables: list[Table]) -> None:
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.gz"):
        old.unlink()
    index = "# tactus clock index 2\n# file, from, to, badness, first and last MJD\n"
    # Of two chains that are equally good, the order of the files' names decides.
    for table in sorted(tables, key=lambda table: f"{table.name}.clk"):
        if len(table.rows) <= MOST_TEXT_ROWS:
            file, content = f"{table.name}.clk.gz", _text(table)
        else:
            file, content = f"{table.name}.rows.gz", _packed(table)
        write_gzip(folder / file, content)
        span = f"{_spell(table.rows[0][0])} {_spell(table.rows[-1][0])}"
        index += f"{file} {table.source} {table.destination} {table.badness} {span}\n"
    (folder / "index.txt").write_text(index, encoding="utf-8")


def _text(table: Table) -> bytes:
    lines = [f"# {table.source} {table.destination}"]
    lines += [f"{_spell(mjd)} {_spell(offset)}" for mjd, offset in table.rows]
    return ("\n".join(lines) + "\n").encode()


def _spell(number: Decimal) -> str:
    """Writes every digit, and offsets of under a millisecond in nanoseconds."""
    if 0 < abs(number) < Decimal("1e-3"):
        return f"{number.scaleb(9).normalize():f}e-9"
    return f"{number.normalize():f}"


def _packed(table: Table) -> bytes:
    dates = _column([mjd for mjd, _ in table.rows], DATE_DECIMALS)
    offsets = _column([offset for _, offset in table.rows], OFFSET_DECIMALS)
    return PACKED_MAGIC + varint(len(table.rows)) + dates + offsets


def _column(numbers: list[Decimal], most_decimals: int) -> bytes:
    needed = max(-int(number.normalize().as_tuple().exponent) for number in numbers)
    decimals = min(max(needed, 0), most_decimals)
    column, previous = varint(decimals), 0
    for number in numbers:
        count = round(number.scaleb(decimals))
        column += varint(count - previous)
        previous = count
    return bytes(column)
