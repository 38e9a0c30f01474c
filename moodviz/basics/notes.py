"""A result's notes are sentences. Those that a page acts on also say what kind they are."""

from collections.abc import Iterable
from typing import Literal

Kind = Literal[
    "skew",
    "few-to-centre",
    "blind-median",
    "noise",
    "zeros",
    "categories",
    "flat-median",
    "serial",
    "likely-code",
]


class Note(str):
    kind: Kind

    @classmethod
    def of(cls, kind: Kind, text: str) -> "Note":
        note = cls(text)
        note.kind = kind
        return note


def kind_of(note: str) -> Kind | None:
    return note.kind if isinstance(note, Note) else None


def note_of_kind(kind: Kind, notes: Iterable[str]) -> str | None:
    return next((note for note in notes if kind_of(note) == kind), None)
