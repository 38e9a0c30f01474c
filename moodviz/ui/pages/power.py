"""The Power page, which asks about spread or about location."""

from moodviz.teaching.shift_tests import DESIGNS
from moodviz.ui.pages import shift_power, spread_power
from moodviz.ui.widgets import settings
from moodviz.ui.widgets.frame import frame

# Not the "design" of the other pages, which carries over and would hide the tests of spread.
_KEY, _SPREAD = "question", "spread"
_LOCATION = {f"location-{design.name}": design for design in DESIGNS}
_QUESTIONS = {_SPREAD: "Spread"} | {
    name: f"Location, for {design.label.lower()}" for name, design in _LOCATION.items()
}


def _title() -> str:
    design = _LOCATION.get(settings.stored_choice(_KEY, _QUESTIONS, _SPREAD))
    if design is None:
        return "Which test of spread should I use?"
    return f"Which test of location should I use for {design.label.lower()}?"


def render() -> None:
    with frame("Power", lambda _: _title(), every_design=False) as page:
        with page.side:
            question = settings.menu(_KEY, "Compare tests of", _QUESTIONS, _SPREAD)
        if question in _LOCATION:
            shift_power.render(page, _LOCATION[question])
        else:
            spread_power.render(page)
