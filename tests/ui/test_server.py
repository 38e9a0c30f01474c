"""What the server promises, and each private hook into a library that it rests on."""

import sys
import tempfile
import time
from urllib.request import ProxyHandler, build_opener

import plotly.graph_objects as go
import psutil
import pytest
import starlette.formparsers
from apptest import figures, opened
from playwright.sync_api import expect
from reference import ROOT, SAMPLES

from moodviz.reading.source import MAX_BYTES
from moodviz.ui.server import janitor, uploads, worker
from scripts.dashboard import serving, visit


def fetch(url):
    try:
        return build_opener(ProxyHandler({})).open(url).read().decode()
    except OSError:
        return None


def eventually(condition):
    deadline = time.monotonic() + 40
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.2)
    return condition()


def test_the_last_visitors_upload_and_downloads_go_after_them(page, tmp_path, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "4")
    with serving(tmp_path / "log") as server:
        visit(page, f"{server.url}Calculator?focus=mood")
        page.locator("input[type=file]").set_input_files(SAMPLES / "statxact.csv")
        expect(page.locator(".st-key-answer")).to_contain_text("M = 101")
        page.get_by_role("button", name="Save").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="Python").click()
        metrics = f"{server.url}_stcore/metrics"
        assert "10.8" in fetch(download.value.url)
        assert "UploadedFileManager" in fetch(metrics)
        page.goto("about:blank")
        assert eventually(lambda: fetch(download.value.url) is None)
        assert eventually(lambda: "UploadedFileManager" not in fetch(metrics))
        time.sleep(8)  # the janitor warns of a state that is still there after twice the time
    assert "Traceback" not in (tmp_path / "log").read_text()
    assert janitor.LAPSED not in (tmp_path / "log").read_text()


def test_work_on_large_data_ends_when_its_visitor_leaves(page, tmp_path):
    data = tmp_path / "large.csv"
    data.write_text("a,b\n" + "".join(f"{i / 7},{i / 3}\n" for i in range(400_000)))
    with serving(tmp_path / "log") as server:
        workers = psutil.Process(server.process.pid).children
        visit(page, f"{server.url}Calculator")
        page.locator("input[type=file]").set_input_files(data)
        assert eventually(workers)
        (first,) = workers()
        first.suspend()  # so that it cannot end by finishing
        page.goto("about:blank")
        assert eventually(lambda: not workers())


def test_without_streamlits_method_the_pages_draw_and_the_log_warns(page, tmp_path, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "2")
    (app := tmp_path / "app.py").write_text(
        "from streamlit.runtime import Runtime\n"
        "del Runtime.clear_user_info_for_session\n"
        "from moodviz.ui.pages.distribution import render\nrender()\n"
    )
    command, log = [sys.executable, "-m", "streamlit", "run", str(app)], tmp_path / "log"
    with serving(log, command, ROOT, bare=True) as server:
        visit(page, server.url)
        expect(page.locator(".js-plotly-plot")).to_be_visible()
        page.goto("about:blank")
        assert eventually(lambda: janitor.LAPSED in log.read_text())


def test_the_log_says_when_uploads_may_reach_the_disk(monkeypatch, caplog):
    monkeypatch.delattr(starlette.formparsers.MultiPartParser, "spool_max_size")
    uploads.keep_off_the_disk()
    assert caplog.messages == [uploads.LAPSED]


def test_the_worker_finds_the_standard_library_first():
    assert worker.run(True, eval, "__import__('sys').path")[: len(sys.path)] == sys.path


def test_an_upload_is_kept_off_the_disk(monkeypatch):
    uploads.keep_off_the_disk()
    sizes = []

    def spool(max_size):
        sizes.append(max_size)
        return tempfile.SpooledTemporaryFile(max_size)

    monkeypatch.setattr(starlette.formparsers, "SpooledTemporaryFile", spool)
    parser = starlette.formparsers.MultiPartParser({}, None)
    parser._current_part.content_disposition = b'form-data; name="a"; filename="a.csv"'
    parser._charset = "utf-8"
    parser.on_headers_finished()
    assert sizes[0] > MAX_BYTES


def test_a_figure_reaches_the_browser_without_being_validated(monkeypatch):
    monkeypatch.setattr(go.Bar, "__init__", lambda *given, **more: pytest.fail("validated"))
    assert figures(opened("Distribution"))[0]["data"][0]["type"] == "bar"
