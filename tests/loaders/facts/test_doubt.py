from dataclasses import replace

from loaders.fact import Fact
from loaders.facts.doubt import mark_suspects
from loaders.records import Span


def fact(kind, line, value=None, **fields):
    return Fact(kind, str(line), Span(line, line), value, printed=str(value), **fields)


def doubted(facts):
    marked = mark_suspects(facts)
    assert [replace(each, suspect=None) for each in marked] == facts
    return [(each.span.first, each.value) for each in marked if each.suspect]


def ratings(*rows):
    return [
        fact("tonnage_rating", line, value, engines=(f"K-{line}",), places=("Alkali", end))
        for line, row in enumerate(rows, 1)
        for end, value in zip(("Borax", "Cinder", "Mirage"), row, strict=True)
    ]


def test_a_rating_far_out_of_line():
    sound = [(1000, 2000, 3000), (1100, 2200, 3300), (1500, 3000, 4400), (2000, 4100, 6000)]
    assert doubted(ratings(*sound, (1200, 2400, 3600))) == []
    assert doubted(ratings(*sound, (1200, 2400, 8600))) == [(5, 8600)]
    assert doubted(ratings(*sound, (5000, 5000, 5000))) == []


def test_ranges_that_overlap():
    def limits(*ranges):
        scope = {"scope": "territory", "territory": ("Alkali", "Borax")}
        return [fact("speed_limit", line, 30, mileposts=ends, **scope) for line, ends in enumerate(ranges, 1)]

    assert doubted(limits((1.0, 4.0), (4.0, 9.0))) == []
    assert doubted(limits((1.0, 4.5), (4.0, 9.0))) == [(1, 30), (2, 30)]


def test_one_class_with_two_speeds():
    first = fact("speed_limit", 1, 60, engines=("K-1", "K-2"))
    second = fact("speed_limit", 2, 40, engines=("K-2",))
    assert doubted([first, second]) == [(1, 60), (2, 40)]
    assert doubted([first, replace(second, running="backward")]) == []


def test_the_rarer_numbering_of_a_class():
    runs = [(10, 19), (10, 19), (16, 19), (40, 49)]
    classes = [fact("engine_class", n, engines=("K-1",), engine_numbers=(run,)) for n, run in enumerate(runs, 1)]
    assert doubted(classes) == [(3, None)]
