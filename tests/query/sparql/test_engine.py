import csv
import io
import subprocess
import sys
from decimal import Decimal

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import Literal

from kg.errors import QueryError, RailkgError
from query.sparql import Dataset, run, spreadsheet_csv
from tests.small_graph import BASE, small_snapshot

SNAPSHOT = small_snapshot()
TEXTS = "SELECT ?clause ?text ?none { ?clause rk:text ?text } ORDER BY ?clause"


def labels(text, **options):
    return sorted(label.value for (label,) in run(SNAPSHOT, text, **options).rows())


def test_the_default_graph_is_the_union():
    assert labels("SELECT ?from { [] a rk:Book ; rdfs:label ?from }") == ["Alder Division", "Birch Division"]


@pytest.mark.parametrize("clause", [f"FROM <{BASE}book/birch>", "from<book/birch>"])
def test_from_selects_a_stored_graph(clause):
    assert labels(f"SELECT ?l {clause} {{ [] rdfs:label ?l }}") == ["Birch Division"]


def test_a_dataset_overrides_from():
    text = "SELECT ?l FROM <book/alder> { [] rdfs:label ?l }"
    assert labels(text, dataset=Dataset((f"{BASE}book/birch",) * 2)) == ["Birch Division"]
    with pytest.raises(QueryError, match="absolute IRI"):
        run(SNAPSHOT, text, dataset=Dataset(("not an IRI",)))


def test_a_query_may_redeclare_a_prefix():
    assert run(SNAPSHOT, "PREFIX rk: <x:> ASK { ?s a rk:Book }").boolean is False


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SELEC ?s", "line 1, column 1: unexpected 'SELEC'"),
        ("SELECT ?s\nWHERE {\n  ?s a rk:Rule\n  ?a ?b ?c }", "line 4, column 3: unexpected '?a'"),
        ("SELECT ?s { ?s nope:p ?o }", "line 1, column 16: the prefix 'nope:' is not declared"),
        ("ASK { FILTER(?é < 3 ?x)\n\n}", "line 1, column 21: unexpected '?x'"),
        ("ASK { ?service ?p }", "line 1, column 19: unexpected '}'"),
        ("ASK {\n", "line 1, column 6: the query ends too soon"),
        ("SELECT ?o { ?s ?p ?o } GROUP BY ?s", "variable that is unbound"),
        ("ASK { FILTER rk:nothing(1) }", "is not supported"),
        (" \n", "The query is empty"),
        ("ASK { '\udcff' }", "not valid UTF-8"),
    ],
)
def test_a_bad_query_gets_one_line(text, message):
    with pytest.raises(QueryError) as refusal:
        run(SNAPSHOT, text)
    assert message in str(refusal.value)
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize("format", ["json", "xml", "tsv"])
def test_tables_read_back_the_same(format):
    result = run(SNAPSHOT, TEXTS.replace(" ?none", ""))
    if format == "tsv":  # rdflib's reader takes U+2028 for the end of a line
        result = run(SNAPSHOT, "SELECT * { ?s rdfs:label ?l }")
    assert list(rdflib.query.Result.parse(io.BytesIO(result.serialize(format)), format=format)) == list(
        result.to_rdflib()
    )


@pytest.mark.parametrize(
    ("format", "parser"),
    [("turtle", "turtle"), ("ntriples", "nt"), ("json", "json-ld"), ("jsonld", "json-ld"), ("xml", "xml")],
)
def test_graphs_read_back_the_same(format, parser):
    result = run(SNAPSHOT, "DESCRIBE <book/alder/clause/1> <book/alder/limit/12.>")
    assert len(result.rows()) == 7
    assert set(rdflib.Graph().parse(data=result.serialize(format), format=parser)) == set(result.to_rdflib().graph)


def test_every_form_can_be_read_as_a_table():
    select, ask, graph = (run(SNAPSHOT, text) for text in (TEXTS, "ASK {}", "DESCRIBE <railroad/hill>"))
    assert (select.columns, select.rows()[0][2], select.boolean) == (("clause", "text", "none"), None, None)
    assert (ask.rows(), ask.serialize("csv"), ask.to_rdflib().askAnswer) == (
        [(Literal(True),)],
        b"boolean\r\ntrue\r\n",
        True,
    )
    assert graph.serialize("tsv").decode().endswith('#label>\t"Hill Railway"\n')


def test_rdflib_terms_keep_their_types():
    (row,) = run(SNAPSHOT, "SELECT (MAX(?v) AS ?top) { ?s rk:value ?v }").to_rdflib()
    assert row.top.toPython() == Decimal("12.5")


def test_a_format_that_cannot_hold_the_result_is_refused():
    with pytest.raises(QueryError, match="SELECT cannot be written as turtle"):
        run(SNAPSHOT, TEXTS).serialize("turtle")
    with pytest.raises(RailkgError, match=r"U\+000C"):
        run(SNAPSHOT, r"SELECT ('a\fb' AS ?x) {}").serialize("xml")


def test_csv_results_hold_no_formula():
    rows = list(csv.reader(io.StringIO(run(SNAPSHOT, TEXTS).serialize("csv").decode(), newline="")))
    assert rows[1][1].startswith("'=Stop <here>")
    assert rows[2] == [f"{BASE}book/birch/clause/1", "Passenger service ends at Quill.", ""]


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("=1+1", "'=1+1"),
        (" @a", "' @a"),
        ("-2+3", "'-2+3"),
        ("\tx", "'\tx"),
        ("-2.5", "-2.5"),
        (-3, "-3"),
        ("a=b", "a=b"),
    ],
)
def test_spreadsheet_cells(cell, written):
    assert spreadsheet_csv([[cell, None]]) == f"{written},\r\n"


@given(st.text(alphabet='=+-@ a,"\r\n\t', max_size=6))
def test_no_cell_starts_a_formula_and_none_loses_text(cell):
    ((read,),) = csv.reader(io.StringIO(spreadsheet_csv([[cell]]), newline=""))
    assert read in (cell, f"'{cell}")
    assert not read.lstrip().startswith(tuple("=+-@"))


def test_importing_is_light():
    code = "import sys, query.sparql, railkg.web; print({'rdflib', 'httpx', 'fastapi', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
