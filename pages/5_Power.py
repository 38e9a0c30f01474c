"""The Power page."""

from moodviz.ui.power import render

render()
