"""`moodviz exercises`."""

import json
import shutil
import subprocess

import pytest

import moodviz
from moodviz.exports.sheets import Sheet
from moodviz.practice.problems import TESTS, exercise


def test_the_json_can_be_checked_with_the_library(command):
    status, out, _ = command(
        "exercises", "--test", "mood", "--count", 30, "--seed", 1, "--format", "json"
    )
    sheet = json.loads(out)
    assert (status, len({str(each["samples"]) for each in sheet})) == (0, 30)
    assert sheet[0]["samples"] == [list(each) for each in exercise("mood", 1).samples]
    for each in sheet:
        result = moodviz.two_sample_test(
            *each["samples"], each["test"], alternative=each["alternative"]
        )
        assert (each["statistic"], each["pvalue"]) == (result.statistic, result.pvalue)
        assert each["reject"] == (result.pvalue <= each["alpha"])


@pytest.mark.parametrize("form", ["html", "latex"])
def test_the_key_comes_only_when_it_is_asked_for(command, form):
    arguments = "exercises", "--test", "friedman", "--count", 3, "--ties", "--format", form
    assert "Reject if" not in command(*arguments)[1]
    assert command(*arguments, "--answers")[1].count("Reject if") == 3


@pytest.mark.parametrize(
    "flags", [("--seed", "x"), ("--seed", "-4"), ("--count", "0"), ("--test", "t")]
)
def test_bad_flags_give_one_line(command, flags):
    status, out, error = command("exercises", *flags)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert flags[0].lstrip("-") in error


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    first, *others = (Sheet(test, 1, 6, ties=True).latex(with_key=True) for test in TESTS)
    bodies = "".join(each.partition(r"\begin{document}")[2] for each in others)
    document = (first + bodies).replace(r"\end{document}", "") + r"\end{document}"
    assert document.isascii()
    (tmp_path / "a.tex").write_text(document)
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-600:]
