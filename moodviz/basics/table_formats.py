"""A table as CSV, Markdown, LaTeX, HTML or aligned text."""

import csv
import html
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, tee

from moodviz.basics.formatting import number, one_line

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_LIKE_LATIN = {"alpha": "A", "beta": "B", "epsilon": "E", "zeta": "Z", "eta": "H", "iota": "I"}
_LIKE_LATIN |= {"kappa": "K", "mu": "M", "nu": "N", "omicron": "O", "rho": "P", "tau": "T"}
_LIKE_LATIN |= {"chi": "X"}  # capitals for which LaTeX has no command


def _greek() -> dict[str, str]:
    """Each letter, without its accent, as plain LaTeX writes it."""
    written = {"\N{MICRO SIGN}": r"$\mu$", "\N{OHM SIGN}": r"$\Omega$"}
    for letter in map(chr, range(0x386, 0x3CF)):
        found = re.match(
            r"GREEK (CAPITAL|SMALL) LETTER (?:FINAL )?(\w+)", unicodedata.name(letter, "")
        )
        if not found:
            continue
        name = found[2].lower().replace("lamda", "lambda")
        if found[1] == "CAPITAL":
            written[letter] = _LIKE_LATIN.get(name, f"$\\{name.capitalize()}$")
        else:
            written[letter] = "$o$" if name == "omicron" else f"$\\{name}$"
    return written


_LATEX = str.maketrans(
    _greek()
    | {c: "\\" + c for c in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", "–": "--"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "×": r"$\times$", "−": "$-$", "±": r"$\pm$"}
    | {
        "²": "$^2$",
        "√": r"$\surd$",
        "ā": r"$\bar a$",
        "“": "``",
        "”": "''",
        "°": r"$^\circ$",
        "é": r"\'e",
    }
)
# An article's page, less the indent of a list. The widths are in points.
_PAGE_WIDTH, _WIDEST_COLUMN, _BETWEEN_COLUMNS, _ROWS_A_PAGE = 320, 200, 12, 36
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?(e[+-]?\d+)?")


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it is."""
    escaped = re.sub(
        r"[\\`*_\[\]<>#$~|&]|^[-+](?= )|(?<=^\d)[.)](?= )", r"\\\g<0>", one_line(text, 2000).strip()
    )
    # Links, emoji and arrows are found after escapes are resolved. A word joiner breaks them up.
    return re.sub(
        r":(?=\S)|@|www(?=\.)|(?<= )-(?=- |\\>)", "\\g<0>\u2060", escaped, flags=re.IGNORECASE
    )


def latex_text(text: str) -> str:
    return text.translate(_LATEX)


def spreadsheet_text(text: str) -> str:
    """Text that a spreadsheet does not run as a formula."""
    risky = text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r\n")
    return "'" + text if risky and not _PLAIN_NUMBER.fullmatch(text) else text


def _shown(cell: Cell) -> str:
    if cell is None:
        return ""
    return number(cell, 12) if isinstance(cell, float) else one_line(str(cell), 2000)


def _stored(cell: Cell) -> Cell:
    if isinstance(cell, float):
        return None if math.isnan(cell) else cell
    return spreadsheet_text(cell) if isinstance(cell, str) else cell


def csv_lines(header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Numbers keep all their digits."""
    for row in chain([header], rows):
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(map(_stored, row))
        yield line.getvalue()


def markdown_lines(header: Sequence[str], rows: Rows) -> Iterator[str]:
    for row in chain([header, ["---:"] * len(header)], rows):
        yield f"| {' | '.join(markdown_text(_shown(cell)) for cell in row)} |\n"


def _points(text: str) -> float:
    """About how wide LaTeX sets it, in its usual font."""
    return sum(8 if c.isupper() or not c.isascii() else 5 for c in text)


def _side_by_side(widths: Sequence[float], keys: int) -> list[list[int]]:
    """The columns of each piece that fits a page. Every piece starts with the first `keys`."""
    pieces = [list(range(keys))]
    for column in range(keys, len(widths)):
        if pieces[-1][keys:] and sum(widths[j] for j in [*pieces[-1], column]) > _PAGE_WIDTH:
            pieces.append(list(range(keys)))
        pieces[-1].append(column)
    return pieces


def latex_lines(
    header: Sequence[str], rows: Rows, caption: str, widest: Sequence[str], keys: int
) -> Iterator[str]:
    """It needs no package. A `tabular` cannot break, so a large table comes in several.

    Each repeats the header, and the first `keys` columns, which name the rows. `widest` has a text
    for each column, so that a row can be written before the later ones are known.
    """
    widths = [min(_points(text), _WIDEST_COLUMN) for text in widest]
    kinds = [f"p{{{width}pt}}" if width == _WIDEST_COLUMN else "r" for width in widths]
    pieces = _side_by_side([width + _BETWEEN_COLUMNS for width in widths], keys)

    def line(row: Sequence[Cell], columns: list[int]) -> str:
        return " & ".join(latex_text(_shown(row[j])) for j in columns) + " \\\\\n"

    if caption:
        yield f"{latex_text(one_line(caption, 2000))}\n\n"
    remaining, between = iter(rows), ""
    while (first := list(islice(remaining, 1))) or not between:
        page = chain(first, islice(remaining, _ROWS_A_PAGE - 1))
        for columns, same_rows in zip(pieces, tee(page, len(pieces)), strict=True):
            yield f"{between}\\begin{{tabular}}{{{''.join(kinds[j] for j in columns)}}}\n"
            yield f"\\hline\n{line(header, columns)}\\hline\n"
            yield from (line(row, columns) for row in same_rows)
            yield "\\hline\n\\end{tabular}\n"
            between = "\n\\medskip\n"


@dataclass(frozen=True)
class Tabular:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def shown(self) -> list[list[str]]:
        """The header and the rows, as they are displayed."""
        return [[_shown(cell) for cell in row] for row in (self.header, *self.rows)]

    def csv(self) -> str:
        return "".join(csv_lines(self.header, self.rows))

    def markdown(self) -> str:
        return "".join(markdown_lines(self.header, self.rows))

    def latex(self, caption: str = "", keys: int = 1) -> str:
        widest = [max(column, key=_points) for column in zip(*self.shown(), strict=True)]
        return "".join(latex_lines(self.header, self.rows, caption, widest, keys))

    def html(self, chosen: tuple[int, int] | None = None) -> str:
        """`chosen` is the row and column of a cell to mark."""
        header, *rows = ([html.escape(cell) for cell in row] for row in self.shown())
        cells = [[f"<td>{cell}</td>" for cell in row] for row in rows]
        if chosen:
            row, column = chosen
            cells[row][column] = f'<td class="chosen" aria-current="true">{rows[row][column]}</td>'
        head = "".join(f"<th>{cell}</th>" for cell in header)
        body = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

    def text(self) -> str:
        rows = self.shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
