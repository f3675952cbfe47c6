"""Questions read into slots."""

import pytest

from query.question.reading import read_question


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("how fast eastbound mp 12.5", {"wants": "speed", "direction": "eastward", "mileposts": [12.5]}),
        ("speed from M.P. 101 to 112.6", {"mileposts": [101, 112.6]}),
        ("passenger, not freight, backing up", {"train": "passenger", "running": "backward"}),
        ("tonnage to Saltgrass from Alkali", {"wants": "tonnage", "stations": ["Alkali", "Saltgrass"]}),
        ("load limit between Alkali and Saltgrass", {"wants": "load", "stations": ["Alkali", "Saltgrass"]}),
        ("yard limits on the Alkali Division", {"kind": "yard_limit", "divisions": ["Alkali"], "stations": []}),
        ("Borax Junction switch", {"stations": ["Borax Jct."]}),
        ("Alkali and Juniper Subdivisions", {"lines": ["Alkali Subdivision", "Juniper Subdivision"]}),
        ("fusees in the 1950s", {"books": ["br-alkali-1957"]}),
        ("fusees in Special Rules No. 7", {"books": ["br-alkali-1946"]}),
        ("May engine 2210 haul 2,500 tons?", {"form": "yes_no", "quantities": [(2500, "ton")], "years": []}),
        ("What may two DF-1 units haul?", {"quantities": [(2, "unit")], "unknown_engine": None}),
        ("Could you list the tunnels?", {"form": "list"}),
        ("How many spring switches are there?", {"form": "count", "kind": "spring_switch"}),
        ("air brake rule 17", {"rule": "17", "series": "air_brake"}),
        ("10R", {"rule": "10R"}),
        ("What does S-83(A) require?", {"rule": "S-83(A)"}),
        ("49 CFR § 218.99(a)(1)", {"rule": "218.99(a)(1)", "numbers": []}),
        ("speed over Bridge 131.40", {"rule": None}),
        ("speed at Dry Wels", {"stations": ["Dry Wells"], "corrected": {"wels": "wells"}}),
        ("Does the train stall?", {"corrected": {}}),
    ],
)
def test_slots(sample_library, text, slots):
    names = sample_library._desk().names
    question = read_question(text, names, names.books)
    named = {
        "stations": [each.name for each in question.stations],
        "lines": [each.name for each in question.lines],
        "books": [each.id for each in question.books],
    }
    assert {slot: named.get(slot, getattr(question, slot)) for slot in slots} == slots
