import gzip
import io

import pytest
import rdflib
from pyoxigraph import Literal, NamedNode, Quad, RdfFormat
from rdflib.compare import isomorphic

from kg.errors import LibraryError
from kg.export import FORMATS, ExportError, Selection, export
from tests.small_graph import BASE, small_snapshot

PARSERS = {"turtle": "turtle", "ntriples": "nt", "jsonld": "json-ld", "rdfxml": "xml"}


def exported(format="nquads", snapshot=None, *, packed=False, **selection):
    written = io.BytesIO()
    export(snapshot or small_snapshot(), written, format, Selection(**selection), gzip=packed)
    return written.getvalue()


def graphs(content, format):
    dataset = rdflib.Dataset()
    dataset.parse(data=content, format=format)
    return {graph.identifier: graph for graph in dataset.graphs() if graph}


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_parses_back_to_the_same_graph(format):
    stored = graphs(small_snapshot().store.dump(format=RdfFormat.N_QUADS), "nquads")
    if format in PARSERS:
        read = rdflib.Graph().parse(data=exported(format), format=PARSERS[format])
        assert isomorphic(read, sum(stored.values(), rdflib.Graph()))
    else:
        read = graphs(exported(format), format)
        assert read.keys() == stored.keys()
        assert all(isomorphic(read[name], stored[name]) for name in stored)


@pytest.mark.parametrize("format", FORMATS)
def test_the_order_of_building_does_not_show(format):
    assert exported(format, small_snapshot(order=1)) == exported(format, small_snapshot(order=2))


def test_gzip_holds_no_time_or_name(tmp_path):
    export(small_snapshot(), tmp_path / "a.gz", "nquads", gzip=True)
    packed = (tmp_path / "a.gz").read_bytes()
    assert packed == exported(packed=True)
    assert packed[3:8] == bytes(5)
    assert gzip.decompress(packed) == exported()


def test_one_book_comes_with_what_it_refers_to():
    text = exported(book="alder").decode()
    assert all(part in text for part in ("Alder Division", "Vale Railway", "Holding Company", "owl#Class"))
    assert "birch" not in text
    assert "Hill" not in text


def test_a_base_rewrites_every_iri():
    assert exported(base="https://example.org/rail") == exported().replace(BASE.encode(), b"https://example.org/rail/")


def test_no_text_keeps_the_facts():
    text = exported(text=False).decode()
    assert "Quill" not in text
    assert '"12.5"' in text


@pytest.mark.parametrize(
    ("options", "error"),
    [({"book": "cedar"}, LibraryError), ({"base": "no base"}, ExportError), ({"format": "pdf"}, ExportError)],
)
def test_bad_options(options, error):
    with pytest.raises(error, match=next(iter(options.values()))):
        exported(**options)


def test_a_failure_leaves_the_earlier_file_alone(tmp_path):
    snapshot, target = small_snapshot(), tmp_path / "books.rdf"
    snapshot.store.add(Quad(NamedNode("x:a"), NamedNode("http://x/p"), Literal("\x07"), NamedNode("x:g")))
    target.write_text("earlier")
    with pytest.raises(ExportError, match=r"U\+0007"):
        export(snapshot, target, "rdfxml")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("books.rdf", "earlier")]


@pytest.mark.parametrize("name", ["missing/books.ttl", "."])
def test_a_file_that_cannot_be_written(tmp_path, name):
    with pytest.raises(ExportError, match=r"^Cannot write"):
        export(small_snapshot(), tmp_path / name)
