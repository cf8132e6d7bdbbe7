"""Fixtures for headless Chromium. A test fails on a console error or a network request."""

import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from lrpcc.reports.writing import report

OFFLINE_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if chromium is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE_FLAGS)


@pytest.fixture
def opened(browser, tmp_path):
    page, path = browser.new_page(offline=True), tmp_path / "page.html"
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))

    def open_report(instance, fronts):
        page.goto(report(instance, fronts, path).as_uri())
        return page

    yield open_report
    assert not re.search("NaN|undefined|Infinity", page.inner_html("main"))
    page.close()
    assert (complaints, requests) == ([], [path.as_uri()])
