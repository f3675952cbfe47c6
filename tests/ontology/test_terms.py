"""The vocabulary: complete, true to ERA, and the only source of the terms that the code writes."""

import ast
import re
from pathlib import Path
from typing import get_args

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS

import ontology
from kg.triples.writer import property_name
from loaders import fact
from loaders.knowledge import load
from ontology.graph import coded, ontology_graph, shapes_graph, vocabulary
from ontology.namespaces import PREFIXES, VOCABULARY
from ontology.reasoning import class_closure

ROOT = Path(ontology.__file__).parents[1]
ERA, RK = rdflib.Namespace(PREFIXES["era"]), vocabulary()
GRAPH = ontology_graph()
NAMES = {str(term).removeprefix(VOCABULARY) for term in GRAPH.subjects(RDF.type) if term.startswith(VOCABULARY)}
KINDS = {str(GRAPH.value(kind, RK.code)) for kind in GRAPH.transitive_subjects(RDFS.subClassOf, RK.Fact)}


def written(prefix):
    """The terms with this prefix in the product's code, queries and templates."""
    packages = (ROOT / name for name in ("kg", "query", "railkg"))
    paths = [path for package in packages for path in package.rglob("*") if path.suffix in (".py", ".rq", ".html")]
    return {name for path in paths for name in re.findall(rf"\b{prefix}:([A-Za-z]\w*)", path.read_text("utf-8"))}


def mentioned(graph, namespace):
    return {
        term for triple in graph for term in triple if isinstance(term, rdflib.URIRef) and term.startswith(namespace)
    }


@pytest.fixture(scope="module")
def era(era_ontology):
    return rdflib.Graph().parse(era_ontology)


def test_every_term_is_labelled_and_defined():
    terms = mentioned(GRAPH, VOCABULARY) - {rdflib.URIRef(VOCABULARY)}
    assert len(terms) > 200
    assert [term for term in terms if not (GRAPH.value(term, RDFS.label) and GRAPH.value(term, RDFS.comment))] == []


def test_every_term_in_the_code_and_shapes_exists():
    shapes = shapes_graph()
    in_shapes = {term.removeprefix(VOCABULARY) for term in mentioned(shapes, VOCABULARY) - set(shapes.subjects())}
    assert len(written("rk")) > 30
    assert (written("rk") | in_shapes) - NAMES <= {"search"}


def test_every_era_term_exists_undeprecated(era):
    used = mentioned(GRAPH, str(ERA)) | {ERA[name] for name in written("era")}
    assert len(used) > 15
    assert [term for term in used if not era.value(term, RDF.type) or era.value(term, OWL.deprecated)] == []


def test_the_restated_hierarchy_is_eras_own(era):
    restated = [(below, above) for below, above in GRAPH.subject_objects(RDFS.subClassOf) if below.startswith(ERA)]
    assert restated
    assert [pair for pair in restated if pair[1] not in set(era.transitive_objects(pair[0], RDFS.subClassOf))] == []


def test_the_closure():
    above = set(class_closure()[str(RK.Station)])
    assert {str(RK.Station), str(RK.Place), str(ERA.OperationalPoint), str(ERA.Feature)} <= above
    assert str(ERA.Siding) not in class_closure()[str(RK.Track)]


def test_stations_are_operational_points_with_no_reasoner(sample_library):
    found = sample_library.sparql("SELECT ?name { ?x a era:OperationalPoint ; rdfs:label ?name }")
    names = {str(row.name) for row in found}
    assert {"Alkali", "Mirage", "Pinyon Summit"} <= names
    assert "Borax Branch" not in names


def reader_calls():
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "loaders" / "facts").glob("*.py"))
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]


def strings(nodes):
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def test_every_kind_that_a_reader_names_has_a_class():
    making = [call for call in reader_calls() if ast.unparse(call.func).lower().rpartition(".")[2] == "fact"]
    kinds = strings(call.args[0] for call in making if call.args) | {each["kind"] for each in load("lists")["list"]}
    assert len(kinds) > 25
    assert kinds - {""} <= KINDS


def test_every_detail_that_a_reader_names_has_a_property():
    given = [word.value for call in reader_calls() for word in call.keywords if word.arg == "details"]
    parts = [node for value in given for node in ast.walk(value)]
    details = strings(key for node in parts if isinstance(node, ast.Dict) for key in node.keys)
    details |= strings(node.elts[0] for node in parts if isinstance(node, ast.Tuple) and len(node.elts) == 2)
    for each in load("lists")["list"]:
        details |= {*each.get("details", ()), *each.get("columns", ()), *filter(None, [each.get("lead_as")])}
    assert len(details) > 25
    assert set(map(property_name, details)) - NAMES == set()


@pytest.mark.parametrize(
    ("code_list", "codes"),
    [
        ("Direction", get_args(fact.Direction)),
        ("TrainType", get_args(fact.Train)),
        ("Running", get_args(fact.Running)),
        ("Bound", get_args(fact.Bound)),
        ("Scope", get_args(fact.Scope)),
        ("Unit", ["mph", "ton", "Ms", "lb", "psi", "ft", "in", "mi", "car", "hp", "percent", "minute"]),
    ],
)
def test_every_code_has_its_own_term(code_list, codes):
    assert len({coded(code_list, code) for code in codes}) == len(codes)
