"""Installs fsot in a new environment outside the checkout, and tries it as a user would.

Usage: python crates/fsot-python/try_install.py WHEEL|SOURCE-DISTRIBUTION|GIT-URL
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WINNER = "□al.qa.la.mu"
DERIVE = "import fsot; print(fsot.Grammar.load('arabic.ot').derive('alqalamu').winners[0].form)"
LICENCES = "import importlib.metadata as m; print(*(file.name for file in m.files('fsot')))"


def try_install(package: str, folder: Path) -> None:
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"

    def run(program: str, *arguments: str, prints: str = "") -> None:
        printed = subprocess.check_output(
            [programs / program, *arguments],
            cwd=folder,
            env={**os.environ, "PYTHONUTF8": "1", "PATH": path},
            encoding="utf-8",
        )
        if prints not in printed:
            sys.exit(f"{program} {arguments} printed {printed!r}, without {prints!r}")

    shutil.copy(ROOT / "examples/arabic.ot", folder)
    shutil.copy(ROOT / "docs/tutorial.ipynb", folder)
    run("python", "-m", "pip", "install", package, "nbclient", "ipykernel")
    run("python", "-c", DERIVE, prints=WINNER)
    run("python", "-c", LICENCES, prints="ipa_bases.LICENSE")
    run("fsot", "derive", "arabic.ot", "alqalamu", prints=WINNER)
    run("jupyter-execute", "tutorial.ipynb")
    print(f"{package}: Python and the command derive the winner, and the notebook runs")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    given = sys.argv[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try_install(given if "://" in given else os.path.abspath(given), Path(scratch))
