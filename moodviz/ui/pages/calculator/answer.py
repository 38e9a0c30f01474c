"""The Calculator's answer: a verdict, and then the p-value, the statistic and the estimate."""

import re
from dataclasses import dataclass
from html import escape

from moodviz.estimation import Estimate
from moodviz.exports import sentences
from moodviz.inference.results import Result
from moodviz.inference.verdict import verdict
from moodviz.statistics import DESIGNS

MOST_WORDS = 50


@dataclass(frozen=True)
class _Figure:
    value: str
    label: str
    kind: str = ""

    def html(self) -> str:
        value, label = escape(self.value), escape(self.label)
        label = re.sub(r"[\d.]+e-\d+", r'<span style="white-space: nowrap">\g<0></span>', label)
        return f'<div class="{self.kind}"><b>{value}</b> <small>{label}</small></div>'


def _p_value(result: Result, is_unfinished: bool) -> _Figure:
    sides = result.sidedness if result.definition.has_sides else ""
    about = "; ".join(filter(None, [sides, result.how_found(in_short=True)]))
    if is_unfinished:
        about += ". Looking for a more exact p-value…"
    equation = result.pvalues[result.alternative].equation
    return _Figure(f"{'mid-' if result.mid_p else ''}{equation}", about, "p")


def _statistic(result: Result, with_sizes: bool) -> _Figure:
    design = DESIGNS[result.design]
    about = result.definition.title + design.what_was_tested(result, result.called)
    sizes = f" ({design.sizes_text(result)})" if with_sizes else ""
    return _Figure(result.statistic_text(), about + sizes, "statistic")


def estimate_to_show(result: Result, found: Estimate | str | None) -> Estimate | None:
    """Under a shift the verdict has a caution, and a ratio of spreads would only need it again."""
    return found if isinstance(found, Estimate) and not result.warning else None


@dataclass(frozen=True)
class Answer:
    verdict: str
    figures: tuple[_Figure, ...]

    @classmethod
    def of(
        cls, result: Result, alpha: float, found: Estimate | str | None, is_unfinished: bool = False
    ) -> "Answer":
        """The fullest that is short enough. The sizes give way first, and then the estimate."""
        said, p, estimates = verdict(result, alpha), _p_value(result, is_unfinished), []
        if shown := estimate_to_show(result, found):
            value, label = shown.in_short(result.called)
            estimates = [_Figure(value, label + sentences.rejected_end(shown, result, alpha))]
        forms = [
            cls(said, (p, _statistic(result, with_sizes), *more))
            for more in (estimates, [])
            for with_sizes in (True, False)
        ]
        return next((each for each in forms if each.words <= MOST_WORDS), forms[-1])

    @property
    def words(self) -> int:
        texts = [self.verdict, *(f"{each.value} {each.label}" for each in self.figures)]
        return len(" ".join(texts).split())

    @property
    def has_estimate(self) -> bool:
        return len(self.figures) > 2

    def html(self) -> str:
        figures = " ".join(each.html() for each in self.figures)
        return (
            f"<div><p><strong>{escape(self.verdict)}</strong></p> "
            f'<div class="moodviz-figures">{figures}</div></div>'
        )
