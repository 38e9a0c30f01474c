"""The Normal approximation page."""

from moodviz.ui.approximation import render

render()
