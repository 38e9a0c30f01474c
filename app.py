"""The Distribution page, and the dashboard's entry point: streamlit run app.py"""

from moodviz.ui.distribution import render

render()
