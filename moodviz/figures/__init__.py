"""Results in, Plotly figures out.

A figure is Plotly's own dictionary of data and layout. Building `go.Figure` objects
would validate every property on every run, which takes longer than the mathematics; the tests
validate them instead.
"""
