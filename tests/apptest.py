"""Driving a page under Streamlit's AppTest."""

import base64
import gzip
import html
import json
import re
from urllib.parse import parse_qsl

from reference import ROOT
from streamlit.testing.v1 import AppTest

from moodviz.ui.widgets.frame import PAGES


def opened(page, address=""):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(PAGES[page])
    app.query_params.update(parse_qsl(address))
    return ran(app)


def ran(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception
    return app


def widget(app, label):
    kinds = (
        "selectbox",
        "number_input",
        "radio",
        "toggle",
        "text_input",
        "text_area",
        "multiselect",
        "button",
        "select_slider",
    )
    return next(
        each for kind in kinds for each in getattr(app, kind) if each.label.startswith(label)
    )


def live(app):
    """The data of each live figure. That of the sliders is joined by the frame that it shows."""
    every = [json.loads(each.proto.json) for each in app.get("bidi_component")]
    for data in every:
        if data["view"] == "sizes":
            data |= unpacked(data["frames"][",".join(map(str, data["values"]))])
    return every


def unpacked(frame):
    return json.loads(gzip.decompress(base64.b64decode(frame)))


def _without_tags(markup):
    return html.unescape(re.sub("<[^>]+>", " ", markup))


def text(app):
    words = [
        _without_tags(each.value) if each.value.startswith("<div>") else each.value
        for kind in ("markdown", "caption", "text", "error", "warning", "info")
        for each in getattr(app, kind)
    ]
    words += [
        line for data in live(app) for line in (data.get("answer", ""), *data.get("notes", ()))
    ]
    for data in (each for each in live(app) if each["view"] == "playground"):
        pooled = sorted(data["samples"][0] + data["samples"][1])
        ranks = str(sum(2 ** pooled.index(value) for value in data["samples"][0]))
        words += [
            test.get("question") or test["answers"][test["answerFor"][ranks]]["verdict"]
            for test in data["tests"]
        ]
    tables = [
        _without_tags(each.proto.body) for each in app.get("html") if "<table" in each.proto.body
    ]
    return re.sub(r"\s+", " ", " ".join(words + tables))


def figures(app):
    parts = [part for data in live(app) for part in data.get("tests", [data])]
    return [part["spec"] for part in parts if "spec" in part]


def address(app):
    return {
        key: value if isinstance(value, str) else value[0]
        for key, value in app.query_params.items()
    }


def enter(app, x, y):
    widget(app, "First sample").set_value(x)
    return ran(widget(app, "Second sample").set_value(y))


def unfolded(app, key):
    app.session_state[f"fold-{key}"] = True
    return ran(app)
