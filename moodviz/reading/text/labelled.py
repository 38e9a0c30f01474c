"""Lists as people and consoles write them: after a label, numbered, or with R's [1]."""

import re
from itertools import pairwise

from moodviz.basics.formatting import quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.numbers import is_number, is_text
from moodviz.reading.table.words import BLOCK_NAME
from moodviz.reading.text.code import Listed
from moodviz.reading.text.lines import WORD, unquoted
from moodviz.reading.text.lists import words_of
from moodviz.reading.units import without_unit

_POSITION = re.compile(r" *\[(\d+)\] +(\S.*)")
_ITEM = re.compile(r"(?m)^ *(?:\((\d+)\)|(\d+)[.):])[ \t]+(?=[^\s].*$)")
_CLOCK = re.compile(r"[^:=]*[,;\t]\d+:\d\d\b.*")  # in a cell of a table
_LABEL = re.compile(
    r'\s*"?([^\W\d](?:\([^()\n]{0,30}\)|[^:=\t;"(\n]){0,80}?|\d[^:=,;\t\n]{0,20}[^\W\d])"?\s*[:=](.*)'
)
_SERIES_END = re.compile(r"(?:Name: (.*?), )?(?:Length: \d+, )?dtype: \w+")
_SAMPLED = 20_000  # characters
_MOST_LISTS = 1000


def printed_vectors(text: str) -> list[Listed] | None:
    """R opens each line with the position of its first value. A prompt or "$name" names it."""
    if not re.search(r"(?m)^ *\[\d+\] +\S", text[:_SAMPLED]):
        return None
    lists: list[Listed] = []
    name = ""
    for row, line in enumerate(text.split("\n"), start=1):
        if found := _POSITION.fullmatch(line):
            if found[1] == "1":
                lists.append(Listed(name, row, []))
                name = ""
            if not lists or int(found[1]) != len(lists[-1].words) + 1:
                raise InputError(
                    f"Row {row} starts at [{found[1]}], which does not follow from the values "
                    "before it. Paste all of the output."
                )
            lists[-1].words.extend(map(unquoted, WORD.findall(found[2])))
        elif line.strip():
            if not line.startswith((">", "+ ")) and re.match(r"\s*[-+.]?\d", line):
                raise InputError(f"Row {row}, {quoted(line.strip())}, is not part of the output.")
            name = line.strip("> $`:")
    return lists


def printed_series(text: str) -> list[Listed] | None:
    """pandas prints an index and a value on each line, and closes with the name and the dtype."""
    if "dtype: " not in text[-_SAMPLED:]:
        return None
    lists: list[Listed] = []
    words: list[str] = []
    for row, line in enumerate(text.split("\n"), start=1):
        if closing := _SERIES_END.fullmatch(line.strip()):
            lists.append(Listed(closing[1] or "", row - len(words), words))
            words = []
        elif item := re.fullmatch(r"(?!>>>|In \[|Out\[)\S.*?  +(\S+)|\s*(\.{2,3})\s*", line):
            words.append(item[1] or item[2])
        elif words and line.strip():
            return None
    return lists if lists and not words and all(each.words for each in lists) else None


def _an_item_a_line(text: str) -> str:
    """For a numbered list on one line: "1. 12, 2. 15"."""
    if "\n" in text.strip() or len(text) > _SAMPLED:
        return text
    items = re.split(r"[,;]? +(?=\d+[.)] +[-+.]?\d)", text.strip())
    numbered = all(re.fullmatch(rf"{i}[.)] +\S*\d", item) for i, item in enumerate(items, start=1))
    return "\n".join(items) if numbered else text


def without_item_numbers(text: str, notes: list[str]) -> str:
    """Turns "1. 12.5" into "12.5". Where numbering starts again, its heading becomes a label."""
    text = _an_item_a_line(text)
    lines = [
        line
        for line in text[:_SAMPLED].split("\n")[: -1 if len(text) > _SAMPLED else None]
        if line.strip()
    ]
    items = [(found, line[found.end() :]) for line in lines if (found := _ITEM.match(line))]
    numbers = [int(found[1] or found[2]) for found, _ in items]
    in_order = all(b in (1, a + 1) for a, b in pairwise(numbers))
    others = [line for line in lines if not _ITEM.match(line)]
    if (
        len(items) < 2
        or numbers[:2] != [1, 2]
        or not in_order
        or any(re.fullmatch(r"[-+\d\s.,;]+", line) for line in others)
        or any(re.search(r"\d\.(\s|$)", rest) for _, rest in items)  # NumPy writes 2.0 as "2."
        or not all(re.search(r"\d|NA", rest) for _, rest in items)
        or (
            others
            and len(others[-1].split()) > len(items[0][1].split()) > 1
            and numbers.count(1) == 1
        )
    ):
        return text
    notes.append("Took the first number of each line as the number of an item.")
    if numbers.count(1) > 1:
        first_item = r"(?=\s*\n *\(?1[.):][ \t])"
        text = re.sub(rf"(?m)^([^\W\d].*?):?[ \t]*${first_item}", r"\1:", text)
        if len(re.findall(rf":{first_item}", text)) < numbers.count(1):
            raise InputError("The numbering starts again. Put a name on the line above each list.")
    return _ITEM.sub("", text)


def _holds_values(text: str) -> bool:
    words = re.findall(r"[^\s,;|]+", text[:400])
    return bool(words) and sum(
        is_number(without_unit(w)) or not is_text(w) for w in words
    ) * 2 >= len(words)


def labelled_lists(text: str, choices: Choices, notes: list[str]) -> list[Listed] | None:
    """Such as "A: 12, 15, 11" and "B: 22, 13", on one line or several each."""
    layouts = (None, "rows", "columns") if choices.form.is_two_way else (None, "rows")
    if choices.layout not in layouts or choices.by_group or choices.header:
        return None
    if not any(map(_LABEL.match, text[:_SAMPLED].split("\n", 8)[:8])):
        return None
    titles: list[str] = []
    blocks: list[tuple[str, int, list[str]]] = []
    for row, line in enumerate(text.split("\n"), start=1):
        found = _LABEL.fullmatch(line)
        if found and _CLOCK.fullmatch(line):
            return None
        if found and (not found[2].strip() or _holds_values(found[2])):
            blocks.append((found[1], row, [found[2]]))
        elif blocks and line.strip():
            opening = blocks[-1][2][0].strip()
            # "Rows: 40" above a table is not the start of a list.
            if len(blocks[-1][2]) == 1 and (
                not _holds_values(line) or (opening and len(re.split(r"[\s,;]+", opening)) < 3)
            ):
                return None
            blocks[-1][2].append(line)
        elif line.strip():
            titles.append(line)
    if not 2 <= len(blocks) <= _MOST_LISTS or any(map(_holds_values, titles)):
        return None
    texts = ["\n".join(lines).strip(" ,;\t\n") for *_, lines in blocks]
    words = words_of(texts, choices, notes)
    lengths = {len(each) for each in words}
    # Lists under a header are a table's rows. So are many short ones, unless groups are wanted.
    is_table = len(lengths) == 1 and (
        (len(words) > max(2, *lengths) and not choices.form.takes_all)
        or any(len(title.split()) in (*lengths, max(lengths) + 1) for title in titles[-1:])
    )
    if is_table or max(lengths) < 2:
        return None
    if choices.form.is_two_way and not (choices.layout or choices.columns) and len(lengths) == 1:
        are_named = all(BLOCK_NAME.fullmatch(name) for name, *_ in blocks)
        if are_named or len(words) > max(lengths):
            doubt = "Each treatment is a sample. The samples could be the columns or the rows."
            raise ChoiceNeededError(doubt, "layout", ["columns", "rows"])
    notes += [f"Skipped {quoted(title.strip())} above the values." for title in titles[:5]]
    return [
        Listed(name, row, each) for (name, row, _), each in zip(blocks, words, strict=True) if each
    ]
