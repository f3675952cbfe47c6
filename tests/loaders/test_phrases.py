import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders import phrases


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("at M.P. 12.5", (12.5,)),
        ("MP-3.10 to MP-4", (3.1, 4.0)),
        ("Between Mile Posts 7 and 19.", (7.0, 19.0)),
        ("M.P.O. 35", (0.35,)),
        ("from MP 4 to 15 MPH", (4.0,)),
        ("not over 25 MPH", ()),
        ("Bridge 12.5", ()),
    ],
)
def test_mileposts(text, expected):
    assert phrases.mileposts(text) == expected


@given(st.integers(0, 99999), st.sampled_from(["MP ", "MP-", "M.P. ", "M. P. ", "Mile Post "]))
def test_any_milepost_reads_back_under_any_mark(hundredths, mark):
    assert phrases.mileposts(f"Near {mark}{hundredths / 100:.2f}, east end.") == (hundredths / 100,)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Southbound trains", "southward"), ("east switch", None), ("Eastward and westward", None)],
)
def test_direction(text, expected):
    assert phrases.direction(text) == expected


def test_a_mountain_pass_is_no_passenger_train():
    assert phrases.trains("Freight and mixed trains stop at Raven Pass.") == ("freight", "mixed")


@pytest.mark.parametrize(
    ("text", "expected"),
    [("twenty-five", 25), ("Five hundred", 500), ("1,250", 1250), ("2.5", 2.5), ("hundred", None), ("", None)],
)
def test_number(text, expected):
    assert phrases.number(text) == expected


def test_abbreviations_end_no_sentence():
    text = "Stop at Ochre Jct. Yard on No. 2 track. Call D. L. Ry. Dispatcher."
    assert phrases.sentences(text) == ["Stop at Ochre Jct. Yard on No. 2 track.", "Call D. L. Ry. Dispatcher."]


@given(st.text(alphabet='Aab .?"(', max_size=60))
def test_sentences_lose_nothing_but_spaces(text):
    assert "".join(phrases.sentences(text)).replace(" ", "") == text.replace(" ", "")


def test_the_letters_of_mph_mark_no_milepost():
    assert phrases.mileposts("20 MPH 80 tons, 30 M.P.H 90 tons, MP H-12.5") == (12.5,)
