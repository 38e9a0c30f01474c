"""Figure, controls and address end in agreement, whatever the line and the hand do."""

import re

import pytest
from browsing import Line, answer, choose, dots, drag, fill, idle, press, region, saved, slider
from playwright.sync_api import expect

from scripts.dashboard import OFFLINE, find_browser, serving, visit

CONNECTED = "[data-test-connection-state=CONNECTED]"


def box(page, name):
    return page.get_by_role("spinbutton", name=f"{name}, the size")


def agree_on(page, m, n):
    """They come to it, and stay there."""
    for _ in range(2):
        expect(answer(page)).to_contain_text(region(m, n))
        for name, size in (("m", m), ("n", n)):
            expect(box(page, name)).to_have_value(str(size))
            if "Critical" not in page.url:
                expect(slider(page, name)).to_have_value(str(size))
        expect(page.locator("figcaption b").first).to_contain_text(f"m = {m}, n = {n}")
        expect(page).to_have_url(re.compile(rf"m={m}\b" if m != 5 else r"^(?!.*\bm=)"))
        page.wait_for_timeout(800)
        idle(page)


def test_after_a_long_break_the_figure_obeys_and_save_works(page, tmp_path, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "1")
    line = Line(page)

    def sleep(meanwhile=lambda: None):
        line.drop()
        page.locator(CONNECTED).wait_for(state="detached")
        meanwhile()
        page.wait_for_timeout(2500)
        line.is_down = False
        page.locator(CONNECTED).wait_for(timeout=90_000)

    with serving(tmp_path / "log") as server:
        visit(page, server.url)
        slider(page, "m").fill("7")
        agree_on(page, 7, 7)
        sleep()
        agree_on(page, 7, 7)
        assert saved(page, "CSV").suggested_filename == "moodviz-mood-7-7.csv"
        fill(page, "m, the size", "8", "spinbutton")
        agree_on(page, 8, 8)
        sleep(lambda: slider(page, "m").fill("11"))
        agree_on(page, 11, 11)


def test_the_first_edit_after_a_restart_counts(page, tmp_path):
    line = Line(page)
    with serving(tmp_path / "log") as server:
        visit(page, f"{server.url}Critical_values?m=7")
    line.drop()
    page.locator(CONNECTED).wait_for(state="detached")
    with serving(tmp_path / "again", port=server.port):
        line.is_cut, line.is_down = True, False  # so that the edit comes with the first run
        page.locator(CONNECTED).wait_for(timeout=90_000)
        line.wait_until_it_holds(b"m=7")
        fill(page, "m, the size", "9", "spinbutton")
        line.wait_until_it_holds(b"m=7", 2)
        line.mend()
        agree_on(page, 9, 9)


@pytest.mark.parametrize("file", ["plotly.min.js", "mount.js", "plot.js"])
def test_a_failed_fetch_is_said_and_tried_again(page, url, file):
    page.route(f"**/{file}", lambda route: route.abort())
    page.goto(f"{url}?m=8")
    expect(page.get_by_text("could not be fetched")).to_be_visible()
    page.unroute(f"**/{file}")
    expect(page.locator(".nsewdrag").first).to_be_visible()
    expect(page.get_by_text("could not be fetched")).to_have_count(0)
    agree_on(page, 8, 8)


def test_plotly_is_fetched_once_for_many_links(browser, url, tmp_path):
    """In a profile on disk, as a visitor has: a private window's cache takes no file so large."""
    with browser.browser_type.launch_persistent_context(
        tmp_path, executable_path=find_browser(), args=list(OFFLINE)
    ) as profile:
        sizes = []
        for address in ("?m=6", "Critical_values"):
            page = profile.new_page()
            visit(page, url + address)
            page.locator(".nsewdrag").first.wait_for()
            sizes += page.evaluate(
                """performance.getEntriesByType("resource")
                .filter(({ name }) => name.endsWith("plotly.min.js"))
                .map((each) => each.transferSize)"""
            )
    assert sizes[0] > 10**6
    assert sizes[1:] == [0]


def grown_to(page, size):
    press(page, "Watch it grow")
    page.wait_for_function(f"document.querySelector('input[name=m]').value >= {size}")


def test_growing_gives_way_to_a_typed_size_a_prompt_a_design_and_back(page, url):
    visit(page, url)
    idle(page)
    grown_to(page, 7)
    box(page, "m").focus()
    expect(box(page, "m")).not_to_have_value("5")  # it takes the size at which the growth stopped
    fill(page, "m, the size", "20", "spinbutton")
    agree_on(page, 20, 20)
    grown_to(page, 22)
    page.get_by_role("button", name="A small x").click()
    agree_on(page, 3, 30)
    grown_to(page, 5)
    choose(page, "Design", "Pairs")
    expect(answer(page)).to_contain_text("V ≤")
    said = answer(page).inner_text()
    page.wait_for_timeout(1200)
    expect(answer(page)).to_have_text(said)
    assert "pairs=" not in page.url


@pytest.mark.parametrize("fault", ["none", "is_cut", "is_deaf"])
def test_a_prompt_just_after_a_slider_wins(page, url, fault):
    line = Line(page)
    visit(page, url)
    idle(page)
    setattr(line, fault, True)
    slider(page, "m").fill("19")
    page.wait_for_timeout(0 if fault == "none" else 1500)
    # As in Safari, where a button takes no focus.
    page.get_by_role("button", name="A small x").evaluate("b => b.click()")
    page.wait_for_timeout(0 if fault == "none" else 700)
    line.mend()
    agree_on(page, 3, 30)


@pytest.mark.parametrize("sizes", [(6, 7, 8, 9, 10), (6, 7, 6, 7, 6), (6, 7, 8, 9, 7)])
def test_a_slider_stays_put_while_the_answers_come_two_steps_late(page, url, sizes):
    line = Line(page)
    visit(page, url)
    idle(page)
    line.is_deaf, answers = True, []
    for size in sizes:
        slider(page, "m").fill(str(size))
        page.wait_for_timeout(1000)
        answers.append(line.unheard)
        line.unheard = []
        if len(answers) == 2:
            for message in answers.pop(0):
                line.socket.send(message)
            page.wait_for_timeout(500)
    line.unheard[:0] = answers.pop()
    line.mend()
    agree_on(page, sizes[-1], sizes[-1])


def test_a_box_that_the_server_has_moved_can_be_put_back(page, url):
    visit(page, f"{url}?m=6")
    slider(page, "m").fill("9")
    agree_on(page, 9, 9)
    fill(page, "m, the size", "6", "spinbutton")
    agree_on(page, 6, 6)


def test_back_on_the_playground_restores_the_dots(page, url):
    visit(page, f"{url}Playground")

    def settled(expected=None):
        page.wait_for_timeout(1200)
        idle(page)
        assert expected in (None, dots(page))
        return dots(page)

    first = dots(page)
    press(page, "An outlier")
    prompted = settled()
    drag(page, slider(page, "x1"), 230)
    dragged = settled()
    fill(page, "m, the size", "4", "spinbutton")
    assert len(settled()[0]) == 4
    page.go_back()
    settled(dragged)
    for pause in (0, 350):  # before the server is told, and while it answers
        drag(page, slider(page, "y1"), 90)
        page.wait_for_timeout(pause)
        page.go_back()
        settled(dragged)
    visit(page, page.url)
    assert dots(page) == dragged
    for earlier in (prompted, first):
        page.go_back()
        settled(earlier)


def test_a_hosts_buttons_leave_save_free(page, url):
    page.set_viewport_size({"width": 1024, "height": 768})
    page.goto(f"{url}_stcore/health")
    page.set_content(
        f"""<iframe src="{url}" style="position: fixed; inset: 0; width: 100%; height: 100%;
        border: 0"></iframe><nav style="position: fixed; top: 0; right: 0; width: 280px;
        height: 56px">Share</nav>"""
    )
    inside = page.frame_locator("iframe")
    inside.get_by_role("button", name="Save").first.click()
    expect(inside.get_by_role("button", name="CSV")).to_be_visible()
