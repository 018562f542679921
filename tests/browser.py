"""Chromium, driven by Playwright, for the tests of pages."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from tests.optional import CHROMIUM

needs_chromium = pytest.mark.needs("chromium")


@contextmanager
def chromium():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)
        try:
            yield browser
        finally:
            browser.close()
