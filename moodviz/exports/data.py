"""What was read: a summary of each sample, and the file as a grid of marked cells."""

from html import escape

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import isolated, number, one_line, rounded
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.reading import Data
from moodviz.reading.ledger import Preview, Shown
from moodviz.samples.coded import Meaning, meaning_of
from moodviz.samples.differences import differences
from moodviz.samples.pooled import median_of, quartiles

_GAP = "<td class=gap>…</td>"


def _five_meant(sample: Floats, meaning: Meaning) -> list[Cell]:
    """Ratings or dates that occur, since there is none between two ratings."""
    places = (len(sample) - 1) * np.array([0, 0.25, 0.5, 0.5, 0.75, 1])
    places[:3], places[3:] = np.floor(places[:3]), np.ceil(places[3:])
    texts = meaning.texts(np.sort(sample)[places.astype(int)])
    least, first, lower, upper, third, greatest = (isolated(one_line(text)) for text in texts)
    median = lower if lower == upper else f"{lower} to {upper}"
    return [median, f"{first} to {third}", f"{least} to {greatest}"]


def _five_numbers(sample: Floats) -> list[Cell]:
    if meaning := meaning_of(sample):
        return _five_meant(sample, meaning)
    low, high = float(sample.min()), float(sample.max())
    digits = next((d for d in (4, 6, 10) if number(low, d - 2) != number(high, d - 2)), 15)
    median, first, third, least, greatest = (
        rounded(v, digits) for v in (median_of(sample), *quartiles(sample).tolist(), low, high)
    )
    return [median, f"{first} to {third}", f"{least} to {greatest}"]


def summary_table(samples: Data) -> Tabular:
    named = [
        (f"{letter}: {isolated(one_line(name))}", sample)
        for letter, name, sample in zip(
            samples.letters, samples.names, samples.samples, strict=True
        )
    ]
    if samples.are_linked and not meaning_of(samples.samples[0]):
        named.append(("x − y", differences(*samples.samples)))
    rows = [[name, f"{len(sample):,}", *_five_numbers(sample)] for name, sample in named]
    return Tabular(["Sample", "Size", "Median", "Quartiles", "Range"], rows)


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
