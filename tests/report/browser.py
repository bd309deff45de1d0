"""The system's Chromium, driven by Playwright."""

import os
import shutil
from contextlib import contextmanager

import pytest

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def chromium():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if program is None:
        pytest.skip("Chromium is not on PATH, so the report is not tested in a browser")
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is needed to drive Chromium")
    with playwright.sync_playwright() as driver:
        sandbox = os.geteuid() != 0  # Chromium's sandbox refuses to run as root
        browser = driver.chromium.launch(executable_path=program, args=FLAGS, chromium_sandbox=sandbox)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened(browser, path, width=1280, **options):
    """Open a file, and check at the end that it logged nothing and asked for nothing else."""
    with browser.new_context(viewport={"width": width, "height": 900}, offline=True, **options) as context:
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        yield page
        assert complaints == []
        assert requests == [path.as_uri()]
