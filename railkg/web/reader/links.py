"""The reader's addresses. A resource's page is at /read/ and the rest of its IRI, whatever the library's base."""

from urllib.parse import quote, urlencode

from query.contents import headed_cells
from query.desk import Desk
from query.mentions import Mentions
from railkg.web.pages import Shown

_WITH_A_PAGE = ("Book", "Section", "Station", "Subdivision", "Branch", "SharedPlace", "EngineClass", "BaseRule")
_IN_A_SECTION = ("Rule", "Clause", "Table", "Row")


def address(root: str, path: str, **parameters: object) -> str:
    given = {name: value for name, value in parameters.items() if value}
    return f"{root}{path}?{urlencode(given, doseq=True)}" if given else root + path


class Links:
    def __init__(self, desk: Desk, root: str) -> None:
        self._desk = desk
        self._root = root

    def to(self, path: str, **parameters: object) -> str:
        return address(self._root, path, **parameters)

    def kind(self, iri: str) -> str | None:
        """Of the classes that the reader shows, the one that a resource belongs to."""
        classes = {each.rpartition("#")[2] for each in self._desk.graph.objects(iri, "rdf:type")}
        return next((kind for kind in (*_WITH_A_PAGE, *_IN_A_SECTION, "Fact") if kind in classes), None)

    def page(self, iri: str) -> str | None:
        """Where a resource is read: on its own page, or at its place in a section."""
        graph = self._desk.graph
        kind = self.kind(iri) if iri.startswith(self._desk.snapshot.base) else None
        if kind == "Fact":
            return self.page(graph.objects(iri, "source")[0])
        if kind in _IN_A_SECTION:
            return f"{self.page(graph.objects(iri, 'section')[0])}#{self.anchor(iri)}"
        return f"{self._root}/read/{self._path(iri)}" if kind else None

    def linked_data(self, iri: str) -> str:
        return f"{self._root}/id/{self._path(iri)}"

    def named(self, iri: str, text: str | None = None) -> Shown:
        return Shown(text or self._desk.label(iri), self.page(iri) or self.linked_data(iri))

    def anchor(self, iri: str) -> str:
        return "-".join(iri.split("/")[-2:])

    def source(self, book_id: str, first: int, last: int) -> str:
        lines = f"{first}-{last}" if last > first else first
        return f"{self.to(f'/source/{quote(book_id)}', lines=lines)}#L{first}"

    def profile(self, line: str, **parameters: object) -> str:
        return self.to(f"/profile/{self._path(line)}", **parameters)

    def within(self, passage: str, *texts: str) -> list[list[Shown]]:
        """Each of a passage's texts, with links on the places, classes and rules that it names."""
        mentions = Mentions(self._desk, passage)
        return [[Shown(text, iri and self.page(iri)) for text, iri in mentions.pieces(each)] for each in texts]

    def cells(self, row: str) -> list[tuple[str, list[Shown]]]:
        """A row's headers, each with its linked cell."""
        return [(header, self.within(row, text)[0]) for header, text in headed_cells(self._desk, row)]

    def _path(self, iri: str) -> str:
        return iri.removeprefix(self._desk.snapshot.base)
