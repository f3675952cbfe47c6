"""Writes the pages that are made from the code: python docs/generate.py. A test fails when one is out of date."""

from collections.abc import Iterator
from pathlib import Path

import click
from rdflib import OWL, RDF, RDFS, SKOS, Graph, Literal
from rdflib.term import Node

import ontology
from ontology.graph import ontology_graph, vocabulary
from ontology.namespaces import PREFIXES, VOCABULARY
from query.examples import examples
from railkg.cli.app import app

NOTICE = "<!-- Written by docs/generate.py. Edit its source, not this page. -->"
TERM_FILES = {
    "books": "Books",
    "places": "Places",
    "equipment": "Equipment",
    "facts": "What any fact can say",
    "kinds": "Kinds of fact",
    "codes": "Code lists",
    "about": "Annotations and functions",
}


def cli_reference() -> Iterator[str]:
    yield "# Commands"
    yield (
        "Results go to standard output; progress, warnings and errors go to standard error. The exit status is 0 when\n"
        "done (also for a question that the books do not answer), 1 on failure and 2 on wrong usage.\n"
        "[Settings](python.md#settings) lists the environment variables."
    )
    root = click.Context(app, info_name="railkg", terminal_width=80, **app.context_settings)
    yield f"```text\n{app.get_help(root)}\n```"
    for name, command in app.commands.items():
        yield f"## {name}"
        yield f"```text\n{command.get_help(click.Context(command, parent=root, info_name=name))}\n```"


def vocabulary_reference() -> Iterator[str]:
    graph, rk = ontology_graph(), vocabulary()

    def names(term: Node, *links: Node) -> str:
        found = sorted(each for link in links for each in graph.objects(term, link))
        return ", ".join(f"`{each if isinstance(each, Literal) else graph.qname(str(each))}`" for each in found)

    def meaning(term: Node) -> str:
        marks = " *Derived.*" * ((term, rk.derived, None) in graph) + " *Wording.*" * (
            (term, rk.carriesWording, None) in graph
        )
        return str(graph.value(term, RDFS.comment) or graph.value(term, RDFS.label)).replace("|", "\\|") + marks

    tables = (
        (
            [OWL.Class],
            "Class",
            {"Under": [RDFS.subClassOf], "Close to": [SKOS.closeMatch, SKOS.broadMatch], "Code": [rk.code]},
        ),
        (
            [OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty],
            "Property",
            {"Of": [RDFS.domain], "Value": [RDFS.range]},
        ),
        ([OWL.NamedIndividual], "Member", {"Code": [rk.code]}),
    )
    yield "# Vocabulary"
    yield (
        f"`rk:` is `{VOCABULARY}`. [The data model](data-model.md) explains how the terms fit together.\n"
        "*Derived* properties are worked out, not stated by a book.\n"
        "`export --no-text` leaves out those marked *Wording*."
    )
    for file, title in TERM_FILES.items():
        own = Graph().parse(Path(ontology.__file__).parent / "terms" / f"{file}.ttl")
        yield f"## {title}"
        for types, heading, columns in tables:
            terms = sorted({term for each in types for term in own.subjects(RDF.type, each)}, key=str)
            rows = [
                [f"`{graph.qname(str(term))}`", meaning(term), *(names(term, *links) for links in columns.values())]
                for term in terms
            ]
            if rows:
                header = [heading, "Meaning", *columns]
                yield "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def sparql_recipes() -> Iterator[str]:
    yield "# SPARQL recipes"
    yield (
        "Run a query with `railkg sparql`, on the reader's `/query` page, or at the [endpoint](serving.md).\n"
        "The default graph is the whole library. Each recipe is also a file in `query/examples/`."
    )
    yield "```sh\nrailkg sparql 'SELECT ?name { ?x a era:OperationalPoint ; rdfs:label ?name } LIMIT 5'\n```"
    yield "These prefixes are declared: " + ", ".join(f"`{prefix}:`" for prefix in PREFIXES) + "."
    yield (
        "Put `BIND` after the triple patterns. Oxigraph does not join across one, so patterns that follow it can be\n"
        "multiplied out first, and a query of milliseconds then takes minutes."
    )
    for example in examples():
        yield f"## {example.title}"
        yield "```sparql\n" + example.text.partition("\n")[2] + "```"


def pages() -> dict[str, str]:
    made = {"commands.md": cli_reference(), "vocabulary.md": vocabulary_reference(), "sparql.md": sparql_recipes()}
    return {name: "\n\n".join([NOTICE, *parts]) + "\n" for name, parts in made.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
