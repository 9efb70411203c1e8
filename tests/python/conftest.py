"""The tests run in a folder of their own, with the examples beside them."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


@pytest.fixture
def command():
    """Runs the command that the package installs."""

    def run(*arguments):
        script = Path(sys.executable).with_name("hyperdense")
        return subprocess.run([script, *map(str, arguments)], capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def drinks():
    return {
        "martini": {"gin", "vermouth"},
        "gibson": {"gin", "vermouth", "onion"},
        "gimlet": {"gin", "lime"},
        "neat": {"gin"},
        "daiquiri": {"rum", "lime", "sugar"},
        "dry": {"gin", "vermouth"},
    }
