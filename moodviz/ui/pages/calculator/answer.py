"""The Calculator's answer: a verdict, and then the p-value, the statistic and the estimate."""

from html import escape

from moodviz.estimation import Estimate
from moodviz.estimation.beside import can_be_quoted
from moodviz.exports import sentences
from moodviz.inference.results import Result
from moodviz.inference.verdict import verdict
from moodviz.statistics import DESIGNS


def _labelled(figure: str, label: str, kind: str = "") -> str:
    return f'<div class="{kind}"><b>{escape(figure)}</b> <small>{escape(label)}</small></div>'


def _p_value(result: Result, is_unfinished: bool) -> str:
    about = "; ".join(filter(None, [result.sides(), result.how_found()]))
    if is_unfinished:
        about += ". Trying for the exact p-value…"
    equation = result.pvalues[result.alternative].equation
    return _labelled(f"{'mid-' if result.mid_p else ''}{equation}", about, "p")


def _statistic(result: Result) -> str:
    statistic, design = result.definition, DESIGNS[result.design]
    tested = design.what_was_tested(result, result.called)
    about = f"{statistic.title}{tested} ({design.sizes_text(result)})"
    if result.effect_size:
        about += f"; {result.effect_size}"
    return _labelled(result.statistic_text(), about, "statistic")


def answer(result: Result, alpha: float, is_unfinished: bool, found: Estimate | str | None) -> str:
    """As HTML."""
    figures = [_p_value(result, is_unfinished), _statistic(result)]
    if isinstance(found, Estimate) and can_be_quoted(found, result):
        claim, interval = found.in_words()
        figures.append(_labelled(claim, interval + sentences.rejected_end(found, result, alpha)))
    return (
        f"<div><p><strong>{escape(verdict(result, alpha))}</strong></p> "
        f'<div class="moodviz-figures">{" ".join(figures)}</div></div>'
    )
