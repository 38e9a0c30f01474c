"""The Critical values page."""

from moodviz.ui.critical import render

render()
