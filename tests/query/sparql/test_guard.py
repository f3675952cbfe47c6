"""SERVICE never reaches the network, and the word is otherwise free to use."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import Store

from kg.errors import QueryError
from query.sparql import QueryLimits, run
from query.sparql.tokens import tokens
from tests.loopback import listener
from tests.small_graph import small_snapshot

SNAPSHOT = small_snapshot()


@pytest.fixture(scope="module")
def listening():
    with listener() as running:
        yield running


@pytest.fixture
def trap(listening):
    listening.requests.clear()
    return listening


def unguarded(text):
    """Whether Oxigraph itself parses the query, which it then runs."""
    try:
        with suppress(OSError, RuntimeError):
            list(SNAPSHOT.store.query(text, base_iri=SNAPSHOT.base, use_default_graph_as_union=True))
    except SyntaxError:
        return False
    return True


@pytest.mark.parametrize(
    "pattern",
    [
        "SERVICE <URL> { ?a ?b ?c }",
        "sErViCe SILENT <URL> { ?a ?b ?c }",
        "SERVICE#\n<URL>{}",
        "#\rSERVICE<URL>{}",
        "SERVICE:x{}",
        "SERVICESILENT:x{}",
        "SERVICEservice:x{}",
        "OPTIONAL{?s ?p 1}SERVICE<URL>{}",
        "?s ?p -3SERVICE<URL>{}",
        "?s ?p ?o.SERVICE<URL>{}",
        "FILTER(1<2)SERVICE:x#>\n{}",
        "FILTER('a'<'b>')SERVICE<URL>{}#'\n",
        "FILTER NOT EXISTS { SERVICE <URL> {} }",
        "{ SELECT * { SERVICE <URL> {} } }",
    ],
)
def test_service_that_oxigraph_would_call_is_refused(trap, pattern):
    text = f"PREFIX : <URL> PREFIX service: <URL> SELECT * {{ {pattern} }}".replace("URL", trap.url)
    with pytest.raises(QueryError):
        run(SNAPSHOT, text)
    assert not trap.requests
    unguarded(text)
    assert trap.requests


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"SERV\U00000049CE", r"servic\u0065", "ſERVICE", "ＳERVICE"])
def test_escaped_service_is_refused(trap, word):
    with pytest.raises(QueryError):
        run(SNAPSHOT, f"SELECT * {{ {word} <{trap.url}> {{}} }}")
    assert not trap.requests


def test_refusal_names_service_and_its_place(trap):
    with pytest.raises(QueryError, match=r"^SERVICE is not allowed \(line 2, column 3\)"):
        run(SNAPSHOT, f"SELECT ?service {{\n  service <{trap.url}> {{}} }}")


@pytest.mark.parametrize(
    "text",
    [
        'ASK { ?s rk:text ?t FILTER CONTAINS(?t, "service") }',
        "ASK { BIND('''it's SERVICE <x:y> {}''' AS ?t) }",
        r'ASK { BIND("\u0053ERVICE" AS ?t) FILTER(?t = "SERVICE") }',
        "ASK { ?service ?SERVICE $inService } # SERVICE <x:y> {}",
        "ASK { BIND(1 AS ?service) BIND(2 AS ?Service) BIND(3 AS ?sqqqice) }",
        "ASK { OPTIONAL { <service:a> <http://example.org/service#service> _:service } }",
        "PREFIX service: <x:> ASK { OPTIONAL { service:service rk:inService 'a'@en-service } }",
        "ASK { OPTIONAL { ?insert rk:load ?from } FILTER('DROP ALL' != 'FROM') }",
    ],
)
def test_the_word_works_where_it_is_not_the_keyword(text):
    assert run(SNAPSHOT, text).boolean is True


BEFORE = ["", "?s ?p ?o", "?s ?p -3", "?s ?p true", "?s ?p :a", "?s ?p 'a'", "?s ?p 'a'@en", "?s ?p ?o;", "{}", "[]"]
BEFORE += ["FILTER(1<2)", "FILTER('a'<'b>')", "BIND('''", 'BIND("', "BIND(<x:", "OPTIONAL{?s ?p ?", r"?s ?p :a\#", "#"]
GLUE = ["", " ", ".", "\n", "\r", "#'\n", ":", "\\", "_:"]
WORDS = ["SERVICE", "service", "SerVice SILENT", "SERVICESILENT", r"\u0053ERVICE", r"ser\u0076ice"]
AFTER = ["<URL>{}", ":x{}", " service:x {}", ":x ?p ?o", "", "}", "''' AS ?v)", '" AS ?v)', "> AS ?v)", "#>\n:x{}"]
PIECES = st.tuples(*map(st.sampled_from, (BEFORE, GLUE, WORDS, GLUE, AFTER))).map("".join)


@settings(max_examples=600)
@given(pieces=st.lists(PIECES, min_size=1, max_size=2))
def test_guard_agrees_with_oxigraph(listening, pieces):
    prefixes = "".join(f"PREFIX {name}: <URL> " for name in ("", "service", "SERVICE", "trueSERVICE"))
    text = f"{prefixes} SELECT * {{ {' '.join(pieces)}\n}}".replace("URL", listening.url)
    listening.requests.clear()
    try:
        accepted = run(SNAPSHOT, text).form == "select"
    except QueryError:
        accepted = False
    assert not listening.requests
    if not accepted and unguarded(text) and not listening.requests:
        # A call that nothing leads up to is never made, so the keyword is looked for in what would be run.
        with pytest.raises(SyntaxError):
            Store().query(text.replace("SERVICE", "SERVIZE").replace("ice", "ize"), base_iri=SNAPSHOT.base)


@pytest.mark.parametrize(
    "text",
    ["LOAD <URL>", "PREFIX a: <x:> insert data { a:a a:b a:c }", "# note\nDROP ALL", "DELETE WHERE { ?s ?p ?o }"],
)
def test_updates_are_refused(trap, text):
    with pytest.raises(QueryError, match=r"^Updates are not allowed"):
        run(SNAPSHOT, text.replace("URL", trap.url))
    assert not trap.requests


def test_from_reads_neither_the_network_nor_a_file(trap, tmp_path):
    (tmp_path / "a.nt").write_text("<x:a> <x:b> <x:c> .\n")
    for source in (trap.url, (tmp_path / "a.nt").as_uri()):
        assert run(SNAPSHOT, f"ASK FROM <{source}> {{ ?s ?p ?o }}").boolean is False
        assert run(SNAPSHOT, f"ASK FROM NAMED <{source}> {{ GRAPH ?g {{ ?s ?p ?o }} }}").boolean is False
    assert not trap.requests


def test_limits_on_size_and_nesting():
    limits = QueryLimits(query_bytes=40, nesting=3)
    assert run(SNAPSHOT, "ASK {{{ BIND('((((' AS ?a) }}{}{}}", limits=QueryLimits(nesting=4)).boolean
    with pytest.raises(QueryError, match="nested more than 3 deep at line 1, column 8"):
        run(SNAPSHOT, "ASK {{{{}}}}", limits=limits)
    with pytest.raises(QueryError, match="48 bytes long; the limit is 40"):
        run(SNAPSHOT, "ASK {} #" + "é" * 20, limits=limits)


def test_depth_that_no_bracket_count_sees_does_not_overflow_the_stack():
    assert run(SNAPSHOT, "ASK { FILTER(" + "!" * 90_000 + "true) }").boolean is True
    with pytest.raises(QueryError):  # what looks like an IRI is a comparison
        run(SNAPSHOT, "ASK { FILTER(1<" + "(" * 20_000 + "1" + ")" * 20_000 + ">2) }")


@given(st.text(alphabet="\"'<>#\\?:.-a{} \n", max_size=30))
def test_any_text_is_tokenised_and_refused_in_one_line(text):
    assert all(token[0] for token in tokens(text))
    with pytest.raises(QueryError) as refusal:
        run(SNAPSHOT, text)
    assert str(refusal.value).isprintable()
