"""The dashboard in real Chromium."""

import re

import pytest
from playwright.sync_api import expect
from reference import DATA, ROOT, SAMPLES

from scripts.dashboard import PATHS, layout_shift, serving, visit


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="module")
def url(browser, log):
    with serving(log) as server:
        yield server.url
    assert "Traceback" not in log.read_text()


def answer(page):
    return page.locator(".st-key-answer")


def fill(page, label, text, role="textbox"):
    box = page.get_by_role(role, name=label)
    box.fill(text)
    box.blur()


def go(page, name, heading):
    page.get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(heading)


def saved(page, kind):
    page.get_by_role("button", name="Save").click()
    with page.expect_download() as download:
        page.get_by_role("button", name=kind).first.click()
    page.keyboard.press("Escape")
    return download.value


def at_rest(element):
    """Bring it into view, and wait until the page has stopped unfolding and scrolling."""
    element.page.locator("[data-test-script-state=notRunning]").wait_for()
    element.evaluate("() => Promise.allSettled(document.getAnimations().map((a) => a.finished))")
    element.scroll_into_view_if_needed()
    element.element_handle().wait_for_element_state("stable")


def plot_button(page, label):
    return page.locator(".updatemenu-button", has_text=re.compile(f"^{label}$"))


def test_from_the_distribution_to_a_p_value(page, url, log):
    visit(page, url)
    expect(page.locator(".barlayer .trace").first.locator(".point")).to_have_count(27)
    page.locator(".barlayer .point").nth(12).hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("10 of 252 arrangements")
    csv = saved(page, "CSV").path().read_text()
    assert csv.startswith("M,arrangements,probability,at most,at least\n11.25,2,")
    fill(page, "m, the size", "7", "spinbutton")
    expect(answer(page)).to_contain_text("size of 0.04662")

    go(page, "Critical values", "Where does")
    expect(answer(page)).to_contain_text("At m = 7, n = 7")
    expect(page).to_have_url(f"{url}Critical_values?m=7")
    fill(page, "Type a value", "100")
    expect(page.get_by_text("cannot occur without ties")).to_be_visible()

    go(page, "Calculator", "Do my two")
    expect(answer(page)).to_contain_text("110 of 252")
    fill(page, "First sample", "6 9 12 4 10 eleven")
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text('"eleven"')
    expect(page.get_by_role("textbox", name="First sample")).to_have_value("6 9 12 4 10 eleven")
    fill(page, "First sample", "6 9 12 4 10 11")
    fill(page, "Second sample", "8\n1\n3\n7\n2\n5")
    expect(answer(page)).to_contain_text("M = 75.5")
    expect(answer(page)).to_contain_text("401 of 924")
    assert page.url == f"{url}Calculator?data=typed"
    assert "eleven" not in log.read_text()

    go(page, "Power", "Which test")
    go(page, "Calculator", "Do my two")
    expect(page.get_by_role("textbox", name="First sample")).to_have_value("6 9 12 4 10 11")


def test_an_upload_and_its_report(page, url, tmp_path):
    visit(page, f"{url}Calculator")
    page.locator("input[type=file]").set_input_files(SAMPLES / "statxact_semicolon.csv")
    expect(answer(page)).to_contain_text("M = 101")
    expect(page.get_by_text('Left out 2 blank cells of "First"')).to_be_visible()
    saved(page, "Report").save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .cartesianlayer")).to_have_count(5)


def test_names_stay_text(page, url):
    names = ["<b>x</b> **b** :red[r] :smile: $x$", "[l](//a.invalid) www.a.invalid a@b.invalid"]
    visit(page, f"{url}Calculator")
    fill(page, "Second sample", "")
    fill(page, "First sample", ";".join(names) + "\n1;2\n3;4\n5;9")
    page.get_by_text("its distribution, and the ranks").click()
    expect(page.get_by_role("cell", name=f"x: {names[0]}").first).to_be_attached()
    expect(page.locator(".ytick").first).to_contain_text("<b>x</b>")
    for column, row in enumerate(("oops;4", "3;oops")):
        fill(page, "First sample", ";".join(names) + f"\n1;2\n{row}\n5;9")
        alert = page.get_by_test_id("stAlertContentError")
        expect(alert).to_contain_text(f"column {column + 1}")
        assert names[column] in alert.inner_text().replace("\u2060", "")
        assert alert.locator("a, b, strong, .katex").count() == 0


def test_stepping_through_the_exchanges_from_the_keyboard(page, url):
    visit(page, f"{url}Permutations")
    caption = page.locator(".infolayer .annotation-text")
    expect(caption).to_contain_text("= 39.25Number 1, as observed")
    for label, shown in (
        ("Start", "= 39.25Number 1,"),
        ("Step", "Number 2,"),
        ("Step", "Number 3,"),
        ("Back", "Number 2,"),
        ("2", "Number 27, stage 2"),
        ("End", "110 of 252"),
        ("Start", "1 of 1"),
        ("Play", re.compile(r"Number 1\d,")),
    ):
        plot_button(page, label).press("Enter")
        expect(caption).to_contain_text(shown)
    plot_button(page, "Pause").click()
    page.get_by_role("button", name="Just 20 arrangements").click()
    expect(answer(page)).to_contain_text("of 20 arrangements")
    page.locator("[data-test-script-state=notRunning]").wait_for()
    expect(page.locator(".infolayer .gtitle")).to_contain_text("all 20")
    plot_button(page, "End").click()
    expect(caption).to_contain_text("Number 20, stage 3")
    plot_button(page, "Back").click()
    expect(caption).to_contain_text("Number 19, stage 2")
    page.get_by_role("button", name="Estimate it by shuffling").click()
    page.get_by_role("button", name="Shuffle 1,000").click()
    expect(answer(page)).to_contain_text("of 1,100 shuffles")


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
    expect(page.get_by_text("At 12 + 8 the true size is")).to_be_visible()
    page.get_by_role("button", name="Ask for α = 0.001").click()
    expect(answer(page)).to_contain_text("from 82 up to the 100 checked")


def test_a_lesson_is_restored_by_its_address_and_undone_by_back(page, url):
    visit(page, f"{url}Power")
    page.get_by_role("button", name="Heavy tails").click()
    expect(answer(page)).to_contain_text("The F test breaks")
    expect(page).to_have_url(f"{url}Power?population=heavy-tailed")
    page.go_back()
    expect(answer(page)).to_contain_text("the F test has the most power")
    visit(page, f"{url}Power?population=heavy-tailed")
    expect(answer(page)).to_contain_text("The F test breaks")


@pytest.mark.parametrize(
    ("image", "signs"),
    [("png", [b"\x89PNG"]), ("svg", [b"m = 5, n = 5", b"Probability", b"Normal rejection limit"])],
)
def test_a_figure_saves_with_its_labels(page, url, image, signs):
    visit(page, f"{url}?image={image}")
    with page.expect_download() as download:
        page.locator(".modebar-btn").first.press("Enter")
    assert download.value.suggested_filename == f"moodviz-distribution.{image}"
    assert all(sign in download.value.path().read_bytes() for sign in signs)


@pytest.mark.parametrize("path", PATHS)
def test_the_answer_is_on_a_projectors_first_screen_and_fits_a_phone(page, url, path):
    visit(page, url + path)
    expect(answer(page)).to_be_in_viewport(ratio=1)
    expect(page.locator(".js-plotly-plot, .moodviz-table").first).to_be_in_viewport(ratio=0.95)
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollWidth <= 390")
    if path == "Calculator":
        expect(answer(page)).to_be_in_viewport(ratio=1)


def test_the_slider_redraws_without_the_server(page, url):
    visit(page, f"{url}?view=grow")
    verdict = page.locator(".scatterlayer .textpoint")
    expect(verdict).to_contain_text("m = n = 5: too many false alarms")
    page.context.set_offline(True)
    rail = page.locator(".slider-rail-rect").bounding_box()
    page.mouse.move(rail["x"] + 9, rail["y"])
    page.mouse.down()
    page.mouse.move(rail["x"] + rail["width"], rail["y"], steps=5)
    expect(verdict).to_contain_text("m = n = 30: adequate")


def test_a_dense_distribution_is_one_outline_that_keeps_its_hover(page, url):
    visit(page, f"{url}?m=17")
    plot = page.locator(".nsewdrag").first
    plot.hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("of 2,333,606,220 arrangements")
    assert page.locator(".cartesianlayer path").count() < 60


def test_the_chosen_critical_values_are_marked_and_in_view(page, url):
    visit(page, f"{url}Critical_values?m=14&n=9")
    expect(page.locator(".chosen")).to_be_in_viewport(ratio=0.9)
    assert page.locator(".chosen").inner_text().split(", ")[0] in answer(page).inner_text()


def test_the_style_sheet_still_finds_what_it_styles(page, url):
    sheet = (ROOT / "moodviz/ui/widgets/style.css").read_text()
    assert layout_shift(page, f"{url}Permutations") < 0.1
    expect(page.locator("html.moodviz-ready")).to_be_attached(timeout=30_000)
    page.get_by_role("button", name="Save").click()
    hooks = set(re.findall(r'\[data-testid="\w+"\]|\.updatemenu-[\w-]+|\.modebar[\w-]*', sheet))
    # The sidebar exists only where the project's own settings are not read.
    for hook in [hook for hook in hooks if "Sidebar" not in hook]:
        expect(page.locator(hook).first).to_be_attached()


def test_the_grid_shows_what_was_read_and_takes_a_correction(page, url):
    visit(page, f"{url}Calculator")
    page.locator("input[type=file]").set_input_files(DATA / "awkward" / "summary_mean_sem.csv")
    grid = page.get_by_role("region", name="What each cell was taken for")
    expect(grid.locator("td.x")).to_have_text(["x 4.1", "x 5.3", "x 4.8", "x 5.8"])
    expect(grid.locator("tr", has_text="as a summary").locator("s")).to_have_count(6)
    expect(
        page.get_by_text("median 5.05, quartiles 4.625 and 5.425, range 4.1 to 5.8")
    ).to_be_visible()
    fill(page, "Rows to read", "1-4")
    expect(answer(page)).to_contain_text("m = 3, n = 3")
    fill(page, "Codes for missing", "9.1")
    expect(answer(page)).to_contain_text("m = 3, n = 2")
    expect(grid.locator("tr", has_text="missing").locator("s").last).to_have_text("9.1")
    for label, name in (("Take x from", "KO"), ("Take y from", "WT")):
        menu = page.get_by_role("combobox", name=label)
        at_rest(menu)  # a menu closes if the page still scrolls
        menu.click()
        page.get_by_role("option", name=name).click()
        page.locator("[data-test-script-state=notRunning]").wait_for()
    expect(grid.locator("td.x")).to_have_text(["x 6", "x 7.2"])


def choose_design(page, label):
    page.get_by_role("combobox", name="Design").click()
    page.get_by_role("option", name=label).click()


def test_pairs_from_the_distribution_to_a_report(page, url):
    visit(page, url)
    choose_design(page, "Pairs")
    expect(answer(page)).to_contain_text("V ≤ 8 or V ≥ 47")
    expect(page.locator(".barlayer .trace").first.locator(".point")).to_have_count(56)
    go(page, "Permutations", "Where does")
    plot_button(page, "Step").click()
    expect(page.locator(".js-plotly-plot")).to_contain_text("Tail: 1 of 2")
    choose_design(page, "Two samples")
    go(page, "Calculator", "Do my two")
    page.locator("input[type=file]").set_input_files(SAMPLES / "sleep.csv")
    page.get_by_role("button", name="Test them as pairs").click()
    expect(answer(page)).to_contain_text("twice 1 of 512")
    assert "twice 1 of 512" in saved(page, "Report").path().read_text()


def test_groups_from_a_file_to_their_distribution(page, url):
    visit(page, f"{url}Calculator")
    page.locator("input[type=file]").set_input_files(SAMPLES / "plants.csv")
    page.get_by_role("button", name="Compare all 3").click()
    expect(answer(page)).to_contain_text("p = 0.01459")
    expect(page.get_by_role("columnheader", name="p, by Holm").first).to_be_visible()
    expect(page.get_by_role("cell", name="0.2461")).to_be_visible()  # Mood's, once it is counted
    expect(page.get_by_text("Still counting")).to_have_count(0)
    go(page, "Distribution", "chi-square curve")
    fill(page, "n, in each", "4", "spinbutton")
    expect(answer(page)).to_contain_text("H ≥ 5.692308")
    go(page, "Permutations", "Where does")
    page.get_by_role("button", name="Shuffle instead").click()  # it opens on the file
    expect(answer(page)).to_contain_text("exact p = 0.01459")
    visit(page, f"{url}Permutations?design=groups")
    plot_button(page, "End").click()
    expect(page.locator(".js-plotly-plot")).to_contain_text("of 90")
