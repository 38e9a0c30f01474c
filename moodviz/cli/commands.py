"""`moodviz test`, `moodviz table` and `moodviz exercises`."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from moodviz.basics.formatting import counted, quoted
from moodviz.basics.options import check_groups
from moodviz.distribution.critical_values import (
    CriticalValueTable,
    rows_up_to,
    table_for,
    usual_table,
)
from moodviz.distribution.null import Null
from moodviz.errors import InputError, NeedsNumbersError
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval, estimate_beside, function_for
from moodviz.exports import critical, sheets
from moodviz.exports.results import as_json, notes_by_test, pairwise_table, results_table
from moodviz.exports.sentences import about_pairwise, other_designs
from moodviz.inference.calls import design_test
from moodviz.inference.pairwise import Pairwise, place_of_the_control
from moodviz.inference.results import Result, pairwise_beside
from moodviz.inference.verdict import cautions
from moodviz.reading import Data, files
from moodviz.reading.choices import YES_OR_NO
from moodviz.statistics import DESIGNS, Design, Statistic
from moodviz.statistics.options import SHARED_OPTIONS, Option, Request


def declared_options() -> list[Option]:
    """Each has a flag."""
    own = (option for design in DESIGNS.values() for option in design.own_options)
    return list((SHARED_OPTIONS | {option.name: option for option in own}).values())


def _read(parsed: Namespace, design: Design) -> Data:
    paths = [path for path in (parsed.file, parsed.second, *parsed.more) if path is not None]
    if paths.count("-") > 1:
        raise InputError("Standard input can stand for only one of the two files.")
    if parsed.more and not design.takes_many:
        flag = next(each.flag for each in DESIGNS.values() if each.takes_many)
        raise InputError(f"More than two files are more than two samples. Add {flag}.")
    options = {name: getattr(parsed, name) for name in files.OPTIONS}
    options |= {name: options[name] and options[name] == "yes" for name in YES_OR_NO}
    options["rows"] = parsed.rows and " ".join(parsed.rows)
    options["where"] = {}
    for column, label in parsed.where or ():
        options["where"].setdefault(column, []).append(label)
    given = [sys.stdin.buffer if path == "-" else path for path in paths]
    return files.read(design.reads, given, **options)


def _settings(parsed: Namespace, design: Design) -> dict[str, Any]:
    """A design that has no such option accepts its default."""
    defaults = {
        name: getattr(Request(), name) for name in ("center", "shift", "method", "round_to", "rng")
    }
    defaults |= {option.name: option.default for option in declared_options()}
    for name in sorted(defaults.keys() - design.option_names):
        if getattr(parsed, name) != defaults[name]:
            raise InputError(
                f"--{name.replace('_', '-')} does not apply to {design.label.lower()}."
            )
    settings = {name: getattr(parsed, name) for name in defaults.keys() & design.option_names}
    if isinstance(settings.get("center"), float):  # a known centre serves the interval alone
        settings["center"] = None
    return settings


def _statistic(name: str, design: Design) -> Statistic:
    if name not in (*design.tests, *design.other_names):
        owner = next(each for each in DESIGNS.values() if name in (*each.tests, *each.other_names))
        advice = f"Use {owner.flag}" if owner.flag else f"Leave out {design.flag}"
        raise InputError(f"{name} is no test for {design.label.lower()}. {advice}.")
    return design.statistic(name)


def _estimates(
    samples: Data, results: list[Result], parsed: Namespace, notes: list[str]
) -> list[Estimate]:
    centre, estimates = None if parsed.center == "median" else parsed.center, []
    for result in results:
        if function_for(result):
            found = estimate_beside(samples, result, parsed.confidence_level, centre)
            if isinstance(found, str):
                notes.append(f"{result.definition.label} has no estimate here. {found}")
            elif found:
                estimates.append(replace(found, notes=tuple(about_the_interval(found, result))))
    return estimates


def _comparisons(parsed: Namespace) -> dict[str, Any]:
    """The arguments of `pairwise`. It takes the alternative only along with one of the others."""
    given = {name: getattr(parsed, name) for name in ("procedure", "control")}
    chosen = {name: value for name, value in given.items() if value is not None}
    return chosen and chosen | {"alternative": parsed.alternative}


def _pairwise(
    results: list[Result], options: dict[str, Any], notes: list[str]
) -> dict[str, Pairwise[Result]]:
    followed = [result for result in results if result.has_pairwise]
    if options and not followed:
        raise InputError(
            "--procedure and --control are for the pairwise tests of groups or blocks."
        )
    if "control" in options:
        place_of_the_control(options["control"], followed[0].names)
    found = {result.test: pairwise_beside(result, options) for result in followed}
    notes += [
        f"{result.definition.label}: {why}" if options else why
        for result in followed
        if isinstance(why := found[result.test], str)
    ]
    return {test: each for test, each in found.items() if not isinstance(each, str)}


def _what_was_read(data: Data) -> str:
    if whole := data.in_full():
        return whole.text().rstrip()
    each = zip(data.letters, data.names, data.samples, strict=True)
    return "\n".join(f"{a}: {quoted(name)}, {counted(len(b), 'value')}" for a, name, b in each)


def run_tests(parsed: Namespace) -> None:
    design = DESIGNS[parsed.design]
    settings = _settings(parsed, design)
    tests = list(
        dict.fromkeys(_statistic(name, design) for name in parsed.test or design.default_tests)
    )
    data = _read(parsed, design)
    notes = list(data.notes)
    for other, doubt in other_designs(data, design):
        notes.append(f"{doubt} For {other.label.lower()}, use {other.flag}.")
    if not parsed.test:
        for statistic in [each for each in tests if len(data.samples[0]) < each.smallest_m]:
            tests.remove(statistic)
            notes.append(f"{statistic.title} was left out: the first sample is too small.")
    # Friedman's test has no sides, but Page's beside it has.
    has_sides = any(each.has_sides for each in tests) or _comparisons(parsed)
    is_one_sided = parsed.alternative != "two-sided" and has_sides
    results = []
    for statistic in tests:
        own = settings
        if is_one_sided and not statistic.has_sides:
            own = settings | {"alternative": "two-sided"}
            notes.append(f"{statistic.title} has no one-sided form.")
        try:
            results.append(design_test(design.name, data, statistic.name, **own))
        except NeedsNumbersError:
            if parsed.test or (statistic is tests[-1] and not results):
                raise
            notes.append(f"{statistic.title} was left out: ratings have no distances.")
    notes += notes_by_test(results)
    if not 0 < parsed.confidence_level < 1:
        raise InputError("--confidence-level must lie between 0 and 1, as 0.95 does.")
    alpha = round(1 - parsed.confidence_level, 12)
    estimates = _estimates(data, results, parsed, notes) if parsed.estimate else []
    pairwise = _pairwise(results, _comparisons(parsed), notes) if parsed.pairwise else {}
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    if parsed.json:
        about_data = {"names": data.names, "variable": data.variable, "notes": notes}
        about_data |= data.as_json()
        print(json.dumps(as_json(results, estimates, pairwise, alpha) | about_data))
        return
    data = data.along_the_trend() if all(each.is_of_trend for each in tests) else data
    print(_what_was_read(data))
    print(f"\n{results_table(results).text()}")
    for result in results:
        effect = [f"Effect size: {result.effect_size}."] if result.effect_size else []
        print(result, *effect, *cautions(result, alpha))
    for found in estimates:
        print(f"{design.tests[found.test].label}: {found}", *found.notes)
    for each in pairwise.values():
        about = about_pairwise(each, alpha)
        print(f"\n{pairwise_table(each).text()}{about}")


def _one_row(design: Design, parsed: Namespace) -> CriticalValueTable:
    if not parsed.sizes:
        raise InputError("Ties and scores belong to certain samples. Add them, as --sizes 6 6.")
    if len(parsed.sizes) > 2 and design.with_more_samples:
        design = DESIGNS[design.with_more_samples]
    if design.count_control:
        check_groups(len(parsed.sizes))
    elif len(parsed.sizes) != len(design.first_sizes):
        raise InputError(
            f"--sizes takes {counted(len(design.first_sizes), 'number')} for this test."
        )
    null = Null.checked(design, tuple(parsed.sizes), parsed.test, parsed.tie_sizes, parsed.scores)
    return table_for([null], parsed.rule)


def _table_in_parts(parsed: Namespace) -> Iterator[CriticalValueTable]:
    design = next(each for each in DESIGNS.values() if parsed.test in each.rank_tests)
    count = len(design.first_sizes)
    if parsed.groups is not None:
        check_groups(count := parsed.groups)
        if not design.count_control:
            design = next(each for each in DESIGNS.values() if each.count_control)
    if parsed.sizes or parsed.tie_sizes or parsed.scores:
        return iter([_one_row(design, parsed)])
    statistic = design.statistic(parsed.test)
    if parsed.max_size is not None:
        return rows_up_to(statistic, count, parsed.max_size, parsed.rule)
    usual = usual_table(statistic, count, parsed.rule)
    return iter([usual]) if usual else rows_up_to(statistic, count, 2, parsed.rule)


def print_table(parsed: Namespace) -> None:
    """A large table takes minutes, so each row is printed as soon as it is counted."""
    parts = _table_in_parts(parsed)
    first = next(parts)
    if parsed.format == "csv":
        print(f"Note: {critical.how_to_read(first)}", file=sys.stderr)
    for line in critical.lines_of(chain([first], parts), parsed.format):
        print(line, end="", flush=True)


def print_exercises(parsed: Namespace) -> None:
    sheet = sheets.Sheet(parsed.test, parsed.seed, parsed.count, parsed.ties)
    print(sheets.FORMATS[parsed.format](sheet, parsed.answers), end="")
