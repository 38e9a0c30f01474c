"""The lines of a text that hold data, and the cells of one line."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat

from moodviz.basics.formatting import counted
from moodviz.errors import InputError
from moodviz.reading.grid import MOST_ROWS, Row
from moodviz.reading.numbers import is_number, is_text
from moodviz.reading.source import too_many_values

# "#N/A" and "#DIV/0!" are cells, and "#,x,y" or "#1,#2" is a header.
_COMMENT = re.compile(r"\n *+(?:#(?![A-Z/0]+[!?]|N/A|[,;\t|\d])|//).*")
# Code fences and ruled lines.
_DECORATION = re.compile(r"\n *+(?:```\w*|~~~\w*|(?=[+|: =-]*?[-=]{3})[-=+|: ]++)(?=\n|\Z)")
_DECLARATION = re.compile(r'"?sep=([,;\t|])"?[,;]*\n', re.IGNORECASE)
_FILLED_LINE = re.compile(r"^[ \t,;]*[^\s,;].*", re.MULTILINE)
WORD = re.compile(r'"[^"\n]*"(?![^ \t\n])|[^ \t\n]+')

_BLOCK = 2**18  # characters
_SAMPLED = 100
_SAMPLED_LENGTH = 4000


@dataclass(frozen=True)
class Lines:
    text: str  # with comments blanked out, so that the rows keep their numbers
    declared_separator: str | None
    sample: list[str]  # filled lines from the start and from the end, long ones cut short
    last_comment: tuple[int, str] | None = None  # above the data: its row, and what it says

    @classmethod
    def of(cls, text: str, notes: list[str]) -> "Lines":
        if declaration := _DECLARATION.match(text):
            text = text[declaration.end() - 1 :]
        if text.count("\n") > MOST_ROWS and _too_many(_FILLED_LINE.finditer(text)):
            raise too_many_values()
        # Searching for the line end first is far quicker than trying "^" at every character.
        commented = text
        text, comments = _COMMENT.subn("\n", "\n" + text)
        text = _DECORATION.sub("\n", text)[1:]
        if comments:
            notes.append(f"Skipped {counted(comments, 'comment line')}.")
        first = list(islice(_FILLED_LINE.finditer(text), _SAMPLED))
        if not first:
            raise InputError("There is no data: it is empty.")
        last = _FILLED_LINE.findall(text, max(first[-1].end(), len(text) - 50 * _SAMPLED))
        sample = [line[:_SAMPLED_LENGTH] for line in [line[0] for line in first] + last]
        comment = _last_comment(commented, text.count("\n", 0, first[0].start()))
        return cls(text, declaration[1] if declaration else None, sample, comment)

    def header_in_a_comment(self, separator: str) -> Row | None:
        """The last comment, if it has a name for each column and the table itself has none."""
        if not (self.last_comment and separator):
            return None
        number, said = self.last_comment
        names, rows = split(said, separator), [split(line, separator) for line in self.sample[:5]]
        first, second, *_ = *rows, []
        has_names = any(is_text(a) and is_number(b) for a, b in zip(first, second, strict=False))
        fits = len(names) == max(map(len, rows)) > 1 and not any(map(is_number, names))
        return (number, names) if fits and not has_names else None

    def _blocks(self, separator: str) -> Iterator[list[str]]:
        start = 0
        while start < len(self.text):
            end = self.text.find("\n", start + _BLOCK) + 1 or len(self.text)
            lines = self.text[start:end].removesuffix("\n").split("\n")
            # Only a block's last line can be long enough to hold too many cells.
            if separator and len(lines[-1]) > MOST_ROWS and _overlong(lines[-1], separator):
                raise too_many_values()
            yield lines
            start = end

    def each(self, separator: str = "") -> Iterator[str]:
        return chain.from_iterable(self._blocks(separator))

    def rows(self, separator: str) -> Iterator[Row]:
        """The cells of each line. An empty separator makes each line one cell."""
        if not separator:
            return enumerate(([unquoted(line.strip())] for line in self.each()), start=1)
        if '"' in self.text:
            return self._quoted_rows(separator)
        return enumerate(map(str.split, self.each(separator), repeat(separator)), start=1)

    def _quoted_rows(self, separator: str) -> Iterator[Row]:
        lines = (line + "\n" for line in self.each(separator))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        start = 1
        try:
            for cells in reader:
                # A stray quote swallows the lines after it, and their values with them.
                if reader.line_num > start and any(_swallowed(cell, separator) for cell in cells):
                    raise csv.Error
                yield start, cells
                start = reader.line_num + 1
        except csv.Error:
            raise InputError(
                f"Row {start} has a quotation mark that is never closed, or a very long cell."
            ) from None


def _last_comment(text: str, rows: int) -> tuple[int, str] | None:
    """Among the first rows, the last one that has any words."""
    for number, line in reversed(list(enumerate(text.split("\n", rows)[:rows], start=1))):
        if _COMMENT.match(f"\n{line}") and re.search(r"\w", line):
            return number, line.lstrip(" #/")
    return None


def _too_many(matches: Iterator[re.Match[str]]) -> bool:
    return next(islice(matches, MOST_ROWS, None), None) is not None


def _overlong(line: str, separator: str) -> bool:
    return _too_many(WORD.finditer(line)) if separator == " " else line.count(separator) > MOST_ROWS


def _swallowed(cell: str, separator: str) -> bool:
    later = cell.partition("\n")[2]
    return bool(re.search(rf"[{separator}] *[+-]?\d|\d *[{separator}]", later))


def unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word


def split(line: str, separator: str) -> list[str]:
    """The filled cells of one line."""
    if separator == " ":
        cells = [unquoted(word) for word in WORD.findall(line)]
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells if cell.strip()]
