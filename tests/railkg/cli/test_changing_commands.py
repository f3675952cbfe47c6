"""The commands that change a library, and what they make of a hostile book."""

import csv
import io
import json
import re
import subprocess

import httpx
import pytest

from loaders.cleaning import plain_characters
from railkg import Library
from tests.railkg.cli.conftest import Command

SUSPECT = "What may a Mk-4 haul from Borax to Borax Jct.?"
CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202e]")
HOSTILE = """HILL & VALE RAILROAD COMPANY

HILL DIVISION SPECIAL INSTRUCTIONS

No. 2

EFFECTIVE SUNDAY, MAY 7, 1950

SPECIAL INSTRUCTIONS—ASH SUBDIVISION

RULE 30. At Ashby the \x1b[31mbell\x1b[0m must ring.\x1b]0;title\x07 See \u202e<script>x</script> and [this](y).

RULE 535. Spring switches are located as follows:

| Location | | Normal Position |
|---|---|---|
| Ashby | =SUM(A1) | @Main track |
| Birchley | +East end siding | Main track |
"""


@pytest.fixture(scope="module")
def hostile_book(tmp_path_factory):
    path = tmp_path_factory.mktemp("hostile") / "=hill\x1b[2J.txt"
    path.write_text(HOSTILE, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def hostile(hostile_book):
    Library(hostile_book.parent / "library").add(hostile_book)
    return Command(hostile_book.parent, hostile_book.parent / "library")


def ids(railkg):
    return [book["id"] for book in json.loads(railkg("books", "--json")[0])]


def test_a_correction_is_used_said_and_kept_until_withdrawn(own):
    def asked():
        reply = json.loads(own("ask", "--json", SUSPECT)[0])
        assert "8700" in reply["citations"][0]["quote"]
        return reply["answer"]["value"], " ".join(reply["warnings"])

    own("correct", "1957", 213, "| Mk-4 | 2220 to 2239..... | 6200 | 6800 | 2800 | 3700 |")
    assert own("rebuild")[0].count("Rebuilt") == 2
    assert asked() == (3700, "A correction of the book was used in reading line 213.")
    own("correct", "1957", 213, "--withdraw")
    assert asked()[0] == 8700


def test_remove(own):
    assert "Removed B&R Alkali Division Special Rules No. 7" in own("remove", "1946")[0]
    assert ids(own) == ["br-alkali-1957"]
    assert own("sparql", "ASK { ?a rk:supersedes|rk:samePlace ?b }")[0] == "false\n"


def test_the_sample_stands_in_only_until_a_book_is_added(newcomer, hostile_book):
    out, err = newcomer("books")
    assert "br-alkali-1946" in out
    assert "invented sample" in err
    newcomer("remove", "br-alkali-1946", status=1)
    assert not CONTROLS.search("".join(newcomer("add", hostile_book)))
    assert ids(newcomer) == ["hv-hill-1950"]
    assert newcomer("ask", "Rule 10R")[0].startswith("Not found")


def test_a_library_that_is_named_never_falls_back_on_the_sample(newcomer, tmp_path):
    assert "no books" in newcomer("ask", "Rule 11", "--library", tmp_path / "none", status=1)[1]
    assert newcomer("books", "--json", "--library", tmp_path / "none")[0] == "[]\n"
    assert "no library" in newcomer("serve", "--port", 0, "--library", tmp_path / "none", status=1)[1]
    assert not (tmp_path / "none").exists()


def test_an_empty_library_is_served(own):
    own("remove", "1946")
    own("remove", "1957")
    with own.start("serve", "--port", 0, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stderr.readline())[0]
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                assert client.get("/").status_code == 200
                assert client.get("/sparql", params={"query": "ASK { ?a a rk:Book }"}).json()["boolean"] is False
                assert client.get("/api/ask", params={"q": "Rule 11"}).json()["status"] == "not_found"
        finally:
            server.terminate()


@pytest.mark.parametrize(
    "words",
    [
        ["books"],
        ["ask", "--explain", "Rule 30 \x1b\x07"],
        ["ask", "--json", "Rule 30 \x9b"],
        ["show", "30"],
        ["brief", "Ashby"],
        ["brief", "Ashby", "--format", "html"],
        ["facts", "--format", "csv"],
        ["sparql", "SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }"],
        ["sparql", "--format", "tsv", "SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }"],
    ],
)
def test_control_characters_never_reach_the_terminal(hostile, words):
    out, err = hostile(*words)
    assert out
    assert not CONTROLS.search(out + err)
    assert "[31m" not in out or "--json" in words  # whose quote is exact, and escaped


def test_an_error_does_not_echo_control_characters(hostile):
    assert not CONTROLS.search(hostile("add", "missing\x1b[2J.txt", status=1)[1])
    assert not CONTROLS.search(hostile("books", "--\x1b[2J\x07", status=2)[1])


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        ("the \x1b[1;31mbell\x1b[0m", "the bell"),
        ("a\x1b]0;title\x07b", "ab"),
        ("a\x1b]8;;link\x1b\\b\x1b(Bc", "abc"),
        ("a\x1b] never ended", "a] never ended"),
    ],
)
def test_escape_sequences_go_whole(line, plain):
    assert plain_characters(line) == plain


def test_a_books_markup_stays_text_in_a_brief(hostile):
    page, markdown = (hostile("brief", "Ashby", "--format", format)[0] for format in ("html", "markdown"))
    assert "&lt;script&gt;" in page
    assert "<script>" not in page
    assert r"\<script\>" in markdown
    assert r"\[this\]" in markdown


def test_no_cell_of_the_csv_is_a_formula(hostile):
    cells = [cell for row in csv.reader(io.StringIO(hostile("facts", "--format", "csv")[0])) for cell in row]
    assert any("SUM(A1)" in cell for cell in cells)
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []
