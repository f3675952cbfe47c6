"""The commands that read a library, as a user runs them."""

import csv
import io
import json
import os
import pty
import subprocess
from contextlib import suppress

import pytest
import rdflib

RATING = "What may engine 2210 haul from Alkali to Pinyon Summit?"
BOOKS = "SELECT ?label { ?book a rk:Book ; rdfs:label ?label }"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["ask", RATING], ["1200 tons", "alkali-division-1946.txt, line 233"]),
        (["ask", "Rule", "4321"], ["Not found."]),
        (["show", "10R"], ["3000 feet", "It changes Rule 10 (H)."]),
        (["show", "air brake rule 2", "--book", "1957"], ["80 pounds"]),
        (["brief", "Dry", "Wells", "--book", "1957"], ["five minutes", "[line 116]"]),
        (["compare", "Rule 103"], ["[-ten-] {+five+}"]),
        (["compare", "1946", "1957"], ["Rules added", "Rules dropped", "Facts changed"]),
        (["facts", "--kind", "brake pipe pressure"], ["90 psi", "80 psi"]),
        (["check", "--quick"], ["line 213: 8700"]),
        (["books"], ["br-alkali-1946", "effective 1957-04-28"]),
        (["sparql", BOOKS], ["Special Rules No. 7"]),
        (["--help"], ["Examples:", "never for operating trains"]),
    ],
)
def test_results_go_to_standard_output_in_80_plain_columns(railkg, words, expected):
    out, err = railkg(*words)
    assert [each for each in expected if each in " ".join(out.split())] == expected
    assert max(map(len, out.splitlines())) <= 80
    assert "\x1b" not in out
    assert err == ""


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ask", ""], "empty"),
        (["ask", "--as-of", "banana", "fusee"], "not a date"),
        (["ask", "--book", "Coast", "fusee"], "No book matches"),
        (["show", "4321"], "no Rule 4321"),
        (["brief", "Mirag"], "Did you mean Mirage?"),
        (["compare", "1946", "1946"], "two different books"),
        (["facts", "--kind", "menus"], "no kind of fact"),
        (["facts", "--engine", "Z-99"], "no engine"),
        (["sparql", "SELECT ?x {"], "line 1, column 12"),
        (["sparql", "missing.rq"], "no file missing.rq"),
        (["export", "-o", "missing/graph.ttl"], "Cannot write"),
        (["remove", "alkali"], "matches several books"),
        (["correct", "1946", "9999", "text"], "no line 9999"),
        (["add", "missing.txt"], "Cannot read"),
    ],
)
def test_a_failure_is_one_line_and_status_1(own, words, cause):
    out, err = own(*words, status=1)
    assert out == ""
    assert err.startswith("railkg: ")
    assert cause in err
    assert err.count("\n") == 1


@pytest.mark.parametrize(
    "words",
    [["ask"], ["fly"], ["compare"], ["facts", "--format", "xls"], ["correct", "1946", "5"], ["serve", "--port", "-1"]],
)
def test_wrong_usage_is_status_2(railkg, words):
    out, err = railkg(*words, status=2)
    assert out == ""
    assert "Usage:" in err


def test_a_reply_as_json(railkg):
    reply = json.loads(railkg("ask", "--json", RATING)[0])
    assert (reply["question"], reply["status"]) == (RATING, "answered")
    assert (reply["answer"]["value"], reply["answer"]["unit"]) == (1200, "ton")
    assert {"iri", "label", "file", "line_start", "line_end", "quote"} <= reply["citations"][0].keys()


def test_the_query_explained_can_be_run(railkg):
    out, _ = railkg("ask", "--explain", RATING)
    table, _ = railkg("sparql", "--format", "csv", "-", stdin=out[out.index("PREFIX") :])
    assert next(csv.DictReader(io.StringIO(table)))["value"] == "1200"


def test_one_reply_a_line_whatever_the_lines_hold(railkg):
    questions = f"\ufeff{RATING}\r\n\n{'x' * 3000}\nRule 10R"
    replies = [json.loads(line) for line in railkg("ask", "--json", "-", stdin=questions)[0].splitlines()]
    assert [reply["status"] for reply in replies] == ["answered", "not_found", "not_found", "answered"]
    assert len(railkg("ask", "-", stdin=questions)[0].splitlines()) == 4


@pytest.mark.parametrize(
    ("options", "lines"),
    [
        (["--kind", "tonnage_rating", "--engine", "2220", "--book", "1957"], {213}),
        (["--kind", "track-restriction", "--place", "mirage"], {175, 176, 159}),
        (["--kind", "close_clearance", "--place", "Borax Branch"], {199}),
        (["--kind", "detector", "--book", "1946"], set()),
    ],
)
def test_fact_filters(railkg, options, lines):
    out, _ = railkg("facts", "--format", "jsonl", *options)
    assert {json.loads(line)["line_start"] for line in out.splitlines()} == lines


@pytest.mark.parametrize(
    ("format", "expected"),
    [("markdown", "\n### Speed limit\n"), ("html", "<h2>B&amp;R Alkali"), ("json", '"title": "Mirage"')],
)
def test_brief_formats(railkg, format, expected):
    assert expected in railkg("brief", "Mirage", "--format", format)[0]


def test_export_goes_by_the_files_ending(railkg, tmp_path):
    assert railkg("export", "--book", "1946", "-o", tmp_path / "graph.nt") == ("", "")
    graph = rdflib.Graph().parse(tmp_path / "graph.nt", format="nt")
    assert (None, None, rdflib.Literal(169000)) in graph
    assert (None, None, rdflib.Literal(251000)) not in graph


@pytest.mark.parametrize("words", [["facts"], ["export"], ["books"], ["sparql", "SELECT * { ?s ?p ?o }"]])
def test_a_closed_pipe_is_no_failure(railkg, words):
    with railkg.start(*words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("variables", "in_colour"), [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)]
)
def test_colour_on_a_terminal(railkg, variables, in_colour):
    screen, terminal = pty.openpty()
    shown = b""
    with railkg.start("ask", RATING, variables={"TERM": "xterm"} | variables, stdout=terminal):
        os.close(terminal)
        with suppress(OSError):  # how Linux ends a terminal's output
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"1200 tons" in shown
    assert (b"\x1b[" in shown) == in_colour
