"""Sliders, dots, the player and the saved file, in real Chromium."""

import re

import numpy as np
import pytest
from browsing import Line, answer, choose, dots, drag, fill, go, idle, press, region, saved, slider
from playwright.sync_api import expect
from scipy import stats

from scripts.dashboard import visit


def test_the_sliders_answer_without_the_server_linked_or_apart(page, url):
    line = Line(page)
    visit(page, f"{url}?view=grow&test=wilcoxon")
    idle(page)
    line.is_cut = True
    drag(page, slider(page, "m"), 400)
    expect(answer(page)).to_contain_text(region(30, 30, "wilcoxon"))
    expect(slider(page, "n")).to_have_value("30")
    expect(page.locator("figcaption b")).to_have_text("Wilcoxon: W at m = 30, n = 30")

    line.is_cut = False
    visit(page, f"{url}?test=wilcoxon&equal=no")
    idle(page)
    line.is_cut = True
    for m, n in ((23, 5), (23, 11), (4, 11), (4, 29)):
        slider(page, "m").fill(str(m))
        slider(page, "n").fill(str(n))
        expect(answer(page)).to_contain_text(region(m, n, "wilcoxon"))


def test_a_size_that_has_not_come_shows_no_other_sizes_verdict(page, url):
    line = Line(page)
    visit(page, f"{url}?m=100")
    line.is_cut = True
    slider(page, "m").fill("12")
    expect(answer(page)).to_have_text("Counting these sizes…")


@pytest.mark.parametrize(
    ("way_out", "way_back"), [("Four sizes", "Cumulative"), ("Predict first", "Reveal the answer")]
)
def test_a_request_for_frames_may_arrive_after_its_figure_has_gone(
    page, url, log, way_out, way_back
):
    line = Line(page)
    visit(page, url)
    idle(page)
    line.is_cut = True
    page.get_by_text(way_out, exact=True).click()
    line.wait_until_it_holds(b"Distribution-view")
    slider(page, "m").evaluate("(m) => ((m.value = 9), m.dispatchEvent(new Event('input')))")
    slider(page, "n").evaluate("(n) => ((n.value = 7), n.dispatchEvent(new Event('input')))")
    line.wait_until_it_holds(b"9,7")
    line.mend()
    expect(slider(page, "n")).to_have_count(0)
    idle(page)
    page.get_by_text(way_back, exact=True).click()
    expect(answer(page)).to_contain_text(region(5, 5))
    assert "Traceback" not in log.read_text()


def test_the_sliders_the_boxes_and_the_address_agree(page, url):
    visit(page, url)
    for _ in range(3):
        slider(page, "m").press("ArrowRight")
    expect(page).to_have_url(f"{url}?m=8")
    expect(page.get_by_role("spinbutton", name="n, the size")).to_have_value("8")
    expect(slider(page, "m")).to_be_focused()
    slider(page, "n").press("ArrowLeft")
    expect(page).to_have_url(f"{url}?m=8&n=7&equal=no")
    expect(page.get_by_role("checkbox", name="m = n")).not_to_be_checked()
    fill(page, "m, the size", "40", "spinbutton")
    expect(answer(page)).to_contain_text(region(40, 7))
    slider(page, "n").press("ArrowLeft")
    expect(answer(page)).to_contain_text(region(40, 6))
    expect(page).to_have_url(f"{url}?m=40&n=6&equal=no")
    idle(page)
    page.go_back()
    expect(answer(page)).to_contain_text(region(40, 7))
    slider(page, "m").fill("9")
    page.get_by_role("checkbox", name="m = n").check()
    expect(page).to_have_url(f"{url}?m=9")
    go(page, "Critical values", "Where does")
    expect(answer(page)).to_contain_text("At m = 9, n = 9")


def test_it_grows_by_itself_in_another_design(page, url):
    visit(page, f"{url}?design=pairs&pairs=26")
    press(page, "Watch it grow")
    expect(page).to_have_url(f"{url}?design=pairs&pairs=30")
    expect(answer(page)).to_contain_text("V ≤ 137 or V ≥ 328")
    slider(page, "n").fill("12")
    expect(page).to_have_url(f"{url}?design=pairs&pairs=12")
    choose(page, "Design", "One sample")
    expect(slider(page, "n, the values")).to_have_value("12")


def test_pointing_at_a_value_shades_its_tail_and_gives_its_p_values(page, url):
    visit(page, url)
    bar = page.locator(".barlayer .point").nth(3)
    bar.hover(force=True)
    readout = page.locator(".readout")
    expect(readout).to_contain_text("M ≤ 21.25 in 16 of 252 arrangements")
    expect(readout.locator("td")).to_have_text(
        ["One-sided p", "0.06349", "0.04932", "Two-sided p", "0.1270", "0.09865"]
    )
    shade, box = page.locator(".shade").bounding_box(), bar.bounding_box()
    assert shade["x"] + shade["width"] == pytest.approx(box["x"] + box["width"], abs=4)
    page.get_by_role("application").press("End")
    expect(readout).to_contain_text("M ≥ 71.25 in 2 of 252")


def check_the_playground(page):
    """Its p-values are those of the dots where they now lie. Returns them."""
    x, y = dots(page)
    assert len({*x, *y}) == len(x) + len(y)

    def mood(a, b):
        ranks = stats.rankdata([*a, *b])
        return ((ranks[: len(a)] - ranks.mean()) ** 2).sum()

    found = re.findall(r"p = ([\d.]+)", page.locator(".pair[role=status]").inner_text())
    expected = [stats.permutation_test((x, y), mood).pvalue, stats.mannwhitneyu(x, y).pvalue]
    assert list(map(float, found)) == pytest.approx(expected, rel=6e-4)
    return expected


def test_the_playground_follows_the_hand_without_the_server(page, url):
    line = Line(page)
    visit(page, f"{url}Playground?test=mood")
    line.is_cut = True
    seen = [check_the_playground(page)]
    drag(page, slider(page, "x1"), 230)
    seen.append(check_the_playground(page))
    for _ in range(30):
        slider(page, "y1").press("ArrowRight")
        assert len({*np.concatenate(dots(page))}) == 12
    seen.append(check_the_playground(page))
    before = dots(page)[1]
    slider(page, "Shift y").fill("-20")
    assert dots(page)[1] == pytest.approx(np.subtract(before, 20), abs=0.25)
    seen.append(check_the_playground(page))
    slider(page, "Stretch x").fill("-2")
    seen.append(check_the_playground(page))
    assert len(set(map(tuple, seen))) == 5
    slider(page, "Shift y").fill("60")  # as far as the line goes
    assert max(dots(page)[1]) == pytest.approx(100, abs=1.1)


def test_the_playgrounds_lessons_and_its_address(page, url):
    visit(page, f"{url}Playground")
    press(page, "An outlier")
    before = check_the_playground(page)
    slider(page, "x6").press("End")
    assert (dots(page)[0][-1], check_the_playground(page)) == (100, before)
    press(page, "A shift fools Mood")
    assert check_the_playground(page)[0] < 0.01
    slider(page, "Shift x").fill("40")
    assert check_the_playground(page)[0] == 1
    expect(answer(page)).to_contain_text("the locations differ")
    expect(page).to_have_url(re.compile("x=44"))
    shown = dots(page)
    choose(page, "Test of spread", "David")
    expect(answer(page)).to_contain_text("by David")
    visit(page, page.url)
    assert dots(page) == shown
    fill(page, "m, the size", "3", "spinbutton")
    expect(page.locator("[role=slider]")).to_have_count(9)
    idle(page)
    press(page, "How small can p be?")
    expect(page).to_have_url(re.compile("x=56"))
    idle(page)
    fill(page, "n, the size", "3", "spinbutton")
    expect(page.locator(".lesson")).to_contain_text("just 20 arrangements")
    expect(answer(page)).to_contain_text("p = 0.1000")


def counted(page):
    """The arrangements in the histogram. Each bar has two corners at its height."""
    return page.locator(".player .js-plotly-plot").evaluate(
        "(plot) => plot.data[0].y.reduce((a, b) => a + b) / 2"
    )


def test_every_arrangement_by_stages_from_the_keyboard(page, url):
    visit(page, f"{url}Permutations")
    caption = page.locator(".caption")
    for label, shown in (
        ("Start", "= 39.25 Number 1, as observed"),
        ("Step", "Number 2,"),
        ("Step", "Number 3,"),
        ("Back", "Number 2,"),
        ("Stage 2", "Number 27, stage 2"),
        ("End", "110 of 252"),
    ):
        press(page, label)
        expect(caption).to_contain_text(shown)
    assert (counted(page), page.locator(".board .moved").count()) == (252, 10)
    press(page, "Play")
    expect(caption).to_contain_text(re.compile(r"Number 1\d,"))
    press(page, "Pause")
    press(page, "Just 20 arrangements")
    expect(page.locator(".board .dot")).to_have_count(6)
    press(page, "End")
    expect(caption).to_contain_text("Number 20, stage 3")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_shuffles_fall_into_the_histogram_unless_motion_is_unwanted(page, url, motion):
    page.emulate_media(reduced_motion=motion)
    visit(page, f"{url}Permutations")
    page.evaluate(
        """window.moved = new Set();
        addEventListener("transitionrun", (run) => run.target.matches(".dot") && moved.add("dot"));
        const animate = Element.prototype.animate;
        Element.prototype.animate = function (...given) {
          if (this.matches(".chip")) moved.add("statistic");
          return animate.apply(this, given);
        }; 0"""
    )
    press(page, "Estimate it by shuffling")
    expect(answer(page)).to_contain_text("Shuffle once")
    for more, total in (("1", 1), ("10", 11), ("100", 111), ("1,000", 1111)):
        press(page, f"Shuffle {more}")
        expect(page.locator(".caption")).to_contain_text(f"Shuffle {total:,}.")
        hits = re.match(r"\d+ of [\d,]+", answer(page).inner_text())[0]
        expect(page.locator(".caption")).to_contain_text(hits)
        assert counted(page) == total
    assert page.evaluate("[...moved].sort()") == (
        [] if motion == "reduce" else ["dot", "statistic"]
    )


def test_the_saved_file_works_with_no_network(page, url, tmp_path):
    visit(page, f"{url}?m=6")
    saved(page, "HTML").save_as(file := tmp_path / "live.html")
    requests = []
    page.goto("about:blank")
    page.on("request", lambda request: requests.append(request.url.partition(":")[0]))
    page.goto(file.as_uri())
    expect(answer(page).first).to_contain_text(region(6, 6))
    slider(page, "m").fill("17")
    slider(page, "n").fill("26")
    expect(answer(page).first).to_contain_text(region(17, 26))
    before = check_the_playground(page)
    slider(page, "x1").press("End")
    assert check_the_playground(page) != before
    expect(page.locator(".cartesianlayer")).to_have_count(3)
    assert set(requests) <= {"file", "data"}
    expect(page.get_by_text("scripts are not running")).to_have_count(0)
    moved = dots(page)
    page.emulate_media(color_scheme="dark")
    expect(page.locator(".xtick text").first).to_have_css("fill", "rgb(255, 255, 255)")
    expect(answer(page).first).to_contain_text(region(17, 26))
    assert dots(page) == moved
    with page.context.browser.new_context(java_script_enabled=False) as preview:
        (plain := preview.new_page()).goto(file.as_uri())
        expect(plain.get_by_text("scripts are not running")).to_be_visible()


def test_the_legend_hides_a_curve_until_it_is_asked_back(page, url):
    visit(page, f"{url}Power")
    curves = page.locator(".st-key-power .scatterlayer .trace")
    expect(curves).to_have_count(8)  # seven tests, and α
    press(page, "Klotz")
    expect(curves).to_have_count(7)
    choose(page, "Population", "Uniform")
    expect(page.locator(".st-key-power figcaption b")).to_contain_text("uniform")
    names = page.locator(".st-key-power .js-plotly-plot").evaluate("p => p.data.map(t => t.name)")
    assert ("Klotz" in names, "David" in names) == (False, True)
    expect(page.get_by_role("button", name="Klotz", pressed=False)).to_be_visible()
    press(page, "Klotz")
    expect(curves).to_have_count(8)
