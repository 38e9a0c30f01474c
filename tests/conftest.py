import os
import re

import pytest
from hypothesis import settings
from playwright.sync_api import expect

from moodviz.cli import main
from moodviz.statistics import DESIGNS
from scripts import dashboard

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"browser", "other_browser"} & {*item.fixturenames}:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(autouse=True)
def _only_the_built_in_designs():
    """An example in the docs registers one."""
    before = dict(DESIGNS)
    yield
    if before != DESIGNS:
        DESIGNS.clear()
        DESIGNS.update(before)


@pytest.fixture
def command(capsys):
    """Runs `moodviz` in this process, and returns its status, output and error output."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def browser():
    if not dashboard.find_browser():
        reason = "no Chromium on PATH: install it, or set MOODVIZ_BROWSER to its path"
        (pytest.fail if os.environ.get("MOODVIZ_REQUIRE_BROWSER") else pytest.skip)(reason)
    with dashboard.chromium() as started:
        yield started


@pytest.fixture
def page(browser):
    """A projector-sized page. It fails its test on a script error, or on any outside request."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    outside = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
    context.route(outside, lambda route: (faults.append(route.request.url), route.abort()))
    expect.set_options(timeout=30_000)
    yield page
    context.close()
    assert faults == []


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="module")
def url(browser, log):
    """Of a dashboard, whose log must stay free of errors."""
    with dashboard.serving(log) as server:
        yield server.url
    assert "Traceback" not in log.read_text()
