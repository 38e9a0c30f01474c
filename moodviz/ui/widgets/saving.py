"""One menu on every page, from which its tables, figures and reports are saved."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from moodviz.basics.table_formats import Tabular
from moodviz.ui.server import downloads
from moodviz.ui.widgets import settings

IMAGE_FORMATS = {"png": "PNG", "svg": "SVG"}


@dataclass(frozen=True)
class File:
    """It is made only when someone asks for it."""

    label: str
    name: str
    mime: str
    make: Callable[[], str]

    def content(self) -> bytes:
        text = self.make()
        # Without the mark, Excel reads anything beyond ASCII in the system's code page.
        marked = self.mime == "text/csv" and not text.isascii()
        return text.encode("utf-8-sig" if marked else "utf-8")


def begin() -> None:
    st.session_state["to-save"] = {}


def offer(title: str, *files: File) -> None:
    st.session_state["to-save"][title] = files


def offer_table(
    title: str, name: str, data: Callable[[], Tabular], printed: Callable[[], str] | None = None
) -> None:
    latex = printed or (lambda: data().latex())
    offer(
        title,
        File("CSV", f"moodviz-{name}.csv", "text/csv", lambda: data().csv()),
        File("LaTeX", f"moodviz-{name}.tex", "application/x-tex", latex),
    )


def offer_live_page(make: Callable[[], str]) -> None:
    file = File("HTML", "moodviz-live.html", "text/html", make)
    offer("Distribution and Playground, to use offline", file)


def image_format() -> str:
    return settings.stored_choice("image", IMAGE_FORMATS, "png")


def menu() -> None:
    """Of all that has been offered so far, the last first."""
    for title, files in reversed(st.session_state["to-save"].items()):
        with st.container(horizontal=True, vertical_alignment="center", width=380):
            st.markdown(title, width="stretch")
            for file in files:
                content = downloads.kept(file.content, file.name, file.mime)
                st.download_button(
                    file.label, content, file.name, file.mime, key=file.name, on_click="ignore"
                )
    tip = "The arrow at the top right of each figure saves it."
    settings.radio("image", "Save figures as", IMAGE_FORMATS, "png", help=tip)
