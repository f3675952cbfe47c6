"""Invented rules in the styles of other railroads. Each case gives the fields that its facts must have, in order."""

import pytest

STATIONS = "\n\n90. Times apply between Alkali and Borax, and between Cinder and Dry Wells."

CASES = {
    "districts head the rows of a table": (
        "1. Maximum speeds:\n\nLOCATION\tMPH\nUPPER DISTRICT\nCurves, M.P. 5.6 to 5.8\t35\nSALT LAKE DISTRICT\t20",
        "speed_limit",
        [
            {"value": 35, "line": "Upper District", "mileposts": (5.6, 5.8), "scope": "territory", "track": "Curves"},
            {"value": 20, "line": "Salt Lake District", "condition": None},
        ],
    ),
    "a header that is not understood is a condition": (
        "1. Speeds of engines:\n\n\tForward MPH\tBacking or from rear unit MPH\tDead in train MPH\n"
        "Diesels 11-20\t70\t45\t60\nDiesels 30-39\t\t\t",
        "speed_limit",
        [
            {"value": 70, "running": "forward", "condition": None, "engine_numbers": ((11, 20),)},
            {"value": 45, "running": "backward", "condition": None},
            {"value": 60, "condition": "dead in train"},
        ],
    ),
    "columns for main line and branch": (
        "1. Speeds:\n\nEquipment\tMain MPH\tBranch MPH\nScale test cars\t35\t25",
        "speed_limit",
        [{"value": 35, "track": "main"}, {"value": 25, "track": "branch"}],
    ),
    "figures with their unit and a stop": (
        "1. Speeds:\n\n\tPassenger\tFreight\nMP 6.5X to MP 8.0X\t79 MPH.\t60 MPH.",
        "speed_limit",
        [{"value": 79, "trains": ("passenger",), "condition": None}, {"value": 60, "trains": ("freight",)}],
    ),
    "exceptions below, and two speeds in one cell": (
        "1. Speeds:\n\nMaximum Speed\tMPH\nBetween Mileposts\tPSGR\tFRT\n0.0 and 9.1 (Except as Below)\t49\t\n"
        "3.2 and 3.9\t30\t\n7.0 and 8.4\t25-20\t",
        "speed_limit",
        [
            {"value": 49, "condition": None, "exceptions": ("3.2 and 3.9", "7.0 and 8.4")},
            {"value": 30, "trains": ("passenger",), "suspect": None},
            {"value": 20, "suspect": "the cell holds two speeds; this is the lower"},
        ],
    ),
    "a line under a table takes none of its headers": (
        "1. Speed Restrictions—     Speeds Permitted\nBetween              Freight     Passenger\n"
        "Alkali and Borax     30          40\n\nAt Borax, over street crossings ........ 20 MPH.",
        "speed_limit",
        [{"value": 30, "trains": ("freight",)}, {"value": 40, "trains": ("passenger",)}, {"value": 20, "trains": ()}],
    ),
    "classes with small letters": (
        "1. Speeds of engines:\n\nClass\tMPH\nR4s\t80\nT1\t70",
        "speed_limit",
        [{"engines": ("R4s",)}, {"engines": ("T1",)}],
    ),
    "classes named by a number": (
        "TONNAGE RATINGS (tons)\n\nCLASS\tAlkali to Borax\n3800\t3,200",
        "tonnage_rating",
        [{"value": 3200, "engines": ("3800 class",), "engine_numbers": ()}],
    ),
    "the stretch in the second column": (
        "TONNAGE RATINGS in tons\n\nSUBDIVISION\tDISTRICT\tGrade\tClass W-3\nFirst Westward\tAlkali to Borax\t1.8\t900",
        "tonnage_rating",
        [{"value": 900, "places": ("Alkali", "Borax"), "direction": "westward", "suspect": None}],
    ),
    "a speed is no normal position": (
        "1. SPRING SWITCHES\n\nSTATION\tLOCATION\tMPH\nAlkali\tBoth ends siding\t25",
        "spring_switch",
        [{"places": ("Alkali",), "track": "Both ends siding", "details": ()}],
    ),
    "the normal position in the middle": (
        "1. Spring switches are located as follows:\n\nLocation\tNormal position\tSprung for\nAlkali\tSiding\tWye",
        "spring_switch",
        [{"track": "Wye", "details": (("normal_position", "Siding"),)}],
    ),
    "yard limits as bare names": (
        "1. YARD LIMITS\n\nDry Wells\nAlkali (includes Borax)\nCinder",
        "yard_limit",
        [{"places": ("Dry Wells",)}, {"places": ("Alkali", "Borax")}, {"places": ("Cinder",)}],
    ),
    "a yard with a joint name": (
        "1. Yard limits are established at:\n\nWest MP\t\tEast MP\n4.10\tAlkali-Borax\t6.25",
        "yard_limit",
        [{"places": ("Alkali-Borax", "Alkali", "Borax"), "mileposts": (4.1, 6.25)}],
    ),
    "a milepost under a header is no rule": (
        "1. OVERHEAD AND SIDE OBSTRUCTIONS\n\nMile Post\tBridge Number\tName\n52.1\t\tSummit Tunnel",
        "close_clearance",
        [{"mileposts": (52.1,), "structure": "Summit Tunnel"}],
    ),
    "not permitted": (
        "1. At Alkali, engines heavier than Class W-3 not permitted on mill spur.",
        "track_restriction",
        [{"engines": ("W-3",), "bound": "heavier_than", "places": ("Alkali",), "track": "mill spur"}],
    ),
    "allowed on all lines except some": (
        "1. Crane 40 may be handled on all branch lines except Niter Branch and between Alkali and Borax.",
        "track_restriction",
        [{"equipment": "Crane 40", "line": "Niter Branch"}, {"places": ("Alkali", "Borax"), "stretch": True}],
    ),
    "a weight that is prohibited": (
        "1. Cars exceeding 251,000 pounds gross weight are prohibited between Alkali and Borax.",
        "load_limit",
        [{"value": 251000, "places": ("Alkali", "Borax")}],
    ),
    "a weight in a curt line under its heading": (
        "1. Bridge Restrictions—\nCars with gross weight over 220,000 lbs. not permitted.",
        "load_limit",
        [{"value": 220000, "condition": None}],
    ),
    "a weight in tons with a remark": (
        "1. Weight Restrictions\n\nAlkali to Borax........ 143 tons, Restriction A",
        "load_limit",
        [{"value": 143, "unit": "ton"}],
    ),
    "grades named before the number of valves": (
        "1. On freight trains from Alkali to Borax, light trains need no retaining valves. "
        "On trains averaging over 60 tons per car, one-half of the retaining valves must be used.",
        "retainer_district",
        [{"value": 50, "places": ("Alkali", "Borax"), "condition": "trains averaging over 60 tons per car"}],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_facts_have_their_fields(facts, case):
    text, kind, expected = CASES[case]
    found = facts(text + STATIONS, kind)
    assert len(found) == len(expected)
    assert [
        {name: getattr(fact, name) for name in fields} for fact, fields in zip(found, expected, strict=True)
    ] == expected


@pytest.mark.parametrize(
    ("text", "number", "action"),
    [
        ("1. Rule 99 of the Consolidated Code is modified as follows: Go back a mile.", "99", "changes"),
        ("1. Rule 509 (a), Operating Rules, is amended to read: Wait.", "509 (a)", "changes"),
        ("1. Trains need not register at Alkali as required by Operating Rule 83.", "83", "suspends"),
        ("1. Operating Rule 802 (B) applies to all shop tracks.", "802 (B)", "adds_to"),
        ("(C) Rule 66. In addition, sand must not be used at Alkali.", "66", "adds_to"),
        ("Rule 14.10 - Delete.", "14.10", "cancels"),
        ("GCOR 8.20 Derails—the following is added: Lock them.", "8.20", "adds_to"),
        ("GCOR 5.8.2 Whistles\nChange second paragraph to read: Sound it twice.", "5.8.2", "changes"),
    ],
)
def test_rule_changes(facts, text, number, action):
    assert [(fact.changes, fact.details[0][1]) for fact in facts(text, "rule_change")] == [((number,), action)]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1. Go via Seaside. The Seaside Line has no signals.", "Seaside"),
        ("1. Enter the yard via Long No. 2.", "Long"),
        ("1. Speeds:\n\nLocation\tMPH\nBridge, M.P. 7.1\t20", "Bridge"),
        ("1. Speeds:\n\nTerritory\tMPH\n1.0 to 2.0 (Jct. Salt Lines)\t20", "Jct. Salt Lines"),
    ],
)
def test_what_is_no_station(book_of, text, name):
    stations = {place.name for place in book_of(text + STATIONS).places}
    assert "Alkali" in stations
    assert name not in stations
