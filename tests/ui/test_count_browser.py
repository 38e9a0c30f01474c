"""Tables of counts, and the comparisons of groups, in real Chromium."""

from browsing import answer, fill, go, idle, pick, press, slider
from playwright.sync_api import expect
from scipy import stats

from scripts.dashboard import visit


def test_the_tea_from_its_arrangements_to_a_table_of_ones_own(page, url):
    visit(page, f"{url}Permutations?design=counts")
    expect(answer(page)).to_contain_text("17 of 70 arrangements")

    go(page, "Calculator", "")
    expect(answer(page)).to_contain_text("p = 0.4857")
    idle(page)
    press(page, "Can she tell?")
    expect(answer(page)).to_contain_text("p = 0.2429")

    box = page.get_by_role("textbox").first
    box.fill("\tMilk\tTea\tTotal\nMilk\t6\t0\t6\nTea\t1\t5\t7")
    box.blur()
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text("add up to 6")
    box.fill("\tMilk\t>50% & tea\tTotal\nMilk\t6\t0\t6\nTea\t1\t5\t6")
    box.blur()
    p = stats.fisher_exact([[6, 0], [1, 5]], "greater").pvalue
    expect(answer(page)).to_contain_text(f"p = {p:.4g}")
    expect(page.locator("figcaption .legend").last).to_contain_text(">50% & tea")


def test_a_question_about_a_table_is_answered_on_the_page(page, url):
    visit(page, f"{url}Calculator?design=counts")
    p = stats.fisher_exact([[18, 7], [9, 16]]).pvalue
    for table, question, reply in (
        ("Group,Events,N\nDrug,18,25\nPlacebo,9,25", "in doubt holds", "Totals"),
        ("arm,cured,people\nA,1,18\nA,2,7\nB,1,9\nB,2,16", "Column of counts", "people"),
    ):
        fill(page, "The rows", table)
        pick(page, question, reply)
        expect(answer(page)).to_contain_text(f"p = {p:.4g}")


def test_the_sliders_set_the_margins(page, url):
    visit(page, f"{url}?design=counts&row1=4&row2=4&column1=4")
    expect(answer(page)).to_contain_text("A ≤ 0 or A ≥ 4")
    idle(page)
    slider(page, "k").press("ArrowLeft")
    expect(answer(page)).to_contain_text("never rejects")
    page.wait_for_url("**column1=3*")
    page.go_back()
    expect(answer(page)).to_contain_text("A ≤ 0 or A ≥ 4")


def test_the_control_stays_through_an_edit_of_the_data(page, url):
    visit(page, f"{url}Calculator?design=groups&focus=kruskal-wallis")
    data = "low,high,placebo\n5.1,9.4,2.2\n4.3,12.5,1.6\n7.2,10.1,3.1\n6.4,11.8,{}"
    box = page.get_by_role("textbox").first
    box.fill(data.format(3.5))
    box.blur()
    idle(page)
    pick(page, "Comparisons", "Dunn's")
    pick(page, "Control", "placebo")
    fill(page, box.get_attribute("aria-label"), data.format(0.5))
    idle(page)
    expect(page.get_by_role("combobox", name="Control")).to_have_value("placebo")
    expect(page.get_by_text('"high" is higher than "placebo"')).to_be_visible()


def test_the_legend_of_the_figure_for_a_paper_stands_below_its_bars(page, url):
    visit(page, f"{url}Calculator?design=paired-counts")
    page.get_by_text("For a paper").click()
    expect(page.locator(".sheet .xtick").last).to_have_text("Second survey")
    expect(page.locator(".sheet .legendtext").last).to_have_text("Disapprove")
    idle(page)
    bars, name = (
        page.locator(f".sheet {each}").last.bounding_box() for each in (".point", ".legendtext")
    )
    assert name["y"] > bars["y"] + bars["height"]
