"""A sheet of exercises for a class, with or without its key: as HTML, LaTeX or JSON."""

import json
from dataclasses import dataclass
from html import escape

from moodviz.basics.table_formats import latex_text
from moodviz.practice.problems import Exercise, exercises
from moodviz.practice.tasks import tasks_of

_STYLE = """
body { font: 12pt/1.45 system-ui, sans-serif; }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
li { break-inside: avoid; margin-bottom: 1.2rem; }
table { border-collapse: collapse; margin-top: .4rem; }
th, td { padding: .1rem .8rem; text-align: right; border-bottom: 1px solid #bbb; }
.key { break-before: page; }
.key p { margin: .1rem 0; }
"""
_WHAT_TO_DO = (
    "For each problem, state the hypotheses, {}, find the statistic and its critical "
    "value or p-value, and draw a conclusion."
)


def _key(exercise: Exercise) -> list[tuple[str, str]]:
    return [(task.title, task.answer) for task in tasks_of(exercise)]


@dataclass(frozen=True)
class Sheet:
    test: str
    seed: object
    count: object
    ties: bool = False

    @property
    def _problems(self) -> list[Exercise]:
        return exercises(self.test, self.seed, self.count, self.ties)

    @property
    def _title(self) -> str:
        return f"Exercises: {self._problems[0].statistic.title_in_a_sentence}"

    @property
    def _about(self) -> str:
        ties = "&ties=yes" if self.ties else ""
        return (
            f"{_WHAT_TO_DO.format(self._problems[0].first_step)} The data are made up. "
            "In moodviz, problem 1 is marked at "
            f"/Practice?test={self.test}&seed={self.seed}{ties}; for problem 2, add &number=2."
        )

    def html(self, with_key: bool = False) -> str:
        problems = (f"<li>{escape(each.text)}{each.table().html()}</li>" for each in self._problems)
        parts = [
            '<!doctype html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(self._title)}</title><style>{_STYLE}</style></head><body>",
            f"<h1>{escape(self._title)}</h1><p>{escape(self._about)}</p><ol>",
            *problems,
            "</ol>",
        ]
        if with_key:
            parts.append('<section class="key"><h1>Key</h1><ol>')
            for each in self._problems:
                lines = (f"<p><b>{escape(a)}.</b> {escape(b)}</p>" for a, b in _key(each))
                parts.append(f"<li>{''.join(lines)}</li>")
            parts.append("</ol></section>")
        return "\n".join([*parts, "</body></html>", ""])

    def latex(self, with_key: bool = False) -> str:
        """A whole document, which needs no package."""
        lines = [r"\documentclass{article}", r"\begin{document}", r"\raggedright"]
        lines += [rf"\section*{{{latex_text(self._title)}}}", latex_text(self._about)]
        lines.append(r"\begin{enumerate}")
        for each in self._problems:
            lines += [rf"\item {latex_text(each.text)}", "", r"\nopagebreak", each.table().latex()]
        lines.append(r"\end{enumerate}")
        if with_key:
            lines += [r"\newpage", r"\section*{Key}", r"\begin{enumerate}"]
            for each in self._problems:
                lines.append(r"\item")
                lines += [rf"\textbf{{{a}.}} {latex_text(b)}\par" for a, b in _key(each)]
            lines.append(r"\end{enumerate}")
        return "\n".join([*lines, r"\end{document}", ""])

    def json(self, with_key: bool = True) -> str:
        """It always has the answers, since a program will mark with them."""
        every = [
            {
                "test": each.statistic.name,
                "design": each.design.name,
                "text": each.text,
                "names": each.story.names,
                "samples": each.samples,
                "alternative": each.alternative,
                "alpha": each.alpha,
                "statistic": each.result.statistic,
                "pvalue": each.result.pvalue,
                "reject": each.rejects,
            }
            for each in self._problems
        ]
        return json.dumps(every) + "\n"


FORMATS = {"html": Sheet.html, "latex": Sheet.latex, "json": Sheet.json}
