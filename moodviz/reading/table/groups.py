"""Tables with a group column and a value column."""

import unicodedata

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted, listed, quoted
from moodviz.basics.options import DesignName
from moodviz.errors import InputError
from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.grid import Picked
from moodviz.reading.ledger import Ledger
from moodviz.reading.table.columns import MOST_GROUPS, Columns
from moodviz.reading.table.evidence import PROFILED
from moodviz.reading.table.paired_groups import hinted_groups, paired_groups
from moodviz.reading.table.subjects import names_pairs
from moodviz.reading.table.words import named_alike

HINT = "If one of them says which sample each row belongs to, set layout to groups."


def _ask_layout(question: str) -> ChoiceNeededError:
    return ChoiceNeededError(question, "layout", ["columns", "groups"])


def _ask_if_codes(columns: Columns, column: int) -> ChoiceNeededError:
    name = quoted(columns.body.names[column])
    return _ask_layout(f"{name} could hold a sample, or the codes of groups.")


def _are_codes(codes: Floats, other: Floats) -> bool | None:
    """Whether the less varied of two columns codes groups. None where it may, or may not."""
    filled = ~np.isnan(codes)
    levels, sizes = np.unique(codes[filled], return_counts=True)
    varied, rows = len(np.unique(other[~np.isnan(other)])), len(codes)
    if len(levels) < 2 or varied <= len(levels):
        return False
    if not filled.all():
        # A code on the first row of each group only, as merged cells leave it.
        starts = np.flatnonzero(filled)
        sparse = filled[0] and sizes.max() == 1 and np.diff([*starts, rows]).min() > 1
        scattered_gaps = filled.mean() > 0.8 and filled[-1] and len(levels) == 2 and varied > 7
        return None if sparse or scattered_gaps else False
    in_runs = np.count_nonzero(codes[1:] != codes[:-1]) == len(levels) - 1
    unlike = (levels % 1 == 0).all() and ((other % 1 > 0).any() or levels[0] > 1900)
    if levels.tolist() in ([0, 1], [1, 2], [-1, 1]):
        return True if rows >= 6 and varied > (4 if in_runs else 7) else None
    if len(levels) == 2 and in_runs and sizes.min() > 1 and (unlike or varied > 4):
        return True if sizes.min() > 2 and varied > 4 and unlike else None
    numbered = levels[0] in (0, 1) and (levels[1:] == levels[:-1] + 1).all()
    if (
        in_runs
        and len(levels) <= rows / 3
        and (numbered or (varied > 2 * len(levels) and sizes.min() > 2))
    ):
        return None
    few = sizes.min() > 2 and len(levels) <= rows / 4 and varied > max(7, 3 * len(levels))
    balanced = sizes.min() == sizes.max()
    apart = np.nanmin(other) > levels[-1] or np.nanmax(other) < levels[0]
    return None if few and (unlike or balanced or apart or len(levels) == 2) else False


def may_be_codes(columns: Columns, among: list[int]) -> list[int]:
    """Those with a few recurring values, beside a column that has at least twice as many."""
    found = {c: columns.values(c)[:PROFILED] for c in columns.numeric[:100]}
    sizes = {c: np.unique(v[~np.isnan(v)], return_counts=True)[1] for c, v in found.items()}
    varied = max(map(len, sizes.values()), default=0)
    return [
        column
        for column in among
        if len(sizes[column]) > 1
        and varied >= max(6, 2 * len(sizes[column]))
        and sizes[column].sum() > 0.8 * len(found[column])
        and (sizes[column].min() > 1 or sizes[column].mean() >= 4)
    ]


def coded_column(columns: Columns, design: DesignName) -> int | None:
    """A column of numbers that are labels, such as 1 and 2. Asks where that is doubtful."""
    numeric, rows, body = columns.numeric, len(columns.codes), columns.body
    merged = [c for c in numeric[:100] if (body.filled_down(c) != columns.codes[:, c]).any()]
    if len(numeric) > 1 and len(merged) == 1:
        return merged[0]
    alike = body.given_names and named_alike([body.names[column] for column in numeric[:3]])
    if len(numeric) < 2 or (len(numeric) == 2 and alike):
        return None
    named = [c for c in numeric[:100] if columns.named_as_group(c) and columns.is_grouping(c)]
    # Beside "baseline", "treatment" may be codes or a second measurement: its values must tell.
    followed_up = len(numeric) == 2 and "baseline" in (body.names[c].casefold() for c in numeric)
    if len(named) == 1 and not followed_up:
        values = columns.values(named[0])
        levels = np.unique(values[~np.isnan(values)]).tolist()
        if len(levels) <= max(2, rows / 2) and all(level % 1 == 0 for level in levels):
            return named[0]
    if len(numeric) == 2 and rows >= 4:
        codes, other = sorted(numeric, key=lambda column: len(np.unique(columns.codes[:, column])))
        verdict = _are_codes(columns.values(codes), columns.values(other))
        if verdict:
            return codes
        if verdict is None:
            raise _ask_if_codes(columns, codes)
    # Groups take every column, so no question about which to use would show a stray one.
    all_used = design == "groups" or len(numeric) == 2
    suspects = named if design == "two-samples" else numeric[:100]
    if not (all_used and suspects) or alike or body.grid.from_lists:
        return None
    if doubtful := may_be_codes(columns, suspects):
        raise _ask_if_codes(columns, doubtful[0])
    return None


def is_grouped(columns: Columns, choices: Choices) -> bool:
    if choices.layout or choices.columns:
        return choices.layout == "groups"
    if choices.by_group:
        return True
    if columns.labelling and len(columns.numeric) == 1:
        return True
    if columns.labelling and len(columns.numeric) > 1:
        if any(map(columns.named_as_group, columns.labelling)) and len(columns.numeric) > 2:
            return True
        name = quoted(columns.body.names[columns.labelling[0]])
        raise _ask_layout(f"The samples could be columns, or the groups of {name}.")
    return coded_column(columns, choices.design) is not None


def _group_column(columns: Columns, value: int | None, design: DesignName) -> int:
    names = columns.body.names
    coded = [c for c in columns.numeric[:100] if c != value and columns.is_grouping(c)]
    candidates = columns.labelling + [c for c in coded if columns.named_as_group(c)]
    if design != "two-samples" and candidates:
        candidates = list(dict.fromkeys(candidates + may_be_codes(columns, coded)))
    if not candidates and len(columns.numeric) == 2 and coded:
        levels = {column: len(np.unique(columns.values(column))) for column in coded}
        coded = [column for column in coded if levels[column] == min(levels.values())]
    candidates = candidates or coded
    if design == "pairs":
        candidates = [c for c in candidates if not names_pairs(columns, c)] or coded or candidates
    if not candidates:
        raise InputError("No column divides the rows into groups. Name one with group (--group).")
    if len(candidates) > 1:
        question = "More than one column divides the rows into groups."
        raise ChoiceNeededError(question, "group", [names[column] for column in candidates])
    return candidates[0]


def _value_column(columns: Columns, group: int) -> int:
    candidates = [column for column in columns.numeric if column != group]
    if not candidates:
        raise InputError("There is no column of numbers beside the group column.")
    if len(candidates) > 1:
        names = [columns.body.names[column] for column in candidates]
        raise ChoiceNeededError(f"There are {len(names)} columns of numbers.", "value", names)
    return candidates[0]


def _check_spelling(labels: list[str], sizes: list[int], notes: list[str]) -> None:
    """A mistyped label would make one more group. But AA, Aa and aa are three."""
    known: dict[str, int] = {}
    for i, label in enumerate(labels):
        j = known.setdefault(unicodedata.normalize("NFKC", label).casefold().rstrip("."), i)
        both = f"{quoted(labels[j])} and {quoted(label)}"
        if j != i and 3 * min(sizes[i], sizes[j]) <= max(sizes[i], sizes[j]):
            raise InputError(
                f"{both} look like one label. Spell them alike, or if they are two groups, name "
                "every group in groups (--only)."
            )
        if j != i:
            notes.append(f"Read {both} as different groups.")
    if max(sizes) > 3 and (lone := [quoted(labels[i]) for i, n in enumerate(sizes) if n == 1]):
        notes.append(f"Only one row has the label {listed(lone[:5], 'or')}: check its spelling.")


def grouped_samples(columns: Columns, choices: Choices, ledger: Ledger) -> list[Picked]:
    body, notes = columns.body, ledger.notes
    names, rows = body.names, body.grid.row_numbers
    value = None if choices.value is None else body.position(choices.value)
    if choices.group is None:
        group = _group_column(columns, value, choices.design)
    else:
        group = body.position(choices.group)
    value = _value_column(columns, group) if value is None else value
    if value == group:
        raise InputError("The group column and the value column must be different columns.")
    found = columns.labels(group, choices.groups or ())
    if found is None or len(found[0]) < 2:
        many = f"more than {MOST_GROUPS:,} labels" if found is None else "fewer than two labels"
        raise InputError(f"The group column {quoted(names[group])} has {many}.")
    labels, of_row = found
    if choices.groups is None and len(labels) > 2 and not choices.takes_all:
        question = f"{quoted(names[group])} has {len(labels)} groups."
        raise ChoiceNeededError(question, "groups", labels, 2)
    wanted = list(range(len(labels)))
    if choices.groups:
        wanted = choices.positions(choices.groups, labels, "group")
    unlabelled = np.flatnonzero((of_row < 0) & (columns.codes[:, value] > 0))
    if len(unlabelled) >= len(of_row) / 3:
        raise InputError(
            f"Many values have no group, starting at {columns.body.place(unlabelled[0], group)}. "
            "Fill in the group on every row. If a group is called NA, name them all in groups."
        )
    notes.append(
        f"Read the values in {quoted(names[value])} by the groups in {quoted(names[group])}."
    )
    if len(unlabelled):
        notes.append(f"Left out {counted(len(unlabelled), 'row')} with a blank or NA group.")
    if others := int(np.count_nonzero((of_row >= 0) & ~np.isin(of_row, wanted))):
        notes.append(f"Left out {counted(others, 'row')} of other groups.")
    ledger.mark("label", rows[np.isin(of_row, wanted)], group)
    ledger.mark("aside", rows[of_row < 0], reason="without a group")
    ledger.mark("aside", rows[~np.isin(of_row, wanted)], reason="of another group")
    members = [np.flatnonzero(of_row == i) for i in wanted]
    if choices.takes_all and not choices.groups:
        _check_spelling(labels, [len(each) for each in members], notes)
    prefix = f"{names[group]} " if group in columns.numeric and columns.body.given_names else ""
    picked = [
        columns.picked(value, prefix + labels[i], m) for i, m in zip(wanted, members, strict=True)
    ]
    used = [group, value]
    if choices.design == "pairs":
        picked = paired_groups(columns, picked, members, used, choices, ledger)
    else:
        picked[:2] = hinted_groups(columns, picked[:2], members[:2], used)
    columns.set_aside_unused(used, ledger)
    return picked
