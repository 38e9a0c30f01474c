"""The Calculator in Chromium: the way to a paper, and a random walk that loses no choice."""

import random
import re
import struct
import zlib

import numpy as np
import pytest
from browsing import answer, at_rest, fill, idle
from playwright.sync_api import expect
from scipy import stats

import moodviz
from moodviz.inference.verdict import verdict
from scripts.dashboard import serving, visit

WT, KO = [12.1, 14.3, 9.8, 11.5, 13.2, 10.4, 15.0], [25.1, 14.9, 22.5, 19.7, 18.2, 21.0, 17.3]
MICE = "Strain\tIL-6 (pg/mL)\n" + "\n".join(
    f"{strain}\t{value}" for strain, values in (("WT", WT), ("KO", KO)) for value in values
)
COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def test_from_a_pasted_table_to_a_paper_in_five_clicks(page, url):
    visit(page, f"{url}Calculator")
    page.evaluate(COUNT_CLICKS)
    page.get_by_role("textbox", name="First sample").click()
    page.keyboard.press("Control+A")
    page.keyboard.insert_text(MICE)
    page.get_by_role("heading", level=1).click()  # leaves the box
    expect(answer(page)).to_contain_text("What do you want to know?")
    idle(page)
    assert "p =" not in page.locator("body").inner_text()

    page.get_by_role("button", name="Which is larger").first.click()
    expect(answer(page)).to_contain_text("IL-6 is higher in KO than in WT")
    expect(answer(page)).to_contain_text(f"p = {stats.mannwhitneyu(WT, KO).pvalue:.4g}")
    idle(page)
    assert len(answer(page).inner_text().split()) <= 50
    assert page.locator("details").count() <= 4

    page.get_by_text("For a paper").click()
    named = {"names": ("WT", "KO"), "variable": "IL-6 (pg/mL)"}
    result = moodviz.two_sample_test(WT, KO, "mann-whitney-u", **named)
    expect(page.locator("code")).to_have_text(result.for_a_paper())
    at_rest(saver := page.get_by_role("button", name="Download PNG at 300 dpi"))
    with page.expect_download() as download:
        saver.click()
    assert page.evaluate("window.clicks") == 5

    png = download.value.path().read_bytes()
    assert struct.unpack(">I", png[16:20])[0] == pytest.approx(85 / 25.4 * 300, abs=2)
    assert png[37:50] == b"pHYs" + struct.pack(">IIB", 11811, 11811, 1)
    assert png[50:54] == struct.pack(">I", zlib.crc32(png[37:50]))
    with page.expect_download() as download:
        page.get_by_role("button", name="Download SVG").click()
    svg = download.value.path().read_text(encoding="utf-8")
    assert (svg.count('class="point"'), "IL-6 (pg/mL)" in svg) == (14, True)


def test_the_first_edit_after_a_restart_keeps_both_boxes(page, tmp_path):
    with serving(tmp_path / "first.log") as first:
        visit(page, f"{first.url}Calculator?focus=mann-whitney-u")
        fill(page, "First sample", "1 2 3")
        idle(page)
        fill(page, "Second sample", "4 5 6")
        expect(answer(page)).to_contain_text("p = 0.1000")
        idle(page)
    box = page.get_by_role("textbox", name="Second sample")
    expect(box).to_be_disabled(timeout=30_000)
    with serving(tmp_path / "second.log", port=first.port):
        expect(box).to_be_enabled(timeout=90_000)
        idle(page)
        fill(page, "Second sample", "4 5 6 7")
        expect(answer(page)).to_contain_text(f"p = {2 / 35:.4g}", timeout=60_000)
        expect(page.get_by_role("textbox", name="First sample")).to_have_value("1 2 3")


DESIGNS = {"two-samples": "Two samples", "pairs": "Pairs"}
TESTS = {
    "two-samples": {"mann-whitney-u": "Mann–Whitney U", "mood": "varies more? Mood"},
    "pairs": {"signed-rank": "igned-rank", "sign": "Sign"},
}


class Walk:
    """What a visitor has typed and chosen, kept apart from the page."""

    def __init__(self, page, url, seed):
        self.page, self.dice = page, random.Random(seed)
        rng = np.random.default_rng(seed)
        self.table = (rng.normal([10, 12, 11], 2, (9, 3))).round(1)
        self.table[4, 1] = -99
        self.design, self.columns, self.missing, self.shift = "two-samples", ["a", "b"], "", "0"
        self.tests = {"two-samples": "mann-whitney-u", "pairs": "signed-rank"}
        visit(page, f"{url}Calculator?focus=mann-whitney-u")
        self.paste()

    def text(self):
        return "a\tb\tc\n" + "\n".join("\t".join(map(str, row)) for row in self.table.tolist())

    def type(self, text):
        self.settle(fill, self.page, "First sample", text)

    def settle(self, act, *arguments):
        act(*arguments)
        self.page.wait_for_timeout(400)
        idle(self.page)

    def menu(self, label):
        return self.page.get_by_role("combobox", name=re.compile(rf"(^|\. ){label}$"))

    def pick(self, label, option):
        at_rest(self.menu(label))
        self.menu(label).click()
        self.settle(self.page.get_by_role("option").filter(has_text=re.compile(option)).first.click)

    def say_which_is_which(self):
        form = self.page.get_by_text("A column for each sample", exact=True)
        at_rest(form)
        self.settle(form.click)
        for label, name in zip(("First sample, x", "Second sample, y"), self.columns, strict=True):
            self.pick(label, f"^{name} ")

    def paste(self):
        self.type(self.text())
        self.say_which_is_which()

    def edit(self):
        """The first row too, whose values the menus of columns quote."""
        self.table[self.dice.choice([0, 0, 7]), self.dice.randrange(3)] = (
            self.dice.randint(50, 150) / 10
        )
        self.type(self.text())

    def typo(self):
        self.type(self.text().replace(*self.dice.choice([("a\t", "aa\t"), (".", ".O")]), 1))
        self.type(self.text())

    def other_columns(self):
        self.columns[0] = "c" if self.columns[0] == "a" else "a"
        self.pick("First sample, x", f"^{self.columns[0]} ")

    def other_codes(self):
        self.missing = "" if self.missing else "-99"
        self.settle(fill, self.page, "Codes for missing", self.missing)

    def other_test(self):
        (test,) = TESTS[self.design].keys() - {self.tests[self.design]}
        self.tests[self.design] = test
        self.pick("Test", re.escape(TESTS[self.design][test]) + ("$" if test == "sign" else ""))

    def other_value(self):
        if self.design == "pairs":
            self.shift = self.dice.choice(["-2", "1", "0.5"])
            self.settle(fill, self.page, "Test against", self.shift)

    def other_design(self):
        (self.design,) = DESIGNS.keys() - {self.design}
        self.pick("Design", f"^{DESIGNS[self.design]}")
        if not self.page.get_by_role("radio", name="A column for each sample").is_checked():
            self.say_which_is_which()  # the form of a table is asked once for each design
        if self.tests[self.design] is None:
            self.tests[self.design] = "mann-whitney-u"
            self.settle(self.page.get_by_role("button", name="Which is larger").first.click)

    def reload(self):
        """The address has this design's settings. It never has the data, or their columns."""
        if self.design == "pairs":
            self.tests["two-samples"] = None
        else:
            self.tests["pairs"], self.shift = "signed-rank", "0"
        visit(self.page, self.page.url)
        self.paste()

    def check(self):
        x, y = (self.table[:, "abc".index(name)] for name in self.columns)
        y = np.where((y == -99) & bool(self.missing), np.nan, y)
        options = {"names": self.columns, "nan_policy": "omit"}
        options |= {"shift": float(self.shift)} if self.design == "pairs" else {}
        result = moodviz.design_test(self.design, [x, y], self.tests[self.design], **options)
        expect(answer(self.page)).to_contain_text(result.pvalues["two-sided"].equation + " ")
        expect(answer(self.page)).to_contain_text(verdict(result, 0.05))
        boxes = {"First sample": self.text(), "Codes for missing": self.missing}
        boxes |= {"Test against": self.shift} if self.design == "pairs" else {}
        for label, text in boxes.items():
            expect(self.page.get_by_role("textbox", name=label)).to_have_value(text)
        menus = {"First sample, x": f"^{self.columns[0]} ", "Second sample, y": "^b "}
        menus |= {"Design": DESIGNS[self.design]}
        menus |= {"Test": re.escape(TESTS[self.design][self.tests[self.design]])}
        for label, shown in menus.items():
            expect(self.menu(label)).to_have_value(re.compile(shown))


@pytest.mark.parametrize("seed", [1, 2])
def test_a_random_walk_keeps_every_choice_and_the_librarys_answer(page, url, seed):
    walk = Walk(page, url, seed)
    steps = [walk.edit, walk.typo, walk.other_design, walk.other_value, walk.other_codes] * 2
    steps += [walk.edit, walk.other_columns, walk.other_test, walk.other_value, walk.reload]
    walk.dice.shuffle(steps)
    for step in steps:
        step()
        walk.check()
