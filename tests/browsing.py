"""Driving the dashboard in real Chromium."""

import re
import time

from playwright.sync_api import expect

import moodviz


class Line:
    """The page's WebSocket, which a browser that goes offline would keep open."""

    def __init__(self, page):
        self.page, self.is_cut, self.held = page, False, []
        self.is_deaf, self.unheard, self.is_down = False, [], False
        page.route_web_socket(re.compile("stream"), self.connect)

    def connect(self, socket):
        if self.is_down:
            return socket.close()
        self.socket, self.server = socket, socket.connect_to_server()
        server = self.server
        server.on_message(lambda sent: (self.unheard.append if self.is_deaf else socket.send)(sent))
        socket.on_message(lambda sent: (self.held.append if self.is_cut else server.send)(sent))
        return None

    def wait_until_it_holds(self, word, times=1):
        end = time.monotonic() + 30
        while sum(word in message for message in self.held) < times:
            assert time.monotonic() < end
            self.page.wait_for_timeout(20)

    def mend(self):
        """What was held back arrives all at once, as after a hitch in the network."""
        self.is_cut = self.is_deaf = False
        held, unheard, self.held, self.unheard = self.held, self.unheard, [], []
        for message in held:
            self.server.send(message)
        for message in unheard:
            self.socket.send(message)

    def drop(self):
        """As when a laptop sleeps. The browser can connect again once `is_down` is False."""
        self.is_down = True
        self.server.close()
        self.socket.close()


def answer(page):
    return page.get_by_role("status")


def idle(page):
    """Until the server has finished, and has sent all the frames that the sliders need."""
    page.locator("[data-complete=false]").wait_for(state="detached", timeout=90_000)
    page.locator("[data-test-script-state=notRunning]").wait_for()


def fill(page, label, text, role="textbox"):
    box = page.get_by_role(role, name=label)
    box.fill(text)
    box.blur()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def pick(page, label, start):
    """From a menu that may still be on its way, and would close if the page scrolled."""
    menu = page.get_by_role("combobox", name=label)
    at_rest(menu)
    menu.click()
    page.get_by_role("option", name=start).click()
    idle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def go(page, name, heading):
    page.get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(heading)


def saved(page, kind):
    page.get_by_role("button", name="Save").first.click()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name=kind).first.click()
    page.keyboard.press("Escape")
    return download.value


def at_rest(element):
    """Bring it into view, and wait until the page has stopped unfolding and scrolling."""
    idle(element.page)
    element.evaluate("() => Promise.allSettled(document.getAnimations().map((a) => a.finished))")
    element.scroll_into_view_if_needed()
    element.element_handle().wait_for_element_state("stable")


def slider(page, name):
    return page.get_by_role("slider", name=re.compile(f"^{name}"))


def region(m, n, test="mood"):
    found = moodviz.critical_values(m, n, 0.025, test)
    return f"{found.inequality(False)} or {found.inequality(True)}"


def drag(page, handle, pixels):
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=8)
    page.mouse.up()


def dots(page):
    every = page.locator("[role=slider]")
    pairs = every.evaluate_all("all => all.map((dot) => [dot.ariaLabel, +dot.ariaValueNow])")
    return [[value for name, value in pairs if name[0] == sample] for sample in "xy"]
