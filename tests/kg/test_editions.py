"""The order of editions, and the places that books share."""

from datetime import date

import pytest

from kg.editions import in_date_order, in_force
from kg.shared_places import shared_places


def book(id, division, effective=None, number=None, places=()):
    fields = {"id": id, "iri": id, "division": division, "division_iri": division}
    stations = [
        {"iri": f"{id}/{name}", "name": name, "kind": "station", "mentions": mentions, "neighbours": neighbours}
        for name, mentions, neighbours in places
    ]
    return fields | {"effective": effective, "number": number, "places": stations}


SHELF = [
    book("hill-10", "Hill", "1960-01-01", "10"),
    book("hill-9", "Hill", None, "9"),
    book("vale", "Vale", "1955-01-01"),
    book("hill-8", "Hill", "1950-01-01", "8"),
]


def test_an_undated_edition_follows_the_number_before_it():
    assert [each["id"] for each in in_date_order(SHELF)] == ["hill-8", "hill-9", "vale", "hill-10"]


@pytest.mark.parametrize(
    ("day", "ids"),
    [
        ("1949-12-31", []),
        ("1950-01-01", ["hill-8"]),
        ("1959-12-31", ["hill-8", "vale"]),
        ("1960-01-01", ["hill-10", "vale"]),
    ],
)
def test_in_force(day, ids):
    assert sorted(each["id"] for each in in_force(SHELF, date.fromisoformat(day))) == ids


@pytest.mark.parametrize(
    ("division", "mentions", "neighbours", "is_linked"),
    [("Vale", 1, [], False), ("Hill", 1, [], True), ("Vale", 1, ["Ash"], True), ("Vale", 9, [], True)],
)
def test_a_name_alone_does_not_link_two_stations(division, mentions, neighbours, is_linked):
    one = book("a", "Hill", places=[("Fairview", 9, ["Ash"]), ("Ash", 1, [])])
    other = book("b", division, places=[("Fairview", mentions, neighbours), ("Ash", 1, [])])
    assert (("fairview", "Fairview", ["a/Fairview", "b/Fairview"]) in shared_places([one, other])) == is_linked
