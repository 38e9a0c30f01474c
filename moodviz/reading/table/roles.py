"""Which columns hold the samples, or the values and their groups.

A table is read at once only if it has no column to spare and none is in doubt. Otherwise the
questions start from the layout and offer all that is possible, so their answers reach any reading.
"""

from collections.abc import Sequence

from moodviz.basics.formatting import listed, quoted
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.ledger import Ledger
from moodviz.reading.table import codes, counts, rows, strays, worded
from moodviz.reading.table.columns import Columns
from moodviz.reading.table.identifiers import counts_upwards
from moodviz.reading.table.subjects import names_pairs
from moodviz.reading.table.words import (
    ALSO_A_VARIABLE,
    INDEX_NAME,
    NO_VARIABLE,
    SUBJECT_NAME,
    SURE_INDEX_NAME,
)


def _with_numbers(columns: Columns) -> list[int]:
    """For a question. Those taken for identifiers come last, unless their names leave no doubt."""
    named = (c for c in columns.identifiers if columns.given_name(c) or columns.holds_years(c))
    return columns.numeric + [c for c in named if not NO_VARIABLE.fullmatch(columns.given_name(c))]


def _variables(columns: Columns, choices: Choices, notes: list[str]) -> list[list[int]]:
    """Any numbers can be a variable, even if they count upwards. Dates come first, as x."""
    offered = {*_with_numbers(columns), *worded.rated(columns, choices)}
    found = {c for c in offered if not INDEX_NAME.fullmatch(columns.given_name(c))}
    found |= {*columns.numeric}
    unnamed = [column for column in columns.identifiers if not columns.given_name(column)]
    for less_likely in (columns.dated, unnamed, worded.may_be_rated(columns)):
        found |= {*less_likely} if len(found) < 2 else set()
    if len(found) > 2:
        offered |= {*found, *columns.dated}
        names = [columns.body.names[column] for column in sorted(offered)]
        what = "of numbers" if offered.isdisjoint(columns.text) else "that could be variables"
        raise ChoiceNeededError(f"There are {len(names):,} columns {what}.", "columns", names, 2)
    if unused := [column for column in columns.dated if column not in found]:
        name = quoted(columns.body.names[unused[0]])
        notes.append(f"For a trend over time, pick the dates in {name} as one of the columns.")
    return [[column] for column in sorted(found, key=lambda c: (c not in columns.dated, c))]


def _why_ask(columns: Columns, choices: Choices, samples: list[int]) -> str | None:
    """Why these columns cannot simply be taken as the samples."""
    if len(samples) > 2 and not choices.form.takes_all:
        return f"There are {len(samples):,} columns of numbers."
    return strays.doubt(columns, samples, choices)


def layout_of(columns: Columns, choices: Choices) -> str:
    if choices.layout or choices.by_group:
        return choices.layout or "groups"
    body, numeric = columns.body, columns.numeric
    by_rows = rows.in_rows(body, choices)
    doubt = None if choices.columns else rows.doubt(body, choices)
    if choices.columns or (by_rows and not doubt) or (choices.form.has_variables and not doubt):
        return "rows" if by_rows else "columns"
    coded = None
    if not doubt:
        columns.check_row_lengths()
        labels = [c for c in columns.labelling if c not in body.grid.index_columns]
        coded, is_sure = (None, False) if labels else codes.coded_column(columns)
        if (columns.labelling and len(numeric) < 2) or (is_sure and len(numeric) == 2):
            return "groups"
        if labels:
            by = listed([quoted(body.names[column]) for column in labels[:4]], "or")
            doubt = f"The samples could be columns, or groups of {by}."
        elif coded is not None:
            doubt = f"{quoted(body.names[coded])} could hold a sample, or the codes of groups."
    doubt = doubt or _why_ask(columns, choices, strays.without_summaries(columns, choices))
    if not doubt:
        return "columns"
    possible = {
        "columns": True,
        "groups": coded is not None or bool(columns.groupings),
        "rows": by_rows or rows.may_be_samples(body, choices),
        "counts": not choices.form.matches_subjects and counts.could_be_counts(columns),
    }
    if not (possible["groups"] or possible["rows"]):
        return "columns"
    raise ChoiceNeededError(doubt, "layout", [name for name in possible if possible[name]])


def sample_columns(columns: Columns, choices: Choices, ledger: Ledger) -> list[list[int]]:
    """For each sample its column, or the several that stand under its heading."""
    body, spans = columns.body, columns.spans
    if choices.columns:
        picked = [spans.get(str(pick)) or [body.position(pick)] for pick in choices.columns]
        overlap = len(set().union(*picked)) < sum(map(len, picked))
        choices.check_picked([0, 0] if overlap else range(len(picked)), "column")
        for pick, (column, *_) in zip(choices.columns, picked, strict=True):
            if str(pick) in body.names and str(pick) != body.names[column]:
                ledger.notes.append(f'Took {pick} as a position. For that name, pass "{pick}".')
        return picked
    if choices.form.has_variables:
        return _variables(columns, choices, ledger.notes)
    samples = strays.without_summaries(columns, choices)
    if doubt := _why_ask(columns, choices, samples):
        offered = [*spans, *(body.names[column] for column in _with_numbers(columns))]
        least = 1 if choices.form.takes_one and len(samples) == 2 else 2
        doubt += f" {counts.HINT}" if not choices.layout and counts.could_be_counts(columns) else ""
        raise ChoiceNeededError(
            doubt, "columns", offered, least, least == 1 or choices.form.takes_all
        )
    for column in columns.numeric[len(samples) :]:
        ledger.notes.append(f"{quoted(body.names[column])} summarises each row, so it is no group.")
    if not choices.form.takes_all:
        return [[column] for column in samples]
    if spans:
        ledger.notes.append("Read the columns under each heading as one sample.")
    spanned = {column for span in spans.values() for column in span}
    return sorted([*spans.values(), *([c] for c in {*samples, *columns.empty} - spanned)])


def _names_subjects(columns: Columns, column: int, choices: Choices) -> bool:
    name = columns.given_name(column)
    if not choices.form.matches_subjects:
        return bool(SURE_INDEX_NAME.fullmatch(name))
    is_usual = INDEX_NAME.fullmatch(name) or SUBJECT_NAME.fullmatch(name)
    return bool(is_usual) and not ALSO_A_VARIABLE.fullmatch(name)


def _other_groupings(columns: Columns, known: Sequence[int | None]) -> list[int]:
    """Those too that were taken for identifiers since they count up, as each subject's weeks do."""
    counting = (c for c in columns.identifiers if columns.given_name(c) and columns.is_grouping(c))
    return [column for column in (*columns.groupings, *counting) if column not in known]


def _group_columns(columns: Columns, value: int | None, choices: Choices) -> list[int]:
    """The one that evidently holds the groups, or else all that could."""
    possible = [column for column in columns.groupings if column != value]
    likely = [c for c in possible if c in columns.labelling or columns.named_as_group(c)]
    if not likely:
        coded = [c for c in columns.numeric[:100] if c != value and columns.is_grouping(c)]
        return sorted(coded, key=columns.count_labels)[: 1 if len(columns.numeric) == 2 else None]
    will_ask = value is None and len({*columns.numeric} - {*likely}) > 1
    is_named = any(map(columns.named_as_group, likely))
    are_subjects = not is_named and all(names_pairs(columns, c) for c in likely)
    likely = possible if will_ask or (are_subjects and len(columns.numeric) > 1) else likely
    if choices.form.is_two_way and not is_named:
        # Blocks and treatments cross each other alike, so only a name tells them apart.
        others = _other_groupings(columns, [*likely, value])
        if not any(_names_subjects(columns, column, choices) for column in others):
            likely = likely + others
    if choices.form.takes_one and any(columns.count_labels(c) == 2 for c in likely):
        return [column for column in likely if not names_pairs(columns, column)] or likely
    return [c for c in likely if not _names_subjects(columns, c, choices)] or likely


def _offered_as_groups(columns: Columns, likely: list[int], value: int | None) -> list[str]:
    """The likely ones, and then every other that could be."""
    others = _other_groupings(columns, [*likely, value])
    unsure = [c for c in others if not NO_VARIABLE.fullmatch(columns.given_name(c))]
    return [columns.body.names[column] for column in likely + unsure]


def group_and_value(columns: Columns, choices: Choices, ledger: Ledger) -> tuple[int, int]:
    body = columns.body
    value = None if choices.value is None else body.position(choices.value)
    given = [] if choices.group is None else [body.position(choices.group)]
    groups = given or _group_columns(columns, value, choices)
    if not groups:
        raise InputError("No column divides the rows into groups. Name one with group (--group).")
    if len(groups) > 1:
        question = "More than one column could divide the rows into groups."
        raise ChoiceNeededError(question, "group", _offered_as_groups(columns, groups, value))
    (group,) = groups
    ledger.roles["group"] = body.names[group]
    values = [column for column in columns.numeric if column != group] if value is None else [value]
    if not values:
        raise columns.lacking("There is no column of numbers beside the group column.")
    doubt = f"There are {len(values)} columns of numbers." if len(values) > 1 else None
    has_others = len(columns.text) > 1 and len(columns.codes) > 4
    if value is None and not doubt and has_others and counts_upwards(columns.values(values[0])):
        doubt = f"{quoted(body.names[values[0]])} counts upwards, and may only number the rows."
    if doubt:
        raise ChoiceNeededError(
            doubt, "value", [body.names[c] for c in _with_numbers(columns) if c != group]
        )
    if values[0] == group:
        raise InputError("The group column and the value column must be different columns.")
    ledger.roles["value"] = body.names[values[0]]
    return group, values[0]
