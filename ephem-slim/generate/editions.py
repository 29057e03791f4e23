"""Keeps what earlier releases had built in, so that their records can be verified.

README.md describes the folder earlier/.
"""

import hashlib
from pathlib import Path

FOLDERS = ("clock", "earth", "ephemeris", "observatory", "time")
CHECKSUM_DIGITS = 16


def read_present(data: Path) -> dict[str, bytes]:
    """Returns the content of each data file, by its path."""
    paths = sorted(path for folder in FOLDERS for path in (data / folder).iterdir())
    return {
        path.relative_to(data).as_posix(): path.read_bytes()
        for path in paths
        if path.suffix != ".md"
    }


def declare(data: Path) -> Path:
    """Lists the present files as the next edition, and returns the list's path."""
    earlier = data / "earlier"
    earlier.mkdir(exist_ok=True)
    number = len(list(earlier.glob("edition-*.txt"))) + 1
    rows = [f"{path} {_checksum(content)}\n" for path, content in read_present(data).items()]
    listing = earlier / f"edition-{number}.txt"
    listing.write_text("".join(rows))
    return listing


def preserve(data: Path, before: dict[str, bytes]) -> None:
    """Stores each listed file that is no longer in its place, and no other."""
    earlier = data / "earlier"
    stored = {path.stem: path.read_bytes() for path in earlier.glob("*.bin")}
    at_hand = stored | {_checksum(content): content for content in before.values()}
    present = {path: _checksum(content) for path, content in read_present(data).items()}
    wanted = set()
    for listing in earlier.glob("edition-*.txt"):
        for path, checksum in map(str.split, listing.read_text().splitlines()):
            if present.get(path) != checksum:
                wanted.add(checksum)
    for checksum in wanted - stored.keys():
        (earlier / f"{checksum}.bin").write_bytes(at_hand[checksum])
    for checksum in stored.keys() - wanted:
        (earlier / f"{checksum}.bin").unlink()


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:CHECKSUM_DIGITS]
