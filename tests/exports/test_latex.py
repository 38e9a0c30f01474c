"""Exports compile with plain LaTeX, and all of them stays on the page."""

import re
import shutil
import subprocess

import numpy as np
import pytest

import moodviz
from moodviz.basics.table_formats import Tabular
from moodviz.distribution.critical_values import usual_table
from moodviz.distribution.null import Null
from moodviz.exports import critical
from moodviz.exports.distributions import distribution_table
from moodviz.exports.results import results_table
from moodviz.exports.sheets import Sheet
from moodviz.statistics import MOOD

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def overflows(latex, folder):
    """By how many points each box sticks out, to the right or below."""
    if r"\documentclass" not in latex:
        latex = rf"\documentclass{{article}}\begin{{document}}{latex}\end{{document}}"
    (folder / "a.tex").write_text(latex, encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a"], cwd=folder, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-600:]
    log = (folder / "a.log").read_text(errors="replace")
    return [float(each) for each in re.findall(r"Overfull \\[hv]box \(([\d.]+)pt", log)]


def critical_table(sizes):
    table = usual_table(MOOD, 2, "conservative", lambda *_: None)
    return critical.published_layout(table, sizes).latex(critical.how_to_read(table), keys=2)


def samples(count, size):
    return np.random.default_rng(1).normal(50, 10, (count, size)).round(1)


def working():
    names = [f"Δ{j}, with β-blocker" for j in range(8)]
    return moodviz.block_test(samples(8, 50).T, names=names, method="normal").working().latex()


LONG = {
    "critical values": lambda: critical_table(sizes=False),
    "attained sizes": lambda: critical_table(sizes=True),
    "distribution": lambda: distribution_table(Null.of(MOOD, (12, 12)), as_drawn=True).latex(),
    "results": lambda: results_table([moodviz.two_sample_test(*samples(2, 9))]).latex(),
    "working": working,
    "sheet": lambda: Sheet("friedman", 1, 12, ties=True).latex(with_key=True),
}


@needs_tex
@pytest.mark.parametrize("export", LONG)
def test_a_long_export_stays_on_the_page(export, tmp_path):
    assert max(overflows(LONG[export](), tmp_path), default=0) < 20  # which is within the margin


@needs_tex
def test_the_commands_table_stays_on_the_page(command, tmp_path):
    status, latex, _ = command("table", "--format", "latex")
    assert (status, overflows(latex, tmp_path)) == (0, [])


def test_a_table_in_pieces_has_every_cell_once_beside_its_keys():
    rows = [[f"r{i}", f"s{i}", *(f"cell-{i}-{j}" for j in range(12))] for i in range(80)]
    latex = Tabular(["m", "n", *(f"h{j}" for j in range(12))], rows).latex(keys=2)
    assert latex.count("begin{tabular}") == latex.count("m & n & ") > 3
    found = re.findall(r"cell-(\d+)-(\d+)", latex)
    assert len(found) == len(set(found)) == 80 * 12
    assert all(line.startswith("r7 & s7 & ") for line in latex.splitlines() if "cell-7-" in line)
