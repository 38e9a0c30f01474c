"""An analysis as one HTML file that needs no network."""

from collections.abc import Iterator
from html import escape

import plotly.io

from moodviz import __version__
from moodviz.basics.formatting import counted
from moodviz.estimation import Estimate
from moodviz.estimation.beside import about_the_interval, can_be_quoted, estimate_beside
from moodviz.exports import details, sentences
from moodviz.exports.results import pairwise_table, results_table
from moodviz.exports.snippet import python_snippet
from moodviz.figures.data import data_as_tested
from moodviz.figures.estimate import not_rejected
from moodviz.figures.template import Spec
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result, pairwise_beside
from moodviz.inference.verdict import verdict
from moodviz.reading import Data
from moodviz.samples.coded import meaning_of
from moodviz.statistics import MEDIAN

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #15202b; }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto; }
th, td { padding: .2rem .7rem; text-align: left; border-bottom: 1px solid #ccd2da; }
pre { background: #f2f4f7; padding: 1rem; overflow: auto; max-height: 24rem; }
.values { max-height: 9rem; overflow: auto; }
"""


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _figure(figure: Spec, first: bool = False) -> str:
    config = {"displaylogo": False, "responsive": True, "showSendToCloud": False}
    return str(
        plotly.io.to_html(figure, config, include_plotlyjs=first, full_html=False, validate=False)
    )


def _each_sample(samples: Data) -> Iterator[str]:
    for letter, name, sample in zip(samples.letters, samples.names, samples.samples, strict=True):
        yield _tag("h3", f"{letter}: {name} ({counted(len(sample), 'value')})")
        numbers = (repr(value).removesuffix(".0") for value in sample.tolist())
        values = meaning.texts(sample) if (meaning := meaning_of(sample)) else numbers
        yield f'<p class="values">{escape(", ".join(values))}</p>'


def _data(analysis: Analysis) -> Iterator[str]:
    samples = analysis.samples
    yield _tag("h2", "Data")
    first = next(iter(analysis.results), None)
    yield _figure(data_as_tested(analysis, first)[0], first=True)
    yield from [whole.html()] if (whole := samples.in_full()) else _each_sample(samples)
    notes = (*samples.notes, sentences.pairing_warning(samples))
    yield from (_tag("p", note) for note in notes if note)


def _pairwise(analysis: Analysis, result: Result) -> str:
    pairs, alpha = (
        pairwise_beside(result, analysis.comparisons.get(result.test)),
        analysis.settings.alpha,
    )
    if isinstance(pairs, str):
        return _tag("p", pairs)
    return f"{_tag('p', sentences.about_pairwise(pairs, alpha))}\n{pairwise_table(pairs).html()}"


def _results(analysis: Analysis) -> Iterator[str]:
    yield _tag("h2", "Results")
    yield _tag("p", f"Conventions: {analysis.settings.in_words(analysis.design)}")
    yield results_table(analysis.results).html()
    yield from (_tag("p", text) for text in analysis.refusals)
    if len(analysis.results) > 1:
        yield _tag("p", sentences.SEVERAL_TESTS) + details.adjusted(analysis).html()
    for result in analysis.results:
        yield _tag("h2", result.definition.title)
        said = verdict(result, analysis.settings.alpha)
        evidence = " ".join(
            filter(None, [sentences.evidence(result), *result.notes, result.warning])
        )
        yield f"<p>{_tag('b', said)} {escape(evidence)}</p>"
        found = estimate_beside(analysis.samples, result, analysis.settings.confidence_level)
        if isinstance(found, Estimate) and can_be_quoted(found, result):
            yield _tag(
                "p",
                " ".join(
                    [
                        "{} ({}).".format(*found.in_words(result.called)),
                        *about_the_interval(found, result),
                    ]
                ),
            )
            yield _figure(not_rejected(found))
        if own := result.own_table():
            yield own[0].html() + _tag("p", own[1])
        if other := analysis.counterparts.get(result.test):
            yield _tag("p", other.sentence)
        if result.has_pairwise:
            yield _pairwise(analysis, result)
        elif result.test == MEDIAN.name:
            table = analysis.median_table(result)
            yield _tag("p", sentences.TWO_MOOD_TESTS)
            yield details.two_by_two(table, analysis.samples.names).html()
            yield details.chi_square(table).html()
        if result.pooled:
            yield _tag("h3", "By hand") + result.working(analysis.settings.alpha).html()
        if figure := details.observed_on_null(analysis, result):
            yield _figure(figure)


def html_report(analysis: Analysis) -> str:
    of_what = analysis.design.label.lower() if analysis.samples.names[1:] else "one sample"
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>moodviz report</title><style>{_STYLE}</style></head><body>",
        _tag("h1", f"Permutation tests: {of_what}"),
        _tag("p", f"Made with moodviz {__version__}."),
        *_data(analysis),
        *_results(analysis),
        _tag("h2", "To reproduce this"),
        _tag("pre", python_snippet(analysis)),
        "</body></html>",
    ]
    return "\n".join(parts)
