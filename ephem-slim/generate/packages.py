"""Downloads and unpacks pinned packages into .cache/, for their data files."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = ROOT / ".cache" / "packages"


def pypi(name: str, version: str, source: bool = False) -> Path:
    """Returns the folder of an unpacked PyPI release, which is not installed.

    With source it is the top folder of the source archive; without, the wheel.
    """

    def unpack(work: Path) -> Path:
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
        pip += ["--disable-pip-version-check", "--dest", str(work)]
        pip += ["--no-binary" if source else "--only-binary", name]
        subprocess.run([*pip, f"{name}=={version}"], check=True)
        (archive,) = work.iterdir()
        tree = work / "tree"
        if archive.suffix in (".whl", ".zip"):
            shutil.unpack_archive(archive, tree, "zip")
        else:
            shutil.unpack_archive(archive, tree, filter="data")
        if source:
            (tree,) = (entry for entry in tree.iterdir() if entry.is_dir())
        return tree

    return _cached(f"{name}-{version}{'-source' if source else ''}", unpack)


def debian(name: str, version: str) -> Path:
    """Returns the root folder of an unpacked Debian package, which is not installed."""

    def unpack(work: Path) -> Path:
        subprocess.run(["apt-get", "download", "-qq", f"{name}={version}"], cwd=work, check=True)
        (archive,) = work.iterdir()
        subprocess.run(["dpkg-deb", "--extract", archive, work / "tree"], check=True)
        return work / "tree"

    return _cached(f"{name}-{version}", unpack)


def conda(name: str, version: str, build: str) -> Path:
    """Returns the root folder of a conda-forge package for Linux, without its dependencies."""

    def unpack(work: Path) -> Path:
        create = ["micromamba", "create", "--quiet", "--yes", "--no-deps", "--always-copy"]
        create += ["--override-channels", "--channel", "conda-forge", "--platform", "linux-64"]
        create += ["--prefix", str(work / "tree")]
        subprocess.run([*create, f"{name}={version}={build}"], check=True)
        return work / "tree"

    return _cached(f"{name}-{version}-{build}", unpack)


def tempo2_runtime() -> Path:
    """Returns the folder of measurements that comes with tempo2. Only numbers may be taken."""
    return conda("tempo2", "2025.02.1", "hf767b2d_2") / "share" / "tempo2"


def _cached(key: str, unpack: Callable[[Path], Path]) -> Path:
    """Unpacks in a scratch folder, so that an interrupted run leaves no half package."""
    folder = CACHE / key
    if not folder.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            unpack(Path(work)).rename(folder)
    return folder
