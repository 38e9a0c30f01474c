"""What was read: a summary of each sample, and the file as a grid of marked cells."""

from html import escape

import numpy as np

from moodviz.basics.formatting import isolated, one_line
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.reading import Data
from moodviz.reading.ledger import UNUSED_COLUMN, Preview, Shown
from moodviz.samples.coded import meaning_of
from moodviz.samples.differences import differences
from moodviz.samples.summary import Summary

_GAP = "<td class=gap>…</td>"


def summary_table(samples: Data) -> Tabular:
    if whole := samples.in_full():
        return whole
    named = [
        (f"{letter}: {isolated(one_line(name))}", sample)
        for letter, name, sample in zip(
            samples.letters, samples.names, samples.samples, strict=True
        )
    ]
    if samples.are_linked and not meaning_of(samples.samples[0]):
        named.append(("x − y", differences(*samples.samples)))
    rows: list[list[Cell]] = []
    for name, sample in named:
        each = Summary.of(sample)
        mean = f"{each.mean} ({each.deviation})" if each.deviation else each.mean
        rows.append([name, f"{len(sample):,}", each.median, each.quartiles, each.range, mean])
    header = ["Sample", "Size", "Median", "Quartiles", "Range", "Mean (SD)"]
    if not any(row[-1] for row in rows):
        return Tabular(header[:-1], [row[:-1] for row in rows])
    return Tabular(header, rows)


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
        reasons.pop(UNUSED_COLUMN, None)  # beside a row, it would seem to be about all of it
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
