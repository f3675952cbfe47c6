"""Engine classes, their families, and which of them a restriction bars."""

import pytest

from kg.barring import verdicts
from kg.engine_names import class_key
from kg.roster import Roster
from loaders.fact import Fact
from loaders.records import Span


def fact(kind, **fields):
    return Fact(kind, "1", Span(1, 1), **fields)


def stated(label, first, last, pounds=None, **details):
    details |= {"weight_on_drivers_pounds": pounds} if pounds else {}
    return fact("engine_class", engines=(label,), engine_numbers=((first, last),), details=tuple(details.items()))


def defined(term, *labels):
    return fact("definition", engines=labels, details=(("term", term),))


# The lightest class has the highest numbers, and the book gives no weight for X-1.
STEAM = [
    stated("K-1", 9000, 9009, 150_000, type_name="Consolidation"),
    stated("K-2", 500, 509, 200_000),
    stated("L-1", 100, 109, 300_000),
    stated("X-1", 700, 709),
]


def judged(facts, labels, **restriction):
    restriction = fact("track_restriction", **restriction)
    found = {engine.label: barred for engine, barred in verdicts(Roster([*facts, restriction]), restriction)}
    return [found[label] for label in labels]


@pytest.mark.parametrize(
    ("restriction", "barred"),
    [
        ({"bound": "listed", "engines": ("K-2",)}, [False, True, False, False]),
        ({"bound": "listed", "engines": ("K",)}, [True, True, False, False]),
        ({"bound": "listed", "engines": ("2-8-0",)}, [True, False, False, False]),
        ({"bound": "listed", "engine_numbers": ((100, 504),)}, [False, None, True, False]),
        ({"bound": "and_heavier", "engines": ("K-2",)}, [False, True, True, None]),
        ({"bound": "and_heavier", "engines": ("500 class",)}, [False, True, True, None]),
        ({"bound": "and_heavier", "engines": ("X-1",)}, [None, None, None, True]),
        ({"bound": "heavier_than", "engines": ("K-2",)}, [False, False, True, None]),
        ({"bound": "heaviest_permitted", "engines": ("K-1",)}, [False, True, True, None]),
        ({"bound": "heavier_than", "details": (("weight_on_drivers_pounds", 200_000),)}, [False, False, True, None]),
        ({"bound": "all_except", "engines": ("K",)}, [False, False, True, True]),
        ({"bound": "all"}, [True, True, True, True]),
        ({"bound": "all", "excepted_engines": ("L-1",), "excepted_numbers": ((700, 799),)}, [True, True, False, False]),
    ],
)
def test_bounds_go_by_weight_and_never_by_number(restriction, barred):
    assert judged(STEAM, ["K-1", "K-2", "L-1", "X-1"], **restriction) == barred


def test_a_family_has_a_verdict_only_where_its_members_agree():
    assert judged(STEAM, ["K", "L"], bound="and_heavier", engines=("K-2",)) == [None, True]


def test_bounds_go_by_the_books_own_groups_where_it_gives_no_weights():
    groups = [defined("Diesel switch", "S-1"), defined("Diesel road", "R-1"), defined("Gas turbine", "G-1"), STEAM[3]]
    found = judged(groups, ["S-1", "R-1", "G-1", "X-1"], bound="heaviest_permitted", engines=("Diesel road",))
    assert found == [False, False, True, None]


def test_families():
    roster = Roster(STEAM)
    (engine,) = roster.labelled(["k1"])
    assert {family.label for family in roster.families(engine)} == {"K", "Consolidation"}


def test_one_label_with_two_weights_is_two_batches():
    roster = Roster([stated("M 63", 10, 19, 200_000), stated("M 63", 20, 29, 240_000)])
    (engine,) = roster.labelled(["M 63"])
    assert [batch.numbers for batch in roster.leaves(engine)] == [[(10, 19)], [(20, 29)]]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [("K-4", "k 4 class", True), ("Mikado", "2-8-2", True), ("K-1", "K-10", False), ("Mikado", "Pacific", False)],
)
def test_class_keys(one, other, same):
    assert (class_key(one) == class_key(other)) == same
