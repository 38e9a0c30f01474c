"""What was read: each sample in a line, and the file as a grid of marked cells."""

from html import escape

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted, number, quoted
from moodviz.reading import Data
from moodviz.reading.ledger import Preview, Shown
from moodviz.samples.differences import differences
from moodviz.samples.pooled import median_of, quartiles

_FIRST_VALUES = 6
_GAP = "<td class=gap>…</td>"


def five_numbers(sample: Floats) -> str:
    low, high = float(sample.min()), float(sample.max())
    digits = next((d for d in (6, 10) if number(low, d - 2) != number(high, d - 2)), 15)
    median, first, third = (
        number(v, digits) for v in (median_of(sample), *quartiles(sample).tolist())
    )
    return (
        f"median {median}, quartiles {first} and {third}, "
        f"range {number(low, digits)} to {number(high, digits)}"
    )


def sample_lines(samples: Data) -> list[str]:
    lines = []
    for letter, name, sample in zip(samples.letters, samples.names, samples.samples, strict=True):
        start = [repr(value).removesuffix(".0") for value in sample[:_FIRST_VALUES].tolist()]
        if len(sample) > _FIRST_VALUES:
            start.append("…")
        role = f"Group {letter}" if letter.isdigit() else letter
        lines.append(
            f"{role} is {quoted(name)}, {counted(len(sample), 'value')}:  {'  '.join(start)}"
            f"  ({five_numbers(sample)})"
        )
    if samples.are_linked:
        lines.append(f"The differences x − y have {five_numbers(differences(*samples.samples))}.")
    return lines


def _cell(cell: Shown | None) -> str:
    if cell is None:
        return "<td></td>"
    text = f"<bdi>{escape(cell.text)}</bdi>"
    if cell.role == "aside":
        return f'<td class=aside title="Set aside: {escape(cell.reason)}"><s>{text}</s></td>'
    tag = "" if cell.role == "undecided" else f"<small>{cell.role}</small> "
    return f"<td class={cell.role}>{tag}{text}</td>"


def grid_html(preview: Preview) -> str:
    """Each cell carries its part in a word, or is struck out, and a last column says why."""

    def across(cells: list[str]) -> str:
        steps = np.diff([0, *preview.columns]).tolist()
        return "".join(_GAP + c if step > 1 else c for c, step in zip(cells, steps, strict=True))

    head = across([f"<th scope=col>{column}</th>" for column in preview.columns])
    rows = []
    for row, cells in preview.rows.items():
        reasons = dict.fromkeys(cell.reason for cell in cells.values() if cell.reason)
        shown = across([_cell(cells.get(column)) for column in preview.columns])
        rows.append(
            f"<tr><td class=row>{row or ''}</td>{shown}"
            f"<td class=why>{escape('; '.join(reasons))}</td></tr>"
        )
        if row in preview.cut_after:
            rows.append("<tr><td class=gap>⋮</td></tr>")
    return (
        f"<table><thead><tr><th>Row</th>{head}<th>Set aside</th></tr></thead>"
        f"<tbody>{''.join(rows)}</tbody></table>"
    )
