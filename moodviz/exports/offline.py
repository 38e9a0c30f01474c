"""The Distribution page and the Playground as one HTML file that needs no network."""

import base64
import json
from dataclasses import replace
from html import escape
from typing import Any

from plotly.offline import get_plotlyjs

from moodviz import __version__
from moodviz.figures.encoding import BROWSER
from moodviz.figures.sizes import LARGEST, Sliders

_STYLE = """
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 66rem; margin: auto; padding: 0 1rem; }
h1, h2 { margin: 1rem 0 0.3rem; font-size: 1.4rem; line-height: 1.2; }
section + section { margin-top: 2rem; border-top: 1px solid #848b96; }
* { box-sizing: border-box; }
.needs-scripts { padding: 0.6rem 1rem; border: 2px solid #2b83c6; border-radius: 0.5rem; }
"""
# The script takes it away. Unlike <noscript>, it also shows where a script is blocked or fails.
_NEEDS_SCRIPTS = (
    "<b>If no picture appears, this file's scripts are not running.</b> A preview, such as an "
    "iPhone's or an email's, turns them off. Open the file in a browser on a computer, or ask for "
    "a link to it on a website."
)


def _import_map() -> str:
    """Each module inside the file itself, where it has no folder to find the others in."""
    modules = {}
    for path in BROWSER.glob("*.js"):
        source = path.read_text(encoding="utf-8").replace('from "./', 'from "moodviz/')
        encoded = base64.b64encode(source.encode()).decode()
        modules[f"moodviz/{path.name}"] = f"data:text/javascript;base64,{encoded}"
    return json.dumps({"imports": modules})


def _section(heading: str, title: str, words: str, data: dict[str, Any]) -> str:
    inert = json.dumps(data).replace("<", r"\u003c")
    return (
        f"<section><{heading}>{escape(title)}</{heading}><p>{escape(words)}</p>"
        f'<div class="moodviz"><script type="application/json">{inert}</script></div></section>'
    )


def _every_frame(sliders: Sliders) -> dict[str, Any]:
    """The file opens on the nearest sizes that it holds."""
    settings = sliders.every_setting()
    if sliders.controls and sliders.values not in settings:
        sizes = tuple(min(size, LARGEST) for size in sliders.null.sizes)
        sizes = sizes if sliders.is_quick else sizes[:1] * len(sizes)
        sliders = replace(sliders, null=sliders.at(sizes))
    data = sliders.data({values: sliders.frame(values) for values in settings})
    if len(sliders.controls) > 1 and not sliders.is_quick:  # one slider then sets all sizes
        data["sliders"] = [data["sliders"][0] | {"label": data["link"], "symbol": data["link"]}]
        frames = {key.partition(",")[0]: frame for key, frame in data["frames"].items()}
        data |= {"values": data["values"][:1], "link": None, "frames": frames}
    return data


def offline_page(sliders: Sliders, playground: dict[str, Any]) -> str:
    design, statistic = sliders.design, sliders.null.statistic
    about = (
        f"{statistic.title}. {design.data} {statistic.symbol} is {statistic.meaning}. The picture "
        f"shows how it varies by chance if {design.hypothesis}. Point at a bar for its p-values."
    )
    if sliders.ties:
        about += f" It is for {sliders.ties.words}."
    style = _STYLE + (BROWSER / "style.css").read_text(encoding="utf-8")
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(statistic.title)}: moodviz</title><style>{style}</style>",
        f'</head><body><main><p class="needs-scripts">{_NEEDS_SCRIPTS}</p>',
        _section(
            "h1",
            f"How close is the exact distribution to the {sliders.null.curve_name} curve?",
            about,
            _every_frame(sliders),
        ),
        _section("h2", "What does a rank test see?", "", playground),
        f"<p>Made with moodviz {__version__}.</p></main>",
        f"<script>{get_plotlyjs()}</script>",
        f'<script type="importmap">{_import_map()}</script>',
        '<script type="module">import "moodviz/offline.js";</script>',
        "</body></html>",
    ]
    return "\n".join(parts)
