"""Whatever the bytes, the outcome is a source or a one-line refusal."""

import io

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from loaders import limits
from loaders.errors import LoadError
from loaders.formats import read_source
from loaders.formats.layout.page import Page, Ruling, Word
from loaders.formats.layout.reading import read_pages

TAGS = ["table", "tr", "td", "td rowspan=3", "th colspan=2", "ol", "ol hidden", "li", "ul", "pre", "br", "caption", "p"]
DAMAGE = st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.binary(max_size=4)), min_size=1, max_size=6)


def assert_read_or_refused(name, content):
    try:
        source = read_source(name, content)
    except LoadError as refusal:
        assert str(refusal).isprintable()
    else:
        assert any(source.lines)
        assert not any("\n" in line or "\r" in line for line in source.lines)
        assert source.pages is None or len(source.pages) == len(source.lines)
        "".join(source.lines).encode()


def damaged(content, changes):
    content = bytearray(content)
    for place, replacement in changes:
        start = int(place * len(content))
        content[start : start + len(replacement)] = replacement
    return bytes(content)


@pytest.fixture(scope="module")
def samples(press):
    table = press.table([["Location", "Speed"], ["Borax", "25"]], [90, 50], ("GRID", (0, 0), (-1, -1), 0.5, "black"))
    document, word = docx.Document(), io.BytesIO()
    document.add_paragraph("Stop at Borax.", "List Number")
    document.save(word)
    blank = Image.new("L", (40, 40), 255)
    return {
        "pdf": press.pdf({"left": ["Stop at Borax.", table]}, pageCompression=0),
        "docx": word.getvalue(),
        "png": press.saved([blank], "PNG"),
        "jpeg": press.saved([blank], "JPEG"),
        "tiff": press.saved([blank.resize((6, 6))] * 2, "TIFF"),
    }


@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"<html>", b"%PDF-1.4\n", b"PK\x03\x04"]), st.binary())
def test_any_bytes(opening, rest):
    assert_read_or_refused("book", opening + rest)


@given(st.lists(st.sampled_from([*(f"<{tag}>" for tag in TAGS), *(f"</{tag}>" for tag in TAGS), "Borax", "25", "\r"])))
def test_any_tags(pieces):
    assert_read_or_refused("book.html", ("<html>" + "".join(pieces)).encode())


@pytest.mark.parametrize("kind", ["pdf", "docx", "png", "jpeg", "tiff"])
@given(changes=DAMAGE)
def test_any_damage(samples, kind, changes):
    assert_read_or_refused("book", damaged(samples[kind], changes))


PLACES = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20), st.integers(1, 6)), max_size=60)


@given(PLACES, PLACES, PLACES)
def test_no_arrangement_of_words_and_rules_loses_a_word(places, across, down):
    words = [Word(f"W{n}W", 25 * x, 25 * x + 8 * size, 200 + 6 * y, 6 + size) for n, (x, y, size) in enumerate(places)]
    horizontals = [Ruling(200 + 6 * y, 25 * x, 25 * (x + 3 * length)) for x, y, length in across]
    verticals = [Ruling(25 * x, 200 + 6 * y, 200 + 6 * (y + 3 * length)) for x, y, length in down]
    passages = read_pages([Page(1, 612, 792, words, horizontals, verticals)])
    read = {word for passage in passages for line in passage for word in line.text.split()}
    assert read == {word.text for word in words}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(b"Rules\n" + b"x" * 20_001, "line 2 is over the limit of 20,000 characters", id="line"),
        pytest.param(b"x\n" * 200_001, "200,000 lines", id="lines"),
        pytest.param(b"x\t" * 200, "200 columns", id="tabs"),
        pytest.param(b"|x" * 201, "200 columns", id="pipes"),
        pytest.param(b"<html><table><tr><td>x<td colspan=999999999>x", "200 columns", id="span"),
        pytest.param(b"<html><table>" + b"<tr><td colspan=200>x" * 5001, "table cells", id="cells"),
        pytest.param(
            b"<html><table><tr><td rowspan=0>" + b"x" * 19_000 + b"<tr><td>1" * 2000, "bytes of text", id="repeats"
        ),
    ],
)
def test_a_refusal_states_the_limit(content, cause):
    with pytest.raises(LoadError, match=cause):
        read_source("book", content)


def test_files_at_the_limits_are_read():
    lines = ("x" * limits.LINE_LENGTH.most, "\t".join("x" * limits.TABLE_WIDTH.most))
    assert read_source("book", "\n".join(lines).encode()).lines == lines


def test_too_much_text_is_refused():
    with pytest.raises(LoadError, match="20,000,000 bytes"):
        read_source("book", b"x" * (limits.TEXT_SIZE.most + 1))


@pytest.mark.parametrize("side", [9_000, 14_000])
def test_a_huge_image_is_refused(press, side):
    with pytest.raises(LoadError, match="80,000,000 pixels"):
        read_source("page.png", press.saved([Image.new("1", (side, side))], "PNG"))
