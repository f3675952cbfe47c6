import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.errors import LoadError
from loaders.formats import read_source

LINES = ("ALKALI SUBDIVISION—SPECIAL RULES", "", "5 (R). The engineer’s “clear” applies at Café Spur…", "Borax\t25\t")
BOOK = "\n".join(LINES) + "\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_note(encoding):
    source = read_source("book.txt", BOOK.encode(encoding))
    assert (source.lines, source.notes, source.format, source.pages) == (LINES, (), "text", None)


@pytest.mark.parametrize(
    ("text", "encoding", "named"),
    [
        (BOOK, "cp1252", "Windows-1252"),
        (BOOK, "mac_roman", "Mac OS Roman"),
        ("Stop 1½ miles from Cañon, on the 10° curve.\n", "cp437", "437"),
        ("Поезд должен остановиться перед входным светофором станции и ждать разрешения.\n" * 4, "cp1251", "1251"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_said(text, encoding, named):
    source = read_source("book.txt", text.encode(encoding))
    assert list(source.lines) == text.splitlines()
    assert named in source.notes[0]
    assert "guess" in source.notes[0]


def test_a_bad_byte_costs_one_character_and_is_located():
    source = read_source("book.txt", BOOK.encode().replace(b"25", b"2\xff5"))
    assert source.lines == (*LINES[:3], "Borax\t2\ufffd5\t")
    assert "line 4" in source.notes[0]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_only_line_ends_end_lines(ending):
    lines = ("one\x0cstill one", "\x0c", "two\x0b\x1c\x85\u2028still two", "\xa0 three ")
    assert read_source("book.txt", ending.join(lines).encode()).lines == lines


@pytest.mark.parametrize("content", [b"", b" \r\n\t\n", b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_empty_file_is_refused(content):
    with pytest.raises(LoadError, match=r"book\.txt: it is empty"):
        read_source("book.txt", content)


@pytest.mark.parametrize("content", [bytes(range(256)) * 4, b"\x7fELF\x02\x01\x01" + bytes(90) + b"x", bytes(500)])
def test_a_binary_file_is_refused(content):
    with pytest.raises(LoadError, match="binary"):
        read_source("book.txt", content)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("BOOK.MD", b"# Rules", "markdown"),
        ("no suffix", b"Rules", "text"),
        ("règles #1 (copy) 100%.", b"Rules", "text"),
        ("misnamed.pdf", b"Rules", "text"),
        ("misnamed.html", b"Rules\nin plain text", "text"),
        ("ocr.txt", b"<b>Rules</b>", "text"),
        ("ocr.md", b"<table><tr><td>Rules", "markdown"),
        ("about.txt", b"A PDF begins with %PDF-1.4.", "text"),
        ("saved.txt", b"\xef\xbb\xbf<!-- saved -->\n<!DOCTYPE HTML><p>Rules", "html"),
        ("saved", "<html><p>Rules".encode("utf-16"), "html"),
        ("fragment.htm", b"Rules<br>More", "html"),
    ],
)
def test_content_tells_the_format_before_the_name_does(name, content, expected):
    source = read_source(name, content)
    assert (source.name, source.format) == (name, expected)


@pytest.mark.parametrize(("content", "remedy"), [(b"{\\rtf1 Rules}", "DOCX"), (b"\x1f\x8b\x08", "unpack")])
def test_a_format_that_is_not_read_gets_a_remedy(content, remedy):
    with pytest.raises(LoadError, match=remedy):
        read_source("book.txt", content)


def test_a_name_cannot_put_control_characters_in_a_message():
    with pytest.raises(LoadError) as refusal:
        read_source("a\x1b[2J\n.txt", b"")
    assert str(refusal.value).isprintable()


@given(
    st.lists(st.text(st.characters(categories=["L", "N", "P", "Zs"]))),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_lines_come_back_exactly(lines, ending, encoding):
    lines = ("Rules", *lines)
    assert read_source("book.txt", (ending.join(lines) + ending).encode(encoding)).lines == lines
