"""The command's flags."""

import argparse
from typing import NoReturn

from moodviz import __version__
from moodviz.basics import options
from moodviz.basics.formatting import listed, one_line
from moodviz.cli import commands, serve
from moodviz.errors import InputError
from moodviz.exports import sheets
from moodviz.inference.pairwise import PROCEDURES
from moodviz.practice.problems import MOST_EXERCISES, TESTS
from moodviz.reading.choices import DECIMALS, DELIMITERS, LAYOUTS, REPLICATES
from moodviz.reading.dates import DATE_ORDERS
from moodviz.statistics import DESIGNS, MOOD
from moodviz.statistics.designs.registry import usual_design


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{one_line(message, 400)}. See '{self.prog} --help'.")


def _centre(text: str) -> str | float:
    try:
        return text if text == "median" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"invalid choice: {text!r} (give median, or a number)"
        ) from None


def _condition(text: str) -> tuple[str, str]:
    column, _, label = (part.strip() for part in text.partition("="))
    if not (column and label):
        raise argparse.ArgumentTypeError(f"{text!r} is not such as station=north")
    return column, label


def _add_test_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="CSV, text or a workbook; - reads standard input"
    )
    parser.add_argument(
        "second", metavar="FILE2", nargs="?", help="the second sample, if FILE has one"
    )
    parser.add_argument("more", nargs="*", metavar="FILE3", help="further groups, a file each")
    parser.add_argument("--json", action="store_true", help="print one JSON object")

    add = parser.add_mutually_exclusive_group().add_argument
    for design in DESIGNS.values():
        if design.flag:
            words = f"{design.label.lower()}. {design.data}"
            add(design.flag, dest="design", action="store_const", const=design.name, help=words)
    parser.set_defaults(design=usual_design().name)

    add = parser.add_argument_group("testing").add_argument
    curves = [each.curve for design in DESIGNS.values() for each in design.tests.values()]
    tests = dict.fromkeys(n for d in DESIGNS.values() for n in (*d.tests, *d.other_names))
    usual = "; ".join(listed(list(design.default_tests)) for design in DESIGNS.values())
    names = f"{', '.join(tests)}; may be repeated (default, by design: {usual})"
    add("--test", action="append", choices=list(tests), metavar="NAME", help=names)
    for option in commands.declared_options():
        flag, default = f"--{option.name.replace('_', '-')}", option.default
        if option.choices:
            add(flag, choices=list(option.choices), default=default, help=option.help)
        else:
            add(flag, action=argparse.BooleanOptionalAction, default=default, help=option.help)
    add(
        "--center",
        type=_centre,
        metavar="median|NUMBER",
        help="subtract each sample's own median; or a known centre, for a ratio's interval",
    )
    add(
        "--shift",
        type=float,
        default=0.0,
        help="test the first sample less this; or one sample against it",
    )
    add("--confidence-level", type=float, default=0.95, metavar="LEVEL", help="(default: 0.95)")
    add(
        "--estimate",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="whether to add the shift or the ratio of scales, with its interval",
    )
    add(
        "--method",
        choices=list(dict.fromkeys([*options.METHODS, *curves])),
        default="auto",
        help="auto is exact where it can be; quick smooths where counting is slow",
    )
    add(
        "--pairwise",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="for groups: whether to test each pair of them too",
    )
    add(
        "--procedure", choices=PROCEDURES, help="of those tests; --alternative then applies to them"
    )
    add("--control", metavar="LABEL", help="compare each with this one only; likewise")
    add("--round-to", type=int, metavar="DECIMALS", help="first round the values, to restore ties")
    add(
        "--nan-policy",
        choices=options.NAN_POLICIES,
        default="omit",
        help="raise: refuse NA cells instead of leaving them out",
    )
    add("--rng", "--seed", type=int, metavar="SEED", help="makes Monte Carlo repeatable")

    add = parser.add_argument_group(
        "reading",
        "Needed only where the file leaves a doubt. Columns and sheets go by name, "
        "or by position from 1.",
    ).add_argument
    add("--sheet", action="append", help="the sheet of a workbook; repeat it for a second file")
    add(
        "--layout",
        choices=LAYOUTS,
        help="a sample a column, a sample a row, a group column, or frequencies of ordered values",
    )
    add("--rows", nargs="+", metavar="ROW", help="the first and last row to read, as 3 20 or 3-20")
    add("--missing", nargs="+", action="extend", metavar="CODE", help="such as -99, left out")
    add(
        "--where",
        action="append",
        type=_condition,
        metavar="COLUMN=LABEL",
        help="only those rows; repeat it for more labels or more columns",
    )
    add(
        "--columns",
        nargs="+",
        metavar="COLUMN",
        help="the two columns (or rows) to compare, or to count",
    )
    add("--group", metavar="COLUMN", help="the group column")
    add("--value", metavar="COLUMN", help="the value column")
    add(
        "--groups",
        "--only",
        nargs="+",
        metavar="LABEL",
        help="the groups to compare, in the order of a trend",
    )
    add("--identifier", metavar="COLUMN", help="the column that names the subjects, or none")
    add("--replicates", choices=REPLICATES, help="where a subject has several values in a sample")
    add("--levels", nargs="+", metavar="WORD", help="ratings saved as words, from least to most")
    add("--header", choices=["yes", "no"], help="whether the first row holds names")
    add("--totals", choices=["yes", "no"], help="whether a doubtful line of counts holds totals")
    add("--frequencies", metavar="COLUMN", help="the counts beside two columns of labels, or none")
    add("--delimiter", metavar="NAME", help=listed(list(DELIMITERS), "or"))
    add("--decimal", metavar="NAME", help=listed(list(DECIMALS), "or"))
    add("--dates", choices=DATE_ORDERS, help="how to read such dates as 03/04/2016")
    add("--encoding", help="such as utf-8 or cp1251")


def _add_table_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    tests = list(dict.fromkeys(name for design in DESIGNS.values() for name in design.rank_tests))
    add("--test", choices=tests, default=MOOD.name, metavar="NAME", help=", ".join(tests))
    add(
        "--groups",
        "--treatments",
        type=int,
        metavar="K",
        help="for K groups or treatments (default: 3)",
    )
    add("--max-size", type=int, metavar="N", help="the largest sample (for two samples: 15)")
    add("--sizes", type=int, nargs="+", metavar="N", help="only the row of these sample sizes")
    add(
        "--tie-sizes",
        type=int,
        nargs="+",
        metavar="T",
        help="with --sizes: how many share the least value, the next, and so on",
    )
    add("--scores", type=float, nargs="+", metavar="A", help="with --sizes: one for each rank")
    add(
        "--rule",
        choices=options.RULES,
        default="conservative",
        help="quantile is the rule of the published table",
    )
    add("--format", choices=["csv", "markdown", "latex"], default="csv")


def _add_exercise_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--test", choices=list(TESTS), default=MOOD.name, metavar="NAME", help=", ".join(TESTS))
    add("--count", default="10", metavar="N", help=f"up to {MOST_EXERCISES} (default: 10)")
    add("--seed", default="1", help="the same seed always gives the same problems (default: 1)")
    add("--format", choices=list(sheets.FORMATS), default="html")
    add("--ties", action="store_true", help="give every problem tied values")
    add("--answers", action="store_true", help="add the key; JSON always has it")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="moodviz",
        description=("Exact permutation tests. Without a command, starts the dashboard."),
    )
    parser.add_argument("--version", action="version", version=f"moodviz {__version__}")
    parser.add_argument("--port", type=int, default=8501, help="(default: 8501)")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: this computer only). There is no login",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(
        run=lambda parsed: serve.serve(parsed.host, parsed.port, not parsed.no_browser)
    )

    subcommands = parser.add_subparsers(title="commands", metavar="COMMAND")
    test = subcommands.add_parser("test", help="test the samples in a file")
    _add_test_flags(test)
    test.set_defaults(run=commands.run_tests)
    table = subcommands.add_parser("table", help="print a table of critical values")
    _add_table_flags(table)
    table.set_defaults(run=commands.print_table)
    exercises = subcommands.add_parser("exercises", help="print a sheet of exercises")
    _add_exercise_flags(exercises)
    exercises.set_defaults(run=commands.print_exercises)
    return parser
