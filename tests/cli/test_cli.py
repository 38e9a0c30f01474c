import csv
import io
import json
import os
import re
import subprocess
import sys

import pytest
from reference import ROOT, SAMPLES, example, published

import moodviz
from moodviz.cli import serve
from moodviz.distribution.critical_values import critical_values_at, rows_up_to

COAL = SAMPLES / "coal.csv"


def test_the_default_tests_as_json(command):
    status, output, notes = command("test", COAL, "--json")
    found = json.loads(output)
    assert (status, notes, found["m"], found["n"]) == (0, "", 5, 5)
    assert [result["test"] for result in found["results"]] == ["median", "mood", "david"]
    expected = {
        "statistic": 39.25,
        "pvalue": 0.873,
        "method": "exact",
        "z": -0.165,
        "normal_pvalue": 0.869,
    }
    assert {key: found["results"][1][key] for key in expected} == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--alternative greater", {"alternative": "greater"}),
        (
            "--ties average-scores --two-sided distance",
            {"ties": "average-scores", "two_sided": "distance"},
        ),
        ("--center median", {"center": "median"}),
        ("--method normal --no-tie-correction", {"method": "normal", "tie_correction": False}),
        ("--method monte-carlo --rng 4", {"method": "monte-carlo", "rng": 4}),
    ],
)
def test_each_option_has_its_flag(command, flags, options):
    output = command("test", SAMPLES / "statxact.csv", "--test", "mood", *flags.split())[1]
    assert str(moodviz.two_sample_test(*example("statxact"), **options)) in output


def test_standard_input_notes_and_an_undefined_z(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"A,B,C\n1,1,5\nNA,1,6\n")))
    status, output, notes = command("test", "-", "--json", "--columns", "A", "B")
    assert status == 0
    assert [(r["test"], r["z"], r["pvalue"]) for r in json.loads(output)["results"]] == [
        ("median", None, 1),
        ("mood", None, 1),
    ]
    assert "1 NA cell" in notes
    assert "David's test was left out" in notes


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["test", "absent.csv"], "absent.csv"),
        (["test", SAMPLES], "directory"),
        (["test", COAL, "--test", "t"], "invalid choice"),
        (["test", COAL, "--columns", "Mine 1", "Mine 3"], 'no column "Mine 3"'),
        (["test", COAL, "--encoding", "klingon"], "no encoding"),
        (["test", COAL, "--delimiter", "dash"], "delimiter cannot be"),
        (["test", "-", "-"], "Standard input"),
        (["table", "--max-size", "1"], "at least 2"),
        (["table", "--max-size", "5000"], "too long"),
        (["table", "--test", "klotz", "--max-size", "40"], "too long"),
        (["--port", "99999"], "between 1 and 65535"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(command, arguments, cause):
    status, output, error = command(*arguments)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert cause in error


def test_the_table_as_csv_holds_the_published_values(command):
    output = command("table", "--rule", "quantile", "--format", "csv")[1]
    assert output.startswith("m,n,alpha,lower,upper,lower_size,upper_size\n")
    rows = {tuple(map(float, row[:5])) for row in list(csv.reader(io.StringIO(output)))[1:]}
    missing = {tuple(row.values()) for row in published("mood_critical_values.csv")} - rows
    assert [row[:4] for row in missing] == [(10, 6, 0.001, 105.5)]


def test_printed_tables_state_the_inequality_and_the_sizes(command):
    markdown = command("table", "--max-size", "5", "--format", "markdown")[1]
    assert "reject when M ≤ the lower value" in markdown
    assert "| 5 | 5 | 23.25, 59.25 (0.09524, 0.09524) |" in markdown
    latex = command(
        "table", "--max-size", "5", "--format", "latex", "--rule", "quantile", "--test", "wilcoxon"
    )[1]
    assert "W $<$ the lower value" in latex
    assert latex.isascii()


def test_the_server_stays_on_loopback_and_sends_nothing():
    flags = serve.command_line("127.0.0.1", 8501, open_browser=False)
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(flags)


def test_importing_the_library_and_the_command_loads_nothing_heavy():
    code = (
        "import sys, moodviz.cli; print({'streamlit', 'plotly', 'scipy', "
        "'pandas'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


def test_estimates_in_json_have_null_for_an_unbounded_end(command):
    flags = (
        "--json",
        "--test",
        "mood",
        "--test",
        "wilcoxon",
        "--test",
        "david",
        "--center",
        "median",
    )
    mood, wilcoxon, david = json.loads(command("test", SAMPLES / "coal.csv", *flags)[1])["results"]
    assert [mood["estimate"][key] for key in ("value", "low", "high")] == [
        pytest.approx(37 / 18),
        0,
        None,
    ]
    assert (wilcoxon["estimate"]["value"], david["estimate"]) == (420, None)
    known = command("test", SAMPLES / "coal.csv", "--center", "8000", "--confidence-level", "0.9")
    assert "(90% interval" in known[1]


def test_a_pipe_in_an_old_code_page_gets_utf_8():
    line = [sys.executable, "-m", "moodviz", "table", "--max-size", "3", "--format", "markdown"]
    printed = subprocess.check_output(line, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "α in each tail: reject when M ≤" in printed.decode("utf-8")


def test_the_printed_address_has_the_base_path(command, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "course/stats")
    monkeypatch.setattr(serve, "_check_address", lambda host, port: None)
    monkeypatch.setattr(serve.os, "execve", lambda *given: None)
    monkeypatch.setattr(serve.subprocess, "run", lambda *given, **more: None)
    assert "http://127.0.0.1:8501/course/stats/ " in command("--no-browser")[1]


@pytest.mark.parametrize("form", ["csv", "markdown", "latex"])
def test_a_long_table_prints_each_row_as_it_is_counted(command, monkeypatch, form):
    counted = []

    def until_the_tenth(null, *rest):
        counted.append(null)
        if len(counted) == 10:
            raise KeyboardInterrupt
        return critical_values_at(null, *rest)

    monkeypatch.setitem(rows_up_to.__globals__, "critical_values_at", until_the_tenth)
    status, out, _ = command("table", "--test", "jonckheere", "--max-size", 50, "--format", form)
    assert status == 130
    assert re.search(r"^\W*3\W+3\W+2\W", out, re.MULTILINE)
