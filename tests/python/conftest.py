"""The tests run in a folder of their own, with the examples beside them."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    # A link would need special rights on Windows.
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


@pytest.fixture
def command():
    """Runs the command that the package installs."""

    def run(*arguments):
        script = shutil.which("hyperdense", path=sysconfig.get_path("scripts"))
        assert script, "the package has not installed its command"
        return subprocess.run([script, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False)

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
