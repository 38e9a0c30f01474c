"""The Permutations page."""

from moodviz.ui.permutations import render

render()
