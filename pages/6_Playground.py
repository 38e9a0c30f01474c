"""The Playground page."""

from moodviz.ui.pages.playground import render

render()
