"""Reading a text as a file or as typed, and making workbooks."""

import io

import openpyxl

import moodviz
from moodviz.reading import Choices, Source, read_sources


def read(text, **options):
    return moodviz.read_samples(
        io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options
    )


def typed(first, second="7 8 9", **options):
    sources = [Source("First", first, typed=True), Source("Second", second, typed=True)]
    return read_sources(sources, [Choices(**options)] * 2)


def lists(samples):
    return samples.x.tolist(), samples.y.tolist()


def book(**sheets):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(file)
    return file.getvalue()


def as_file(text):
    """With " / " between its lines."""
    return io.StringIO(text.replace(" / ", "\n"))
