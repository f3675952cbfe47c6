import pytest
from hypothesis import given
from hypothesis import strategies as st

from query.mentions import Mentions

SAID = {
    ("clause", "mentions"): ["heron", "junction", "class"],
    ("clause", "rule"): ["rule"],
    ("rule", "citesRule"): ["17", "17c"],
    ("17", "number"): ["17"],
    ("17c", "number"): ["17 (C)"],
    ("junction", "skos:altLabel"): ["Heron Jet."],
}
LABELS = {"heron": "Heron", "junction": "Heron Jct.", "class": "MK-6"}


class Known:
    """Stands in for a desk and its graph."""

    def __init__(self):
        self.graph, self.label = self, LABELS.get

    def objects(self, iri, name):
        return SAID.get((iri, name), [])


@pytest.mark.parametrize(
    ("text", "linked"),
    [
        ("From Heron to Heron Jct.", [("Heron", "heron"), ("Heron Jct", "junction")]),
        ("At HERON JET. only", [("HERON JET", "junction")]),
        ("A heron at Heronsgate", []),
        ("Mk-6 but not MK-60", [("Mk-6", "class")]),
        ("Rules 17 and 17(C) apply", [("17", "17"), ("17(C)", "17c")]),
        ("Rule 17 (D), Rule 17-A, and 17 cars", []),
        ("See Rule 17.", [("17", "17")]),
    ],
)
def test_what_is_linked(text, linked):
    assert [piece for piece in Mentions(Known(), "clause").pieces(text) if piece.iri] == linked


@given(st.lists(st.sampled_from(["Rule ", "17", " (C)", "Heron", " Jct.", " ", ", "]) | st.text(max_size=3)))
def test_the_pieces_are_the_whole_text(parts):
    text = "".join(parts)
    assert "".join(piece.text for piece in Mentions(Known(), "clause").pieces(text)) == text
