"""Tables of critical values."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, groupby

from moodviz.basics.formatting import probability
from moodviz.basics.table_formats import Cell, Tabular, csv_lines, latex_lines, markdown_lines
from moodviz.distribution.critical_values import CriticalValues

_COLUMNS = ("alpha", "lower", "upper", "lower_size", "upper_size")


def one_row_each(table: list[CriticalValues]) -> Tabular:
    rows = [
        [*values.sizes_by_name().values(), *(getattr(values, name) for name in _COLUMNS)]
        for values in table
    ]
    return Tabular([*table[0].sizes_by_name(), *_COLUMNS], rows)


def _cell(values: CriticalValues, sizes: bool) -> str:
    """The pair of values, and after it if asked the pair of attained sizes."""
    too_few = Fraction(str(values.alpha)) * values.arrangements < 1
    if too_few or (values.lower is None and values.upper is None):
        return ""
    ends = [(values.lower, values.lower_size), (values.upper, values.upper_size)]
    if values.null.statistic.one_tailed:
        del ends[0]
    pair = ", ".join("–" if value is None else values.null.written(value) for value, _ in ends)
    if not values.is_exact:
        return f"about {pair}"
    return f"{pair} ({', '.join(probability(size) for _, size in ends)})" if sizes else pair


def published_layout(table: list[CriticalValues], sizes: bool = False) -> Tabular:
    """A row for each set of sizes and a column for each alpha, holding "lower, upper"."""
    alphas = dict.fromkeys(values.alpha for values in table)
    rows: list[list[Cell]] = []
    for row, group in groupby(table, key=lambda values: [*values.sizes_by_name().values()]):
        shown = [_cell(values, sizes) for values in group]
        if any(shown):
            rows.append([*row, *shown])
    return Tabular([*table[0].sizes_by_name(), *(f"α = {alpha:g}" for alpha in alphas)], rows)


def with_chosen(
    layout: Tabular, chosen: CriticalValues, beside: Iterable[CriticalValues], sizes: bool
) -> tuple[Tabular, tuple[int, int]]:
    """The layout, with a row or a column added if it lacks those values; and where they stand.

    `beside` are the values for the same sizes at the layout's own levels.
    """
    header, rows, title = (
        list(layout.header),
        [list(row) for row in layout.rows],
        f"α = {chosen.alpha:g}",
    )
    if title not in header:
        header.append(title)
    design = chosen.null.design
    place = tuple(design.named_sizes(design.table_row(chosen.sizes)).values())
    starts = [tuple(row[: len(place)]) for row in rows]
    index = next((i for i, start in enumerate(starts) if start >= place), len(rows))
    if place not in starts:
        rows.insert(index, [*place])
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    for values in (*beside, chosen) if place not in starts else (chosen,):
        missing = "not found" if values.draws else "none"
        rows[index][header.index(f"α = {values.alpha:g}")] = _cell(values, sizes) or missing
    return Tabular(header, rows), (index, header.index(title))


def how_to_read(table: list[CriticalValues]) -> str:
    statistic = table[0].null.statistic
    below, above = "≤≥" if table[0].rule == "conservative" else "<>"
    if statistic.one_tailed:
        return f"{statistic.title}: reject when {statistic.symbol} {above} the value."
    return (
        f"{statistic.title}, α in each tail: reject when {statistic.symbol} {below} the lower "
        f"value or {statistic.symbol} {above} the upper value."
    )


def lines_of(parts: Iterator[list[CriticalValues]], form: str) -> Iterator[str]:
    """A table as "csv", "markdown" or "latex". The lines of each part come as soon as it does."""

    def laid_out(part: list[CriticalValues]) -> Tabular:
        return one_row_each(part) if form == "csv" else published_layout(part, sizes=True)

    first = next(parts)
    header = laid_out(first).header
    rows = (row for part in chain([first], parts) for row in laid_out(part).rows)
    caption = f"{how_to_read(first)} Attained sizes are in brackets."
    if form == "markdown":
        return chain([f"{caption}\n\n"], markdown_lines(header, rows))
    if form == "csv":
        return csv_lines(header, rows)
    keys, tails = len(first[0].sizes_by_name()), 1 if first[0].null.statistic.one_tailed else 2
    widest = [*header[:keys], *[tails * "10000.25 (0.002381)"] * len(header[keys:])]
    return latex_lines(header, rows, caption, widest, keys)
