"""The graph that books compile to."""

import io

import pytest
from pyoxigraph import BlankNode, Literal, RdfFormat, parse

from kg.iris import slug
from railkg import Library
from tests.serving import SAMPLE


def column(library, query):
    return sorted(str(row[0]) for row in library.sparql(query))


def exported(library, **options):
    written = io.BytesIO()
    library.export(written, format="nquads", **options)
    return list(parse(written.getvalue(), RdfFormat.N_QUADS))


def test_no_blank_nodes_and_no_triple_in_two_graphs(sample_library):
    quads = exported(sample_library)
    assert not [quad for quad in quads if isinstance(quad.subject, BlankNode) or isinstance(quad.object, BlankNode)]
    assert len({quad.triple for quad in quads}) == len(quads) > 5000


def test_no_text_leaves_no_sentence(sample_library):
    def sentences_left(quads):
        said = "\n".join(quad.object.value for quad in quads if isinstance(quad.object, Literal))
        lines = (line for path in SAMPLE for line in path.read_text("utf-8").split("\n"))
        # Headings and column headers stay, since a cell means nothing without them.
        sentences = (line.split() for line in lines if line.endswith((".", ":", ";", '"')))
        runs = {" ".join(words[at : at + 8]) for words in sentences for at in range(len(words) - 7)}
        return sorted(run for run in runs if run in said)

    bare = exported(sample_library, text=False)
    assert len(sentences_left(exported(sample_library))) > 100
    assert sentences_left(bare) == []
    assert any(quad.object == Literal(251000) for quad in bare)


def test_a_cell_keeps_its_row_and_column(sample_library):
    query = 'SELECT ?header { ?cell rk:text "8700" ; rk:column/rdfs:label ?header ; rk:row/rk:firstLine 213 }'
    assert column(sample_library, query) == ["Borax to Borax Jct."]


@pytest.mark.parametrize(
    ("number", "classes"), [(2219, ["MK 63", "Mk-3"]), (2220, ["MK 63", "Mk-4"]), (6012, ["DF-2"]), (2240, [])]
)
def test_a_number_resolves_to_its_class(sample_library, number, classes):
    query = f"""SELECT ?label {{ ?class a rk:EngineClass ; rdfs:label ?label ;
        rk:numberRange [ rk:firstNumber ?first ; rk:lastNumber ?last ]
        FILTER (?first <= {number} && {number} <= ?last) }}"""
    assert column(sample_library, query) == classes


def test_cancelling_a_paragraph_amends_and_cancelling_a_rule_repeals(sample_library):
    changed = "SELECT DISTINCT ?label {{ ?rule eli:{} ?base . ?base rdfs:label ?label }}"
    repealed = column(sample_library, changed.format("repeals"))
    assert repealed == ["Rule 2 (A)", "Rule 2 (B)"]
    assert {"Rule 221", "Rule 807"} <= set(column(sample_library, changed.format("amends")))


def test_editions_are_chained(sample_library):
    ((later, earlier),) = sample_library.sparql("SELECT ?a ?b { ?a rk:supersedes ?b ; rk:previousEdition ?b }")
    assert (later.rpartition("/")[2], earlier.rpartition("/")[2]) == ("br-alkali-1957", "br-alkali-1946")


def test_editions_share_their_stations(sample_library):
    query = 'SELECT (COUNT(?station) AS ?n) { ?station rk:samePlace/rdfs:label "Tincal" }'
    assert column(sample_library, query) == ["2"]


@pytest.mark.parametrize(
    ("name", "is_linked"),
    [("Ogden", True), ("Garfield", False), ("Midvale", False), ("Caliente", False), ("Pullman", False)],
)
def test_namesakes_in_the_real_books(real_library, name, is_linked):
    stations = f'?station a rk:Station ; rdfs:label "{name}"'
    named = column(real_library, f"SELECT ?station {{ {stations} }}")
    shared = column(real_library, f"SELECT ?place {{ {stations} ; rk:samePlace ?place }}")
    assert len(named) > 1
    assert (len(shared), len(set(shared))) == ((len(named), 1) if is_linked else (0, 0))


def test_a_book_with_no_title_page_goes_by_its_file(tmp_path):
    (tmp_path / "Yard Notes.txt").write_text("the bell is rung when an engine is about to move.\n")
    library = Library(tmp_path / "library")
    library.add(tmp_path / "Yard Notes.txt")
    assert [(book["id"], book["label"]) for book in library.books()] == [("yard-notes", "Yard Notes.txt")]
    assert library.ask("When is the bell rung?").citations[0].line_start == 1


def test_slugs_are_readable_and_keep_long_or_foreign_texts_apart():
    assert slug("Cañon Jct. (East)") == "canon-jct-east"
    assert len({slug(text) for text in ("a" * 80, "a" * 81, "東", "西", "")} - {""}) == 5
