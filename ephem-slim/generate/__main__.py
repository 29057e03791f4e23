"""Runs the steps named on the command line, or all of them."""

import argparse
import importlib
from pathlib import Path

from . import editions
from .packages import ROOT

# Each step is a module with a function generate(root).
STEPS = ("ephemerides", "timescales", "clocks", "orientation", "sites", "examples")


def main() -> None:
    here = Path(__file__).parent
    steps = [step for step in STEPS if (here / f"{step}.py").exists()]
    parser = argparse.ArgumentParser(prog="generate/run", description=__doc__)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=", ".join(steps))
    parser.add_argument(
        "--released", action="store_true", help="first keep the present data as an edition"
    )
    arguments = parser.parse_args()
    chosen = arguments.steps or steps
    for step in chosen:
        if step not in steps:
            parser.error(f"no step {step!r}: choose from {', '.join(steps)}")

    data = here.parent
    if arguments.released:
        print(f"== {editions.declare(data).name}")
    before = editions.read_present(data)
    try:
        for step in chosen:
            print(f"== {step}", flush=True)
            importlib.import_module(f".{step}", __package__).generate(ROOT)
    finally:
        editions.preserve(data, before)


if __name__ == "__main__":
    main()
