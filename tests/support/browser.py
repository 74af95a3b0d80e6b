"""Pages in a real browser."""

import atexit
import shutil
from contextlib import contextmanager
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@cache
def _browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no Chromium on the PATH")
    playwright = sync_playwright().start()
    atexit.register(playwright.stop)
    return playwright.chromium.launch(executable_path=chromium, args=QUIET)


@contextmanager
def opened(path, width=1280):
    """The page once drawn. On the way out, it must have logged no error and fetched nothing."""
    assert path.stat().st_size < 8e6
    with _browser().new_page(viewport={"width": width, "height": 900}) as page:
        errors, requests = [], []
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", errors.append)
        page.on("dialog", errors.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]", timeout=90_000)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert not {"nan", "NaN", "None", "inf"} & set(page.inner_text("main").split())
        yield page
        assert errors == []
        fetched = [url for url in requests if not url.startswith(("data:", "blob:"))]
        assert fetched == [path.as_uri()]
