"""Buttons and a slider that move through a figure's frames in the browser."""

from moodviz.figures.template import NEUTRAL, Spec

_AT_ONCE = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": True},
    "transition": {"duration": 0},
}


def go_to(label: str, frame: int) -> Spec:
    return {"label": label, "method": "animate", "args": [[str(frame)], _AT_ONCE]}


def play_and_pause(milliseconds: int) -> list[Spec]:
    timing = _AT_ONCE | {"frame": {"duration": milliseconds, "redraw": True}, "fromcurrent": True}
    return [
        {"label": "Play", "method": "animate", "args": [None, timing]},
        {"label": "Pause", "method": "animate", "args": [[None], _AT_ONCE]},
    ]


def button_row(buttons: list[Spec], pixels_above: int = 4) -> Spec:
    """A row above the plot. Plotly lightens a button under the pointer, so the text is dark."""
    return {
        "type": "buttons",
        "direction": "right",
        "buttons": buttons,
        "showactive": False,
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "pad": {"b": pixels_above, "l": -44},
        "bgcolor": "#E6ECF3",
        "bordercolor": NEUTRAL,
        "font": {"size": 13, "color": "#15202B"},
    }


def slider(labels: list[str], prefix: str, active: int) -> Spec:
    return {
        "steps": [go_to(label, frame) for frame, label in enumerate(labels)],
        "active": active,
        "currentvalue": {"visible": False, "prefix": prefix},
        "x": 0,
        "y": 0,
        "len": 1,
        "yanchor": "top",
        "pad": {"t": 52},
        "minorticklen": 0,
        "font": {"size": 12},
        "bgcolor": NEUTRAL,
        "transition": {"duration": 0},
    }
