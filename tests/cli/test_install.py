"""The command as a user meets it. CI runs these against the wheel, outside the checkout."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest
from playwright.sync_api import expect
from reference import SAMPLES

import moodviz
from scripts.dashboard import PATHS, is_listening, serving, visit

INSTALLED = os.environ.get("MOODVIZ_COMMAND")
COMMAND = [INSTALLED] if INSTALLED else [sys.executable, "-m", "moodviz"]


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path / "log", COMMAND, tmp_path) as started:
        yield started


def run(folder, *arguments):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], cwd=folder, capture_output=True, text=True, timeout=120
    )


def test_version_help_and_a_test(tmp_path):
    assert run(tmp_path, "--version").stdout == f"moodviz {moodviz.__version__}\n"
    assert "--no-browser" in run(tmp_path, "--help").stdout
    found = json.loads(
        run(
            tmp_path, "test", SAMPLES / "coal.csv", "--test", "mood", "--test", "klotz", "--json"
        ).stdout
    )
    assert found["results"][0]["statistic"] == 39.25


def test_every_page_is_served(page, server):
    for path in PATHS:
        visit(page, server.url + path)
        expect(page.get_by_role("status")).to_be_visible()
        if path != "Practice":  # whose figure comes with the solution
            expect(page.locator(".nsewdrag").first).to_be_attached()
        expect(page.locator(".st-key-menu a")).to_have_count(len(PATHS))
        assert page.get_by_test_id("stSidebarNav").count() == 0  # so the settings were found


@pytest.mark.skipif(os.name != "posix", reason="signals differ on Windows")
def test_loopback_only_a_port_in_use_and_ctrl_c(server, tmp_path):
    process = psutil.Process(server.process.pid)
    listening = [c.laddr.ip for c in process.net_connections() if c.status == psutil.CONN_LISTEN]
    assert (listening, process.children()) == (["127.0.0.1"], [])
    second = run(tmp_path, "--port", server.port, "--no-browser")
    assert (second.returncode, second.stderr.count("\n")) == (2, 1)
    assert f"Port {server.port} is already in use" in second.stderr
    server.process.send_signal(signal.SIGINT)
    server.process.wait(60)
    assert not is_listening(server.port)
