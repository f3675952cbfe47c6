import pytest


def test_another_railroads_table(facts):
    found = facts(
        "5. Speed restrictions:\n\nLocation\tPsgr\tFrt\nNORTHWARD\t\t\nMP 10.0 and MP 12.5\t50\t40\n"
        "Between MP 12.5 and MP 13 (curve)\t30\t25\nSOUTHWARD\t\t\n"
        "M.P. 13.0 - 10.0\t45\t35\nMP 9 to 8, 6 AM to 9 PM\t20\t20",
        "speed_limit",
    )
    assert {fact.scope for fact in found} == {"territory"}
    assert [(f.value, f.mileposts, f.direction, f.trains, f.condition) for f in found[::2]] == [
        (50, (10.0, 12.5), "northward", ("passenger",), None),
        (30, (12.5, 13.0), "northward", ("passenger",), None),
        (45, (13.0, 10.0), "southward", ("passenger",), None),
        (20, (9.0, 8.0), "southward", ("passenger",), "6 AM to 9 PM"),
    ]


def test_mileposts_in_columns_of_their_own(facts):
    found = facts(
        "5. Maximum speeds:\n\nFrom MP\tTo MP\tPassenger\tFreight\nSalt District\t\t\t\n"
        "0\t14\t60\t45\n14\t15.5\t30\t25",
        "speed_limit",
    )
    assert [(f.value, f.mileposts, f.scope) for f in found[1::2]] == [
        (45, (0.0, 14.0), "territory"),
        (25, (14.0, 15.5), "territory"),
    ]


def test_nested_exceptions_keep_their_parents_trains_and_place(facts):
    found = facts(
        "5. Speeds on other than main tracks:\n\nThrough sidings, yard tracks, wyes, except:\t15\n"
        "Freight trains on controlled sidings, except:\t20\nOn siding at Alkali, except:\t30\n"
        "Eastward through crossover\t12\nOn any wye\t8\n\n6. At Alkali, ring the bell between Alkali and Borax.",
        "speed_limit",
    )
    assert [(f.value, f.trains, f.places) for f in found[3:]] == [(12, ("freight",), ("Alkali",)), (8, (), ())]


def test_the_books_own_words_give_a_numbered_column_its_trains(facts):
    table = "TERRITORY\tColumn: 1\t2\n1.00 to 5.00\t60\t40"
    plain = facts(f"5. Speeds:\n\n{table}", "speed_limit")
    told = facts(f"5. Column 2 applies to freight trains. Speeds:\n\n{table}", "speed_limit")
    assert [(f.trains, dict(f.details)["column"]) for f in plain] == [((), "1"), ((), "2")]
    assert [f.trains for f in told] == [(), ("freight",)]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Trains handling logs must not exceed twenty-five miles per hour.", [(25, "equipment", False)]),
        ("When the fog is thick, speed must not exceed 10 M.P.H.", [(10, "situation", True)]),
        ("Between MP 4 and MP 9 trains must not exceed 30 MPH.", [(30, "territory", False)]),
        (
            "Trains must not exceed 8 MPH on curves and 12 MPH on tangent track.",
            [(8, "track", False), (12, "track", False)],
        ),
        ("The maximum speed must be reduced by 5 MPH.", []),
        ("Test the brakes once 20 MPH has been reached.", []),
    ],
)
def test_sentences(facts, sentence, expected):
    found = facts(f"RULE 5. {sentence}", "speed_limit")
    assert [(fact.value, fact.scope, bool(fact.condition)) for fact in found] == expected


def test_speed_boards(facts):
    (board,) = facts(
        "5. Boards:\n\nLocation of Speed Board MP\tBeginning of Restriction MP\tEnd of Restriction MP\n"
        "3.25\t4.00\t4.60",
        "speed_board",
    )
    assert (board.mileposts, dict(board.details)) == ((4.0, 4.6), {"board_milepost": 3.25})
