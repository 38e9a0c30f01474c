"""The steps of a calculation by hand, as text, HTML or LaTeX."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from moodviz.basics.formatting import rounded
from moodviz.basics.table_formats import Tabular, latex_text

_MOST_TERMS = 12  # of a sum that is written out
_MATHEMATICS = str.maketrans(
    {"×": r"\times ", "−": "-", "²": "^2", "³": "^3", "Σ": r"\sum ", "…": r"\dots "}
    | {
        "χ": r"\chi ",
        "γ": r"\gamma ",
        "ρ": r"\rho ",
        "τ": r"\tau ",
        "η": r"\eta ",
        "α": r"\alpha ",
        "≤": r"\le ",
        "≥": r"\ge ",
    }
)


def figure(value: float, digits: int = 5) -> str:
    """With a digit more than an answer has, so that the next line can be checked."""
    return rounded(value, digits).replace("-", "−", 1) if value < 0 else rounded(value, digits)


def term(value: float, digits: int = 5) -> str:
    """The same after a sign or before a power."""
    text = figure(value, digits)
    return f"({text})" if value < 0 else text


def added(values: Iterable[float], power: str = "") -> str:
    terms = [term(value) + power for value in values]
    if len(terms) > _MOST_TERMS:
        terms = [*terms[:5], "…", terms[-1]]
    return " + ".join(terms) or "0"


def equation(*sides: str) -> str:
    """A side that only repeats the one before is left out."""
    kept = [side for side, before in zip(sides, ("", *sides), strict=False) if side != before]
    return " = ".join(kept)


def typeset(line: str) -> str:
    """An equation in LaTeX."""
    line = re.sub(r"[a-zA-Z][a-z]{2,}|\bor\b", r"\\mathop{\\textrm{\g<0>}}", line)
    line = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", line)
    line = re.sub(r"\^(\d+)", r"^{\1}", line)
    line = re.sub(r"√(\S+?\(\S+\)|[^\s)]+)", r"\\sqrt{\1}", line)
    line = re.sub(r"_(\w+)", r"_{\1}", line.replace("ā", r"\bar a"), flags=re.ASCII)
    return line.translate(_MATHEMATICS)


@dataclass(frozen=True)
class Step:
    title: str
    text: str = ""
    equations: tuple[str, ...] = ()
    table: Tabular | None = None


class Working(tuple[Step, ...]):
    """A calculation by hand. Each step has a `title`, `text`, `equations` and perhaps a `table`."""

    def __str__(self) -> str:
        lines = []
        for number, step in enumerate(self, start=1):
            indented = [*(step.table.text().splitlines() if step.table else ()), *step.equations]
            lines += [f"{number}. {step.title}. {step.text}".rstrip()]
            lines += [f"   {line}" for line in indented]
        return "\n".join(lines)

    def latex(self) -> str:
        """A numbered list, which needs no package."""
        lines = [r"\begin{enumerate}", r"\raggedright"]
        for step in self:
            lines.append(rf"\item \textbf{{{latex_text(step.title)}.}} {latex_text(step.text)}")
            lines += ["", step.table.latex()] if step.table else []
            lines += [f"\n${typeset(line)}$" for line in step.equations]
        return "\n".join([*lines, r"\end{enumerate}", ""])

    def html(self) -> str:
        items = (
            f"<li><b>{escape(step.title)}.</b> {escape(step.text)}"
            + (step.table.html() if step.table else "")
            + "".join(f"<p>{escape(line)}</p>" for line in step.equations)
            + "</li>"
            for step in self
        )
        return f"<ol>{''.join(items)}</ol>"

    _repr_html_ = html
