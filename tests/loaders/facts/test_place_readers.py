"""The readers of lists and sentences about places. Each case is an invented rule and the facts that it yields."""

import importlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.facts.context import Context
from loaders.places import learn_gazetteer
from loaders.records import Overrides, Source
from loaders.structure import read_outline
from loaders.tables import read_tables

OPENING = """SPECIAL RULES — OCHRE SUBDIVISION

5 (R). Times apply between Ochre and Umber, and between Gamboge and Sienna Jct.

"""

BARRED = """899 (R). 4100 class and heavier engines, except 4150 to 4152 inclusive, must not go on the following tracks:

- Ochre —Gravel spur beyond 120 feet from switch;
Stock track;
- Umber —Wye track.
"""
BY_CLASS = """10. Engines listed must not operate on tracks shown below:

| Class of Engine | Restricted Tracks |
|---|---|
| K-1 to 3 | Ochre—Mill spur. Umber and Gamboge—Sidings. |
| Engines over 180,000 lbs. on drivers | Umber—Pit track. |
"""
HEAVIEST = """899 (R). Engines heavier than indicated below must not go on the tracks named:

Location\tTrack\tHeaviest Engine Permitted
Ochre\tDock lead\tMikado
\tCoal trestle\tNone permitted
Umber\tPit track\tMikado None permitted
"""
CLEARANCES = """900 (R). There are close clearances as shown below:

Location\tStructure\tClearance of engine or car is close at—
Ochre\tStandpipe\tSide on northward track.
Madder Branch\t\t
M.P. 4.25\tTunnel No. 2\tTop and side.
M.P. 6.10 M.P. 7.20\tBridge Bridge\tSide. Top.
"""
YARDS = """RULE 93. Yard limits are established at the following points:

| South MP | | North MP |
|---|---|---|
| 10.50 | Ochre | 12.75 |
| | (Madder Branch) | 1.40 |
"""
CROSSINGS = """98 (R). Railroad crossings are governed as follows:

Location\tRailroad Crossed\tTrains Which Have Precedence\tHow Governed
Near Ochre. (M.P. 11.2)\tD. L.\tB. R.\tGate.
Umber. (M.P. 20.0)\tD. L.\te lnf oa\tStop signs.
"""
SPRINGS = """RULE 535. Spring switches not equipped with facing point locks are located as follows:

| Location | | Normal Position |
|---|---|---|
| Ochre | Stem of wye | Main track |
"""
PROTECTED = """RULE 510. These block signals have a special protective device:

| Northward Signal | Protection | Southward Signal |
|---|---|---|
| P-142 | Flood detector, MP 14.60 | P-151 |
"""

CASES = [
    (
        "track_restriction",
        BARRED,
        [
            {"places": ("Ochre",), "engines": ("4100 class",), "bound": "and_heavier", "value": 120, "unit": "ft"},
            {"places": ("Ochre",), "track": "Stock track", "excepted_numbers": ((4150, 4152),), "value": None},
            {"places": ("Umber",), "track": "Wye track"},
        ],
    ),
    (
        "track_restriction",
        BY_CLASS,
        [
            {"places": ("Ochre",), "engines": ("K-1", "K-2", "K-3"), "track": "Mill spur"},
            {"places": ("Umber",), "track": "Sidings"},
            {"places": ("Gamboge",), "track": "Sidings"},
            {"bound": "heavier_than", "weight_on_drivers_pounds": 180000, "engines": ()},
        ],
    ),
    (
        "track_restriction",
        HEAVIEST,
        [
            {"engines": ("Mikado",), "bound": "heaviest_permitted", "suspect": None},
            {"places": ("Ochre",), "track": "Coal trestle", "bound": "all"},
            {"bound": "heaviest_permitted", "suspect": "the cell holds the limits of several tracks"},
            {"bound": "all", "suspect": "the cell holds the limits of several tracks"},
        ],
    ),
    (
        "track_restriction",
        "900 (R). Ore cars 7100 to 7150 must not be handled between Ochre and Umber.",
        [{"places": ("Ochre", "Umber"), "stretch": True, "engine_numbers": ((7100, 7150),), "bound": None}],
    ),
    ("track_restriction", "27 (R). Switch lights will not be used on following branch lines:\n\nMadder Branch", []),
    (
        "close_clearance",
        CLEARANCES,
        [
            {"places": ("Ochre",), "direction": "northward", "clearance_side": "side", "structure": "Standpipe"},
            {"mileposts": (4.25,), "line": "Madder Branch", "clearance_side": "overhead and side", "suspect": None},
            {"mileposts": (6.1,), "clearance_side": "side", "structure": "Bridge"},
            {"mileposts": (7.2,), "clearance_side": "overhead", "suspect": "several rows have run together"},
        ],
    ),
    (
        "yard_limit",
        YARDS,
        [
            {"places": ("Ochre",), "mileposts": (10.5, 12.75), "line": "Ochre Subdivision"},
            {"places": ("Ochre",), "mileposts": (1.4,), "line": "Madder Branch", "limit_end": "north"},
        ],
    ),
    (
        "yard_limit",
        "93 (R). Yard limits are established at the following stations:\n\n"
        "Ochre, including Umber\tGamboge\nTeal\tRaven",
        [{"places": ("Ochre", "Umber")}, {"places": ("Gamboge",)}, {"places": ("Teal",)}, {"places": ("Raven",)}],
    ),
    (
        "railroad_crossing",
        CROSSINGS,
        [
            {"places": ("Ochre",), "mileposts": (11.2,), "other_railroad": "D. L.", "precedence": "B. R."},
            {"precedence": None, "suspect": "the cell for precedence is unreadable"},
        ],
    ),
    (
        "railroad_crossing",
        "RULE 605. Umber: Movements across D&LRy, MP 20.15, are under control of the operator.",
        [{"places": ("Umber",), "mileposts": (20.15,), "other_railroad": "D&LRy"}],
    ),
    ("railroad_crossing", "RULE 103. Umber: Trains must not block road crossing BA 20.1.", []),
    (
        "spring_switch",
        SPRINGS,
        [
            {
                "places": ("Ochre",),
                "track": "Stem of wye",
                "normal_position": "Main track",
                "facing_point_lock": False,
            }
        ],
    ),
    (
        "switch_position",
        "104 (R). Switches will be set normally at:\n\n"
        "Ochre —Tail of wye, for north leg;\nUmber —Lead switch, for lead.",
        [{"structure": "Tail of wye", "normal_position": "north leg"}, {"places": ("Umber",)}],
    ),
    (
        "derail",
        "104 (R). At Umber, a derail is located in main track and must be locked in derailing position.",
        [{"places": ("Umber",), "normal_position": "derailing"}],
    ),
    (
        "signal",
        PROTECTED,
        [
            {"structure": "Signal P-142", "direction": "northward", "protects": "Flood detector, MP 14.60"},
            {"structure": "Signal P-151", "direction": "southward"},
        ],
    ),
    ("detector", PROTECTED, [{"detector_type": "high water", "mileposts": (14.6,)}]),
    (
        "inspection_point",
        "811 (R). Southward freight trains from Ochre must stop ten minutes at Umber or Gamboge for inspection.",
        [{"places": ("Umber",), "direction": "southward", "value": 10, "unit": "minute"}, {"places": ("Gamboge",)}],
    ),
    (
        "air_test_point",
        "RULE 39. Running air test must be made at Ochre in both directions; at Umber northward.",
        [{"places": ("Ochre",), "direction": None}, {"places": ("Umber",), "direction": "northward"}],
    ),
    (
        "retainer_district",
        "RULE 17. Retaining valves must be used on freight trains as follows:\n\n"
        "Umber to Ochre..... One retainer for each 140 Ms,\nGamboge to MP 31.5..... One retainer for each 90 tons.",
        [
            {"places": ("Umber", "Ochre"), "one_way": True, "value": 140, "unit": "Ms", "trains": ("freight",)},
            {"places": ("Gamboge",), "mileposts": (31.5,), "value": 90, "unit": "ton"},
        ],
    ),
    (
        "brake_pipe_pressure",
        "RULE 2. Brake pipe pressure is 75 pounds for freight trains and 100 pounds for passenger trains.",
        [{"value": 75, "unit": "psi", "trains": ("freight",)}, {"value": 100, "trains": ("passenger",)}],
    ),
    ("brake_pipe_pressure", "RULE 2. Make a 15-pound brake pipe pressure reduction.", []),
    (
        "whistle_signal",
        "605 (R). At Umber, use these whistle signals:\n\nFor wye.....\to — o\nFor yard.....\t— —",
        [{"places": ("Umber",), "sound": "o — o", "meaning": "For wye"}, {"sound": "— —"}],
    ),
    (
        "definition",
        "899 (R). Engines are grouped.\n\nLIGHT ROAD ENGINE—Includes all RS-1 and RS-2 units, unit numbers 40 to 48.",
        [{"term": "Light Road Engine", "engines": ("RS-1", "RS-2"), "engine_numbers": ((40, 48),)}],
    ),
    (
        "listed",
        "83 (R). Trains are not required to receive a clearance as follows:\n\n"
        "Ochre—all trains;\nUmber—all northward trains.",
        [
            {"kind": "clearance_requirement", "required": False, "condition": None, "direction": None},
            {"places": ("Umber",), "direction": "northward"},
        ],
    ),
]


def context_of(text):
    outline = read_outline(Source("book.txt", tuple(text.split("\n"))), Overrides())
    tables = read_tables(outline)
    return Context(outline, tables, learn_gazetteer(outline, tables))


def facts_of(reader, context):
    return list(importlib.import_module(f"loaders.facts.{reader}").read(context))


def field(fact, name):
    return getattr(fact, name) if hasattr(fact, name) else dict(fact.details).get(name)


@pytest.mark.parametrize(("reader", "rule", "expected"), CASES, ids=[case[0] for case in CASES])
def test_reader(reader, rule, expected):
    facts = facts_of(reader, context_of(OPENING + rule))
    assert len(facts) == len(expected)
    assert [{name: field(fact, name) for name in want} for fact, want in zip(facts, expected, strict=True)] == expected


def test_a_book_divided_into_districts():
    text = OPENING.replace("SUBDIVISION", "DISTRICT") + YARDS
    assert [fact.line for fact in facts_of("yard_limit", context_of(text))] == ["Ochre District", "Madder Branch"]


@given(st.sampled_from(CASES), st.integers(0, 400), st.integers(1, 30), st.text(alphabet="\t|—.: \nO", max_size=4))
def test_damaged_text_yields_only_facts_that_cite_it(case, start, length, noise):
    text = OPENING + case[1][:start] + noise + case[1][start + length :]
    context = context_of(text)
    sources = {row.key for _, row in context.rows()} | {block.key for block in context.paragraphs}
    for reader in sorted({case[0] for case in CASES}):
        assert all(fact.source in sources and len(fact.mileposts) <= 2 for fact in facts_of(reader, context))


@pytest.mark.parametrize(
    ("book", "reader", "line", "expected"),
    [
        (0, "yard_limit", 1923, {"places": ("Wendel",), "line": "Westwood Branch", "mileposts": (359.65,)}),
        (0, "switch_position", 397, {"places": ("Hazen",), "normal_position": "Mina Branch"}),
        (1, "track_restriction", 662, {"places": ("Salt Lake City",), "engines": ("Ds. Switch Engine",)}),
        (1, "railroad_crossing", 912, {"mileposts": (757.3,), "line": None}),
        (2, "track_restriction", 973, {"places": ("Tekoa",), "engines": ("2100 class",)}),
        (3, "railroad_crossing", 630, {"mileposts": (116.7,), "line": "Ione Branch"}),
        (4, "track_restriction", 815, {"mileposts": (7.66,), "line": "Superior Branch", "value": 10}),
        (4, "close_clearance", 1080, {"places": ("Ogden",), "mileposts": (0.14,)}),
    ],
)
def test_real_books(corpus, book, reader, line, expected):
    facts = facts_of(reader, context_of(corpus[book].read_text(encoding="utf-8")))
    assert [{name: field(fact, name) for name in expected} for fact in facts if fact.span.first == line] == [expected]
