"""make bench-browser: how long a lecturer waits in Chromium, beside a bare Streamlit page.

A step lasts from the click or key to the frame after the last change of an answer, a table or a
figure. Each row is the median of its steps, none of which the server has seen before.
"""

import statistics
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Browser, Page

from moodviz.basics.table_formats import Cell, Tabular
from scripts.dashboard import PATHS, chromium, layout_shift, serving, visit

Step = Callable[[Page], object]

_BARE = (sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py")))
_WATCH = """selector => {
  window.watched?.disconnect();
  window.times = { changed: [] };
  for (const kind of ["pointerup", "keydown", "focusout"])
    document.addEventListener(kind, () => {
      if (!times.changed.length) times.start = performance.now();
    }, true);
  const inside = (node) => (node.nodeType == 1 ? node : node.parentElement)?.closest(selector);
  window.watched = new MutationObserver((changes) => {
    if (times.start && changes.some((change) => inside(change.target)))
      requestAnimationFrame(() => setTimeout(() => times.changed.push(performance.now())));
  });
  const kinds = { childList: true, subtree: true, characterData: true, attributeFilter: ["d"] };
  watched.observe(document.body, kinds);
}"""
_FOUR_FRAMES = 4 / 60  # seconds
_CONTENT = "[role=status], .cartesianlayer, .moodviz-table"


def _seconds(page: Page, step: Step, selector: str = _CONTENT, first: bool = False) -> float:
    page.evaluate(_WATCH, selector)
    step(page)
    page.wait_for_function("times.changed.length > 0")
    page.locator("[data-test-script-state=notRunning]").wait_for(timeout=90_000)
    page.wait_for_function("performance.now() > times.changed.at(-1) + 500")
    return float(page.evaluate(f"times.changed.at({0 if first else -1}) - times.start")) / 1000


def _type(label: str, text: object, page: Page) -> None:
    box = page.get_by_role("spinbutton", name=label)
    box.fill(str(text))
    box.press("Enter")


def _choose(label: str, option: str, page: Page) -> None:
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def _click(text: str, page: Page) -> None:
    page.get_by_text(text, exact=True).first.click()


def _paste(size: int, seed: int, page: Page) -> None:
    box = page.get_by_role("textbox", name="First sample")
    box.fill(" ".join(map(str, np.random.default_rng(seed).normal(size=size).round(3))))
    box.blur()


def _each(action: Callable[..., object], label: object, values: Sequence[object]) -> list[Step]:
    return [partial(action, label, value) for value in values]


_SIZES = _each(_type, "m, the size", range(6, 13))
_ALPHAS = _each(_choose, "Level α", ["0.1", "0.01", "0.02"])
_SIDES = _each(_choose, "Alternative", ["x less spread out", "x more spread out"])
_TESTS = _each(_choose, "Test", ["Ansari–Bradley", "Siegel–Tukey", "Wilcoxon"])
STEPS: dict[tuple[str, str], list[Step]] = {
    ("", "m from 6 to 12"): _SIZES,
    ("", "m from 15 to 30"): _each(_type, "m, the size", range(15, 31, 3)),
    ("", "α, alternative, test"): _ALPHAS + _SIDES + _TESTS,
    ("", "view"): [partial(_click, text) for text in ("Cumulative", "Log scale", "Probabilities")],
    ("Playground", "m, α"): _each(_type, "m, the size", (5, 4, 7)) + _ALPHAS,
    ("Critical_values", "m"): _SIZES,
    ("Critical_values", "α, alternative, test"): _ALPHAS + _SIDES + _TESTS,
    ("Calculator", "α, conclusion"): _ALPHAS + [partial(_click, "Centre on the medians")] * 2,
    ("Calculator", "test"): _each(
        _choose,
        "Test",
        [f"Which is larger? {name}" for name in ("Mann–Whitney U or Wilcoxon", "Median")]
        + ["Which varies more? Mood"],
    ),
    ("Permutations", "test"): _TESTS,
    ("Normal_approximation", "band, α, alternative"): _each(_type, "Band", (5, 20))
    + _ALPHAS
    + _SIDES,
    ("Normal_approximation", "test"): _TESTS,
    ("Power", "m"): _SIZES,
    ("Power", "population, α"): _each(_choose, "Population", ["Uniform", "Skewed"]) + _ALPHAS,
}


def _wait_for_frames(page: Page) -> None:
    page.locator("[data-complete=false]").wait_for(state="detached", timeout=90_000)


def _opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    visit(page, url)
    page.wait_for_timeout(1500)
    _wait_for_frames(page)
    return page


def _dragged(page: Page, name: str, start: float, end: float, moves: int) -> float:
    """The 90th percentile of the moves that change the answer. A dot moves along its lane."""
    handle = page.get_by_role("slider", name=name).first
    is_dot = handle.evaluate("(element) => element.matches('.dot')")
    box, track = handle.bounding_box(), (handle.locator("..") if is_dot else handle).bounding_box()
    assert box
    assert track
    height = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] * (0.5 if is_dot else start), height)
    page.mouse.down()
    times = []
    for share in np.linspace(start, end, moves):
        page.evaluate(_WATCH, _CONTENT)
        page.evaluate(
            "addEventListener('pointermove', () => times.start = performance.now(), "
            "{capture: true, once: true})"
        )
        page.mouse.move(track["x"] + track["width"] * share, height)
        page.wait_for_timeout(200)
        times += page.evaluate("times.changed.slice(-1).map((end) => (end - times.start) / 1000)")
    page.mouse.up()
    return float(np.quantile(times, 0.9))


DRAGS = {
    "m = n, from 5 to 30": ("", "m, the size", 0.15, 1.0, 26),
    "n alone, beside m = 12": ("?m=12&n=1", "n, the size", 0.01, 1.0, 30),
    "m = n, with ratings on 7 points": ("?pattern=ratings-7", "m, the size", 0.15, 1.0, 26),
    "m = n, with three curves": ("?also=edgeworth,saddlepoint", "m, the size", 0.15, 1.0, 26),
    "a dot": ("Playground", "x1", 0.12, 1.0, 30),
    "a shift, at 8 + 8": ("Playground?m=8&n=8", "Shift y", 0.5, 0.8, 20),
}


def _pasted(page: Page, size: int) -> float:
    second = page.get_by_role("textbox", name="Second sample")
    second.fill(" ".join(map(str, np.random.default_rng(0).normal(size=size).round(3))))
    second.blur()
    page.get_by_role("button", name="Which varies more").first.click()
    page.get_by_text(f"n = {size}").first.wait_for()
    page.locator("[data-test-script-state=notRunning]").wait_for(timeout=90_000)
    steps = _each(_paste, size, (1, 2, 3))
    return statistics.median(_seconds(page, s, "[role=status]", first=True) for s in steps)


def _median(steps: list[Step], page: Page) -> float:
    return statistics.median(_seconds(page, step) for step in steps)


def _rows(browser: Browser, url: str, bare_page: Page) -> Iterator[list[Cell]]:
    """The bare page is timed again for each row, because a machine's speed drifts."""
    measures = [(path, name, partial(_median, steps), 1.5) for (path, name), steps in STEPS.items()]
    measures += [
        ("Calculator", f"conclusion for {size} + {size}", partial(_pasted, size=size), 4)
        for size in (30, 200)
    ]
    for path, name, measure, target in measures:
        with _opened(browser, url + path) as page:
            seconds = measure(page)
        bare = _median(_SIZES[:5], bare_page)
        yield [
            f"{path.replace('_', ' ') or 'Distribution'}: {name}",
            f"{seconds:.2f} s",
            f"{bare:.2f} s",
            f"{seconds / bare:.1f} ×",
            f"{target} ×",
            "met" if seconds <= target * bare else "MISSED",
        ]
    for name, (path, handle, start, end, moves) in DRAGS.items():
        with _opened(browser, url + path) as page:
            seconds = _dragged(page, handle, start, end, moves)
        outcome = "met" if seconds <= _FOUR_FRAMES else "MISSED"
        yield [f"Dragging {name}", f"{seconds:.3f} s", "", "", f"{_FOUR_FRAMES:.3f} s", outcome]
    shifts = []
    for path in PATHS:
        with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
            shifts.append(layout_shift(page, url + path))
    yield [
        "Largest layout shift",
        f"{max(shifts):.3f}",
        "",
        "",
        "0.1",
        "met" if max(shifts) <= 0.1 else "MISSED",
    ]


def main() -> int:
    with (
        TemporaryDirectory() as folder,
        chromium() as browser,
        serving(Path(folder) / "bare", _BARE, bare=True) as bare,
        serving(Path(folder) / "log") as server,
    ):
        bare_page = browser.new_page(viewport={"width": 1366, "height": 768})
        bare_page.goto(bare.url)
        bare_page.locator(".barlayer .point").first.wait_for()
        rows = list(_rows(browser, server.url, bare_page))
    print(Tabular(["Step", "Time", "The bare page's", "Ratio", "Target", ""], rows).text())
    return int(any(row[-1] == "MISSED" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
