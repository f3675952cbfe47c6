"""SHACL and HermiT pass the sample, and catch what is planted in it."""

import pytest
from pyoxigraph import Literal, NamedNode, Triple

from kg.triples.writer import term
from kg.validation import consistency, shape_violations

FACT = NamedNode("https://example.org/fact")


def test_the_sample_is_valid_and_consistent(sample_library, program):
    program("java")
    check = sample_library.check()
    assert (check.violations, check.consistent, check.is_valid) == ((), True, True)


@pytest.mark.parametrize(("name", "value"), [("value", Literal(-5)), ("firstLine", Literal(99999))])
def test_a_planted_violation(sample_library, name, value):
    limit = NamedNode(next(sample_library.facts(kind="speed_limit"))["iri"])
    triples = [quad.triple for quad in sample_library._desk().snapshot.store]
    kept = [each for each in triples if (each.subject, each.predicate) != (limit, term(name))]
    violations = shape_violations([*kept, Triple(limit, term(name), value)])
    assert violations
    assert all(each.startswith(f"{limit.value}:") for each in violations)


def test_a_planted_clash(program):
    program("java")
    assert consistency([Triple(FACT, term("rdf:type"), term(name)) for name in ("SpeedLimit", "Station")]) is False
