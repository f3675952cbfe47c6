"""The book itself, its sections and its rules."""

from collections import defaultdict

from kg.iris import slug
from kg.labels import book_label, rule_label
from kg.triples.scope import BookScope
from kg.triples.writer import GraphWriter
from loaders.records import Rule, Span
from loaders.structure.numbering import normalise


def write_outline(graph: GraphWriter, scope: BookScope) -> None:
    _write_title_page(graph, scope)
    iris = scope.iris
    for section in scope.sections.values():
        iri = iris.of("section", section.key)
        graph.node(iri, "Section", section.name)
        graph.link(iri, "book", iris.book)
        graph.link(iri, "eli:is_part_of", iris.book)
        graph.value(iri, "divisionWide", section.kind == "general")
        graph.links(iri, "line", map(scope.line, section.lines))
        write_span(graph, iri, section.span)
    numbered = defaultdict(list)
    for rule in scope.rules.values():
        for number in rule.numbers:
            numbered[normalise(number)].append(rule)
    for rule in scope.rules.values():
        iri = _write_rule(graph, scope, rule)
        cited = [_cited(scope, rule, number, numbered[normalise(number)]) for number in rule.cites]
        graph.links(iri, "citesRule", cited)
        graph.links(iri, "eli:cites", cited)


def write_span(graph: GraphWriter, iri: str, span: Span) -> None:
    graph.value(iri, "firstLine", span.first)
    graph.value(iri, "lastLine", span.last)


def base_rule(scope: BookScope, citing: Rule | None, number: str) -> str:
    """The base rule that a number means. It is recorded, since the catalogue describes what books share."""
    series = "air_brake" if citing and citing.series == "air_brake" else "operating"
    iri = scope.iris.base_rule(series, normalise(number))
    scope.base_rules.setdefault(iri, (series, number, normalise(number)))
    return iri


def _write_title_page(graph: GraphWriter, scope: BookScope) -> None:
    iris, page, source = scope.iris, scope.book.outline.title_page, scope.book.source
    graph.node(iris.book, "Book", book_label(page, source.name))
    graph.value(iris.book, "dcterms:identifier", iris.book_id)
    graph.value(iris.book, "dcterms:title", page.title)
    graph.link(iris.book, "railroad", iris.railroad if page.railroad else None)
    graph.link(iris.book, "division", iris.division(page.division) if page.division else None)
    graph.value(iris.book, "district", page.district)
    graph.value(iris.book, "issueNumber", page.number)
    graph.value(iris.book, "supersedesNumber", page.supersedes)
    graph.value(iris.book, "eli:first_date_entry_in_force", page.effective)
    graph.node(scope.file_iri, "SourceFile", source.name)
    graph.link(iris.book, "prov:wasDerivedFrom", scope.file_iri)
    for officer in page.officers:
        iri = iris.of("officer", slug(officer.name))
        graph.node(iri, "Officer", officer.name)
        graph.value(iri, "office", officer.office)
        graph.link(iris.book, "officer", iri)


def _write_rule(graph: GraphWriter, scope: BookScope, rule: Rule) -> str:
    iri, section = scope.iris.of("rule", rule.key), scope.iris.of("section", rule.section)
    graph.node(iri, "Rule", rule_label(rule))
    graph.link(iri, "book", scope.iris.book)
    graph.link(iri, "section", section)
    graph.link(iri, "eli:is_part_of", section)
    graph.code(iri, "series", "Series", rule.series)
    graph.values(iri, "number", rule.numbers)
    graph.values(iri, "numberKey", map(normalise, rule.numbers))
    graph.value(iri, "dcterms:title", rule.title)
    graph.value(iri, "topic", rule.topic)
    graph.value(iri, "suspect", rule.suspect)
    write_span(graph, iri, rule.span)
    return iri


def _cited(scope: BookScope, rule: Rule, number: str, namesakes: list[Rule]) -> str:
    """The rule of that number in the citing rule's section, else the division-wide one, else the base rule."""
    peers = [other for other in namesakes if other is not rule and other.series != "miscellaneous"]
    near = [other for other in peers if other.section == rule.section]
    near = near or [other for other in peers if scope.sections[other.section].kind == "general"]
    if not near:
        return base_rule(scope, rule, number)
    return scope.iris.of("rule", min(near, key=lambda other: other.series != rule.series).key)
