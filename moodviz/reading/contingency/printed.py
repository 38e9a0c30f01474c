"""A table of counts as R and pandas print it, cut where its counts end.

        am             am    0   1
    cyl    0  1        cyl
      4    3  8        4     3   8

Names can be a single space apart, and have spaces of their own, so only the alignment tells them.
"""

import re
from itertools import pairwise

from moodviz.errors import InputError
from moodviz.reading.grid import Row
from moodviz.reading.numbers import is_number
from moodviz.reading.text.lines import WORD

_LONGEST = 200_000  # characters
_A_LAYER = re.compile(r"(?m)^, , .*")


def _ends_of_counts(line: str) -> set[int]:
    """Where the numbers at its end stop. Its first word is a name."""
    ends = set()
    for word in reversed([*WORD.finditer(line)][1:]):
        if not is_number(word[0]):
            break
        ends.add(word.end())
    return ends


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _cut(line: str, edges: list[int]) -> list[str]:
    return [line[start:end].strip() for start, end in pairwise(edges)]


def _with_header(lines: list[tuple[int, str]], at: int) -> list[Row] | None:
    """If the line at that place is the header of such a table."""
    (number, header), below = lines[at], lines[at + 1 :]
    of_rows = "" if _ends_of_counts(below[0][1]) else below.pop(0)[1].strip()  # as pandas puts it
    rows = [line for _, line in below]
    ends = sorted(
        {w.end() for w in WORD.finditer(header)}.intersection(*map(_ends_of_counts, rows))
    )
    if len(rows) < 2 or len(ends) < 2 or {len(line) for line in (header, *rows)} != {ends[-1]}:
        return None
    names = [line[: ends[0]].rpartition(" ")[0].rstrip() for line in rows]
    start = max(*map(len, names), len(of_rows))
    if not (header[0].isspace() or header[start - 1 : start].isspace()):
        start = header.find(" ", start)  # the corner is longer than the rows' names
    corner, above = header[:start].strip(), lines[:at]
    if of_rows:
        corner = f"{of_rows} \\ {corner}"
    elif _indent(header) == 0 and set(map(_indent, rows)) == {2}:  # as R does
        of_columns = above.pop()[1].strip() if above and _indent(above[-1][1]) else ""
        corner = f"{corner} \\ {of_columns}"
    elif corner:
        return None
    if not 0 < start < ends[0]:
        return None
    return [
        *((row, [line.strip()]) for row, line in above),
        (number, [corner, *_cut(header, [start, *ends])]),
        *((row, _cut(line, [0, start, *ends])) for row, line in below),
    ]


def printed_rows(text: str) -> list[Row] | None:
    """None if the text is no such table."""
    if len(text) > _LONGEST or "\t" in text:
        return None
    if len(layers := _A_LAYER.findall(text)) > 1:
        raise InputError(
            f"These are {len(layers)} tables, one for each value of a third variable. Give one of "
            "them, or their sum."
        )
    numbered = enumerate(_A_LAYER.sub("", text).split("\n"), start=1)
    lines = [(number, line.rstrip()) for number, line in numbered if line.strip()]
    found = (_with_header(lines, at) for at in range(min(3, len(lines) - 2)))
    return next(filter(None, found), None)
