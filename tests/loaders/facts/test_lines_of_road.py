import pytest

BRANCHES = """SPECIAL INSTRUCTIONS—SALT SUBDIVISION

RULE 93. Yard limits are established at:

West MP\t\tEast MP
10.00\tAlkali\t12.00
\t" (Niter Branch)\t11.50
29.00\tBorax\t31.00
\t" (Mesa Branch)\t30.80
15.00\tGypsum\t16.00
18.00\tHalite\t19.00
24.00\tNiter\t25.00

SPEED RESTRICTIONS FOR TRAINS

TERRITORY\tMPH
EASTWARD, ALKALI TO BORAX:\t
10.00 to 20.00 (Cinder)\t60
20.00 to 31.00\t55
EASTWARD, ALKALI TO NITER:\t
11.00 to 16.00 (Gypsum)\t25
16.00 to 25.00\t20
EASTWARD, BORAX TO DRY WELLS:\t
30.00 to 44.00\t15
"""
SECTIONS = """SPECIAL RULES — FIRST SUBDIVISION

5 (R). Times apply between Alkali and Borax, and at Cinder.

SPECIAL RULES — SECOND SUBDIVISION

5 (R). Times apply between Gypsum and Halite, and at Dry Wells.

RATING OF ENGINES IN TONS

Between\tK-1\tK-2
Gypsum to Halite\t900\t1000
"""


def test_a_territory_is_the_branch_whose_stations_and_mileposts_fit_it(facts):
    assert [(fact.value, fact.line) for fact in facts(BRANCHES, "speed_limit")] == [
        (60, "Salt Subdivision"),
        (55, "Salt Subdivision"),
        (25, "Niter Branch"),
        (20, "Niter Branch"),
        (15, "Mesa Branch"),
    ]


def test_stations_on_a_branch_take_its_line_but_junctions_do_not(facts):
    lines = {fact.mileposts[0]: fact.line for fact in facts(BRANCHES, "yard_limit")}
    assert [lines[milepost] for milepost in (10, 29, 15, 18, 24)] == 2 * ["Salt Subdivision"] + 3 * ["Niter Branch"]


@pytest.mark.parametrize(
    ("more", "line"),
    [("", "Second Subdivision"), ("Alkali to Borax\t700\t800\nBorax to Cinder\t750\t850", None)],
)
def test_a_closing_table_keeps_its_section_only_if_its_stations_are_there(facts, more, line):
    assert {fact.line for fact in facts(SECTIONS + more, "tonnage_rating")} == {line}


@pytest.mark.parametrize(
    ("label", "places"),
    [
        ("ot etilaH Gypsum", ("Halite", "Gypsum")),
        ("Halite rebniC ot", ("Halite", "Cinder")),
        ("Gvpsum Wells", ("Gypsum", "Dry Wells")),
        ("Halite qqq ot", ("Halite",)),
    ],
)
def test_a_garbled_stretch_is_mended_where_it_can_be_and_always_doubted(facts, label, places):
    last = facts(f"{SECTIONS}{label}\t700\t800", "tonnage_rating")[-1]
    assert (last.places, last.stretch) == (places, len(places) == 2)
    assert label in last.suspect


def test_a_row_of_ratings_with_scattered_gaps_is_doubted(facts):
    found = facts(
        "RATING OF ENGINES IN TONS\n\nClass\tAa to Bb\tBb to Cc\tCc to Dd\tDd to Ee\n"
        + "".join(f"K-{model}\t900\t800\t700\t600\n" for model in range(1, 5))
        + "L-1\t\t\t700\t600\nM-1\t\t800\t\t600",
        "tonnage_rating",
    )
    assert {fact.engines for fact in found if fact.suspect} == {("M-1",)}
