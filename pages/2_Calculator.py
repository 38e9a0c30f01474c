"""The Calculator page."""

from moodviz.ui.calculator import render

render()
