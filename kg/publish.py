"""Load a library into an outside store by the SPARQL Graph Store Protocol."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import httpx
from pyoxigraph import NamedNode, RdfFormat, Triple, parse, serialize

from kg.errors import RailkgError
from kg.export import EVERYTHING, Selection, outside_base, selected_graphs
from kg.outside import connect, one_line, shown

if TYPE_CHECKING:
    from kg.shelf import Snapshot

_TIMEOUT = 600
# Virtuoso takes at most 10 MB in one request.
_TRIPLES_A_REQUEST = 20_000


class PublishError(RailkgError):
    """An outside store that cannot be reached, or that refuses the library."""


class Published(NamedTuple):
    graphs: dict[str, int]  # the triples sent to each
    withdrawn: list[str]  # graphs of books published before and no longer in the library


def publish(
    snapshot: "Snapshot",
    url: str,
    selection: Selection = EVERYTHING,
    *,
    credentials: tuple[str, str] | None = None,
    on_graph: Callable[[str, int], None] | None = None,
) -> Published:
    """Replace the library's graphs in the store at `url`, and leave all others alone.

    With one book selected, its share of the catalogue is added to what the store has, since other books need the rest.
    """
    graphs = selected_graphs(snapshot, selection)
    base = outside_base(snapshot, selection)
    catalogue = f"{base}catalogue"
    whole = selection.book is None
    with connect(url, _TIMEOUT, PublishError) as (client, address):
        store = _GraphStore(client, address, credentials)
        # Withdrawing comes first, since the catalogue that is about to be replaced is the only record of these.
        earlier = _books_named(store.read(catalogue), base)
        withdrawn = sorted(earlier - _book_graphs(snapshot, base)) if whole else []
        for graph in withdrawn:
            store.delete(graph)
        sent = {}
        for name, triples in graphs:
            store.write(name.value, triples, replace=whole or name.value != catalogue)
            sent[name.value] = len(triples)
            if on_graph:
                on_graph(name.value, len(triples))
    return Published(sent, withdrawn)


def _book_graphs(snapshot: "Snapshot", base: str) -> set[str]:
    return {base + name.value.removeprefix(snapshot.base) for name in snapshot.store.named_graphs()}


def _books_named(catalogue: list[Triple], base: str) -> set[str]:
    book = re.compile(re.escape(base) + "book/[^/#]+")
    iris = {term.value for triple in catalogue for term in triple if isinstance(term, NamedNode)}
    return {found[0] for iri in iris if (found := book.match(iri))}


class _GraphStore:
    def __init__(self, client: httpx.Client, address: httpx.URL, credentials: tuple[str, str] | None) -> None:
        self._client = client
        self._address = address.copy_with(username=None, password=None, userinfo=b"")
        self._credentials = credentials or ((address.username, address.password) if address.username else None)
        self._shown = shown(str(address))

    def read(self, graph: str) -> list[Triple]:
        response = self._request("GET", graph, absent_is_fine=True)
        if response.status_code == httpx.codes.NOT_FOUND:
            return []
        try:
            return [quad.triple for quad in parse(response.content, RdfFormat.TURTLE, base_iri=graph)]
        except SyntaxError:
            raise PublishError(f"{self._shown} does not answer with RDF; is it a Graph Store address?") from None

    def write(self, graph: str, triples: list[Triple], *, replace: bool) -> None:
        for start in range(0, len(triples) or int(replace), _TRIPLES_A_REQUEST):
            # N-Triples is also Turtle, and every store knows Turtle's media type.
            content = serialize(triples[start : start + _TRIPLES_A_REQUEST], format=RdfFormat.N_TRIPLES)
            self._request("PUT" if replace and not start else "POST", graph, content)

    def delete(self, graph: str) -> None:
        self._request("DELETE", graph, absent_is_fine=True)

    def _request(
        self, method: str, graph: str, content: bytes | None = None, *, absent_is_fine: bool = False
    ) -> httpx.Response:
        address = self._address.copy_set_param("graph", graph)
        headers = {"Accept": "text/turtle"} if method == "GET" else {"Content-Type": "text/turtle"}
        response = self._client.request(method, address, content=content, headers=headers)
        if response.status_code == httpx.codes.UNAUTHORIZED and self._credentials and self._client.auth is None:
            # The password goes out only when asked for, and as a digest if the store will take one.
            digest = response.headers.get("www-authenticate", "").lower()
            scheme = httpx.DigestAuth if re.search(r"(?:^|, *)digest ", digest) else httpx.BasicAuth
            self._client.auth = scheme(*self._credentials)
            response = self._client.request(method, address, content=content, headers=headers)
        if response.is_success or (absent_is_fine and response.status_code == httpx.codes.NOT_FOUND):
            return response
        raise PublishError(self._refusal(response, graph))

    def _refusal(self, response: httpx.Response, graph: str) -> str:
        status = response.status_code
        if status in (401, 403):
            if self._credentials:
                return f"{self._shown} refused the user {self._credentials[0]!r} or the password (HTTP {status})."
            return f"{self._shown} needs a user and password (HTTP {status}); give --user."
        if status in (404, 405, 415) or (status == 400 and response.request.method == "GET"):
            return (
                f"{self._shown} is not a writable Graph Store address (HTTP {status}); "
                "Oxigraph's ends in /store, Virtuoso's in /sparql-graph-crud-auth."
            )
        return f"{self._shown} refused the graph {graph}: {one_line(response)}"
