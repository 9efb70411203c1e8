"""Makes reports with the built command, and opens them in headless Chromium.

The command is $HYPERDENSE, or else the debug build. Chromium is the one on the PATH.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
DEBUG_BUILD = ROOT / "target/debug" / ("hyperdense.exe" if os.name == "nt" else "hyperdense")


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("the report was not tested: there is no chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def hyperdense():
    """Runs the command in examples/, and returns what it prints."""
    binary = Path(os.environ.get("HYPERDENSE", DEBUG_BUILD)).resolve()

    def run(*arguments):
        command = [binary, *map(str, arguments)]
        done = subprocess.run(command, cwd=ROOT / "examples", capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def open_report(browser, hyperdense, tmp_path):
    """Opens the report of a question. The test fails if the page logs anything or makes any request."""
    contexts = []
    complaints = []

    def open_page(*arguments, **settings):
        path = tmp_path / "report.html"
        hyperdense(*arguments, "--report", path, "--time-limit", 2)

        def note_other_request(request):
            if request.url != path.as_uri():
                complaints.append(request.url)

        context = browser.new_context(offline=True, **settings)
        contexts.append(context)
        page = context.new_page()
        page.set_default_timeout(10_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("dialog", complaints.append)
        page.on("request", note_other_request)
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert complaints == []
