"""The dashboard in real Chromium."""

import re

import pandas as pd
import pytest
from browsing import answer, at_rest, choose, fill, go, idle, pick, press, saved
from playwright.sync_api import expect
from reference import DATA, ROOT, SAMPLES
from scipy import stats

from scripts.dashboard import layout_shift, visit


def test_from_the_distribution_to_a_p_value(page, url, log):
    visit(page, url)
    expect(page.locator(".barlayer .trace").first.locator(".point")).to_have_count(27)
    csv = saved(page, "CSV").path().read_text()
    assert csv.startswith("M,arrangements,probability,at most,at least\n11.25,2,")
    fill(page, "m, the size", "7", "spinbutton")
    expect(answer(page)).to_contain_text("4.66%")

    go(page, "Critical values", "Where does")
    expect(answer(page)).to_contain_text("At m = 7, n = 7")
    expect(page).to_have_url(f"{url}Critical_values?m=7")
    fill(page, "Type a value", "100")
    expect(page.get_by_text("cannot occur without ties")).to_be_visible()

    go(page, "Calculator", "my two samples")
    expect(answer(page)).to_contain_text("110 of 252")
    fill(page, "First sample", "6 9 12 4 10 eleven")
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text('"eleven"')
    expect(page.get_by_role("textbox", name="First sample")).to_have_value("6 9 12 4 10 eleven")
    fill(page, "First sample", "6 9 12 4 10 11")
    fill(page, "Second sample", "8\n1\n3\n7\n2\n5")
    idle(page)
    press(page, "Which varies more?")
    expect(answer(page)).to_contain_text("M = 75.5")
    expect(answer(page)).to_contain_text("401 of 924")
    assert page.url == f"{url}Calculator?data=typed&focus=mood"
    assert "eleven" not in log.read_text()

    go(page, "Power", "Which test")
    go(page, "Calculator", "my two samples")
    expect(page.get_by_role("textbox", name="First sample")).to_have_value("6 9 12 4 10 11")


def test_an_upload_and_its_report(page, url, tmp_path):
    visit(page, f"{url}Calculator?tests=median,mood,david")
    page.locator("input[type=file]").set_input_files(SAMPLES / "statxact_semicolon.csv")
    expect(answer(page)).to_contain_text("M = 101")
    expect(page.get_by_text('Left out 2 blank cells of "First"')).to_be_visible()
    saved(page, "Report").save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .cartesianlayer")).to_have_count(5)
    expect(page.get_by_text("M = 30.25 + 20.25 + 0 + 20.25 + 30.25 = 101")).to_be_visible()


def test_a_saved_file_outlasts_other_visitors_views_but_not_its_own_visitors_next(page, url):
    def status_after_two_views():
        with page.context.browser.new_page() as other:
            for _ in range(2):
                visit(other, f"{url}Practice")
        return page.request.get(file.url).status

    visit(page, f"{url}Critical_values")
    file = saved(page, "CSV")
    assert status_after_two_views() == 200
    go(page, "Practice", "by hand")
    assert status_after_two_views() == 404


def test_names_stay_text(page, url):
    names = ["<b>x</b> **b** :red[r] :smile: $x$", "[l](//a.invalid) www.a.invalid a@b.invalid"]
    visit(page, f"{url}Calculator")
    fill(page, "Second sample", "")
    fill(page, "First sample", ";".join(names) + "\n1;2\n3;4\n5;9")
    expect(page.get_by_role("cell", name=f"x: {names[0]}").first).to_be_attached()
    expect(page.locator(".st-key-data .ytick").first).to_contain_text("<b>x</b>")
    for column, row in enumerate(("oops;4", "3;oops")):
        fill(page, "First sample", ";".join(names) + f"\n1;2\n{row}\n5;9")
        alert = page.get_by_test_id("stAlertContentError")
        expect(alert).to_contain_text(f"column {column + 1}")
        assert names[column] in alert.inner_text().replace("\u2060", "")
        assert alert.locator("a, b, strong, .katex").count() == 0


def test_picking_a_cell(page, url):
    visit(page, f"{url}Normal_approximation")
    page.get_by_text("And when the sizes differ?").click()
    expect(page.locator(".st-key-picked-distribution .barlayer")).to_be_attached()
    cells = page.locator(".st-key-size-map .hm image")
    at_rest(cells)
    box = cells.bounding_box()
    page.mouse.click(
        box["x"] + box["width"] * 10.5 / 29, box["y"] + box["height"] * 22.5 / 29, delay=100
    )
    expect(page.get_by_text("At 12 + 8 the false-alarm rate is")).to_be_visible()
    page.get_by_role("button", name="Ask for α = 0.001").click()
    expect(answer(page)).to_contain_text("from 82 up to the 100 checked")


def test_a_click_opens_a_bar_and_back_closes_it(page, url):
    visit(page, f"{url}?view=why")
    at_rest(bar := page.locator(".st-key-bars-to-open .barlayer .point").nth(9))
    box = bar.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)
    expect(answer(page)).to_contain_text("M = 33.25 holds 10 of 252")
    expect(page.get_by_text("M = 33.25: 10 arrangements")).to_be_visible()
    page.go_back()
    expect(answer(page)).to_contain_text("M = 41.25 holds 32 of 252")


def test_a_pattern_of_ties_follows_the_slider(page, url):
    visit(page, f"{url}?pattern=ratings-3")
    page.get_by_role("slider", name="m, the size").press("End")
    expect(answer(page)).to_contain_text("6.41% of the time")
    expect(page.get_by_text("the ties have the sizes 18, 24 and 18")).to_be_visible()


def test_a_lesson_is_restored_by_its_address_and_undone_by_back(page, url):
    visit(page, f"{url}Power")
    page.get_by_role("button", name="Heavy tails").click()
    expect(answer(page)).to_contain_text("The F test breaks")
    expect(page).to_have_url(f"{url}Power?population=heavy-tailed")
    page.go_back()
    expect(answer(page)).to_contain_text("the F test has the most power")
    visit(page, f"{url}Power?population=heavy-tailed")
    expect(answer(page)).to_contain_text("The F test breaks")


def test_back_returns_to_each_place_where_the_visitor_was(page, url):
    visit(page, url)
    fill(page, "m, the size", "7", "spinbutton")
    expect(page).to_have_url(f"{url}?m=7")
    go(page, "Critical values", "Where does")
    expect(page).to_have_url(f"{url}Critical_values?m=7")
    choose(page, "Level α", "0.01")
    expect(page).to_have_url(f"{url}Critical_values?m=7&alpha=0.01")
    go(page, "Normal approximation", "From what")
    expect(page).to_have_url(f"{url}Normal_approximation?alpha=0.01")
    for address, words in (
        ("Critical_values?m=7&alpha=0.01", "m = 7, n = 7 and α = 0.01"),
        ("Critical_values?m=7", "m = 7, n = 7 and α = 0.05"),
        ("?m=7", "At α = 0.05 the normal test makes the same"),
        ("", "6.35%"),
    ):
        idle(page)
        page.go_back()
        expect(answer(page)).to_contain_text(words)
        expect(page).to_have_url(url + address)


def test_back_to_another_page_undoes_what_was_chosen_since(page, url):
    visit(page, url)
    go(page, "Critical values", "Where does")
    choose(page, "Level α", "0.01")
    expect(page).to_have_url(f"{url}Critical_values?alpha=0.01")
    idle(page)
    page.evaluate("history.go(-2)")
    expect(answer(page)).to_contain_text("not adequate at α = 0.05")
    expect(page).to_have_url(url)


@pytest.mark.parametrize(
    ("image", "signs"),
    [("png", [b"\x89PNG"]), ("svg", [b"m = 5, n = 5", b"Probability", b"Normal rejection limit"])],
)
def test_a_figure_saves_with_its_labels(page, url, image, signs):
    visit(page, f"{url}?image={image}")
    page.locator(".nsewdrag").first.wait_for()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as").press("Enter")
    assert download.value.suggested_filename == f"moodviz-distribution.{image}"
    assert all(sign in download.value.path().read_bytes() for sign in signs)


def test_the_chosen_critical_values_are_marked_and_in_view(page, url):
    visit(page, f"{url}Critical_values?m=14&n=9")
    page.get_by_role("region", name="table of critical values").scroll_into_view_if_needed()
    expect(page.locator(".chosen")).to_be_in_viewport(ratio=0.9)
    assert page.locator(".chosen").inner_text().split(", ")[0] in answer(page).inner_text()


def test_the_style_sheet_still_finds_what_it_styles(page, url):
    sheet = (ROOT / "moodviz/ui/widgets/style.css").read_text()
    assert layout_shift(page, f"{url}Calculator") < 0.1
    expect(page.locator("html.moodviz-ready")).to_be_attached(timeout=30_000)
    page.get_by_role("button", name="Save").first.click()
    hooks = {*re.findall(r'\[data-testid="\w+"\]', sheet), ".stBidiComponent", ".st-key-footer"}
    # The sidebar exists only where the project's own settings are not read.
    for hook in [hook for hook in hooks if "Sidebar" not in hook]:
        expect(page.locator(hook).first).to_be_attached()


def test_the_grid_shows_what_was_read_and_takes_a_correction(page, url):
    visit(page, f"{url}Calculator?focus=mood")
    page.locator("input[type=file]").set_input_files(DATA / "awkward" / "summary_mean_sem.csv")
    grid = page.get_by_role("region", name="What each cell was taken for")
    expect(grid.locator("td.x")).to_have_text(["x 4.1", "x 5.3", "x 4.8", "x 5.8"])
    expect(grid.locator("tr", has_text="as a summary").locator("s")).to_have_count(6)
    summary = page.get_by_role("region", name="summary of the data").get_by_role("cell")
    expect(summary).to_contain_text(["x: WT", "4", "5.05", "4.625 to 5.425", "4.1 to 5.8"])
    fill(page, "Rows to read", "1-4")
    expect(page.get_by_text("Mood: M at m = 3, n = 3")).to_be_visible()
    fill(page, "Codes for missing", "9.1")
    expect(page.get_by_text("Mood: M at m = 3, n = 2")).to_be_visible()
    expect(grid.locator("tr", has_text="missing").locator("s").last).to_have_text("9.1")
    pick(page, "First sample, x", "KO")
    pick(page, "Second sample, y", "WT")
    expect(grid.locator("td.x")).to_have_text(["x 6", "x 7.2"])


def test_a_wide_file_as_two_samples_as_pairs_and_as_groups(page, url):
    path = DATA / "tables" / "paired_columns_not_offered.csv"
    frame = pd.read_csv(path)

    def shows(pvalue):
        expect(answer(page)).to_contain_text(f"p = {pvalue:#.4g}")

    visit(page, f"{url}Calculator?focus=wilcoxon")
    page.locator("input[type=file]").set_input_files(path)
    page.get_by_text("A column of values, and one of groups").click()
    pick(page, "The values", "week8 (numbers: 68.1, 69.3, 61.6, …)")
    women, men = (frame.week8[frame.sex == sex] for sex in "FM")
    shows(stats.mannwhitneyu(women, men).pvalue)

    pick(page, "Design", "Pairs: The same subjects, measured twice")
    expect(page.get_by_text("could be columns, or groups")).to_be_visible()
    idle(page)
    page.get_by_text("A column for each sample").click()
    pick(page, "First sample, x", "week0")
    pick(page, "Second sample, y", "week8")
    shows(stats.wilcoxon(frame.week0, frame.week8).pvalue)

    pick(page, "Design", "Several groups")
    expect(page.get_by_text("could be columns, or groups")).to_be_visible()
    page.get_by_text("A column for each sample").click()
    press(page, "Which is larger?")
    h = stats.kruskal(frame.week0, frame.week4, frame.week8).statistic
    expect(answer(page)).to_contain_text(f"H = {h:.4g}")
    page.get_by_role("combobox", name="Which columns?").press("Backspace")
    h = stats.kruskal(frame.week0, frame.week4).statistic
    expect(answer(page)).to_contain_text(f"H = {h:.4g}")


def test_pairs_from_the_distribution_to_a_report(page, url):
    visit(page, url)
    choose(page, "Design", "Pairs")
    expect(answer(page)).to_contain_text("V ≤ 8 or V ≥ 47")
    expect(page.locator(".barlayer .trace").first.locator(".point")).to_have_count(56)
    go(page, "Permutations", "Where does")
    press(page, "Step")
    expect(page.locator(".caption")).to_contain_text("so far: 1 of 2")
    choose(page, "Design", "Two samples")
    go(page, "Calculator", "my two samples")
    page.locator("input[type=file]").set_input_files(SAMPLES / "sleep.csv")
    page.get_by_role("button", name="Test them as pairs").click()
    expect(answer(page)).to_contain_text("twice 1 of 512")
    assert "twice 1 of 512" in saved(page, "Report").path().read_text()


def test_groups_from_a_file_to_their_distribution(page, url):
    visit(page, f"{url}Calculator")
    page.locator("input[type=file]").set_input_files(SAMPLES / "plants.csv")
    page.get_by_role("button", name="Compare all 3").click()
    press(page, "Which is larger?")
    expect(answer(page)).to_contain_text("p = 0.01459")
    expect(page.get_by_role("columnheader", name="p, by Holm").first).to_be_visible()
    page.get_by_role("button", name="together").click()
    expect(page.get_by_role("cell", name="0.2461")).to_be_visible()  # Mood's, once it is counted
    expect(page.get_by_text("Still counting")).to_have_count(0)
    go(page, "Distribution", "chi-square curve")
    fill(page, "n, in each", "4", "spinbutton")
    expect(answer(page)).to_contain_text("H ≥ 5.692308")
    go(page, "Permutations", "Where does")
    page.get_by_role("button", name="Shuffle instead").click()  # it opens on the file
    expect(answer(page)).to_contain_text("exact p = 0.01459")
    visit(page, f"{url}Permutations?design=groups")
    press(page, "End")
    expect(page.locator(".caption")).to_contain_text("of 90")


def test_a_choice_survives_new_words_for_it(page, url):
    visit(page, f"{url}Critical_values?sides=greater")
    choose(page, "Test", "Wilcoxon")
    expect(answer(page)).to_contain_text("W ≥ 36")
    choose(page, "Level α", "0.01")
    expect(answer(page)).to_contain_text("α = 0.01")
    expect(page).to_have_url(re.compile("sides=greater"))
