"""Writes observatory/: the sites and their aliases, under the codes that tempo2 gives them."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path

from .packages import pypi, tempo2_runtime

PINT_VERSION = "1.1.8"
CODE_KINDS = ("tempo_code", "itoa_code")

# PINT's name and tempo2's code, where the code is not that name or PINT's first alias.
CODES = {
    "arecibo": "ao",
    "jodrell": "jb",
    "hobart": "hob",
    "most": "mo",
    "gb_20m_xyz": "gb_20m_xyz",
    **{
        name: name for name in ("vla", "wsrt", "jbroach", "jbdfb", "jbafb", "ncyobs", "ata", "acre")
    },
    **{name: name for name in ("virgo", "lho", "llo", "geo600", "kagra", "tabley", "algonquin")},
}

# Published timing models were fitted with tempo2's positions, so the usual
# names keep them. PINT's newer position stays at hand under the second name.
JODRELL = (3822626.04, -154105.65, 5086486.04)
EFFELSBERG = (4033949.5, 486989.4, 4900430.8)
TEMPO2_POSITIONS = {
    "jodrell": (JODRELL, "jodrell_2021"),
    "jbroach": (JODRELL, "jbroach_2021"),
    "jbdfb": (JODRELL, "jbdfb_2021"),
    "jbafb": (JODRELL, "jbafb_2021"),
    "effelsberg": (EFFELSBERG, "effelsberg_2021"),
    "gmrt": ((1656342.30, 5797947.77, 2073243.16), "gmrt_2026"),
    "fast": ((-1668557.2, 5506838.5, 2744934.9), "fast_tempo"),
}

# These came to tempo2 after the release that is packaged, and PINT lacks them.
MORE_SITES = (
    ("effelsberg_edd", "effedd", EFFELSBERG),
    ("skalow", "skalow", (-2561233.1178, 5085888.8954, -2864153.978239)),
)
MORE_ALIASES = {"nanshan": ["uao"]}

# The first repeats Nanshan. The others come from tempo2, under its codes.
LEFT_OUT = ("uao", "mkiii", "hamburg")

# Two positions that are nearer than this, in metres, are the same.
SAME_PLACE = 0.01


@dataclass
class Site:
    name: str
    code: str
    position: tuple[float, ...]
    clock: str = ""
    aliases: list[str] = field(default_factory=list)


def generate(root: Path) -> None:
    sites = read_sites()
    tempo2 = read_tempo2_names()
    add_missing(sites, tempo2)
    taken = {word for site in sites for word in (site.name, site.code)}
    rows = ["# ITRF x, y and z in metres, name, code, and the clock if it is not UTC(code)"]
    aliases = ["# code, then its aliases", "coe o"]
    for site in sites:
        position = " ".join(f"{coordinate:14.4f}" for coordinate in site.position)
        rows.append(f"{position}  {site.name.upper():<20} {site.code:<20} {site.clock}".rstrip())
        free = [alias for alias in dict.fromkeys(site.aliases) if alias not in taken]
        taken.update(free)
        if free:
            aliases.append(" ".join([site.code, *free]))
    folder = root / "ephem-slim" / "observatory"
    folder.mkdir(exist_ok=True)
    (folder / "observatories.dat").write_text("\n".join(rows) + "\n")
    (folder / "aliases").write_text("\n".join(aliases) + "\n")
    (folder / "ambiguous").write_text(ambiguous_names(sites, tempo2))
    clocks = [f"UTC({site.code})\n" for site in sites if keeps_gps_time(site)]
    (root / "ephem-slim" / "clock" / "gps-time.txt").write_text("".join(clocks))


def keeps_gps_time(site: Site) -> bool:
    """Tells Ooty and LOFAR's stations. clock/README.md gives the sources."""
    return site.name in ("ort", "lofar") or "lfr" in site.code


def find(sites: list[Site], name: str) -> Site | None:
    """Looks a name up as the engine will."""
    named = (site for site in sites if name in (site.name, site.code))
    aliased = (site for site in sites if name in site.aliases)
    return next(named, None) or next(aliased, None)


def read_tempo2_names() -> dict[str, Site]:
    """Returns the site that tempo2 means by each name, code and alias."""
    folder = tempo2_runtime() / "observatory"

    def rows(file: str) -> list[list[str]]:
        lines = (folder / file).read_text().lower().splitlines()
        return [words for line in lines if (words := line.partition("#")[0].split())]

    sites: dict[str, Site] = {}
    for x, y, z, name, code, *_ in rows("observatories.dat") + rows("oldcodes.dat"):
        site = Site(name, code, (float(x), float(y), float(z)))
        sites.setdefault(code, site)
        sites.setdefault(name, site)
    for code, *aliases in reversed(rows("aliases")):  # the first row with an alias has it
        if code in sites:
            sites |= dict.fromkeys(aliases, sites[code])
    # The engine has the geocentre itself, and does not take a spacecraft's position from flags.
    return {name: site for name, site in sites.items() if math.hypot(*site.position) > 1}


def add_missing(sites: list[Site], tempo2: dict[str, Site]) -> None:
    """Gives each of tempo2's names a meaning, unless it has one."""
    for name, theirs in tempo2.items():
        if find(sites, name):
            continue
        ours = find(sites, theirs.code)
        if ours:
            ours.aliases.append(name)
        else:
            sites.append(theirs)


def ambiguous_names(sites: list[Site], tempo2: dict[str, Site]) -> str:
    text = "# a name, the site that tempo2 means by it, and how far away that is in metres\n"
    for name, theirs in sorted(tempo2.items()):
        ours = find(sites, name)
        assert ours is not None
        distance = math.dist(ours.position, theirs.position)
        if distance > SAME_PLACE:
            text += f"{name} {theirs.code} {distance:.0f}\n"
    return text


def read_sites() -> list[Site]:
    path = pypi("pint-pulsar", PINT_VERSION) / "pint/data/runtime/observatories.json"
    entries = json.loads(path.read_text(encoding="utf-8"))
    tempo1_codes = {
        entry.get(kind, "").lower() for entry in entries.values() for kind in CODE_KINDS
    }
    sites: dict[str, Site] = {}
    for key, entry in entries.items():
        name = key.lower()
        if name in LEFT_OUT:
            continue
        aliases = [alias.lower() for alias in entry.get("aliases", [])]
        code = CODES.get(name, aliases[0] if aliases else name)
        # One-character and two-character codes are tempo1's to give.
        aliases = [alias for alias in aliases if alias not in tempo1_codes]
        aliases += [entry[kind].lower() for kind in CODE_KINDS if kind in entry]
        aliases += MORE_ALIASES.get(name, [])
        sites[name] = Site(name, code, tuple(entry["itrf_xyz"]), aliases=aliases)

    for name, site in sites.items():
        if name.endswith("_pre_2021"):
            site.clock = f"UTC({sites[name.removesuffix('_pre_2021')].code})"
    sites["vla_site"].clock = "UTC(vla)"
    # Its usual code is left to tempo2's position.
    sites["gb_20m_xyz"].clock = "UTC(gb20)"
    sites["gb_20m_xyz"].aliases = ["g2"]
    for name, (position, newer) in TEMPO2_POSITIONS.items():
        sites[newer] = Site(newer, newer, sites[name].position, f"UTC({sites[name].code})")
        sites[name].position = position
    # Arecibo's TOAs of the 1980s were published already corrected to UTC.
    sites["aoutc"] = Site("aoutc", "aoutc", sites["arecibo_pre_2021"].position, "UTC")
    return [*sites.values(), *(Site(*site) for site in MORE_SITES)]
