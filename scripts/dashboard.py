"""A dashboard on a free loopback port, and a browser for it: for tests, benchmarks and pictures."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

PATHS = (
    "",
    "Playground",
    "Critical_values",
    "Calculator",
    "Permutations",
    "Normal_approximation",
    "Power",
    "Practice",
)
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
OFFLINE = ("--disable-background-networking", "--disable-component-update", "--disable-sync")


@dataclass(frozen=True)
class Server:
    port: int
    process: subprocess.Popen[bytes]

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/"


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(
    log: Path,
    command: Sequence[str] = (sys.executable, "-m", "moodviz"),
    folder: Path | None = None,
    bare: bool = False,
    port: int = 0,
) -> Iterator[Server]:
    """A `bare` command is Streamlit's own. Without a `port`, any free one is taken."""
    if not port:
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            port = free.getsockname()[1]
    arguments = [*command, "--port", str(port), "--no-browser"]
    if bare:
        arguments = [*command, f"--server.port={port}", "--server.headless=true"]
    with log.open("wb") as output:
        process = subprocess.Popen(arguments, stdout=output, stderr=output, cwd=folder)
    try:
        deadline = time.monotonic() + 90
        while not is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The dashboard did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield Server(port, process)
    finally:
        process.kill()
        process.wait()


def find_browser() -> str | None:
    return os.environ.get("MOODVIZ_BROWSER") or next(
        filter(None, map(shutil.which, _BROWSERS)), None
    )


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_browser(), args=list(OFFLINE))


def visit(page: Page, url: str) -> None:
    """Open a page and wait until its script has run to the footer."""
    page.goto(url)
    page.get_by_text("never your data").wait_for(timeout=90_000)
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.locator("html.moodviz-ready").wait_for(state="attached")
    page.locator("[data-testid=stSkeleton], .moodviz:empty").first.wait_for(state="detached")


def layout_shift(page: Page, url: str) -> float:
    """Chromium's cumulative layout shift while a page loads, from when it shows anything."""
    page.add_init_script(
        """window.shift = 0;
        new PerformanceObserver((list) => {
          const shown = document.querySelector(".st-key-page")?.offsetHeight > 1;
          for (const entry of list.getEntries()) shift += shown && entry.value;
        }).observe({ type: "layout-shift" });"""
    )
    visit(page, url)
    page.evaluate("new Promise((done) => requestIdleCallback(done))")
    return float(page.evaluate("shift"))
