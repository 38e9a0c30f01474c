"""The lines of Python that reproduce an analysis."""

import inspect
import math
import textwrap
from collections.abc import Callable
from typing import Any

import moodviz
from moodviz.basics.arrays import Floats
from moodviz.estimation.beside import arguments_for, function_for
from moodviz.inference.analysis import Analysis
from moodviz.inference.calls import design_test
from moodviz.reading import Data
from moodviz.samples.coded import Ratings, meaning_of
from moodviz.statistics import Design
from moodviz.statistics.options import Request

_A_LINE = 8


def _number(value: float) -> str:
    if math.isinf(value):
        return f'float("{value}")'
    return repr(value).removesuffix(".0") if abs(value) < 1e15 else repr(value)


def _list(items: list[str]) -> str:
    if len(items) <= _A_LINE:
        return f"[{', '.join(items)}]"
    lines = (", ".join(items[i : i + _A_LINE]) + "," for i in range(0, len(items), _A_LINE))
    return "[\n" + textwrap.indent("\n".join(lines), "    ") + "\n]"


def _literal(sample: Floats) -> str:
    if (meaning := meaning_of(sample)) is None:
        return _list(list(map(_number, sample.tolist())))
    texts = _list(list(map(repr, meaning.texts(sample))))
    if isinstance(meaning, Ratings):
        return f"pandas.Categorical({texts}, {list(meaning.levels)!r}, ordered=True)"
    return f"pandas.to_datetime({texts})"


def _call(function: Callable[..., object], given: str, test: str, arguments: dict[str, Any]) -> str:
    """With the arguments that are not its defaults."""
    defaults = vars(Request()) | {
        name: each.default for name, each in inspect.signature(function).parameters.items()
    }
    changed = "".join(f", {k}={v!r}" for k, v in arguments.items() if v != defaults.get(k))
    return f"moodviz.{function.__name__}({given}, {test!r}{changed})"


def _data(data: Data, design: Design) -> tuple[list[str], list[str]]:
    """The lines that hold it, and the variables they make. repr keeps a name inside its quotes."""
    if design.takes_many:
        named = zip(data.names, data.samples, strict=True)
        entries = (textwrap.indent(f"{name!r}: {_literal(each)},", "    ") for name, each in named)
        lines = ["samples = {", *entries, "}"]
        if further := "".join(f", {k}={v!r}" for k, v in data.further_names.items()):
            whole = (
                f"moodviz.{type(data).__name__}.of([*samples.values()], names=[*samples]{further})"
            )
            lines.append(f"samples = {whole}")
        return lines, ["samples"]
    lines = []
    for letter, name, sample in zip(data.letters, data.names, data.samples, strict=True):
        lines += [f"# {name!r}", f"{letter} = {_literal(sample)}"]
    return lines, data.letters


def python_snippet(analysis: Analysis) -> str:
    design, settings = analysis.design, analysis.settings
    lines, variables = _data(analysis.samples, design)
    meanings = [meaning_of(sample) for sample in analysis.samples.samples]
    lines = ["import moodviz", *(["import pandas"] if any(meanings) else []), "", *lines, ""]
    test = getattr(moodviz, design.function, design_test)
    given = ", ".join(variables if design.takes_many else [*variables, "None"][:2])
    if test is design_test:  # the design has no function of its own
        samples = "list(samples.values())" if design.takes_many else f"[{', '.join(variables)}]"
        given = f"{design.name!r}, {samples}"
    for result in analysis.results:
        arguments = settings.arguments(result.definition)
        if result.draws is None:
            del arguments["rng"]
        own = given
        if result.order and result.order != analysis.samples.names:
            own = f"{{name: samples[name] for name in {list(result.order)!r}}}"
        call = _call(test, own, result.test, arguments)
        if result.has_pairwise:
            how = ", ".join(
                f"{k}={v!r}" for k, v in analysis.comparisons.get(result.test, {}).items()
            )
            lines += [
                f"result = {call}",
                "print(result)",
                f"print(result.pairwise({how}).to_frame())",
            ]
        else:
            lines.append(f"print({call})")
    estimates = [
        (function, result.test, arguments_for(result, settings.confidence_level))
        for result in analysis.results
        if (function := function_for(result))
        if not any(isinstance(meaning, Ratings) for meaning in meanings)
    ]
    if (
        estimates
        and (decimals := settings.round_to) is not None
        and "round_to" not in estimates[0][2]
        and "round_to" in design.option_names
    ):
        lines.append(f"x, y = ([round(value, {decimals}) for value in each] for each in (x, y))")
    lines += [
        f"print({_call(function, given, name, options)})" for function, name, options in estimates
    ]
    return "\n".join(lines) + "\n"
