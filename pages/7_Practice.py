"""The Practice page."""

from moodviz.ui.pages.practice import render

render()
