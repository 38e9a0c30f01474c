"""A busy browser has the last address, but has not drawn the boxes that came with it."""

import pytest
import streamlit as st

from moodviz.ui.widgets.messages import Messages


class Server:
    """It has just moved the boxes of m and n from 5 to 7."""

    def __init__(self, state):
        self.state, self.messages, self.sizes = state, Messages(), {"m": 7, "n": 7}
        self.taken = []
        self.draw()

    def draw(self):
        for key, size in self.sizes.items():
            self.messages.draw(key, size, None)
        self.state.update(self.sizes)
        self.messages.has_finished = True

    def receive(self, from_a_figure=None, **boxes):
        def take(key, size):
            self.sizes[key] = size
            self.taken.append(size)
            self.messages.acts.add(key)

        for key, size in boxes.items():
            if size != self.state[key]:
                self.state[key] = size
                self.messages.hear(key, lambda new, key=key: take(key, new))
        if from_a_figure:
            self.sizes |= from_a_figure
            self.messages.has_a_figure_spoken = True
        self.messages.begin(has_the_last_address=True)
        self.draw()
        return self.sizes


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(st, "session_state", state := {"m": 5, "n": 5})
    return Server(state)


def test_old_boxes_do_not_undo_a_slider(server):
    assert server.receive({"m": 8, "n": 8}, m=5, n=5) == {"m": 8, "n": 8}
    assert server.receive({"m": 9, "n": 9}, m=5, n=5) == {"m": 9, "n": 9}


def test_an_old_box_does_not_undo_a_typed_size(server):
    assert server.receive(m=20, n=5) == {"m": 20, "n": 7}
    assert server.receive({"n": 9}, m=7, n=7) == {"m": 20, "n": 9}


def test_the_visitor_can_put_a_box_back(server):
    assert server.receive(m=5, n=7) == {"m": 5, "n": 7}


def test_boxes_that_pass_through_the_servers_values_are_no_choice(server):
    for slider, boxes in ((8, 5), (9, 5), (10, 7), (11, 8), (12, 11)):
        sizes = {"m": slider, "n": slider}
        assert server.receive(sizes, m=boxes, n=boxes) == sizes
        assert server.taken == []


def test_a_box_that_catches_up_is_no_choice(server):
    for size in (5, 7):
        server.state["n"] = size
        server.messages.hear("n", server.taken.append)
        server.messages.begin(has_the_last_address=False)
    assert server.taken == []
