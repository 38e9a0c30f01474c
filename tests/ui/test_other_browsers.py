"""One short pass through the live pages and the saved file, in Firefox and in WebKit."""

import os
import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from browsing import region
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from selenium.webdriver.webkitgtk.service import Service as WebKitService

from moodviz.distribution.null import Null
from moodviz.exports.offline import offline_page
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import MOOD, PAIRS
from moodviz.ui.pages.playground import beside
from scripts.dashboard import PATHS, serving


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("MOODVIZ_REQUIRE_BROWSER") else pytest.skip)(
            f"no {names[0]} on PATH"
        )
    return found


def firefox(_):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.add_argument("-headless")
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))


def webkit(stack):
    """It has no headless mode, so it gets a screen of its own."""
    driver, command = program("WebKitWebDriver"), [program("Xvfb"), "-displayfd", "1"]
    screen = subprocess.Popen([*command, "-screen", "0", "1400x1000x24"], stdout=subprocess.PIPE)
    stack.enter_context(screen)
    stack.callback(screen.terminate)
    environment = {**os.environ, "DISPLAY": f":{int(screen.stdout.readline())}"}
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, WebKitService(driver, env=environment))


class Browser:
    def __init__(self, driver):
        self.driver = driver
        self.wait = WebDriverWait(driver, 60, 0.1, [StaleElementReferenceException])

    def find(self, selector):
        return self.wait.until(lambda driver: driver.find_element(By.CSS_SELECTOR, selector))

    def named(self, tag, text):
        path = f"//{tag}[contains(., '{text}')]"
        return self.wait.until(lambda driver: driver.find_element(By.XPATH, path))

    def visit(self, url):
        self.driver.get(url)
        self.find("html.moodviz-ready .st-key-footer")
        self.find("[data-test-script-state=notRunning]")

    def says(self, words):
        self.wait.until(lambda _: words in self.find("[role=status]").text, words)

    def has_in_its_address(self, pattern):
        self.wait.until(lambda driver: re.search(pattern, driver.current_url), pattern)

    def drag(self, element, across, down=0):
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        chain = ActionChains(self.driver, duration=30).click_and_hold(element)
        for _ in range(4):
            chain.move_by_offset(across // 4, down // 4)
        chain.release().perform()

    def drags_a_dot_without_selecting_text(self):
        dot = self.find("[aria-label=x1]")
        before = dot.get_attribute("aria-valuenow")
        self.drag(dot, 200, 120)
        assert dot.get_attribute("aria-valuenow") != before
        assert self.driver.execute_script("return String(getSelection())") == ""
        return dot.get_attribute("aria-valuenow")


@pytest.fixture(scope="module", params=[firefox, webkit])
def other_browser(request):
    with ExitStack() as stack:
        driver = request.param(stack)
        stack.callback(driver.quit)
        driver.set_window_size(1366, 900)
        yield Browser(driver)


@pytest.fixture(scope="module")
def site(log):
    with serving(log) as server:
        yield server.url
    assert "Traceback" not in log.read_text()


def test_the_live_pages(other_browser, site):
    browser = other_browser
    for path in PATHS:
        browser.visit(site + path)
        assert browser.find("[role=status]").text
        if path != "Practice":
            browser.find(".js-plotly-plot .nsewdrag")

    browser.visit(site)
    browser.find("input[name=m]").send_keys(Keys.ARROW_RIGHT * 3)
    browser.has_in_its_address(r"\?m=8$")
    browser.says(region(8, 8))
    browser.find("input[name=m]").send_keys(Keys.ARROW_RIGHT)
    browser.named("button", "A small x").click()
    browser.has_in_its_address("m=3&n=30")
    browser.says(region(3, 30))

    browser.visit(f"{site}Playground")
    browser.has_in_its_address(f"x={browser.drags_a_dot_without_selecting_text()}")
    before = browser.driver.current_url
    browser.drag(browser.named("label", "Shift y").find_element(By.TAG_NAME, "input"), 80)
    browser.wait.until(lambda driver: driver.current_url != before)
    browser.has_in_its_address(r"y=.*(99|100)")

    browser.visit(f"{site}Practice?test=kruskal-wallis")
    browser.named("button", "Show this step").click()
    browser.says("Step 2 of 5")


def test_the_saved_file(other_browser, tmp_path):
    sliders = Sliders(PAIRS, Null.of(PAIRS.tests["signed-rank"], (10,)), Look())
    file = tmp_path / "live.html"
    file.write_text(offline_page(sliders, beside(MOOD, 0.05, "two-sided")), encoding="utf-8")
    other_browser.driver.get(file.as_uri())
    other_browser.find("input[name=pairs]").send_keys(Keys.END)
    other_browser.says("V ≤ 137 or V ≥ 328")
    other_browser.find(".js-plotly-plot .nsewdrag")
    other_browser.drags_a_dot_without_selecting_text()
    assert not other_browser.driver.find_elements(By.CLASS_NAME, "needs-scripts")
