import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fsot


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def folder(root, tmp_path, monkeypatch):
    """Each test works in a folder of its own, with a copy of the examples."""
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def arabic():
    return fsot.Grammar.load("examples/arabic.ot")


@pytest.fixture
def cv():
    return fsot.Grammar.load("examples/cv.ot")


@pytest.fixture
def script():
    """The installed `fsot`."""
    return shutil.which("fsot", path=Path(sys.executable).parent)


@pytest.fixture
def command(script):
    def run(*arguments):
        return subprocess.run([script, *arguments], capture_output=True, encoding="utf-8")

    return run
