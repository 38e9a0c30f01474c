"""The examples and links in the documentation."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import numpy as np
import pytest
from apptest import address, opened, text
from reference import ROOT, example

import moodviz
from moodviz.engines.counting import count_tails
from moodviz.samples import Pooled
from moodviz.statistics import STATISTICS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = {page.name: page.read_text(encoding="utf-8") for page in PAGES}


def examples_of(name):
    return doctest.DocTestParser().get_doctest(TEXT[name], {}, name, name, 0)


@pytest.mark.parametrize("name", [name for name, text in TEXT.items() if ">>>" in text])
def test_python_examples(name):
    failed, attempted = doctest.DocTestRunner().run(examples_of(name))
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize(
    ("line", "output"),
    re.findall(r"```console\n\$ moodviz (.*?)\n(.*?)```", "".join(TEXT.values()), re.DOTALL),
)
def test_commands(line, output, command, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert command(*shlex.split(line))[:2] == (0, output)


@pytest.mark.parametrize(
    ("link", "lesson"), re.findall(r"\| `(/\S*)` \| (.*) \|", TEXT["teaching.md"])
)
def test_each_address_for_a_slide_states_its_lesson(link, lesson):
    parts = urlsplit(link)
    app = opened(parts.path.strip("/").replace("_", " ") or "Distribution", parts.query)
    assert not app.error
    assert lesson in text(app).replace("*", "")
    assert {*filter(None, parts.query.split("&"))} <= {*map("=".join, address(app).items())}


PUBLIC = [name for name in moodviz.__all__ if inspect.isfunction(getattr(moodviz, name))]


@pytest.mark.parametrize("name", PUBLIC)
def test_help_is_complete_and_its_example_runs(name):
    function = getattr(moodviz, name)
    described, signature = inspect.getdoc(function), inspect.signature(function)
    assert all(f"\n{part}\n---" in described for part in ("Returns", "References", "Examples"))
    parameters = described.partition("\nParameters\n")[2].partition("\nReturns\n")[0]
    headings = " ".join(line for line in parameters.splitlines() if not line.startswith(" "))
    assert set(signature.parameters) <= set(re.findall(r"\w+", headings))
    assert len(str(signature)) < 600
    examples = doctest.DocTestParser().get_doctest(described, dict(vars(moodviz)), name, name, 0)
    assert tuple(doctest.DocTestRunner().run(examples)) == (0, len(examples.examples))


def test_links_between_pages_lead_somewhere():
    targets = [
        (page.parent / (link or page.name), anchor)
        for page in PAGES
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXT[page.name])
    ]
    assert [path for path, _ in targets if not path.exists()] == []
    for path, anchor in targets:
        headings = TEXT[path.name].lower().replace(",", "").replace(" ", "-") if anchor else ""
        assert not anchor or f"#-{anchor}\n" in headings


def test_the_path_of_one_p_value_is_as_described():
    story = TEXT["architecture.md"].partition("## One p-value")[2].partition("\n## ")[0]
    files = re.findall(r"`([\w/]+\.py)`", story)
    assert len(files) > 10
    assert [file for file in files if not (ROOT / "moodviz" / file).exists()] == []
    scored = STATISTICS["mood"].scored(Pooled.of(*np.array(example("coal"), float)))
    problem = scored.problem
    assert (problem.scores.tolist(), problem.offset, problem.step) == ([0, 1, 3, 6, 10], 1.25, 2)
    assert (scored.observed, count_tails(problem, 2).plan.engine) == (19, "lattice")


def test_the_small_design_works_as_a_file_of_the_package(tmp_path):
    package = shutil.copytree(ROOT / "moodviz", tmp_path / "moodviz")
    section = TEXT["architecture.md"].partition("### A small design")[2].partition("\n### ")[0]
    *lines, printed = doctest.DocTestParser().get_examples(section)
    (package / "statistics/designs/series.py").write_text("".join(line.source for line in lines))
    program = [sys.executable, "-c", f"import moodviz; {printed.source}"]
    ran = subprocess.run(program, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert ran.stdout == printed.want
