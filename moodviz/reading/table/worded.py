"""Which columns hold the values, where those are words."""

from dataclasses import replace
from itertools import combinations

from moodviz.reading.choices import MOST_LEVELS, ChoiceNeededError, Choices
from moodviz.reading.numbers import is_text
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.words import GROUP_NAME, NO_VARIABLE, PLACE_NAME, SUBJECT_NAME

_EXAMINED = 100  # columns


def _words(columns: Columns, among: list[int]) -> dict[int, set[str]]:
    """Of each of those columns that has few enough to be ratings, in whatever case."""
    few = (c for c in among[:_EXAMINED] if columns.count_labels(c) <= 2 * MOST_LEVELS)
    texts = {column: columns.body.grid.distinct_texts(column) for column in few}
    return {c: {text.casefold() for text in own if is_text(text)} for c, own in texts.items()}


def _on_one_scale(columns: Columns, among: list[int]) -> list[int]:
    """Those that share words with another, as the answers to several questions do."""
    words = _words(columns, among)
    return sorted({c for a, b in combinations(words, 2) if words[a] & words[b] for c in (a, b)})


def rated(columns: Columns, choices: Choices) -> list[int]:
    """The columns that hold levels. Some levels, such as 2 to 4 of five, may be numbers."""
    words = _words(columns, [*columns.text, *columns.numeric] if choices.levels else [])
    return sorted(c for c, own in words.items() if sum(map(choices.is_a_level, own)) > len(own) / 3)


def may_be_rated(columns: Columns) -> list[int]:
    """Without `levels` to go by: a few words that recur, under no name for groups or subjects."""
    recurring = {*_words(columns, columns.labelling), *_on_one_scale(columns, columns.text)}
    recurring -= {*columns.dated}
    names = GROUP_NAME, PLACE_NAME, SUBJECT_NAME
    return sorted(
        c for c in recurring if not any(n.fullmatch(columns.given_name(c)) for n in names)
    )


def _numbers_rows(columns: Columns, column: int) -> bool:
    name = columns.given_name(column)
    return bool(NO_VARIABLE.fullmatch(name) or SUBJECT_NAME.fullmatch(name))


def with_roles_of_words(columns: Columns, choices: Choices) -> Choices:
    """With `columns` or `value` set to the ratings, where nothing else could be the values."""
    is_said = choices.columns or choices.value is not None or choices.layout in ("rows", "counts")
    has_numbers = not all(_numbers_rows(columns, column) for column in columns.numeric)
    if is_said or choices.form.has_variables or (has_numbers and not choices.levels):
        return choices
    body = columns.body
    group = None if choices.group is None else body.position(choices.group)
    found = rated(columns, choices) if choices.levels else may_be_rated(columns)
    if not (found := [column for column in found if column != group]):
        return choices
    alike = found if choices.levels else _on_one_scale(columns, found)
    names = [body.names[column] for column in alike or found]
    others = (column for column in columns.groupings if column not in (alike or found[:1]))
    has_groups = not all(_numbers_rows(columns, column) for column in others)
    if len(alike) > 1 and has_groups and not (choices.layout or choices.by_group):
        question = "The samples could be columns of ratings, or groups."
        raise ChoiceNeededError(question, "layout", ["columns", "groups"])
    if choices.by_group or choices.layout == "groups" or (has_groups and not choices.layout):
        if len(names) > 1:
            raise ChoiceNeededError("More than one column could hold ratings.", "value", names)
        return replace(choices, value=names[0])
    if len(names) > 2 and not choices.form.takes_all:
        raise ChoiceNeededError(f"There are {len(names)} columns of ratings.", "columns", names, 2)
    return (
        replace(choices, columns=tuple(names)) if names[1:] or choices.form.takes_one else choices
    )
