import html
import re

import pytest
import rdflib
from fastapi.testclient import TestClient
from pyoxigraph import NamedNode
from rdflib.compare import isomorphic
from rdflib.namespace import VOID

from kg.shelf import Shelf
from ontology.graph import ontology_graph
from railkg.web import Limits, create_app
from tests.serving import SAMPLE

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
PARSERS = {"text/turtle": "turtle", "application/ld+json": "json-ld"}


def graph_at(server, path, accept="text/turtle"):
    response = server.get(path, headers={"Accept": accept}).raise_for_status()
    assert response.headers["content-type"].startswith(accept)
    return rdflib.Graph().parse(data=response.content, format=PARSERS[accept])


def test_every_iri_dereferences(server, served):
    iris = {term.value for quad in served.store for term in quad if isinstance(term, NamedNode)}
    ours = {iri for iri in iris if iri.startswith(served.base)}
    assert f"{served.base}catalogue" in ours
    for iri in ours:
        response = server.get(f"/id/{iri.removeprefix(served.base)}", headers={"Accept": "application/n-triples"})
        assert f"<{iri}>" in response.text


def test_the_formats_agree(server, served):
    path = f"/id/book/{served.books[0].id}"
    turtle = graph_at(server, path)
    assert isomorphic(turtle, graph_at(server, path, "application/ld+json"))
    label = turtle.value(rdflib.URIRef(served.base + path.removeprefix("/id/")), rdflib.RDFS.label)
    assert f"<h1>{label}</h1>" in html.unescape(server.get(path, headers=BROWSER).text)


def test_pages_load_nothing_from_elsewhere_and_their_links_lead_somewhere(server, served):
    for path in ("/", "/sparql", "/ontology", "/id/", "/id/catalogue", f"/id/book/{served.books[0].id}"):
        response = server.get(path, headers=BROWSER)
        assert response.headers["content-type"].startswith("text/html")
        assert response.headers["content-security-policy"].startswith("default-src 'none'")
        assert response.headers["x-content-type-options"] == "nosniff"
        assert f'href="{served.base}' not in response.text
        for link in sorted(set(re.findall(r'href="(/[^"#]*)', response.text)))[::25]:
            assert server.head(link, headers=BROWSER).status_code == 200, link
    assert server.get("/static/style.css").status_code == 200


@pytest.mark.parametrize("path", ["/id/nothing", "/id/%ff%00%20<b>", "/docs", "/redoc", "/openapi.json", "/static/x"])
def test_not_found(server, path):
    response = server.get(path, headers=BROWSER)
    assert (response.status_code, response.text) == (404, "There is nothing at this address.\n")


@pytest.mark.parametrize("accept", PARSERS)
def test_ontology(server, accept):
    assert set(graph_at(server, "/ontology", accept).subjects()) == set(ontology_graph().subjects())
    assert 'id="Book"' in server.get("/ontology", headers=BROWSER).text


def test_void_counts(server, served):
    void, library = graph_at(server, "/.well-known/void"), rdflib.URIRef(served.base)

    def total(part):
        return sum(int(void.value(each, VOID.triples)) for each in void.objects(library, part))

    assert int(void.value(library, VOID.triples)) == len(served.store)
    assert total(VOID.subset) == total(VOID.propertyPartition) == len(served.store)
    assert str(void.value(library, VOID.sparqlEndpoint)) == server.endpoint


def test_another_base_a_mount_point_and_markup_in_a_book(tmp_path):
    book = tmp_path / "book.txt"
    book.write_text(SAMPLE[0].read_text(encoding="utf-8") + "\n\nBeware of <script>alert(1)</script> here.\n", "utf-8")
    shelf = Shelf(tmp_path / "library")
    shelf.add([book])
    shelf.rebuild(base="https://example.org/rail/")
    with TestClient(create_app(shelf.path, Limits(workers=1)), root_path="/archive") as client:
        found = client.get("/archive/sparql", params={"query": "SELECT ?s { ?s rk:text ?t FILTER REGEX(?t, 'alert') }"})
        path = found.json()["results"]["bindings"][0]["s"]["value"].removeprefix("https://example.org/rail/")
        for start in ("/archive/id/", "/archive/rail/"):
            page = client.get(start + path, headers=BROWSER).text
            assert "&lt;script&gt;alert(1)" in page
            assert "<script>" not in page
            assert 'href="/archive/id/book/' in page
