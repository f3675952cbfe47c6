"""rk:matches and rk:score, through the endpoint."""


def texts(server, condition, order=""):
    found = server.query(f"SELECT ?t {{ ?c a rk:Clause ; rk:text ?t FILTER({condition}) }} {order}").raise_for_status()
    return [row["t"]["value"] for row in found.json()["results"]["bindings"]]


def test_matches_needs_every_word_in_some_inflection(server):
    engines, trains = (set(texts(server, f"rk:matches(?c, '{word}')")) for word in ("Engines", "train"))
    assert set(texts(server, "rk:matches(?c, 'train, engine ?')")) == engines & trains
    assert set() < engines & trains < engines
    assert all("engin" in text.lower() for text in engines)


def test_a_phrase(server):
    assert texts(server, """rk:matches(?c, '"must not"')""")
    assert not texts(server, """rk:matches(?c, '"not must"')""")


def test_score_ranks_as_the_index_does(server, served):
    best = served.search.lexical({"whistle": 1, "crossing": 1}, None, 1, context_weight=0)[0][1]
    assert float(server.value("SELECT (MAX(rk:score(?c, 'whistle crossing')) AS ?top) { ?c ?p ?o }")) == best


def test_search_joins_with_rules_and_facts(server):
    assert server.query("ASK { ?rule a rk:Rule FILTER rk:matches(?rule, 'whistle') }").json()["boolean"]
    assert server.query("ASK { ?fact a rk:Fact ; ?p ?c FILTER rk:matches(?c, 'engines') }").json()["boolean"]


def test_no_words_or_wrong_arguments_match_nothing(server):
    assert not texts(server, "rk:matches(?c, '') || rk:matches(?t, 'train') || rk:matches(?c)")
