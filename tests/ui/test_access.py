"""Every page on a projector, on a phone, by keyboard and to a screen reader."""

import pytest
from browsing import answer, idle
from playwright.sync_api import expect
from reference import ROOT

from scripts.dashboard import PATHS, visit

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
OTHER_VIEWS = (
    "?design=groups",
    "Calculator?design=one-sample&working=yes&interval=yes",
    "Calculator?design=groups",
    "Permutations?mode=shuffle",
    "Calculator?design=association&focus=kendall",
    "Permutations?design=blocks",
    "?design=counts",
    "Calculator?design=counts",
    "Permutations?design=counts",
    "?reveal=no",
    "?curve=edgeworth&also=normal,saddlepoint&pattern=ratings-5",
    "Power?reveal=no",
)
_ON_SCREEN = """(area) => {
  const box = area.getBoundingClientRect();
  return Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
}"""
_MIDDLES = """(all) => all.map((each) => {
  const box = each.getBoundingClientRect();
  return box.top + box.height / 2;
})"""
_SERIOUS = """async () => {
  const { violations } = await axe.run();
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}"""


def drawn(page, address):
    visit(page, address)
    page.locator(".nsewdrag, .st-key-step-0").first.wait_for()


@pytest.mark.parametrize("path", [*PATHS, *OTHER_VIEWS])
def test_the_picture_is_on_the_first_screen_and_axe_finds_nothing_serious(page, url, path):
    for theme, (width, height), least in (("light", (1366, 768), 340), ("dark", (390, 844), 200)):
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": width, "height": height})
        drawn(page, url + path)
        expect(answer(page)).to_have_count(1)
        expect(answer(page)).to_be_in_viewport(ratio=1)
        if not path.startswith("Practice"):  # its picture comes with the solution
            assert page.locator(".nsewdrag").first.evaluate(_ON_SCREEN) >= least
        middles = page.locator(".st-key-menu :is(a, button):visible").evaluate_all(_MIDDLES)
        assert (len(middles), max(middles) - min(middles) < 6) == (len(PATHS) + 1, True)
        expect(page.locator(".st-key-links a strong")).to_be_in_viewport(ratio=0.9)
        assert page.get_by_test_id("stMain").evaluate("(main) => main.scrollWidth") <= width
        page.add_script_tag(path=AXE)
        assert page.evaluate(_SERIOUS) == []


def test_the_answer_stays_the_same_element_so_that_a_change_is_announced(page, url):
    drawn(page, f"{url}Calculator")
    answer(page).evaluate("(element) => (element.isTheFirst = true)")
    page.get_by_role("button", name="Ask which is larger").first.press("Enter")
    expect(answer(page)).to_contain_text("p = 0.03175")
    assert answer(page).evaluate("(element) => element.isTheFirst")


def test_save_opens_on_its_first_button_and_gives_the_focus_back(page, url):
    drawn(page, f"{url}Calculator")
    idle(page)
    save = page.get_by_role("button", name="Save").first
    for _ in range(2):
        save.press("Enter")
        expect(page.get_by_role("button", name="Report").first).to_be_focused()
        page.keyboard.press("Escape")
        expect(save).to_be_focused()


def test_a_change_of_theme_redraws_the_labels(page, url):
    drawn(page, url)
    label = page.locator(".xtick text").first
    dark_ink = label.evaluate("(text) => text.style.fill")
    page.emulate_media(color_scheme="dark")
    expect(label).not_to_have_css("fill", dark_ink)


def test_on_a_phone_one_button_leads_to_the_data_and_back(page, url):
    drawn(page, f"{url}Calculator")
    expect(page.get_by_role("button", name="Your data")).to_be_hidden()
    page.set_viewport_size({"width": 390, "height": 844})
    box = page.get_by_role("textbox", name="First sample")
    expect(box).not_to_be_in_viewport()
    page.get_by_role("button", name="Your data").click()
    expect(box).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="To the top").click()
    expect(answer(page)).to_be_in_viewport(ratio=1)
